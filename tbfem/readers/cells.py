"""The rows of a CSV file or a workbook, in each way that the file could be cut into cells."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from tbfem import limits
from tbfem.errors import InputError, quote, suggest
from tbfem.quantities.tokens import NARROW
from tbfem.readers.text import decode, read_bytes

Cell = str | float
_INVISIBLE = " \t\u00a0\u202f\u200b\ufeff"


class Row(NamedTuple):
    number: int
    cells: list[Cell]


class Layout(NamedTuple):
    """A sheet of a workbook, or a text file with one separator. `rows` starts afresh on each call."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None


def layouts_of(path: Path, sheet: str | None) -> list[Layout]:
    content = read_bytes(path, limits.TABLE_BYTES)
    if content.startswith(b"PK"):
        return _sheets(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or password-protected Excel file. Save it as a plain xlsx or as CSV.")
    text, _ = decode(content)
    if text.count("\n") > limits.EXCEL_ROWS + 1:
        raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
    stated = re.match(r'"?sep=(.)"?[^\S\n]*\n', text, re.IGNORECASE)
    separators = (
        [stated[1]] if stated and stated[1] != '"' else [each for each in "\t;|," if each in text] + ["\0", " "]
    )
    return [Layout(partial(_text_rows, text, separator), separator) for separator in separators]


def _text_rows(text: str, separator: str) -> Iterator[Row]:
    """A separator of NUL leaves each line one cell."""
    lines: Iterable[str] = map(partial(_short_line, separator=separator), io.StringIO(text))
    if separator == " ":
        lines = (re.sub(r"[ \t]+(?=[(\[])", "", line).replace("\t", " ").strip(" ") for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        yield from _filled((reader.line_num, cells) for cells in reader)
    except csv.Error:
        raise InputError(f"line {reader.line_num} has a quotation mark that is never closed, or a huge cell.") from None


def _short_line(line: str, separator: str) -> str:
    if line.count(separator) > limits.TABLE_COLUMNS:
        line = line.rstrip(separator + "\n") + "\n"
        if separator != " " and line.count(separator) > limits.TABLE_COLUMNS:
            raise InputError(f"has a row with more than the limit of {limits.TABLE_COLUMNS} columns.")
    return line


def _filled(rows: Iterable[tuple[int, Iterable[Any]]]) -> Iterator[Row]:
    """Trim the cells, and leave out rows that are empty or are comments."""
    count = 0
    for number, raw in rows:
        cells = [_cell(value) for value in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            count += 1
            if count > limits.TABLE_ROWS:
                raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
            yield Row(number, cells)


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        text = (value if value.isascii() else value.translate(NARROW)).strip(_INVISIBLE)
        # Spreadsheets guard text with a leading apostrophe, or as ="…".
        return (
            text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'") if text[:1] == "'" else text
        )
    if value is None:
        return ""
    return float(value) if type(value) is float or (type(value) is int and abs(value) < 1e300) else str(value)


def _sheets(content: bytes, sheet: str | None) -> list[Layout]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.WORKBOOK_UNPACKED_BYTES:
            raise InputError(
                f"unpacks to more than the limit of {limits.WORKBOOK_UNPACKED_BYTES // limits.MEGABYTE} MB."
            )
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = {each.title: each for each in workbook.worksheets}
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError("is not a readable xlsx workbook. Save it again as xlsx or CSV.") from None
    if sheet is None:
        chosen = [name for name, each in sheets.items() if each.sheet_state == "visible"]
    elif not (chosen := [name for name in sheets if name.lower() == sheet.lower()]):
        raise InputError(f"has no sheet {quote(sheet)}. {suggest(sheet, sheets)}")
    return [Layout(partial(_sheet_rows, sheets[name]), sheet=name) for name in chosen]


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    # The size that a sheet states is often wrong, and would cut rows off without a word.
    sheet.reset_dimensions()
    try:
        yield from _filled(_bounded(enumerate(sheet.iter_rows(values_only=True), 1)))
    except InputError:
        raise
    except Exception:
        raise InputError(f"has a damaged sheet, {quote(sheet.title)}. Save it again as xlsx or CSV.") from None


def _bounded(rows: Iterable[tuple[int, tuple[Any, ...]]]) -> Iterator[tuple[int, tuple[Any, ...]]]:
    for number, cells in rows:
        if number > limits.EXCEL_ROWS:
            raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
        if len(cells) > limits.TABLE_COLUMNS and any(cell is not None for cell in cells[limits.TABLE_COLUMNS :]):
            raise InputError(f"row {number} has more than the limit of {limits.TABLE_COLUMNS} columns.")
        yield number, cells[: limits.TABLE_COLUMNS]
