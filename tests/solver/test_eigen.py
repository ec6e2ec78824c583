"""Buckling factors and natural frequencies, against closed forms and an independent energy solution."""

import json
import pickle
from math import pi

import numpy as np
import pytest
from beams import (
    COUPLE_INERTIA,
    E_ALUMINIUM,
    INERTIA,
    OWN_INERTIA,
    heat,
    line,
    mullion,
    plain_beam,
    problems_of,
    supports,
)
from further_results import FURTHER, expected_of
from scipy.optimize import brentq

import tbfem
from tbfem.solver.subdivided import spectrum

WEIGHT = 2.7e-5
MASS = WEIGHT * (364.11 + 1225.67) / 9806.65
GA = 0.375 * E_ALUMINIUM * 664


def close(expected):
    return pytest.approx(list(expected), rel=1e-6)


def push(at, force=1.0):
    return {"type": "axial", "at": at, "force": -force}


def column(length=3000, core=33, **tables):
    return mullion(length, core, {"unit_weight": WEIGHT}, **({"loads": [push(length)]} | tables))


def factors(model, count=3):
    return list(tbfem.buckle(model, count)["default"].factors)


def circular(model, count=3):
    return [2 * pi * hertz for hertz in tbfem.modes(model, count).frequencies]


def euler(n, core=33, length=3000):
    """Pn of a simple span, with EN 14024's inertia."""
    alpha_squared = core * 93.99**2 * (1 / OWN_INERTIA + 1 / COUPLE_INERTIA) / E_ALUMINIUM
    wave = (n * pi / length) ** 2
    return E_ALUMINIUM * wave / (1 / INERTIA + COUPLE_INERTIA / INERTIA / OWN_INERTIA / (1 + alpha_squared / wave))


@pytest.fixture(params=["dense", "sparse"])
def either_solver(request, monkeypatch):
    monkeypatch.setattr(spectrum, "MOST_DENSE", 10_000 if request.param == "dense" else 0)


@pytest.mark.parametrize("path", sorted(FURTHER.glob("eigen_*.toml")), ids=lambda path: path.stem)
def test_the_energy_solution(path, either_solver):
    model, expected = tbfem.load(path), expected_of(path)
    assert list(tbfem.modes(model, len(expected["frequencies"])).frequencies) == close(expected["frequencies"])
    for case, values in expected["buckling"].items():
        assert list(tbfem.buckle(model, len(values), case)[case].factors) == close(values)


@pytest.mark.parametrize("face_shear", [False, True])
@pytest.mark.parametrize("core", [0, 1e-6, 33, 1e5, 1e12])
def test_a_simple_span(core, face_shear):
    model = column(core=core, face_shear=face_shear)
    loads = [1 / (1 / euler(n, core) + face_shear / GA) for n in range(1, 6)]
    assert factors(model, 5) == close(loads)
    assert circular(model, 5) == close(n * pi / 3000 * (load / MASS) ** 0.5 for n, load in enumerate(loads, 1))


@pytest.mark.parametrize("core", [33, 3e3, 1e6, 1e10])
def test_a_clamped_span_buckles_in_a_whole_wave(core):
    ends = [
        {"at": 0, "type": "fixed"},
        {"at": 1500, "type": "guided", "axial_exterior": "free", "axial_interior": "free"},
    ]
    model = column(1500, core, supports=ends, connectors=[{"at": 1500}])
    assert factors(model, 1) == close([euler(2, core)])


def test_each_case_has_its_own_force_and_core():
    loads = [push(3000) | {"case": name} for name in ("dead", "hot")] + [line(1, case="wind")]
    combinations = {"windy": {"dead": 1, "wind": 1}, "heavy": {"dead": 2}}
    result = tbfem.buckle(column(loads=loads, combinations=combinations, cases={"hot": {"stiffness": 5}}), 1)
    least = [result[name].factors[0] for name in ("dead", "windy", "heavy", "hot")]
    assert least == close([euler(1), euler(1), euler(1) / 2, euler(1, 5)])
    assert result["windy"].name == "windy"


