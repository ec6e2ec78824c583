"""The benchmarks' true answers, from closed forms that share nothing with the solver."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from peers import AREAS, CORE, DISTANCE, INERTIAS, LOAD, MASS, RIGID_INERTIA, SPAN, THRUST, E
from scipy.optimize import brentq, minimize_scalar

from tbfem.model.properties import CoreProperties, FaceProperties, SectionProperties
from tbfem.quantities.arrays import Floats
from tbfem.standards.tir_a8 import SimpleSpan


def _peak(deflection: Callable[[float], float]) -> float:
    found = minimize_scalar(lambda x: -deflection(x), bounds=(0, SPAN), method="bounded", options={"xatol": 1e-6})
    return -float(found.fun)


def two_spans() -> float:
    """Add to TIR-A8's uniform load on the whole length the force at its middle that holds it level."""
    exterior, interior = (FaceProperties(a, i, 1.0, None, E, 0.0, 0.0) for a, i in zip(AREAS, INERTIAS, strict=True))
    section = SectionProperties("huang", exterior, interior, DISTANCE, CoreProperties(CORE))
    uniform, point = SimpleSpan(section, 2 * SPAN, "uniform", LOAD), SimpleSpan(section, 2 * SPAN, "point", 1.0)
    reaction = uniform.deflection(SPAN) / point.deflection(SPAN)
    return _peak(lambda x: uniform.deflection(x) - reaction * point.deflection(x))


def many_rigid_spans() -> float:
    """The end span of an endless continuous beam, whose first support moment is (3 − √3)/12·w·L²."""
    moment, stiffness = (3 - math.sqrt(3)) / 12 * LOAD * SPAN**2, E * RIGID_INERTIA
    return _peak(
        lambda x: (
            (LOAD * x * (SPAN**3 - 2 * SPAN * x**2 + x**3) / 24 - moment * x * (SPAN**2 - x**2) / (6 * SPAN))
            / stiffness
        )
    )


def _sines(orders: Floats) -> tuple[Floats, Floats]:
    """Return the wave numbers of sines over both spans, and the line load that bends each to a height of 1."""
    waves, axial = orders * math.pi / (2 * SPAN), E * AREAS[0] * AREAS[1] / sum(AREAS)
    return waves, (E * sum(INERTIAS) + axial * DISTANCE**2 / (1 + axial * waves**2 / CORE)) * waves**4


def frequencies() -> list[float]:
    """The first and third modes are sines. The second is the sum of odd sines that stands still at the middle."""
    odd, (first, third) = _sines(np.arange(1.0, 40_000, 2))[1], _sines(np.array([2.0, 4.0]))[1]
    second = brentq(lambda trial: np.sum(1 / (odd - trial)), odd[0] * 1.001, odd[1] * 0.999, xtol=1e-15)
    return [math.sqrt(stiffness / MASS) / (2 * math.pi) for stiffness in (first, second, third)]


def second_order() -> float:
    """Sum the odd sines of the line load and of the middle reaction, at the middle of the first span."""
    waves, stiffness = _sines(np.arange(1.0, 40_000, 2))
    softened, middle = stiffness - THRUST * waves**2, np.sin(waves * SPAN)
    uniform, point = 2 * LOAD / (waves * SPAN) / softened, middle / SPAN / softened
    return float((uniform - point * (uniform @ middle) / (point @ middle)) @ np.sin(waves * SPAN / 2))
