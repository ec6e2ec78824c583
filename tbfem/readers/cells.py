"""What a table is made of, whichever kind of file it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Self

from tbfem import limits
from tbfem.errors import InputError
from tbfem.quantities.tokens import NARROW

Cell = str | float
# Stands for a formula that was saved without its value.
UNSAVED = "=?"
_INVISIBLE = " \t\n\u00a0\u202f\u200b\ufeff"


class Labelled(float):
    """A workbook's number with the text that its number format shows beside it, which need not be a known unit."""

    unit: str

    def __new__(cls, value: float, unit: str) -> Self:
        number = super().__new__(cls, value)
        number.unit = unit
        return number


class Row(NamedTuple):
    """`number` is the line or row that the user sees. `open_quote` marks a quotation mark taken as plain text.

    `joined` are the further lines that a quoted cell runs over, if they have numbers in them.
    """

    number: int
    cells: list[Cell]
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    open_quote: bool = False
    joined: range = range(0)


class Layout(NamedTuple):
    """A sheet of a workbook, or a text file with one separator. `rows` starts afresh on each call."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None
    hidden: bool = False


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Trim the cells, and leave out rows that are empty."""
    count = 0
    for row in rows:
        cells = row.cells
        cells[:] = [_trimmed(cell) if isinstance(cell, str) else cell for cell in cells]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            count += 1
            if count > limits.TABLE_ROWS:
                raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
            yield row


def _trimmed(cell: str) -> str:
    text = (cell if cell.isascii() else cell.translate(NARROW)).strip(_INVISIBLE)
    # Spreadsheets guard text with a leading apostrophe, or as ="…".
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return '"' if text == "''" else text.strip("'") if text[:1] == "'" else text


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
