"""From a CSV file or a workbook to rows of cells. `numerals.cell_value` gives a cell's number and unit."""

from __future__ import annotations

from pathlib import Path

from tbfem import limits
from tbfem.errors import InputError, quote, suggest
from tbfem.readers.cells import Layout
from tbfem.readers.delimited import text_layouts
from tbfem.readers.text import decode, read_bytes


def layouts_of(path: Path, sheet: str | None) -> list[Layout]:
    """Return each way that a file could be cut into cells: by sheet, hidden ones included, or by separator."""
    content = read_bytes(path, limits.TABLE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or password-protected Excel file. Save it as a plain xlsx or as CSV.")
    if not content.startswith(b"PK"):
        return text_layouts(decode(content)[0])
    from tbfem.readers.workbook import sheet_layouts

    sheets = sheet_layouts(content)
    if sheet is None:
        return sheets
    if chosen := [each for each in sheets if str(each.sheet).lower() == sheet.lower()]:
        return chosen
    raise InputError(f"has no sheet {quote(sheet)}. {suggest(sheet, (str(each.sheet) for each in sheets))}")
