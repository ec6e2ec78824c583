"""The summaries of buckling factors and natural frequencies."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.analysis.buckling import Buckling, CaseBuckling
from tbfem.analysis.vibration import Vibration
from tbfem.quantities.units import FORCE, UnitSystem, figure
from tbfem.writers.blocks import Block, Grid, Heading, Sentence
from tbfem.writers.text.result import place

_IN_PLANE = "In plane only: the beam moves inward and outward. Sideways movement and twist are not covered."


def buckling_title(case: CaseBuckling) -> str:
    return f"{'Combination' if case.is_combination else 'Case'} {case.name}"


def buckling_blocks(result: Buckling) -> Iterator[Block]:
    units = result.problem.member.units
    if result.model.title:
        yield Heading(result.model.title)
    yield Sentence("Elastic buckling of the straight beam, as factors on each case's first-order axial forces.", "note")
    yield Sentence(_IN_PLANE, "note")
    for case in result.values():
        yield Heading(buckling_title(case))
        yield from _case_blocks(case, units)


def _case_blocks(case: CaseBuckling, units: UnitSystem) -> Iterator[Block]:
    if (most := case.compression) is None:
        yield Sentence("Nothing is in compression, so no factor buckles it in plane.")
        return
    yield Sentence(f"The greatest compression is {units.show(most.value, FORCE)}, at {place(most.at, units)}.")
    rows = [
        [str(number), figure(factor, 5), units.show(factor * most.value, FORCE), place(shape.deflection.peak.at, units)]
        for number, (factor, shape) in enumerate(zip(case.factors, case.shapes, strict=True), 1)
    ]
    yield Grid(["Mode", "Factor", "Greatest compression", "Moves most at"], rows)
    if case.factors[0] <= 1:
        yield Sentence("The least factor is not above 1: the beam buckles under these loads.", "bad")


def vibration_blocks(result: Vibration) -> Iterator[Block]:
    units = result.problem.member.units
    if result.model.title:
        yield Heading(result.model.title)
    yield Sentence(f"Natural frequencies with no load, for a weight of {units.show(result.weight, FORCE)}.", "note")
    yield Sentence(_IN_PLANE, "note")
    rows = [
        [str(number), f"{figure(hertz, 5)} Hz", f"{figure(1 / hertz)} s", place(shape.deflection.peak.at, units)]
        for number, (hertz, shape) in enumerate(zip(result.frequencies, result.shapes, strict=True), 1)
    ]
    yield Grid(["Mode", "Frequency", "Period", "Moves most at"], rows)
