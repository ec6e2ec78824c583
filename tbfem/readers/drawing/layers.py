"""Gather a sheet's regions, with the part that each one's layer names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from tbfem.errors import InputError, printable, quote, suggest
from tbfem.readers.drawing.frames import split_off_frames
from tbfem.readers.drawing.geometry import near_pairs
from tbfem.readers.drawing.nesting import refuse_overlap
from tbfem.readers.drawing.outlines import enclose
from tbfem.readers.drawing.results import PARTS, Part
from tbfem.readers.drawing.sheet import Sheet, Stroke

SAMPLES = 60
ANNOTATION_LAYER = re.compile(
    r"(?<![a-z])(defpoints|dims?|dimensions?|text|anno|annotations?|notes?|title|titleblock|ttlb|border"
    r"|cent(re|er)(lines?)?)(?![a-z])"
)


def check_layer_exists(option: str, name: str, sheet: Sheet) -> None:
    if name.casefold() not in {layer.casefold() for layer in sheet.layers}:
        known = sorted(printable(layer[:60]) for layer in sheet.layers)
        raise InputError(f"{option} {quote(name)} is not a layer or group of the drawing. {suggest(name, known)}")


def gather(sheet: Sheet, options: Mapping[Part, str | None]) -> tuple[list[Polygon], list[Part | None]]:
    """Return the regions and their parts. Other layers are used only while a part has no layer of its own."""
    used = {layer.casefold() for layer in _layers_in_use(sheet)}
    named = _named_layers(sheet, options, used)
    others = used - set(named.values())
    if len(named) == len(PARTS):
        unused = others
    else:
        unused = {layer for layer in others if ANNOTATION_LAYER.search(layer) and not sheet.solids}
        if unused == used:
            unused = set()
    _leave_out_layers(sheet, unused)
    for layer, problem in sheet.unreadable.items():
        if layer.casefold() not in unused:
            raise InputError(problem)

    regions = _unnamed_regions(sheet, others - unused, alone=not named)
    regions = _without_copies(regions, _strokes_on(sheet, set(named.values())), sheet)
    parts: list[Part | None] = [None] * len(regions)
    for part, layer in named.items():
        beside = regions if part == "core" else []
        found = _solids_on(sheet, {layer}) + enclose(_strokes_on(sheet, {layer}), sheet, beside)
        if not found:
            raise InputError(f"layer {quote(layer)} has no closed outline for the {part}. Close its lines.")
        regions += found
        parts += [part] * len(found)
    if not regions:
        left_out = f" Left out: {'; '.join(sheet.list_left_out()[:10])}." if sheet.left_out else ""
        raise InputError(f"has no closed outline in model space, and no 2-D element.{left_out}")
    for first, second in near_pairs(regions, regions, 0).T.tolist():
        if first < second:
            refuse_overlap(regions[first], regions[second])
    return regions, parts


def _without_copies(regions: list[Polygon], named: Sequence[Stroke], sheet: Sheet) -> list[Polygon]:
    """Drop the regions that named layers trace as well: a part's hatch is often on a layer beside its contour's."""
    if not named or not regions:
        return regions
    lines = shapely.STRtree([stroke.line for stroke in named])
    shares = (np.arange(SAMPLES) + 0.5) / SAMPLES
    kept = []
    for region in regions:
        samples = shapely.line_interpolate_point(region.exterior, shares, normalized=True)
        traced = np.unique(lines.query(samples, "dwithin", 5 * sheet.tolerance)[0])
        if len(traced) < 0.95 * SAMPLES:
            kept.append(region)
    return kept


def _layers_in_use(sheet: Sheet) -> set[str]:
    return {*(stroke.layer for stroke in sheet.strokes), *(layer for layer, _ in sheet.solids), *sheet.unreadable}


def _named_layers(sheet: Sheet, options: Mapping[Part, str | None], used: Collection[str]) -> dict[Part, str]:
    """Return the layer, in folded case, of each part that has one."""
    chosen = [name.casefold() for name in options.values() if name is not None]
    named: dict[Part, str] = {}
    for part in PARTS:
        if (name := options[part]) is not None:
            check_layer_exists(f"--{part}-layer", name, sheet)
            if name.casefold() not in used:
                raise InputError(
                    f"--{part}-layer {quote(name)} has no outline: it is empty, hidden, dashed or ignored."
                )
            if chosen.count(name.casefold()) > 1:
                raise InputError(
                    f"layer {quote(name)} is named for two parts. If both faces are on it, give only --core-layer."
                )
            named[part] = name.casefold()
        elif part in used and part not in chosen:
            named[part] = part
    return named


def _leave_out_layers(sheet: Sheet, layers: Collection[str]) -> None:
    lines = defaultdict(list)
    for stroke in _strokes_on(sheet, layers):
        lines[stroke.layer].append(stroke.line)
    for layer, on_layer in lines.items():
        sheet.leave_out("line", f"on layer {quote(layer)}", on_layer, len(on_layer))
    for group, solid in sheet.solids:
        if group.casefold() in layers:
            sheet.leave_out("region", f"in group {quote(group)}", [LineString(solid.exterior)])


def _unnamed_regions(sheet: Sheet, layers: Collection[str], alone: bool) -> list[Polygon]:
    strokes = _strokes_on(sheet, layers)
    if not strokes:
        return _solids_on(sheet, layers)
    kept, frames = split_off_frames(strokes, sheet)
    before = sheet.left_out.copy(), sheet.left_out_lines.copy()
    regions = enclose(kept, sheet)
    if frames and alone and not regions:
        # With nothing else drawn, a labelled rectangle is the profile itself.
        sheet.left_out, sheet.left_out_lines = before
        return enclose(strokes, sheet)
    for frame in frames:
        sheet.leave_out("frame", "(border or title block)", frame)
    return regions


def _strokes_on(sheet: Sheet, layers: Collection[str]) -> Sequence[Stroke]:
    return [stroke for stroke in sheet.strokes if stroke.layer.casefold() in layers]


def _solids_on(sheet: Sheet, layers: Collection[str]) -> list[Polygon]:
    return [solid for group, solid in sheet.solids if group.casefold() in layers]
