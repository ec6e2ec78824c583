"""Show each mistake at its field, or else at the nearest table that is on the page."""

from __future__ import annotations

from collections.abc import Iterable

from nicegui import ui

from tbfem.app.editing.toml_edits import Path
from tbfem.errors import entry_of
from tbfem.model.messages import entry_path


class Marks:
    def __init__(self) -> None:
        self._places: dict[str, tuple[ui.element, ui.label, ui.element | None]] = {}
        self._shown: dict[str, str] = {}

    def add(self, path: Path, box: ui.element, field: ui.element | None = None) -> None:
        """Make room for a message, here and now."""
        box.props["data-entry"] = entry = entry_path(path)
        self._places[entry] = box, ui.label().classes("mistake").props("role=alert"), field

    def show(self, problems: Iterable[str]) -> None:
        wanted: dict[str, str] = {}
        for problem in problems:
            if place := self._place_of(entry_of(problem)):
                words = problem.removeprefix(place).lstrip(".:= ")
                wanted[place] = f"{wanted[place]}\n{words}" if place in wanted else words
        for place in {*wanted, *self._shown}:
            box, label, field = self._places[place]
            label.set_text(wanted.get(place, ""))
            box.classes(add="faulty") if place in wanted else box.classes(remove="faulty")
            if field:
                field.props(f"aria-invalid={str(place in wanted).lower()}")
        self._shown = wanted

    def _place_of(self, entry: str) -> str | None:
        within = (place for place in self._places if entry == place or entry.startswith((f"{place}.", f"{place}[")))
        return max(within, key=len, default=None)
