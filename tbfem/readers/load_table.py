"""The file of a `table` load."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from tbfem.errors import InputError, quote
from tbfem.model.loads import TableLoad
from tbfem.quantities.units import LENGTH, LINE_LOAD, UnitSystem
from tbfem.readers.data_rows import name_rows
from tbfem.readers.headings import Column
from tbfem.readers.tables import read_table

_COLUMNS = (
    Column("position", LENGTH, ("x", "at", "station", "distance", "height", "location")),
    Column("intensity", LINE_LOAD, ("load", "line load", "load intensity", "q", "w")),
)


def read_load_table(
    path: Path, load: TableLoad, units: UnitSystem
) -> tuple[list[tuple[float, float]], tuple[str, ...]]:
    """Return the points in order of position, and remarks. A position given twice makes a step."""
    table = read_table(path, _COLUMNS, units, sheet=load.sheet, decimal=load.decimal, by_order=True)
    x, intensity = table.columns["position"], table.columns["intensity"]
    if len(x) < 2:
        raise InputError("has one row of numbers, and a line load needs two or more.", str(path))
    order = 1 if x[-1] >= x[0] else -1
    if len(backward := np.flatnonzero(order * np.diff(x) < 0)):
        row = backward[0] + 1
        raise InputError(
            f"row {table.rows[row]}: the position {units.exact(x[row])} is out of order. Sort the rows by position.",
            str(path),
        )
    notes = [*table.notes, *(f"the column {quote(heading)} is not used." for heading in table.other_numeric_headings)]
    if len(inside := np.flatnonzero(x[:-2] == x[2:]) + 1):
        rows = name_rows([table.rows[index] for index in inside])
        notes.append(f"left out {rows}: of three or more rows at one position, only the first and the last carry load.")
    return list(zip(x[::order].tolist(), intensity[::order].tolist(), strict=True)), tuple(notes)
