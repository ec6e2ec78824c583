"""The verdict of a report: that of the beam, and that of its anchor plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError
from tbfem.resolve import Problem
from tbfem.writers.blocks import Sentence
from tbfem.writers.report.plates import PlateCheck, check_plates, plate_warnings
from tbfem.writers.text.check import utilisation_text, verdict_sentence
from tbfem.writers.text.result import place

_OF_PLATES = "the anchor plates' buckling and block tearing, and whatever they are fixed to"


class Judgement(NamedTuple):
    verdict: Verdict
    plates: Sequence[PlateCheck] = ()

    @property
    def passed(self) -> bool:
        return self.verdict.passed and all(plate.check.passed for plate in self.plates)

    @property
    def sentence(self) -> Sentence:
        of_beam = verdict_sentence(self.verdict)
        if not self.plates:
            return of_beam
        worst = self.plates[0]
        outcome = "passes" if worst.check.passed else "fails"
        of_plate = f"worst anchor plate, at {worst.at}, {outcome} at {utilisation_text(worst.utilisation)}."
        if self.verdict.passed and not self.passed:
            return Sentence(f"FAIL: the {of_plate} No check of the beam itself fails.", "bad")
        return Sentence(f"{of_beam.text} The {of_plate}", of_beam.tone)


def judge(problem: Problem) -> Judgement:
    """Raise `InputError` where there is no verdict, as when the beam passes and a plate cannot be checked."""
    if not (problem.plates and problem.limits):
        return Judgement(check_problem(problem))
    # Otherwise the beam's verdict lists the plates as not checked.
    limits = replace(problem.limits, design=problem.limits.design.replace(plates=None))
    verdict = check_problem(replace(problem, limits=limits))
    try:
        plates, unchecked = check_plates(problem, verdict), [_OF_PLATES]
    except InputError as error:
        if verdict.passed:
            raise
        plates, unchecked = [], [f"the anchor plates: {error.problems[0]}"]
    member, named = problem.member, {plate.support for plate in problem.plates}
    if bare := [
        place(float(each.at), member.units) for index, each in enumerate(member.supports) if index not in named
    ]:
        unchecked.append(f"the brackets of the supports that name no plate: at {', '.join(bare)}")
    warnings = (*verdict.warnings, *plate_warnings(plates))
    return Judgement(replace(verdict, unchecked=(*verdict.unchecked, *unchecked), warnings=warnings), plates)


def refusal_sentence(refusal: InputError) -> Sentence:
    return Sentence("No verdict: " + " ".join(refusal.problems), "bad")