def test_a_cantilever_under_its_own_weight():
    model = plain_beam(2, supports=[{"at": 0, "type": "fixed"}], loads=[{"type": "axial_line", "intensity": -1}])
    assert factors(model, 1) == close([7.837347 * 200 / 8])


@pytest.mark.parametrize("spans", [2, 5, 40])
def test_repeated_modes_are_all_found(spans):
    at = [3000 * n for n in range(spans + 1)]
    hinges = [{"at": at[1:-1], "type": "hinge"}]
    model = column(at[-1], 0, supports=supports(*at), joints=hinges)
    orders = ([1] * spans + [2] * spans + [3, 3])[:6]
    assert factors(model, 6) == close(euler(n, 0) for n in orders)
    model = column(at[-1], 33, supports=supports(*at), joints=[{"at": at[1:-1], "type": "splice"}])
    assert circular(model, 6) == close(n * pi / 3000 * (euler(n) / MASS) ** 0.5 for n in orders)


def test_the_cluster_of_many_continuous_spans():
    """By the three-moment equation, the j-th mode of n spans has near/far flexibilities in the ratio cos(j·π/n)."""
    spans = 60
    model = column(3000 * spans, 0, supports=supports(*range(0, 3000 * spans + 1, 3000)))

    def roots(ratio):
        return [pi] + [brentq(lambda u, j=j: ratio(u) + np.cos(j * pi / spans), pi, 4.7, xtol=1e-14) for j in (1, 2)]

    stiffness = E_ALUMINIUM * OWN_INERTIA
    pressed = roots(lambda u: (u * np.cos(u) - np.sin(u)) / (u - np.sin(u)))
    assert factors(model) == close(stiffness * (u / 3000) ** 2 for u in pressed)
    shaken = roots(lambda u: (np.sinh(u) * np.cos(u) - np.cosh(u) * np.sin(u)) / (np.sinh(u) - np.sin(u)))
    assert circular(model) == close((stiffness / MASS) ** 0.5 * (u / 3000) ** 2 for u in shaken)


@pytest.mark.parametrize("pull", [1, 1e4])
def test_a_span_in_tension_restrains_one_in_compression(pull, either_solver):
    model = plain_beam(2, supports=supports(0, 1, 2), loads=[push(1, 1 + pull), push(2, -pull)])

    def turn(u):
        v = u * pull**0.5
        return (1 - u / np.tan(u)) / u**2 + (v / np.tanh(v) - 1) / v**2

    assert factors(model, 2) == close(200 * brentq(turn, n * pi + 1e-9, (n + 0.5) * pi) ** 2 for n in (1, 2))


def test_a_sliver_in_compression_is_found():
    """With P = g·(a − x), the slope is Airy's function, and λ·g·a³/EI is the cube of a root of Ai′."""
    loads = [{"type": "axial_line", "intensity": -1}, push(1, -0.99)]
    ends = [{"at": 0, "type": "pin"}, {"at": 1, "type": "free", "rotation": "fixed"}]
    assert factors(plain_beam(1, supports=ends, loads=loads), 1) == close([1.018792971647**3 * 200 / 0.01**3])


def test_with_face_shear_the_factors_stop_at_the_webs_stiffness():
    model = plain_beam(1, face_shear=True, loads=[{"type": "axial_line", "intensity": -1}])
    result = tbfem.buckle(model, 4)
    assert result["default"].factors[-1] == pytest.approx(200, rel=1e-6)
    assert max(result["default"].factors) <= 200 * (1 + 1e-12)
    assert any("GA" in warning for warning in result.warnings)


@pytest.mark.parametrize("load", [line(1), heat(70, 30), push(3000, -5)])
def test_nothing_in_compression_has_no_factors(load):
    assert tbfem.buckle(column(loads=[load])).to_dict()["cases"]["default"]["factors"] == []


