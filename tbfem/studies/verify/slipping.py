"""A heated simple span whose core slides over a length a at each end, against its closed form."""

from __future__ import annotations

import math
from collections.abc import Iterator

from tbfem.analysis.solve import solve
from tbfem.model.loads import TemperatureLoad
from tbfem.model.properties import SectionProperties
from tbfem.model.sections import Core
from tbfem.standards.thermal_bow import simple_span_bow
from tbfem.studies.handcalc import on_simple_span
from tbfem.studies.verify.figure import Comparison, shipped

TOLERANCE = 1e-5

_STIFFNESS, _STRENGTH, _SPAN = 33.0, 12.0, 3000.0
_REFERENCE, _EXTERIOR, _INTERIOR = 20.0, 70.0, 30.0
_RISES = (_EXTERIOR - _REFERENCE, _INTERIOR - _REFERENCE)


def comparisons() -> Iterator[Comparison]:
    huang, core = shipped("huang_b"), Core(stiffness=_STIFFNESS, slip_strength=_STRENGTH)
    result = solve(
        on_simple_span(huang, _SPAN, "uniform", 0.0, None).replace(
            sections={name: section.replace(core=core) for name, section in huang.sections.items()},
            loads=[TemperatureLoad(reference=_REFERENCE, exterior=_EXTERIOR, interior=_INTERIOR)],
        )
    )
    section, case = result.problem.member.section, result["default"]
    length, bow = _closed_form(section)
    # It unloads elastically, since the elastic shear flow is less than twice the strength.
    left = bow - simple_span_bow(section, _SPAN, *_RISES)[0]
    slid = [each.end - each.start for each in case.sliding] or [0.0]
    for quantity, ours, exact in (
        ("the length that slides", max(slid, key=lambda each: abs(each - length)), length),
        ("the bow", case.deflection(_SPAN / 2), bow),
        ("the bow that is left", case.unloaded.deflection(_SPAN / 2), left),
    ):
        name = f"a core that slips under temperature: {quantity}"
        yield Comparison("Closed forms", name, "relative", "0", abs(float(ours) / exact - 1), TOLERANCE)


def _closed_form(section: SectionProperties) -> tuple[float, float]:
    """Return a, from qy·a + qy·coth(α·(L/2 − a))/α = k·D·|δ|/α², and the bow, ∫x·N·D/Io dx over half the span.

    The faces' force N is qy·x as far as a. From there it nears k·D·|δ|/α² as a hyperbolic cosine.
    """
    from scipy.optimize import brentq

    alpha, half = float(section.slip_decay), _SPAN / 2
    strain = float(section.interior.expansion * _RISES[1] - section.exterior.expansion * _RISES[0])
    full = _STIFFNESS * abs(strain) / alpha**2
    a = brentq(lambda a: _STRENGTH * (a + 1 / math.tanh(alpha * (half - a)) / alpha) - full, 0, 0.999 * half)
    shortfall = _STRENGTH / alpha**2 * (a + math.tanh(alpha * (half - a) / 2) / alpha)
    moment = _STRENGTH * a**3 / 3 + full * (half**2 - a**2) / 2 - shortfall
    return a, math.copysign(float(moment * section.distance / section.own_stiffness), strain)
