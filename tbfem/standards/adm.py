"""Member strength to the Aluminum Design Manual 2020, for unwelded tempers T5 and T6.

The rules were read from secondary copies, not from the printed manual. Values are floats or arrays in consistent units.
Every strength is nominal: divide it by Ω for ASD.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Number
from tbfem.quantities.units import UnitSystem

MODULUS_KSI = 10_100.0
SHEAR_MODULUS_KSI = 3_800.0
SAFETY_FACTOR = 1.65
RUPTURE_SAFETY_FACTOR = 1.95
SHEAR_TO_YIELD = 0.6
CANTILEVER_CB = 1.3

# C.2: under ASD, second-order effects are found at 1.6 times the combination, and with 0.8 of the stiffness.
ASD_LOAD_FACTOR = 1.6
STIFFNESS_FACTOR = 0.8


class BucklingConstants(NamedTuple):
    """B is an intercept, D a slope and C an intersection: of columns, plates, plates in bending, and shear."""

    Fcy: Number
    Fsy: Number
    E: Number
    Bc: Number
    Dc: Number
    Cc: Number
    Bp: Number
    Dp: Number
    Bbr: Number
    Dbr: Number
    Bs: Number
    Ds: Number
    Cs: Number


def buckling_constants(yield_strength: Number, modulus: Number, units: UnitSystem) -> BucklingConstants:
    """B.4, with Fcy = Fty, Fsy = 0.6·Fty, and the plain numbers in ksi.

    Bc  = Fcy·(1 + (Fcy/2250)^(1/2))      Dc  = (Bc/10)·√(Bc/E)        Cc = 0.41·Bc/Dc
    Bp  = Fcy·(1 + (Fcy/1500)^(1/3))      Dp  = (Bp/10)·√(Bp/E)
    Bbr = 1.3·Fcy·(1 + (Fcy/340)^(1/3))   Dbr = (Bbr/20)·√(6·Bbr/E)
    Bs  = Fsy·(1 + (Fsy/800)^(1/3))       Ds  = (Bs/10)·√(Bs/E)        Cs = 0.41·Bs/Ds
    """
    ksi, fcy, fsy = units.value(1.0, "ksi"), yield_strength, SHEAR_TO_YIELD * yield_strength
    bc = fcy * (1 + np.sqrt(fcy / (2250 * ksi)))
    bp = fcy * (1 + np.cbrt(fcy / (1500 * ksi)))
    bbr = 1.3 * fcy * (1 + np.cbrt(fcy / (340 * ksi)))
    bs = fsy * (1 + np.cbrt(fsy / (800 * ksi)))
    dc, dp, ds = (b / 10 * np.sqrt(b / modulus) for b in (bc, bp, bs))
    dbr = bbr / 20 * np.sqrt(6 * bbr / modulus)
    return BucklingConstants(fcy, fsy, modulus, bc, dc, 0.41 * bc / dc, bp, dp, bbr, dbr, bs, ds, 0.41 * bs / ds)


class ColumnStrength(NamedTuple):
    slenderness: Number  # λ
    plateau_end: Number  # λ1
    stress: Number  # Fc
    strength: Number  # Pn = Fc·A


def column_strength(critical_load: Number, area: Number, constants: BucklingConstants) -> ColumnStrength:
    """E.2, with λ = π·√(E·A/Pcr) and λ1 = (Bc − Fcy)/Dc.

    Fc = Fcy up to λ1; (Bc − Dc·λ)·(0.85 + 0.15·(Cc − λ)/(Cc − λ1)) up to Cc; then 0.85·π²·E/λ².
    """
    c = constants
    with np.errstate(divide="ignore", invalid="ignore"):
        slenderness = math.pi * np.sqrt(np.divide(c.E * area, critical_load))
        plateau_end = (c.Bc - c.Fcy) / c.Dc
        inelastic = (c.Bc - c.Dc * slenderness) * (0.85 + 0.15 * (c.Cc - slenderness) / (c.Cc - plateau_end))
        stress = _in_turn(slenderness, c.Fcy, plateau_end, inelastic, c.Cc, 0.85 * critical_load / area)
    return ColumnStrength(slenderness, plateau_end, stress, stress * area)


class FlexuralTorsionalLoad(NamedTuple):
    lateral: Number  # Py
    torsional: Number  # Pz
    polar_radius: Number  # r0
    coupling: Number  # H
    load: Number  # never above Py or Pz


def flexural_torsional_load(
    *,
    modulus: Number,
    shear_modulus: Number,
    length: Number,
    area: Number,
    inertia: Number,
    lateral_inertia: Number,
    torsion_constant: Number,
    warping_constant: Number,
    shear_centre: Number,
) -> FlexuralTorsionalLoad:
    """E.2, for a shape that is symmetric about the plane of bending: (Py + Pz − √((Py + Pz)² − 4·H·Py·Pz))/(2·H).

    Py = π²·E·Iy/L², Pz = (G·J + π²·E·Cw/L²)/r0², r0² = y0² + (Ix + Iy)/A and H = 1 − y0²/r0².
    """
    euler = math.pi**2 * modulus / length**2
    polar = shear_centre**2 + (inertia + lateral_inertia) / area
    py, pz = euler * lateral_inertia, (shear_modulus * torsion_constant + euler * warping_constant) / polar
    eccentric = shear_centre**2 / polar
    # The same root, written so that nothing cancels.
    load = 2 * py * pz / (py + pz + np.sqrt((py - pz) ** 2 + 4 * eccentric * py * pz))
    return FlexuralTorsionalLoad(py, pz, np.sqrt(polar), 1 - eccentric, load)


def plastic_moment(
    plastic_modulus: Number, tension_modulus: Number, compression_modulus: Number, yield_strength: Number
) -> Number:
    """F.2: Mnp = min(Z·Fcy, 1.5·St·Fty, 1.5·Sc·Fcy)."""
    least: Number = np.minimum(plastic_modulus, 1.5 * np.minimum(tension_modulus, compression_modulus))
    return least * yield_strength


def moment_gradient_factor(greatest: Number, quarter: Number, middle: Number, three_quarter: Number) -> Number:
    """F.4: Cb = 4·Mmax/√(Mmax² + 4·MA² + 7·MB² + 4·MC²), at most 3. It is 1 where there is no moment.

    It does not hold for a cantilever (`CANTILEVER_CB`), or where one flange has under a tenth of Iy (1).
    """
    spread = np.sqrt(greatest**2 + 4 * quarter**2 + 7 * middle**2 + 4 * three_quarter**2)
    with np.errstate(invalid="ignore"):
        factor: Number = np.where(spread == 0, 1.0, np.minimum(4 * np.abs(greatest) / spread, 3.0))[()]
    return factor


class ElasticMoment(NamedTuple):
    lateral_load: Number  # π²·E·Iy/Lb²
    U: Number
    moment: Number  # Me, without Cb


def elastic_moment(
    *,
    modulus: Number,
    length: Number,
    lateral_inertia: Number,
    torsion_constant: Number,
    warping_constant: Number,
    g0: Number,
    monosymmetry: Number,
) -> ElasticMoment:
    """F.4: Me = (π²·E·Iy/Lb²)·(U + √(U² + 0.038·J·Lb²/Iy + Cw/Iy)), with U = 0.5·g0 + 0.25·βx.

    g0 runs from the shear centre to the load, and is negative when the load points toward the shear centre. βx is
    positive when the larger flange is compressed. The factors in U are those of Example 28.
    """
    lateral = math.pi**2 * modulus * lateral_inertia / length**2
    u = 0.5 * g0 + 0.25 * monosymmetry
    twist = (0.038 * torsion_constant * length**2 + warping_constant) / lateral_inertia
    return ElasticMoment(lateral, u, lateral * (u + np.sqrt(u**2 + twist)))


def beam_slenderness(elastic: Number, cb: Number, compression_modulus: Number, modulus: Number) -> Number:
    """F.4, for any shape: λ = π·√(E·Sc/(Cb·Me))."""
    slenderness: Number = math.pi * np.sqrt(modulus * compression_modulus / (cb * elastic))
    return slenderness


def closed_shape_slenderness(
    length: Number, cb: Number, compression_modulus: Number, lateral_inertia: Number, torsion_constant: Number
) -> Number:
    """F.4, for a closed shape: λ = 2.3·√(Lb·Sc/(Cb·√(Iy·J)))."""
    slenderness: Number = 2.3 * np.sqrt(
        length * compression_modulus / (cb * np.sqrt(lateral_inertia * torsion_constant))
    )
    return slenderness


def lateral_torsional_strength(
    slenderness: Number, plastic: Number, compression_modulus: Number, constants: BucklingConstants
) -> Number:
    """F.4: Mn = Mnp·(1 − λ/Cc) + π²·E·λ·Sc/Cc³ below Cc, then π²·E·Sc/λ². It is never above Mnp."""
    cc, euler = constants.Cc, math.pi**2 * constants.E * compression_modulus
    inelastic = plastic * (1 - slenderness / cc) + euler * slenderness / cc**3
    elastic = euler / np.maximum(slenderness, cc) ** 2
    strength: Number = np.minimum(np.where(slenderness < cc, inelastic, elastic), plastic)
    return strength


class WallStrength(NamedTuple):
    """With x = b/t: `plateau` to `plateau_end`, `intercept` − `slope`·x to `tail_start`, then `tail`/x^`power`."""

    clause: str
    slenderness: Number  # x
    m: Number
    plateau: Number
    plateau_end: Number
    intercept: Number
    slope: Number
    tail_start: Number
    tail: Number
    power: int

    @property
    def stress(self) -> Number:
        x = self.slenderness
        line, tail = self.intercept - self.slope * x, self.tail / x**self.power
        return _in_turn(x, self.plateau, self.plateau_end, line, self.tail_start, tail)


def wall_in_compression(slenderness: Number, edges: int, constants: BucklingConstants) -> WallStrength:
    """B.5.4.1 for one edge held (m = 5.0), and B.5.4.2 for both (m = 1.6).

    Fcy; then Bp − m·Dp·x up to 0.35·Bp/(m·Dp); then 2.27·√(Bp·E)/(m·x).
    """
    c, (clause, m) = constants, {1: ("B.5.4.1", 5.0), 2: ("B.5.4.2", 1.6)}[edges]
    return _wall(clause, slenderness, m, c.Fcy, c.Bp, c.Dp, 0.35, 2.27 * np.sqrt(c.Bp * c.E), 1)


def wall_in_bending(slenderness: Number, stress_ratio: Number, constants: BucklingConstants) -> WallStrength:
    """B.5.5.1, both edges held: 1.5·Fcy; then Bbr − m·Dbr·x up to 0.5·Bbr/(m·Dbr); then 2.04·√(Bbr·E)/(m·x).

    r is the other edge's stress over that of the more compressed edge: −1 in pure bending.
    m = 1.15 + r/2 for −1 < r < 1, and 1.3/(1 − r) below that.
    """
    c, r = constants, stress_ratio
    m = np.where(r > -1, 1.15 + r / 2, 1.3 / (1 - np.minimum(r, -1)))[()]
    return _wall("B.5.5.1", slenderness, m, 1.5 * c.Fcy, c.Bbr, c.Dbr, 0.5, 2.04 * np.sqrt(c.Bbr * c.E), 1)


def wall_in_shear(slenderness: Number, constants: BucklingConstants) -> WallStrength:
    """G.2, both edges held, on depth × thickness: Fsy; then Bs − m·Ds·x up to Cs/m; then π²·E/(m·x)². m = 1.25."""
    c = constants
    return _wall("G.2", slenderness, 1.25, c.Fsy, c.Bs, c.Ds, 0.41, math.pi**2 * c.E, 2)


def amplification(load: Number, critical_load: Number, load_factor: Number = ASD_LOAD_FACTOR) -> Number:
    """C.2, on a first-order moment: 1/(1 − 1.6·P/Pcr) under ASD. It is infinite at and past buckling."""
    with np.errstate(divide="ignore"):
        factor: Number = 1 / np.maximum(1 - load_factor * load / critical_load, 0.0)
    return factor


def interaction(axial: Number, in_plane: Number, lateral: Number = 0.0) -> Number:
    """H.1: P/Pc + Mx/Mcx + My/Mcy, from those three ratios. The moments are of second order."""
    return axial + in_plane + lateral


def _wall(
    clause: str, x: Number, m: Number, plateau: Number, b: Number, d: Number, knee: float, tail: Number, power: int
) -> WallStrength:
    slope = m * d
    return WallStrength(
        clause, x, m, plateau, (b - plateau) / slope, b, slope, knee * b / slope, tail / m**power, power
    )


def _in_turn(x: Number, plateau: Number, plateau_end: Number, line: Number, tail_start: Number, tail: Number) -> Number:
    chosen: Number = np.where(x <= plateau_end, plateau, np.where(x < tail_start, line, tail))[()]
    return chosen
