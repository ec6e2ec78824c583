"""Slip strengths and histories: their keys, and what `solve` and the elastic studies make of them."""

import csv

import numpy as np
import openpyxl
import pytest
from beams import heat, line, mullion, point
from further_results import FURTHER, assert_cases_agree, expected_of

import tbfem
from tbfem.analysis.histories import solve_history
from tbfem.resolve import resolve

SEASONS = [heat(75, 25, case="summer"), heat(-20, 15, case="winter"), line(1, case="wind")]
YEAR = {"year": ["summer", "unloaded", "winter", "unloaded"]}
DOOR = FURTHER / "slip_door.toml"


def door(strength=12, **tables):
    core = {"stiffness": 33} | ({"slip_strength": strength} if strength else {})
    return mullion(core=core, **({"loads": SEASONS} | tables))


@pytest.mark.parametrize("name", ["slip_door", "slip_storm"])
def test_histories_agree_with_an_energy_solution(name):
    path = FURTHER / f"{name}.toml"
    ((history, theirs),) = expected_of(path)["histories"].items()
    ours = tbfem.solve(tbfem.load(path)).to_dict(theirs[0]["stations"]["x"])["histories"][history]
    assert_cases_agree(zip(ours, theirs, strict=True), 2e-3)


def test_what_remains_of_a_case_is_the_second_step_of_the_reference():
    first, second, *_ = expected_of(DOOR)["histories"]["year"]
    summer = tbfem.solve(tbfem.load(DOOR)).to_dict(first["stations"]["x"])["cases"]["summer"]
    assert_cases_agree([(summer, first), (summer["unloaded"], second)], 2e-3)
    left, right = summer["sliding"]
    assert (left["from"], right["to"], abs(left["shear_flow"])) == (0, 3000, 12)
    assert left["to"] == pytest.approx(3000 - right["from"], rel=1e-3)


def test_an_elastic_history_ends_each_step_as_its_case():
    result = tbfem.solve(door(None, histories=YEAR, cases={"winter": {"stiffness": 60}}))
    bows = [step.deflection(1500) for step in result.histories["year"]]
    assert bows == [result["summer"].deflection(1500), 0, result["winter"].deflection(1500), 0]


def test_cycles_repeat_the_steps():
    steps = solve_history(resolve(door()), ["summer", "unloaded"], cycles=2)
    assert [step.name for step in steps] == ["summer", "unloaded"] * 2
    with pytest.raises(tbfem.InputError, match="limit"):
        solve_history(resolve(door()), ["summer"], cycles=10**6)


def test_a_history_that_lacks_a_case_is_left_out_aloud():
    result = tbfem.solve(door(histories=YEAR), "summer")
    assert not result.histories
    assert any('"year" is left out' in warning and '"winter"' in warning for warning in result.warnings)


def test_a_slip_strength_goes_with_its_case():
    tables = {"cases": {"summer": {"slip_strength": 5}}, "combinations": {"both": {"wind": 1, "summer": 1}}}
    result = tbfem.solve(door(None, **tables))
    assert abs(result["both"].shear_flow.peak.value) == pytest.approx(5, rel=2e-3)
    assert result["summer"].deflection(1500) == pytest.approx(tbfem.solve(door(5))["summer"].deflection(1500))
    assert result["winter"].deflection(1500) == pytest.approx(tbfem.solve(door(None))["winter"].deflection(1500))
    assert result["winter"].field_names == result["summer"].field_names


