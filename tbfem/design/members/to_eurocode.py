"""The member checks to Eurocode 9, with their working."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from tbfem.design.members.code import Flange, MemberCode
from tbfem.design.members.shapes import Shape
from tbfem.design.members.worked import Figure, Say
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import AREA, FORCE, LENGTH, MODULUS, MOMENT, STRESS
from tbfem.standards import eurocode9 as ec9

_CODE = "EN 1999-1-1:2007"
_CLASSES = f"unconfirmed: {ec9.UNCONFIRMED['buckling_class']}"


class ToEurocode(MemberCode):
    clauses: ClassVar = {
        "lateral_buckling": f"{_CODE} 6.3.2, γM1 = 1.10, with elastic moduli and the lower curve;"
        f" unconfirmed: {ec9.UNCONFIRMED['moment_factors']}",
        "column_buckling": f"{_CODE} 6.3.1, γM1 = 1.10; {_CLASSES}",
        "local_buckling": f"{_CODE} 6.1.4 and 6.1.5, as a limit of ρ·f0/γM1 on the gross stress; {_CLASSES}",
        "web_shear": f"{_CODE} 6.2.6 and 6.7.4.1, γM1 = 1.10; unconfirmed: the whole of this rule",
        "interaction": f"{_CODE} 6.3.3; unconfirmed: {ec9.UNCONFIRMED['interaction']}",
    }
    shear_to_young = ec9.SHEAR_MODULUS_MPA / ec9.MODULUS_MPA
    amplifies, reduces = False, True

    def beam(self, shape: Shape, flange: Flange) -> Figure:
        diagram, usual = flange.diagram, ec9.UNIFORM_LOAD
        is_simple = diagram.has_form(0, 0.75, 1, 0.75, 0) & ~diagram.lengths.is_cantilever
        # Under a uniform moment C3 is 1. With no factor at hand, that is taken wherever it harms.
        in_full = ~is_simple & ((flange.monosymmetry < 0) | diagram.has_form(1, 1, 1, 1, 1))
        factors = ec9.MomentFactors(np.where(is_simple, usual.C1, 1.0), usual.C2, np.where(in_full, 1.0, usual.C3))
        critical = ec9.critical_moment(
            modulus=shape.modulus, shear_modulus=self.shear_to_young * shape.modulus, length=diagram.effective_length,
            lateral_inertia=shape.lateral_inertia, torsion_constant=shape.torsion_constant,
            warping_constant=shape.warping_constant, zg=-flange.g0, zj=flange.monosymmetry / 2, factors=factors,
        )  # fmt: skip
        modulus = flange.reduction * np.minimum(flange.compressed_modulus, flange.other_modulus)
        found = ec9.beam_resistance(critical.moment, modulus, self.alloy.proof)
        return Figure(
            found.resistance,
            lambda say: [
                f"C1 = {say(factors.C1)}, C2 = {say(factors.C2)} and C3 = {say(factors.C3)}; with zg = −g0 and"
                f" zj = βx/2, Δ = C2·zg − C3·zj = {say(critical.delta, LENGTH)}",
                f"Mcr = C1·(π²·E·Iz/L²)·(√(Iw/Iz + L²·G·It/(π²·E·Iz) + Δ²) − Δ) = {say(critical.moment, MOMENT)}",
                f"6.3.2: λ = √(Weff·f0/Mcr) = {say(found.slenderness)}, with Weff = {say(modulus, MODULUS)}"
                f" and f0 = {say(self.alloy.proof, STRESS)}",
                f"{_reduction(say, found)}, and Mb = χ·Weff·f0/γM1 = {say(found.resistance, MOMENT)}",
            ],
        )

    def column(self, critical_load: Floats, area: Number) -> Figure:
        of_class = ec9.buckling_class(self.alloy.name)
        found = ec9.column_resistance(critical_load, area, self.alloy.proof, of_class)
        return Figure(
            found.resistance,
            lambda say: [
                f"6.3.1, class {of_class}: λ = √(Aeff·f0/Ncr) = {say(found.slenderness)}, with"
                f" Aeff = {say(area, AREA)} and f0 = {say(self.alloy.proof, STRESS)}",
                f"{_reduction(say, found)}, and Nb = χ·Aeff·f0/γM1 = {say(found.resistance, FORCE)}",
            ],
        )

    def wall(self, slenderness: Floats, edges: int, stress_ratio: Number) -> Figure:
        proof, of_class = self.alloy.proof, ec9.buckling_class(self.alloy.name)
        found = ec9.wall_reduction(slenderness, edges, proof, of_class, self.units, stress_ratio)
        limit = found.rho * proof / ec9.GAMMA_M1

        def words(say: Say) -> list[str]:
            formula = f"{found.C1:g}/(β/ε) − {found.C2:g}/(β/ε)² = " * int(say.value(found.beta > found.limit))
            return [
                f"6.1.4, class {of_class}: β = η·b/t = {say(found.beta)}, with η = {say(found.eta)};"
                f" ε = {say(found.epsilon)} and β3 = {say(found.limit)}",
                f"6.1.5: ρ = {formula}{say(found.rho)}, and ρ·f0/γM1 = {say(limit, STRESS)}",
            ]

        return Figure(limit, words)

    def web(self, slenderness: Floats) -> Figure:
        relative = 0.35 * slenderness * np.sqrt(self.alloy.proof / self.units.value(ec9.MODULUS_MPA, "MPa"))
        share = np.minimum(0.83 / relative, 1.0)
        limit = share * self.alloy.proof / (np.sqrt(3) * ec9.GAMMA_M1)
        return Figure(
            limit,
            lambda say: [
                f"λw = 0.35·(b/t)·√(f0/E) = {say(relative)}, and ρv = min(1, 0.83/λw) = {say(share)}",
                f"ρv·f0/(√3·γM1) = {say(limit, STRESS)}",
            ],
        )

    def interaction(self, axial: Number, in_plane: Number, lateral: Number) -> Figure:
        return Figure(
            ec9.interaction(axial, in_plane, lateral),
            lambda say: [
                f"(N/Nb)^0.8 + My/Mb + (Mz/Mz,Rd)^0.8 = {say(axial)}^0.8 + {say(in_plane)} + {say(lateral)}^0.8"
            ],
        )


def _reduction(say: Say, found: ec9.Resistance) -> str:
    return f"φ = {say(found.phi)}, χ = min(1, 1/(φ + √(φ² − λ²))) = {say(found.chi)}"
