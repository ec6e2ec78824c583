"""Second order, against an independent solution, sine series and the beam-column's closed forms."""

import math

import numpy as np
import pytest
from beams import COUPLE_INERTIA, E_ALUMINIUM, INERTIA, OWN_INERTIA, heat, line, mullion, point, problems_of, solved
from further_results import FURTHER, assert_cases_agree, expected_of
from pytest import approx
from random_models import random_tables, sample_points, solve_tables

import tbfem

LENGTH, TUBE_EI = 3000, E_ALUMINIUM * 2e6
TUBE = {"area": 900, "inertia": 2e6, "to_exterior": 50, "to_interior": 70, "web_area": 500}
EULER = math.pi**2 * TUBE_EI / LENGTH**2
BEAM = {"length": LENGTH, "section": "main", "second_order": True}


def push(force, **keys):
    return {"type": "axial", "at": LENGTH, "force": -force, **keys}


def column(*loads, beam=BEAM, **tables):
    return mullion(sections={"main": TUBE}, beam=beam, loads=list(loads), **tables)


@pytest.mark.parametrize("path", sorted(FURTHER.glob("second_order_*.toml")), ids=lambda path: path.stem)
def test_it_agrees_with_the_independent_solution(path):
    result, cases = tbfem.solve(tbfem.load(path)), expected_of(path)["cases"]
    pairs = [(result.to_dict(at=case["stations"]["x"])["cases"][name], case) for name, case in cases.items()]
    assert_cases_agree(pairs, 1e-6)


@pytest.mark.parametrize("core", [0, 0.5, 33, 1e4, 1e9, 1e16])
@pytest.mark.parametrize("share", [-30, 0.5, 0.98])
def test_a_simple_span_follows_its_sine_series(core, share):
    """The force is shared by the faces as their areas are, so that it does not make them slip."""
    waves = np.arange(1, 4001, 2) * math.pi / LENGTH
    decay = core * 93.99**2 * (1 / OWN_INERTIA + 1 / COUPLE_INERTIA) / E_ALUMINIUM
    stiffness = E_ALUMINIUM / (1 / INERTIA + COUPLE_INERTIA / INERTIA / OWN_INERTIA / (1 + decay / waves**2))
    force = share * stiffness[0] * waves[0] ** 2
    ends = [
        {"type": "axial", "at": at, "force": sign * force * area / (364.11 + 1225.67), "face": face}
        for at, sign in ((0, 1), (LENGTH, -1))
        for face, area in (("exterior", 364.11), ("interior", 1225.67))
    ]
    case = solved(mullion(core=core, beam=BEAM, loads=[line(1), *ends]))
    series = 4 / (waves * LENGTH) * np.sin(waves * LENGTH / 2) / (stiffness * waves**4 - force * waves**2)
    assert (case.deflection.max.value, case.deflection.max.at) == approx((series.sum(), LENGTH / 2), rel=1e-6)
    assert case.moment(1500) == approx(LENGTH**2 / 8 + force * series.sum(), rel=1e-6)


@pytest.mark.parametrize("share", [0.3, 0.9])
@pytest.mark.parametrize("face_shear", [False, True])
def test_a_beam_column_has_its_closed_form_at_any_x(share, face_shear):
    shear = 0.375 * E_ALUMINIUM * 500 if face_shear else math.inf
    force, x = share * EULER, np.linspace(0, LENGTH, 13)
    k = math.sqrt(force / (TUBE_EI * (1 - force / shear)))
    case = solved(column(line(2), push(force), beam=BEAM | {"face_shear": face_shear}))
    size = 2 * TUBE_EI / force / math.cos(k * LENGTH / 2)
    moment, slope = size * (np.cos(k * (x - 1500)) - math.cos(k * 1500)), -size * k * np.sin(k * (x - 1500))
    assert case.moment(x) == approx(moment, abs=1e-6 * moment.max())
    assert case.shear(x) == approx(slope, abs=1e-6 * slope.max())
    assert [r.force for r in case.reactions] == approx([3000, 3000], rel=1e-9)


@pytest.mark.parametrize(("load", "closes"), [(100, False), (1500, True)])
def test_a_gap_closes_under_the_amplified_deflection(load, closes):
    force, u = 0.6 * EULER, math.pi / 2 * 0.6**0.5
    per_load = LENGTH**3 / (48 * TUBE_EI) * 3 * (math.tan(u) - u) / u**3
    stop = {"at": 1500, "type": "roller", "gap": {"inward": 8, "outward": 8}}
    held = [{"at": 0, "type": "pin"}, stop, {"at": LENGTH, "type": "roller"}]
    case = solved(column(point(1500, load), push(force), supports=held))
    assert case.deflection(1500) == approx(8 if closes else load * per_load, rel=1e-6)
    assert case.reactions[1].force == approx((load - 8 / per_load) * closes, rel=1e-6)


def test_a_load_past_buckling_is_refused_with_its_factor_and_first_order_warns():
    assert "buckling factor is 0.8" in problems_of(tbfem.solve, column(line(1), push(1.25 * EULER)))
    assert "buckling factor is 1." in problems_of(tbfem.solve, column(push(EULER * (1 + 1e-6))))
    for share, warned in ((0.08, []), (0.2, ["about 25%"]), (2, ["buckles"])):
        warnings = tbfem.solve(column(line(0.1), push(share * EULER), beam={"length": LENGTH})).warnings
        assert [words for words in ("about 25%", "buckles") if any(words in each for each in warnings)] == warned


def test_a_sweep_gives_each_beam_its_own_answer():
    pins = [{"at": [0, LENGTH], "type": "pin", "offset": 60}]
    model = mullion(beam=BEAM, supports=pins, parameters={"T": 30}, loads=[line(-1), heat("T", "T - 10")])
    temperatures = [-40, 20, 60, 120, 900]
    swept = tbfem.sweep(model, {"T": temperatures})["default"]
    for index, value in enumerate(temperatures[:-1]):
        single = abs(solved(model.with_parameters(T=value)).deflection.peak.value)
        assert swept.max_deflection[index] == approx(single, rel=1e-6)
    assert "buckling" in swept.reasons[4,]


@pytest.mark.parametrize("seed", range(16))
def test_any_beam_is_in_equilibrium_as_it_is_bent(seed):
    """Its term N·w′, put on a first-order beam as thousands of point loads, gives the same shape."""
    tables = random_tables(seed)
    tables["loads"] = [load | {"case": "a"} for load in tables["loads"]]
    tables["loads"].append({"type": "axial_line", "intensity": -4 if seed % 2 else 30, "case": "a"})
    case = solve_tables(tables, beam=tables["beam"] | {"second_order": True})["a"]
    edges = np.unique(np.concatenate((case.stations(), np.linspace(0, tables["beam"]["length"], 3000))))
    middles, rise = (edges[1:] + edges[:-1]) / 2, np.diff(case.deflection(edges))
    sway = -(case.force_exterior(middles) + case.force_interior(middles)) * rise / np.diff(edges)
    pushes = [point(x, force, case="a") for x, force in zip(edges, -np.diff(sway, prepend=0, append=0), strict=True)]
    linear, x = solve_tables(tables, loads=tables["loads"] + pushes)["a"], sample_points(tables)
    assert case.deflection(x) == approx(linear.deflection(x), abs=2e-6 * abs(case.deflection.peak.value))
    assert case.residual.force == approx(0, abs=1e-8 * max(abs(r.force) for r in case.reactions))
    assert case.residual.moment == approx(0, abs=1e-6 * abs(case.moment.peak.value))
