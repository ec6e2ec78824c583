"""Read a schedule's table: a row for each mark. What is wrong with a row stays with that row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from tbfem.errors import InputError, quote
from tbfem.readers.cells import UNSAVED, Cell, Labelled, Layout, Row, column_letters
from tbfem.readers.data_rows import name_rows, unused_sheets
from tbfem.readers.headings import Column, Heading, matching_column, split_heading, unit_named
from tbfem.readers.layouts import layouts_of
from tbfem.readers.merged_cells import fill_merged
from tbfem.readers.numerals import cell_value, decimal_mark_of, is_number
from tbfem.readers.table_header import Header, find_table

MARK = Column("mark", None, ("marks", "mark no"), is_text=True)
SECTION = Column("section", None, required=False, is_text=True)
MODEL = Column("model", None, required=False, is_text=True)
_TOTALS = ("total", "totals", "sum", "grand total")


class MarkRow(NamedTuple):
    """`values` are as --set takes them, and leave out blank cells. `fault` says why the row cannot be used."""

    number: int
    mark: str
    section: str
    model: str
    values: dict[str, float | str]
    fault: str | None


class MarkTable(NamedTuple):
    """`parameters` are those that have a column, and `strangers` the headings that match nothing."""

    rows: list[MarkRow]
    parameters: tuple[str, ...]
    strangers: tuple[Heading, ...]
    notes: tuple[str, ...]


def read_marks(path: Path, parameters: Iterable[str], sheet: str | None, decimal: str | None) -> MarkTable:
    own = [Column(name, None, required=False) for name in parameters if name != MARK.name]
    columns = [MARK, *(text for text in (SECTION, MODEL) if all(text.name != each.name for each in own)), *own]
    try:
        layouts = layouts_of(path, sheet)
        layout, header = _find([each for each in layouts if sheet or not each.hidden], columns)
        table = _read(path, layout, header, decimal)
    except InputError as error:
        raise error.within(str(path)) from None
    return table._replace(notes=(*table.notes, *unused_sheets(layouts, layout)))


def _find(layouts: Sequence[Layout], columns: Sequence[Column]) -> tuple[Layout, Header]:
    """The search for headings goes on to the first numbers, but marks need have none, and may stand above those."""
    layout, header = find_table(layouts, columns, False)
    for row in _above(layout, header.after).rows():
        if _is_heading(row.cells, header):
            header = find_table([_above(layout, row.number + 2)], columns, False)[1]
            break
    heading = header.places[MARK][1]
    if heading.unit != split_heading(heading.text, columns).unit and not str(heading.unit).lower().startswith("unit"):
        # A first mark with no numbers, such as M2, has passed for a row of units.
        header = find_table([_above(layout, header.after)], columns, False)[1]
    return layout, header


def _above(layout: Layout, number: int) -> Layout:
    return layout._replace(rows=lambda: takewhile(lambda row: row.number < number, layout.rows()))


def _read(path: Path, layout: Layout, header: Header, decimal: str | None) -> MarkTable:
    numeric = {column.name: place for column, place in header.places.items() if not column.is_text}
    for _, heading in numeric.values():
        if heading.unit and not unit_named(heading.unit):
            raise InputError(f"the heading {quote(heading.text)} has an unknown unit, {quote(heading.unit)}.")
    notes: list[str] = []
    rows = list(_rows(layout, header, notes))
    if not rows:
        raise InputError("has headings but no marks.")
    used = {index for index, _ in header.places.values()}
    if layout.sheet is not None and (merged := fill_merged(path, layout.sheet, rows, used)):
        notes.append(f"merged cells give their values to {name_rows(merged)}.")
    typed = ((row.number, row.cells[index]) for row in rows for index, _ in numeric.values())
    try:
        decimal = decimal or decimal_mark_of(
            ((n, cell) for n, cell in typed if isinstance(cell, str)), layout.separator
        )
    except InputError:
        decimal = None  # each cell then has to speak for itself
    first_rows: dict[str, int] = {}
    read = []
    for row in rows:
        mark, section, model = (_text(row, header, column) for column in (MARK, SECTION, MODEL))
        faults = ["the row has no mark."] if not mark else []
        if mark and first_rows.setdefault(mark, row.number) != row.number:
            faults.append(f"the mark {quote(mark)} is in row {first_rows[mark]} already.")
        if layout.separator in (",", " ") and len(row.cells) > header.width:
            faults.append("the row has more values than there are headings. Do its numbers have commas in them?")
        values = {}
        for name, (index, heading) in numeric.items():
            try:
                if (cell := row.cells[index]) != "":
                    values[name] = _value(cell, heading, decimal or _own_decimal(row.number, cell, layout.separator))
            except InputError as error:
                faults.append(f"{name} {error.problems[0]}")
        read.append(MarkRow(row.number, mark, section, model, values, " ".join(faults) or None))
    headed = {index for index, heading in enumerate(header.headings) if heading.text}
    for index in sorted({index for row in rows for index, cell in enumerate(row.cells) if cell != ""} - headed):
        notes.append(f"column {column_letters(index)} has no heading, and is not used.")
    return MarkTable(read, tuple(numeric), tuple(header.headings[i] for i in sorted(headed - used)), tuple(notes))


def _rows(layout: Layout, header: Header, notes: list[str]) -> Iterator[Row]:
    """Only what cannot be a mark is left out, since a mark that goes unchecked is worse than a stray line."""
    left_out, hidden, joined = [], [], list[int]()
    for row in layout.rows():
        joined += row.joined
        cells = row.cells + [""] * (header.width - len(row.cells))
        if row.number <= header.after:
            left_out += [row.number] * any(map(is_number, cells))
        elif not all(cells[index] == heading.text for index, heading in header.places.values()):
            if _is_heading(cells, header):
                raise InputError(f"row {row.number} has other headings. Give each table a file or a sheet of its own.")
            is_remark = str(cells[0]).startswith("# ") and not any(map(is_number, cells))
            is_empty = all(cells[index] == "" for index, _ in header.places.values())
            if is_remark or is_empty or str(cells[header.places[MARK][0]]).lower().rstrip(":") in _TOTALS:
                left_out.append(row.number)
            else:
                hidden += [row.number] * row.hidden
                yield Row(row.number, cells)
    for numbers, words in (
        (left_out, "left out {}, taken as titles, remarks or totals."),
        (joined, "left out {}, inside a quoted cell that starts above."),
        (hidden, "hidden rows count like any other: {}."),
    ):
        if numbers:
            notes.append(words.format(name_rows(numbers)))


def _is_heading(cells: Sequence[Cell], header: Header) -> bool:
    columns = list(header.places)
    if any(map(is_number, cells)) or not any(matching_column(str(cell), [MARK]) for cell in cells):
        return False
    return sum(bool(matching_column(split_heading(str(cell), columns).name, columns)) for cell in cells) > 1


def _text(row: Row, header: Header, column: Column) -> str:
    cell = row.cells[header.places[column][0]] if column in header.places else ""
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _own_decimal(number: int, cell: Cell, separator: str | None) -> str:
    try:
        return decimal_mark_of([(number, cell)] if isinstance(cell, str) else [], separator)
    except InputError:
        raise InputError(f"is {quote(cell)}, whose decimal mark is in doubt. State it with --decimal.") from None


def _value(cell: Cell, heading: Heading, decimal: str) -> float | str:
    if isinstance(cell, str) and cell != UNSAVED and not is_number(cell):
        if heading.unit and not {"'", '"'} & set(cell):
            raise InputError(f"is {quote(cell)}, which is not a number in {heading.unit}.")
        return cell
    value, unit = cell_value(cell, decimal)
    if isinstance(cell, Labelled) and unit:
        shown = unit_named(unit)
        if heading.unit and shown and shown != unit_named(heading.unit):
            raise InputError(f"is shown in {quote(unit)}, but the heading says {quote(heading.unit)}.")
        if not heading.unit and not shown:
            raise InputError(f"is shown in {quote(unit)}, which is not a known unit. Put the unit in the heading.")
        unit = heading.unit or unit
    unit = unit or heading.unit or ""
    gap = "" if unit.startswith(("'", '"')) else " "
    return repr(value).removesuffix(".0") + gap + unit if unit else value
