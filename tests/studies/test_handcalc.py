"""The hand method, and its place beside the solver."""

import math

import pytest
from beams import INERTIA, MODELS, OWN_INERTIA, heat, line, mullion, point, solved, supports
from pytest import approx

import tbfem

K1 = MODELS / "k1.toml"
SHARED_KEYS = ("I", "Io", "Ic", "Ie", "Ie_face_shear", "Se_exterior", "Se_interior", "core_shear_ratio", "shear_flow")
LOADS = {
    "point": point(1500, 1000),
    "uniform": line(1),
    "triangular": {"type": "triangular", "intensity": -2},
    "trapezoidal": {"type": "trapezoidal", "intensity": 2, "ramp": 700},
}


@pytest.mark.parametrize("core", [0, 1e-6, 33, 1e10])
@pytest.mark.parametrize("shape", LOADS)
def test_both_columns_agree_from_no_core_to_a_rigid_one(shape, core):
    worked = tbfem.handcalc(mullion(core=core, loads=[LOADS[shape]]))
    assert worked.load_shape == shape
    assert [worked.hand[key] for key in SHARED_KEYS] == approx(
        [worked.finite_element[key] for key in SHARED_KEYS], rel=1e-9, abs=1e-14
    )


@pytest.mark.parametrize(("core", "inertia"), [(0, OWN_INERTIA), (1e20, INERTIA)])
def test_the_effective_inertias_run_from_io_to_i(core, inertia):
    hand = tbfem.handcalc(mullion(core=core)).hand
    assert (hand["Ie"], hand["Ie_en14024"]) == approx((inertia, inertia), rel=1e-12)


def test_en_14024_is_exact_for_a_sine_load():
    sine = {"type": "table", "points": [(1.5 * step, math.sin(math.pi * step / 2000)) for step in range(2001)]}
    exact = tbfem.handcalc(mullion(loads=[sine])).finite_element["Ie"]
    assert tbfem.handcalc(mullion()).hand["Ie_en14024"] == approx(exact, rel=1e-9)


def test_a_section_alone_gives_tir_a8_tables_8_to_10(run, write):
    section = write(K1.read_text().partition("[beam]")[0].replace("depth = 0.807", "depth = 0.807, least_width = 0.25"))
    hand = run("handcalc", section, "--span", "4 ft", "--load", "point=100", "--set", "G=20 ksi", "--json").json["hand"]
    assert hand["Ie_face_shear"] == approx(0.9765, abs=1e-4)
    assert [hand[key] for key in ("Se_exterior", "Se_interior", "core_shear_ratio")] == approx(
        [1.221, 0.640, 0.439], abs=1e-3
    )
    assert (hand["shear_flow"], hand["shear_flow_upper_bound"]) == approx((11.5, 13.43), abs=0.05)
    assert hand["core_shear_stress"] == approx(hand["shear_flow"] / 0.25)


def test_overhangs_show_as_the_difference():
    worked = tbfem.handcalc(mullion(3360, supports=supports(180, 3180), loads=[point(1680, 1000)]))
    assert worked.hand == approx(tbfem.handcalc(mullion(loads=[LOADS["point"]])).hand)
    assert worked.finite_element["Ie"] > 1.001 * worked.hand["Ie"]
    assert "overhangs" in worked.notes[0]


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"supports": supports(0, 1000, 3000)}, "3 supports"),
        ({"loads": [point(1000, 1)]}, "not one of the four"),
        ({"loads": [line([1, 2])]}, "not one of the four"),
        ({"loads": [line(1), heat(70, 30)]}, "temperature"),
        ({"supports": supports(0, 3000, first="fixed")}, "resists rotation"),
        ({"connectors": [{"at": 0}]}, "connectors"),
    ],
)
def test_where_no_closed_form_applies_the_reason_is_given(run, write, tables, reason):
    path = write(mullion(**tables))
    assert run("handcalc", path, "--json").json["hand"] is None
    assert reason in run("handcalc", path).words


@pytest.mark.parametrize("face_shear", [False, True])
def test_ie_is_the_ratio_of_deflections_in_the_span_that_deflects_most(face_shear):
    def beam(**keys):
        return mullion(5500, supports=supports(0, 2500, 5500), **keys)

    rigid, real, sheared = (
        solved(beam(**keys)).deflection.max.value for keys in ({"core": 1e18}, {}, {"face_shear": True})
    )
    worked = tbfem.handcalc(beam(face_shear=face_shear))
    assert [worked.finite_element[key] for key in ("Ie", "Ie_face_shear")] == approx(
        [INERTIA * rigid / real, INERTIA * rigid / sheared]
    )
    assert [(span.start, span.end) for span in worked.spans] == [(0, 2500), (2500, 5500)]


def test_the_table_names_each_equation(run):
    assert "Ie, effective inertia eq. 9 " in run("handcalc", K1).words


def test_c_and_g_convert_both_ways():
    assert (tbfem.core_stiffness(160, 4.5, 24), tbfem.core_shear_modulus(30, 4.5, 24)) == approx((30, 160))
