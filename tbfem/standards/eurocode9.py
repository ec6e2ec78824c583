"""Member strength to EN 1999-1-1:2007, for unwelded metal. Values are floats or arrays in consistent units.

The rules were read from secondary copies, not from the printed code. `UNCONFIRMED` holds those that no source states.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

import numpy as np

from tbfem.quantities.arrays import Number
from tbfem.quantities.units import UnitSystem

BucklingClass = Literal["A", "B"]

MODULUS_MPA = 70_000.0
SHEAR_MODULUS_MPA = 27_000.0
GAMMA_M1 = 1.10

UNCONFIRMED = {
    "buckling_class": "tempers T6 and T66 are of buckling class A, and T5 of class B",
    "moment_factors": "C1 = 1.132, C2 = 0.459 and C3 = 0.525 for a uniform load on a simple span",
    "interaction": "the exponents of 0.8 in 6.3.3",
}


class Curve(NamedTuple):
    imperfection: float  # a
    plateau_end: float  # λ0


COLUMN_CURVES: dict[BucklingClass, Curve] = {"A": Curve(0.20, 0.10), "B": Curve(0.32, 0.0)}
BEAM_CURVE = Curve(0.20, 0.40)  # the lower of the two in 6.3.2


class MomentFactors(NamedTuple):
    C1: Number
    C2: Number
    C3: Number


UNIFORM_LOAD = MomentFactors(1.132, 0.459, 0.525)
ANY_DIAGRAM = UNIFORM_LOAD._replace(C1=1.0)

# β3/ε, C1 and C2, by the class and the number of edges held.
_WALLS = {("A", 2): (22, 32, 220), ("A", 1): (6, 10, 24), ("B", 2): (18, 29, 198), ("B", 1): (5, 9, 20)}


def buckling_class(temper: str) -> BucklingClass:
    """Class A for T6 and T66, as in "6063-T6", and the lower class B for any other. Unconfirmed."""
    return "A" if temper.strip().upper().endswith(("T6", "T66")) else "B"


class Reduction(NamedTuple):
    phi: Number
    chi: Number


def reduction(slenderness: Number, curve: Curve) -> Reduction:
    """6.3.1 and 6.3.2: χ = 1/(φ + √(φ² − λ²)), at most 1, with φ = 0.5·(1 + a·(λ − λ0) + λ²)."""
    imperfection = curve.imperfection * (slenderness - curve.plateau_end)
    phi = 0.5 * (1 + imperfection + slenderness**2)
    # φ² − λ² in factors, which stays infinite rather than undefined where the critical load is zero.
    root = 0.5 * np.sqrt(((1 - slenderness) ** 2 + imperfection) * ((1 + slenderness) ** 2 + imperfection))
    return Reduction(phi, np.minimum(1 / (phi + root), 1.0))


class Resistance(NamedTuple):
    slenderness: Number  # λ
    phi: Number
    chi: Number
    resistance: Number


def column_resistance(
    critical_load: Number, area: Number, proof_strength: Number, of_class: BucklingClass, gamma: Number = GAMMA_M1
) -> Resistance:
    """6.3.1: Nb = χ·Aeff·f0/γM1, with λ = √(Aeff·f0/Ncr). `area` is Aeff."""
    return _resistance(area * proof_strength, critical_load, COLUMN_CURVES[of_class], gamma)


def beam_resistance(
    critical: Number, section_modulus: Number, proof_strength: Number, gamma: Number = GAMMA_M1
) -> Resistance:
    """6.3.2: Mb = χ·Weff·f0/γM1, with λ = √(Weff·f0/Mcr). `section_modulus` is the elastic Weff."""
    return _resistance(section_modulus * proof_strength, critical, BEAM_CURVE, gamma)


class CriticalMoment(NamedTuple):
    lateral_load: Number  # π²·E·Iz/L²
    delta: Number
    moment: Number  # Mcr, with C1


def critical_moment(
    *,
    modulus: Number,
    shear_modulus: Number,
    length: Number,
    lateral_inertia: Number,
    torsion_constant: Number,
    warping_constant: Number,
    zg: Number,
    zj: Number,
    factors: MomentFactors = ANY_DIAGRAM,
) -> CriticalMoment:
    """6.3.2: Mcr = C1·(π²·E·Iz/L²)·(√(Iw/Iz + L²·G·It/(π²·E·Iz) + Δ²) − Δ), with Δ = C2·zg − C3·zj.

    In the ADM's symbols, zg = −g0 and zj = βx/2.
    """
    lateral = math.pi**2 * modulus * lateral_inertia / length**2
    delta = factors.C2 * zg - factors.C3 * zj
    twist = warping_constant / lateral_inertia + shear_modulus * torsion_constant / lateral
    return CriticalMoment(lateral, delta, factors.C1 * lateral * (np.sqrt(twist + delta**2) - delta))


class WallReduction(NamedTuple):
    eta: Number
    beta: Number
    epsilon: Number
    limit: Number  # β3
    C1: float
    C2: float
    rho: Number


def wall_reduction(
    slenderness: Number,
    edges: int,
    proof_strength: Number,
    of_class: BucklingClass,
    units: UnitSystem,
    stress_ratio: Number = 1.0,
) -> WallReduction:
    """6.1.4 and 6.1.5: past β3 a wall counts at ρ = C1/(β/ε) − C2/(β/ε)², with β = η·b/t and ε = √(250 MPa/f0).

    r is the other edge's stress over that of the more compressed edge. η = 0.70 + 0.30·r for r ≥ −1, and 0.80/(1 − r)
    below. With one edge held η is 1, on the safe side, since the free edge may be the more compressed.
    """
    limit, c1, c2 = _WALLS[of_class, edges]
    r = stress_ratio if edges == 2 else 1.0
    eta = np.where(r >= -1, 0.70 + 0.30 * r, 0.80 / (1 - np.minimum(r, -1)))[()]
    beta, epsilon = eta * slenderness, np.sqrt(units.value(250.0, "MPa") / proof_strength)
    relative = np.maximum(beta / epsilon, limit)
    return WallReduction(eta, beta, epsilon, limit * epsilon, c1, c2, (c1 * relative - c2) / relative**2)


def interaction(axial: Number, in_plane: Number, lateral: Number = 0.0) -> Number:
    """6.3.3: (N/Nb)^0.8 + My/Mb + (Mz/Mz,Rd)^0.8, from those three ratios, none below zero. Unconfirmed."""
    total: Number = np.power(axial, 0.8) + in_plane + np.power(lateral, 0.8)
    return total


def _resistance(plastic: Number, critical: Number, curve: Curve, gamma: Number) -> Resistance:
    with np.errstate(divide="ignore"):
        slenderness = np.sqrt(np.divide(plastic, critical))
    phi, chi = reduction(slenderness, curve)
    return Resistance(slenderness, phi, chi, chi * plastic / gamma)
