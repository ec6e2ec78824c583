"""A sketch of a section: its real outline if that is known, and otherwise its layers to scale in depth."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from tbfem.model.properties import SectionProperties
from tbfem.model.sections import Outline
from tbfem.quantities.units import LENGTH, UnitSystem
from tbfem.writers.layers import layer_depths
from tbfem.writers.plots.style import EXTERIOR, GREY, INK, INTERIOR, styled

_COLOURS = {"exterior": EXTERIOR, "core": "#555555", "interior": INTERIOR}


@styled
def draw_section(section: SectionProperties, outline: Outline | None, scale: float, units: UnitSystem) -> Figure:
    """The exterior is on the left. `scale` takes the outline's lengths to the units of the results."""
    picture = Figure(figsize=(6.75, 2.9))
    axes = picture.add_axes((0.02, 0.02, 0.96, 0.96))
    axes.set_axis_off()
    edges, depth = layer_depths(section), float(section.depth)
    if outline:
        half = _draw_outline(axes, outline, scale)
    else:
        half = _draw_piece(axes, depth) if section.is_one_piece else _draw_layers(axes, edges)
    step = max(0.075 * depth, 0.3 * half)
    outer = float(section.exterior.air_side)
    inner = outer + float(section.distance)
    axes.plot([outer, inner], [0, 0], "o", markerfacecolor="white", markeredgecolor=INK, markersize=6)
    axes.vlines([outer, inner], -half - step, 0, color=INK, linewidth=0.5)
    axes.vlines([0, depth], -half - 2 * step, -half, color=GREY, linewidth=0.5)
    upper = (0, outer, -half - step, "to exterior") if section.is_one_piece else (outer, inner, -half - step, "D")
    for start, end, y, name in (upper, (0, depth, -half - 2 * step, "h")):
        axes.annotate(
            "", (start, y), (end, y), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
        )
        axes.annotate(
            f"{name} = {units.show(end - start, LENGTH)}",
            ((start + end) / 2, y),
            (0, 2),
            textcoords="offset points",
            ha="center",
            va="bottom",
        )
    for x, text, align in ((0, "exterior", "right"), (depth, "interior", "left")):
        axes.annotate(
            text, (x, 0), (-8 if align == "right" else 8, 0), textcoords="offset points", ha=align, va="center"
        )
    caption = "○ marks the centroid." if section.is_one_piece else "○ marks each face's centroid."
    caption += "" if outline else " Depths are to scale; widths are not."
    axes.annotate(caption, (depth / 2, half), (0, 6), textcoords="offset points", ha="center", fontsize=8, color=GREY)
    axes.set(xlim=(-0.22 * depth, 1.22 * depth), ylim=(-half - 2.3 * step, half + step), aspect="equal")
    return picture


def _draw_piece(axes: Axes, depth: float) -> float:
    half = 0.14 * depth
    axes.fill_between([0, depth], -half, half, color=INTERIOR, alpha=0.55)
    return half


def _draw_layers(axes: Axes, edges: Sequence[float]) -> float:
    half = 0.14 * edges[-1]
    for index, (part, colour) in enumerate(_COLOURS.items()):
        reach = half / 4 if part == "core" else half
        axes.fill_between(
            edges[index : index + 2],
            -reach,
            reach,
            facecolor=colour,
            edgecolor=colour,
            alpha=1 if part == "core" else 0.55,
        )
    return half


def _draw_outline(axes: Axes, outline: Outline, scale: float) -> float:
    half = 0.0
    for part, colour in _COLOURS.items():
        rings = [np.array(ring)[:, ::-1] * scale for ring in getattr(outline, part) if len(ring) > 2]
        half = max([half, *(float(np.abs(ring[:, 1]).max()) for ring in rings)])
        paths = [Path(ring) for ring in rings]
        for index, ring in enumerate(rings):
            # A ring inside an odd number of others is a hole, and must wind the other way to be left empty.
            is_hole = sum(path.contains_point(ring[0]) for other, path in enumerate(paths) if other != index) % 2 == 1
            clockwise = np.sum(np.diff(ring[:, 0]) * (ring[1:, 1] + ring[:-1, 1])) > 0
            rings[index] = ring if clockwise == is_hole else ring[::-1]
        axes.add_patch(PathPatch(Path.make_compound_path(*map(Path, rings)), facecolor=colour, linewidth=0))
    return half
