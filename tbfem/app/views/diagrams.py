"""The sketch, the diagrams and the peaks of one case, beside the list of checks."""

from __future__ import annotations

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.jobs import beam
from tbfem.app.jobs.job import Job, Refusal
from tbfem.app.views.view import CaseChooser, View, blocks_box, refusal_html
from tbfem.app.widgets import menu_button
from tbfem.app.workers import Follower
from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict
from tbfem.writers.html import render
from tbfem.writers.live_chart import Chart
from tbfem.writers.text.check import check_name, governing_checks, utilisation_text

_MOST_CHECKS = 200
_ROW_CLICKED = "event => { const row = event.target.closest('[data-check]'); if (row) emit(+row.dataset.check); }"


class Diagrams(View):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        with ui.element().classes("beside"):
            with ui.element():
                with ui.element().classes("controls"):
                    self._cases = CaseChooser(desk)
                    self._back = menu_button(
                        "Back to the plain cases", lambda: desk.keep(check=None), icon="arrow_back"
                    )
                with ui.element().classes("diagrams") as box:
                    self._above, self._chart_box, self._below = blocks_box(), ui.element(), blocks_box()
            self._list = (
                blocks_box().classes("checks").on("click", lambda e: self._pick(e.args), js_handler=_ROW_CLICKED)
            )
        self._chart: tuple[ui.echart, tuple[str, ...]] | None = None
        self._listed: list[Check] = []
        self._list_state: object = None
        self._follower = Follower(box, self._wanted, self._show, self.is_current)

    @property
    def _verdict(self) -> Verdict | None:
        return self.desk.verdict[1] if self.desk.verdict else None

    def _is_judged(self) -> bool:
        return bool(self.desk.verdict and self.desk.verdict[0] == self.desk.sound)

    def _picked(self) -> Check | None:
        """An edit may move its place or change its case, so a check is known by its kind and its rank along x."""
        return next((each for each in self._listed if self._identity(each) == self.desk.kept.get("check")), None)

    def _identity(self, check: Check) -> tuple[str, str, int]:
        def kind(of: Check) -> tuple[str, str]:
            return of.check, of.location.kind if of.location else of.place

        before = (
            each for each in self._listed if kind(each) == kind(check) and (each.extent or ()) < (check.extent or ())
        )
        return *kind(check), sum(1 for _ in before)

    def _pick(self, index: int) -> None:
        if index < len(self._listed):
            self.desk.keep(check=self._identity(self._listed[index]))

    def _wanted(self) -> Job | None:
        if check := self._picked():
            return self.job(beam.draw_check, check) if self._is_judged() else None
        return self.job(beam.draw_case, self._cases.case)

    def follow(self) -> None:
        verdict = self._verdict
        self._listed = governing_checks(verdict)[:_MOST_CHECKS] if verdict else []
        picked = self._picked()
        if (verdict, picked) != self._list_state:
            self._list_state = verdict, picked
            rows = [(each, check_name(each), utilisation_text(each.utilisation)) for each in self._listed]
            self._list.set_content(render("checks.html", verdict=verdict, rows=rows, picked=picked) if verdict else "")
        is_fresh = self.is_current() and self._is_judged()
        self._list.classes(replace=f"blocks checks {'fresh' if is_fresh else 'stale'}")
        self._cases.follow()
        self._cases.select.set_visibility(not picked)
        self._back.set_visibility(bool(picked))
        self._follower.follow()

    def _show(self, job: Job, found: beam.Diagrams | Refusal) -> None:
        above, chart, below = (refusal_html(job, found), None, "") if isinstance(found, Refusal) else found
        self._above.set_content(above)
        self._below.set_content(below)
        self._draw(chart)

    def _draw(self, chart: Chart | None) -> None:
        # ECharts merges new options into the old, which is right only while the curves are the same ones.
        if chart and self._chart and self._chart[1] == chart.fields:
            self._chart[0].props["options"] = chart.options
            return
        self._chart_box.clear()
        self._chart = None
        if chart:
            with self._chart_box:
                self._chart = ui.echart(chart.options, renderer="svg").style(f"height: {chart.height}px"), chart.fields
