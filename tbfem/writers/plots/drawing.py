"""Show what a die drawing was understood to be."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import figure
from tbfem.readers.drawing import DerivedPiece, DerivedSection, Drawing, Part, Region
from tbfem.readers.drawing.results import INWARD
from tbfem.writers.plots.region_numbers import number_regions
from tbfem.writers.plots.style import EXTERIOR, INTERIOR, unstyled

# The two face colours print as much the same grey, so white hatching tells the parts apart too.
STYLES: dict[Part | None, dict[str, Any]] = {
    "exterior": {"facecolor": EXTERIOR, "hatch": "/////"},
    "core": {"facecolor": "#555555"},
    "interior": {"facecolor": INTERIOR, "hatch": "...."},
    None: {"facecolor": "#C8C8C8"},
}
FAINT = "#B4B4B4"
MOST_CENTROIDS = 20
MOST_LEFT_OUT = 8


@unstyled
def draw_drawing(drawing: Drawing) -> Figure:
    """Return a picture of the parts, their centroids and depths, and what was left out, placed as drawn."""
    picture = Figure(figsize=(8, 7), layout="constrained")
    axes = picture.add_subplot()
    points = _points(drawing.regions)
    size = float(np.ptp(points, axis=0).max())
    handles: list[Artist] = [*_fill_parts(axes, drawing)]
    if not drawing.refused:
        handles.append(_mark_centroids(axes, drawing))
    if drawing.left_out_lines:
        axes.add_collection(
            LineCollection(drawing.left_out_lines, colors=FAINT, linewidths=0.6, zorder=0.5), autolim=False
        )
        handles.append(Line2D([], [], color=FAINT, linewidth=0.8, label="left out"))
    if drawing.section is not None:
        _annotate(axes, drawing, drawing.section, _points([region for region in drawing.regions if region.part]), size)
    if drawing.one_piece is not None:
        _annotate_piece(axes, drawing, drawing.one_piece, size)
    number_regions(axes, drawing.regions, size)

    is_section = bool(drawing.section or drawing.one_piece)
    margin = size * np.array([0.32 if is_section else 0.15, 0.25 if drawing.one_piece else 0.15])
    axes.update_datalim([points.min(axis=0) - margin, points.max(axis=0) + margin])
    axes.margins(0)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=f"x ({drawing.unit})", ylabel=f"y ({drawing.unit})")
    outcome = "pick the parts by number" if drawing.refused else "no thermal break"
    understood = "The section as understood" + (": one piece, with no thermal break" if drawing.one_piece else "")
    axes.set_title(understood if is_section else f"The regions found: {outcome}")
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=3, frameon=False, fontsize=9)
    if drawing.left_out:
        listed = "; ".join(drawing.left_out[:MOST_LEFT_OUT]) + ("; …" if drawing.left_out[MOST_LEFT_OUT:] else ".")
        picture.supxlabel(textwrap.fill(f"Left out: {listed}", 110), fontsize=8, parse_math=False)
    return picture


def _points(regions: Sequence[Region]) -> Floats:
    return np.vstack([region.outline for region in regions])


def _shown_as(region: Region, drawing: Drawing) -> Part | None:
    if drawing.one_piece is None:
        return region.part
    return "interior" if region.number == drawing.one_piece.region else None


def _fill_parts(axes: Axes, drawing: Drawing) -> list[PathPatch]:
    patches = []
    for part, style in STYLES.items():
        if regions := [region for region in drawing.regions if _shown_as(region, drawing) == part]:
            rings = [Path(ring, closed=True) for region in regions for ring in (region.outline, *region.holes)]
            name: str = part or ("not in the section" if drawing.section or drawing.one_piece else "material")
            name = "one piece" if part and drawing.one_piece else name
            label = f"{name}: {figure(sum(region.area for region in regions))} {drawing.unit}²"
            patch = PathPatch(Path.make_compound_path(*rings), edgecolor="white", linewidth=0, label=label, **style)
            axes.add_artist(patch)
            axes.add_artist(PathPatch(patch.get_path(), fill=False, edgecolor="black", linewidth=0.5))
            patches.append(patch)
    return patches


def _centroid(drawing: Drawing, part: Part) -> Floats:
    regions = [region for region in drawing.regions if region.part == part]
    return np.average([region.centroid for region in regions], axis=0, weights=[region.area for region in regions])


def _mark_centroids(axes: Axes, drawing: Drawing) -> Line2D:
    if drawing.one_piece is not None:
        centroids = np.array([drawing.regions[drawing.one_piece.region - 1].centroid])
    elif drawing.section is None:
        centroids = np.array([region.centroid for region in drawing.regions[:MOST_CENTROIDS]])
    else:
        centroids = np.array([_centroid(drawing, "exterior"), _centroid(drawing, "interior")])
    return axes.plot(*centroids.T, "P", color="black", markeredgecolor="white", markersize=9, label="centroid")[0]


def _directions(drawing: Drawing) -> tuple[Floats, Floats]:
    inward = np.array(INWARD[drawing.exterior])
    return inward, np.array([-inward[1], inward[0]])


def _annotate(axes: Axes, drawing: Drawing, section: DerivedSection, points: Floats, size: float) -> None:
    """Dimension D on one side and the core on the other, and name the two air sides."""
    inward, _ = _directions(drawing)
    centroids = [_centroid(drawing, "exterior"), _centroid(drawing, "interior")]
    _dimension(axes, drawing, centroids, 0.12 * size, f"D = {figure(section.centroid_distance)}")
    cores = (np.array(region.outline) for region in drawing.regions if region.part == "core")
    core = max(cores, key=lambda outline: float(np.ptp(outline @ inward)))
    ends = [core[np.argmin(core @ inward)], core[np.argmax(core @ inward)]]
    _dimension(axes, drawing, ends, -0.12 * size, f"core depth\n{figure(section.core_depth)}")
    _name_sides(axes, drawing, points)


def _annotate_piece(axes: Axes, drawing: Drawing, piece: DerivedPiece, size: float) -> None:
    """Dimension from the centroid to each surface, and name the two."""
    region = drawing.regions[piece.region - 1]
    points, centroid = np.array(region.outline), np.array(region.centroid)
    depths = points @ _directions(drawing)[0]
    _dimension(
        axes, drawing, [points[depths.argmin()], centroid], 0.12 * size, f"to exterior\n{figure(piece.to_exterior)}"
    )
    _dimension(
        axes, drawing, [points[depths.argmax()], centroid], -0.12 * size, f"to interior\n{figure(piece.to_interior)}"
    )
    _name_sides(axes, drawing, points)


def _dimension(axes: Axes, drawing: Drawing, ends: Sequence[Floats], clear: float, text: str) -> None:
    """Dimension the depth between two points, `clear` of all the regions on the side that its sign gives."""
    inward, across = _directions(drawing)
    beside = _points(drawing.regions) @ across
    offset = (beside.max() if clear > 0 else beside.min()) + clear
    feet = [(end @ inward) * inward + offset * across for end in ends]
    for end, foot in zip(ends, feet, strict=True):
        axes.plot(*np.transpose([end, foot]), color="black", linewidth=0.5, linestyle=(0, (4, 3)))
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
    axes.annotate("", tuple(feet[0]), tuple(feet[1]), arrowprops=arrow)
    _label(axes, (feet[0] + feet[1]) / 2, across * np.sign(clear), f"{text} {drawing.unit}")


def _name_sides(axes: Axes, drawing: Drawing, points: Floats) -> None:
    inward, across = _directions(drawing)
    depths, widths = points @ inward, points @ across
    middle = (widths.min() + widths.max()) / 2 * across
    _label(axes, middle + depths.min() * inward, -inward, "exterior", fontweight="bold")
    _label(axes, middle + depths.max() * inward, inward, "interior", fontweight="bold")


def _label(axes: Axes, place: Floats, away: Floats, text: str, **style: Any) -> None:
    right, up = (int(value) for value in np.sign(away))
    axes.annotate(
        text,
        tuple(place),
        (6 * right, 6 * up),
        textcoords="offset points",
        horizontalalignment=("center", "left", "right")[right],
        verticalalignment=("center", "bottom", "top")[up],
        fontsize=9,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
        **style,
    )
