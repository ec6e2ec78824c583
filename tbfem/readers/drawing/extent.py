"""Stand-ins for shapely's `total_bounds` and `is_valid`, which swap the warning filters of every thread."""

from __future__ import annotations

from collections.abc import Sequence

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry


def bounds_of(shapes: Sequence[BaseGeometry]) -> tuple[float, float, float, float]:
    """Return the left, bottom, right and top of some shapes."""
    left, bottom, right, top = shapely.GeometryCollection(list(shapes)).bounds
    return left, bottom, right, top


def box_around(shapes: Sequence[BaseGeometry]) -> Polygon:
    return shapely.box(*bounds_of(shapes))


def span_of(shapes: Sequence[BaseGeometry]) -> float:
    """Return the longer side of the box around some shapes."""
    left, bottom, right, top = bounds_of(shapes)
    return max(right - left, top - bottom)


def is_valid(shape: BaseGeometry) -> bool:
    return shapely.is_valid_reason(shape) == "Valid Geometry"
