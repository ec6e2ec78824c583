"""What `check` says of each of many beams, in brief. Beams that differ only in their parameters are one batch."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tbfem.design.anchors import AnchorForces
from tbfem.design.gauge import Focus
from tbfem.design.inquiry import Inquiry, Measured
from tbfem.design.plan import Plan
from tbfem.design.rule import Rule
from tbfem.design.search import Findings, Worst
from tbfem.design.slipping import lets_slip
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError
from tbfem.resolve import Problem, resolve

_MOST_IN_A_BATCH = 200
# Nodes times cases. It keeps a batch to a few seconds, so that progress can be shown.
_WORK_IN_A_BATCH = 60_000
# A utilisation this near 1 is left to a check of its own, so that no tolerance of the search can turn a verdict.
_CLOSE_CALL = 1e-3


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
    inquiry: Inquiry
    findings: Findings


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
    if problem.faults:
        return None
    inquiry = Inquiry(problem)
    return _Batch(inquiry, inquiry.search({rule: _focus(rule) for rule in inquiry.rules}))


def _focus(rule: Rule) -> Focus:
    """Only each rule's greatest is wanted. But a case that does not count must not hide one that does."""
    return Focus.ROW_IN_CASE if rule.plan.left_out[rule.use] or rule.reads_buckled else Focus.GAUGE


def _outline(plan: Plan) -> object:
    return [(case.name, core.giver) for case, core in plan.variants], plan.cases, plan.left_out


def _one_of(batch: _Batch, beam: int, problem: Problem) -> Summary | None:
    """Return None for a beam with anything out of the ordinary."""
    findings, inquiry = batch.findings, Inquiry(problem)
    is_troubled = any(beam == other for _, other in (*findings.faults, *findings.floating, *findings.buckled))
    if is_troubled or _outline(inquiry.plan) != _outline(batch.inquiry.plan):
        return None
    worst = {
        gauge: Worst._make(part[:, :, beam : beam + 1] for part in findings.worst[shared])
        for gauge, shared in zip(inquiry.gauges, batch.inquiry.gauges, strict=True)
    }
    names = [variant.case.name for variant in inquiry.plan.variants]
    measured, by_variant = {}, {}
    for rule, shared in zip(inquiry.rules, batch.inquiry.rules, strict=True):
        scores = shared.scores(worst[rule].score)[..., 0]
        is_left_out = np.array([name in inquiry.plan.left_out[rule.use] for name in names])
        if not (scores[:, is_left_out] < 1 - _CLOSE_CALL).all():
            return None  # it may need a warning that such a case would fail
        scores = np.where(is_left_out, -np.inf, scores)
        made = scores != -np.inf
        if np.isnan(scores).any() or (made.any() and not rule.rows) or (rule.rows and not shared.rows):
            return None
        measured[rule] = Measured(worst[rule].demand[..., 0][made].tolist(), ())
        by_variant[rule] = scores.max(axis=0, initial=-np.inf)
    found = inquiry.conclude(Findings(worst, {}, frozenset(), findings.ranges, frozenset()), measured)
    utilisations = {rule.name: float(by_variant[rule].max()) for rule in found.judged}
    if abs(max(utilisations.values()) - 1) < _CLOSE_CALL:
        return None
    governing = max(found.judged, key=lambda rule: round(utilisations[rule.name], 12))
    return Summary(
        max(utilisations.values()), governing.name, names[by_variant[governing].round(12).argmax()], utilisations,
        found.reactions, found.service_reactions, found.unchecked, found.warnings,
    )  # fmt: skip
