"""Cut delimited text into cells. The csv module would let a stray quotation mark swallow the rows below it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from tbfem import limits
from tbfem.errors import InputError
from tbfem.readers.cells import Cell, Layout, Row, filled
from tbfem.readers.numerals import is_number

_QUOTED = re.compile(r' *"((?:[^"]++|"")*+)"')
_LONE_NUMBER = re.compile(r"\b\d")


def text_layouts(text: str) -> list[Layout]:
    if text.count("\n") > limits.EXCEL_ROWS + 1:
        raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
    stated = re.match(r'"?sep=(.)"?[^\S\n]*\n', text, re.IGNORECASE)
    # A separator of NUL leaves each line one cell.
    separators = (
        [stated[1]] if stated and stated[1] != '"' else [each for each in "\t;|," if each in text] + ["\0", " "]
    )
    return [Layout(partial(_filled_rows, text, separator), separator) for separator in separators]


def _filled_rows(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = re.sub(r"(?m)^ | $| (?=[(\[])", "", re.sub(r"[ \t]+", " ", text))
    return filled(_rows(text + "\n", separator))


def _rows(text: str, separator: str) -> Iterator[Row]:
    start, number, widest = 0, 1, 0
    while start < len(text):
        end = text.index("\n", start)
        line = text[start:end].rstrip(separator)
        if re.fullmatch("```[a-z]*", line):  # the fence around a table that was copied from Markdown
            row = Row(number, [])
        elif '"' in line:
            row, end = _quoted_row(text, start, separator, number, len(text))
            if widest and text.count("\n", start, end) and any(map(is_number, row.cells[widest:])):
                # Two rows that were joined are wider than any before them.
                row, end = _quoted_row(text, start, separator, number, text.index("\n", start))
        else:
            row = Row(number, [*line.split(separator, limits.TABLE_COLUMNS + 1)])
        if separator != " " and any(row.cells[limits.TABLE_COLUMNS + 1 :]):
            raise InputError(f"has a row with more than the limit of {limits.TABLE_COLUMNS} columns.")
        widest = max(widest, len(row.cells))
        yield row
        number += text.count("\n", start, end + 1)
        start = end + 1


def _quoted_row(text: str, start: int, separator: str, number: int, limit: int) -> tuple[Row, int]:
    """Return the row that begins at `start`, and where it ends. A quotation must close before `limit`."""
    plain = re.compile(f"[^{re.escape(separator)}\n]*")
    cells: list[Cell] = []
    open_quote, joins_numbers = False, False
    while len(cells) <= limits.TABLE_COLUMNS:
        inside, quoted = "", _QUOTED.match(text, start, limit)
        if quoted and not _is_stray(quoted[1], text[quoted.end()], separator, is_first=not cells):
            inside, start = quoted[1].replace('""', '"'), quoted.end()
            joins_numbers |= bool(_LONE_NUMBER.search(inside.partition("\n")[2]))
        rest = plain.match(text, start)
        assert rest is not None
        open_quote |= not inside and rest[0].lstrip().startswith('"') and rest[0].strip() != '"'
        cells.append(inside + rest[0])
        start = rest.end() + 1
        if text[rest.end()] == "\n":
            joined = range(number + 1, number + 1 + sum(str(cell).count("\n") for cell in cells) * joins_numbers)
            return Row(number, cells, open_quote=open_quote, joined=joined), rest.end()
    end = text.index("\n", start)
    return Row(number, [*cells, text[start:end].strip(separator + '"')], open_quote=open_quote), end


def _is_stray(inside: str, following: str, separator: str, is_first: bool) -> bool:
    """Tell whether two quotation marks belong to different cells, from the text between and after them."""
    between, edges = inside.strip(" "), (separator, "\n")
    if between.startswith(edges) and between.endswith(edges):
        return True
    if len(lines := inside.split("\n")) == 1:
        return False
    if following not in (*edges, " ") or (between.endswith(edges) and _LONE_NUMBER.search(inside, len(lines[0]))):
        return True
    return any(
        is_number(piece.strip(' \t"'))
        for index, line in enumerate(lines)
        if is_first or separator in line or 0 < index < len(lines) - 1
        for piece in line.split(separator)
    )
