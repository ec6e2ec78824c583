"""Axial force and bending in both planes together, with the greatest of each in an unbraced length."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.design.gauge import Trials
from tbfem.design.members.actions import both_ways, has_axial_force, in_plane_factors
from tbfem.design.members.rule import OverLengths
from tbfem.design.members.second_order import MOST_AMPLIFICATION, amplification, bows, second_order_moments
from tbfem.design.members.shapes import parts_of
from tbfem.design.members.strengths import Strengths
from tbfem.design.members.worked import Figure, Say, Worked, worst
from tbfem.design.stresses import lacking_lateral_sides
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import FORCE, MOMENT, RATIO
from tbfem.solver.peaks import curve_peaks
from tbfem.standards.design_limits import STRESS_RULES


class Interaction(OverLengths):
    name = "interaction"
    dimension = RATIO
    idle = "no strength case has an axial force or a lateral moment"

    def prepare(self) -> None:
        if has_axial_force(self.member) or self.member.has_lateral_loads:
            self.rows = self.find_lengths(lacking_lateral_sides(self.member))

    def work(self, trials: Trials) -> Worked:
        strengths, code = self.strengths(trials), self.code()
        windows, first_order = strengths.lengths.windows, strengths.diagram.peaks
        tension, compression = both_ways(trials.responses, lambda fields: fields.axial_force, FORCE, windows).value
        factor = in_plane_factors(trials, (compression > 0).any(axis=0))
        column = strengths.column(compression, factor)
        # Eurocode 9 has its second-order effects in the exponents, and its walls in the effective section.
        local = strengths.weakest(lambda s: Figure(strengths.area(s) * self._stress(strengths, s, False))).value
        pushed, pulled = np.minimum(column.limit.value, local), self._in_tension(strengths)
        is_pulled = tension / pulled * code.amplifies > compression / pushed
        force, axial_limit = np.where(is_pulled, tension, compression), np.where(is_pulled, pulled, pushed)

        moments, how = self._moments(strengths, factor)
        lateral, lateral_limit = self._lateral(strengths)
        sideways = amplification(code, column.lateral_load / compression)
        applies = (force > 0) | (lateral > 0)

        def with_side(side: int) -> Worked:
            def elastic(section: SectionProperties) -> Figure:
                shape, rupture = strengths.shape(section), code.alloy.ultimate / self._on_ultimate
                modulus = (shape.exterior_modulus, shape.interior_modulus)[side]
                walls = modulus * strengths.wall_stress(section, True)
                return Figure(np.minimum(walls, shape.plastic_modulus * rupture))

            limit = np.minimum(strengths.beam(side).value, strengths.weakest(elastic).value)
            total = code.interaction(force / axial_limit, moments[side] / limit, sideways * lateral / lateral_limit)

            def words(say: Say) -> list[str]:
                across = (
                    f"Lateral moment: {say(lateral, MOMENT)} × {say(sideways)} for second order, against the elastic"
                    f" {say(lateral_limit, MOMENT)}"
                )
                return [
                    f"{'Tension' if say.value(is_pulled) else 'Compression'}: {say(force, FORCE)} against"
                    f" {say(axial_limit, FORCE)}",
                    *how.words(say),
                    f"Moment: {say(moments[side], MOMENT)} ({say(first_order.value[side], MOMENT)} as solved) against"
                    f" {say(limit, MOMENT)}, the least of lateral buckling, local buckling and rupture",
                    *[across] * self.member.has_lateral_loads,
                    *total.words(say),
                ]

            return Worked(total.value, 1.0, first_order.at[side], words).where(applies)

        return worst([with_side(0), with_side(1)])

    @property
    def _on_ultimate(self) -> float:
        assert self.limits.design.code
        return STRESS_RULES[self.limits.design.code].on_ultimate

    def _stress(self, strengths: Strengths, section: SectionProperties, in_bending: bool) -> Number:
        stocky = strengths.code.wall(np.ones(1), 2, 1.0).value
        limit: Number = np.minimum(stocky, strengths.wall_stress(section, in_bending))
        return limit

    def _in_tension(self, strengths: Strengths) -> Number:
        return strengths.weakest(lambda section: Figure(strengths.area(section) * strengths.code.alloy.limit)).value

    def _moments(self, strengths: Strengths, factor: Floats) -> tuple[Floats, Figure]:
        """Return (side, row, trial), and how they were found."""
        code, solved, member = strengths.code, strengths.diagram.peaks.value, self.member
        times = np.ones(len(factor)) if member.second_order else amplification(code, factor)
        amplified = f"First-order moments are amplified by 1/(1 − {code.load_factor:g}·P/Pcr)"
        lines = [amplified] * (code.amplifies and not member.second_order)
        moments, buckles = solved * times, times >= MOST_AMPLIFICATION
        # A bow from heat or from a settlement has no first-order moment to amplify.
        is_solved_again = code.amplifies if member.second_order else bows(member)
        if is_solved_again and (is_compressed := np.isfinite(factor)).any():
            loaded, beam, factors = strengths.trials.loaded()
            second, fails = second_order_moments(
                code, replace(loaded, second_order=True), beam, factors, strengths.lengths.windows, is_compressed
            )
            moments, buckles = (
                np.where(fails, solved * MOST_AMPLIFICATION, np.maximum(moments, second)),
                buckles | fails,
            )

        def words(say: Say) -> list[str]:
            again = (
                f"Moments are no less than those of a second-order solve at {code.load_factor:g} times the loads and"
                f" {code.stiffness_factor:g} of the stiffness, over {code.load_factor:g}"
            )
            if say.value(buckles):
                return [f"The beam buckles under the factored load, so its moments count {MOST_AMPLIFICATION:g} times"]
            return [*(f"{line} = {say(times)}" for line in lines), *[again] * is_solved_again]

        return moments, Figure(times, words)

    def _lateral(self, strengths: Strengths) -> tuple[Number, Number]:
        if not self.member.has_lateral_loads:
            return 0.0, 1.0
        responses, each = strengths.trials.responses, strengths.trials.each
        peak, _ = curve_peaks(responses, lambda fields: [fields.lateral_moment], strengths.lengths.windows)

        def limit(section: SectionProperties) -> Figure:
            stiffness = section.lateral_stiffness
            reaches = [p.own.modulus * p.own.lateral_side for p in parts_of(section) if p.own.lateral_side is not None]
            assert stiffness is not None
            stress = np.minimum(strengths.code.alloy.limit, self._stress(strengths, section, False))
            return Figure(each(stiffness / np.maximum(reaches[0], reaches[-1])) * stress)

        return np.abs(responses.tidy(peak, MOMENT)), strengths.weakest(limit).value
