"""Whatever the user wrote is used or named, and each case is judged with the cores that it brings."""

import pytest
from beams import heat, line, mullion, problems_of, solved, supports
from pytest import approx

import tbfem

DESIGN = {"code": "ADM", "alloy": "6063-T6", "deflection_limit": "L/175", "core_shear_strength": 43}
WIND = {"type": "wind", "case": "W", "pressure": "1 kPa", "widths": [1000, 1000]}


def verdict(design=None, **tables):
    return tbfem.check(mullion(**{"loads": [WIND], "design": DESIGN | (design or {})} | tables))


@pytest.mark.parametrize(
    ("given", "key"),
    [
        ({"allowable_stress": 90}, "alloy"),
        ({"exterior": {"alloy": "6063-T5", "allowable_stress": 50}}, "exterior.alloy"),
        ({"exterior": {"allowable_stress": 50}, "interior": {"allowable_stress": 50}}, "alloy"),
        ({"insert_allowable_stress": 140}, "insert_allowable_stress"),
        ({"cantilever_factor": 1}, "cantilever_factor"),
        ({"core_tension_safety_factor": 4}, "core_tension_safety_factor"),
        ({"joint_travel": 5}, "joint_travel"),
        ({"wind_level": "allowable"}, "wind_level"),
        ({"generate_for": "strength"}, "generate_for"),
        ({"combinations": "ASD", "thermal_factor": 0.5}, "thermal_factor"),
        ({"combinations": "ASD", "live_factor": 0.5}, "live_factor"),
        ({"serviceability": [], "pane_deflection_limit": 19}, "pane_deflection_limit"),
    ],
)
def test_a_key_that_has_no_effect_is_named(given, key):
    assert not any(f"design.{key}" in item for item in verdict().unchecked)
    assert any(f"design.{key}" in item for item in verdict(given).unchecked)


def test_a_case_setting_that_has_no_effect_is_named():
    loads, cases = [WIND, line(1, case="other")], {"W": {"reversible": True}, "other": {"core_shear_strength": 9}}
    unchecked = " ".join(verdict({"strength": "W"}, loads=loads, cases=cases).unchecked)
    assert "cases.W.reversible" in unchecked
    assert "cases.other.core_shear_strength" in unchecked


@pytest.mark.parametrize(
    ("purpose", "serviceability", "strength"),
    [("strength", {"own"}, {"0.6 W", "-0.6 W", "own"}), ("deflection", {"0.6 W", "-0.6 W"}, {"own"})],
)
def test_the_users_list_serves_what_is_not_generated(purpose, serviceability, strength):
    lists = {"serviceability": "own"} if purpose == "strength" else {"strength": "own"}
    design = {"combinations": "ASD", "generate_for": purpose} | lists
    made = verdict(design, combinations={"own": {"W": 0.42}})
    assert set(made.serviceability) == serviceability
    assert set(made.strength) == strength - ({"own"} if purpose == "strength" else set())


def test_wind_at_allowable_level_is_taken_in_full_and_is_not_for_the_eurocodes():
    stress = max(
        c.demand for c in verdict({"combinations": "ASD", "wind_level": "allowable"}).checks if c.check == "stress"
    )
    assert stress == approx(solved(mullion(loads=[line(1)])).stress_interior_air(1500))
    european = {"code": "EC9", "combinations": "EN 1990", "wind_level": "allowable"}
    assert "design.wind_level" in problems_of(verdict, european)


def test_each_core_is_tried_and_a_hot_strength_caps_a_core_that_has_none():
    loads = [line(0.2, case="D"), heat(70, 30, case="sun")]
    cases = {"D": {"kind": "dead", "stiffness": 90}, "sun": {"stiffness": 10, "core_shear_strength": 30}}
    made = verdict({"combinations": "ASD"}, loads=loads, cases=cases)
    (flow,) = (check for check in made.checks if (check.check, check.case) == ("shear_flow", "D + sun"))
    plain = solved(mullion(core=90, loads=[line(0.2), heat(70, 30)])).shear_flow.peak.value
    assert (flow.core_case, flow.demand, flow.limit) == ("D", approx(abs(plain)), approx(30 / 2.5))


def test_an_eccentric_dead_load_along_the_beam_counts_for_deflection():
    glass = {"type": "axial", "case": "D", "at": 3000, "force": -20_000, "face": "exterior"}
    made = verdict({"combinations": "ASD"}, loads=[glass, WIND], cases={"D": {"kind": "dead"}})
    both = (solved(mullion(loads=[glass | {"case": "default"}, line(0.6 * sign)])) for sign in (1, -1))
    expected = max(abs(case.deflection.peak.value) for case in both)
    assert max(check.demand for check in made.checks if check.check == "deflection") == approx(expected)


def test_too_many_yielding_supports_in_a_row_are_refused():
    springs = [support | {"deflection": 100} for support in supports(*range(0, 3041, 10))]
    assert "yielding supports in a row" in problems_of(verdict, length=3040, supports=springs)


def test_an_empty_design_table_survives_saving(write):
    assert tbfem.load(write(mullion(design={}))).design == tbfem.Design()
