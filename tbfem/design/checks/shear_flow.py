"""Shear flow in the core, at its true peak (TIR-A8 §6.7.1), against its allowable value and its slip strength."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.analysis.mean_flow import mean_shear_flows
from tbfem.analysis.results import CaseResult
from tbfem.design.checks.on_core import OnCore
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Variant
from tbfem.design.rule import Check, TrialsOf
from tbfem.design.slipping import lets_slip
from tbfem.model.member import SAME_POSITION
from tbfem.quantities.arrays import Flags, Floats
from tbfem.quantities.units import LENGTH, LINE_LOAD, STRESS
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import curve_peaks, field_peaks
from tbfem.solver.superposition import solve_each
from tbfem.standards.design_limits import CORE_SHEAR_SAFETY_FACTOR

_NODES_AT_ONCE = 30_000


class ShearFlow(OnCore):
    """Where a core has a slip strength there is a row for each section, since each has its own limit."""

    name = "shear_flow"
    strength_key = "core_shear_strength"
    factor_key = "core_safety_factor"
    usual_factor = CORE_SHEAR_SAFETY_FACTOR

    def prepare(self) -> None:
        super().prepare()
        if self.member.is_one_piece:
            return
        self._limits = self.allowed[..., None]
        slides_at, cases = self.plan.slip_strengths, frozenset(self.cases)
        judged = [index for index, variant in enumerate(self.plan.variants) if variant.case.name in cases]
        if not judged or not np.isfinite(slides_at).any():
            return
        if lets_slip(self.plan.problem):
            # A core that is weaker than its slip strength breaks before it slides, so slip cannot stand in there.
            slides = np.isfinite(slides_at) & (slides_at <= self.strengths[..., None])
            self._limits = np.where(slides, np.nan, self._limits)
            self._name_what_slip_replaces(slides[judged], (slides_at > self.allowed[..., None])[judged])
        else:
            self._limits = np.fmin(self._limits, np.where(np.isfinite(slides_at), slides_at, np.nan))
            if np.isfinite(slides_at[judged]).all():
                self.unchecked = [f"{item}. It is judged there by the slip strength alone" for item in self.unchecked]
        self.rows = len(self.member.sections) * bool(np.isfinite(self._limits).any())

    def _name_what_slip_replaces(self, slides: Flags, is_above_allowable: Flags) -> None:
        if slides.all():
            self.unchecked = []
            self.keys.update((self.strength_key, self.factor_key))
        if slides.any():
            above = ", although the slip strength is above the allowable value" * bool(is_above_allowable[slides].any())
            self.unchecked.append(
                f"{self.name} against {self.strength_key} and {self.factor_key}, where the core may slide:"
                f" slip takes its place{above}"
            )

    def read(self, trials: Trials) -> Reading:
        responses = trials.responses
        peak, at = (
            field_peaks(responses, ["shear_flow"]) if self.rows == 1 else curve_peaks(responses, self._by_section)
        )
        return Reading(np.abs(responses.tidy(peak, LINE_LOAD)), self._limits[trials.variant, trials.beam].T, at)

    def _by_section(self, fields: Fields) -> list[Floats]:
        section = fields.mesh.link_section[fields.links]
        return [fields.curve("shear_flow") * (section == row) for row in range(self.rows)]

    def source(self, row: int, variant: Variant) -> str:
        index = next(index for index, each in enumerate(self.plan.variants) if each is variant)
        if self._limits[index, 0, row] == self.allowed[index, 0]:
            return super().source(row, variant)
        whose = "the case's core" if variant.core.slip_strengths else f"the section {self.member.sections[row].name}"
        return f"the slip strength of {whose}, since the core is not allowed to slip"

    def complete(self, checks: list[Check], trials_of: TrialsOf) -> list[Check]:
        means = np.zeros(len(checks))
        batches = min(len(checks), 1 + len(checks) * self.member.node_estimate // _NODES_AT_ONCE)
        for some in np.array_split(np.arange(len(checks)), batches):
            _, solution = solve_each(*trials_of(some))
            means[some] = mean_shear_flows(solution, np.array([checks[number].at for number in some]))
        pairs = zip(checks, means.tolist(), strict=True)
        return [replace(check, mean_over_test_length=mean if check.demand else 0.0) for check, mean in pairs]

    def working(self, check: Check, case: CaseResult) -> str:
        x, show = case.side_of_peak("shear_flow", check.at), self.member.units.show
        if self.rows > 1:
            # Where two sections meet, the lesser flow may be the one that governs.
            left = max(check.at - 4 * SAME_POSITION * float(self.member.length), 0.0)
            x = min((x, check.at, left), key=lambda side: abs(abs(case.shear_flow(side)) - check.demand))
        core, slip = show(float(case.section_at(x).core.stiffness), STRESS), show(abs(case.slip(x)), LENGTH)
        mean = show(check.mean_over_test_length or 0, LINE_LOAD)
        if check.slip_strengths:
            return f"|q| at its peak, where the mean over 100 mm is {mean}"
        return f"|q| = k·|s| at its peak, where the mean over 100 mm is {mean}: {core} × {slip}"
