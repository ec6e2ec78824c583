"""Decide whether a drawing is of one piece of metal, and which region that is."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral

from shapely import Polygon

from tbfem.errors import InputError, listing, plural, quote
from tbfem.readers.drawing.frames import doubts_about_border
from tbfem.readers.drawing.materials import material_of
from tbfem.readers.drawing.results import Part
from tbfem.readers.drawing.sheet import Sheet


def lone_piece(
    shapes: Sequence[Polygon], named: Sequence[Part | None], layers: Sequence[Sequence[str]], sheet: Sheet
) -> int | None:
    """Return the index of the only region, if nothing speaks against it. Otherwise note how to pick one."""
    if len(shapes) > 1:
        doubt = f"the drawing has {len(shapes)} regions, which may not act together"
    elif sheet.strokes and doubts_about_border(shapes[0]):
        doubt = "its outline may be a border"
    elif not (doubt := _not_metal(named[0], layers[0])):
        return 0
    sheet.notes.append(f"No one-piece section is given: {doubt}. Pick one region with --region.")
    return None


def picked_piece(number: int, named: Sequence[Part | None], layers: Sequence[Sequence[str]], sheet: Sheet) -> int:
    """Return the index of the region with a number, and note what that leaves out."""
    if isinstance(number, bool) or not isinstance(number, Integral) or not 1 <= number <= len(named):
        raise InputError(
            f"--region {quote(number)} is not a region: "
            f"the drawing has {plural(len(named), 'region')}, numbered from 1."
        )
    index = int(number) - 1
    sheet.notes.append(f"Picked: region {number} as one piece of metal.")
    if others := [str(other) for other in range(1, len(named) + 1) if other != number]:
        sheet.notes.append(
            f"Not picked, and so left out of the section: region{'s' if others[1:] else ''} {listing(others, 12)}."
        )
    if doubt := _not_metal(named[index], layers[index]):
        sheet.notes.append(f"Check that pick: {doubt}.")
    return index


def _not_metal(part: Part | None, layers: Sequence[str]) -> str:
    if part == "core":
        return "the region is on the core's layer"
    others = [layer for layer in layers if material_of([layer]) not in (None, "metal")]
    return f"the region is on layer {quote(others[0])}, which is not named as metal" if others else ""
