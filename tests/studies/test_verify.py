from dataclasses import replace

import pytest
from beams import ROOT

import tbfem
from tbfem.studies.verify import others


@pytest.fixture(scope="module")
def figures():
    return tbfem.verify()


def test_every_published_figure_is_reproduced(figures):
    assert [figure for figure in figures if not figure.passed] == []


def test_every_source_is_covered(figures):
    expected = {f"LaBelle Table {n}" for n in range(1, 8)} | {f"TIR-A8 Table {n}" for n in (8, 9, 10)}
    expected |= {f"TIR-A8 Figure {n}" for n in (39, 40, 41)} | {f"TIR-A8 §6.5.3.{n}" for n in (1, 2, 3)}
    expected |= {"ADM, 6063-T5", "ADM, 6061-T6", "ADM Example 20", "ADM Example 28", "EN 1999-1-1 §6.3"}
    assert expected | {"Ansys VM174", "MathWorks", "ALUHD40/SH18", "Closed forms"} <= {row.source for row in figures}


def test_the_docs_list_the_same_figures(figures):
    page = (ROOT / "docs" / "theory" / "verified-figures.md").read_text("utf-8")
    listed = [tuple(line.split(" | ")[:4]) for line in page.splitlines() if line.startswith("| ")][1:]
    assert listed == [(f"| {row.source}", row.quantity, row.unit, row.printed) for row in figures]


def test_a_miss_is_shown_and_exits_with_1(run, monkeypatch):
    sound = list(others.comparisons())
    monkeypatch.setattr(
        others, "comparisons", lambda: [replace(sound[0], ours=0.902), replace(sound[1], ours=float("nan"))]
    )
    finished = run("verify")
    assert (finished.code, finished.out.count("MISS")) == (1, 2)
    assert "FAIL: 2 of" in finished.out
