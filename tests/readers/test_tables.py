"""Tables as people save them."""

import openpyxl
import pytest
from beams import forces, mullion, problems_of, solved
from hypothesis import given, settings, strategies as st
from pytest import approx

import tbfem

# 1.5 to 2.5 N/mm over 1200.5 mm, and on to 0.25 at 3000 mm.
TOTAL = 1200.5 * 2 + 1799.5 * 1.375
CLEAN = "position,intensity\n0,1.5\n1200.5,2.5\n3000,0.25\n"
COMMAS = CLEAN.replace(",", ";").replace(".", ",")


def total_load(path, **keys):
    return sum(forces(solved(mullion(loads=[{"type": "table", "file": str(path), **keys}]))))


FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "bars": CLEAN.replace(",", " | "),
    "decimal commas": COMMAS,
    "quoted decimal commas": 'x,q\n"0","1,5"\n"1200,5","2,5"\n"3000","0,25"\n',
    "grouped thousands": "x;q\n0;1,5\n1.200,5;2,5\n3.000;0,25\n",
    "spaced thousands": "x;q\n0;1,5\n1\u00a0200,5;2,5\n3 000;0,25\n",
    "a code fence": f"```csv\n{CLEAN}```\n",
    "dashes for units": CLEAN.replace("\n", "\n-,-\n", 1),
    "stated separator": "sep=;\n" + COMMAS,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": ("Façade, Süd\n" + COMMAS).encode("cp1252"),
    "title and empty rows": "Wind load by position, level 3\n\n" + CLEAN.replace("\n", "\n,\n\n"),
    "no headings": CLEAN.partition("\n")[2],
    "upper case and swapped": "INTENSITY,POSITION\n1.5,0\n2.5,1200.5\n0.25,3000\n",
    "descending": "x,w\n3000,0.25\n1200.5,2.5\n0,1.5\n",
    "other columns": "note,x,q,zone\nfoot,0,1.5,A\n,1200.5,2.5,B\nhead,3000,0.25,B\n",
    "units in headings": "Height [m],Load (N/m)\n0,1500\n1.2005,2500\n3,250\n",
    "units in a row": "x,q\nm,kN/m\n0,1.5\n1.2005,2.5\n3,0.25\n",
    "units in cells": "x,q\n0 m,1.5 kN/m\n1200.5 mm,2.5 kN/m\n3 m,250 N/m\n",
    "foreign headings": "Höhe (m);Last (kN/m)\n0;1,5\n1,2005;2,5\n3;0,25\n",
    "wide characters": "x （m）,q （N/m）\n０,１５００\n1.2005,2500\n3,250\n",
    "a total": CLEAN + "Total,4.25\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_files_load(write, form):
    assert total_load(write(FORMS[form], "load.csv")) == approx(TOTAL)


def workbook(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


ROWS = [["Wind"], [], [None, "Position (m)", "Intensity"], [None, 0, 1.5], [None, 1.2005, "2,5"], [], [None, 3, 0.25]]


def test_a_workbook_is_searched_for_its_table(tmp_path):
    assert total_load(workbook(tmp_path / "a.xlsx", cover=[["Job 12"]], wind=ROWS)) == approx(TOTAL)
    twice = workbook(tmp_path / "b.xlsx", north=[["x", "q"], [0, 1], [3000, 1]], south=ROWS)
    assert 'several sheets: "north", "south"' in problems_of(total_load, twice)
    assert total_load(twice, sheet="South") == approx(TOTAL)


def test_a_formula_with_no_saved_value_is_not_read_as_zero(tmp_path):
    path = workbook(tmp_path / "a.xlsx", wind=[["x", "q"], [0, 1], [1000, "=1+1"], [3000, 1]])
    assert "row 3: the intensity is empty. If it is a formula" in problems_of(total_load, path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("x;q\n0;1\n1,500;2\n", "row 3: 1,500 is ambiguous: it may mean 1500 or 1.5"),
        ("x;q\n0;1.5\n3000;2,5\n", "mixes decimal marks"),
        ("x,q\n0,1,5\n3000,2,5\n", "row 2 has more values than there are headings"),
        ("x,q\n0,1\n2000,1\n1000,1\n3000,1\n", "row 4: the position 1000 mm is out of order"),
        ("x,q\n0,1\n1000,n/a\n3000,1\n", 'row 3: the intensity is "n/a", which is not a number'),
        ("x,q\n0,1\n1000,\n3000,1\n", "row 3: the intensity is empty"),
        ("x,q (kPa)\n0,1\n3000,1\n", "but a force per length is needed"),
        ("x (furlong),q\n0,1\n3000,1\n", 'unknown unit, "furlong"'),
        ("x,q\n0,1\n4000,1\n", "lies beyond the end of the beam"),
        ("x,q\n0,1\n5'6,1\n", "5'6, which is not a number"),
        ("x,q\n0,1\n", "needs two or more"),
        ("", "is empty"),
        (b"PK\x03\x04 damaged", "not a readable xlsx"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(write, content, cause):
    assert cause in problems_of(total_load, write(content, "load.csv"))


@pytest.mark.parametrize("heading", ["x (mm)", "x (in)", "x (ft)"])
@pytest.mark.parametrize("cell", ["8'-6 1/2\"", "8' 6.5\"", "8'6.5\"", "8'6 1/2\"", "8 ft 6.5 in", "8’-6 1/2”"])
def test_feet_and_inches_keep_their_inches(write, heading, cell):
    assert total_load(write(f"{heading};q\n0;1,5\n{cell};1,5\n", "load.csv")) == approx(1.5 * 102.5 * 25.4)


def test_the_user_can_settle_the_decimal_mark(write):
    path = write("x;q\n0;2\n1,500;2\n", "load.csv")
    assert (total_load(path, decimal="."), total_load(path, decimal=",")) == approx((3000, 3))


def test_a_repeated_position_makes_a_step(write):
    assert total_load(write("x,q\n0,1\n1000,1\n1000,2\n3000,2\n", "load.csv")) == approx(5000)


def test_a_table_of_100_000_rows_works(write):
    rows = "".join(f"{0.03 * row:.2f},{row * 1e-5:.5f}\n" for row in range(100_001))
    assert total_load(write("x,q\n" + rows, "load.csv")) == approx(1500, rel=1e-10)


PIECES = [
    *'0123456789.,;\t\n\n"- e()\0',
    "x",
    "q",
    "x,q\n",
    "x;q\n",
    "0,1\n",
    "mm",
    "kN/m",
    "sep=",
    "\r",
    "\ufeff",
    "#",
]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map(lambda pieces: "".join(pieces).encode()) | st.binary())
def test_any_table_gives_a_load_or_our_own_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_bytes(content)
    try:
        total = total_load(path)
    except tbfem.InputError:
        return
    assert abs(total) < 1e40
