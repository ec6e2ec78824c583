"""Read each draft as it comes, and show its mistakes or its verdict above the results."""

from __future__ import annotations

from functools import partial

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.editing.panes import pane_of
from tbfem.app.jobs import beam
from tbfem.app.jobs.job import Job, Refusal
from tbfem.app.workers import Follower
from tbfem.design.verdict import Verdict
from tbfem.errors import Kind, kind_of, plural
from tbfem.readers.toml_text import with_line_numbers
from tbfem.writers.text.check import verdict_sentence

# A metre that was taken for a millimetre passes every check, by about this much or more.
_NEXT_TO_NOTHING = 0.01


class Status:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._mistakes = ui.element().classes("mistakes").props("role=alert")
        self._verdict = ui.label("Reading the model").classes("verdict").props("role=status")
        self._reader = Follower(self._mistakes, lambda: Job(beam.read, desk.draft), self._show_reading)
        self._judge = Follower(self._verdict, self._to_judge, self._show_verdict, lambda: desk.is_sound)
        desk.listen(self._follow)

    def _follow(self) -> None:
        self._reader.follow()
        self._judge.follow()
        self._verdict.set_visibility(not self._desk.problems)
        beside_marks = self._desk.draft.schedule and self._desk.kept.get("view") == "Schedule"
        self._verdict.classes(add="template") if beside_marks else self._verdict.classes(remove="template")

    def _to_judge(self) -> Job | None:
        return Job(beam.judge, self._desk.sound) if self._desk.sound else None

    def _show_reading(self, job: Job, found: beam.Reading | Refusal) -> None:
        desk = self._desk
        self._mistakes.clear()
        if isinstance(found, Refusal):
            # The page has its own way to pick a drawing's parts.
            desk.problems = tuple(each for each in found.problems if kind_of(each) is not Kind.HOW_TO_PICK)
            ui.label("There is no verdict until this is mended:").classes("lead")
            for problem in with_line_numbers(desk.problems, job.draft.text):
                ui.label(problem).classes("problem").on("click", partial(desk.keep, pane=pane_of(problem)), [])
        else:
            desk.sound, desk.reading, desk.problems = job.draft, found, ()
            ui.page_title(f"{found.title or job.draft.name} · tbfem")
        desk.announce()

    def _show_verdict(self, job: Job, found: Verdict | Refusal | None) -> None:
        tone: str
        if isinstance(found, Verdict):
            sentence = verdict_sentence(found)
            words, tone = sentence.text, sentence.tone
            words += f" {plural(len(found.warnings), 'warning')}." * bool(found.warnings)
            if found.checks[0].utilisation < _NEXT_TO_NOTHING:
                words, tone = f"{words} Next to nothing is asked of this beam: check the units.", "doubt"
        elif found:
            words, tone = " ".join(("No verdict:", *found.problems)), "bad"
        else:
            words, tone = "Nothing is checked, since the model has no design rules. Add them under Design.", "note"
        self._verdict.set_text(words)
        self._verdict.classes(tone, remove=" ".join({"good", "bad", "note", "doubt"} - {tone}))
        self._desk.verdict = job.draft, found if isinstance(found, Verdict) else None
        self._desk.announce()
