"""What a user sees and gets from `solve` and `new`."""

import csv
import subprocess
import sys

import meshio
import numpy as np
import openpyxl
import pytest
from beams import MODELS, heat, line, mullion, point, solved, supports
from pytest import approx

import tbfem

HUANG_B = MODELS / "huang_b.toml"


def test_the_summary_has_the_published_figures_with_units_and_no_round_off(run):
    finished = run("solve", HUANG_B)
    for words in (
        "9.647 mm 1240 mm L/220",
        "114.5 MPa",
        "13.5 N/mm",
        "180 mm 8600 N 0 N 0 kN·m",
        "residual: 0 N, 0 N, 0 kN·m",
    ):
        assert words in finished.words
    assert (finished.code, finished.err) == (0, "")


def test_json_is_alone_on_standard_output_and_warnings_go_beside_it(run):
    finished = run("solve", HUANG_B, "--json", "--at", "180 + L/2", "--at", "0.18 m", "--set", "P=860 kN")
    stations = finished.json["cases"]["default"]["stations"]
    assert (stations["x"], stations["deflection"]) == ([1240, 180], approx([964.7, 0], abs=0.1))
    assert "beyond small-deflection theory" in finished.err


def test_units_converts_the_output(run):
    result = run("solve", HUANG_B, "--json", "--units", "IN-KIP").json
    assert result["units"] == "in-kip"
    assert result["cases"]["default"]["extremes"]["deflection"]["max"] == approx(
        {"value": 9.647 / 25.4, "at": 1240 / 25.4}, rel=1e-4
    )


def test_cases_can_be_chosen(run, write):
    path = write(mullion(loads=[line(1, case="a"), line(2, case="b")], combinations={"c": {"a": 2}}))
    assert list(run("solve", path, "--json").json["cases"]) == ["a", "b", "c"]
    assert list(run("solve", path, "--json", "--case", "c", "--case", "a").json["cases"]) == ["c", "a"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.toml"], "absent.toml: there is no such file"),
        (["."], "is a folder"),
        ([HUANG_B, "--at", "9 m"], "--at = 9000 mm lies beyond the end"),
        ([HUANG_B, "--at", "1,500"], "is ambiguous"),
        ([HUANG_B, "--set", "Q=1"], '"Q" is not a parameter'),
        ([HUANG_B, "--set", "L"], "should be NAME=VALUE"),
        ([HUANG_B, "--set", "L=3 kN"], "is a force"),
        ([HUANG_B, "--case", "wind"], '"wind" is not a case'),
        ([HUANG_B, "--units", "SI"], "is not a known choice"),
        ([HUANG_B, "--plot", "a.bmp"], "a.bmp"),
        ([HUANG_B, "--csv", "no/such/a.csv"], "does not exist"),
        ([HUANG_B, "--csv", "a", "--xlsx", "a"], "named for two outputs"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_answer(run, arguments, cause):
    finished = run("solve", *arguments, "--json")
    assert (finished.code, finished.out) == (2, "")
    assert cause in finished.err


def test_every_example_is_listed_and_runs_where_it_is_written(run):
    names = [line.split()[0] for line in run("new").out.partition("\n\n")[0].splitlines()]
    assert sorted(names) == sorted(path.stem for path in MODELS.rglob("*.toml"))
    for name in names:
        finished = run(*run("new", name).out.partition("Next: tbfem ")[2].split())
        # The tower's schedule has one mark that fails, as its how-to shows.
        assert finished.code == (1 if name == "tower" else 0)


def test_new_never_overwrites_the_users_work(run, write):
    mine = write("# mine", "huang_b.toml")
    assert (run("new", "huang_b").code, mine.read_text()) == (2, "# mine")


def test_the_version_and_the_help(run):
    assert run("--version").out == f"tbfem {tbfem.__version__}\n"
    assert "tbfem new huang_b" in run("--help").words


def test_solve_starts_without_the_heavy_libraries():
    timing = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tbfem", "solve", HUANG_B], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in timing.stderr.splitlines()}
    assert "numpy" in imported
    assert imported.isdisjoint({"scipy", "matplotlib", "meshio", "ezdxf", "shapely", "openpyxl", "jinja2"})


def test_spreadsheets_hold_numbers_as_numbers_and_names_as_text(run, write, tmp_path):
    path = write(mullion(loads=[point(1000, 3, case="=1+1")]))
    assert run("solve", path, "--at", 500, "--csv", "r.csv", "--xlsx", "r.xlsx").code == 0

    rows = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert {row["case"] for row in rows} == {"'=1+1"}
    moments = {
        row["record"]: (float(row["x (mm)"]), float(row["moment (N*mm)"])) for row in rows if row["moment (N*mm)"]
    }
    assert (moments["station"], moments["max"]) == (approx((500, 1000)), approx((1000, 2000)))
    assert [float(row["reaction_force (N)"]) for row in rows if row["record"] == "reaction"] == approx([2, 1])

    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["stations", "reactions", "extremes"]
    assert {(sheet["A2"].value, sheet["A2"].data_type) for sheet in book} == {("=1+1", "s")}
    assert [cell.value for cell in book["reactions"]["C"]] == ["force (N)", approx(2), approx(1)]


def test_a_vtu_file_reads_back_with_true_depths_and_every_field(run, write, tmp_path):
    name = 'sun <&> "é"'
    model = mullion(loads=[line(1, case="wind"), heat(70, 70, case=name)])
    assert run("solve", write(model), "--vtu", "r.vtu").code == 0
    mesh, wind = meshio.read(tmp_path / "r.vtu"), solved(model, "wind")
    x, depth, _ = mesh.points.T
    layers = [np.unique(depth[mesh.cells[0].data[mesh.cell_data["part"][0] == part]]).tolist() for part in range(3)]
    assert layers == [approx([0, 18]), approx([18, 36]), approx([36, 179])]
    assert set(mesh.point_data) == {
        f"{case}/{field}" for case in ("wind", name) for field in (*wind.field_names, "displacement")
    }
    assert mesh.point_data["wind/moment"] == approx(x * (3000 - x) / 2, abs=1e-6)
    assert mesh.point_data["wind/displacement"][:, 1] == approx(wind.deflection(x))
    assert mesh.point_data[f"{name}/displacement"][:, 0] == approx(23e-6 * 50 * x, abs=1e-9)


def test_an_input_is_never_overwritten(run, write):
    table = write("x,q\n0,1\n3000,1\n", "load.csv")
    path = write(HUANG_B.read_text().replace('"2120 mm"', "3000") + '[[loads]]\ntype = "table"\nfile = "load.csv"\n')
    for target in (path, table):
        before = target.read_bytes()
        assert "is an input" in run("solve", path, "--csv", target).err
        assert "is an input" in run("report", path, "-o", target).err
        assert target.read_bytes() == before


def test_an_output_that_fails_leaves_every_older_file_as_it_was(run, write, tmp_path, monkeypatch):
    def fill_the_disk(_, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("tbfem.writers.sheets.write_workbook", fill_the_disk)
    older = [write("old", name) for name in ("r.csv", "r.xlsx")]
    finished = run("solve", HUANG_B, "--csv", "r.csv", "--xlsx", "r.xlsx")
    assert (finished.code, finished.err) == (2, "r.xlsx: cannot be written: No space left on device.\n")
    assert {path: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(older, "old")


def test_a_name_is_never_taken_for_terminal_markup(run, write):
    out = run("solve", write(mullion(6000, title="[red]a[/b] \x1b[2J", supports=supports(0, 3000, 6000)))).out
    assert "[red]a[/b] \\x1b[2J" in out
