"""The second-order moments that an interaction takes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.design.members.actions import both_ways
from tbfem.design.members.code import MemberCode
from tbfem.model.member import Member, PointKind, Restraint, StripKind
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Flags, Floats, Indices
from tbfem.quantities.units import MOMENT
from tbfem.solver.peaks import Windows
from tbfem.solver.superposition import respond
from tbfem.standards import adm

# Stands for an amplification without bound, so that a utilisation stays finite.
MOST_AMPLIFICATION = 1000.0


def amplification(code: MemberCode, buckling_factor: Floats) -> Floats:
    if not code.amplifies:
        return np.ones(buckling_factor.shape)
    return np.asarray(np.fmin(adm.amplification(1.0, buckling_factor, code.load_factor), MOST_AMPLIFICATION))


def bows(member: Member) -> bool:
    """Say whether anything can move the beam off its line with no moment."""
    return (
        bool(member.gaps)
        or any(strip.kind >= StripKind.HEAT_EXTERIOR for strip in member.strips)
        or any(point.kind == PointKind.SETTLEMENT for point in member.points)
    )


def second_order_moments(
    code: MemberCode, member: Member, beam: Indices, factors: Floats, windows: Windows, chosen: Flags
) -> tuple[Floats, Flags]:
    """Return the moments of the chosen trials by (side, row, trial), and which trials have no solution."""
    responses = respond(_softened(member, code.stiffness_factor), beam[chosen], code.load_factor * factors[chosen])
    trials = np.flatnonzero(chosen)
    moments, fails = np.zeros((2, *windows.start.shape)), np.zeros(len(beam), dtype=bool)
    fails[trials[list(responses.faults)]] = True
    if len(sound := np.flatnonzero(~fails[trials])):
        found = both_ways(responses.only(sound), lambda f: f.moment, MOMENT, windows.part(trials=trials[sound]))
        moments[..., trials[sound]] = found.value / code.load_factor
    return moments, fails


def _softened(member: Member, share: float) -> Member:
    def section(old: SectionProperties) -> SectionProperties:
        return replace(
            old,
            exterior=old.exterior._replace(modulus=share * old.exterior.modulus),
            interior=old.interior._replace(modulus=share * old.interior.modulus),
            core=old.core._replace(stiffness=share * old.core.stiffness),
            insert=old.insert and old.insert._replace(modulus=share * old.insert.modulus),
        )

    def restraint(old: Restraint) -> Restraint:
        return old._replace(
            deflection=share * old.deflection,
            rotation=share * old.rotation,
            axial_exterior=share * old.axial_exterior,
            axial_interior=share * old.axial_interior,
        )

    return replace(
        member,
        sections=tuple(map(section, member.sections)),
        supports=tuple(map(restraint, member.supports)),
        joints=tuple(map(restraint, member.joints)),
        connectors=tuple(tie._replace(stiffness=share * tie.stiffness) for tie in member.connectors),
    )
