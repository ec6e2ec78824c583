"""How far the faces slip, where the core is allowed to slide."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Reading, Trials
from tbfem.design.members.actions import has_axial_force
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.design.slipping import LIMIT_KEY, has_slip_strength, lets_slip
from tbfem.quantities.units import LENGTH
from tbfem.solver.peaks import field_peaks


class Slip(Rule):
    """It serves every case that the verdict rests on, since slip may ease any of their checks."""

    name = "slip"
    dimension = LENGTH
    use = Use.STRENGTH

    def prepare(self) -> None:
        plan, is_allowed = self.plan, self.limits.design.allow_slip
        self.keys.update(("allow_slip", LIMIT_KEY))
        if lets_slip(plan.problem):
            travel = plan.cases[Use.TRAVEL] if self.member.joints and "joint_travel" in self.limits.amounts else ()
            self.cases = self._counted = tuple(dict.fromkeys((*self.cases, *plan.cases[Use.DEFLECTION], *travel)))
            self.rows = 1
            self._slides = plan.slip_strengths.min(axis=2) < np.inf
            if has_axial_force(self.member):
                self.unchecked.append("buckling of a beam whose core slides: critical loads take the core as elastic")
        elif not has_slip_strength(plan.problem):
            given = ["allow_slip"] * bool(is_allowed) + [LIMIT_KEY] * (LIMIT_KEY in self.limits.amounts)
            self.unchecked += [f"design.{key}: it has no effect, since no core has a slip_strength" for key in given]
        elif is_allowed:
            self.unchecked.append(f"slip: needs design.{LIMIT_KEY}. Without it, the core is not allowed to slip")
        elif LIMIT_KEY in self.limits.amounts:
            self.unchecked.append(f"design.{LIMIT_KEY}: it has no effect without design.allow_slip = true")

    def read(self, trials: Trials) -> Reading:
        peak, at = field_peaks(trials.responses, ["slip"])
        limit = np.where(self._slides[trials.variant, trials.beam], trials.each(self.limits.amounts[LIMIT_KEY]), np.nan)
        return Reading(np.abs(trials.responses.tidy(peak, LENGTH)), limit, at)

    def counts(self, check: Check) -> bool:
        return check.case in self._counted

    def place(self, row: int) -> Place:
        return Place("core")

    def source(self, row: int, variant: Variant) -> str:
        return f"as given in design.{LIMIT_KEY}"

    def working(self, check: Check, case: CaseResult) -> str:
        if "set_slip" not in case.field_names:
            return "|s| at its peak"
        at, show = case.side_of_peak("slip", check.at), self.member.units.show
        total, slid = case.slip(at), case.set_slip(at)
        return f"|s| = |elastic slip + set slip| = |{show(total - slid, LENGTH)} + {show(slid, LENGTH)}|"
