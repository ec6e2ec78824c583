"""A verdict, with the details of its anchor plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tbfem.design.verdict import Verdict
from tbfem.errors import InputError
from tbfem.resolve import Problem
from tbfem.writers.blocks import Sentence
from tbfem.writers.report.plates import PlateCheck, check_plates, plate_warnings


class Judgement(NamedTuple):
    verdict: Verdict
    plates: Sequence[PlateCheck] = ()


def judge(problem: Problem, verdict: Verdict) -> Judgement:
    """Raise `InputError` where there is no verdict, as when the beam passes and a plate cannot be checked."""
    if not problem.plates:
        return Judgement(verdict)
    try:
        plates, unchecked = check_plates(problem, verdict), []
    except InputError as error:
        if verdict.passed:
            raise
        plates, unchecked = [], [f"the anchor plates: {error.problems[0]}"]
    warnings = (*verdict.warnings, *plate_warnings(plates))
    return Judgement(replace(verdict, unchecked=(*verdict.unchecked, *unchecked), warnings=warnings), plates)


def refusal_sentence(refusal: InputError) -> Sentence:
    return Sentence("No verdict: " + " ".join(refusal.problems), "bad")
