"""The verdict on one beam: every demand against its limit, and a list of what was not checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tbfem.analysis.cases import prepare
from tbfem.design.anchors import AnchorForces
from tbfem.design.connections import ConnectionForces, connections_of
from tbfem.design.gauge import Focus, Gauge
from tbfem.design.inquiry import Inquiry, Measured
from tbfem.design.plan import Use
from tbfem.design.rows import checks_of
from tbfem.design.rule import Check, Rule
from tbfem.design.slipping import lets_slip
from tbfem.errors import quote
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


def check_problem(problem: Problem) -> Verdict:
    inquiry, member = Inquiry(problem), problem.member
    plan, connections = inquiry.plan, connections_of(inquiry.plan)
    # Trials that slide are dear, so only the cases that may govern a place are climbed.
    foci: dict[Gauge, Focus] = dict.fromkeys(inquiry.rules, Focus.ROW if lets_slip(problem) else Focus.ROW_IN_CASE)
    findings = inquiry.search(foci | dict.fromkeys(connections, Focus.ROW))
    counting, measured = {}, {}
    for rule in inquiry.rules:
        made = checks_of(rule, findings)
        counting[rule] = [each for each in made if rule.counts(each)]
        cautions = _would_fail(rule, [each for each in made if not rule.counts(each)])
        measured[rule] = Measured([each.demand for each in counting[rule]], cautions)
    found = inquiry.conclude(findings, measured)
    checks = (each for rule in found.judged for each in counting[rule])
    connectors, joints, inserts = (gauge.envelope(findings) for gauge in connections)
    return Verdict(
        member.units.name,
        tuple(sorted(checks, key=lambda made: -round(made.utilisation, 12))),
        found.unchecked,
        {
            case.name: {member.load_cases[index]: float(factor) for index, factor in case.factors.items()}
            for case in plan.problem.cases.values()
            if case.is_combination and case.name in inquiry.counted
        },
        plan.cases[Use.DEFLECTION],
        plan.cases[Use.STRENGTH],
        found.warnings,
        found.reactions,
        found.service_reactions,
        connectors,
        joints,
        inserts,
        findings.ranges.slips,
    )


def _would_fail(rule: Rule, tried: Sequence[Check]) -> Iterator[str]:
    show = rule.member.units.show
    worst = {each.case: each for each in sorted(tried, key=lambda each: each.utilisation) if each.utilisation > 1}
    for name, each in worst.items():
        yield (
            f"{quote(name)} is in no {rule.use.value} case, and would fail there: {rule.name.replace('_', ' ')}"
            f" ({each.place}) is {show(each.demand, rule.dimension)} against {show(each.limit, rule.dimension)}."
        )
