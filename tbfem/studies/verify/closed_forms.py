"""The solver against closed forms, which share none of its code. Each figure is the greatest relative difference."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from tbfem.analysis.solve import solve
from tbfem.model.document import Model
from tbfem.model.loads import TemperatureLoad
from tbfem.standards.thermal_bow import simple_span_bow
from tbfem.standards.tir_a8 import EQUATIONS, LoadShape, SimpleSpan
from tbfem.studies.handcalc import on_simple_span
from tbfem.studies.verify.figure import Comparison, shipped

TOLERANCE = 1e-9

_MODULI_MPA = (0.0, 1e-20, 1e-10, 1e-6, 1e-3, 0.1, 1.0, 10.0, 160.0, 1e3, 1e5, 1e8, 1e11)
_SPANS_MM = (100.0, 1000.0, 3000.0, 20_000.0)
_STATIONS = np.array([0.0, 0.03, 0.2, 0.37, 0.5, 0.81])
_GRID = f"{len(_MODULI_MPA)} cores (G = 0 to 1e11 MPa) × {len(_SPANS_MM)} spans (0.1 to 20 m)"


def comparisons() -> Iterator[Comparison]:
    k1 = shipped("k1")
    plotted = _differences(
        k1.replace(beam=k1.beam.replace(face_shear=False)), "point", 400.0, 0.0, np.linspace(0, 1, 73)
    )
    for number, curve in (
        (39, "deflection"),
        (40, "shear flow"),
        (41, "the faces' own moment"),
        (41, "the couple's moment"),
    ):
        yield _agreement(f"TIR-A8 Figure {number}", f"{curve} at every inch, against §7.5", plotted[curve])

    huang = shipped("huang_b")
    beams = [(huang.with_parameters(G=modulus), span) for modulus, span in product(_MODULI_MPA, _SPANS_MM)]
    for shape in EQUATIONS:
        ramps = [0.23 * span if shape == "trapezoidal" else None for _, span in beams]
        worst = np.max(
            [
                list(
                    _differences(
                        on_simple_span(model, span, shape, 1.0, ramp), shape, 1.0, ramp or 0.0, _STATIONS
                    ).values()
                )
                for (model, span), ramp in zip(beams, ramps, strict=True)
            ]
        )
        yield _agreement("Closed forms", f"TIR-A8 §7.5, {shape} load: {_GRID}", float(worst))
    yield _agreement("Closed forms", f"thermal bow: {_GRID}", float(np.max([_bow_difference(*beam) for beam in beams])))


def _agreement(source: str, quantity: str, difference: float) -> Comparison:
    return Comparison(source, quantity, "relative", "0", difference, TOLERANCE)


def _differences(model: Model, shape: LoadShape, load: float, ramp: float, stations: np.ndarray) -> dict[str, float]:
    result = solve(model)
    member, case = result.problem.member, result["default"]
    hand, x = SimpleSpan(member.section, float(member.length), shape, load, ramp), stations * float(member.length)
    own, stresses = np.array([hand.own_moment(at) for at in x]), np.array([hand.stresses(at) for at in x])
    moment = np.array([hand.moment(at) for at in x])
    pairs = {
        "deflection": (case.deflection(x), np.array([hand.deflection(at) for at in x])),
        "shear flow": (case.shear_flow(x), np.array([hand.shear_flow(at) for at in x])),
        "the faces' own moment": (case.moment_exterior(x) + case.moment_interior(x), own),
        "stress": (np.array((case.stress_exterior_air(x), case.stress_interior_air(x))).T, stresses),
    }
    differences = {name: _relative(ours, theirs, np.abs(theirs).max()) for name, (ours, theirs) in pairs.items()}
    return differences | {"the couple's moment": _relative(case.moment_couple(x), moment - own, moment.max())}


def _relative(ours: np.ndarray | float, theirs: np.ndarray | float, scale: float) -> float:
    return float(np.max(np.abs(ours - theirs)) / (scale or 1.0))


def _bow_difference(model: Model, span: float) -> float:
    heated = on_simple_span(model, span, "uniform", 0.0, None).replace(
        loads=[TemperatureLoad(reference=20, exterior=70, interior=30)]
    )
    result = solve(heated)
    section, case = result.problem.member.section, result["default"]
    bow, flow = simple_span_bow(section, span, 50, 10)
    # A soft core's bow is the small difference of two large terms, so it is judged against a rigid core's.
    rigid, _ = simple_span_bow(result.problem.member.with_cores((1e30,)).section, span, 50, 10)
    return max(_relative(case.deflection(span / 2), bow, abs(rigid)), _relative(abs(case.shear_flow(0)), flow, flow))
