"""Find where a table starts in a file, and which of its columns are which."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from tbfem.errors import InputError, closest, quote
from tbfem.readers.cells import Layout, Row
from tbfem.readers.headings import Column, Heading, matching_column, split_heading, unit_named
from tbfem.readers.numerals import is_number

_HEADER_SEARCH = 100


class Header(NamedTuple):
    """`places` gives each column's index and heading. The data starts after the row `after`, and is `width` wide."""

    places: dict[Column, tuple[int, Heading]]
    after: int
    width: int
    headings: Sequence[Heading] = ()
    notes: tuple[str, ...] = ()


def find_table(layouts: Sequence[Layout], columns: Sequence[Column], by_order: bool) -> tuple[Layout, Header]:
    tops = [(layout, list(islice(layout.rows(), _HEADER_SEARCH))) for layout in layouts]
    for find in (_named_header, _header_by_order) if by_order else (_named_header,):
        found = [(layout, header) for layout, top in tops if (header := find(top, columns))]
        if len(found) > 1 and found[0][0].sheet is not None:
            names = ", ".join(quote(layout.sheet) for layout, _ in found)
            raise InputError(f'has such a table on several sheets: {names}. Choose one, with sheet = "…" or --sheet.')
        if found:
            return found[0]
    if not any(top for _, top in tops):
        raise InputError("is empty.")
    wanted = " and ".join(quote(column.name) for column in columns if column.required)
    seen = [str(cell) for _, top in tops for row in top[:10] for cell in row.cells if isinstance(cell, str)]
    near = [
        match
        for column in columns
        if column.required
        and (match := closest(column.name, seen))
        and not matching_column(split_heading(match, columns).name, columns)
    ]
    hint = f" Is {quote(near[0])} misspelt?" if near else ""
    raise InputError(f"has no row of headings with {wanted}.{hint}")


def _named_header(top: Sequence[Row], columns: Sequence[Column]) -> Header | None:
    """Take the last such row before the numbers, since a title may well use the same words."""
    header = None
    for row, below in zip(top, [*top[1:], None], strict=False):
        if header and any(map(is_number, row.cells)):
            break
        headings = [split_heading(str(cell), columns) for cell in row.cells]
        matches = [(column, index) for index, h in enumerate(headings) if (column := matching_column(h.name, columns))]
        if not {column for column in columns if column.required} <= {column for column, _ in matches}:
            continue
        after = row.number
        if below and (with_units := _with_units(headings, below)):
            headings, after = with_units, below.number
        places: dict[Column, tuple[int, Heading]] = {}
        for column, index in matches:
            if column in places:
                both = f"{quote(places[column][1].text)} and {quote(headings[index].text)}"
                raise InputError(f"row {row.number}: {both} could both be the {column.name}. Rename or remove one.")
            places[column] = index, headings[index]
        header = Header(places, after, len(row.cells), headings)
    return header


def _with_units(headings: Sequence[Heading], row: Row) -> list[Heading] | None:
    """Return the headings with the units that stand in the row below them, if that is such a row."""
    texts = [str(cell).strip("()[] ") for cell in row.cells] + [""] * len(headings)
    if any(map(is_number, row.cells)) or not (any(map(unit_named, texts)) or set(texts) <= {"", "-"}):
        return None
    return [h._replace(unit=text) if text not in ("", "-") else h for h, text in zip(headings, texts, strict=False)]


def _header_by_order(top: Sequence[Row], columns: Sequence[Column]) -> Header | None:
    def filled(row: Row) -> list[int]:
        return [index for index, cell in enumerate(row.cells) if cell != ""]

    first = next(
        (
            n
            for n, row in enumerate(top)
            if all(is_number(row.cells[index]) for index in filled(row)) and len(filled(row)) > 1 - (len(columns) == 1)
        ),
        None,
    )
    if first is None or len(indices := filled(top[first])) != len(columns):
        return None
    if any(filled(row) == indices and is_number(row.cells[indices[0]]) for row in top[:first]):
        return None
    above = [row for row in top[max(first - 2, 0) : first] if filled(row) == indices]
    headings = [Heading(f"column {index + 1}", "", None) for index in range(indices[-1] + 1)]
    if above:
        named = [split_heading(str(cell), columns) for cell in above[-1].cells]
        labels = [split_heading(str(cell), columns) for cell in above[0].cells] if len(above) == 2 else headings
        headings = _with_units(labels, above[-1]) or named
    elif first and any(re.search(r"[(\[]", str(cell)) for cell in top[first - 1].cells):
        return None  # headings that do not line up with the numbers, and whose units would be lost
    order = list(indices)
    for rank, column in enumerate(columns):
        for index in order:
            unit = unit_named(headings[index].unit or "")
            if matching_column(headings[index].name, columns) == column or (
                unit and unit.dimension == column.dimension
            ):
                order[order.index(index)], order[rank] = order[rank], index
                break
    places = {column: (index, headings[index]) for column, index in zip(columns, order, strict=True)}
    unclear = [
        f"{quote(h.text)} as the {c.name}"
        for c, (_, h) in places.items()
        if h.name and not h.unit and not matching_column(h.name, columns)
    ]
    notes = (f"took {' and '.join(unclear)}, in the model's units unless the cells state others.",) if unclear else ()
    return Header(places, top[first].number - 1, indices[-1] + 1, notes=notes)
