"""A span table changes the parameters that give the width and the pressure wherever they are used."""

from pathlib import Path

import pytest

import tbfem

BASE = tbfem.load(Path(__file__).parent / "verdicts" / "span_table_width.toml")
CELL = ["1.5 kPa"], ["2.1 m"]


def mullion(parameters, pressure, widths, line):
    wind, dead = BASE.loads
    loads = [wind.replace(pressure=pressure, widths=widths), dead.replace(intensity=line)]
    return BASE.replace(parameters={"L": "3 m"} | parameters, loads=loads)


@pytest.mark.parametrize(
    ("parameters", "pressure", "widths", "line", "meant"),
    [
        ({"B": "0.9 m"}, "1 kPa", ["B", "B"], "0.5 kPa * B", 1.05),
        ({"B": 900}, "1 kPa", ["B", "B"], "0.5 kPa * B", 1.05),
        ({"B": "0.9 m", "bay": "B"}, "1 kPa", ["bay", "bay"], "0.5 kPa * B", 1.05),
        ({"B": "0.9 m", "glass": "0.5 kPa * B"}, "1 kPa", ["B", "B"], "glass", 1.05),
        ({"B": "1.8 m"}, "1 kPa", ["B/2", "B/2"], "0.25 kPa * B", 1.05),
        ({"B": "0.8 m"}, "1 kPa", ["B + 100", "B + 100"], "0.5 kPa * B", 1.0),
        ({"B": "L/3"}, "1 kPa", ["B", "B"], "0.5 kPa * B", 1.05),
        ({"a": "0.6 m", "b": "1 m"}, "1 kPa", ["a", "b"], "0.25 kPa * (a + b)", 1.05),
        ({"p": "1 kPa"}, "-1.2*p", [900, 900], "p * 0.8 m", 1.0),
        ({"q": "1 kPa", "cp": 1.2}, "cp*q", [900, 900], "q * cp * 0.6 m", 0.9),
        ({"q": "1 kPa", "cp": 1.2, "p": "cp*q", "B": "1 m"}, "p", ["B", "B"], "0.4 * q * B", 1.05),
        ({}, "1 kPa", ["L/3", "L/3"], 0.5, 0.5),
    ],
)
def test_a_parameter_follows_as_if_its_value_were_written_out(parameters, pressure, widths, line, meant):
    table = tbfem.span_table(mullion(parameters, pressure, widths, line), *CELL)
    sign = "-" * pressure.startswith("-")
    written = mullion({}, f"{sign}1.5 kPa", [2100, 2100], meant)
    shorter, longer = (tbfem.check(written.with_parameters(L=table.spans[0, 0] * share)) for share in (0.9999, 1.0001))
    assert (shorter.passed, longer.passed) == (True, False)
    assert not table.warnings


def test_of_two_readings_the_greater_is_taken_and_named():
    table = tbfem.span_table(mullion({"B": "1 m"}, "1 kPa", ["B", "B/2"], "0.25 kPa * B"), *CELL)
    assert table.spans == pytest.approx(tbfem.span_table(mullion({}, "1 kPa", [1, 1], 1.05), *CELL).spans)
    assert [warning.split()[0] for warning in table.warnings] == ["B"]


@pytest.mark.parametrize(
    ("parameters", "pressure", "widths", "line", "named"),
    [
        ({"a": "0.6 m", "b": "1 m"}, "1 kPa", ["a + b"], "0.5 kPa * a", ["a"]),
        ({"v": 40}, "0.613 Pa * v^2", [900], "v / 100", ["v"]),
        ({"v": 40}, "0.613 Pa * v^2", [900], 0.4, []),
        ({"q": 0.001, "cp": 1.2}, "cp*q", [900], "q * 400", ["q"]),
    ],
)
def test_a_parameter_in_doubt_is_named_if_it_is_used_elsewhere(parameters, pressure, widths, line, named):
    table = tbfem.span_table(mullion(parameters, pressure, widths, line), *CELL)
    assert [warning.split()[0] for warning in table.warnings] == named


def test_a_layout_that_governs_is_told_from_a_check(run, write):
    wind, dead = BASE.loads
    model = BASE.replace(loads=[wind, dead.replace(from_="L - 2 m", to="2 m")])
    said = run("span-table", write(model), "--pressure", "0.5kPa,9kPa", "--width", "1m").words
    assert said.count("(the model's layout)") == 1
    assert "a longer span is invalid" in said
