"""Solve one chunk of a sweep: many beams in one call of the solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tbfem.analysis.cases import CoreEnd, describe_fault, has_range, solve_cases
from tbfem.design.demands import cases_to_check, demands_of
from tbfem.design.verdict import DIMENSIONS
from tbfem.model.document import Model
from tbfem.model.fields import stresses_of
from tbfem.model.member import LoadSet
from tbfem.quantities.arrays import Floats, Indices
from tbfem.resolve import Problem, resolve
from tbfem.solver import Solution

CHECKS = tuple(DIMENSIONS)
DEFLECTION, STRESS, SHEAR_FLOW, UTILISATION = range(4)
_UNSOLVABLE = "has values too far apart in size to be solved."


class Outcome(NamedTuple):
    """`figures` is (figure, case, beam), and nan where there is none. `governing` indexes `CHECKS`, or is −1."""

    figures: Floats
    governing: Indices
    reasons: dict[tuple[int, int], str]


def solve_batch(model: Model, varied: Mapping[str, Floats], cases: Sequence[str]) -> Outcome:
    count = len(next(iter(varied.values())))
    outcome = Outcome(np.full((4, len(cases), count), np.nan), np.full((len(cases), count), -1, np.int8), {})
    with np.errstate(all="ignore"):
        _fill(outcome, model, varied, cases, np.arange(count))
    return outcome


def _fill(outcome: Outcome, model: Model, varied: Mapping[str, Floats], cases: Sequence[str], beams: Indices) -> None:
    if not len(beams):
        return
    # A lone beam is doubled, so that its problems are its own and not the model's.
    beams = beams if len(beams) > 1 else beams.repeat(2)
    problem = resolve(model, {name: values[beams] for name, values in varied.items()})
    if problem.faults:
        for beam, reason in problem.faults.items():
            outcome.reasons.update({(case, int(beams[beam])): reason for case in range(len(cases))})
        _fill(outcome, model, varied, cases, np.delete(beams, list(problem.faults)))
    elif not _solve(outcome, problem, cases, beams):
        # An overflow in one beam spreads to its neighbours, so halve the batch until it stands alone.
        if beams[0] == beams[-1]:
            outcome.figures[:, :, beams] = np.nan
            outcome.reasons.update({(case, int(beams[0])): _UNSOLVABLE for case in range(len(cases))})
        else:
            for half in np.array_split(beams, 2):
                _fill(outcome, model, varied, cases, half)


def _solve(outcome: Outcome, problem: Problem, names: Sequence[str], beams: Indices) -> bool:
    """Fill in the outcome, and say whether every number was finite."""
    member, limits = problem.member, problem.limits
    checked = {case.name for case in cases_to_check(problem, limits)} if limits else set()
    cases = [problem.cases[name] for name in names]
    outcome.figures[:, :, beams] = np.nan
    faults: dict[tuple[int, int], str] = {}
    ends: tuple[CoreEnd, ...] = ("low", "high")
    for end in ends:
        chosen = [case for case in cases if end == "low" or (case.name in checked and has_range(member, case))]
        for case, structure, solution in solve_cases(member, chosen, end):
            row = names.index(case.name)
            if not np.isfinite(solution.state.motion).all():
                return False
            if end == "low":
                peaks = solution.peaks([["deflection"], stresses_of(member), ["shear_flow"]])
                outcome.figures[:UTILISATION, row, beams] = peaks
            if case.name in checked:
                _utilise(outcome, row, beams, solution, case, problem)
            reasons = {
                beam: describe_fault(case, fault) for beam, fault in solution.faults.items()
            } | structure.mechanisms
            faults |= {(row, int(beams[beam])): reason.partition("\n")[0] for beam, reason in reasons.items()}
    for row, beam in faults:
        outcome.figures[:, row, beam], outcome.governing[row, beam] = np.nan, -1
    outcome.reasons.update(faults)
    return True


def _utilise(outcome: Outcome, row: int, beams: Indices, solution: Solution, case: LoadSet, problem: Problem) -> None:
    assert problem.limits
    for demands in demands_of(solution, case, problem, problem.limits):
        used = np.full(len(beams), -np.inf)
        np.maximum.at(used, demands.beam, demands.demand / demands.limit)
        worse = used > np.fmax(outcome.figures[UTILISATION, row, beams], -1.0)
        outcome.figures[UTILISATION, row, beams[worse]] = used[worse]
        outcome.governing[row, beams[worse]] = CHECKS.index(demands.check)
