"""Functions and angles in typed values, and values that are varied."""

import math

import numpy as np
import pytest
from beams import line, mullion, problems_of
from pytest import approx

import tbfem
from tbfem.cli.ranges import typed_items
from tbfem.quantities.units import LENGTH, RATIO, TEMPERATURE
from tbfem.readers.headings import unit_named
from tbfem.resolve.scope import Scope
from tbfem.resolve.typed import typed_value


def value_of(text, dimension=LENGTH, **parameters):
    return typed_value(Scope("mm-N", None, {"L": "3.5 m", **parameters}), text, dimension, "value")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("min(L/175, 19 mm)", 19),
        ("MAX (L/175, 19 mm, 3/4 in)", 20),
        ("min(1 1/2 in, 2 in)", 38.1),
        ("min(6'-6\", L)", 1981.2),
        ("-abs(1 m - L) * 2", -5000),
        ("sqrt((3 m)^2 + (4 m)^2)", 5000),
        ("-sqrt(4)^2", -4),
        ("max(min(L, 2 m), (1 + 2) * 100) + 1,5", 2001.5),
        ("L * sin(30 deg)", 1750),
        ("L * cos(-60°)", 1750),
        ("2 m/tan(45 degrees)", 2000),
        ("sin(60 * 1/2°)", 0.5),
        ("cos(2 rad)", math.cos(2)),
        ("sin(0.5)", math.sin(0.5)),
    ],
)
def test_functions(text, expected):
    assert value_of(text) == approx(expected)


def test_a_right_angle_is_exact():
    assert value_of("L * cos(90 deg)") == value_of("L * sin(180°)") == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("min(L/175,19 mm)", "ambiguous"),
        ("abs((1,5))", "ambiguous"),
        ("min(L, 1 kN)", "compares a length and a force"),
        ("sqrt(L)", "but a length is needed"),
        ("sqrt(-4)", "negative"),
        ("min(L)", "two or more"),
        ("min(L, )", "where a number should be"),
        ("min(L, (1, 2))", "no function"),
        ("min(L, 1", "never closed"),
        ("abs(L, L)", "takes one"),
        ("sin(L)", "an angle is needed"),
        ("sin(30)", 'Write "30 deg"'),
        ("sin(22.5)", 'Write "22.5 deg"'),
        ("sin(5)", '"5 rad"'),
        ("tan(90°)", "not a finite number"),
        ("2 sin(1)", "needs a *"),
        ("sqr(4)", 'Did you mean "sqrt"'),
        ("abs(-10 °F)", "another scale"),
    ],
)
def test_doubtful_calls_are_refused(text, cause):
    assert cause in problems_of(value_of, text)


def test_a_parameter_keeps_its_meaning():
    assert value_of("min(L, max) - sin", max=7, sin=2) == 5
    assert value_of("6 mm/deg", deg=2) == value_of("6/deg", RATIO, deg=2) == 3
    assert "needs a *" in problems_of(value_of, "30 deg", deg=2)
    assert "as a function" in problems_of(value_of, "abs(2)", abs=2)


def test_degrees_of_angle_are_no_temperature():
    assert value_of("max(50 deg F, 5 °C)", TEMPERATURE) == approx(10)
    assert "write °C or °F" in problems_of(value_of, "k * 20°", TEMPERATURE, k=1)
    assert unit_named("°") is unit_named("deg") is None


def test_a_doubtful_angle_spoils_only_its_own_beam():
    model = mullion(parameters={"a": 0.5}, loads=[line("min(sin(a), 0.7)")])
    full = tbfem.solve(mullion())["default"].deflection.max.value
    swept = tbfem.sweep(model, {"a": [0.5, 1, 5, 22.5]})["default"]
    np.testing.assert_allclose(swept.max_deflection, full * np.array([math.sin(0.5), 0.7, np.nan, np.nan]))


def test_a_list_is_not_split_inside_a_call():
    assert typed_items("min(L, 2 m),max(1, abs(2))", "--vary")[0] == ["min(L, 2 m)", "max(1, abs(2))"]


USES = {
    "difference": {"type": "temperature", "reference": 20, "interior": 20, "exterior": "20 + p"},
    "reading": {"type": "temperature", "reference": 20, "interior": 20, "exterior": "p"},
    "intensity": line("p"),
    "factor": line("p * 1 N/mm"),
    "angle": line("sin(p)"),
}
TYPED = ["50K", "50°C", "122°F", "5", "0.5", "2kN/m", "2kN", "50%", "30deg", "2rad", "2N*mm2", "max(q, 3)"]


@pytest.mark.parametrize("units", ["mm-N", "in-lbf"])
@pytest.mark.parametrize(
    ("use", "own"),
    [
        *((use, 1) for use in USES),
        ("reading", "300 K"),
        ("reading", "50 °C"),
        ("intensity", "1 kN/m"),
        ("angle", "20°"),
    ],
)
def test_vary_does_what_set_does(run, write, use, own, units):
    path = write(mullion(units=units, parameters={"p": own, "q": 1}, loads=[USES[use]]))
    for text in TYPED:
        swept = run("sweep", path, "--vary", f"p={text},{text}", "--json")
        try:
            deflection = tbfem.solve(tbfem.load(path, {"p": text}))["default"].deflection
        except tbfem.InputError:
            assert swept.code == 2 or swept.json["rows"][0]["max_deflection"] is None, text
        else:
            assert swept.code == 0, swept.err
            peak = max(abs(deflection.max.value), abs(deflection.min.value))
            assert abs(swept.json["rows"][0]["max_deflection"]) == approx(peak), text


def test_values_may_not_follow_a_parameter_that_is_varied_too(run, write):
    path = write(mullion(parameters={"p": 1, "q": 1, "r": "2*q"}, loads=[line("p*q")]))
    assert "depends on q" in run("sweep", path, "--vary", "p=r,2*r", "--vary", "q=1,2").err
