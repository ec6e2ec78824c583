"""A workbook shows a merged cell's value beside every row that it covers, and keeps it only in the first."""

from __future__ import annotations

import io
import warnings
from collections.abc import Collection, Sequence
from pathlib import Path

from tbfem import limits
from tbfem.errors import InputError
from tbfem.readers.cells import Row
from tbfem.readers.text import read_bytes


def fill_merged(path: Path, sheet: str, rows: Sequence[Row], columns: Collection[int]) -> list[int]:
    """Copy each merged value down its column, in place, and return the numbers of the rows that took one."""
    blanks = [(row, index) for row in rows for index in columns if row.cells[index] == ""]
    if not blanks:
        return []
    by_number, filled = {row.number: row for row in rows}, set()
    for index, first, last in _merged(path, sheet):
        if index in columns and first in by_number and (value := by_number[first].cells[index]) != "":
            for row in filter(None, map(by_number.get, range(first + 1, last + 1))):
                row.cells[index] = value
                filled.add(row.number)
    return sorted(filled)


def _merged(path: Path, sheet: str) -> list[tuple[int, int, int]]:
    """Return the first column, from 0, and the first and last row of each range."""
    from openpyxl import load_workbook

    content = io.BytesIO(read_bytes(path, limits.TABLE_BYTES))
    try:
        with warnings.catch_warnings(action="ignore"):
            ranges = load_workbook(content, data_only=True, keep_links=False)[sheet].merged_cells.ranges
    except Exception:  # the zip and XML readers raise many kinds
        raise InputError(
            "has blank cells, and its merged cells cannot be read. Fill them in, or save it as a plain xlsx."
        ) from None
    return [(each.min_col - 1, each.min_row, each.max_row) for each in ranges]
