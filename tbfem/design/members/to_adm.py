"""The member checks to the Aluminum Design Manual, with their working."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from tbfem.design.members.code import Flange, MemberCode
from tbfem.design.members.shapes import Shape
from tbfem.design.members.worked import Figure, Say, least
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import AREA, FORCE, LENGTH, MODULUS, MOMENT, STRESS
from tbfem.standards import adm

_OMEGA = adm.SAFETY_FACTOR
# βx is about 0.9·d·(2·Iyc/Iy − 1), so past this share of the depth one flange may have under a tenth of Iy.
_LOPSIDED = 0.65


class ToAdm(MemberCode):
    clauses: ClassVar = {
        "lateral_buckling": "ADM 2020 F.2 and F.4, Ω = 1.65, with Example 28's factors in U for every load",
        "column_buckling": "ADM 2020 E.2, Ω = 1.65",
        "local_buckling": "ADM 2020 B.5.4, B.5.5.1 and F.3.3, Ω = 1.65",
        "web_shear": "ADM 2020 G.2, Ω = 1.65, or 1.95 on rupture at 0.6·Ftu (unconfirmed)",
        "interaction": "ADM 2020 H.1, with the second-order moments of C.2",
    }
    shear_to_young = adm.SHEAR_MODULUS_KSI / adm.MODULUS_KSI
    load_factor, stiffness_factor = adm.ASD_LOAD_FACTOR, adm.STIFFNESS_FACTOR
    amplifies, reduces = True, False

    @lazy
    def _constants(self) -> adm.BucklingConstants:
        return adm.buckling_constants(self.alloy.proof, self.units.value(adm.MODULUS_KSI, "ksi"), self.units)

    def beam(self, shape: Shape, flange: Flange) -> Figure:
        constants, diagram, sc = self._constants, flange.diagram, flange.compressed_modulus
        gradient = np.maximum(adm.moment_gradient_factor(flange.moment, *diagram.quarters[1:4]), 1.0)
        is_uniform = diagram.lengths.is_cantilever | (np.abs(shape.monosymmetry) > _LOPSIDED * shape.depth)
        cb = np.where(diagram.is_plain_cantilever, adm.CANTILEVER_CB, np.where(is_uniform, 1.0, gradient))
        elastic = adm.elastic_moment(
            modulus=shape.modulus, length=diagram.effective_length, lateral_inertia=shape.lateral_inertia,
            torsion_constant=shape.torsion_constant, warping_constant=shape.warping_constant, g0=flange.g0,
            monosymmetry=flange.monosymmetry,
        )  # fmt: skip
        slenderness = adm.beam_slenderness(elastic.moment, cb, sc, constants.E)
        plastic = adm.plastic_moment(flange.plastic_modulus, flange.other_modulus, sc, constants.Fcy)
        nominal = adm.lateral_torsional_strength(slenderness, plastic, sc, constants)

        def words(say: Say) -> list[str]:
            quarters = ", ".join(say(moment, MOMENT) for moment in diagram.quarters[1:4])
            why = f"from moments of {quarters} at the quarter points"
            if say.value(is_uniform):
                why = "for a cantilever" if say.value(diagram.lengths.is_cantilever) else "for very unequal flanges"
            is_elastic = say.value(slenderness >= constants.Cc)
            return [
                f"F.4: Cb = {say(cb)}, {why}",
                f"U = 0.5·g0 + 0.25·βx = {say(elastic.U, LENGTH)}",
                f"Me = (π²·E·Iy/Lb²)·(U + √(U² + 0.038·J·Lb²/Iy + Cw/Iy)) = {say(elastic.moment, MOMENT)},"
                f" and Cb·Me = {say(cb * elastic.moment, MOMENT)}",
                f"λ = π·√(E·Sc/(Cb·Me)) = {say(slenderness)}, with Sc = {say(sc, MODULUS)}; Cc = {say(constants.Cc)}",
                f"F.2: Mnp = min(Z, 1.5·St, 1.5·Sc)·Fcy = {say(plastic, MOMENT)}, with"
                f" Z = {say(flange.plastic_modulus, MODULUS)} and Fcy = {say(constants.Fcy, STRESS)}",
                f"Mn = {'π²·E·Sc/λ²' if is_elastic else 'Mnp·(1 − λ/Cc) + π²·E·λ·Sc/Cc³'} = {say(nominal, MOMENT)},"
                f" and Mn/Ω = {say(nominal / _OMEGA, MOMENT)}",
            ]

        return Figure(nominal / _OMEGA, words)

    def column(self, critical_load: Floats, area: Number) -> Figure:
        constants = self._constants
        found = adm.column_strength(critical_load, area, constants)

        def words(say: Say) -> list[str]:
            formulas = ("Fcy", "(Bc − Dc·λ)·(0.85 + 0.15·(Cc − λ)/(Cc − λ1))", "0.85·π²·E/λ²")
            stage = sum(int(say.value(found.slenderness > end)) for end in (found.plateau_end, constants.Cc))
            return [
                f"E.2: λ = π·√(E·A/Pcr) = {say(found.slenderness)}, with A = {say(area, AREA)};"
                f" λ1 = {say(found.plateau_end)} and Cc = {say(constants.Cc)}",
                f"Fc = {formulas[stage]} = {say(found.stress, STRESS)},"
                f" and Fc·A/Ω = {say(found.strength / _OMEGA, FORCE)}",
            ]

        return Figure(found.strength / _OMEGA, words)

    def wall(self, slenderness: Floats, edges: int, stress_ratio: Number) -> Figure:
        uniform = _limit(adm.wall_in_compression(slenderness, edges, self._constants))
        if edges == 1:
            return uniform
        # A web with no edge in tension has no reserve past yield, so it counts as uniformly compressed.
        bent, is_bent = _limit(adm.wall_in_bending(slenderness, stress_ratio, self._constants)), stress_ratio < 0
        return Figure(
            np.where(is_bent, bent.value, uniform.value),
            lambda say: (bent if say.value(is_bent) else uniform).words(say),
        )

    def web(self, slenderness: Floats) -> Figure:
        rupture = 0.6 * self.alloy.ultimate / adm.RUPTURE_SAFETY_FACTOR
        breaks = Figure(rupture, lambda say: [f"Rupture governs: 0.6·Ftu/1.95 = {say(rupture, STRESS)}"])
        return least([_limit(adm.wall_in_shear(slenderness, self._constants)), breaks])

    def interaction(self, axial: Number, in_plane: Number, lateral: Number) -> Figure:
        return Figure(
            adm.interaction(axial, in_plane, lateral),
            lambda say: [f"P/Pc + Mx/Mcx + My/Mcy = {say(axial)} + {say(in_plane)} + {say(lateral)}"],
        )


def _limit(wall: adm.WallStrength) -> Figure:
    stress = wall.stress

    def words(say: Say) -> list[str]:
        x = wall.slenderness
        formulas = (
            f"{say(wall.plateau, STRESS)} up to b/t = {say(wall.plateau_end)}",
            f"{say(wall.intercept, STRESS)} − {say(wall.slope, STRESS)} × {say(x)} = {say(stress, STRESS)}",
            f"{say(wall.tail, STRESS)} / {say(x)}{'²' * (wall.power == 2)} = {say(stress, STRESS)}",
        )
        stage = sum(int(say.value(x > end)) for end in (wall.plateau_end, wall.tail_start))
        return [
            f"{wall.clause}, with m = {say(wall.m)}: F = {formulas[stage]}, and F/Ω = {say(stress / _OMEGA, STRESS)}"
        ]

    return Figure(stress / _OMEGA, words)
