"""Make a Gmsh file fit for meshio, and refuse what meshio would misread or spend all memory on."""

from __future__ import annotations

import re
import struct

from tbfem.errors import InputError
from tbfem.readers.text import decode

SECTIONS = ("MeshFormat", "PhysicalNames", "Entities", "Nodes", "Elements")


def prepare_gmsh(content: bytes) -> bytes:
    if b"$PartitionedEntities" in content:
        raise InputError("is a partitioned Gmsh mesh. Export it without partitions.")
    if not (header := re.search(rb"\$MeshFormat\s+(\S+) +1 +(\d)", content)):
        return _geometry(_plain_text(content)).encode()
    for name in SECTIONS:
        if f"${name}\n".encode() in content and f"$End{name}".encode() not in content:
            raise _cut_short(name)
    if header[1] == b"4.1" and (entities := re.search(rb"(?s)\$Entities\n(.*?)\n\$EndEntities", content)):
        tagged = _tag_binary_entities(entities[1], struct.Struct("=Q" if header[2] == b"8" else "=I"))
        return content[: entities.start(1)] + tagged + content[entities.end(1) :]
    return content


def _cut_short(name: str) -> InputError:
    return InputError(f"is cut short or damaged: ${name} has no $End{name}. Export it again.")


def _tag_entities(section: str) -> str:
    """Put each entity that has no physical group in group 0. Mesh.SaveAll writes such, and meshio fails on them."""
    start, counts, *entities, end = section.splitlines()
    points, lines = int(counts.split()[0]), [start, counts]
    for index, entity in enumerate(entities):
        words, at = entity.split(), 4 if index < points else 7
        lines.append(" ".join([*words[:at], "1", *words[at:]]) if words[at : at + 1] == ["0"] else entity)
    return "\n".join([*lines, end, ""])


def _tag_binary_entities(data: bytes, size: struct.Struct) -> bytes:
    at = 4 * size.size
    pieces = [data[:at]]
    for dimension, (count,) in enumerate(size.iter_unpack(data[:at])):
        for _ in range(count):
            groups_at = at + 4 + 8 * (6 if dimension else 3)
            (groups,) = size.unpack_from(data, groups_at)
            end = after = groups_at + size.size + 4 * groups
            if dimension:
                end += size.size + 4 * size.unpack_from(data, after)[0]
            pieces.append(data[at:end] if groups else data[at:groups_at] + size.pack(1) + bytes(4) + data[after:end])
            at = end
    return b"".join(pieces)


def _plain_text(content: bytes) -> str:
    text, _ = decode(content)
    return "".join(f"{stripped}\n" for line in text.split("\n") if (stripped := line.strip()))


def _geometry(text: str) -> str:
    """Keep the sections that give the geometry."""
    sections = {}
    for name in SECTIONS:
        start, end = text.find(f"${name}\n"), text.find(f"\n$End{name}\n")
        if start >= 0 and end < start:
            raise _cut_short(name)
        if start >= 0:
            sections[name] = f"{text[start:end]}\n$End{name}\n"
    if missing := [name for name in ("MeshFormat", "Nodes", "Elements") if name not in sections]:
        raise InputError(f"is not a Gmsh mesh of version 2 or 4: it has no ${missing[0]}.")
    if re.search(r"(?m)^\d{8,}\s", sections["Nodes"]):
        raise InputError("numbers its nodes beyond ten million. Renumber them and export it again.")
    count, *elements = sections["Elements"].split("\n")[1:-2]
    if count.isdigit() and int(count) != len(elements):
        raise InputError(f"is damaged: $Elements announces {count} elements but has {len(elements)}. Export it again.")
    if "Entities" in sections and sections["MeshFormat"].split()[1] == "4.1":
        sections["Entities"] = _tag_entities(sections["Entities"])
    return "".join(sections.values())
