"""Each design check with its formula and its numbers."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.analysis.results import CaseResult
from tbfem.design.inquiry import rules_of
from tbfem.design.plan import Plan
from tbfem.design.rows import solve_as_checked
from tbfem.design.rule import Check
from tbfem.errors import UnstableError
from tbfem.quantities.units import LENGTH, LINE_LOAD
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Heading
from tbfem.writers.text.check import check_name, climate_text, core_text, utilisation_text
from tbfem.writers.text.result import place


class Workings:
    """Solves each check's case once, as the check found it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._rules = {rule.name: rule for rule in rules_of(Plan(problem))} if problem.limits else {}
        self._solved: dict[object, CaseResult] = {}

    def _solve(self, check: Check) -> CaseResult:
        trial = (check.case, check.core_stiffness, check.slip_strengths, check.climate)
        if trial not in self._solved:
            self._solved[trial] = solve_as_checked(self._problem, check)
        return self._solved[trial]

    def case(self, check: Check) -> CaseResult | None:
        """Return nothing for a case that has buckled, and so has no solution."""
        try:
            return self._solve(check)
        except UnstableError:
            return None

    def blocks(self, check: Check) -> Iterator[Block]:
        units, rule = self._problem.member.units, self._rules[check.check]
        *steps, formula = check.steps or [rule.working(check, self._solve(check))]
        demand, limit = (units.show(value, rule.dimension) for value in (check.demand, check.limit))
        state, climate = core_text(check, units), climate_text(check, units)
        core = state and f", core {state}"
        if flows := dict.fromkeys(units.show(flow, LINE_LOAD) for flow in check.slip_strengths if flow is not None):
            core += f", free to slide at {' and '.join(flows)}"
        faces = climate and f", exterior/interior at {climate}"
        length = check.extent[1] - check.extent[0] if check.extent else 0.0
        over = f" for a length of {units.show(length, LENGTH, 6)}" if length else ""
        outcome = "fails" if check.utilisation > 1 else "passes"
        yield Heading(f"{check_name(check).capitalize()}: {check.place}")
        yield Bullets(
            (
                f"Case {check.case}{core}{faces}, at x = {place(check.at, units)}.",
                *(f"{step}." for step in steps),
                f"Demand: {formula} = {demand}.",
                f"Limit: {limit}{over} ({check.rule}).",
                f"Utilisation: {demand} / {limit} = {utilisation_text(check.utilisation)}, which {outcome}.",
            )
        )
