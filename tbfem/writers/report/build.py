"""Choose and order a report's chapters."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import Result, solve_problem
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError, Kind, UnstableError, kind_of
from tbfem.model.document import Model
from tbfem.resolve import Problem
from tbfem.writers.blocks import Sentence
from tbfem.writers.files import check_outputs, write_text
from tbfem.writers.report import checks, results
from tbfem.writers.report.inputs import input_parts, record_parts
from tbfem.writers.report.judgement import Judgement, judge, refusal_sentence
from tbfem.writers.report.page import Chapter, Part, name_of, render
from tbfem.writers.report.plates import plate_blocks
from tbfem.writers.report.summary import summary_blocks, warning_blocks
from tbfem.writers.text.method import method_blocks
from tbfem.writers.text.worked_checks import Workings

# These speak of the one core of a plain solve. A verdict covers every core, and has its own.
_OF_ONE_CORE = (Kind.LOW_END, Kind.ONE_CORE, Kind.LARGE_DEFLECTION)


class Report(NamedTuple):
    html: str
    judgement: Judgement | None
    warnings: tuple[str, ...]
    refusal: InputError | None


def report(model: Model, path: str | os.PathLike[str], *, full: bool = False) -> None:
    """Write the report as one self-contained HTML file. `full` adds every case and every check."""
    problem = prepare(model)
    inputs = problem.model.source.paths
    check_outputs([Path(path)], inputs)
    write_text(Path(path), build_report(problem, full).html, inputs)


def build_report(problem: Problem, full: bool = False) -> Report:
    model, refusal = problem.model, None
    try:
        judgement = judge(problem, check_problem(problem)) if problem.limits else None
    except InputError as error:
        judgement, refusal = None, error
    chapters, warnings = _judged(problem, judgement, full) if judgement else _unjudged(problem, refusal, full)
    chapters += _chapters({"Method": method_blocks(problem.member), "Model file": record_parts(model)})
    return Report(render(model, model.title or name_of(model), chapters), judgement, warnings, refusal)


def _chapters(contents: Mapping[str, Iterable[Part]]) -> list[Chapter]:
    return [Chapter(title, [page]) for title, parts in contents.items() if (page := list(parts))]


def _judged(problem: Problem, judgement: Judgement, full: bool) -> tuple[list[Chapter], tuple[str, ...]]:
    verdict, workings = judgement.verdict, Workings(problem)
    try:
        result = solve_problem(problem)
        of_solve = result.warnings
    except UnstableError as error:  # a case that buckles has a verdict, but no solution
        result, of_solve = None, tuple(f"there are no results by case: {text}" for text in error.problems[:1])
    caveats = [text for text in of_solve if kind_of(text) in _OF_ONE_CORE]
    warnings = tuple(dict.fromkeys((*(text for text in of_solve if text not in caveats), *verdict.warnings)))
    contents: dict[str, Iterable[Part]] = {
        "Summary": summary_blocks(problem, judgement, warnings),
        "Inputs": input_parts(problem, full),
        "Design checks": checks.check_parts(problem, verdict, workings, full),
        "Anchors": checks.anchor_blocks(verdict),
        "Anchor plates": plate_blocks(judgement.plates),
        "Sliding": checks.sliding_blocks(verdict, workings),
    }
    if result and result.histories:
        contents["Histories"] = (*warning_blocks(caveats), *results.history_parts(result))
    rest = _every_case(result, verdict, caveats) if result and full else []
    return [*_chapters(contents), *rest], warnings


def _unjudged(problem: Problem, refusal: InputError | None, full: bool) -> tuple[list[Chapter], tuple[str, ...]]:
    result = solve_problem(problem)
    opening = Sentence("The model has no [design] table, so no design check is made.", "note")
    if refusal:
        opening = refusal_sentence(refusal)
    contents: dict[str, Iterable[Part]] = {
        "Summary": (opening, *results.peak_blocks(result), *warning_blocks(result.warnings)),
        "Inputs": input_parts(problem, full),
        "Results": () if full else results.brief_parts(result),
        "Histories": results.history_parts(result),
        "Thermal bow": () if full else results.bow_parts(problem),
        "Hand calculation": () if full or len(result) > 1 else results.hand_parts(result),
    }
    return [*_chapters(contents), *(_every_case(result, None, ()) if full else ())], result.warnings


def _every_case(result: Result, verdict: Verdict | None, caveats: Sequence[str]) -> list[Chapter]:
    studies = {"Thermal bow": results.bow_parts(result.problem), "Hand calculation": results.hand_parts(result)}
    first, *others = (list(page) for page in results.case_pages(result, verdict))
    return [*_chapters(studies), Chapter("Results by case", [[*warning_blocks(caveats), *first], *others])]