def test_a_thermal_case_caps_the_other_cores_beam_by_beam():
    cases = {"summer": {"slip_strength": "q"}, "wind": {"stiffness": 50}}
    model = door(parameters={"q": 5, "f": 1}, cases=cases, combinations={"both": {"wind": 1, "summer": "f"}})
    both = resolve(model, {"q": np.array([5.0, 20.0, 5.0]), "f": np.array([1.0, 1.0, 0.0])}).cases["both"]
    assert both.slip_strengths[0].tolist() == [5, 20, 12]
    assert both.cores[1].slip_strengths[0].tolist() == [5, 12, 12]


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda: door(-1), "slip_strength = -1.* greater than zero"),
        (lambda: door(histories={"year": ["sumer"]}), 'histories.year names "sumer".*"summer"'),
        (lambda: door(histories={"year": []}), "histories.year has no load"),
        (lambda: door(histories={"year": ["summer"] * 2001}), "limit is 2000"),
        (lambda: door(loads=[line(1, case="unloaded")], histories={"year": ["unloaded"]}), "built in"),
    ],
)
def test_bad_keys_are_refused(model, words):
    with pytest.raises(tbfem.InputError, match=words):
        tbfem.solve(model())


@pytest.mark.parametrize(
    "tables",
    [{"cases": {"default": {"slip_strength": 5}}}, {"design": {"allow_slip": True}}, {"design": {"slip_limit": 1}}],
)
def test_one_piece_cannot_slip(tables):
    tube = {"area": 900, "inertia": 2e6, "to_exterior": 60, "to_interior": 60}
    with pytest.raises(tbfem.InputError, match="one piece"):
        tbfem.solve(mullion(sections={"main": tube}, **tables))


def test_a_case_may_still_be_named_unloaded():
    assert list(tbfem.solve(mullion(loads=[line(1, case="unloaded")]))) == ["unloaded"]


def test_saving_keeps_the_keys(tmp_path):
    model = door(histories=YEAR, cases={"summer": {"slip_strength": 5}}, design={"allow_slip": True, "slip_limit": 1})
    tbfem.save(model, tmp_path / "door.toml")
    assert tbfem.load(tmp_path / "door.toml") == model


@pytest.mark.parametrize(
    ("study", "figure"),
    [
        (tbfem.handcalc, lambda found: found.finite_element["deflection"]),
        (lambda model: tbfem.calibrate(model, 12), lambda found: found.stiffness),
        (tbfem.plan_flexural_test, lambda found: found.predicted_deflection),
        (tbfem.buckle, lambda found: found["default"].factors),
        (tbfem.modes, lambda found: found.frequencies),
        (tbfem.assemble, lambda found: found.stiffness.sum()),
    ],
)
@pytest.mark.parametrize(
    "tables", [{"strength": 0.5}, {"strength": None, "cases": {"default": {"slip_strength": 0.5}}}]
)
def test_elastic_studies_say_so(study, figure, tables):
    loads = [point(1500, 8000), {"type": "axial", "at": 3000, "force": -1000, "face": "exterior"}]
    slipping, elastic = study(door(loads=loads, **tables)), study(door(None, loads=loads))
    assert figure(slipping) == figure(elastic)
    assert any("slip_strength" in words for words in (*slipping.warnings, *getattr(slipping, "notes", ())))


def test_every_output_has_the_slip(run, tmp_path):
    files = ("--csv", "out.csv", "--xlsx", "out.xlsx", "--plot", "out.svg", "--vtu", "out.vtu")
    words = run("solve", str(DOOR), "--at", "1500", *files).words
    assert all(each in words for each in ("The core slides over", "this remains", "History year", "set slip"))
    result = tbfem.solve(tbfem.load(DOOR))
    bows = [step.deflection(1500) for step in result.histories["year"]]
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [float(r["deflection (mm)"]) for r in rows if r["record"] == "history station"] == pytest.approx(bows)
    assert {"sliding", "unloaded station", "unloaded reaction", "history sliding"} <= {r["record"] for r in rows}
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[4] for row in list(book["history stations"].values)[1:]] == pytest.approx(bows)
    assert list(book["unloaded stations"].values)[1][2] == pytest.approx(result["summer"].unloaded.deflection(1500))
    assert "year/2 unloaded/set_slip" in (tmp_path / "out.vtu").read_text()
