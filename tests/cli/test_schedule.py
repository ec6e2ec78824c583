import re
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
    for row, line in zip(job.rows, MARKS.read_text().splitlines()[1:], strict=True):
        _, height, width, pressure, section = line.split(",")
        model = tbfem.load(TOWER, {"H": float(height), "B": float(width), "p": f"{pressure} kPa"})
        assert_equals_check(row, model.replace(beam=model.beam.replace(section=section)))


@pytest.mark.parametrize("name", ["curtain_wall", "hung_wall", "storefront", "transom", "rafter", "open_mullion"])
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
    text = TOWER.read_text("utf-8").replace("core_side = 49\n", "")
    chosen = select_section(tbfem.load(write(text), {"H": "2 m"}))
    assert chosen.section == "broken_180"
    assert "core_side" in chosen.excluded["broken_140"]


def test_lacking_another_input_than_the_own_section_lacks_is_no_excuse(write):
    side = '[[loads]]\ncase = "dead"\ntype = "line"\nintensity = 0.01\ndirection = "lateral"\n'
    text = TOWER.read_text("utf-8").replace("core_side = 7.45 }", "core_side = 7.45, lateral_inertia = 1e5 }")
    text = text.replace("1e5 }", "1e5, lateral_side = 30 }").replace("core_side = 69\n", "lateral_side = 30\n")
    assert "lateral_side" in select_section(tbfem.load(write(text + side), {"H": "2 m"})).excluded["broken_140"]


def test_select_ranks_by_weight_and_says_why_in_words(run, write):
    heavy = TOWER.read_text("utf-8").replace("to_interior = 55\n", 'to_interior = 55\nunit_weight = "77 kN/m^3"\n')
    done = run("check", write(heavy), "--select", "--section", "tube_110", "--set", "H=5.3m", "--json")
    assert (done.json["section"], done.json["heavier"]) == ("tube_200", ["tube_110"])
    assert done.json["weight"] == pytest.approx(1524 * 2700e-9 * 9.81, rel=0.01)
    assert re.search(
        r"Ruled out .* broken_140 .* deflection 1\.", run("check", TOWER, "--select", "--set", "H=4.4m").words
    )


def test_a_bare_number_that_looks_meant_in_another_unit_is_bad(run, write):
    rows = run("schedule", TOWER, write("mark,H,p\nA,3.5,0.001\nB,3500,0.001\nC,3500,1.2\n", "t.csv"), "--json").json[
        "rows"
    ]
    assert [row["passed"] for row in rows] == [False, True, False]
    assert "may mean 3.5 mm or 3.5 m" in rows[0]["reason"]
    assert "may mean 1.2 MPa or 1.2 kPa" in rows[2]["reason"]


def test_a_heading_s_unit_is_not_taken_for_a_parameter_of_that_name(write):
    model = tbfem.load(write(TOWER.read_text("utf-8").replace("[parameters]", "[parameters]\nm = 2")))
    (row,) = schedule(model, write("mark,H (m)\nA,3\n", "t.csv")).rows
    assert row.reactions[1].at == 3000


def test_a_file_named_by_a_model_that_is_refused_is_not_overwritten(run, write):
    wind = write("x,intensity\n0,1\n3000,1\n", "wind.csv")
    load = '[[loads]]\ntype = "table"\nfile = "wind.csv"\n'
    other = write(TOWER.read_text("utf-8").replace('length = "H"', "length = -1") + load, "other.toml")
    table = write("mark,model\nA,other.toml\nB,\n", "t.csv")
    for target in (wind, other, table):
        before = target.read_bytes()
        assert "is an input" in run("schedule", TOWER, table, "--xlsx", "out.xlsx", "--report", target).err
        assert target.read_bytes() == before
    assert not Path("out.xlsx").exists()


def test_the_caller_decides_which_models_may_be_opened(write):
    def refuse(name):
        raise tbfem.InputError("is not in this folder.")

    job = schedule(tbfem.load(TOWER), write(f"mark,model\nA,{TOWER}\nB,\n", "t.csv"), open_model=refuse)
    assert [row.reason for row in job.rows] == [f"{TOWER}: is not in this folder.", None]


def test_the_example_gives_summary_workbook_and_report_in_one_command(run):
    assert "tbfem schedule tower.toml tower_marks.csv" in run("new", "tower").out
    done = run("schedule", "tower.toml", "tower_marks.csv", "--xlsx", "t.xlsx", "--report", "t.html")
    assert (done.code, done.out.count(" PASS "), done.out.count(" FAIL ")) == (1, 39, 1)
    page, (headings, *rows) = (
        Path("t.html").read_text("utf-8"),
        openpyxl.load_workbook("t.xlsx")["Anchor forces"].values,
    )
    assert len(re.findall(r"Row \d+ of the table", page)) == 40
    assert page.count(">Section tube_110<") == 1
    single = run(
        "check",
        "tower.toml",
        "--set",
        "H=4200",
        "--set",
        "B=900",
        "--set",
        "p=1.2kPa",
        "--section",
        "tube_150",
        "--json",
    )
    own = [dict(zip(headings, row, strict=True)) for row in rows if row[0] == "P05" and row[2] == "design"]
    for found, anchor in zip(own, single.json["reactions"], strict=True):
        for part, end in ((part, end) for part in ("force", "axial") for end in ("min", "max")):
            assert found[f"{part} {end} (N)"] == pytest.approx(anchor[part][end]["value"])


def test_users_text_stays_text_in_the_page(run, write):
    table = write("mark,H (m),<i>x</i>\n<b>A</b>,3,1\n<b>B</b>,<u>,2\nC,9,3\n", "t.csv")
    assert run("schedule", TOWER, table, "--select", "--report", "t.html").code == 2
    page = Path("t.html").read_text("utf-8")
    assert not re.search("<b>[AB]|<i>x|<u>", page)
    assert all(text in page for text in ("&lt;b&gt;A", "&lt;u&gt;", "none passes", "Ruled out: broken_140"))


def test_feet_and_inches_keep_their_inches(write):
    job = schedule(tbfem.load(TOWER), write("mark;H (mm)\nA;10'-6\"\nB;10' 6 1/2\"\nC;10'\n", "t.csv"))
    assert [row.reactions[1].at for row in job.rows] == pytest.approx([126 * 25.4, 126.5 * 25.4, 120 * 25.4])


def test_a_report_s_summary_agrees_with_its_pages_on_a_plate_that_fails(run, write):
    plate = (MODELS / "brackets" / "aluhd40.toml").read_text("utf-8")
    write(re.sub("(?m)^thickness = .*", "thickness = 3", plate), "plate.toml")
    text = TOWER.read_text("utf-8").replace('"ADM"', '"EC9"').replace('"ASD"', '"EN 1990"')
    model = write(text + 'plates = [{ at = "H", file = "plate.toml" }]\n')
    table = write("mark,H (m),B (m),p (kPa),section\nlight,2,0.5,0.5\nheavy,2,2.5,3,tube_150\n", "t.csv")
    assert run("schedule", model, table).code == 1
    done = run("schedule", model, table, "--report", "t.html", "--json")
    single = run("report", model, "--section", "tube_150", "--set", "H=2m", "--set", "B=2.5m", "--set", "p=3kPa")
    light, heavy = done.json["rows"]
    assert (done.code, single.code, light["passed"], heavy["governing"]) == (1, 1, True, "plate")
    assert f"Plate governs, at {heavy['utilisation']:.3f}" in single.out
    assert "FAIL: 2 marks" in Path("t.html").read_text("utf-8")
