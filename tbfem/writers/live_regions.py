"""A drawing's regions as an SVG in which each can be clicked. No text of the user's goes into it."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import shapely

from tbfem.readers.drawing import Drawing
from tbfem.readers.drawing.results import INWARD
from tbfem.writers.html import render
from tbfem.writers.plots.region_numbers import anchors_of

MOST_REGIONS = 200
# The longer side of the regions, and the room around them, in the picture's own units.
_SIZE, _MARGIN = 1000, 70


def regions_svg(drawing: Drawing, parts: Mapping[int, str]) -> str:
    """Each region has its part as its class. The largest come first, so the small ones lie on top."""
    if not (regions := drawing.regions[:MOST_REGIONS]):
        return ""
    drawn = np.array([shapely.Polygon(region.outline, region.holes) for region in regions])
    left, bottom, right, top = shapely.total_bounds(drawn)
    scale = _SIZE / max(right - left, top - bottom)
    shapes = shapely.simplify(shapely.transform(drawn, lambda xy: (xy - (left, top)) * (scale, -scale)), 0.2)
    centres, _ = anchors_of(shapes, 0.5)
    size = np.array((right - left, top - bottom)) * scale
    inward = np.array(INWARD[drawing.exterior]) * (1, -1)
    return render(
        "regions.svg",
        box=(-_MARGIN, -_MARGIN, *(size + 2 * _MARGIN).round(1).tolist()),
        exterior=(size / 2 - inward * (size + _MARGIN) / 2).round(1).tolist(),
        turn=-90 * bool(inward[0]),
        regions=[
            {"number": region.number, "part": parts.get(region.number), "path": _path(shape), "at": at.round(1)}
            for region, shape, at in zip(regions, shapes, centres, strict=True)
        ],
    )


def _path(shape: shapely.Polygon) -> str:
    rings = (shape.exterior, *shape.interiors)
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring.coords) + "Z" for ring in rings)
