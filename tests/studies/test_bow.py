"""The thermal bow study, against the closed form for a simple span."""

import math

from beams import COUPLE_INERTIA, E_ALUMINIUM, INERTIA, MODELS, OWN_INERTIA, heat, line, mullion, problems_of
from pytest import approx

import tbfem

SHARE, MISMATCH, CORE = COUPLE_INERTIA / INERTIA, 23e-6 * (30 - 70) / 93.99, 160 * 4.988 / 24


def closed_form(core):
    """Return the bow, the shear flow at an end, and its mean over the last 100 mm."""
    alpha = 93.99 * math.sqrt(core / (E_ALUMINIUM * OWN_INERTIA * SHARE))
    r, scale = alpha * 1500, core * 93.99 * -MISMATCH / alpha
    mean = scale * (1 - math.cosh(r - 100 * alpha) / math.cosh(r)) / (100 * alpha)
    return SHARE * MISMATCH * (3000**2 / 8 - (1 - 1 / math.cosh(r)) / alpha**2), scale * math.tanh(r), mean


def test_a_simple_span_bows_toward_its_hot_face():
    case = tbfem.bow(mullion(loads=[heat(70, 30)])).cases["default"]
    (span,), (bow, flow, mean) = case.spans, closed_form(CORE)
    assert (span.bow, span.at, span.direction) == (approx(bow), approx(1500), "outward")
    assert span.rigid_core_bow == approx(SHARE * MISMATCH * 3000**2 / 8)
    assert (abs(case.shear_flow.value), case.mean_shear_flow) == approx((flow, mean))
    assert [abs(slip.value) for slip in case.end_slip] == approx([flow / CORE] * 2)
    assert case.temperatures[0].barrier == 50


def test_bow_and_shear_flow_are_given_for_other_cores():
    effects = tbfem.bow(mullion(loads=[heat(70, 30)])).cases["default"].core_effects
    assert (effects[0].shear_modulus, effects[-1].shear_modulus) == approx((1.6, 16_000))
    for effect in effects:
        bow, flow, _ = closed_form(CORE * effect.multiple)
        assert (effect.bow, effect.shear_flow) == approx((-bow, flow))


def test_a_joint_closes_by_the_growth_of_both_pieces():
    pins = [{"at": 0, "type": "pin"}, {"at": 2000, "type": "roller"}, {"at": 6000, "type": "pin"}]
    model = mullion(6000, supports=pins, joints=[{"at": 2500, "type": "splice"}], loads=[heat(70, 70)])
    case = tbfem.bow(model).cases["default"]
    assert (case.joints[0].axial_exterior, case.joints[0].axial_interior) == approx([-23e-6 * 50 * 6000] * 2)
    assert [span.direction for span in case.spans] == ["none", "none"]


def test_other_loads_are_left_out_with_a_warning():
    study = tbfem.bow(mullion(loads=[heat(70, 30), line(5)]))
    assert study.cases["default"].spans[0].bow == approx(closed_form(CORE)[0])
    assert "has other loads too" in study.warnings[0]
    assert "has no thermal case" in problems_of(tbfem.bow, mullion())


def test_the_command_says_the_direction_in_words(run):
    summer, winter = run("bow", MODELS / "curtain_wall.toml").words.split("Thermal case ")[1:]
    assert "exterior 63 °C, barrier 47.5 °C, interior 32 °C" in summer
    assert "outward, to the exterior" in summer
    assert "inward, to the interior" in winter
    assert list(run("bow", MODELS / "curtain_wall.toml", "--json").json["cases"]) == ["summer", "winter"]
