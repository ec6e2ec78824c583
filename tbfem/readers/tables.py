"""Read columns of numbers from a CSV file or a workbook, however it was saved. What is ambiguous is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tbfem.errors import MOST_PROBLEMS_SHOWN, InputError, quote
from tbfem.quantities.arrays import Floats
from tbfem.quantities.expressions import evaluate
from tbfem.quantities.tokens import Amount
from tbfem.quantities.units import RATIO, UnitSystem
from tbfem.readers.cells import Cell, Labelled, Layout, Row
from tbfem.readers.data_rows import data_rows, unused_sheets
from tbfem.readers.headings import Column, Heading, unit_named
from tbfem.readers.layouts import layouts_of
from tbfem.readers.numerals import cell_value, decimal_mark_of, is_number
from tbfem.readers.table_header import Header, find_table

_DITTO = ('"', "“", "”", "„", "〃")


@dataclass(frozen=True)
class Table:
    """Columns in the model's units, the row of the file that each value came from, and the units that were stated."""

    columns: dict[str, Floats]
    texts: dict[str, list[str]]
    rows: list[int]
    stated_units: dict[str, str]
    other_numeric_headings: tuple[str, ...]
    notes: tuple[str, ...]


def read_table(
    path: Path,
    columns: Sequence[Column],
    units: UnitSystem,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    by_order: bool = False,
) -> Table:
    """With `by_order`, a table with just as many columns as are wanted needs no headings, or may have others."""
    try:
        layouts = layouts_of(path, sheet)
        layout, header = find_table([each for each in layouts if sheet or not each.hidden], columns, by_order)
        table = _read(layout, header, units, decimal)
        return replace(table, notes=(*table.notes, *unused_sheets(layouts, layout)))
    except InputError as error:
        raise error.within(str(path)) from None


def _read(layout: Layout, header: Header, units: UnitSystem, decimal: str | None) -> Table:
    notes = list(header.notes)
    indices = [index for index, _ in header.places.values()]
    others = {index for index, heading in enumerate(header.headings) if index not in indices and heading.text}
    filled: set[int] = set()
    rows: list[Row] = []
    for row in data_rows(layout, header, notes):
        others = {index for index in others if row.cells[index] == "" or is_number(row.cells[index])}
        filled.update(index for index in others if row.cells[index] != "")
        rows.append(Row(row.number, [row.cells[index] for index in indices]))
    if not rows:
        raise InputError("has headings but no rows of numbers.")
    cells = {column: [(row.number, row.cells[place]) for row in rows] for place, column in enumerate(header.places)}
    numeric = [column for column in cells if not column.is_text]
    typed = ((row, cell) for column in numeric for row, cell in cells[column] if isinstance(cell, str))
    mark = decimal or decimal_mark_of(typed, layout.separator)
    problems: list[str] = []
    read = {c.name: _column(cells[c], c, header.places[c][1], mark, units, problems, notes) for c in numeric}
    if problems:
        raise InputError(problems)
    return Table(
        columns={name: values for name, (values, _) in read.items()},
        texts={c.name: _texts(cells[c]) for c in cells if c.is_text},
        rows=[row.number for row in rows],
        stated_units={name: unit for name, (_, unit) in read.items() if unit},
        other_numeric_headings=tuple(header.headings[index].text for index in sorted(others & filled)),
        notes=tuple(notes),
    )


def _texts(cells: Sequence[tuple[int, Cell]]) -> list[str]:
    texts: list[str] = []
    for _, cell in cells:
        texts.append(texts[-1] if texts and cell in _DITTO else cell if isinstance(cell, str) else f"{cell:.12g}")
    return texts


def _size_of(unit: str, units: UnitSystem) -> tuple[object, str]:
    """Return what two spellings of one unit have in common."""
    quantity = evaluate((Amount(1.0, unit_named(unit)),), {}, units)
    return quantity.dimension, f"{quantity.expect(quantity.dimension or RATIO):.9g}"


def _check_formats(
    cells: Sequence[tuple[int, Cell]], heading: Heading, units: UnitSystem, notes: list[str]
) -> Iterator[str]:
    """Yield the problems of the units that a column's number formats show."""
    first_rows = {cell.unit: row for row, cell in reversed(cells) if isinstance(cell, Labelled)}
    for unit, row in first_rows.items():
        shown = f"row {row}: the number format under {quote(heading.text)} shows {quote(unit)}"
        if unit_named(unit):
            if heading.unit and _size_of(unit, units) != _size_of(heading.unit, units):
                yield f"{shown}, but the heading says {quote(heading.unit)}. Make them agree."
        elif heading.unit:
            notes.append(f"{shown}, which is not a known unit. The heading's {quote(heading.unit)} is used.")
        else:
            yield f"{shown}, which is not a known unit. Put the unit in the heading."


def _column(
    cells: Sequence[tuple[int, Cell]],
    column: Column,
    heading: Heading,
    mark: str,
    units: UnitSystem,
    problems: list[str],
    notes: list[str],
) -> tuple[Floats, str]:
    """Return a column's values, nan where an optional one is empty, and the first unit that it states."""
    values = np.full(len(cells), np.nan)
    if heading.unit and not unit_named(heading.unit):
        problems.append(f"the heading {quote(heading.text)} has an unknown unit, {quote(heading.unit)}.")
        return values, ""
    if faults := list(_check_formats(cells, heading, units, notes)):
        problems += faults
        return values, ""
    by_unit: dict[str, list[int]] = {}
    for index, (row, cell) in enumerate(cells):
        if cell == "" and not column.required:
            continue
        try:
            values[index], unit = cell_value(cell, mark)
        except InputError as error:
            problems.append(f"row {row}: the {column.name} {error.problems[0]}")
            if len(problems) > MOST_PROBLEMS_SHOWN:
                break
        else:
            stated = heading.unit or unit if isinstance(cell, Labelled) else unit or heading.unit
            by_unit.setdefault(stated or "", []).append(index)
    if (bare := by_unit.pop("", None)) and by_unit:
        problems.append(
            f"row {cells[bare[0]][0]}: the {column.name} has no unit, though others do. Put one in the heading."
        )
    dimension = column.dimension
    for unit, places in by_unit.items():
        quantity = evaluate((Amount(values[places], unit_named(unit)),), {}, units)  # type: ignore[arg-type]
        dimension = dimension or quantity.dimension
        try:
            values[places] = quantity.expect(dimension or RATIO)
        except InputError as error:
            problems.append(f"the unit {quote(unit)} under {quote(heading.text)} {error.problems[0]}")
    return values, next(iter(by_unit), "")
