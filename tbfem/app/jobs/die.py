"""Read a section's drawing for its regions, whether or not they make a section yet."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from tbfem.app.draft import Draft
from tbfem.app.jobs.beam import html
from tbfem.errors import Kind, kind_of
from tbfem.model.sections import DrawnSection
from tbfem.quantities.units import figure
from tbfem.readers.drawing import Drawing, Part, UnclearPartsError
from tbfem.readers.drawing.results import PARTS
from tbfem.readers.drawn_section import POWERS, one_piece_keys, read_model_drawing, section_keys
from tbfem.writers.blocks import Block, Bullets, Grid, Sentence
from tbfem.writers.drawn_section import kind_of_core
from tbfem.writers.live_regions import MOST_REGIONS, regions_svg

_POWERS = {1: "", 2: "²", 4: "⁴"}


class Die(NamedTuple):
    """`regions` has each one's number, part and description. `core` is None for one piece of metal."""

    svg: str
    regions: tuple[tuple[int, str | None, str], ...]
    core: str | None
    outcome: str
    details: str


def read_die(draft: Draft, keys: Mapping[str, Any]) -> Die:
    drawn = DrawnSection(**keys)
    try:
        drawing, causes = read_model_drawing(draft.locate(drawn.drawing), drawn, any_kind=True), tuple[str, ...]()
    except UnclearPartsError as error:
        drawing, causes = error.drawing, error.causes
    parts = _parts(drawing, drawn)
    regions = tuple(
        (each.number, parts.get(each.number), ", ".join((f"{figure(each.area)} {drawing.unit}²", *each.layers)))
        for each in drawing.regions[:MOST_REGIONS]
    )
    outcome = (
        Sentence("These regions make a thermally broken section. Check that they are the right ones.", "good")
        if drawing.section
        else Sentence("This is one piece of metal, with no thermal break.", "good")
        if drawing.one_piece
        else Sentence(" ".join(("There is no section yet:", *(causes or ["pick its parts."]))), "bad")
    )
    notes = [*drawing.notes, *[f"Left out: {', '.join(drawing.left_out)}."] * bool(drawing.left_out)]
    doubts = [Sentence(note, "bad") for note in drawing.notes if kind_of(note) is Kind.ODD_SIZE]
    core = None if drawing.one_piece else kind_of_core(drawing)
    return Die(
        regions_svg(drawing, parts),
        regions,
        core,
        html([*doubts, outcome]),
        html([Bullets(notes), *_measures(drawing)]),
    )


def _parts(drawing: Drawing, drawn: DrawnSection) -> dict[int, str]:
    """Until the regions make a section, only those that were picked have a part."""
    if drawing.one_piece:
        return {drawing.one_piece.region: "piece"}
    if drawing.section:
        return {region.number: region.part for region in drawing.regions if region.part}
    picked: dict[int, Part] = {number: part for part in PARTS for number in getattr(drawn, f"{part}_region") or ()}
    return dict(picked)


def _measures(drawing: Drawing) -> list[Block]:
    keys: dict[str, Any] = section_keys(drawing, 1, False) or one_piece_keys(drawing, 1, False) or {}
    rows = [
        (f"{outer} {key}".strip().replace("_", " "), f"{figure(value, 5)} {drawing.unit}{_POWERS[POWERS.get(key, 1)]}")
        for name, given in keys.items()
        for outer, table in [(name, given) if isinstance(given, dict) else ("", {name: given})]
        for key, value in table.items()
    ]
    return [Grid(("From the drawing", "Value"), rows)] if rows else []
