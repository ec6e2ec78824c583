"""Tension across the core: the greatest outward line load (TIR-A8 §6.7.2). Point loads are local effects."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.checks.on_core import OnCore
from tbfem.design.gauge import Reading, Trials
from tbfem.design.rule import Check
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LINE_LOAD
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import curve_peaks
from tbfem.standards.design_limits import CORE_TENSION_SAFETY_FACTOR


def _pull(fields: Fields) -> list[Floats]:
    return [-fields.line_load]


class CoreTension(OnCore):
    name = "core_tension"
    strength_key = "core_tension_strength"
    factor_key = "core_tension_safety_factor"
    usual_factor = CORE_TENSION_SAFETY_FACTOR
    idle = "no case pulls on the core. Add suction, as a wind case or a combination"

    def read(self, trials: Trials) -> Reading:
        pull, at = curve_peaks(trials.responses, _pull, signed=True)
        demand = np.maximum(trials.responses.tidy(pull, LINE_LOAD), 0.0)
        return Reading(demand, self.allowed[trials.variant, trials.beam], at)

    def working(self, check: Check, case: CaseResult) -> str:
        return "the greatest outward line load"
