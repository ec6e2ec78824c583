"""The codes' rules where `verify` has no printed figure: against closed forms, and across their own branches."""

import numpy as np
import pytest
from scipy.linalg import eigvalsh

from tbfem.quantities.units import SYSTEMS
from tbfem.standards import adm, eurocode9

KIP, MM = SYSTEMS["in-kip"], SYSTEMS["mm-N"]
T6 = adm.buckling_constants(35.0, 10_100.0, KIP)
SHAPE = {"length": 100.0, "lateral_inertia": 0.92, "torsion_constant": 0.0293, "warping_constant": 6.11}


@pytest.mark.parametrize("system", SYSTEMS.values(), ids=SYSTEMS)
def test_units_change_no_slenderness(system):
    ksi = system.value(1, "ksi")
    constants = adm.buckling_constants(35 * ksi, 10_100 * ksi, system)
    for name, value in constants._asdict().items():
        assert value == pytest.approx(getattr(T6, name) * (1 if name in ("Cc", "Cs") else ksi))
    assert eurocode9.wall_reduction(40.0, 2, system.value(250, "MPa"), "A", system).rho == pytest.approx(0.8 - 0.1375)


def test_every_curve_falls_with_no_step():
    x = np.linspace(0.5, 300, 30_000)
    walls = [adm.wall_in_compression(x, edges, T6) for edges in (1, 2)]
    walls += [adm.wall_in_bending(x, r, T6) for r in (-3.0, -1.0, 0.0)] + [adm.wall_in_shear(x, T6)]
    curves = [wall.stress for wall in walls]
    curves += [adm.column_strength(np.pi**2 * T6.E / x**2, 1.0, T6).stress]
    curves += [adm.lateral_torsional_strength(x, 40.0, 1.0, T6)]
    curves += [eurocode9.wall_reduction(x, edges, 200.0, kind, MM).rho for edges in (1, 2) for kind in "AB"]
    for curve in curves:
        # The manual rounds the constants at which its lines meet their tails.
        assert np.abs(np.diff(np.log(curve))).max() < 0.01
        assert curve[-1] < 0.8 * curve[0] == 0.8 * curve.max()


def test_a_column_between_its_limits():
    # 6061-T6 at λ = 40, by the manual's printed allowable parabola: 25.2 − 0.232·λ + 0.00047·λ².
    stress = adm.column_strength(np.pi**2 * T6.E / 40**2, 1.0, T6).stress / adm.SAFETY_FACTOR
    assert stress == pytest.approx(25.2 - 0.232 * 40 + 0.00047 * 40**2, abs=0.06)
    assert adm.column_strength(np.array([0.0, np.inf]), 2.0, T6).strength.tolist() == [0, 70]


def test_a_webs_factor_follows_its_edge_stresses():
    assert adm.wall_in_bending(50.0, np.array([-3, -1, 0, 1]), T6).m == pytest.approx([0.325, 0.65, 1.15, 1.65])
    eta = eurocode9.wall_reduction(50.0, 2, 200.0, "A", MM, np.array([-3, -1, 0, 1])).eta
    assert eta == pytest.approx([0.2, 0.4, 0.7, 1])
    assert eurocode9.wall_reduction(50.0, 1, 200.0, "A", MM, -1.0).eta == 1


@pytest.mark.parametrize("y0", [0.0, 0.5, -3.0])
def test_the_flexural_torsional_load_is_the_least_eigenvalue(y0):
    found = adm.flexural_torsional_load(
        modulus=10_100, shear_modulus=3800, area=2.0, inertia=11.28, shear_centre=y0, **SHAPE
    )
    euler = np.pi**2 * 10_100 / 100**2
    stiffness, geometric = np.diag([euler * 0.92, 3800 * 0.0293 + euler * 6.11]), [[1, y0], [y0, y0**2 + 6.1]]
    assert found.load == pytest.approx(eigvalsh(stiffness, geometric)[0])


def test_both_codes_give_timoshenkos_moment_and_agree_in_their_signs():
    modulus, shear = 10_100, 0.038 * np.pi**2 * 10_100
    classical = np.pi / 100 * np.sqrt(modulus * 0.92 * (shear * 0.0293 + np.pi**2 * modulus * 6.11 / 100**2))
    us = adm.elastic_moment(modulus=modulus, g0=np.array([0, -2, 0]), monosymmetry=np.array([0, 0, 3]), **SHAPE)
    factors = eurocode9.MomentFactors(1.0, 0.5, 0.5)
    eu = eurocode9.critical_moment(
        modulus=modulus, shear_modulus=shear, zg=np.array([0, 2, 0]), zj=np.array([0, 0, 1.5]), factors=factors, **SHAPE
    )
    assert us.moment[0] == pytest.approx(classical)
    assert us.moment[1] < classical < us.moment[2]
    assert eu.moment == pytest.approx(us.moment)


def test_cb_and_amplification_at_their_bounds():
    moments = np.array([[1, 1, 1, 1], [-1, 0, 0, 0], [0, 0, 0, 0]], dtype=float).T
    assert adm.moment_gradient_factor(*moments).tolist() == [1, 3, 1]
    assert adm.amplification(np.array([0, 5, 10, 20]), 16.0).tolist() == [1, 2, np.inf, np.inf]


def test_eurocode_resistances():
    assert eurocode9.column_resistance(2e5, 1000.0, 200.0, "B").resistance == pytest.approx(0.5721 * 2e5 / 1.1, 1e-4)
    beam = eurocode9.beam_resistance(np.array([0, 2e5, 2e7, np.inf]), 1000.0, 200.0)
    assert beam.chi == pytest.approx([0, 0.7084, 1, 1], abs=5e-5)
    assert eurocode9.interaction(1 / 32, 0.5, 1 / 32) == pytest.approx(0.625)
    assert [eurocode9.buckling_class(name) for name in ("6063-T6", "6060-t66", "6063-T5", "6060-T64")] == list("AABB")
