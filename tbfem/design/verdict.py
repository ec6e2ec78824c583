"""The verdict on one beam: every demand against its limit, and a list of what was not checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tbfem.analysis.cases import describe_fault, prepare
from tbfem.analysis.cautions import floating_caution, input_cautions, large_deflection_caution
from tbfem.design.anchors import AnchorForces, Anchors
from tbfem.design.checks import RULES
from tbfem.design.connections import ConnectionForces, connections_of
from tbfem.design.gauge import FieldPeaks, Focus, Gauge
from tbfem.design.omissions import never_checked, omissions, plan_cautions
from tbfem.design.plan import Plan, Use
from tbfem.design.ranges import MOST_RANGES_IN_A_GRID
from tbfem.design.rows import checks_of
from tbfem.design.rule import Check, Rule
from tbfem.design.search import Findings, search
from tbfem.design.slipping import lets_slip
from tbfem.errors import InputError, Kind, UnstableError, kind_of, quote
from tbfem.model.document import Model
from tbfem.resolve import Problem


@dataclass(frozen=True)
class Verdict:
    """`checks` has the governing one first. `combinations` gives the factors of each one that was checked.

    `reactions` are over the strength cases, and `service_reactions` over those for deflection.
    `connectors`, `joints` and the tips of `inserts` have their forces over the strength cases.
    With `slip_allowed`, all of these are for a core that slides at its slip strength.
    """

    units: str
    checks: tuple[Check, ...]
    unchecked: tuple[str, ...]
    combinations: dict[str, dict[str, float]]
    serviceability: tuple[str, ...]
    strength: tuple[str, ...]
    warnings: tuple[str, ...]
    reactions: tuple[AnchorForces, ...] = ()
    service_reactions: tuple[AnchorForces, ...] = ()
    connectors: tuple[ConnectionForces, ...] = ()
    joints: tuple[ConnectionForces, ...] = ()
    inserts: tuple[ConnectionForces, ...] = ()
    slip_allowed: bool = False

    @property
    def passed(self) -> bool:
        """Whether the checks that were made all pass. It says nothing of those in `unchecked`."""
        return all(check.utilisation <= 1 for check in self.checks)


def check(model: Model) -> Verdict:
    """Check a model against its `[design]` table. Raise `InputError` if no check is possible."""
    return check_problem(prepare(model))


def rules_of(plan: Plan) -> list[Rule]:
    return [rule(plan) for rule in RULES.values()]


def check_problem(problem: Problem) -> Verdict:
    plan, member = Plan(problem), problem.member
    rules = rules_of(plan)
    if not member.points and not member.strips:
        raise InputError("has no loads, so no check is possible.", problem.source)
    counted = plan.counted(rules)
    for rule in rules:
        rule.cases = (*rule.cases, *plan.left_out[rule.use])
        rule.expect_cautions()
    anchors = [Anchors(plan, plan.cases[use]) for use in (Use.STRENGTH, Use.DEFLECTION)]
    connections = connections_of(plan)
    movement = FieldPeaks([["deflection"], ["rotation"]], counted)
    # Trials that slide are dear, so only the cases that may govern a place are climbed.
    focus = Focus.ROW if lets_slip(problem) else Focus.ROW_IN_CASE
    gauges: dict[Gauge, Focus] = {**dict.fromkeys(rules, focus), movement: Focus.NONE}
    findings = search(
        plan, gauges | dict.fromkeys((gauge for gauge in (*anchors, *connections) if gauge.rows), Focus.ROW)
    )

    unchecked = [*omissions(plan, rules), *_skipped(plan, findings, counted)]
    checks: list[Check] = []
    warnings = [warning for warning in input_cautions(problem) if kind_of(warning) not in (Kind.LOW_END, Kind.ONE_CORE)]
    warnings += [*plan_cautions(plan), *(caution for rule in rules for caution in rule.cautions())]
    for rule in rules:
        made = checks_of(rule, findings)
        counting = [each for each in made if rule.counts(each)]
        warnings += _would_fail(rule, [each for each in made if not rule.counts(each)])
        warnings += rule.result_cautions(findings.worst[rule].score)
        if counting and not any(each.demand for each in counting):
            unchecked.append(f"{rule.name}: {rule.idle or 'no case makes any demand'}")
            counting = [] if rule.idle else counting
        checks += counting
    if not checks:
        raise InputError(["no check is possible.", *(f"not checked: {item}." for item in unchecked)], problem.source)
    warnings += result_cautions(plan, findings, movement)
    reactions, service_reactions = (gauge.envelope(findings) for gauge in anchors)
    connectors, joints, inserts = (gauge.envelope(findings) for gauge in connections)
    return Verdict(
        member.units.name,
        tuple(sorted(checks, key=lambda made: -round(made.utilisation, 12))),
        (*dict.fromkeys(unchecked), *never_checked(member)),
        {
            case.name: {member.load_cases[index]: float(factor) for index, factor in case.factors.items()}
            for case in plan.problem.cases.values()
            if case.is_combination and case.name in counted
        },
        plan.cases[Use.DEFLECTION],
        plan.cases[Use.STRENGTH],
        tuple(dict.fromkeys(warnings)),
        reactions,
        service_reactions,
        connectors,
        joints,
        inserts,
        findings.ranges.slips,
    )


def _skipped(plan: Plan, findings: Findings, counted: frozenset[str]) -> list[str]:
    """Name the cases that need not stand on their own, and refuse a beam that fails to stand in any other."""
    source, skipped, refusals = plan.problem.source, [], []
    for (variant, _), fault in sorted(findings.faults.items()):
        case = plan.variants[variant].case
        if fault.kind is Kind.UNSOLVABLE:
            raise InputError(fault, source)
        if fault.kind is Kind.MECHANISM:
            raise UnstableError(fault, source)
        if plan.forgives(case, fault):
            reason = fault.partition("\n")[0].rstrip(".")
            skipped.append(f"the case {quote(case.name)} on its own, since it {reason}")
        elif case.name in counted:
            refusals.append(describe_fault(case, fault))
    if refusals:
        raise UnstableError(dict.fromkeys(refusals), source)
    for name in dict.fromkeys(plan.variants[variant].case.name for variant, _ in sorted(findings.buckled)):
        skipped.append(f"the other checks and the forces of {quote(name)} where it buckles, since it has no solution")
    return skipped


def _would_fail(rule: Rule, tried: Sequence[Check]) -> Iterator[str]:
    show = rule.member.units.show
    worst = {each.case: each for each in sorted(tried, key=lambda each: each.utilisation) if each.utilisation > 1}
    for name, each in worst.items():
        yield (
            f"{quote(name)} is in no {rule.use.value} case, and would fail there: {rule.name.replace('_', ' ')}"
            f" ({each.place}) is {show(each.demand, rule.dimension)} against {show(each.limit, rule.dimension)}."
        )


def result_cautions(plan: Plan, findings: Findings, movement: FieldPeaks) -> Iterator[str]:
    member, variants = plan.problem.member, plan.variants
    held = member.held_positions or [0.0]
    longest = max(2 * held[0], 2 * (float(member.length) - held[-1]), *np.diff(held).tolist())
    peaks: dict[str, tuple[float, float]] = {}
    for (case, _), peak in zip(variants, findings.worst[movement].score[..., 0].T.tolist(), strict=True):
        peaks[case.name] = max(peaks.get(case.name, (0.0, 0.0)), tuple(peak))
    buckled = {variants[index].case.name for index, _ in findings.buckled}
    for name, (deflection, rotation) in peaks.items():
        if name in buckled:
            yield (
                f"{quote(name)} buckles. Its deflections and stresses grow without bound on the way there, so any that"
                " are listed for it are only as large as the search happened to reach."
            )
        elif caution := large_deflection_caution(name, deflection, rotation, longest, member.units):
            yield caution
    if findings.floating:
        yield floating_caution(list(dict.fromkeys(variants[index].case.name for index, _ in sorted(findings.floating))))
    if findings.ranges.core_ranges > MOST_RANGES_IN_A_GRID:
        yield (
            f"more than {MOST_RANGES_IN_A_GRID} sections have a range of cores. Not every mix of their ends is tried:"
            " the search climbs from the worst of those that are."
        )
