"""Read the draft, judge it, and solve the case that is shown."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from tbfem.analysis.cases import prepare
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import solve_problem
from tbfem.app.draft import Draft
from tbfem.app.jobs.job import Refusal
from tbfem.design.plan import Plan
from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError, Kind, kind_of
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence
from tbfem.writers.html import Picture, picture, render
from tbfem.writers.live_chart import MARGINS, Chart, chart_of
from tbfem.writers.plots.diagrams import draw_model
from tbfem.writers.text import result as result_text
from tbfem.writers.text.worked_checks import Workings

_LOW_END = "This is for the soft end of the core's range. The checks cover all of it."


class Reading(NamedTuple):
    """What the page needs to know of a draft that has no mistake."""

    title: str | None
    cases: tuple[str, ...]


class Diagrams(NamedTuple):
    """`above` and `below` are HTML. A beam that cannot stand has its sketch, and no chart."""

    above: str
    chart: Chart | None
    below: str


def html(blocks: Iterable[Block | Picture]) -> str:
    return render("fragment.html", blocks=list(blocks))


def warning_blocks(warnings: Iterable[str]) -> list[Block]:
    return [Heading("Warnings"), Bullets(listed)] if (listed := list(warnings)) else []


def read(draft: Draft) -> Reading:
    problem = prepare(draft.load())
    return Reading(problem.model.title, tuple(problem.cases))


def judge(draft: Draft) -> Verdict | None:
    problem = prepare(draft.load())
    return check_problem(problem) if problem.limits else None


def draw_case(draft: Draft, name: str) -> Diagrams:
    problem = prepare(draft.load())
    sketch = _sketch(problem, name)
    try:
        result = solve_problem(problem, name)
    except InputError as error:
        return Diagrams(html([sketch, *(Sentence(each, "bad") for each in Refusal.of(error).problems)]), None, "")
    of_core = [each for each in result.warnings if kind_of(each) in (Kind.LOW_END, Kind.ONE_CORE)]
    others = (each for each in result.warnings if each not in of_core)
    notes = (Sentence(_LOW_END if kind_of(each) is Kind.LOW_END else each, "note") for each in of_core)
    below = [*_figures(result[name]), *warning_blocks(others)]
    return Diagrams(html([*notes, sketch]), chart_of(result[name]), html(below))


def draw_check(draft: Draft, check: Check) -> Diagrams:
    """Show a check's case with the core and the temperatures that were worst for it."""
    problem = prepare(draft.load())
    workings, planned = Workings(problem), Plan(problem).problem
    if (case := workings.case(check)) is None:
        return Diagrams(html([*workings.blocks(check), _sketch(planned, check.case)]), None, "")
    as_checked = replace(planned, member=replace(planned.member, strips=case.solution.mesh.member.strips))
    above = [*workings.blocks(check), _sketch(as_checked, check.case)]
    return Diagrams(html(above), chart_of(case, check), html(_figures(case)))


def _sketch(problem: Problem, case: str) -> Picture:
    return picture(draw_model(problem, case, MARGINS), "The beam, with its supports and loads")


def _figures(case: CaseResult) -> list[Block]:
    return [
        result_text.peaks_grid(case, more=("moment", "shear"), digits=4),
        result_text.reactions_grid(case),
        Sentence(result_text.SIGNS, "note"),
        *result_text.lateral_notes(case),
    ]


def warm_up(draft: Draft) -> None:
    judge(draft)
    draw_case(draft, read(draft).cases[0])
