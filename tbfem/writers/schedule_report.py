"""A schedule's report: a summary, and then a page or two for each mark."""

from __future__ import annotations

from collections.abc import Callable

from tbfem.design.verdict import check_problem
from tbfem.studies.schedule import Mark, Schedule
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence
from tbfem.writers.report import Chapter, mark_chapter, render
from tbfem.writers.text.schedule import (
    gathered,
    parameter_columns,
    remarks,
    ruled_out_text,
    schedule_sentence,
    section_of,
    summary_grid,
)


def schedule_report(job: Schedule, progress: Callable[[int, int], object] | None = None) -> str:
    summary: list[Block] = [schedule_sentence(job), summary_grid(job.rows, parameter_columns(job))]
    summary += remarks(job, len(job.rows))
    if warnings := [*job.warnings, *gathered(job, lambda row: row.warnings, len(job.rows))]:
        summary += [Heading("Warnings"), Bullets(warnings)]
    chapters = [Chapter("Summary", [summary])]
    for done, row in enumerate(job.rows, 1):
        if row.problem:
            chapter = mark_chapter(row.problem, check_problem(row.problem), f"{row.mark}: {section_of(row)}")
            first, *rest = chapter.pages
            chapters.append(chapter._replace(pages=[[_provenance(row), *first], *rest]))
        if progress:
            progress(done, len(job.rows))
    return render(job.template, job.template.title or "Schedule", chapters)


def _provenance(row: Mark) -> Sentence:
    """A mark's pages may be read apart from the summary."""
    words = f"Row {row.row} of the table" + f", with the model {row.file}" * bool(row.file)
    values = [f"{name} = {value}" for name, value in row.values.items()]
    values += [f"{name} = {value} (the cell is blank)" for name, value in row.defaults.items()]
    words += f": {', '.join(values)}." if values else "."
    return Sentence(words + f" Ruled out: {ruled_out_text(row)}." * bool(row.ruled_out), "note")
