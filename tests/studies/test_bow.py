"""The thermal bow study, against the closed form for a simple span."""

import math

import pytest
from beams import (
    COUPLE_INERTIA,
    E_ALUMINIUM,
    HUANG,
    INERTIA,
    MODELS,
    OWN_INERTIA,
    heat,
    line,
    mullion,
    problems_of,
    supports,
)
from pytest import approx

import tbfem
from tbfem.errors import Kind, kind_of
from tbfem.writers.plots.bow import draw_bow
from tbfem.writers.text.bow import bow_blocks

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


def with_stiff_end(multiple=1):
    sections = {name: HUANG | {"core": {"stiffness": multiple * core}} for name, core in (("main", 16), ("end", 100))}
    return mullion(sections=sections, segments=[{"from": 0, "to": 600, "section": "end"}], loads=[heat(70, 25)])


@pytest.mark.parametrize("multiple", [0.25, 1, 4])
def test_the_core_table_scales_the_core_of_each_section(multiple):
    (row,) = (e for e in tbfem.bow(with_stiff_end()).cases["default"].core_effects if e.multiple == multiple)
    plain = tbfem.solve(with_stiff_end(multiple))["default"]
    assert (row.stiffness, row.bow, row.shear_flow) == approx(
        (16 * multiple, abs(plain.deflection.peak.value), abs(plain.shear_flow.peak.value))
    )


def test_a_beam_with_no_core_has_one_row_and_says_so():
    study = tbfem.bow(mullion(core=0, loads=[heat(70, 30)]))
    (row,) = study.cases["default"].core_effects
    assert (row.multiple, row.stiffness, row.bow, row.shear_flow) == (1, 0, 0, 0)
    assert "has no core" in str(list(bow_blocks(study)))


def test_the_greatest_bow_may_be_that_of_a_cantilever():
    """The beam curves as a simple span does, and the chord of its first half is carried on to the tip."""
    case = tbfem.bow(mullion(supports=supports(0, 1500), loads=[heat(70, 30)])).cases["default"]
    assert [e.bow for e in case.core_effects if e.multiple == 1] == approx([-2 * closed_form(CORE)[0]])


def in_gaps(play):
    held = [{"at": at, "type": "roller", "gap": {"inward": play, "outward": play}} for at in (0, 1500, 3000)]
    return mullion(supports=held, loads=[heat(70, 30)])


def test_a_beam_that_floats_in_its_gaps_bows_freely():
    study, (bow, flow, _) = tbfem.bow(in_gaps(20)), closed_form(CORE)
    case = study.cases["default"]
    assert case.result.deflection([0, 1500, 3000]) == approx([-bow / 3, 2 * bow / 3, -bow / 3])
    assert abs(case.shear_flow.value) == approx(flow)
    assert [(reaction.force, reaction.gap) for reaction in case.result.reactions] == [(0, "open")] * 3
    assert Kind.FLOATS in map(kind_of, study.warnings)


@pytest.mark.parametrize(("model", "panels"), [(in_gaps(1), 4), (mullion(core=0, loads=[heat(70, 30)]), 2)])
def test_no_panel_of_the_plot_is_empty(model, panels):
    study = tbfem.bow(model)
    picture = draw_bow(study)
    assert [max(len(curve.get_xdata()) for curve in axes.lines) > 1 for axes in picture.axes] == [True] * panels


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
