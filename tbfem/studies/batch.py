"""Solve or judge one chunk of a sweep: many beams in one call of the solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tbfem.analysis.cases import describe_fault, solve_cases
from tbfem.design.anchors import Anchors
from tbfem.design.checks import RULES
from tbfem.design.gauge import FieldPeaks, Focus, Gauge
from tbfem.design.inquiry import rules_of
from tbfem.design.plan import Plan
from tbfem.design.readings import UNSOLVABLE
from tbfem.design.rule import Rule
from tbfem.design.search import Findings, search
from tbfem.design.stresses import lacking_lateral_sides
from tbfem.errors import Kind, Message, kind_of
from tbfem.model.document import Model
from tbfem.model.fields import stresses_of
from tbfem.model.member import LoadSet, Member
from tbfem.quantities.arrays import Floats, Indices
from tbfem.resolve import Problem, resolve
from tbfem.solver import Solution
from tbfem.solver.superposition import Responses

CHECKS = tuple(RULES)
DEFLECTION, STRESS, SHEAR_FLOW, UTILISATION = range(4)
_NO_CHECK = Message("no check is possible.")


class Outcome(NamedTuple):
    """`figures` is (figure, case, beam), and nan where there is none. `governing` indexes `CHECKS`, or is −1."""

    figures: Floats
    governing: Indices
    reasons: dict[tuple[int, int], Message]


def solve_batch(model: Model, varied: Mapping[str, Floats], cases: Sequence[str] | None) -> Outcome:
    """Give a row for each of `cases`; or with None, one row whose utilisation is that of the whole verdict."""
    shape = (1 if cases is None else len(cases), len(next(iter(varied.values()))))
    outcome = Outcome(np.full((4, *shape), np.nan), np.full(shape, -1, np.int8), {})
    with np.errstate(all="ignore"):
        problem, beams = _valid_beams(outcome, model, varied, np.arange(shape[1]))
        if problem and cases is None:
            _judge(outcome, Plan(problem), beams)
        elif problem and cases:
            checked = _check(outcome, Plan(problem), cases, beams) if problem.limits else frozenset()
            plain = {row: problem.cases[name] for row, name in enumerate(cases) if name not in checked}
            _solve(outcome, problem.member, plain, beams)
            if problem.member.is_one_piece:
                outcome.figures[SHEAR_FLOW] = np.nan
            if lacking_lateral_sides(problem.member):
                outcome.figures[STRESS] = np.nan
    for row, beam in outcome.reasons:
        outcome.figures[:, row, beam], outcome.governing[row, beam] = np.nan, -1
    return outcome


def _valid_beams(
    outcome: Outcome, model: Model, varied: Mapping[str, Floats], beams: Indices
) -> tuple[Problem | None, Indices]:
    while len(beams):
        # A lone beam is doubled, so that its problems are its own and not the model's.
        beams = beams if len(beams) > 1 else beams.repeat(2)
        problem = resolve(model, {name: values[beams] for name, values in varied.items()})
        if not problem.faults:
            return problem, beams
        for beam, reason in problem.faults.items():
            outcome.reasons.update({(row, int(beams[beam])): Message(reason) for row in range(len(outcome.governing))})
        beams = np.delete(beams, list(problem.faults))
    return None, beams


def _reason(case: LoadSet, fault: str) -> Message:
    kind = kind_of(fault)
    words = fault if kind in (Kind.MECHANISM, Kind.UNSOLVABLE) else describe_fault(case, Message(fault, kind))
    return Message(words.partition("\n")[0], kind)


def _peaked(member: Member) -> list[list[str]]:
    return [["deflection"], stresses_of(member), ["shear_flow"]]


def _plain_peaks(member: Member, solution: Solution) -> Floats:
    if not member.has_lateral_loads:
        return solution.peaks(_peaked(member))
    return FieldPeaks(_peaked(member), ()).of(
        Responses([solution], np.arange(member.count), np.ones((member.count, 1)))
    )


def _solve(outcome: Outcome, member: Member, cases: Mapping[int, LoadSet], beams: Indices) -> None:
    """Solve cases that no check uses, as `solve` does."""
    for row, (case, structure, solution) in zip(cases, solve_cases(member, cases.values()), strict=True):
        if np.isfinite(solution.state.motion).all():
            outcome.figures[:UTILISATION, row, beams] = _plain_peaks(member, solution)
            faults = solution.faults | structure.mechanisms
            outcome.reasons.update({(row, int(beams[beam])): _reason(case, fault) for beam, fault in faults.items()})
        elif len(beams) == 1:
            outcome.reasons[row, int(beams[0])] = UNSOLVABLE
        else:
            # An overflow in one beam spreads to its neighbours, so halve the batch until it stands alone.
            for half in np.array_split(np.arange(len(beams)), 2):
                _solve(outcome, member.take(half), {row: case.take(half)}, beams[half])


def _check(outcome: Outcome, plan: Plan, names: Sequence[str], beams: Indices) -> frozenset[str]:
    """Fill in the cases that are checked, with their greatest peaks over the ranges, and return their names."""
    rules, row_of = rules_of(plan), {name: row for row, name in enumerate(names)}
    checked = plan.counted(rules) & row_of.keys()
    for rule in rules:
        rule.cases = checked.intersection(rule.cases)
    peaks = FieldPeaks(_peaked(plan.problem.member), checked)
    gauges: dict[Gauge, Focus] = {**dict.fromkeys(rules, Focus.CASE), peaks: Focus.ROW_IN_CASE}
    findings = search(plan, gauges)
    by_check = _by_check(rules, findings)
    for name in checked:
        own = [index for index, variant in enumerate(plan.variants) if variant.case.name == name]
        outcome.figures[:UTILISATION, row_of[name], beams] = findings.worst[peaks].score[:, own].max(axis=1)
        _utilise(outcome, row_of[name], beams, by_check[:, own].max(axis=1))
    for variant, beam in findings.buckled:
        outcome.figures[:UTILISATION, row_of[plan.variants[variant].case.name], beams[beam]] = np.nan
    for (variant, beam), fault in findings.faults.items():
        case = plan.variants[variant].case
        outcome.reasons[row_of[case.name], int(beams[beam])] = _reason(case, fault)
    return frozenset(checked)


def _judge(outcome: Outcome, plan: Plan, beams: Indices) -> None:
    rules = rules_of(plan)
    standing: dict[Gauge, Focus] = {Anchors(plan, plan.counted(rules)): Focus.NONE}
    findings = search(plan, dict.fromkeys(rules, Focus.BEAM) | standing)
    _utilise(outcome, 0, beams, _by_check(rules, findings).max(axis=1))
    for (variant, beam), fault in sorted(findings.faults.items()):
        if not plan.forgives(case := plan.variants[variant].case, fault):
            outcome.reasons.setdefault((0, int(beams[beam])), _reason(case, fault))
    for beam in beams[outcome.governing[0, beams] < 0].tolist():
        outcome.reasons.setdefault((0, beam), _NO_CHECK)


def _by_check(rules: Sequence[Rule], findings: Findings) -> Floats:
    """Return (check, variant, beam): the greatest utilisation at any place."""
    return np.array([rule.scores(findings.worst[rule].score).max(axis=0, initial=-np.inf) for rule in rules])


def _utilise(outcome: Outcome, row: int, beams: Indices, by_check: Floats) -> None:
    worst = by_check.max(axis=0)
    outcome.figures[UTILISATION, row, beams] = np.where(worst > -np.inf, worst, np.nan)
    outcome.governing[row, beams] = np.where(worst > -np.inf, by_check.argmax(axis=0), -1)
