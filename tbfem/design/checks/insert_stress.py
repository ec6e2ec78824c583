"""Stress at the extreme fibre of the inserts."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.model.messages import entry_path
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import INERTIA, LENGTH, MOMENT, STRESS
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import curve_peaks

_KEY = "insert_allowable_stress"


def _per_curvature(section: SectionProperties) -> tuple[Number]:
    insert = section.insert
    return (insert.modulus * insert.extreme_fibre if insert and insert.extreme_fibre is not None else 0.0,)


def _stress(fields: Fields) -> list[Floats]:
    return [fields.curvature * fields.mesh.on_links(_per_curvature, fields.links)[0]]


class InsertStress(Rule):
    name = "insert_stress"
    dimension = STRESS
    use = Use.STRENGTH

    def prepare(self) -> None:
        is_given = _KEY in self.limits.amounts
        inserts = [(section, section.insert) for section in self.member.sections if section.insert]
        for section, insert in inserts:
            if not is_given or insert.extreme_fibre is None:
                fibre = entry_path(["sections", section.name, "insert", "extreme_fibre"])
                if section.is_own_with_insert:
                    fibre = "extreme_fibre in each segment's insert"
                self.unchecked.append(f"insert_stress: needs design.{_KEY} and {fibre}")
            elif self.cases:
                self.rows = 1
        if inserts and self.member.has_lateral_loads:
            self.unchecked.append("insert_stress from the lateral load: an insert is left out of that plane")
        if is_given and not inserts:
            self.unchecked.append(f"insert_stress: design.{_KEY} is given, but no section in use has an insert")
        self.keys.update([_KEY] if self.rows or self.unchecked else [])

    def read(self, trials: Trials) -> Reading:
        peak, at = curve_peaks(trials.responses, _stress)
        return Reading(np.abs(trials.responses.tidy(peak, STRESS)), trials.each(self.limits.amounts[_KEY]), at)

    def place(self, row: int) -> Place:
        return Place("insert")

    def source(self, row: int, variant: Variant) -> str:
        return f"as given in design.{_KEY}"

    def working(self, check: Check, case: CaseResult) -> str:
        at, show = case.side_of_peak("moment_insert", check.at), self.member.units.show
        insert = case.section_at(at).insert
        if not insert or insert.extreme_fibre is None:
            return "|σ| = |M|·c/I in the insert"
        moment, fibre = show(abs(case.moment_insert(at)), MOMENT), show(float(insert.extreme_fibre), LENGTH)
        return f"|σ| = |M|·c/I in the insert = {moment} × {fibre} / {show(float(insert.inertia), INERTIA)}"
