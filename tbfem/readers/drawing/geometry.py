"""Small geometric tools whose work stays within the limits."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from tbfem import limits
from tbfem.errors import InputError
from tbfem.quantities.arrays import Floats, Indices
from tbfem.readers.drawing.extent import bounds_of
from tbfem.readers.drawing.sheet import position

# What is thinner than this many tolerances is a difference between two tracings of one line.
SLIVER_TOLERANCES = 10
# The ball of a two-piece strut is drawn up to 0.07 mm clear of its socket.
JOINT_MM = 0.1
# A strut is often drawn as it is before crimping, loose in its pocket.
CLEARANCE_MM = 0.3


def box_pairs(these: Sequence[BaseGeometry], those: Sequence[BaseGeometry], distance: float) -> Indices:
    """Return the two rows of indices of pairs whose bounding boxes come within a distance."""
    found, count = [np.empty((2, 0), dtype=int)], 0
    if len(these) and len(those):
        tree = shapely.STRtree(those)
        boxes = shapely.box(*(shapely.bounds(these) + distance * np.array([-1, -1, 1, 1])).T)
        # Asking in batches stops a tangle, in which everything meets everything, before it fills the memory.
        batch = max(limits.DRAWING_POINTS // len(those), 1)
        for start in range(0, len(these), batch):
            found.append(tree.query(boxes[start : start + batch]) + np.array([[start], [0]]))
            if (count := count + found[-1].shape[1]) > limits.DRAWING_POINTS:
                raise InputError(
                    "has too many lines that cross or lie on each other. Erase exploded hatching and copies, "
                    "or leave them out with --ignore-layer."
                )
    return np.hstack(found)


def near_pairs(these: Sequence[BaseGeometry], those: Sequence[BaseGeometry], distance: float) -> Indices:
    """Return the two rows of indices of pairs that come within a distance."""
    pairs = box_pairs(these, those, distance)
    first, second = np.array(these, dtype=object)[pairs[0]], np.array(those, dtype=object)[pairs[1]]
    # Only the first of a pair is searched through its index, so it should be the larger.
    swap = shapely.get_num_coordinates(first) < shapely.get_num_coordinates(second)
    larger, smaller = np.where(swap, second, first), np.where(swap, first, second)
    shapely.prepare(larger)
    return pairs[:, shapely.dwithin(larger, smaller, distance)]


def refuse_tangle(lines: Sequence[BaseGeometry]) -> None:
    """Refuse lines with so many crossings that cutting them at each would take too long."""
    points, owners = shapely.get_coordinates(lines, return_index=True)
    segments = np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]]
    pieces = list(np.asarray(shapely.linestrings(segments)))
    first, second = np.array(pieces, dtype=object)[box_pairs(pieces, pieces, 0)]
    if shapely.crosses(first, second).sum() > limits.DRAWING_ENTITIES:
        raise InputError(f"has too many lines that cross each other near {position(points[0])}. Erase the hatching.")


def clusters(count: int, pairs: Indices) -> list[Indices]:
    """Return the groups of indices that pairs link together."""
    if not count:
        return []
    _, labels = connected_components(coo_array((np.ones(pairs.shape[1]), (pairs[0], pairs[1])), shape=(count, count)))
    return np.split(np.argsort(labels, kind="stable"), np.bincount(labels).cumsum()[:-1])


def polygons_in(shape: BaseGeometry) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and not part.is_empty]


def thickness(shape: BaseGeometry) -> float:
    """Return twice the area over the perimeter, which for a thin wall is its thickness."""
    return 2 * shape.area / shape.length


def joints(
    pieces: Sequence[Polygon], outer: BaseGeometry, inner: BaseGeometry, millimetre: float
) -> list[tuple[int, int]]:
    """Return the pairs of pieces that meet, and reach from one face to the other only together."""
    at_outer, at_inner = (shapely.dwithin(face, pieces, CLEARANCE_MM * millimetre) for face in (outer, inner))
    return [
        (first, second)
        for first, second in near_pairs(pieces, pieces, JOINT_MM * millimetre).T.tolist()
        if at_outer[first] and at_inner[second] and not at_inner[first] and not at_outer[second]
    ]


def whole_struts(core: BaseGeometry, outer: BaseGeometry, inner: BaseGeometry, millimetre: float) -> list[BaseGeometry]:
    """Return the core's pieces, with the two of a jointed strut as one."""
    pieces = polygons_in(core)
    pairs = np.array(joints(pieces, outer, inner, millimetre), dtype=int).reshape(-1, 2).T
    return [shapely.MultiPolygon([pieces[index] for index in members]) for members in clusters(len(pieces), pairs)]


def is_sliver(shape: BaseGeometry, tolerance: float) -> bool:
    reach = SLIVER_TOLERANCES * tolerance / 2
    return shape.area <= reach * shape.length and shape.buffer(-reach, quad_segs=1).is_empty


def ends_of(lines: Sequence[BaseGeometry]) -> Floats:
    """Return the start and end of each line, in turn."""
    counts = shapely.get_num_coordinates(lines)
    last = counts.cumsum() - 1
    return shapely.get_coordinates(lines).take(np.column_stack([last - counts + 1, last]).ravel(), axis=0)


def size_of(shapes: Sequence[BaseGeometry]) -> float:
    """Return the longer side of the box around some shapes."""
    left, bottom, right, top = bounds_of(shapes)
    return float(max(right - left, top - bottom))


def place_in(shape: BaseGeometry) -> str:
    return position(shape.representative_point().coords[0])
