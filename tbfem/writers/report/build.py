"""Choose and order a report's chapters."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import solve_problem
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError, Kind, kind_of
from tbfem.model.document import Model
from tbfem.resolve import Problem
from tbfem.writers.blocks import Sentence
from tbfem.writers.files import check_outputs, write_text
from tbfem.writers.report import checks, results
from tbfem.writers.report.inputs import input_parts, record_parts
from tbfem.writers.report.page import Chapter, Part, name_of, render
from tbfem.writers.report.summary import summary_blocks, warning_blocks
from tbfem.writers.text.method import method_blocks
from tbfem.writers.text.worked_checks import Workings


class Report(NamedTuple):
    html: str
    verdict: Verdict | None
    warnings: tuple[str, ...]
    refusal: InputError | None


def report(model: Model, path: str | os.PathLike[str], *, full: bool = False) -> None:
    """Write the report as one self-contained HTML file. `full` adds every case and every check."""
    problem = prepare(model)
    inputs = problem.model.source.paths
    check_outputs([Path(path)], inputs)
    write_text(Path(path), build_report(problem, full).html, inputs)


def build_report(problem: Problem, full: bool = False) -> Report:
    result, model = solve_problem(problem), problem.model
    refusal, verdict, no_verdict = None, None, "The model has no [design] table, so no design check is made."
    try:
        verdict = check_problem(problem) if problem.limits else None
    except InputError as error:
        refusal, no_verdict = error, "No verdict: " + " ".join(error.problems)
    workings = Workings(problem)
    # These speak of the one core of a plain solve, and the checks cover every core.
    of_solve = [text for text in result.warnings if verdict and kind_of(text) in (Kind.LOW_END, Kind.ONE_CORE)]
    every = dict.fromkeys((*result.warnings, *(verdict.warnings if verdict else ())))
    warnings = tuple(text for text in every if text not in of_solve)
    caveat = list(warning_blocks(of_solve))
    histories = list(results.history_parts(result))
    opening = (
        summary_blocks(problem, verdict)
        if verdict
        else (Sentence(no_verdict, "bad" if refusal else "note"), *results.peak_blocks(result))
    )
    contents: dict[str, Iterable[Part]] = {
        "Summary": (*opening, *warning_blocks(warnings)),
        "Inputs": input_parts(problem, full),
        "Design checks": checks.check_parts(verdict, workings, full) if verdict else (),
        "Anchors": checks.anchor_blocks(verdict) if verdict else (),
        "Sliding": checks.sliding_blocks(verdict, workings) if verdict else (),
        "Results": () if verdict or full else results.brief_parts(result),
        "Histories": (*histories, *caveat) if histories else (),
        "Thermal bow": results.bow_parts(problem) if full or not verdict else (),
        "Hand calculation": results.hand_parts(result) if full or (not verdict and len(result) == 1) else (),
    }
    chapters = [Chapter(title, [page]) for title, parts in contents.items() if (page := list(parts))]
    if full:
        first, *others = (list(page) for page in results.case_pages(result, verdict))
        chapters.append(Chapter("Results by case", [[*caveat, *first], *others]))
    chapters += [
        Chapter("Method", [list(method_blocks(problem.member))]),
        Chapter("Model file", [list(record_parts(model))]),
    ]
    return Report(render(model, model.title or name_of(model), chapters), verdict, warnings, refusal)
