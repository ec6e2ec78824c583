"""Load a DXF, text or binary, within the limits."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator

from ezdxf.document import Drawing as Document
from ezdxf.entities.insert import Insert
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import DXF12, DXF2000
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.readers.drawing.scale import ASK_FOR_UNITS
from tbfem.readers.text import decode

BINARY_MARK = b"AutoCAD Binary DXF"
HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
HANDLE_CODE = 5
SPARE_HANDLES = 0xFFFF << 40
SAVE_ALONE = "Save the profile in a file of its own, and purge unused blocks."


def load_document(content: bytes) -> tuple[Document, str | None]:
    """Return the document and the unit that its header names.

    ezdxf's `recover` is not used, because its repairs can change a number or drop an entity.
    """
    tags = binary_tags_loader(content) if content.startswith(BINARY_MARK) else _text_tags(content)
    least_version = DXF2000 if b"AcDbEntity" in content.replace(b"\0", b"") else DXF12
    document = Document.load(_with_header(_tidied(_within_limits(tags)), least_version))
    _expanded_size(document.modelspace(), (), {})
    return document, HEADER_UNITS.get(document.header.get("$INSUNITS", 0))


def choose_unit(in_header: str | None, given: str | None) -> tuple[str, list[str]]:
    """Return the unit, and a note if it overrides the header's."""
    unit = given or in_header
    if unit is None:
        raise InputError(f"has no units in its header that can be used. {ASK_FOR_UNITS}")
    if in_header in (None, unit):
        return unit, []
    return unit, [f"The drawing is read in {unit}, as --drawing-units asks, although its header says {in_header}."]


def _with_header(tags: Iterable[DXFTag], least_version: str) -> Iterator[DXFTag]:
    """Supply a header, which the file's own replaces, and a version that fits the entities.

    Without a header ezdxf assumes metres and R12, and under R12 it drops the layer and flags of newer entities.
    """
    header, version = DXFTag(2, "HEADER"), [DXFTag(9, "$ACADVER"), DXFTag(1, least_version)]
    yield from (DXFTag(0, "SECTION"), header, *version, DXFTag(0, "ENDSEC"))
    previous = None
    for tag in tags:
        yield DXFTag(1, max(tag.value, least_version)) if previous == "$ACADVER" and tag.code == 1 else tag
        if previous == "SECTION" and tag == header:
            yield from version
        previous = tag.value


def _tidied(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    """Renumber repeated handles, of which ezdxf would complain, and refuse a block that it would drop."""
    handles, kind, in_block = set(), "", False
    for number, tag in enumerate(tags):
        if tag.code == 0:
            kind = tag.value
            if kind in ("BLOCK", "ENDBLK", "ENDSEC"):
                if in_block != (kind == "ENDBLK"):
                    raise ValueError("a block lacks its start or its end")
                in_block = kind == "BLOCK"
        elif tag.code == HANDLE_CODE and kind not in ("", "SECTION", "DIMSTYLE"):
            kind = ""
            if tag.value in handles:
                yield DXFTag(HANDLE_CODE, f"{SPARE_HANDLES + number:X}")
                continue
            handles.add(tag.value)
        yield tag


def _text_tags(content: bytes) -> Iterator[DXFTag]:
    text, encoding = decode(content)
    if encoding == "cp1252" and (page := re.search(r"\$DWGCODEPAGE\s+3\s+(\w+)", text)):
        text = content.decode(toencoding(page[1]), errors="replace")
    if not re.match(r"\s*\d+[ \t]*[\r\n]", text):
        raise InputError("is not a DXF file. Save the drawing as DXF from the CAD program.")
    # Counting the text first refuses a huge file before it is parsed.
    _check_size(text.count("\n") // 2, sum(1 for _ in re.finditer(r"\n *0\n[A-Z]", text)))
    return (DXFTag(code, value.strip()) for code, value in ascii_tags_loader(io.StringIO(text.lstrip(), newline=None)))


def _within_limits(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    entities = 0
    for values, tag in enumerate(tags):
        entities += tag.code == 0
        _check_size(values, entities)
        yield tag


def _check_size(values: int, entities: int) -> None:
    if entities > limits.DRAWING_ENTITIES:
        raise InputError(f"has more than the limit of {limits.DRAWING_ENTITIES:,} entities. {SAVE_ALONE}")
    if values > limits.DRAWING_POINTS:
        raise InputError(f"has more than the limit of {limits.DRAWING_POINTS:,} values. {SAVE_ALONE}")


def _expanded_size(layout: BaseLayout, within: tuple[str, ...], known: dict[tuple[str, int], int]) -> int:
    """Count the entities that the blocks would expand to, without expanding them."""
    size = len(layout)
    for insert in layout:
        if not isinstance(insert, Insert):
            continue
        rows, columns = grid_of(insert)
        size += rows * columns * (1 + len(insert.attribs)) - 1
        if (block := insert.block()) is not None:
            if block.name in within:
                raise InputError(f"block {quote(block.name)} contains itself. Redefine it in the CAD program.")
            if len(within) >= limits.BLOCK_DEPTH:
                raise InputError(
                    f"block {quote(block.name)} is nested deeper than the limit of {limits.BLOCK_DEPTH} blocks. "
                    "Explode the outer ones."
                )
            key = block.name, len(within)
            if key not in known:
                known[key] = _expanded_size(block, (*within, block.name), known)
            size += rows * columns * known[key]
        if size > limits.DRAWING_ENTITIES:
            raise InputError(
                f"has blocks that expand to more than the limit of {limits.DRAWING_ENTITIES:,} entities. {SAVE_ALONE}"
            )
    return size


def grid_of(insert: Insert) -> tuple[int, int]:
    """Return the rows and columns in which a block is repeated."""
    values = insert.dxf
    rows = max(values.row_count, 1) if values.row_spacing else 1
    columns = max(values.column_count, 1) if values.column_spacing else 1
    return rows, columns
