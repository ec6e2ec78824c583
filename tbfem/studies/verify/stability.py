"""Buckling, vibration and second order against closed forms. Each sine is a mode of a simple span with any core."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from tbfem.analysis.buckling import buckle
from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import solve
from tbfem.analysis.vibration import modes
from tbfem.model.document import Model
from tbfem.model.loads import AxialLineLoad, AxialLoad, LineLoad
from tbfem.model.properties import SectionProperties
from tbfem.model.structure import Beam, Support
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import GRAVITY
from tbfem.studies.handcalc import on_simple_span
from tbfem.studies.verify.figure import Comparison, shipped

# These are found by subdividing the beam, until they are this close.
TOLERANCE = 1e-6

_MODULI_MPA = (0.0, 0.1, 160.0, 1e5, 1e11)
_SPANS_MM = (1000.0, 6000.0)
_GRID = f"{len(_MODULI_MPA)} cores (G = 0 to 1e11 MPa) × {len(_SPANS_MM)} spans"
_ORDERS = np.arange(1.0, 4.0)


def comparisons() -> Iterator[Comparison]:
    huang = shipped("huang_b")
    beams = [
        on_simple_span(huang.with_parameters(G=modulus), span, "uniform", 1.0, None)
        for modulus, span in product(_MODULI_MPA, _SPANS_MM)
    ]
    for quantity, differences in (
        ("three buckling loads", [_buckling(beam) for beam in beams]),
        ("three natural frequencies", [_vibration(beam) for beam in beams]),
        ("second-order deflection at 0.8·Pcr", [_second_order(beam, 0.8) for beam in beams]),
        ("second-order deflection in a tension of 2·Pcr", [_second_order(beam, -2.0) for beam in beams]),
    ):
        worst = float(np.abs(differences).max())
        yield Comparison("Closed forms", f"{quantity}: {_GRID}", "relative", "0", worst, TOLERANCE)
    critical = _under_own_weight(huang.with_parameters(G=0.0), 3000.0)
    quantity = "buckling of a cantilever with no core under its own weight: g·L³/Io"
    yield Comparison("Closed forms", quantity, "", "7.837347", critical, TOLERANCE * 7.837347)


def _parts(model: Model) -> tuple[SectionProperties, float]:
    member = prepare(model).member
    return member.section, float(member.length)


def _sine_stiffness(section: SectionProperties, wave: Floats) -> Floats:
    """1/In = 1/It + (ν/Io)/(1 + (α/k)²), for a sine of wave number k = n·π/L."""
    total = section.total_stiffness
    slipping = section.couple_stiffness / total / section.own_stiffness
    return np.asarray(1 / (1 / total + slipping / (1 + (section.slip_decay / wave) ** 2)))


def _thrust(section: SectionProperties, span: float, force: float) -> list[AxialLoad]:
    """A compression at the composite centroid is shared between the faces as their EA is."""
    outer = float(force * section.exterior.axial_stiffness / section.axial_stiffness)
    ends = ((0.0, 1), (span, -1))
    return [
        *(AxialLoad(at=at, face="exterior", force=sign * outer) for at, sign in ends),
        *(AxialLoad(at=at, face="interior", force=sign * (force - outer)) for at, sign in ends),
    ]


def _buckling(model: Model) -> Floats:
    """Pn = In·k²."""
    section, span = _parts(model)
    wave = _ORDERS * math.pi / span
    factors = buckle(model.replace(loads=_thrust(section, span, 1.0)), len(wave))["default"].factors
    return np.asarray(factors / (_sine_stiffness(section, wave) * wave**2) - 1)


def _vibration(model: Model) -> Floats:
    """ωn = k²·√(In/m)."""
    section, span = _parts(model)
    wave = _ORDERS * math.pi / span
    mass = sum(face.area * face.unit_weight for face in (section.exterior, section.interior)) / (1000 * GRAVITY)
    circular = 2 * math.pi * np.array(modes(model, len(wave)).frequencies)
    return np.asarray(circular / (wave**2 * np.sqrt(_sine_stiffness(section, wave) / mass)) - 1)


def _second_order(model: Model, share: float) -> float:
    """w(L/2) = Σ over odd n of (4·p/(n·π))·sin(n·π/2)/(In·k⁴ − P·k²)."""
    section, span = _parts(model)
    odd = np.arange(1.0, 2000.0, 2)
    wave = odd * math.pi / span
    critical = _sine_stiffness(section, wave) * wave**2
    force = share * critical[0]
    series = np.sum(4 / (odd * math.pi) * np.sin(odd * math.pi / 2) / ((critical - force) * wave**2))
    loads = [LineLoad(intensity=1.0), *_thrust(section, span, force)]
    bowed = solve(model.replace(beam=model.beam.replace(second_order=True), loads=loads))["default"]
    return float(bowed.deflection(span / 2) / series - 1)


def _under_own_weight(model: Model, length: float) -> float:
    standing = model.replace(
        beam=Beam(length=length), supports=[Support(at=0, type="fixed")], loads=[AxialLineLoad(intensity=-1.0)]
    )
    return float(buckle(standing, 1)["default"].factors[0] * length**3 / _parts(standing)[0].own_stiffness)
