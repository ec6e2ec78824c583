"""The left of the page: a pane for each part of the model, and one for its text."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.editing.forms import Forms
from tbfem.app.widgets import TabBar
from tbfem.errors import entry_of
from tbfem.model.entry import fold

TEXT = "Text"


class Pane(NamedTuple):
    keys: tuple[str, ...]
    words: str


PANES = {
    "Beam": Pane(
        ("title", "units", "output_units", "beam", "parameters"),
        "A field takes a unit or a formula, such as 3.5 m or 2*H. The slider icon in a field makes it a parameter.",
    ),
    "Section": Pane(("sections", "segments"), "Type its properties, or drop a die drawing anywhere on the page."),
    "Supports": Pane(("supports",), "Positions run from the start of the beam, which is the foot of a mullion."),
    "Joints": Pane(("joints", "connectors"), "A joint breaks the beam. A connector stops slip at one point."),
    "Loads": Pane(
        ("loads", "cases", "combinations", "masses", "envelopes", "histories"),
        "Loads are positive toward the interior. Drop a CSV or xlsx file for a table of loads.",
    ),
    "Climate": Pane(("climate",), "A climate makes the cases summer and winter, from the chart of TIR-A8."),
    "Design": Pane(("design",), "A check that lacks its input is listed as not checked."),
    "Project": Pane(("project",), "These fill the report's title block."),
}


def pane_of(problem: str) -> str:
    table = fold(re.split(r"[.\[]", entry_of(problem))[0])
    return next((name for name, pane in PANES.items() if table in map(fold, pane.keys)), TEXT)


class Editor:
    def __init__(self, desk: Desk, add_opener: Callable[[str], object]) -> None:
        self._desk, self._forms, self._add_opener = desk, Forms(desk), add_opener
        self._pane: str | None = None
        self._text: ui.codemirror | None = None
        self._tabs = TabBar([*PANES, TEXT], lambda name: desk.keep(pane=name))
        self._box = ui.element().classes("pane")
        desk.listen(self._follow)

    def _follow(self) -> None:
        desk = self._desk
        pane = desk.kept.get("pane", "Beam")
        self._tabs.show(pane, flagged=set(map(pane_of, desk.problems)))
        # The editor is made anew too, so that its own undo cannot bring back another model.
        shown = self._text.value if self._text else self._forms.built_from
        if pane != self._pane or shown != desk.draft.text:
            self._build(pane)
        if not self._text:
            self._forms.marks.show(desk.problems)

    def _build(self, pane: str) -> None:
        if pane != self._pane:
            self._box.client.run_javascript(f"getHtmlElement({self._box.id})?.scrollTo(0, 0)")
        self._pane, self._text = pane, None
        self._box.clear()
        with self._box:
            if pane == TEXT:
                self._text = ui.codemirror(
                    self._desk.draft.text, language="TOML", theme="githubLight", line_wrapping=True
                )
                self._text.on_value_change(lambda event: self._desk.edit(event.value, run=TEXT))
                return
            ui.label(PANES[pane].words).classes("note")
            if pane == "Section":
                self._add_opener("Open a die drawing")
            self._forms.build(PANES[pane].keys)
