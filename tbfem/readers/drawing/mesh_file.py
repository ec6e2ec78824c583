"""Load a mesh through meshio, and name its groups of elements."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from tbfem.errors import InputError
from tbfem.quantities.arrays import Indices
from tbfem.readers.text import decode

# Each format's own reader is called, because `meshio.read` exits on a bad file and takes .msh for ANSYS.
READERS = {".msh": meshio.gmsh.read, ".inp": meshio.abaqus.read, ".vtu": meshio.vtu.read, ".vtk": meshio.vtk.read}
GMSH_SECTIONS = ("MeshFormat", "PhysicalNames", "Entities", "Nodes", "Elements")
UNGROUPED = "ungrouped"


def load_mesh(content: bytes, suffix: str) -> Any:
    if suffix == ".inp":
        content = _plain_text(content).encode()
        if re.search(rb"(?im)^\*+ *include", content):
            raise InputError("includes another file. Export the mesh as one file.")
    elif suffix == ".msh" and not re.search(rb"\$MeshFormat\s+\S+ +1 ", content):
        content = _gmsh_geometry(_plain_text(content)).encode()
    # meshio reads only real files, and must see the bytes that were checked.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / f"mesh{suffix}"
        copy.write_bytes(content)
        return READERS[suffix](str(copy))


def groups_in(mesh: Any, block: int) -> Iterator[tuple[str, Indices]]:
    """Yield each group's name and its elements within one block of cells."""
    ungrouped = np.ones(len(mesh.cells[block]), dtype=bool)
    for name, members in _named_sets(mesh, block) or _numbered_sets(mesh, block):
        ungrouped[members] = False
        yield name, members
    if ungrouped.any():
        yield UNGROUPED, np.flatnonzero(ungrouped)


def _named_sets(mesh: Any, block: int) -> list[tuple[str, Indices]]:
    return [
        (name, np.asarray(blocks[block], dtype=int))
        for name, blocks in mesh.cell_sets.items()
        if not name.startswith("gmsh:") and block < len(blocks) and blocks[block] is not None and len(blocks[block])
    ]


def _numbered_sets(mesh: Any, block: int) -> list[tuple[str, Indices]]:
    """Group by Gmsh's physical tags, or else by the first cell field of whole numbers."""
    whole = [key for key, blocks in mesh.cell_data.items() if blocks[block].dtype.kind in "iu"]
    if not whole:
        return []
    key = "gmsh:physical" if "gmsh:physical" in whole else whole[0]
    tags = mesh.cell_data[key][block].reshape(len(mesh.cells[block]))
    names = {
        int(value[0]): name for name, value in mesh.field_data.items() if np.shape(value) == (2,) and value[1] == 2
    }
    if not names and "-" in key:
        # meshio saves sets to VTK as one field, named after all of them.
        names = dict(enumerate(key.split("-")))
    order = np.argsort(tags, kind="stable")
    found, starts = np.unique(tags[order], return_index=True)
    return [
        (names.get(tag, str(tag)), members) for tag, members in zip(found, np.split(order, starts[1:]), strict=False)
    ]


def _plain_text(content: bytes) -> str:
    text, _ = decode(content)
    return "".join(f"{stripped}\n" for line in text.split("\n") if (stripped := line.strip()))


def _gmsh_geometry(text: str) -> str:
    """Keep the sections that give the geometry, and refuse what meshio would misread or spend all memory on."""
    sections = {}
    for name in GMSH_SECTIONS:
        start, end = text.find(f"${name}\n"), text.find(f"\n$End{name}\n")
        if start >= 0 and end < start:
            raise InputError(f"is cut short or damaged: ${name} has no $End{name}. Export it again.")
        if start >= 0:
            sections[name] = f"{text[start:end]}\n$End{name}\n"
    if missing := [name for name in ("MeshFormat", "Nodes", "Elements") if name not in sections]:
        raise InputError(f"is not a Gmsh mesh of version 2 or 4: it has no ${missing[0]}.")
    if re.search(r"(?m)^\d{8,}\s", sections["Nodes"]):
        raise InputError("numbers its nodes beyond ten million. Renumber them and export it again.")
    count, *elements = sections["Elements"].split("\n")[1:-2]
    if count.isdigit() and int(count) != len(elements):
        raise InputError(f"is damaged: $Elements announces {count} elements but has {len(elements)}. Export it again.")
    return "".join(sections.values())
