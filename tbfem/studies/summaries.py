"""What `check` says of each of many beams, in brief. Beams that differ only in their parameters are one batch."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tbfem.analysis.cautions import input_cautions
from tbfem.design.anchors import AnchorForces, Anchors
from tbfem.design.checks.over_chords import OverChords
from tbfem.design.gauge import FieldPeaks, Focus, Gauge
from tbfem.design.omissions import never_checked, omissions, plan_cautions
from tbfem.design.plan import Plan, Use
from tbfem.design.rule import Rule
from tbfem.design.search import Findings, Worst, search
from tbfem.design.slipping import lets_slip
from tbfem.design.verdict import Verdict, check_problem, result_cautions, rules_of
from tbfem.errors import InputError, Kind, kind_of
from tbfem.resolve import Problem, resolve

_MOST_IN_A_BATCH = 200
# Nodes times cases. It keeps a batch to a few seconds, so that progress can be shown.
_WORK_IN_A_BATCH = 30_000
# A utilisation this near 1 is left to a check of its own, so that no tolerance of the search can turn a verdict.
_CLOSE_CALL = 1e-3
_LEVELS = (Use.STRENGTH, Use.DEFLECTION)


@dataclass(frozen=True)
class Summary:
    """A verdict without its list of checks. `utilisations` has the greatest of each kind of check."""

    utilisation: float
    governing: str
    case: str
    utilisations: dict[str, float]
    reactions: tuple[AnchorForces, ...]
    service_reactions: tuple[AnchorForces, ...]
    unchecked: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1


class _Batch(NamedTuple):
    plan: Plan
    rules: list[Rule]
    anchors: list[Anchors]
    movement: FieldPeaks
    findings: Findings
    scores: list[np.ndarray]


def summary_of(verdict: Verdict) -> Summary:
    worst, by_kind = verdict.checks[0], dict[str, float]()
    for check in verdict.checks:
        by_kind[check.check] = max(check.utilisation, by_kind.get(check.check, -np.inf))
    return Summary(
        max(by_kind.values()), worst.check, worst.case, by_kind, verdict.reactions, verdict.service_reactions,
        verdict.unchecked, verdict.warnings,
    )  # fmt: skip


def summarise(beams: Sequence[tuple[Hashable, Problem]]) -> Iterator[tuple[int, Summary | InputError]]:
    """Judge single beams, and yield each one's index with its outcome, in any order.

    Each comes with its origin. Beams of one origin may differ only in their parameters and the beam's section.
    """
    groups: dict[Hashable, list[int]] = {}
    for index, (origin, problem) in enumerate(beams):
        groups.setdefault((origin, _family(problem)), []).append(index)
    for group in groups.values():
        first = beams[group[0]][1]
        size = int(np.clip(_WORK_IN_A_BATCH // (first.member.node_estimate * len(first.cases)), 1, _MOST_IN_A_BATCH))
        for start in range(0, len(group), size):
            chunk = group[start : start + size]
            yield from zip(chunk, _together([beams[index][1] for index in chunk]), strict=True)


def _family(problem: Problem) -> Hashable:
    """A batch passes plain numbers, so its parameters must be of one form: a bare number, a length, an angle."""
    forms = frozenset((name, each._replace(value=0.0)) for name, each in problem.scope.parameters.items())
    return problem.model.beam.section, tuple(problem.cases), forms


def _together(problems: Sequence[Problem]) -> Iterator[Summary | InputError]:
    try:
        with np.errstate(all="ignore"):
            batch = _search(problems) if len(problems) > 1 else None
    except InputError:
        batch = None
    for beam, problem in enumerate(problems):
        try:
            yield (batch and _one_of(batch, beam, problem)) or summary_of(check_problem(problem))
        except InputError as error:
            yield error


def _search(problems: Sequence[Problem]) -> _Batch | None:
    """Return None where each beam needs a check of its own."""
    first = problems[0]
    values = {
        name: np.array([float(each.scope.parameters[name].value) for each in problems])
        for name in first.scope.parameters
    }
    if not values or lets_slip(first):
        return None
    # A parameter that is the same throughout stays a plain number, unless it is worked out from others.
    varied = {name: column for name, column in values.items() if np.ptp(column)} or values
    problem = resolve(first.model, varied)
    if any(np.any(problem.scope.parameters[name].value != column) for name, column in values.items()):
        problem = resolve(first.model, values)
    plan = Plan(problem)
    if problem.faults:
        return None
    rules = rules_of(plan)
    movement = FieldPeaks([["deflection"], ["rotation"]], plan.counted(rules))
    for rule in rules:
        rule.cases = (*rule.cases, *plan.left_out[rule.use])
        rule.expect_cautions()
    anchors = [Anchors(plan, plan.cases[use]) for use in _LEVELS]
    gauges: dict[Gauge, Focus] = {**_foci(plan, rules), movement: Focus.NONE}
    findings = search(plan, gauges | {gauge: Focus.ROW for gauge in anchors if gauge.rows})
    return _Batch(plan, rules, anchors, movement, findings, [rule.scores(findings.worst[rule].score) for rule in rules])


def _foci(plan: Plan, rules: Sequence[Rule]) -> dict[Gauge, Focus]:
    """Only each rule's greatest is wanted. But a case that does not count must not hide one that does."""
    foci: dict[Gauge, Focus] = {
        rule: Focus.ROW_IN_CASE if plan.left_out[rule.use] or rule.reads_buckled else Focus.ROW for rule in rules
    }
    # All rules with this focus would vie with each other, so it goes to the one that gains most by it.
    if chords := [rule for rule in rules if isinstance(rule, OverChords) and foci[rule] is Focus.ROW]:
        foci[max(chords, key=lambda rule: rule.rows)] = Focus.BEAM
    return foci


