"""Sweeps and span tables, against single solves."""

import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from math import inf

import numpy as np
import pytest
from beams import COUPLE_INERTIA, E_ALUMINIUM, INERTIA, MODELS, line, mullion, point, problems_of, supports
from pytest import approx
from random_models import random_tables

import tbfem

DESIGN = {"allowable_stress": 100, "deflection_limit": "L/175", "core_shear_strength": 43, "joint_travel": 5}


def peaks(case):
    stress = max(abs(case[name].peak.value) for name in case.field_names if name.startswith("stress"))
    return [abs(case.deflection.peak.value), stress, abs(case.shear_flow.peak.value)]


def row(swept, index):
    return [swept.max_deflection[index], swept.max_stress[index], swept.max_shear_flow[index]]


@pytest.mark.parametrize("seed", range(20))
def test_rows_equal_single_solves_on_random_models(seed):
    """One load moves past every support and joint, while the core, a gap and a section vary."""
    tables, rng = random_tables(seed), np.random.default_rng(seed)
    length, main = tables["beam"]["length"], tables["sections"]["main"]
    main |= {"core": {"stiffness": "k"}, "centroid_distance": "D"}
    tables["loads"].append(point("X", 2000, case="a"))
    tables["supports"].append({"at": 0.5 * length, "type": "roller", "gap": {"inward": "g", "outward": "g/2"}})
    values = {
        "X": [0, tables["supports"][0]["at"], *rng.uniform(0, length, 5), length],
        "k": 10 ** rng.uniform(-3, 6, 8),
        "g": [0, *rng.uniform(0, 3, 7)],
        "D": rng.uniform(80, 120, 8),
    }
    model = tbfem.Model(**tables, parameters=dict.fromkeys(values, 90), design=DESIGN)
    swept = tbfem.sweep(model, values, paired=True)
    for index in range(8):
        single = model.with_parameters({name: column[index] for name, column in values.items()})
        checks = tbfem.check(single).checks
        for name, case in tbfem.solve(single).items():
            worst = next(check for check in checks if check.case == name)
            assert row(swept[name], index) == approx(peaks(case), rel=1e-9)
            assert (swept[name].utilisation[index], swept[name].governing[index]) == (
                approx(worst.utilisation),
                worst.check,
            )


RIGID_SPAN = mullion("L", core=1e18, parameters={"L": 3000, "q": 1}, loads=[line("q")])


def test_a_grid_of_many_chunks_has_an_axis_for_each_parameter():
    spans, loads, steps = np.linspace(1000, 5000, 150), np.linspace(-2, 2, 100), []
    swept = tbfem.sweep(RIGID_SPAN, {"L": spans, "q": loads}, progress=lambda *step: steps.append(step))
    expected = np.outer(5 * spans**4 / (384 * E_ALUMINIUM * INERTIA), np.abs(loads))
    np.testing.assert_allclose(swept["default"].max_deflection, expected, rtol=1e-11)
    assert (swept.parameters["q"][7] == loads).all()
    assert (len(steps) > 1, steps[-1]) == (True, (15_000, 15_000))


def test_a_process_pool_can_do_the_work():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        swept = tbfem.sweep(RIGID_SPAN, {"q": [1, 2]}, executor=pool)
    assert swept["default"].max_deflection == approx(np.array([5, 10]) * 3000**4 / (384 * E_ALUMINIUM * INERTIA))


def test_a_bad_point_gets_its_reason_and_stops_no_other():
    held = [*supports(0), {"at": 3000, "type": "roller", "deflection": "k", "gap": {"outward": inf}}]
    model = mullion(parameters={"X": 1000, "P": 1, "k": 100}, supports=held, loads=[point("X", "P")])
    swept = tbfem.sweep(model, {"X": [1000, 3500, 1000, 2000], "P": [1, 1, -1, 2]}, paired=True)["default"]
    assert "lies beyond the end" in swept.reasons[1,]
    assert "lifts the beam off" in swept.reasons[2,]
    assert np.isnan(swept.max_stress).tolist() == [False, True, True, False]
    assert row(swept, 3) == approx(peaks(tbfem.solve(model.with_parameters(X=2000, P=2))["default"]))
    sprung = model.replace(supports=[*supports(0), {"at": 3000, "type": "roller", "deflection": "k"}])
    assert list(tbfem.sweep(sprung, {"k": [5, 0, 7]})["default"].reasons.items()) == [
        ((1,), "the beam can turn about the support at 0 mm.")
    ]
    assert 'Did you mean "X"?' in problems_of(tbfem.sweep, model, {"x": [1]})


def test_the_command_writes_a_row_for_each_combination(run, tmp_path):
    arguments = (
        "--vary",
        "L=2.12m:2.62m:3",
        "--vary",
        "G=75,160",
        "--csv",
        "s.csv",
        "--xlsx",
        "s.xlsx",
        "--plot",
        "s.png",
    )
    assert run("sweep", MODELS / "huang_b.toml", *arguments).code == 0
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text().splitlines()))
    assert [(float(r["L"]), float(r["G"])) for r in rows] == list(product((2120, 2370, 2620), (75, 160)))
    published = [float(rows[0][key]) for key in ("max_deflection", "max_stress", "max_shear_flow")]
    assert published == approx([9.647, 114.5, 13.5], rel=3e-3)


def windy(length, **tables):
    wind = {"type": "wind", "pressure": "1 kPa", "widths": [1000, 1000]}
    return mullion(length, loads=[wind], design=DESIGN | {"allowable_stress": 1000}, **tables)


@pytest.mark.parametrize("length", ["L", 3000], ids=["by its parameter", "by scaling"])
def test_a_span_table_gives_the_closed_forms_span(length):
    table = tbfem.span_table(windy(length, core=1e18, parameters={"L": 3000}), ["0.5 kPa", "4 kPa"], ["1 m", "2 m"])
    load = np.outer([0.5e-3, 4e-3], [1000, 2000])
    by_deflection = (384 * E_ALUMINIUM * INERTIA / (5 * 175 * load)) ** (1 / 3)
    by_flow = 2 * 17.2 * 93.99 * INERTIA / (COUPLE_INERTIA * load)
    exact = np.minimum(by_deflection, by_flow)
    assert ((table.spans <= exact * (1 + 1e-7)) & (table.spans > exact * (1 - 1e-5))).all()
    assert table.governing.tolist() == [["deflection"] * 2, ["shear_flow"] * 2]


def test_a_span_from_the_table_passes_the_check_and_a_longer_one_fails(run):
    path = MODELS / "window_mullion.toml"
    (cell,) = run("span-table", path, "--pressure", "1.5 kPa", "--width", "1.5 m", "--plot", "t.svg", "--json").json[
        "rows"
    ]
    assert [run("check", path, "--set", f"L={cell['span'] * share}").code for share in (1, 1.0001)] == [0, 1]
