"""Limits on deflection and stress. docs/reference/design-rules.md says where each was read."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.model.design import Code
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import UnitSystem

# TIR-A8 §6.7.1 and §6.7.2: the least safety factors on mean test strengths, for unfactored loads.
CORE_SHEAR_SAFETY_FACTOR = 2.5
CORE_TENSION_SAFETY_FACTOR = 3.0

AAMA_LONGEST_FEET = 40

# Yield and ultimate strengths in MPa for walls over 3 mm, where they are lower than those of STRESS_RULES.
_THICK_WALLS: dict[tuple[Code, str], tuple[float, float]] = {
    ("EC9", "6060-T66"): (150, 195),
    ("EC9", "6063-T5"): (110, 160),
}


class StressRule(NamedTuple):
    """A code's factors on yield and ultimate strength, and both strengths for each alloy."""

    on_yield: float
    on_ultimate: float
    unit: str
    alloys: dict[str, tuple[float, float]]


STRESS_RULES: dict[Code, StressRule] = {
    "ADM": StressRule(1.65, 1.95, "ksi", {"6063-T5": (16, 22), "6063-T6": (25, 30), "6061-T6": (35, 38)}),
    "EC9": StressRule(
        1.10,
        1.25,
        "MPa",
        {
            "6060-T6": (140, 170),
            "6060-T66": (160, 215),
            "6063-T5": (130, 175),
            "6063-T6": (160, 195),
            "6063-T66": (200, 245),
            "6061-T6": (240, 260),
        },
    ),
}


def stress_limit(code: Code, alloy: str, units: UnitSystem) -> tuple[float, str]:
    """Return the lesser of the factored yield and ultimate strengths, and the sum that gives it."""
    rule = STRESS_RULES[code]
    proof, ultimate = rule.alloys[alloy]
    limit = units.value(min(proof / rule.on_yield, ultimate / rule.on_ultimate), rule.unit)
    basis = f"{code}, {alloy}: min({proof}/{rule.on_yield:.2f}, {ultimate}/{rule.on_ultimate:.2f}) {rule.unit}"
    if thick := _THICK_WALLS.get((code, alloy)):
        basis += f", for walls up to 3 mm (above that, {thick[0]} and {thick[1]} {rule.unit}, from secondary sources)"
    return limit, basis


def aama_deflection(span: Floats, units: UnitSystem) -> Floats:
    inch = units.value(1, "in")
    return np.where(span <= 162 * inch * (1 + 1e-12), span / 175, span / 240 + inch / 4)


def en13830_deflection(span: Floats, units: UnitSystem) -> Floats:
    metre = units.value(1, "m")
    return np.where(span <= 3 * metre, span / 200, np.where(span <= 7.5 * metre, metre / 200 + span / 300, span / 250))


def pane_edge_deflection(edge: Floats, units: UnitSystem) -> Floats:
    return np.minimum(edge / 175, units.value(0.75, "in"))


DEFLECTION_RULES = {
    "AAMA": (aama_deflection, f"AAMA: L/175 up to 13 ft 6 in, then L/240 + 1/4 in up to {AAMA_LONGEST_FEET} ft"),
    "EN 13830": (en13830_deflection, "EN 13830:2015: L/200 up to 3 m, 5 mm + L/300 up to 7.5 m, then L/250"),
}
PANE_EDGE_RULE = (pane_edge_deflection, "the lesser of L/175 and 3/4 in, which is the American limit")