def _names(plan: Plan) -> list[tuple[str, str | None]]:
    return [(case.name, core.giver) for case, core in plan.variants]


def _one_of(batch: _Batch, beam: int, problem: Problem) -> Summary | None:
    """Return None for a beam with anything out of the ordinary."""
    findings, plan, member = batch.findings, Plan(problem), problem.member
    if any(beam == other for _, other in (*findings.faults, *findings.floating, *findings.buckled)):
        return None
    if _names(plan) != _names(batch.plan) or plan.cases != batch.plan.cases or plan.left_out != batch.plan.left_out:
        return None
    rules = rules_of(plan)
    unchecked = list(omissions(plan, rules))
    warnings = [each for each in input_cautions(problem) if kind_of(each) not in (Kind.LOW_END, Kind.ONE_CORE)]
    warnings += [*plan_cautions(plan), *(caution for rule in rules for caution in rule.cautions())]
    utilisations, cases = {}, {}
    for rule, shared, all_scores in zip(rules, batch.rules, batch.scores, strict=True):
        scores, worst = all_scores[..., beam], findings.worst[shared]
        is_left_out = np.array([variant.case.name in plan.left_out[rule.use] for variant in plan.variants])
        if not (scores[:, is_left_out] < 1 - _CLOSE_CALL).all():
            return None  # it may need a warning that such a case would fail
        scores = np.where(is_left_out, -np.inf, scores)
        made = scores != -np.inf
        if np.isnan(scores).any() or (made.any() and not rule.rows) or (rule.rows and not shared.rows):
            return None
        warnings += shared.result_cautions(worst.score[..., beam : beam + 1])
        if not made.any():
            continue
        if not worst.demand[..., beam][made].any():
            unchecked.append(f"{rule.name}: {rule.idle or 'no case makes any demand'}")
            if rule.idle:
                continue
        utilisations[rule.name] = float(scores.max())
        cases[rule.name] = plan.variants[int(scores.max(axis=0).round(12).argmax())].case.name
    if not utilisations or abs(max(utilisations.values()) - 1) < _CLOSE_CALL or not (member.points or member.strips):
        return None
    anchors = [Anchors(plan, plan.cases[use]) for use in _LEVELS]
    pairs: list[tuple[Gauge, Gauge]] = [*zip(anchors, batch.anchors, strict=True), (batch.movement, batch.movement)]
    own = replace(
        findings,
        worst={
            gauge: Worst._make(part[:, :, beam : beam + 1] for part in findings.worst[shared])
            for gauge, shared in pairs
            if shared.rows
        },
        faults={},
        floating=frozenset(),
        buckled=frozenset(),
    )
    warnings += result_cautions(plan, own, batch.movement)
    governing = max(utilisations, key=lambda name: round(utilisations[name], 12))
    return Summary(
        max(utilisations.values()), governing, cases[governing], utilisations, anchors[0].envelope(own),
        anchors[1].envelope(own), (*dict.fromkeys(unchecked), *never_checked(member)), tuple(dict.fromkeys(warnings)),
    )  # fmt: skip
