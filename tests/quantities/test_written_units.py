import re

import pytest
from beams import MODELS
from pytest import approx

from tbfem.quantities import units as u
from tbfem.quantities.units import SYSTEMS

SIZES = {
    **{name: unit.size for name, unit in u.UNITS.items()},
    **{
        f"{name}{sign}": u.UNITS[name].size ** power
        for name in ("mm", "cm", "m", "in")
        for sign, power in zip("²³⁴⁶", (2, 3, 4, 6), strict=True)
    },
}


def size_of(label):
    """The size in N and m of a unit as it is printed, from its letters alone."""
    first, sign, second = re.fullmatch(r"([^·/]+)([·/]?)(.*)", label.lower()).groups()
    return SIZES[first] * SIZES.get(second, 1) ** (-1 if sign == "/" else 1)


@pytest.mark.parametrize(
    ("system", "value", "dimension", "shown"),
    [
        ("mm-N", 2.026e6, u.MOMENT, "2.026 kN·m"),
        ("mm-N", -4200, u.MOMENT, "-4.2 N·m"),
        ("mm-N", 0, u.MOMENT, "0 kN·m"),
        ("mm-N", 0.002, u.STRESS, "2 kPa"),
        ("mm-N", 0, u.STRESS, "0 MPa"),
        ("mm-N", 113_544, u.FORCE, "113.5 kN"),
        ("mm-N", 0, u.FORCE, "0 N"),
        ("mm-N", 3.562e6, u.INERTIA, "356.2 cm⁴"),
        ("m-kN", 0.009647, u.LENGTH, "9.647 mm"),
        ("m-kN", 114_500, u.STRESS, "114.5 MPa"),
        ("in-lbf", 22_300, u.MOMENT, "22.3 kip·in"),
        ("in-lbf", 1e7, u.STRESS, "10000 ksi"),
        ("in-kip", 0.0167, u.LINE_LOAD, "16.7 lbf/in"),
    ],
)
def test_a_figure_is_written_as_engineers_write_it(system, value, dimension, shown):
    assert SYSTEMS[system].show(value, dimension) == shown


@pytest.mark.parametrize("system", SYSTEMS.values(), ids=list(SYSTEMS))
def test_a_written_figure_is_the_same_amount_whatever_its_size(system):
    for dimension in (u.LENGTH, u.AREA, u.MODULUS, u.INERTIA, u.WARPING, u.FORCE, u.MOMENT, u.LINE_LOAD, u.STRESS):
        for value in (-1.234 * 10.0**power for power in range(-18, 14)):
            number, label = system.show(value, dimension, 7).split()
            assert float(number) * size_of(label) == approx(value * system.size(dimension), rel=1e-6, abs=0)


def test_a_pressure_is_in_kpa_or_psf_and_a_range_has_one_unit():
    assert SYSTEMS["mm-N"].pressure.show(0.012) == "12 kPa"
    assert SYSTEMS["in-lbf"].pressure.show(0.25) == "36 psf"
    assert SYSTEMS["mm-N"].show_range(0.005, 2, u.STRESS) == "0.005 to 2 MPa"


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize(("command", "model"), [("solve", "hung_wall"), ("check", "open_mullion"), ("handcalc", "k1")])
def test_the_terminal_has_no_powers_of_ten(run, system, command, model):
    words = run(command, MODELS / f"{model}.toml", "--units", system).words
    assert re.findall(r"\de\d+ \S+|\b0\.00\d+ (?:MPa|ksi|kN|kip)", words) == []
    assert re.search("kN·m|kip·in", words)


def test_a_sweep_shows_a_pressure_in_kpa_and_keeps_its_file_in_the_models_units(run, tmp_path):
    arguments = ("sweep", MODELS / "curtain_wall.toml", "--vary", "p=1 kPa,2 kPa", "--case", "wind")
    assert "2 kPa wind" in run(*arguments).words
    run(*arguments, "--csv", "sweep.csv")
    assert "0.002" in (tmp_path / "sweep.csv").read_text("utf-8")
