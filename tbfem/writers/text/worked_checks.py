"""Each design check with its formula and its numbers."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.analysis.results import CaseResult
from tbfem.design.plan import Plan
from tbfem.design.rows import solve_as_checked
from tbfem.design.verdict import Verdict, rules_of
from tbfem.quantities.units import LENGTH, LINE_LOAD
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Heading
from tbfem.writers.text.check import check_name, climate_text, core_text, governing_checks, utilisation_text
from tbfem.writers.text.result import place


def worked_checks(verdict: Verdict, problem: Problem) -> Iterator[Block]:
    """Work through the worst case of each check at each place."""
    units, rules = problem.member.units, {rule.name: rule for rule in rules_of(Plan(problem))}
    solved: dict[object, CaseResult] = {}
    for check in governing_checks(verdict):
        rule, trial = rules[check.check], (check.case, check.core_stiffness, check.slip_strengths, check.climate)
        if not check.steps and trial not in solved:
            solved[trial] = solve_as_checked(problem, check)
        *steps, formula = check.steps or [rule.working(check, solved[trial])]
        demand, limit = (units.show(value, rule.dimension) for value in (check.demand, check.limit))
        core = f", core {text}" if (text := core_text(check, units)) else ""
        if flows := dict.fromkeys(units.show(flow, LINE_LOAD) for flow in check.slip_strengths if flow is not None):
            core += f", free to slide at {' and '.join(flows)}"
        faces = f", exterior/interior at {text}" if (text := climate_text(check, units)) else ""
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
