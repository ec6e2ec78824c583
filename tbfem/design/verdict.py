"""The design check: every demand against its limit, and a list of what was not checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from tbfem.analysis.cases import CoreEnd, describe_fault, has_range, may_skip, prepare, solve_cases
from tbfem.analysis.cautions import LOW_END, input_cautions, result_cautions
from tbfem.analysis.mean_flow import mean_shear_flow
from tbfem.analysis.results import CaseResult, round_off
from tbfem.design.demands import Demands, cases_to_check, demands_of
from tbfem.errors import InputError, UnstableError, quote
from tbfem.model.document import Model
from tbfem.model.member import LoadSet
from tbfem.model.messages import entry_path
from tbfem.quantities.units import LENGTH, LINE_LOAD, STRESS
from tbfem.resolve import Problem
from tbfem.resolve.design import Limits
from tbfem.solver import Solution

DIMENSIONS = {
    "deflection": LENGTH,
    "pane_deflection": LENGTH,
    "joint_travel": LENGTH,
    "stress": STRESS,
    "insert_stress": STRESS,
    "shear_flow": LINE_LOAD,
    "core_tension": LINE_LOAD,
}
NEVER_CHECKED = (
    "buckling: flexural, lateral-torsional or local",
    "local effects: bearing at anchors, fasteners, transom connections and eccentric load on the core",
    "creep of the core under lasting load",
)


@dataclass(frozen=True)
class Check:
    """`demand` is a magnitude. `core` is the worse end of a range of cores, if there is one."""

    check: str
    case: str
    at: float
    demand: float
    limit: float
    utilisation: float
    place: str
    rule: str
    core: CoreEnd | None = None
    mean_over_test_length: float | None = None
    extent: tuple[float, float] | None = None


@dataclass(frozen=True)
class Verdict:
    """`checks` has the governing one first. `combinations` gives the factors of each one that was checked."""

    units: str
    checks: tuple[Check, ...]
    unchecked: tuple[str, ...]
    combinations: dict[str, dict[str, float]]
    serviceability: tuple[str, ...]
    strength: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """Whether the checks that were made all pass. It says nothing of those in `unchecked`."""
        return all(check.utilisation <= 1 for check in self.checks)


def check(model: Model) -> Verdict:
    """Check a model against its `[design]` table. Raise `InputError` if no check is possible."""
    return check_problem(prepare(model))


def require_limits(problem: Problem) -> Limits:
    if problem.limits is None:
        raise InputError(
            "has no [design] table, so no check is possible. `tbfem new curtain_wall` shows one.", problem.source
        )
    return problem.limits


def check_problem(problem: Problem) -> Verdict:
    limits, member = require_limits(problem), problem.member
    if not member.points and not member.strips:
        raise InputError("has no loads, so no check is possible.", problem.source)
    cases = cases_to_check(problem, limits)
    worst: dict[tuple[str, str, str], Check] = {}
    unchecked = list(_lacking_input(problem, limits, cases))
    warnings = [warning for warning in input_cautions(problem) if warning != LOW_END]
    refusals = []
    ends: tuple[CoreEnd, ...] = ("low", "high")
    for end in ends:
        for case, structure, solution in solve_cases(
            member, [c for c in cases if end == "low" or has_range(member, c)], end
        ):
            if structure.mechanisms:
                raise UnstableError(structure.mechanisms[0], problem.source)
            if fault := solution.faults.get(0):
                if may_skip(case, fault) and case.name not in limits.listed:
                    unchecked.append(
                        describe_fault(case, "on its own, since it " + fault.partition("\n")[0].rstrip("."))
                    )
                else:
                    refusals.append(describe_fault(case, fault))
                continue
            warnings += result_cautions([CaseResult(case, solution)]) if end == "low" else ()
            for demands in demands_of(solution, case, problem, limits):
                for made in _checks(demands, case, solution, end if has_range(member, case) else None):
                    key = (made.check, made.place, made.case)
                    if key not in worst or made.utilisation > worst[key].utilisation * (1 + 1e-12):
                        worst[key] = made
    if refusals:
        raise UnstableError(dict.fromkeys(refusals), problem.source)
    if not worst:
        raise InputError(["no check is possible.", *(f"not checked: {item}." for item in unchecked)], problem.source)
    factors = {
        c.name: {member.load_cases[i]: float(f) for i, f in c.factors.items()} for c in cases if c.is_combination
    }
    checks = tuple(sorted(worst.values(), key=lambda made: -round(made.utilisation, 12)))
    left_out = (*dict.fromkeys(unchecked), *NEVER_CHECKED)
    return Verdict(
        member.units.name, checks, left_out, factors, limits.serviceability, limits.strength, tuple(warnings)
    )


def _checks(demands: Demands, case: LoadSet, solution: Solution, core: CoreEnd | None) -> Iterator[Check]:
    units, least = solution.mesh.member.units, round_off(solution, DIMENSIONS[demands.check])
    for index, (at, value, limit) in enumerate(
        zip(demands.at.tolist(), demands.demand.tolist(), demands.limit.tolist(), strict=True)
    ):
        place, demand, extent = demands.place, value if value > least else 0.0, None
        if demands.extent:
            extent = start, end = float(demands.extent[0][index]), float(demands.extent[1][index])
            place += f" at {start:.7g}" if start == end else f" {start:.7g} to {end:.7g}"
            place += f" {units.length}"
        mean = (mean_shear_flow(solution, at) if demand else 0.0) if demands.check == "shear_flow" else None
        yield Check(
            demands.check, case.name, at, demand, limit, demand / limit, place, demands.rule, core, mean, extent
        )


def _lacking_input(problem: Problem, limits: Limits, cases: list[LoadSet]) -> Iterator[str]:
    member, design = problem.member, problem.model.design
    assert design
    if not limits.serviceability:
        yield "deflection: design.serviceability is empty"
    elif limits.deflection is None:
        yield "deflection: needs design.deflection_limit"
    if not limits.strength:
        yield "stress and shear_flow: design.strength is empty"
    for face, limit in limits.stress.items():
        if limit is None:
            yield f"stress in the {face} face: needs design.code and alloy, or allowable_stress"
        elif lacking := [s.name for s in member.sections if getattr(s, face).core_side is None]:
            yield f"stress at the {face} core side: needs {entry_path(['sections', lacking[0], face, 'core_side'])}"
    for section in member.sections:
        if section.insert and (limits.insert_stress is None or section.insert.extreme_fibre is None):
            fibre = entry_path(["sections", section.name, "insert", "extreme_fibre"])
            yield f"insert_stress: needs design.insert_allowable_stress and {fibre}"
    for name, limit, strength, factor in (
        ("shear_flow", limits.shear_flow, "core_shear_strength", "core_safety_factor"),
        ("core_tension", limits.core_tension, "core_tension_strength", "core_tension_safety_factor"),
    ):
        if limit is None and getattr(design, strength) is None:
            yield f"{name}: needs design.{strength}"
        elif limit is None:
            yield f"{name}: needs design.{factor}, since the usual factor is for unfactored loads"
    if member.joints and limits.joint_travel is None:
        yield "joint_travel: needs design.joint_travel"
    if member.connectors:
        yield "the strength of the connectors"
    acting = {index for case in cases for index in case.factors}
    for index, name in enumerate(member.load_cases):
        if index not in acting:
            yield f"the case {quote(name)}: it is in neither design.serviceability nor design.strength"
