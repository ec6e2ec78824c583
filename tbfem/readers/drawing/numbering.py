"""Put regions in the order that numbers them, and find the layers that each is drawn on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from tbfem.readers.drawing.sheet import Sheet

SAMPLES = 24
# A neighbour's outline follows part of a region's too, so a layer must follow nearly as much of it as any does.
LEAST_SHARE = 0.9
REACH_TOLERANCES = 10
SAME_AREA = 1e-6


def in_order(shapes: Sequence[Polygon], tolerance: float) -> list[int]:
    """Return the indices, largest first. Equal areas go from left to right as drawn, and then from the top down."""
    areas = shapely.area(shapes)
    by_area = np.argsort(-areas, kind="stable")
    falling = areas[by_area]
    rank = np.concatenate([[0], np.cumsum(falling[1:] < falling[:-1] * (1 - SAME_AREA))])
    x, y = np.round(shapely.get_coordinates(shapely.centroid(shapes))[by_area] / tolerance).T
    return [int(index) for index in by_area[np.lexsort((-y, x, rank))]]


def layers_of(shapes: Sequence[Polygon], sheet: Sheet) -> list[tuple[str, ...]]:
    """Return the layers whose lines or hatches trace each region, or its group in a mesh."""
    groups = {id(solid): group for group, solid in sheet.solids}
    if not sheet.strokes:
        return [(groups[id(shape)],) if id(shape) in groups else () for shape in shapes]
    outlines = shapely.get_exterior_ring(shapes)[:, None]
    samples = shapely.line_interpolate_point(outlines, (np.arange(SAMPLES) + 0.5) / SAMPLES, normalized=True)
    lines = [stroke.line for stroke in sheet.strokes]
    near = shapely.STRtree(samples.ravel()).query(lines, "dwithin", REACH_TOLERANCES * sheet.tolerance)
    traced: list[dict[str, set[int]]] = [defaultdict(set) for _ in shapes]
    for stroke, sample in near.T.tolist():
        traced[sample // SAMPLES][sheet.strokes[stroke].layer].add(sample)
    found = []
    for by_layer in traced:
        least = LEAST_SHARE * max(map(len, by_layer.values()), default=0)
        found.append(tuple(sorted(layer for layer, hits in by_layer.items() if len(hits) >= least)))
    return found
