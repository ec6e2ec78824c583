"""The anchor plates that a model names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tbfem.analysis.solve import Result, solve_problem
from tbfem.design.bracket import BracketCheck, check_support
from tbfem.design.verdict import Verdict
from tbfem.errors import InputError
from tbfem.quantities.units import FORCE, LENGTH, MOMENT, STRESS, SYSTEMS
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Grid, Sentence, grid
from tbfem.writers.text.bracket import bracket_blocks
from tbfem.writers.text.check import utilisation_text
from tbfem.writers.text.result import place


class PlateCheck(NamedTuple):
    at: str
    swap: bool
    check: BracketCheck

    @property
    def utilisation(self) -> float:
        return self.check.loads[0].utilisation


def check_plates(problem: Problem, verdict: Verdict) -> list[PlateCheck]:
    """Check each plate over the strength cases and every core. The worst comes first."""
    solved = solve_problem(problem)
    if not (cases := [name for name in verdict.strength if name in solved]):
        raise InputError("design.plates cannot be checked, since there is no case for strength.", problem.source)
    result, plates = Result(problem, {name: solved[name] for name in cases}, {}), []
    for support, plate, swap in problem.plates:
        at = float(problem.member.supports[support].at)
        check = check_support(plate, result, f"{at!r} {result.system.length}", swap)
        own = tuple(text for text in check.warnings if text not in result.warnings)
        plates.append(PlateCheck(place(at, result.system), swap, replace(check, warnings=own)))
    return sorted(plates, key=lambda plate: -plate.utilisation)


def plate_warnings(plates: Sequence[PlateCheck]) -> Iterator[str]:
    places: dict[str, list[str]] = {}
    for plate in plates:
        for text in plate.check.warnings:
            places.setdefault(text, []).append(plate.at)
    return (f"the plate at {', '.join(each)}: {text}" for text, each in places.items())


def plates_grid(plates: Sequence[PlateCheck]) -> Grid:
    rows = []
    for at, _, check in plates:
        worst, show = check.loads[0], SYSTEMS[check.units].show
        forces = (show(worst.tension, FORCE), show(worst.shear, FORCE))
        outcome = (utilisation_text(worst.utilisation), "" if check.passed else "FAIL")
        rows.append((at, check.title or "", *forces, *outcome, str(worst.case)))
    failed = (index for index, plate in enumerate(plates) if not plate.check.passed)
    return grid(("Plate at", "Type", "N", "V", "Utilisation", "Result", "Case"), rows, failed)


def plate_blocks(plates: Sequence[PlateCheck]) -> Iterator[Block]:
    """Work each type of plate where it is most used."""
    types = {plate.check.plate: plate for plate in reversed(plates)}
    for at, swap, check in sorted(types.values(), key=plates.index):
        title = f"{check.title or 'Anchor plate'}, at {at}"
        heading, outcome, *rest = bracket_blocks(replace(check, title=title, loads=check.loads[:1]))
        tension, shear = ("axial", "transverse") if swap else ("transverse", "axial")
        yield from (heading, outcome)
        yield Sentence(
            f"N is the {tension} reaction and V the {shear} one. The resistances are those of EN 1999-1-1:2007 6.2 for"
            f" the plate and Table 8.5 for the bolts, with γM1 = {check.plate.gamma_m1:g} and"
            f" γM2 = {check.plate.gamma_m2:g}."
        )
        yield _dimensions(check)
        yield from rest


def _dimensions(check: BracketCheck) -> Sentence:
    plate, show = check.plate, SYSTEMS[check.units].show
    positions = ", ".join(show(x, LENGTH) for x in plate.bolt_positions)
    return Sentence(
        f"The plate is {show(plate.width, LENGTH)} × {show(plate.thickness, LENGTH)}, with"
        f" fo = {show(plate.proof_strength, STRESS)} and fu = {show(plate.ultimate_strength, STRESS)}. Its bolts of"
        f" {show(plate.bolt_diameter, LENGTH)}, with fub = {show(plate.bolt_strength, STRESS)}, stand at {positions}."
        f" The moment on them is |V| × {show(plate.shear_eccentricity, LENGTH)}"
        f" + |N| × {show(plate.tension_eccentricity, LENGTH)}"
        f" = {show(plate.moment(check.loads[0].tension, check.loads[0].shear), MOMENT)}."
    )
