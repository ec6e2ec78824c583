"""Refuse a drawing's parts in a way that shows how to go on."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self

from tbfem.errors import InputError, Kind, Message, kind_of, listing, plural, quote
from tbfem.quantities.units import figure
from tbfem.readers.drawing.results import Drawing, Region

MOST_LISTED = 40
HOW_TO_PICK = (
    "Pick the parts by number with --exterior-region, --interior-region and --core-region. Each takes one region or "
    "several. `tbfem section` with --plot draws the regions with their numbers."
)


class UnclearPartsError(InputError):
    """The regions were read, but give no section. `drawing` holds them, to be shown and picked from."""

    def __init__(self, problems: str | Iterable[str], source: str | None, drawing: Drawing) -> None:
        super().__init__(problems, source)
        self.drawing = drawing
        self.args = (self.problems, source, drawing)

    @property
    def causes(self) -> tuple[str, ...]:
        """The problems, without the list of regions and the advice that follow them."""
        return tuple(problem for problem in self.problems if kind_of(problem) is not Kind.HOW_TO_PICK)

    def within(self, source: str | None) -> Self:
        return type(self)(self.problems, self.source or source, self.drawing)


def refusal(causes: Iterable[str], drawing: Drawing, source: str | None = None) -> UnclearPartsError:
    listed = [
        f"  region {region.number}: {figure(region.area)} {drawing.unit}²{on_layers(region)}"
        for region in drawing.regions[:MOST_LISTED]
    ]
    if more := len(drawing.regions) - len(listed):
        listed.append(f"  and {plural(more, 'smaller region')}, which `tbfem section` lists with --json")
    advice = HOW_TO_PICK if len(drawing.regions) > 2 else "Draw each face and the core as a closed outline of its own."
    return UnclearPartsError(
        [*causes, *(Message(line, Kind.HOW_TO_PICK) for line in (*listed, advice))], source, drawing
    )


def on_layers(region: Region) -> str:
    return f", on layer{'s' if region.layers[1:] else ''} {listing(map(quote, region.layers))}" if region.layers else ""
