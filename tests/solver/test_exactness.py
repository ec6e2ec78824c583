"""The solver at its limits, against closed forms."""

import math

import numpy as np
import pytest
from beams import (
    COUPLE_INERTIA,
    E_ALUMINIUM,
    INERTIA,
    MODELS,
    OWN_INERTIA,
    assert_fields_agree,
    fields_at,
    forces,
    heat,
    line,
    mullion,
    point,
    solved,
    supports,
)
from pytest import approx

import tbfem

SPAN, DISTANCE, SHARE = 3000, 93.99, COUPLE_INERTIA / INERTIA


def decay(core):
    return DISTANCE * math.sqrt(core / (E_ALUMINIUM * OWN_INERTIA * SHARE))


def midspan_deflection(core):
    """Under 1 N/mm: the rigid beam's, plus ν/(α²·EIo)·(L²/8 − (1 − sech r)/α²)."""
    alpha = decay(core)
    slip = (SPAN**2 / 8 - (1 - 1 / math.cosh(min(alpha * SPAN / 2, 700))) / alpha**2) / alpha**2
    return (5 * SPAN**4 / (384 * INERTIA) + SHARE * slip / OWN_INERTIA) / E_ALUMINIUM


@pytest.mark.parametrize(
    ("beam", "deflection", "stress", "flow"),
    [("b", 9.647, 114.5, 13.5), ("c", 9.723, 83.21, 15.5), ("d", 9.787, 61.15, 11.8), ("e", 9.844, 45.17, 7.59)],
)
def test_huang_beams_give_the_published_figures(beam, deflection, stress, flow):
    """LaBelle (2023), Tables 2, 4 and 5. G is printed to three digits, which moves the stress by up to 0.05%."""
    case = solved(tbfem.load(MODELS / f"huang_{beam}.toml"))
    assert case.deflection.max.value == approx(deflection, abs=1e-3)
    assert case.stress_interior_air.max.value == approx(stress, rel=5e-4)
    assert case.shear_flow.max.value == approx(flow, abs=0.1 if flow > 10 else 0.01)


@pytest.mark.parametrize(
    ("core", "inertia"), [(0, OWN_INERTIA), (1e-25, OWN_INERTIA), (1e16, INERTIA), (1e29, INERTIA)]
)
def test_no_core_and_a_rigid_one_give_ordinary_beams(core, inertia):
    case = solved(mullion(core=core))
    assert case.deflection(SPAN / 2) == approx(5 * SPAN**4 / (384 * E_ALUMINIUM * inertia), rel=1e-12)
    flow = 0.25 * SPAN * SHARE / DISTANCE * (core > 1)
    assert case.shear_flow(SPAN / 4) == approx(flow, rel=1e-12, abs=1e-20)


@pytest.mark.parametrize("core", [0.5, 33, 1e4, 1e9])
def test_a_simple_span_follows_the_closed_form(core):
    assert solved(mullion(core=core)).deflection.max.value == approx(midspan_deflection(core), rel=1e-11)


@pytest.mark.parametrize("gap", [1, 1e-3, 1e-6, 1e-8])
def test_nodes_a_hair_apart_cost_no_digit(gap):
    loads = [line(1), *(point(1500 + step * gap, 0) for step in range(-3, 4)), point(gap, 0)]
    assert solved(mullion(core=33, loads=loads)).deflection(1500) == approx(midspan_deflection(33), rel=1e-12)


def test_two_supports_a_hair_apart_clamp_the_beam():
    case = solved(mullion(core=0, supports=supports(0, 1e-6), loads=[point(SPAN, 1)]))
    assert case.deflection(SPAN) == approx(SPAN**3 / (3 * E_ALUMINIUM * OWN_INERTIA), rel=1e-8)


def test_100_000_elements_give_what_one_does():
    table = {"type": "table", "points": [(x, 1) for x in np.linspace(0, SPAN, 100_001).tolist()]}
    case = solved(mullion(core=33, loads=[table]))
    assert (case.deflection.max.value, *forces(case)) == approx((midspan_deflection(33), 1500, 1500), rel=1e-11)
    x = np.linspace(0, SPAN, 23)
    assert_fields_agree(fields_at(case, x), fields_at(solved(mullion(core=33)), x), 1e-10)


def test_a_thousand_spans_end_as_the_three_moment_equation_says():
    case = solved(mullion(1000 * SPAN, core=0, supports=supports(*range(0, 1001 * SPAN, SPAN))))
    assert case.moment([SPAN, 500 * SPAN]) == approx(np.array([3**0.5 - 3, -1]) * SPAN**2 / 12, rel=1e-11)


@pytest.mark.parametrize("core", [0.5, 33, 1e4, 1e9])
def test_thermal_bow_and_its_end_shear_flow_follow_the_closed_form(core):
    mismatch, alpha = 23e-6 * (30 - 70) / DISTANCE, decay(core)
    r = alpha * SPAN / 2
    case = solved(mullion(core=core, loads=[heat(70, 30)]))
    bow = SHARE * mismatch * (SPAN**2 / 8 - (1 - 1 / math.cosh(min(r, 700))) / alpha**2)
    assert case.deflection(SPAN / 2) == approx(bow, rel=1e-11)
    assert abs(case.shear_flow.peak.value) == approx(core * DISTANCE * -mismatch * math.tanh(r) / alpha, rel=1e-11)
    assert case.shear_flow.peak.at == 0


def test_a_beam_that_nothing_holds_along_x_grows_about_its_middle():
    case = solved(mullion(supports=supports(0, SPAN, first="roller"), loads=[heat(70, 70)]))
    assert case.axial_interior([0, SPAN]) == approx(np.array([-1, 1]) * 23e-6 * 50 * SPAN / 2, rel=1e-11)


@pytest.mark.parametrize("core", [0, 1e-18, 1e-12])
def test_a_face_that_floats_on_no_core_has_no_mean_slip(core):
    case = solved(mullion(core=core, loads=[heat(70, 20)]))
    assert case.slip([0, SPAN]) == approx(np.array([1, -1]) * 23e-6 * 50 * SPAN / 2, rel=1e-9)


def test_a_rigid_connector_at_a_fixed_support_is_redundant_and_legal():
    case = solved(mullion(core=0, supports=[{"at": 0, "type": "fixed"}], connectors=[{"at": 0}]))
    assert case.deflection(SPAN) == approx(SPAN**4 / (8 * E_ALUMINIUM * OWN_INERTIA), rel=1e-12)


def test_an_insert_adds_to_the_faces_own_stiffness():
    case = solved(mullion(core=0, section={"insert": {"E": 3 * E_ALUMINIUM, "inertia": OWN_INERTIA}}))
    assert case.deflection(SPAN / 2) == approx(5 * SPAN**4 / (384 * 4 * E_ALUMINIUM * OWN_INERTIA), rel=1e-12)
    assert case.moment_exterior(SPAN / 2) + case.moment_interior(SPAN / 2) == approx(SPAN**2 / 8 / 4, rel=1e-12)


def test_a_station_reads_just_right_of_x_and_just_left_at_the_far_end():
    assert solved(mullion(loads=[point(1000, 3)])).shear([0, 1000, SPAN]) == approx([2, -1, -1])


def test_of_equal_extremes_the_first_is_given():
    case = solved(mullion(2 * SPAN, supports=supports(0, SPAN, 2 * SPAN)))
    assert case.deflection.max.at < SPAN
    assert case.deflection(2 * SPAN - case.deflection.max.at) == approx(case.deflection.max.value, rel=1e-12)
