"""No number in a table is lost or misread without a word."""

import csv
import io
import random
import re
import warnings
import zipfile

import openpyxl
import pytest
from beams import forces, mullion, problems_of, solved
from pytest import approx

import tbfem
from tbfem.readers.layouts import layouts_of


def loaded(path=None, **keys):
    return mullion(loads=[{"type": "table", **({"file": str(path)} if path else {}), **keys}])


def total_load(path):
    return sum(forces(solved(loaded(path))))


def warned(path=None, **keys):
    return "\n".join(tbfem.solve(loaded(path, **keys)).warnings)


def workbook(path, rows, formats=(), change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row in book.active.iter_rows(min_row=2):
        for cell, code in zip(row, formats, strict=False):
            cell.number_format = code
    if change:
        change(book)
    book.save(path)
    return path


@pytest.mark.parametrize("remarks", [('"corner', ""), ('"', '"'), ('"corner', '6"'), ('6"', '8" wide'), ('"a\nb"', "")])
def test_a_quotation_mark_swallows_no_row(write, remarks):
    text = "x,q,remark\n0,1,{}\n1000,1,\n1000,3,{}\n3000,3,\n".format(*remarks)
    assert total_load(write(text, "load.csv")) == approx(7000)


def test_ditto_marks_lose_no_specimen(write):
    text = 'specimen,lab,rig,strength (kN),failure\n1,a,b,5,strut\n2,",",4,"\n3,",",3,"\n",a,b,4,"\n'
    tests = tbfem.reduce_strength_tests(write(text, "tests.csv"), "mm-N")
    assert (tests.count, tests.mean) == (4, approx(4000))


def test_inch_marks_are_units(write):
    assert total_load(write('x,q\n0",1\n"50""",1\n100",1\n', "load.csv")) == approx(2540)


def test_well_quoted_cells_come_back_whole(write):
    rows = [['a "b", c', "1,5", "two\nlines"], ["x", '"', ",5"]]
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    assert [row.cells for row in layouts_of(write(text.getvalue(), "a.csv"), None)[0].rows()] == rows


@pytest.mark.parametrize(
    ("heading", "code", "end", "millimetres"),
    [
        ("x", '0.0 "m"', 3, 3000),
        ("x", r"0.0\ \c\m;[Red]\-0.0\ \c\m", 300, 3000),
        ("x", 'General" m"', 3, 3000),
        ("x", r"# ?/?\"", 100, 2540),
        ("x", '0.0,"m"', 3000, 3000),
        ("x (metres)", '"x = "0.0 "m"', 3, 3000),
        ("x (m)", '0.0 "lfm"', 3, 3000),
        ("x", '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', 3000, 3000),
        ("x", "0.00E+00", 3000, 3000),
    ],
)
def test_a_number_format_gives_the_unit(tmp_path, heading, code, end, millimetres):
    path = workbook(tmp_path / "a.xlsx", [[heading, "q"], [0, 2000], [end, 2000]], [code, '0.00 "N/m"'])
    assert total_load(path) == approx(2 * millimetres)


@pytest.mark.parametrize(
    ("heading", "code", "cause"),
    [
        ("x (mm)", '0.0 "m"', 'shows "m", but the heading says "mm"'),
        ("x (m)", "0%", 'shows "%", but the heading says "m"'),
        ("x", "0%", "a length is needed"),
        ("x", "d-mmm", "which is not a number"),
        ("x", '0 "ells"', "not a known unit"),
        ("x", "#,##0,", "shown as 0.003"),
        ("x", '[>=1000]0.0,"m";0 "mm"', "whose unit varies"),
    ],
)
def test_a_doubtful_format_is_refused(tmp_path, heading, code, cause):
    assert cause in problems_of(total_load, workbook(tmp_path / "a.xlsx", [[heading, "q"], [0, 2], [3, 2]], [code]))


TRIANGLE = [["x", "q"], [0, 0], [1000, 2], [3000, 0]]


def test_what_is_hidden_counts_and_is_named(tmp_path):
    def hide(book):
        book.active.row_dimensions[3].hidden = book.active.column_dimensions["B"].hidden = True
        book.copy_worksheet(book.active).sheet_state = "hidden"

    path = workbook(tmp_path / "a.xlsx", TRIANGLE, change=hide)
    assert total_load(path) == approx(3000)
    assert re.search(r'(?s)hidden rows.*row 3.*hidden columns.*B.*hidden sheet "Sheet Copy"', warned(path))


def test_a_row_of_unsaved_formulas_is_not_an_empty_row(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [*TRIANGLE[:2], ["=1000", "=2"], TRIANGLE[3]])
    assert "row 3: the position is empty. If it is a formula" in problems_of(total_load, path)


def test_strict_open_xml_is_read_without_touching_the_warning_filters(tmp_path, monkeypatch):
    with (
        zipfile.ZipFile(workbook(tmp_path / "a.xlsx", TRIANGLE)) as usual,
        zipfile.ZipFile(tmp_path / "strict.xlsx", "w") as strict,
    ):
        for name in usual.namelist():
            pattern = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
            strict.writestr(name, re.sub(pattern, rb"purl.oclc.org/ooxml/\1", usual.read(name)))
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        assert [row.cells for row in layouts_of(tmp_path / "strict.xlsx", None)[0].rows()] == TRIANGLE


def test_a_table_over_a_sliver_of_the_beam_is_warned_of(write):
    assert "covers only 3 mm" in warned(write("x,q\n0,1\n3,1\n", "load.csv"))
    assert "covers only 300 mm" in warned(points=[[0, 1], [300, 1]])
    assert "covers only" not in warned(points=[[0, 1], [1000, 1]])


def test_true_is_not_a_position():
    assert "should be a number" in problems_of(lambda: loaded(points=[[True, 1], [3000, 1]]))


def used_by_load(path):
    from tbfem.readers.attachments import attach_files

    model = attach_files(loaded(path))
    return {round(x) for x, _ in model.loads[0].points}, model.source.notes


def used_by_flexure(path):
    test = tbfem.reduce_flexural_test(path, "mm-N", span=3000)
    return {round(reading.load) for reading in test.readings}, test.warnings


def used_by_strength(path):
    tests = tbfem.reduce_strength_tests(path, "mm-N")
    # Each strength is 1024 and a power of two of its own, so their sum tells which were used.
    total = round((tests.mean - 1024) * tests.count)
    return {1024 + 2**bit for bit in range(10) if total >> bit & 1}, tests.warnings


def used_by_calibration(path):
    from tbfem.studies.joint_calibration import _read_tests

    table = _read_tests(mullion(), path, None, None)
    return set(map(round, table.columns["deflection"])), table.notes


KINDS = {
    used_by_load: ["position", "intensity"],
    used_by_flexure: ["load", "centre"],
    used_by_strength: ["strength"],
    used_by_calibration: ["deflection"],
}
WORDS = ["a", "b", "c", "", '"', '"', '"open', 'shut"', "#3", "# old", "Max", "Total", "a long remark on this row"]


def untidy_rows(rng, headings):
    """Return rows, and the number that marks each row of numbers, by its row."""
    rows, heading_at, marks = [], rng.choice([0, 0, 0, 1, 2]), {}
    for bit in range(9):
        if bit == heading_at or (bit > heading_at and rng.random() < 0.05):
            rows.append(["specimen", *headings, "remark"])
        if rng.random() < 0.1:
            rows.append(rng.choice([[], ["Measured on the north face"]]))
        mark = 1024 + 2**bit
        numbers = [mark, 2][: len(headings)]
        usual = [rng.choice(WORDS), *numbers, rng.choice(WORDS)]
        odd = [["aside", *[""] * len(headings), mark], [f"then one more at {mark}"]]
        rows.append(rng.choice(odd) if bit >= heading_at and rng.random() < 0.1 else usual)
        marks[len(rows)] = mark
    return rows, marks


def rows_named(notes):
    lists = re.findall(r"left out rows? ((?:\d+|, | and | to )+)", "\n".join(notes))
    runs = re.findall(r"(\d+)(?: to (\d+))?", " ; ".join(lists))
    return {row for first, last in runs for row in range(int(first), int(last or first) + 1)}


@pytest.mark.parametrize("form", [",", ";", "\t", "xlsx"])
@pytest.mark.parametrize("used_by", KINDS)
def test_every_row_of_numbers_is_used_or_named(tmp_path, used_by, form):
    read, seeds = 0, range(20 if form == "xlsx" else 60)
    for seed in seeds:
        rows, marks = untidy_rows(random.Random(seed), KINDS[used_by])
        if form == "xlsx":
            path = workbook(tmp_path / "a.xlsx", rows)
        else:
            (path := tmp_path / "a.csv").write_text("".join(form.join(map(str, row)) + "\n" for row in rows))
        try:
            used, notes = used_by(path)
        except tbfem.InputError:
            continue
        read += 1
        assert {row for row, mark in marks.items() if mark not in used} == rows_named(notes), (seed, rows)
    assert read > len(seeds) / 3
