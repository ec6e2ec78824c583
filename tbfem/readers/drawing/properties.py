"""The section properties of regions, as TIR-A8 §7.5.3 defines them."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
import shapely
from shapely import Polygon
from shapely.affinity import affine_transform, translate
from shapely.geometry.base import BaseGeometry

from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.extent import bounds_of
from tbfem.readers.drawing.geometry import polygons_in, size_of, whole_struts
from tbfem.readers.drawing.results import (
    INWARD,
    DerivedFace,
    DerivedPiece,
    DerivedSection,
    Part,
    Point,
    Region,
    Ring,
    Side,
)

WEB_CUTS = 200
# Flanges, ribs and pockets widen many cuts through a face, so a narrow one stands for its webs.
WEB_QUANTILE = 0.25
SKETCH_POINTS = 600
# Of Ixy/√(Ix·Iy). Beyond this, a beam that is free to move sideways deflects over 1% more than in a fixed plane.
MOST_COUPLING = 0.1


def upright(shape: BaseGeometry, exterior: Side) -> BaseGeometry:
    """Return a shape in (across, depth). Drawn with depth downward, it is turned but not mirrored."""
    x, y = INWARD[exterior]
    return affine_transform(shape, [-y, x, x, y, 0, 0])


def measure_region(shape: Polygon, part: Part | None, exterior: Side) -> Region:
    outline, *holes = _rings(shape)
    x, y = shape.centroid.coords[0]
    return Region(shape.area, inertia_of(upright(shape, exterior)), (x, y), part, outline, tuple(holes))


def measure_section(drawn: Mapping[Part, BaseGeometry], exterior: Side, millimetre: float) -> DerivedSection:
    shapes = _placed(drawn, exterior)
    outer, inner, core = shapes["exterior"], shapes["interior"], shapes["core"]
    core_depth = max(piece.bounds[3] - piece.bounds[1] for piece in whole_struts(core, outer, inner, millimetre))
    return DerivedSection(
        exterior=_face(outer, air_at=outer.bounds[1], core_at=outer.bounds[3]),
        interior=_face(inner, air_at=inner.bounds[3], core_at=inner.bounds[1]),
        centroid_distance=inner.centroid.y - outer.centroid.y,
        core_depth=core_depth,
        core_width=core.area / core_depth,
        web_area=_web_area(outer) + _web_area(inner),
        outline=_sketch(shapes),
    )


def measure_piece(drawn: Polygon, number: int, exterior: Side) -> DerivedPiece:
    shapes = _placed({"exterior": drawn}, exterior)
    shape = shapes["exterior"]
    face = _face(shape, air_at=shape.bounds[1], core_at=shape.bounds[3])
    sides, outline = (face.air_side, face.core_side), _sketch(shapes)["exterior"]
    return DerivedPiece(face.area, face.inertia, *sides, _web_area(shape), *_lateral(shape), number, outline)


def doubts_about_axes(metal: BaseGeometry, exterior: Side) -> list[str]:
    """Return a warning if bending in one of the solver's two planes would bend the metal in the other too."""
    shape = upright(metal, exterior)
    (x0, y0), (x1, y1) = edges_of(shape)
    product = float(np.sum((x0 * y1 - x1 * y0) * (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0)) / 24)
    main, lateral = inertia_of(shape), inertia_of(upright(shape, "left"))
    coupling = product**2 / (main * lateral)
    if not MOST_COUPLING**2 < coupling < 1:
        return []
    angle = math.degrees(math.atan2(2 * abs(product), abs(main - lateral))) / 2
    return [
        f"The metal's principal axes are inclined by {angle:.1f}°, but the solver bends it in two fixed planes. Unless "
        f"it is held sideways along its length, it deflects about {coupling / (1 - coupling):.0%} more, moves sideways "
        "too, and has other stresses."
    ]


def points_of(line: BaseGeometry) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(line).tolist())


def _placed(drawn: Mapping[Part, BaseGeometry], exterior: Side) -> dict[Part, BaseGeometry]:
    """Return the parts upright, measured from the middle of the exterior air side."""
    shapes = {part: upright(shape, exterior) for part, shape in drawn.items()}
    left, _, right, _ = bounds_of(list(shapes.values()))
    air = shapes["exterior"].bounds[1]
    return {part: translate(shape, -(left + right) / 2, -air) for part, shape in shapes.items()}


def _lateral(shape: BaseGeometry) -> tuple[float, float]:
    """Return the inertia and the furthest point across. Pieces that no metal joins each bend on their own."""
    pieces = [upright(piece, "left") for piece in polygons_in(shape)]
    sides = (abs(edge - piece.centroid.y) for piece in pieces for edge in piece.bounds[1::2])
    return sum(map(inertia_of, pieces)), max(sides)


def _face(shape: BaseGeometry, air_at: float, core_at: float) -> DerivedFace:
    centroid = shape.centroid.y
    return DerivedFace(shape.area, inertia_of(shape), abs(air_at - centroid), abs(core_at - centroid), *_lateral(shape))


def _rings(shape: BaseGeometry) -> tuple[Ring, ...]:
    return tuple(map(points_of, shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))))


def edges_of(shape: BaseGeometry) -> tuple[Floats, Floats]:
    """Return the start and end of each edge, from the centroid and with the material on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    points -= shape.centroid.coords[0]
    is_edge = ring[:-1] == ring[1:]
    return points[:-1][is_edge].T, points[1:][is_edge].T


def inertia_of(shape: BaseGeometry) -> float:
    """Return ∫y² dA about the centroid, by Green's theorem."""
    (x0, y0), (x1, y1) = edges_of(shape)
    return float(np.sum((x0 * y1 - x1 * y0) * (y0 * y0 + y0 * y1 + y1 * y1)) / 12)


def _web_area(face: BaseGeometry) -> float:
    """Estimate web thickness × height, with the thickness taken from level cuts through the face."""
    (x0, y0), (x1, y1) = edges_of(face)
    height = y0.max() - y0.min()
    widths = []
    for level in y0.min() + height * (np.arange(WEB_CUTS) + 0.5) / WEB_CUTS:
        cut = np.flatnonzero((y0 <= level) != (y1 <= level))
        rise = y1[cut] - y0[cut]
        if cut.size:
            widths.append(np.sum(np.sign(rise) * (x0[cut] + (x1[cut] - x0[cut]) * (level - y0[cut]) / rise)))
    return min(float(np.quantile(widths or [0], WEB_QUANTILE) * height * len(widths) / WEB_CUTS), face.area)


def _sketch(shapes: Mapping[Part, BaseGeometry]) -> dict[str, tuple[Ring, ...]]:
    """Thin the outlines until they have few enough points, or would lose their shape."""
    whole = list(shapes.values())
    for share in (2e-4, 5e-4, 1e-3, 2e-3, 4e-3):
        thinned = shapely.simplify(whole, share * size_of(whole))
        if shapely.get_num_coordinates(thinned).sum() <= SKETCH_POINTS:
            break
    return {part: _rings(shape) for part, shape in zip(shapes, thinned, strict=True)}
