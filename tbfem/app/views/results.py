"""The right of the page: the verdict, and a tab for each view."""

from __future__ import annotations

from collections.abc import Callable

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.views import studies
from tbfem.app.views.diagrams import Diagrams
from tbfem.app.views.die import Drawing
from tbfem.app.views.status import Status
from tbfem.app.views.view import View
from tbfem.app.widgets import TabBar

VIEWS: dict[str, Callable[[Desk], View]] = {
    "Diagrams": Diagrams,
    "Verdict": studies.WholeVerdict,
    "Drawing": Drawing,
    "Bow": studies.Bow,
    "Hand calculation": studies.ByHand,
    "Buckling": studies.Buckling,
    "Vibration": studies.Vibration,
    "Schedule": studies.Schedule,
}


class Results:
    """Only the view in sight exists, so no other costs any work."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self._status = desk, Status(desk)
        self._tabs = TabBar(list(VIEWS), lambda name: desk.keep(view=name))
        self._box = ui.element().classes("view")
        self._shown: tuple[str, View] | None = None
        self._picked = desk.kept.get("check")
        desk.listen(self._follow)

    def _follow(self) -> None:
        name, picked = self._desk.kept.get("view", "Diagrams"), self._desk.kept.get("check")
        self._tabs.show(name)
        if not self._shown or name != self._shown[0] or picked != self._picked:
            self._box.client.run_javascript(f"getHtmlElement({self._box.id})?.scrollTo(0, 0)")
        if not self._shown or name != self._shown[0]:
            self._box.clear()
            with self._box:
                self._shown = name, VIEWS[name](self._desk)
        self._picked = picked
        self._shown[1].follow()
