"""Shear flow in the core, at its true peak (TIR-A8 §6.7.1)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.analysis.mean_flow import mean_shear_flows
from tbfem.analysis.results import CaseResult
from tbfem.design.checks.on_core import OnCore
from tbfem.design.gauge import Reading, Trials
from tbfem.design.rule import Check, TrialsOf
from tbfem.quantities.units import LENGTH, LINE_LOAD, STRESS
from tbfem.solver.peaks import field_peaks
from tbfem.solver.superposition import solve_each
from tbfem.standards.design_limits import CORE_SHEAR_SAFETY_FACTOR

_NODES_AT_ONCE = 30_000


class ShearFlow(OnCore):
    name = "shear_flow"
    strength_key = "core_shear_strength"
    factor_key = "core_safety_factor"
    usual_factor = CORE_SHEAR_SAFETY_FACTOR

    def read(self, trials: Trials) -> Reading:
        peak, at = field_peaks(trials.responses, ["shear_flow"])
        return Reading(np.abs(trials.responses.tidy(peak, LINE_LOAD)), self.allowed[trials.variant, trials.beam], at)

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
        core, slip = show(float(case.section_at(x).core.stiffness), STRESS), show(abs(case.slip(x)), LENGTH)
        mean = show(check.mean_over_test_length or 0, LINE_LOAD)
        return f"|q| = k·|s| at its peak, where the mean over 100 mm is {mean}: {core} × {slip}"
