"""Turn a single beam's findings into checks, and solve a check's case again as the check found it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tbfem.analysis.cases import solve_alone
from tbfem.analysis.results import CaseResult
from tbfem.design.plan import Plan
from tbfem.design.rule import Check, CoreState, Rule, Season
from tbfem.design.search import Findings
from tbfem.model.member import LoadSet, Strip, StripKind
from tbfem.quantities.arrays import Floats
from tbfem.resolve import Problem


def checks_of(rule: Rule, findings: Findings) -> list[Check]:
    """Return the worst of each case's cores, for each place and case."""
    worst, ranges, problem = findings.worst[rule], findings.ranges, rule.plan.problem
    places = [rule.place(row) for row in range(rule.rows)]
    chosen: dict[tuple[object, ...], tuple[int, int]] = {}
    for index, row in np.argwhere(-np.inf < rule.scores(worst.score)[..., 0].T).tolist():
        key = (rule.plan.variants[index].case.name, places[row].kind, places[row].extent)
        if key not in chosen or worst.score[row, index, 0] > worst.score[*chosen[key], 0] * (1 + 1e-12):
            chosen[key] = row, index
    if not chosen:
        return []
    rows, variants = np.array(list(chosen.values())).T
    beam, points = np.zeros_like(rows), worst.point[rows, variants, 0]
    cores, warming = ranges.cores(variants, beam, points).tolist(), ranges.warming(beam, points)
    strengths = ranges.slip_strengths(variants, beam).tolist()
    checks, sections = [], () if problem.member.is_one_piece else problem.member.sections
    for number, (row, index) in enumerate(chosen.values()):
        variant, place = rule.plan.variants[index], places[row]
        score, demand, limit, at = (float(column[row, index, 0]) for column in worst[:4])
        own = cores[number][: len(sections)]
        moduli = (section.core.shear_modulus(k) for section, k in zip(sections, own, strict=True))
        checks.append(
            Check(
                rule.name, variant.case.name, at, demand, limit, score, place.words(problem.member.units),
                rule.source(row, variant), _state(ranges.core_shares(index, points[number])), None, place.extent,
                tuple(own), tuple(None if modulus is None else float(modulus) for modulus in moduli),
                variant.core.giver if variant.core.stiffness else None,
                tuple(_seasons(problem, variant.case, warming[number])), place,
                slip_strengths=tuple(None if flow == np.inf else flow for flow in strengths[number]),
            )
        )  # fmt: skip
    return rule.complete(checks, lambda some: ranges.trials(variants[some], beam[some], points[some]))


def _state(shares: list[float]) -> CoreState | None:
    if not shares:
        return None
    if any(0 < share < 1 for share in shares):
        return "between"
    return "mixed" if min(shares) < max(shares) else "high" if shares[0] else "low"


def _seasons(problem: Problem, case: LoadSet, warming: Floats) -> Iterator[Season]:
    for (heating, _), (outer, inner) in zip(problem.climate, warming.tolist(), strict=True):
        if case.factors.get(problem.member.load_cases.index(heating.case)):
            yield Season(heating.case, float(heating.exterior[0]) + outer, float(heating.interior[0]) + inner)


def solve_as_checked(problem: Problem, check: Check) -> CaseResult:
    """Solve a check's case with the core and the temperatures that were worst for it."""
    member = problem.member.with_cores(check.core_stiffness) if check.core_stiffness else problem.member
    member = member.with_slip_strengths(check.slip_strengths or None)
    case = problem.cases.get(check.case) or Plan(problem).problem.cases[check.case]
    plain = {season.heating.case: season.heating for season in problem.climate}
    extra = [
        Strip(member.load_cases.index(season.case), kind, 0.0, member.length, rise, rise)
        for season in check.climate
        for kind, rise in (
            (StripKind.HEAT_EXTERIOR, season.exterior - plain[season.case].exterior[0]),
            (StripKind.HEAT_INTERIOR, season.interior - plain[season.case].interior[0]),
        )
        if rise
    ]
    return CaseResult(case, solve_alone(replace(member, strips=(*member.strips, *extra)), case, problem.source))
