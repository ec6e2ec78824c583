"""The first page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tbfem.design.checks import RULES
from tbfem.design.gauge import FieldPeaks, Focus
from tbfem.design.plan import Plan, Use
from tbfem.design.search import search
from tbfem.design.verdict import Verdict
from tbfem.model.fields import FIELDS, fields_of, stresses_of
from tbfem.quantities.units import SYSTEMS
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Grid, Heading, grid
from tbfem.writers.report.checks import worst_of_each_kind
from tbfem.writers.report.limits import SECONDARY
from tbfem.writers.text import check as check_text

_PEAKS = {
    "deflection": Use.DEFLECTION,
    "lateral_deflection": Use.DEFLECTION,
    **dict.fromkeys(("moment", "lateral_moment", "shear", "stress", "shear_flow"), Use.STRENGTH),
}


def verdict_blocks(verdict: Verdict) -> Iterator[Block]:
    yield check_text.verdict_sentence(verdict)
    yield check_text.checks_grid(worst_of_each_kind(verdict), SYSTEMS[verdict.units])
    yield from check_text.mean_flow_sentences(verdict)


def unchecked_blocks(verdict: Verdict) -> Iterator[Block]:
    yield Heading("Not checked")
    yield Bullets(verdict.unchecked)
    yield SECONDARY


def warning_blocks(warnings: Sequence[str]) -> Iterator[Block]:
    if warnings:
        yield Heading("Warnings and notes")
        yield Bullets([(text[0].upper() if text.split()[0].isalpha() else text[0]) + text[1:] for text in warnings])


def greatest_grid(problem: Problem, verdict: Verdict) -> Grid:
    """Take a peak from its check if it has one, and else search the same cases and ranges for it."""
    plan, member = Plan(problem), problem.member
    units, fields = member.units, {name: [name] for name in fields_of(member)} | {"stress": stresses_of(member)}
    rows: dict[str, tuple[str, str, str]] = {}
    gauges: dict[str, FieldPeaks] = {}
    for name, use in _PEAKS.items():
        if made := [check for check in verdict.checks if check.check == name]:
            check = max(made, key=lambda each: each.demand)
            rows[name] = (units.show(check.demand, RULES[name].dimension), check.case, check.place)
        elif name in fields and plan.cases[use]:
            gauges[name] = FieldPeaks([fields[name]], plan.cases[use])
    findings = search(plan, dict.fromkeys(gauges.values(), Focus.ROW)) if gauges else None
    for name, gauge in gauges.items():
        if findings and np.isfinite(peak := (scores := findings.worst[gauge].score[0, :, 0]).max()):
            case = plan.variants[int((scores >= peak * (1 - 1e-11)).argmax())].case
            rows[name] = (units.show(float(peak), FIELDS[fields[name][0]].dimension), case.name, "")
    listed = (
        (name.replace("_", " "), rows[name][0], f"{use.value} cases", *rows[name][1:])
        for name, use in _PEAKS.items()
        if name in rows
    )
    return grid(("Greatest", "Magnitude", "Over the", "Case", "Place"), listed)


def summary_blocks(problem: Problem, verdict: Verdict) -> Iterator[Block]:
    yield from verdict_blocks(verdict)
    has_cores = any(check.core_stiffness for check in verdict.checks)
    yield Heading("Greatest results" + ", over every core that was checked" * has_cores)
    yield greatest_grid(problem, verdict)
    yield from unchecked_blocks(verdict)