def test_one_piece_in_other_units():
    section = {"area": 1000, "inertia": 2e6, "to_exterior": 50, "to_interior": 50, "unit_weight": WEIGHT}
    model = column(sections={"main": section}, output_units="in-kip", masses=[{"intensity": 0.3}])
    load = E_ALUMINIUM * 2e6 * (pi / 3000) ** 2
    assert factors(model, 2) == close([load, 4 * load])
    assert circular(model, 1) == close([pi / 3000 * (load * 9806.65 / 0.327) ** 0.5])


def test_a_weight_on_a_weightless_beam_has_one_mode():
    model = mullion(core=0, section={"unit_weight": 0}, masses=[{"at": 1500, "weight": 500}])
    assert circular(model) == close([(48 * E_ALUMINIUM * OWN_INERTIA / 3000**3 * 9806.65 / 500) ** 0.5])
    assert "the masses give only 1 mode." in tbfem.modes(model).warnings
    assert "no mass that can move" in problems_of(tbfem.modes, model.replace(masses=[{"at": 0, "weight": 500}]))


def test_open_gaps_hold_nothing_and_closed_ones_hold():
    held = [*supports(0, 3000), {"at": 1500, "type": "roller", "gap": {"inward": 1, "outward": 1}}]
    loose, bearing = column(supports=held), column(supports=held, loads=[push(3000), line(5)])
    assert factors(loose, 1) == close([euler(1)])
    assert factors(bearing, 1) == close([euler(2)])
    assert circular(bearing, 1) == close([pi / 3000 * (euler(1) / MASS) ** 0.5])
    for result in (tbfem.buckle(loose), tbfem.modes(bearing)):
        assert any("open gap at 1500 mm" in warning for warning in result.warnings)


@pytest.mark.parametrize("study", [tbfem.buckle, tbfem.modes])
def test_a_beam_that_needs_its_open_gap_is_refused(study):
    held = [{"at": 0, "type": "pin"}, {"at": 3000, "type": "roller", "gap": {"inward": 5, "outward": 5}}]
    with pytest.raises(tbfem.UnstableError, match="open gap at 3000 mm: the beam can turn"):
        study(column(supports=held, loads=[{"type": "axial_line", "intensity": -1}], sections=_one_piece()))


def _one_piece():
    return {"main": {"area": 1000, "inertia": 2e6, "to_exterior": 50, "to_interior": 50}}


def test_a_shape_is_a_field():
    shape, x = pickle.loads(pickle.dumps(tbfem.modes(column()))).shapes[1], np.linspace(0, 3000, 37)
    assert shape.deflection(x) == pytest.approx(np.sin(2 * pi * x / 3000) * shape.deflection(750), abs=1e-5)
    assert shape.deflection.peak.value == pytest.approx(1)
    assert sorted((shape.deflection.min.at, shape.deflection.max.at)) == pytest.approx([750, 2250], abs=0.1)


@pytest.mark.parametrize(
    ("mass", "words"),
    [
        ({"at": 1, "intensity": 1}, "masses[0] needs either"),
        ({"at": 1, "weight": 1, "to": 5}, "masses[0] needs either"),
        ({"at": 1, "weight": -1}, "must not be negative"),
        ({"intensity": 1, "to": 4000}, "beyond the end"),
    ],
)
def test_a_faulty_mass_is_refused(mass, words):
    assert words in problems_of(tbfem.modes, column(masses=[mass]))


def test_the_commands(run, tmp_path):
    path = FURTHER / "eigen_mixed.toml"
    expected = expected_of(path)
    assert json.loads(run("modes", path, "--count", 4, "--json").out)["frequencies"] == close(expected["frequencies"])
    cases = json.loads(run("buckle", path, "--json").out)["cases"]
    assert cases["default"]["factors"] == close(expected["buckling"]["default"])
    for command in ("modes", "buckle"):
        assert "In plane only" in run(command, path, "--plot", tmp_path / f"{command}.svg").out
        assert "Mode 3" in (tmp_path / f"{command}.svg").read_text("utf-8")
        assert run(command, path, "--count", 0).code == 2
