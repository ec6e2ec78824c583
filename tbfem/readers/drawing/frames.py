"""Recognise the border and the title block of a sheet, which would otherwise be read as material."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from tbfem.readers.drawing.cells import cells_of
from tbfem.readers.drawing.extent import box_around
from tbfem.readers.drawing.geometry import box_pairs, clusters, is_sliver, near_pairs
from tbfem.readers.drawing.sheet import Sheet, Stroke

# A border leaves most of the sheet blank, where a tube's hollow fills most of its outline.
FULLEST_BORDER = 0.5
MOST_NESTED_BORDERS = 4


def split_off_frames(strokes: Sequence[Stroke], sheet: Sheet) -> tuple[list[Stroke], list[list[LineString]]]:
    """Return the strokes that may be the profile, and the lines of each border or title block."""
    lines = [stroke.line for stroke in strokes]
    groups = clusters(len(lines), near_pairs(lines, lines, sheet.tolerance))
    figures = _Figures([[lines[index] for index in members] for members in groups], sheet)
    frames = figures.frames_among(figures.within[None], MOST_NESTED_BORDERS)
    dropped = {index for frame in frames for index in groups[frame].tolist()}
    kept = [stroke for index, stroke in enumerate(strokes) if index not in dropped]
    return kept, [figures.lines[frame] for frame in frames]


def doubts_about_border(region: Polygon) -> list[str]:
    """Return a warning for a rectangle with small holes, which looks just like a border without text."""
    outline = Polygon(region.exterior)
    if not region.interiors or region.area < (1 - FULLEST_BORDER / 2) * outline.area:
        return []
    if outline.area < 0.999 * outline.envelope.area:
        return []
    return ["The outer rectangle is read as material with holes. If it is a border, erase it or use --ignore-layer."]


class _Figures:
    """Groups of touching lines, each filed under the smallest figure whose box holds it."""

    def __init__(self, lines: list[list[LineString]], sheet: Sheet) -> None:
        self.lines, self.tolerance = lines, sheet.tolerance
        self.boxes: list[Polygon] = [box_around(figure) for figure in lines]
        texts = [shapely.Point(place) for place in sheet.text_positions if np.isfinite(place).all()]
        holders = self._holders([*self.boxes, *texts])
        self.within: dict[int | None, list[int]] = defaultdict(list)
        for figure, holder in enumerate(holders[: len(lines)]):
            self.within[holder].append(figure)
        self.with_text = set(holders[len(lines) :])

    def frames_among(self, figures: Sequence[int], levels: int) -> list[int]:
        """Search from the outside in, so that a labelled hollow in a profile is never taken for a title block."""
        frames = []
        for figure in figures if levels else ():
            contents = self.within[figure]
            if not (contents or figure in self.with_text) or not self._is_ruled_box(figure):
                continue
            inner = self.frames_among(contents, levels - 1)
            filled = sum(self.boxes[other].area for other in contents if other not in inner)
            # A labelled hollow holds nothing else; a margin line holds the profile.
            is_sheet = len(contents) > len(inner) or any(self.within[frame] for frame in inner)
            if filled < FULLEST_BORDER * self.boxes[figure].area and (
                figure in self.with_text or (inner and is_sheet) or any(map(self._is_assembly, contents))
            ):
                frames += [figure, *inner]
        return frames

    def _holders(self, shapes: list[shapely.Point | Polygon]) -> list[int | None]:
        holders: list[int | None] = [None] * len(shapes)
        if self.boxes:
            held, holder = box_pairs(shapes, self.boxes, 0)
            inner, outer = shapely.bounds(shapes)[held], shapely.bounds(self.boxes)[holder]
            inside = np.flatnonzero(((inner - outer) * [1, 1, -1, -1] > 0).all(axis=1))
            for pair in inside[np.argsort(-shapely.area(self.boxes)[holder[inside]])]:
                holders[held[pair]] = int(holder[pair])
        return holders

    def _is_ruled_box(self, figure: int) -> bool:
        """Tell whether the lines are all level or upright, and run right round their box."""
        points, owners = shapely.get_coordinates(self.lines[figure], return_index=True)
        steps = np.abs(np.diff(points, axis=0))[owners[:-1] == owners[1:]]
        if steps.min(axis=1).max() > self.tolerance or len(steps) < 4:
            return False
        edge = self.boxes[figure].exterior
        on_edge = [line for line in self.lines[figure] if edge.dwithin(line, self.tolerance)]
        return shapely.union_all(shapely.buffer(on_edge, 2 * self.tolerance, quad_segs=1)).covers(edge)

    def _is_assembly(self, figure: int) -> bool:
        """Tell whether a figure has three parts that touch, which no hole has."""
        if len(self.lines[figure]) < 3:
            return False
        return sum(not is_sliver(cell, self.tolerance) for cell in cells_of(self.lines[figure])[0]) >= 3
