"""An anchor plate in numbers."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from tbfem.errors import InputError, about
from tbfem.model.entry import Entry
from tbfem.model.plate import Plate
from tbfem.quantities.units import AREA, FORCE, LENGTH, RATIO, STRESS, Dimension, figure
from tbfem.resolve.scope import AT_LEAST_ONE, FRACTION, NOT_NEGATIVE, POSITIVE, UP_TO_ONE, Bounds, Scope
from tbfem.standards.anchor_plate import CLASS_LIMITS, AnchorPlate


class Domain(NamedTuple):
    shear: float
    tension: float
    slope: float

    @property
    def tension_alone(self) -> float:
        return min(self.tension, self.shear / self.slope) if self.slope else self.tension

    def allows(self, tension: float, shear: float) -> bool:
        return abs(shear) + self.slope * abs(tension) <= self.shear and abs(tension) <= self.tension


def resolve_plate(plate: Plate, units: str | None = None) -> tuple[AnchorPlate, Domain | None]:
    """Return the plate and its maker's domain, in the plate's own units or in others."""
    scope, bolts = Scope(plate.units, units), plate.bolts

    def read(table: Entry, key: str, dimension: Dimension, bounds: Bounds = POSITIVE) -> float:
        prefix = "" if table is plate else "bolts." if table is bolts else "published_domain."
        return float(scope.number(getattr(table, key), dimension, prefix + key, bounds))

    resolved = AnchorPlate(
        width=read(plate, "width", LENGTH),
        thickness=read(plate, "thickness", LENGTH),
        neck_width=read(plate, "width" if plate.neck_width is None else "neck_width", LENGTH),
        neck_share=read(plate, "neck_share", RATIO, FRACTION),
        proof_strength=read(plate, "proof_strength", STRESS),
        ultimate_strength=read(plate, "ultimate_strength", STRESS),
        reference_strength=scope.units.value(250, "MPa"),
        shear_eccentricity=read(plate, "shear_eccentricity", LENGTH, NOT_NEGATIVE),
        tension_eccentricity=read(plate, "tension_eccentricity", LENGTH, NOT_NEGATIVE),
        gamma_m1=read(plate, "gamma_m1", RATIO, AT_LEAST_ONE),
        gamma_m2=read(plate, "gamma_m2", RATIO, AT_LEAST_ONE),
        bolt_positions=tuple(
            float(scope.number(x, LENGTH, f"bolts.positions[{i}]")) for i, x in enumerate(bolts.positions)
        ),
        bolt_diameter=read(bolts, "diameter", LENGTH),
        hole=read(bolts, "hole", LENGTH),
        bolt_area=read(bolts, "stress_area", AREA),
        bolt_strength=read(bolts, "ultimate_strength", STRESS),
        alpha_v=read(bolts, "alpha_v", RATIO, UP_TO_ONE),
        alpha_b=read(bolts, "alpha_b", RATIO, UP_TO_ONE),
        k1=read(bolts, "k1", RATIO, Bounds(1e-3, 2.5, "must lie above 0, up to 2.5.")),
    )
    domain = None
    if rule := plate.published_domain:
        domain = Domain(
            read(rule, "shear", FORCE), read(rule, "tension", FORCE), read(rule, "slope", RATIO, NOT_NEGATIVE)
        )
    if problems := scope.problems + _misfits(resolved):
        raise InputError(dict.fromkeys(problems))
    return resolved, domain


def _misfits(plate: AnchorPlate) -> list[str]:
    positions, slenderness = sorted(plate.bolt_positions), plate.slenderness(plate.width)
    rules = (
        (len(positions) < 2, "bolts.positions", "needs two bolts or more, to carry the moment."),
        (
            any(b - a <= plate.hole for a, b in pairwise(positions)),
            "bolts.positions",
            "has holes that run into each other.",
        ),
        (
            any(2 * abs(x) + plate.hole >= plate.width for x in positions),
            "bolts.positions",
            "has a hole at or past the plate's edge. Measure from the middle of the plate.",
        ),
        (plate.hole < plate.bolt_diameter, "bolts.hole", "is smaller than bolts.diameter."),
        (plate.neck_width > plate.width, "neck_width", "is greater than width."),
        (plate.ultimate_strength < plate.proof_strength, "ultimate_strength", "is less than proof_strength."),
        (
            slenderness > CLASS_LIMITS[-1],
            "thickness",
            f"gives β/ε = {figure(slenderness, 3)}, which is class 4. Local buckling is not covered:"
            " thicken the plate.",
        ),
    )
    return [about(entry, cause) for broken, entry, cause in rules if broken]
