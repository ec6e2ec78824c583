from pathlib import Path

import openpyxl
import pytest
from single_checks import assert_equals_check

import tbfem
from tbfem.studies.schedule import schedule
from tbfem.studies.selection import select_section

MODELS = Path(__file__).parents[2] / "models"
TOWER, MARKS = MODELS / "tower.toml", MODELS / "tower_marks.csv"


def test_each_shipped_mark_equals_a_single_check():
    job = schedule(tbfem.load(TOWER), MARKS)
    assert len(job.rows) == 40
    assert job.passed
    for row, line in zip(job.rows, MARKS.read_text().splitlines()[1:], strict=True):
        _, height, width, pressure, section = line.split(",")
        model = tbfem.load(TOWER, {"H": float(height), "B": float(width), "p": f"{pressure} kPa"})
        assert_equals_check(row, model.replace(beam=model.beam.replace(section=section)))


@pytest.mark.parametrize("name", ["curtain_wall", "four_storeys", "storefront", "transom", "rafter", "open_mullion"])
def test_rows_of_other_templates_equal_single_checks(name, write):
    model = tbfem.load(MODELS / f"{name}.toml")
    key, own = next(iter(model.parameters.items()))
    values = [f"({own}) * {factor}" for factor in (0.9, 1, 1.6)]
    job = schedule(model, write(f"mark;{key}\n" + "".join(f"X-{v};{v}\n" for v in values), "marks.csv"))
    for row, value in zip(job.rows, values, strict=True):
        assert_equals_check(row, model.with_parameters({key: value}))


def test_bad_rows_stop_no_other(run, write):
    rows = "M2;;;;\nA;3,2;1,5;;x\nA;3;1;;\nB;-3;1;;\nC;tall;1;;\nD;3;1;tube;\n;3;1;;\nMax 1;9;3;;\n"
    done = run("schedule", TOWER, write("Mark;H [m];p (kPa);Section;Location\n" + rows, "t.csv"), "--json")
    assert done.code == 2
    assert [bool(row["reason"]) for row in done.json["rows"]] == [False, False, True, True, True, True, True, False]
    assert [row["passed"] for row in done.json["rows"]] == [True, True, *[False] * 6]
    assert done.json["rows"][1]["values"] == {"H": "3.2 m", "p": "1.5 kPa"}
    assert '"Location" matches no parameter' in done.err
    assert "H = 3.6 m" in done.err


def test_a_heading_that_looks_meant_for_a_parameter_is_refused(run, write):
    done = run("schedule", TOWER, write("mark,Height (m)\nA,9\n", "t.csv"))
    assert (done.code, done.out) == (2, "")
    assert 'Did you mean "H"?' in done.err


def test_a_row_may_name_another_model_in_other_units(run, write):
    other = write((MODELS / "storefront.toml").read_text("utf-8"), "shop.toml")
    table = write("mark,model,bar (ft)\nS,shop.toml,6\nT,,6\nU,lost.toml,\n", "t.csv")
    shop, *bad = run("schedule", TOWER, table, "--json").json["rows"]
    assert shop["utilisation"] == pytest.approx(tbfem.check(tbfem.load(other, {"bar": 72})).checks[0].utilisation)
    assert shop["reactions"][1]["at"] == pytest.approx(11 * 304.8)
    assert all(row["reason"] for row in bad)
    assert run("schedule", TOWER, table, "--xlsx", other).code == 2
    assert other.read_text("utf-8").startswith("# A plain tube")


def test_the_workbook_has_statics_and_keeps_text(run, write):
    table = write("mark,H (m),B (m),p (kPa),section\n=1+1,3,1,2,tube_150\nlong,8,1,2\n", "t.csv")
    assert run("schedule", TOWER, table, "--xlsx", "out.xlsx").code == 1
    book = openpyxl.load_workbook("out.xlsx")
    assert (book["Verdicts"]["A2"].value, book["Verdicts"]["A2"].data_type) == ("=1+1", "s")
    assert [cell.value for cell in book["Verdicts"]["D"]] == ["verdict", "PASS", "FAIL"]
    headings, *rows = book["Anchor forces"].values
    least, most = (rows[0][headings.index(f"force {end} (N)")] for end in ("min", "max"))
    assert (most - least) / 2 == pytest.approx(0.6 * 2000 * 1 * 3 / 2)
    assert {row[2] for row in rows} == {"service", "design"}


@pytest.mark.parametrize("height", ["2.5m", "3.8m", "4.6m", "9m"])
def test_select_takes_the_lightest_that_a_single_check_passes(run, write, height):
    names = ["broken_140", "broken_180", "broken_220"]
    passing = [name for name in names if run("check", TOWER, "--set", f"H={height}", "--section", name).code == 0]
    done = run("check", TOWER, "--set", f"H={height}", "--select", "--json")
    assert (done.code, done.json["section"]) == ((0, passing[0]) if passing else (1, None))
    assert [trial["section"] for trial in done.json["ruled_out"]] == [name for name in names if name not in passing]
    assert set(done.json["excluded"]) == {"tube_110", "tube_150", "tube_200"}
    rows = run("schedule", TOWER, write(f"mark,H\nA,{height}\nB,3m\n", "t.csv"), "--select", "--json").json["rows"]
    assert rows[0]["section"] == done.json["section"]


def test_a_section_that_would_escape_a_check_is_no_candidate(write):
    text = TOWER.read_text("utf-8").replace("air_side = 49, core_side = 49", "air_side = 49")
    chosen = select_section(tbfem.load(write(text), {"H": "2 m"}))
    assert chosen.section == "broken_180"
    assert "core_side" in chosen.excluded["broken_140"]
