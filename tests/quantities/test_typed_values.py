"""Values as people type them."""

import numpy as np
import pint
import pytest
from beams import mullion, problems_of, solved
from hypothesis import given, settings, strategies as st
from pytest import approx

import tbfem
from tbfem.quantities import units
from tbfem.quantities.units import (
    EXPANSION,
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    STRESS,
    SYSTEMS,
    TEMPERATURE,
    UNITS,
)
from tbfem.resolve.scope import Scope
from tbfem.resolve.typed import typed_value

METRIC, INCH = SYSTEMS["mm-N"], SYSTEMS["in-lbf"]


def value_of(text, dimension, system):
    return typed_value(Scope(system.name), text, dimension, "value")


@pytest.mark.parametrize(
    ("texts", "dimension", "system", "expected"),
    [
        ("600 Nm|0.6 kNm|0.6 kN*m|0.6 kN·m|0.6 kN-m|600000 Nmm|0.6 kN m|0,6 KNM", MOMENT, METRIC, 6e5),
        ("3.562e6 mm4|356.2 cm^4|356.2 cm⁴|356.2cm**4", INERTIA, METRIC, 3.562e6),
        ("2,5 kN|2.5kN|250 daN|２．５ ｋＮ", FORCE, METRIC, 2500),
        ("1,500.5 lbf|1.5005 kip", FORCE, INCH, 1500.5),
        ("1.500,5 N|1 500,5 N|1'500.5 N", FORCE, METRIC, 1500.5),
        ("8 600 N|8\u00a0600\u00a0N|8\u202f600 N", FORCE, METRIC, 8600),
        ("6'-6\"|6 ft 6 in|6’-6”|6' 6\"|6.5 feet", LENGTH, INCH, 78),
        ('1 1/2 in|1-1/2"|1½ in', LENGTH, INCH, 1.5),
        ('3/4"|¾ in|19.05 mm', LENGTH, INCH, 0.75),
        ("160 °F|160F|160 deg F", TEMPERATURE, METRIC, 128 / 1.8),
        ("71.1 degC|71,1 ℃|344.25 K", TEMPERATURE, INCH, 71.1 * 1.8 + 32),
        ("-40 °F|−40 °C", TEMPERATURE, METRIC, -40),
        ("12.8e-6 /°F|12.8e-6 1/F|12.8e-6 per °F", EXPANSION, METRIC, 12.8e-6 * 1.8),
        ("30 psf|30 lb/ft2", STRESS, INCH, 30 / 144),
        ("80 ksi", STRESS, INCH, 80_000),
        ("2 plf|2 lbs/ft", LINE_LOAD, INCH, 2 / 12),
        ("100 lbs", FORCE, INCH, 100),
        ("33 N/mm²|33 mpa|0.033 GPa", STRESS, METRIC, 33),
        ("1.2 kpa|1.2 kN/m2", STRESS, METRIC, 1.2e-3),
        ("−5|–5 mm|2 - 7|-(2^2) - 1|-2^2 - 1", LENGTH, METRIC, -5),
        ("3 m/3 + 180 mm|(1 m + 18 cm)", LENGTH, METRIC, 1180),
    ],
)
def test_a_value_means_what_an_engineer_means(texts, dimension, system, expected):
    assert {text: value_of(text, dimension, system) for text in texts.split("|")} == approx(
        dict.fromkeys(texts.split("|"), expected), rel=1e-12
    )


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("0.6 kN/m", MOMENT, "is a force per length, but a moment is needed"),
        ("1,500 lbf", FORCE, "may mean 1500 or 1.5"),
        ("3 m + 2 kN", LENGTH, "adds a length and a force"),
        ("3 meterz", LENGTH, 'Did you mean "meter'),
        ("9**9**9", LENGTH, "not a finite number"),
        ("1/0", LENGTH, "not a finite number"),
        ('__import__("os")', LENGTH, "not a parameter"),
        ("3 § 4", LENGTH, "U+00A7"),
        ("(" * 30 + "1" + ")" * 30, LENGTH, "nested more than"),
        ("1+" * 300 + "1", LENGTH, "longer than the limit"),
        ("", LENGTH, "is empty"),
    ],
)
def test_a_doubtful_value_is_refused_with_its_cause(text, dimension, cause):
    assert cause in problems_of(value_of, text, dimension, METRIC)


def test_parameters_may_use_each_other_in_any_order_but_not_themselves():
    model = mullion("L", parameters={"L": "2*half", "half": "1.5 m"})
    assert solved(model).reactions[1].at == 3000
    assert "refers to itself: " in problems_of(tbfem.solve, model.with_parameters(half="L/2"))
    assert "is a force, but a length is needed" in problems_of(tbfem.solve, model.with_parameters(half="2 kN"))


PINT_NAMES = {
    '"': "inch", "'": "foot", "n": "newton", "dan": "decanewton", "kn": "kN", "kg": "kgf", "lb": "lbf", "lbs": "lbf",
    "pound": "lbf", "pounds": "lbf", "nmm": "N*mm", "nm": "N*m", "knmm": "kN*mm", "kncm": "kN*cm", "knm": "kN*m",
    "pa": "Pa", "kpa": "kPa", "mpa": "MPa", "gpa": "GPa", "psf": "lbf/ft**2", "ksf": "kip/ft**2", "pli": "lbf/inch",
    "plf": "lbf/ft", "klf": "kip/ft", "pcf": "lbf/ft**3", "k": "kelvin", "w": "watt", "btuh": "Btu_it/hour",
    **dict.fromkeys(("°c", "c", "degc", "celsius"), "delta_degC"),
    **dict.fromkeys(("°f", "f", "degf", "fahrenheit"), "delta_degF"),
}  # fmt: skip


def test_the_table_of_units_agrees_with_pint():
    registry = pint.UnitRegistry()
    bases = [registry.Unit(name) for name in ("newton", "meter", "kelvin", "watt/meter**2")]
    for name, unit in UNITS.items():
        force, length, temperature, flux = (base**power for base, power in zip(bases, unit.dimension, strict=True))
        theirs = registry.Quantity(1.0, PINT_NAMES.get(name, name)).to(force * length * temperature * flux)
        assert unit.size == approx(theirs.magnitude, rel=1e-12), name


@pytest.mark.parametrize("system", SYSTEMS.values(), ids=SYSTEMS)
def test_every_printed_unit_can_be_typed_back(system):
    dimensions = [value for value in vars(units).values() if isinstance(value, units.Dimension) and system.label(value)]
    assert len(dimensions) == 14
    assert [value_of(system.show(2.5, each), each, system) for each in dimensions] == approx([2.5] * 14)


PIECES = [*"0123456789.,eE+-*/^()'\" %°²⁴½−·_", "mm", "kN", "ft", "in", "F", "K", "per", "L", "1e308", "inf", "**"]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_finite_value_or_our_own_error(text):
    try:
        value = value_of(text, LENGTH, METRIC)
    except tbfem.InputError:
        return
    assert np.isfinite(value)
