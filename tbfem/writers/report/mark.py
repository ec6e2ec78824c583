"""One mark of a schedule, in a page or two."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.verdict import Verdict
from tbfem.errors import InputError
from tbfem.model.member import Member
from tbfem.resolve import Problem
from tbfem.writers.blocks import Grid, Heading, Sentence
from tbfem.writers.report.checks import anchor_blocks, plot_of
from tbfem.writers.report.judgement import judge, refusal_sentence
from tbfem.writers.report.limits import limit_blocks
from tbfem.writers.report.page import Chapter, Part
from tbfem.writers.report.summary import unchecked_blocks, verdict_blocks, warning_blocks
from tbfem.writers.text.inputs import layout_blocks, load_blocks, section_blocks, section_title
from tbfem.writers.text.worked_checks import Workings


def mark_chapter(problem: Problem, verdict: Verdict, title: str) -> Chapter:
    try:
        judgement = judge(problem, verdict)
    except InputError as error:
        return Chapter(title, [[refusal_sentence(error)]], apart=True)
    workings, governing = Workings(problem), verdict.checks[0]
    parts: list[Part] = [
        *verdict_blocks(judgement),
        *warning_blocks(judgement.verdict.warnings),
        *workings.blocks(governing),
        *plot_of(governing, workings),
        Heading("Limits"),
        *limit_blocks(problem, verdict),
        *unchecked_blocks(judgement.verdict),
        Heading("Inputs"),
        *layout_blocks(problem),
        *load_blocks(problem),
        *_sections_in_brief(problem.member),
        *anchor_blocks(verdict),
    ]
    return Chapter(title, [parts], apart=True)


def _sections_in_brief(member: Member) -> Iterator[Sentence]:
    """Run the rows of each section's tables together, to save the page."""
    for section in member.sections:
        yield Sentence(f"Section {section_title(section, member)}:")
        for table in section_blocks(section, member.units):
            if isinstance(table, Grid):
                lead = f"({', '.join(table.headings[1:]).lower()}) " * (len(table.headings) > 2)
                rows = (f"{name}: {', '.join(values)}" for name, *values in table.rows)
                yield Sentence(f"{lead}{'; '.join(rows)}.", "note")
