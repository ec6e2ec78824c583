"""The checks, worked and plotted, and the forces on the anchors."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict
from tbfem.quantities.units import SYSTEMS
from tbfem.resolve import Problem
from tbfem.standards.combinations import name_of
from tbfem.writers.blocks import Block, Heading, Sentence
from tbfem.writers.html import Picture, Roll, picture
from tbfem.writers.plots.governing import draw_governing
from tbfem.writers.report.limits import limit_blocks
from tbfem.writers.report.page import Part
from tbfem.writers.text import check as check_text
from tbfem.writers.text.slip import slip_blocks
from tbfem.writers.text.worked_checks import Workings


def worst_of_each_kind(verdict: Verdict) -> list[Check]:
    worst: dict[str, Check] = {}
    for check in verdict.checks:
        worst.setdefault(check.check, check)
    return list(worst.values())


def plot_of(check: Check, workings: Workings) -> Iterator[Picture]:
    if case := workings.case(check):
        yield picture(draw_governing(check, case), f"{check_text.check_name(check).capitalize()} in {check.case}")


def check_parts(problem: Problem, verdict: Verdict, workings: Workings, full: bool) -> Iterator[Part]:
    units, worst = SYSTEMS[verdict.units], worst_of_each_kind(verdict)
    yield Heading("Limits")
    yield from limit_blocks(problem, verdict)
    for check in check_text.governing_checks(verdict) if full else worst:
        yield from workings.blocks(check)
        if check in worst:
            yield from plot_of(check, workings)
    yield Heading("Every check" if full else "The worst case at each place")
    yield check_text.checks_grid(verdict.checks if full else check_text.governing_checks(verdict), units)
    yield from _combination_parts(problem, verdict)


def _combination_parts(problem: Problem, verdict: Verdict) -> Iterator[Part]:
    """The factors of the model's own combinations stand among the inputs."""
    uses = {"deflection": verdict.serviceability, "strength": verdict.strength}
    by_use: dict[str, list[str]] = {}
    for name in dict.fromkeys((*verdict.serviceability, *verdict.strength, *verdict.combinations)):
        is_made = name in verdict.combinations and name not in problem.model.combinations
        factors = name_of(verdict.combinations[name]) if is_made else name
        use = " and ".join(use for use in uses if name in uses[use]) or "joint travel"
        by_use.setdefault(use, []).append(name if factors == name else f"{name} = {factors}")
    for use, names in by_use.items():
        yield Heading(f"Cases and combinations for {use}")
        yield Roll(names)


def sliding_blocks(verdict: Verdict, workings: Workings) -> Iterator[Block]:
    """Say where the core slides in the cases that govern."""
    shown: set[str] = set()
    for check in worst_of_each_kind(verdict) if verdict.slip_allowed else ():
        case = workings.case(check)
        if case and case.solution.slid is not None and check.case not in shown:
            shown.add(check.case)
            yield Heading(f"Case {check.case}, as checked for {check_text.check_name(check)}")
            yield from slip_blocks(case)


def anchor_blocks(verdict: Verdict) -> Iterator[Block]:
    units = SYSTEMS[verdict.units]
    levels = {
        "design level, over the strength cases": verdict.reactions,
        "service level, over the deflection cases": verdict.service_reactions,
    }
    if set(verdict.strength) == set(verdict.serviceability):
        levels = {"design level and service level, which have the same cases here": verdict.reactions}
    for level, anchors in levels.items():
        yield Heading(f"Anchor forces at {level}")
        table = check_text.anchors_grid(anchors, units)
        yield table if table.rows else Sentence("There are none." if anchors else "No such case is solved.")
    yield Sentence(
        "These are what the beam puts on its supports: a force is positive toward the interior, and an axial force"
        " along x. A direction that is not listed takes nothing. Each level has only the factors of its cases, so"
        " allowable-stress combinations give no factored forces.",
        "note",
    )
    yield from check_text.connection_blocks(verdict)
