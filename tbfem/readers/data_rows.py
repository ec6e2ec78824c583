"""Tell a table's data from what stands around it. Any number that is left out is named in a note."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from tbfem.errors import InputError, listing, quote
from tbfem.readers.cells import Cell, Layout, Row, column_letters
from tbfem.readers.numerals import is_number
from tbfem.readers.table_header import Header

_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|summe|mean|average|std ?dev\w*|min|max)\b")


def name_rows(numbers: Sequence[int]) -> str:
    """Name every row, and a run of three or more by its ends."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    names = [name for run in runs for name in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run))]
    return f"row{'s' * (len(numbers) > 1)} {listing(names, 50)}"


def data_rows(layout: Layout, header: Header, notes: list[str]) -> Iterator[Row]:
    """Yield the rows of data, as wide as the headings. `notes` is complete once the last has been taken."""
    indices = {index for index, _ in header.places.values()}
    headed = indices | {index for index, heading in enumerate(header.headings) if heading.text}
    above, remarks, hidden, open_quotes = [], [], [], []
    joined: list[int] = []
    hidden_columns: set[int] = set()
    unheaded: set[int] = set()
    hashes_are_names = _hashes_are_names(layout, header)
    for row in layout.rows():
        joined += row.joined
        if row.number <= header.after:
            if _has_numbers(row):
                above.append(row.number)
            continue
        cells = row.cells + [""] * (header.width - len(row.cells))
        leading = _leading(row)
        if isinstance(leading, str) and not leading[0].isdigit():
            if all(cells[index] == heading.text for index, heading in header.places.values()):
                continue
            is_comment = (
                leading.startswith("#")
                and not leading.isupper()
                and not (hashes_are_names and any(map(is_number, cells)))
            )
            is_remark = sum(cell != "" for cell in cells) == 1 and len(leading) > 12 and " " in leading
            if is_comment or (is_remark and not is_number(leading)) or all(cells[index] == "" for index in indices):
                if any(isinstance(cell, float) or re.search(r"\d", cell) for cell in cells):
                    remarks.append(row.number)
                continue
            if _SUMMARY.match(leading):
                notes.append(f"left out row {row.number}, {quote(leading)}.")
                continue
        if layout.separator in (",", " ") and any(map(is_number, cells[header.width :])):
            raise InputError(
                f"row {row.number} has more values than there are headings."
                " If its numbers have commas or spaces in them, separate the columns with semicolons."
            )
        if len(cells) > len(headed):
            unheaded.update(index for index, cell in enumerate(cells) if index not in headed and is_number(cell))
        if row.hidden:
            hidden.append(row.number)
        if row.open_quote:
            open_quotes.append(row.number)
        hidden_columns |= row.hidden_columns & indices
        yield Row(row.number, cells)
    for rows, words in (
        (above, "left out {}, above the table."),
        (remarks, "left out {}, taken as remarks."),
        (joined, "left out {}, inside a quoted cell that starts above."),
        (hidden, "hidden rows count like any other: {}."),
        (open_quotes, "took a quotation mark in {} as plain text, and each line below as a row of its own."),
    ):
        if rows:
            notes.append(words.format(name_rows(rows)))
    for columns, words in (
        (hidden_columns, "hidden columns count like any other: {}."),
        (unheaded, "left out the numbers that have no heading, in column {}."),
    ):
        if columns:
            notes.append(words.format(listing(map(column_letters, sorted(columns)), 50)))


def _leading(row: Row) -> Cell:
    return next(cell for cell in row.cells if cell != "")


def _hashes_are_names(layout: Layout, header: Header) -> bool:
    """Specimens may be called #1, #2 and so on. Where only some rows start so, those are commented out."""
    rows = (row for row in layout.rows() if row.number > header.after and any(map(is_number, row.cells)))
    return all(re.match(r"# ?\w", text) or _SUMMARY.match(text) for text in (str(_leading(row)) for row in rows))


def _has_numbers(row: Row) -> bool:
    """A row with another separator than the table's counts too."""
    return any(
        is_number(cell) or any(is_number(piece.strip(' #"')) for piece in re.split("[,;|\t]", str(cell)))
        for cell in row.cells
    )


def unused_sheets(layouts: Sequence[Layout], used: Layout) -> Iterator[str]:
    for layout in layouts:
        if layout.sheet != used.sheet:
            has_numbers = True
            with suppress(InputError):
                has_numbers = any(map(_has_numbers, layout.rows()))
            if has_numbers:
                kind = "hidden sheet" if layout.hidden else "sheet"
                yield f"read the sheet {quote(used.sheet)}, and left out the {kind} {quote(layout.sheet)}."
