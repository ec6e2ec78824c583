"""The ratios that `solve` prints, and the envelopes that it writes."""

import csv

import pytest
from beams import line, plain_beam, point, solved, supports
from openpyxl import load_workbook
from pytest import approx

import tbfem
from tbfem.analysis.solve import with_envelope
from tbfem.writers import result_sheets, sheets
from tbfem.writers.text.result import peaks_grid


def ratios(model):
    rows = peaks_grid(solved(model)).rows
    return {row[0].removeprefix("deflection, "): row[-1] for row in rows if row[0].startswith("deflection")}


def propped(**keys):
    """Without the prop, the force of 1.5 at the middle gives 0.01, or L/400."""
    return plain_beam(4, supports=[*supports(0, 4), {"at": 2, "type": "roller", **keys}], loads=[point(2, 1.5)])


def test_an_open_gap_does_not_halve_the_span():
    assert ratios(propped(gap={"inward": 0.02})) == {
        "span 0 to 2 m": "",
        "span 2 to 4 m": "",
        "span 0 to 4 m, from its chord": "L/400",
    }


@pytest.mark.parametrize("keys", [{"deflection": 150}, {"gap": {"inward": 0.005}}])
def test_the_span_across_a_support_that_yields_is_given_too(keys):
    assert ratios(propped(**keys)) == {
        "span 0 to 2 m": "L/400",
        "span 2 to 4 m": "L/400",
        "span 0 to 4 m, from its chord": "L/800",
    }


def test_a_cantilever_says_which_length_its_ratio_has():
    """The tip moves by P·L³/(3·EI) = 0.02."""
    held = [{"at": 0, "type": "fixed"}]
    assert ratios(plain_beam(2, supports=held, loads=[point(2, 1.5)])) == {
        "cantilever 0 to 2 m": "L/100 (L = its length, 2 m)"
    }
    held.append({"at": 2, "type": "roller", "gap": {"inward": 0.03}})
    assert ratios(plain_beam(2, supports=held, loads=[point(2, 1.5)])) == {
        "span 0 to 2 m": "",
        "cantilever 0 to 2 m, from its support": "L/100 (L = its length, 2 m)",
    }


@pytest.fixture
def enveloped():
    return with_envelope(tbfem.solve(plain_beam(4, loads=[line(3, case="push"), line(-1, case="pull")])))


def test_the_csv_has_the_envelope(enveloped, tmp_path):
    sheets.write_csv(result_sheets.single_sheet(enveloped, None), tmp_path / "r.csv")
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert all(None not in (*row, *row.values()) for row in rows)

    def column(record, name):
        chosen = (row for row in rows if (row["record"], row["envelope"]) == (record, "all") and row[name])
        return [(row["case"], float(row[name])) for row in chosen]

    assert column("envelope max", "moment (kN*m)") == [("push", approx(6))]
    assert column("envelope reaction min", "reaction_force (kN)") == [("pull", approx(-2))] * 2
    assert min(value for _, value in column("envelope station min", "moment (kN*m)")) == approx(-2)


def test_the_workbook_has_the_envelope_of_the_reactions(enveloped, tmp_path):
    sheets.write_workbook(result_sheets.workbook_sheets(enveloped, None), tmp_path / "r.xlsx")
    rows = list(load_workbook(tmp_path / "r.xlsx")["reaction envelopes"].values)
    assert rows[1:3] == [("all", at, "force", "kN", approx(-2), approx(6), "pull", "push") for at in (0, 4)]
