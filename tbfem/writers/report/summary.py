"""The first page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tbfem.design.gauge import FieldPeaks, Focus
from tbfem.design.plan import Plan, Use
from tbfem.design.search import search
from tbfem.design.verdict import Verdict
from tbfem.model.fields import FIELDS, fields_of, stresses_of
from tbfem.quantities.units import SYSTEMS
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Grid, Heading, grid
from tbfem.writers.report.checks import worst_of_each_kind
from tbfem.writers.report.judgement import Judgement
from tbfem.writers.report.limits import SECONDARY
from tbfem.writers.report.plates import plates_grid
from tbfem.writers.text import check as check_text

_PEAKS = {
    "deflection": Use.DEFLECTION,
    "lateral_deflection": Use.DEFLECTION,
    **dict.fromkeys(("moment", "lateral_moment", "shear", "stress", "shear_flow"), Use.STRENGTH),
}


def verdict_blocks(judgement: Judgement) -> Iterator[Block]:
    verdict = judgement.verdict
    yield check_text.verdict_sentence(verdict)
    yield check_text.checks_grid(worst_of_each_kind(verdict), SYSTEMS[verdict.units])
    yield from check_text.mean_flow_sentences(verdict)
    if judgement.plates:
        yield plates_grid(judgement.plates)


def unchecked_blocks(verdict: Verdict) -> Iterator[Block]:
    yield Heading("Not checked")
    yield Bullets(verdict.unchecked)
    yield SECONDARY


def warning_blocks(warnings: Sequence[str]) -> Iterator[Block]:
    if warnings:
        yield Heading("Warnings and notes")
        yield Bullets([(text[0].upper() if text.split()[0].isalpha() else text[0]) + text[1:] for text in warnings])


def _greatest_grid(problem: Problem, verdict: Verdict) -> Grid:
    """Search the cases and ranges of the checks. A deflection that is checked is measured as its check measures it."""
    plan, member = Plan(problem), problem.member
    units, fields = member.units, {name: [name] for name in fields_of(member)} | {"stress": stresses_of(member)}
    by_demand = sorted(verdict.checks, key=lambda each: -each.demand)
    checked = {check.check: check for check in reversed(by_demand)}
    uses = {name: use for name, use in _PEAKS.items() if name in fields}
    gauges = {
        name: FieldPeaks([fields[name]], plan.cases[use])
        for name, use in uses.items()
        if plan.cases[use] and not (name in checked and use is Use.DEFLECTION)
    }
    found = search(plan, dict.fromkeys(gauges.values(), Focus.ROW)).worst if gauges else {}
    rows = []
    for name, use in uses.items():
        scores = found[gauges[name]].score[0, :, 0] if name in gauges else np.array([-np.inf])
        peak, show = float(scores.max()), partial(units.show, dimension=FIELDS[fields[name][0]].dimension)
        # A check that covers only some surfaces or cores may miss the peak.
        if (check := checked.get(name)) and check.demand >= peak * (1 - 1e-6):
            peak, case, place, limit = check.demand, check.case, check.place, show(check.limit)
        elif np.isfinite(peak):
            case, place, limit = plan.variants[int((scores >= peak * (1 - 1e-11)).argmax())].case.name, "", ""
        else:
            continue
        rows.append((name.replace("_", " "), show(peak), limit, f"{use.value} cases", case, place))
    return grid(("Greatest", "Magnitude", "Its limit", "Over the", "Case", "Place"), rows)


def summary_blocks(problem: Problem, judgement: Judgement, warnings: Sequence[str]) -> Iterator[Block]:
    verdict = judgement.verdict
    yield from verdict_blocks(judgement)
    has_cores = any(check.core_stiffness for check in verdict.checks)
    yield Heading("Greatest results" + ", over every core that was checked" * has_cores)
    yield _greatest_grid(problem, verdict)
    yield from warning_blocks(warnings)
    yield from unchecked_blocks(verdict)
