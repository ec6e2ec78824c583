"""A schedule's report: a summary, and then a page or two for each mark."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from tbfem.design.verdict import check_problem
from tbfem.errors import listing
from tbfem.model.member import Member
from tbfem.studies.schedule import Mark, Schedule
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence
from tbfem.writers.report import Chapter, Part, mark_chapter, render
from tbfem.writers.report.inputs import record_parts
from tbfem.writers.report.page import name_of
from tbfem.writers.text.inputs import section_blocks, section_title
from tbfem.writers.text.method import method_blocks
from tbfem.writers.text.schedule import (
    all_warnings,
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
    if warnings := all_warnings(job, len(job.rows)):
        summary += [Heading("Warnings"), Bullets(warnings)]
    chapters = [Chapter("Summary", [summary])]
    # Rows that are alike but for their marks share one problem, and so one set of pages.
    worked: dict[int, Chapter] = {}
    for done, row in enumerate(job.rows, 1):
        if row.problem:
            if (key := id(row.problem)) not in worked:
                worked[key] = mark_chapter(row.problem, check_problem(row.problem), "")
            title, (first, *rest) = f"Mark {row.mark}: {section_of(row)}", worked[key].pages
            chapters.append(worked[key]._replace(title=title, pages=[[_provenance(row), *first], *rest]))
        if progress:
            progress(done, len(job.rows))
    shared: dict[str, Iterable[Part]] = {
        "Sections": _once(job, _sections),
        "Method": _once(job, lambda member: [list(method_blocks(member))]),
        "Model files": _files(job),
    }
    closing = [Chapter(title, [page]) for title, parts in shared.items() if (page := list(parts))]
    chapters += [closing[0]._replace(apart=True), *closing[1:]]
    return render(job.template, job.template.title or "Schedule", chapters)


def _sections(member: Member) -> Iterator[list[Block]]:
    for section in member.sections:
        yield [Heading(f"Section {section_title(section, member)}"), *section_blocks(section, member.units)]


def _once(job: Schedule, passages_of: Callable[[Member], Iterable[list[Block]]]) -> Iterator[Block]:
    """Give each passage once, with the marks that it is about under its first heading."""
    found: dict[str, tuple[list[Block], list[str]]] = {}
    for row in job.rows:
        for passage in passages_of(row.problem.member) if row.problem else ():
            found.setdefault(repr(passage), (passage, []))[1].append(row.mark)
    for (heading, *rest), marks in found.values():
        yield from (heading, Sentence(f"For {listing(dict.fromkeys(marks), len(marks))}.", "note"), *rest)


def _files(job: Schedule) -> Iterator[Part]:
    yield Sentence(f"The marks are those of {job.inputs[0].name}. Each row's values replace those below.")
    for name, model in ((name_of(job.template), job.template), *job.other_models.items()):
        yield Heading(name)
        yield from record_parts(model)


def _provenance(row: Mark) -> Sentence:
    """A mark's pages may be read apart from the summary."""
    words = f"Row {row.row} of the table" + f", with the model {row.file}" * bool(row.file)
    values = [f"{name} = {value}" for name, value in row.values.items()]
    values += [f"{name} = {value} (the cell is blank)" for name, value in row.defaults.items()]
    words += f": {', '.join(values)}." if values else "."
    return Sentence(words + f" Ruled out: {ruled_out_text(row)}." * bool(row.ruled_out), "note")
