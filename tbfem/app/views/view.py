"""What the views have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.jobs.beam import html
from tbfem.app.jobs.job import Job, Refusal
from tbfem.errors import entry_of
from tbfem.writers.blocks import Bullets, Sentence


class View(ABC):
    """It builds its elements when it is made, and is told to `follow` only while it is in sight."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk

    @abstractmethod
    def follow(self) -> None: ...

    def job(self, work: Callable[..., Any], *arguments: object) -> Job | None:
        return Job(work, self.desk.sound, arguments) if self.desk.sound else None

    def is_current(self) -> bool:
        return self.desk.is_sound


def blocks_box() -> ui.html:
    """It is given only what the templates have escaped, and is sanitised in the browser all the same."""
    return ui.html().classes("blocks")


def refusal_html(job: Job, refusal: Refusal) -> str:
    # Many a problem is worded to follow its file's name.
    problems = [each if entry_of(each) else f"{job.draft.name}: {each}" for each in refusal.problems]
    return html([Sentence("This cannot be shown for the model as it is:", "bad"), Bullets(problems)])


class CaseChooser:
    """Every view shows the same case. One that an edit takes away gives place to the first."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self._is_following = desk, False
        self.select = ui.select([], label="Case", on_change=lambda event: self._choose(event.value))
        self.select.props("dense outlined options-dense").classes("case")

    @property
    def case(self) -> str:
        cases = self._desk.reading.cases if self._desk.reading else ("",)
        return str(chosen) if (chosen := self._desk.kept.get("case")) in cases else cases[0]

    def follow(self) -> None:
        cases = list(self._desk.reading.cases) if self._desk.reading else []
        if (cases, self.case) != (self.select.options, self.select.value) and cases:
            self._is_following = True
            self.select.set_options(cases, value=self.case)
            self._is_following = False

    def _choose(self, case: str) -> None:
        if not self._is_following:
            self._desk.keep(case=case, check=None)
