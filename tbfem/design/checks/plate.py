"""The anchor plates that the model names, under their supports' reactions."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.anchors import plate_utilisations, reactions_of
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.quantities.units import FORCE, RATIO
from tbfem.resolve.plate import resolve_plate


class PlateUse(Rule):
    name = "plate"
    dimension = RATIO
    use = Use.STRENGTH

    def prepare(self) -> None:
        self._placed = self.plan.problem.plates
        self._plates = [resolve_plate(each.plate, self.member.units.name)[0] for each in self._placed]
        self.rows = len(self._placed) * bool(self.cases)
        self.keys.add("plates")
        if self.rows:
            self.unchecked.append(
                "plate: a moment or a lateral force on it, buckling, block tearing, and whatever it is fixed to"
            )
            named = {each.support for each in self._placed}
            if bare := len(self.member.supports) - len(named):
                self.unchecked.append(f"plate: the brackets of the supports that name no plate ({bare})")
        elif self._placed:
            self.unchecked.append("plate: there is no case for strength")

    def read(self, trials: Trials) -> Reading:
        reactions = reactions_of(trials.responses)
        used = [
            plate_utilisations(plate, reactions[:, placed.support], placed.swap)
            for placed, plate in zip(self._placed, self._plates, strict=True)
        ]
        at = np.array([trials.each(self.member.supports[each.support].at) for each in self._placed])
        return Reading(np.array(used), 1.0, at)

    def place(self, row: int) -> Place:
        at = float(self.member.supports[self._placed[row].support].at)
        return Place("support", (at, at))

    def source(self, row: int, variant: Variant) -> str:
        return "the plate's resistances to EN 1999-1-1:2007 6.2 and Table 8.5"

    def working(self, check: Check, case: CaseResult) -> str:
        reaction = min(case.reactions, key=lambda each: abs(each.at - check.at))
        across, along = (self.member.units.show(value, FORCE) for value in (reaction.force, reaction.axial))
        return f"under {across} across and {along} along, the greatest ratio of force to resistance"
