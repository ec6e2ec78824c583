"""Write tables as CSV or as a workbook. Numbers stay numbers, and users' text stays text."""

from __future__ import annotations

import csv
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tbfem import limits
from tbfem.errors import InputError, printable

Cell = str | float | None

_STARTS_A_FORMULA = ("=", "+", "-", "@")


class Sheet(NamedTuple):
    """`rows` starts afresh on each call. `texts` are all the users' words that the rows can hold."""

    name: str
    headings: Sequence[str]
    rows: Callable[[], Iterable[Sequence[Cell]]]
    texts: Sequence[str] = ()


def write_csv(sheet: Sheet, path: Path) -> None:
    # Excel needs the byte-order mark to read anything beyond ASCII, and some other programs choke on it.
    is_ascii = all(text.isascii() for text in (*sheet.headings, *sheet.texts))
    with path.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_csv_cell, sheet.headings))
        writer.writerows(map(_csv_cell, row) for row in sheet.rows())


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        text = printable(cell)
        return f"'{text}" if text.lstrip().startswith(_STARTS_A_FORMULA) else text
    return None if cell != cell else cell


def require_room(rows: int, name: str | None = None) -> None:
    """Refuse more rows than a workbook's sheet can hold under its headings."""
    if rows >= limits.EXCEL_ROWS:
        error = InputError(f"would have more than the {limits.EXCEL_ROWS:,} rows that a sheet can hold. Use --csv.")
        raise error.within(name) if name else error


def write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text_cell(worksheet: Any, text: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(worksheet, printable(text)[:32_000])
        cell.data_type = "s"
        if text.startswith(_STARTS_A_FORMULA):
            cell.quotePrefix = True  # so that it is still text after someone edits the cell
        if bold:
            cell.font = Font(bold=True)
        return cell

    for sheet in sheets:
        require_room(sum(1 for _ in sheet.rows()))
    with path.open("wb") as file:
        workbook = Workbook(write_only=True)
        for sheet in sheets:
            worksheet = workbook.create_sheet(sheet.name)
            worksheet.freeze_panes = "A2"
            for column, heading in enumerate(sheet.headings, 1):
                worksheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 3, 14)
            worksheet.append([text_cell(worksheet, heading, bold=True) for heading in sheet.headings])
            for row in sheet.rows():
                worksheet.append(
                    [
                        text_cell(worksheet, cell)
                        if isinstance(cell, str)
                        else None
                        if cell is None or math.isnan(cell)
                        else cell
                        for cell in row
                    ]
                )
        workbook.save(file)
