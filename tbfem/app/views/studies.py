"""The views that show what a command prints and plots."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from functools import partial

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.downloads import download, download_button
from tbfem.app.jobs import files, studies
from tbfem.app.jobs.beam import html, warning_blocks
from tbfem.app.jobs.job import Job, Refusal
from tbfem.app.views.view import CaseChooser, View, blocks_box, refusal_html
from tbfem.app.workers import Follower
from tbfem.standards.tir_a8 import EQUATIONS
from tbfem.writers.text.check import check_blocks


class WholeVerdict(View):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._box = blocks_box()
        self._shown: object = None

    def follow(self) -> None:
        draft, verdict = self.desk.verdict or (None, None)
        if verdict is not self._shown:
            self._shown = verdict
            # The first block stands above the view already.
            blocks = list(check_blocks(verdict, has_flags=False))[1:] if verdict else []
            self._box.set_content(html([*blocks, *warning_blocks(verdict.warnings if verdict else ())]))
        self._box.classes(replace=f"blocks {'fresh' if draft == self.desk.draft and self.is_current() else 'stale'}")


class Study(View):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        with ui.element().classes("controls"):
            self.add_controls()
        self._box = blocks_box()
        self._follower = Follower(self._box, self.wanted, self._show, self.is_current)

    def add_controls(self) -> None:
        return

    @abstractmethod
    def wanted(self) -> Job | None: ...

    def follow(self) -> None:
        self._follower.follow()

    def _show(self, job: Job, found: str | Refusal) -> None:
        self._box.set_content(refusal_html(job, found) if isinstance(found, Refusal) else found)

    def keeper(self, key: str) -> Callable[..., None]:
        return lambda event: self.desk.keep(**{key: event.value})


class Bow(Study):
    def wanted(self) -> Job | None:
        return self.job(studies.of_bow)


class Vibration(Study):
    def wanted(self) -> Job | None:
        return self.job(studies.of_vibration)


class Buckling(Study):
    def wanted(self) -> Job | None:
        return self.job(studies.of_buckling)


class ByHand(Study):
    def add_controls(self) -> None:
        kept, look = self.desk.kept, "dense outlined stack-label"
        self._cases = CaseChooser(self.desk)
        self._span = ui.input("Or one simple span", placeholder="3 m", value=kept.get("span", ""))
        self._shape = ui.select(list(EQUATIONS), label="Load", value=kept.get("shape", "uniform"))
        self._size = ui.input("Size", placeholder="1.5 kN/m", value=kept.get("size", ""))
        self._ramp = ui.input("Ramp", placeholder="600 mm", value=kept.get("ramp", ""))
        for key, field in {"span": self._span, "shape": self._shape, "size": self._size, "ramp": self._ramp}.items():
            field.props(look).on_value_change(self.keeper(key))

    def wanted(self) -> Job | None:
        span, size, ramp = ((field.value or "").strip() for field in (self._span, self._size, self._ramp))
        return self.job(studies.by_hand, self._cases.case, span, self._shape.value, size, ramp * self._ramp.visible)

    def follow(self) -> None:
        has_span = bool((self._span.value or "").strip())
        self._cases.follow()
        self._cases.select.set_visibility(not has_span)
        self._shape.set_visibility(has_span)
        self._size.set_visibility(has_span)
        self._ramp.set_visibility(has_span and self._shape.value == "trapezoidal")
        super().follow()


class Schedule(Study):
    def add_controls(self) -> None:
        self._words = ui.label().classes("note")
        with ui.element().classes("controls") as self._tools:
            self._select = ui.checkbox("Select the lightest section", value=self.desk.kept.get("select", False))
            self._select.props("dense").on_value_change(self.keeper("select"))
            for words, work in (
                ("Schedule workbook", files.workbook_of_marks),
                ("Schedule report", files.report_of_marks),
            ):
                download_button(words, partial(self._download, work))

    async def _download(self, work: Callable[..., files.File]) -> None:
        await download(self.desk, work, self._select.value)

    def wanted(self) -> Job | None:
        return self.job(studies.of_schedule, self._select.value) if self.desk.draft.schedule else None

    def follow(self) -> None:
        table = self.desk.draft.schedule
        self._words.set_text(
            f"The marks of {table}, with this model as the template."
            if table
            else "Drop a CSV or xlsx file with a column “mark”, and one for each parameter that differs between marks."
        )
        self._tools.set_visibility(bool(table))
        self._box.set_visibility(bool(table))
        super().follow()
