"""Write each region's number on it, or beside it where it would hide the region or another number."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.text import Annotation
from numpy.typing import NDArray

from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing import Region

MOST_NUMBERED = 99
# The room that a number takes, as a share of the drawing's size.
ROOM = 0.06
TAG = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": "black", "linewidth": 0.6}
LEADER = {"arrowstyle": "-", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}


def anchors_of(shapes: NDArray[np.object_], tolerance: float) -> tuple[Floats, Floats]:
    """Return where to mark each shape, and the radius of the largest circle in it."""
    radii = shapely.length(shapely.maximum_inscribed_circle(shapes, tolerance))
    # Well inside the material and near its middle, a mark cannot be taken for a neighbour's.
    marrow = shapely.buffer(shapes, -0.7 * radii, quad_segs=2)
    marrow = np.where(shapely.is_empty(marrow), shapes, marrow)
    return shapely.get_coordinates(shapely.shortest_line(marrow, shapely.centroid(shapes)))[::2], radii


def number_regions(axes: Axes, regions: Sequence[Region], size: float) -> None:
    shown, room = regions[:MOST_NUMBERED], ROOM * size
    shapes = shapely.simplify([shapely.Polygon(region.outline, region.holes) for region in shown], room / 200)
    anchors, radii = anchors_of(shapes, room / 100)
    tree = shapely.STRtree(shapes)
    # The labels that are there already keep their room.
    labels = [np.array(text.xy) for text in axes.texts if isinstance(text, Annotation) and text.get_text()]
    taken = [*anchors, *(label + room * np.array([x, y]) for label in labels for x in (-1, 0, 1) for y in (-0.5, 0.5))]
    for region, anchor, radius in zip(shown, anchors, radii, strict=True):
        place = anchor
        crowded = (np.hypot(*(np.array(taken) - anchor).T) < room).sum() > 1
        if crowded or radius < room / 3:
            place = _free_place(anchor, np.array(taken), tree, room)
            taken.append(place)
            axes.plot(*anchor, "o", color="black", markeredgecolor="white", markeredgewidth=0.5, markersize=4, zorder=5)
            axes.update_datalim([place - room, place + room])
        axes.annotate(
            str(region.number), tuple(anchor), tuple(place), ha="center", va="center", fontsize=9, fontweight="bold",
            bbox=TAG, arrowprops=None if place is anchor else LEADER, zorder=6,
        )  # fmt: skip


def _free_place(anchor: Floats, taken: Floats, material: shapely.STRtree, room: float) -> Floats:
    """Return a near place that is clear of other numbers and, if it can be, of material."""
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    steps = np.repeat(np.arange(1.1, 6, 0.5), len(turns))
    places = anchor + room * steps[:, None] * np.resize(
        np.column_stack([np.cos(turns), np.sin(turns)]), (len(steps), 2)
    )
    clearance = np.linalg.norm(places[:, None] - taken, axis=-1).min(axis=1) / room
    cost = steps + 100 * np.maximum(1 - clearance, 0)
    cost[material.query(shapely.points(places), "dwithin", room / 2)[0]] += 1.6
    return np.array(places[np.argmin(cost)])
