"""Turn closed loops into regions: a loop within a region is a hole, and a loop within a hole is an island."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import LineString, Polygon

from tbfem.errors import InputError
from tbfem.readers.drawing.cells import ASK_FOR_LAYERS
from tbfem.readers.drawing.extent import is_valid
from tbfem.readers.drawing.geometry import (
    SLIVER_TOLERANCES,
    box_pairs,
    is_sliver,
    near_pairs,
    place_in,
    polygons_in,
    refuse_tangle,
)
from tbfem.readers.drawing.sheet import position

# Knurled metal is often drawn biting into a strut, so parts may overlap by this share of the smaller.
ALLOWED_OVERLAP = 0.05


@dataclass(eq=False)
class _Loop:
    shape: Polygon
    hatched: bool
    traces_hatch: bool
    solid: bool = True
    children: list[_Loop] = field(default_factory=list)


def nest(loops: Sequence[LineString], hatch_rings: Sequence[tuple[Polygon, bool]], tolerance: float) -> list[Polygon]:
    """Return the regions. A loop that is drawn twice, or drawn and hatched, counts once."""
    found = [_Loop(Polygon(ring), False, False) for loop in loops for ring in _simple_rings(loop)]
    found += [_Loop(ring, hatched, True) for ring, hatched in hatch_rings]
    found = sorted((loop for loop in found if not is_sliver(loop.shape, tolerance)), key=lambda loop: -loop.shape.area)
    regions = []
    for loop in _arrange(found, tolerance):
        if not loop.solid:
            continue
        _refuse_touching_holes([child.shape for child in loop.children if not child.solid], tolerance)
        if loop.children:
            rest = loop.shape.difference(shapely.disjoint_subset_union_all([child.shape for child in loop.children]))
            regions += [piece for piece in polygons_in(rest) if not is_sliver(piece, tolerance)]
        else:
            regions.append(loop.shape)
    return regions


def refuse_overlap(first: Polygon, second: Polygon) -> None:
    common = first.intersection(second)
    if common.area > ALLOWED_OVERLAP * min(first.area, second.area):
        raise InputError(
            f"two outlines overlap at {place_in(common)}. Leave out the layer of one with --ignore-layer, "
            "or trim them so that they only touch."
        )


def _arrange(loops: list[_Loop], tolerance: float) -> list[_Loop]:
    """Give each loop, from the largest down, to the smallest loop around it, and drop the copies."""
    shapes = [loop.shape for loop in loops]
    edges = shapely.boundary(shapes)
    shapely.prepare([*shapes, *edges])
    larger_ones = defaultdict(list)
    for index, other in box_pairs(shapes, shapes, 0).T.tolist():
        if other < index:
            larger_ones[index].append(other)

    kept: dict[int, _Loop] = {}
    for index, loop in enumerate(loops):
        parent, touches = None, False
        for other in sorted((other for other in larger_ones[index] if other in kept), reverse=True):
            touches = bool(shapely.dwithin(edges[other], edges[index], tolerance))
            if _encloses(shapes[other], loop.shape, touches, tolerance):
                parent = loops[other]
                break
        if parent is not None:
            if touches and is_sliver(parent.shape.difference(loop.shape), tolerance):
                parent.hatched |= loop.hatched
                parent.solid |= loop.hatched
                if parent.traces_hatch and not loop.traces_hatch:
                    parent.shape, parent.traces_hatch = loop.shape, False
                continue
            parent.children.append(loop)
            # A loop that runs along its parent's edge borders the outside, so it is a part and not a hole.
            on_edge = touches and _share_an_edge(parent.shape, loop.shape, tolerance)
            loop.solid = not parent.solid or loop.hatched or on_edge
        kept[index] = loop
    return list(kept.values())


def _encloses(larger: Polygon, smaller: Polygon, touches: bool, tolerance: float) -> bool:
    if not touches:
        return larger.intersects(shapely.get_point(smaller.exterior, 0))
    if is_sliver(smaller.difference(larger), tolerance):
        return True
    refuse_overlap(larger, smaller)
    return False


def _share_an_edge(first: Polygon, second: Polygon, tolerance: float) -> bool:
    """Tell a common edge from a touch at one point, by its length."""
    beside = second.exterior.intersection(first.exterior.buffer(tolerance / 10, quad_segs=1))
    return beside.length > 10 * SLIVER_TOLERANCES * tolerance


def _refuse_touching_holes(holes: Sequence[Polygon], tolerance: float) -> None:
    for first, second in near_pairs(holes, holes, tolerance).T.tolist() if len(holes) > 1 else ():
        if first < second and _share_an_edge(holes[first], holes[second], tolerance):
            raise InputError(
                f"the outlines at {place_in(holes[first])} and {place_in(holes[second])} touch inside a larger one, "
                f"so they may be hollows in it or parts within a border. {ASK_FOR_LAYERS}"
            )


def _simple_rings(loop: LineString) -> list[shapely.LinearRing]:
    """Accept a loop that doubles back on itself, as one that reaches its hole through a slit does, but no crossing."""
    points = shapely.get_coordinates(loop)
    if len(points) < 4:
        return []
    shape = Polygon(points)
    if is_valid(shape):
        return [shape.exterior]
    refuse_tangle([loop])
    pieces = polygons_in(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    if not np.isclose(sum(piece.area for piece in pieces), shape.area, rtol=1e-5, atol=1e-12 * loop.length**2):
        place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
        raise InputError(
            f"an outline crosses itself at {position(map(float, place.groups()) if place else points[0])}. "
            "Redraw it there, or leave its layer out with --ignore-layer."
        )
    return [ring for piece in pieces for ring in shapely.get_rings(piece)]
