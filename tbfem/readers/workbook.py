"""The sheets of an xlsx workbook, Transitional or Strict.

openpyxl reads no Strict file, does not say which rows are hidden when it streams, and warns through global state.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, fromstring, iterparse

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.readers.cells import UNSAVED, Cell, Layout, Row, filled
from tbfem.readers.number_formats import BUILT_IN, as_shown

_TRUE = ("1", "true")


def sheet_layouts(content: bytes) -> list[Layout]:
    try:
        return _Workbook(content).layouts
    except InputError:
        raise
    except Exception:  # the zip and XML readers raise many kinds
        raise InputError("is not a readable xlsx workbook. Save it again as xlsx or CSV.") from None


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in self._archive.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            raise InputError(
                f"unpacks to more than the limit of {limits.WORKBOOK_UNPACKED_BYTES // limits.MEGABYTE} MB."
            )
        self._members = {name.lower().replace("\\", "/"): name for name in self._archive.namelist()}
        main = dict(self._links("").values())["officeDocument"]
        links = self._links(main)
        parts = dict(links.values())
        shared = self._elements(parts["sharedStrings"], "si") if "sharedStrings" in parts else ()
        self._strings = [_text(item) for item in shared]
        self._formats = self._read_formats(parts["styles"]) if "styles" in parts else []
        self.layouts = []
        for sheet in self._root(main).iterfind("{*}sheets/{*}sheet"):
            kind, part = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            name, hidden = sheet.attrib["name"], sheet.get("state", "visible") != "visible"
            if kind == "worksheet":
                self.layouts.append(Layout(partial(self._filled_rows, name, part), sheet=name, hidden=hidden))

    def _root(self, part: str) -> Element:
        return fromstring(self._archive.read(self._members[part.lower()]))

    def _elements(self, part: str, *tags: str) -> Iterator[Element]:
        with self._archive.open(self._members[part.lower()]) as file:
            for _, element in iterparse(file):
                if element.tag.rpartition("}")[2] in tags:
                    yield element
                    element.clear()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the path of each part that this one names, by its id."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self._root(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            if target.lower() in self._members:
                links[link.attrib["Id"]] = link.attrib["Type"].rpartition("/")[2], target
        return links

    def _read_formats(self, part: str) -> list[str]:
        styles = self._root(part)
        own = styles.iterfind("{*}numFmts/{*}numFmt")
        codes = BUILT_IN | {int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in own}
        return [codes.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]

    def _filled_rows(self, name: str, part: str) -> Iterator[Row]:
        try:
            yield from filled(self._rows(part))
        except InputError:
            raise
        except Exception:
            raise InputError(f"has a damaged sheet, {quote(name)}. Save it again as xlsx or CSV.") from None

    def _rows(self, part: str) -> Iterator[Row]:
        number = 0
        hidden_columns: frozenset[int] = frozenset()
        for element in self._elements(part, "col", "row"):
            hidden = element.get("hidden") in _TRUE or float(element.get("ht") or element.get("width") or 1) == 0
            if element.tag.endswith("col"):
                if hidden:
                    first, last = max(int(element.attrib["min"]), 1), int(element.attrib["max"])
                    hidden_columns |= frozenset(range(first - 1, min(last, limits.TABLE_COLUMNS)))
                continue
            number = int(float(element.get("r", number + 1)))
            if number > limits.EXCEL_ROWS:
                raise InputError(f"has more than the limit of {limits.TABLE_ROWS} rows.")
            yield Row(number, self._cells(element, number), hidden, hidden_columns)

    def _cells(self, row: Element, number: int) -> list[Cell]:
        cells: list[Cell] = []
        index = -1
        for element in row:
            index = _column_index(place) if (place := element.get("r")) else index + 1
            if (value := self._value(element)) != "":
                if index >= limits.TABLE_COLUMNS:
                    raise InputError(f"row {number} has more than the limit of {limits.TABLE_COLUMNS} columns.")
                cells += [""] * (index + 1 - len(cells))
                cells[index] = value
        return cells

    def _value(self, cell: Element) -> Cell:
        kind, space = cell.get("t", "n"), cell.tag[:-1]
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind(f"{space}is")))
        if not (text := cell.findtext(f"{space}v")):
            # A row of formulas that were never worked out must not pass for an empty row.
            return UNSAVED if kind != "str" and cell.find(f"{space}f") is not None else ""
        if kind == "s":
            return self._strings[int(text)]
        if kind == "n":
            style = int(cell.get("s") or 0)
            return as_shown(float(text), self._formats[style] if style < len(self._formats) else "")
        return str(text in _TRUE) if kind == "b" else text


def _text(item: Element) -> str:
    """Join a string's runs, without its phonetic guides."""
    runs = (run for child in item if not child.tag.endswith("rPh") for run in child.iter())
    text = "".join(run.text or "" for run in runs if run.tag.rpartition("}")[2] == "t")
    return re.sub("_x000[9AD]_", " ", text)


def _column_index(place: str) -> int:
    index = 0
    for letter in place.rstrip("0123456789").upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
