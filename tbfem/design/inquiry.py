"""What a verdict asks of the search, and what it makes of the answers. `check` and a schedule both go through it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from tbfem.analysis.cases import describe_fault
from tbfem.analysis.cautions import floating_caution, input_cautions, large_deflection_caution
from tbfem.design.anchors import AnchorForces, Anchors
from tbfem.design.checks import RULES
from tbfem.design.gauge import FieldPeaks, Focus, Gauge
from tbfem.design.omissions import never_checked, omissions, plan_cautions
from tbfem.design.plan import Plan, Use
from tbfem.design.ranges import MOST_RANGES_IN_A_GRID
from tbfem.design.rule import Rule
from tbfem.design.search import Findings, search
from tbfem.errors import InputError, Kind, UnstableError, kind_of, quote
from tbfem.resolve import Problem


class Measured(NamedTuple):
    """What one rule found on a single beam: the demands of the checks that count, and its warnings."""

    demands: list[float]
    cautions: Iterable[str]


class Conclusion(NamedTuple):
    """The verdict rests on the checks of the `judged` rules."""

    judged: list[Rule]
    reactions: tuple[AnchorForces, ...]
    service_reactions: tuple[AnchorForces, ...]
    unchecked: tuple[str, ...]
    warnings: tuple[str, ...]


def rules_of(plan: Plan) -> list[Rule]:
    return [rule(plan) for rule in RULES.values()]


class Inquiry:
    """The gauges of one beam's verdict, or of a batch's. The rules also try the cases that are left out."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.plan = problem, Plan(problem)
        self.rules = rules_of(self.plan)
        if not problem.member.points and not problem.member.strips:
            raise InputError("has no loads, so no check is possible.", problem.source)
        self.counted = self.plan.counted(self.rules)
        for rule in self.rules:
            rule.cases = (*rule.cases, *self.plan.left_out[rule.use])
            rule.expect_cautions()
        self._anchors = [Anchors(self.plan, self.plan.cases[use]) for use in (Use.STRENGTH, Use.DEFLECTION)]
        self._movement = FieldPeaks([["deflection"], ["rotation"]], self.counted)
        self.gauges: list[Gauge] = [*self.rules, self._movement, *self._anchors]

    def search(self, foci: Mapping[Gauge, Focus]) -> Findings:
        """Take the focus of each rule, and of any further gauge."""
        return search(self.plan, {**foci, self._movement: Focus.NONE, **dict.fromkeys(self._anchors, Focus.ROW)})

    def conclude(self, findings: Findings, measured: Mapping[Rule, Measured]) -> Conclusion:
        """Take a single beam's findings. Raise `InputError` if it has no verdict."""
        plan, problem, judged = self.plan, self._problem, []
        unchecked = [*omissions(plan, self.rules), *self._skipped(findings)]
        warnings = [each for each in input_cautions(problem) if kind_of(each) not in (Kind.LOW_END, Kind.ONE_CORE)]
        warnings += [*plan_cautions(plan), *(caution for rule in self.rules for caution in rule.cautions())]
        for rule, (demands, cautions) in measured.items():
            warnings += [*cautions, *rule.result_cautions(findings.worst[rule].score)]
            if demands and not any(demands):
                unchecked.append(f"{rule.name}: {rule.idle or 'no case makes any demand'}")
            if any(demands) or (demands and not rule.idle):
                judged.append(rule)
        if not judged:
            reasons = (f"not checked: {item}." for item in unchecked)
            raise InputError(["no check is possible.", *reasons], problem.source)
        warnings += self._result_cautions(findings)
        reactions, service_reactions = (gauge.envelope(findings) for gauge in self._anchors)
        omitted = (*dict.fromkeys(unchecked), *never_checked(problem.member))
        return Conclusion(judged, reactions, service_reactions, omitted, tuple(dict.fromkeys(warnings)))

    def _skipped(self, findings: Findings) -> list[str]:
        """Name the cases that need not stand on their own, and refuse a beam that fails to stand in any other."""
        plan, source, skipped, refusals = self.plan, self._problem.source, [], []
        for (variant, _), fault in sorted(findings.faults.items()):
            case = plan.variants[variant].case
            if fault.kind is Kind.UNSOLVABLE:
                raise InputError(fault, source)
            if fault.kind is Kind.MECHANISM:
                raise UnstableError(fault, source)
            if plan.forgives(case, fault):
                reason = fault.partition("\n")[0].rstrip(".")
                skipped.append(f"the case {quote(case.name)} on its own, since it {reason}")
            elif case.name in self.counted:
                refusals.append(describe_fault(case, fault))
        if refusals:
            raise UnstableError(dict.fromkeys(refusals), source)
        for name in dict.fromkeys(plan.variants[variant].case.name for variant, _ in sorted(findings.buckled)):
            skipped.append(
                f"the other checks and the forces of {quote(name)} where it buckles, since it has no solution"
            )
        return skipped

    def _result_cautions(self, findings: Findings) -> Iterator[str]:
        member, variants = self.plan.problem.member, self.plan.variants
        held = member.held_positions or [0.0]
        longest = max(2 * held[0], 2 * (float(member.length) - held[-1]), *np.diff(held).tolist())
        peaks: dict[str, tuple[float, float]] = {}
        for (case, _), peak in zip(variants, findings.worst[self._movement].score[..., 0].T.tolist(), strict=True):
            peaks[case.name] = max(peaks.get(case.name, (0.0, 0.0)), tuple(peak))
        buckled = {variants[index].case.name for index, _ in findings.buckled}
        for name, (deflection, rotation) in peaks.items():
            if name in buckled:
                yield (
                    f"{quote(name)} buckles. Its deflections and stresses grow without bound on the way there, so"
                    " any that are listed for it are only as large as the search happened to reach."
                )
            elif caution := large_deflection_caution(name, deflection, rotation, longest, member.units):
                yield caution
        if findings.floating:
            yield floating_caution(
                list(dict.fromkeys(variants[index].case.name for index, _ in sorted(findings.floating)))
            )
        if findings.ranges.core_ranges > MOST_RANGES_IN_A_GRID:
            yield (
                f"more than {MOST_RANGES_IN_A_GRID} sections have a range of cores. Not every mix of their ends is"
                " tried: the search climbs from the worst of those that are."
            )
