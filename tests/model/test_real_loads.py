"""Wind, self-weight, climate, a case's own core, and envelopes."""

import pytest
from beams import forces, heat, line, mullion, point, solved
from pytest import approx
from scipy.optimize import brentq

import tbfem

CLIMATE = {
    "outside": {"summer": 41, "winter": -32},
    "inside": {"summer": 21, "winter": 21},
    "glazing": "coated insulating",
    "finish": "light",
    "reference": 20,
}


def wind(**keys):
    return {"type": "wind", "pressure": "2 kPa", "widths": [1200, 1800], **keys}


@pytest.mark.parametrize("keys", [{}, {"shape": "tributary"}, {"shape": "tributary", "transoms": [2200, 900]}])
def test_every_shape_of_wind_has_the_same_total(keys):
    assert forces(solved(mullion(loads=[wind(**keys)]))) == approx([4500, 4500])


def test_a_square_pane_sheds_a_triangle():
    assert solved(mullion(loads=[wind(shape="tributary", widths=3000)])).moment(1500) == approx(3 * 3000**2 / 12)


def test_self_weight_acts_along_the_beam_or_across_it():
    weight = (364.11 + 1225.67) * 2700e-9 * 9.80665 * 3000
    assert solved(mullion(loads=[{"type": "self_weight"}])).reactions[0].axial == approx(-weight)
    assert forces(solved(mullion(loads=[{"type": "self_weight", "direction": "inward"}]))) == approx([weight / 2] * 2)


def faces(climate, **tables):
    study = tbfem.bow(mullion(climate=climate, **tables))
    return {name: (c.temperatures[0].exterior[0], c.temperatures[0].interior[0]) for name, c in study.cases.items()}


def test_a_climate_takes_the_faces_furthest_apart():
    """TIR-A8 §6.5.3.1: in summer 58 to 63 °C against 32 to 38, and in winter −32 against 10 to 15."""
    assert faces(CLIMATE) == {"summer": (63, 32), "winter": (-32, 15)}
    by_climate, by_hand = solved(mullion(climate=CLIMATE), "summer"), solved(mullion(loads=[heat(63, 32)]))
    assert by_climate.deflection(1500) == approx(by_hand.deflection(1500))


def test_the_charts_celsius_figures_hold_in_fahrenheit():
    fahrenheit = CLIMATE | {
        "outside": {"summer": 105.8, "winter": "-32 °C"},
        "inside": {"summer": 69.8, "winter": 69.8},
    }
    assert faces(fahrenheit, units="in-lbf")["summer"] == approx((63 * 1.8 + 32, 32 * 1.8 + 32))


def test_a_surface_temperature_may_be_given():
    assert faces(CLIMATE | {"exterior": {"summer": 88}}) == {"summer": (88, 32), "winter": (-32, 15)}


@pytest.mark.parametrize("units", ["mm-N", "in-kip"])
def test_the_sol_air_balance_is_solved(units):
    sun = {"irradiance": "800 W/m2", "absorptivity": 0.9, "conductance": "17 W/m2/K", "long_wave": "400 W/m2"}
    expected = brentq(
        lambda t: 41 + (0.9 * 800 + 0.9 * 400 - 0.9 * 5.670374419e-8 * (t + 273.15) ** 4) / 17 - t, 0, 200
    )
    found = faces(CLIMATE | {"sol_air": sun}, output_units=units)["summer"][0]
    assert found == approx(expected if units == "mm-N" else expected * 1.8 + 32)


def test_a_case_may_have_its_own_core_and_a_combination_takes_it():
    loads = [line(1, case="wind"), heat(70, 30, case="sun")]
    model = mullion(loads=loads, combinations={"both": {"wind": 1, "sun": 1}}, cases={"sun": {"shear_modulus": 60}})
    soft = model.replace(cases={}, sections=mullion(core=60 * 4.988 / 24).sections)
    for name, expected in (("wind", model.replace(cases={})), ("sun", soft), ("both", soft)):
        assert solved(model, name).deflection(1500) == approx(solved(expected, name).deflection(1500))
    clashing = model.replace(cases={"sun": {"shear_modulus": 60}, "wind": {"shear_modulus": 90}})
    assert solved(clashing, "both").deflection(1500) == approx(solved(soft, "both").deflection(1500))
    assert any("bring different cores" in warning for warning in tbfem.solve(clashing).warnings)


def test_an_envelope_names_the_governing_case(run, write):
    loads = [point(1000, 3, case="near"), point(2000, 6, case="far"), point(1000, -1.5, case="back")]
    path = write(mullion(loads=loads, envelopes={"some": ["near", "back"]}))
    some, every = run("solve", path, "--envelope", "--json", "--at", 500).json["envelopes"].values()
    assert some["extremes"]["moment"]["max"] == {"value": approx(2000), "at": 1000, "case": "near"}
    assert every["extremes"]["moment"]["max"] == {"value": approx(4000), "at": 2000, "case": "far"}
    assert every["stations"]["shear"] | {"max_case": None} == {
        "min": approx([-1]), "max": approx([2]), "min_case": ["back"], "max_case": None,
    }  # fmt: skip
    assert every["reactions"][1]["force"]["max"] == {"value": approx(4), "at": 3000, "case": "far"}
    assert "greatest moment 4 N·m 2000 mm far" in run("solve", path, "--envelope").words
