"""Load a Gmsh or VTK mesh through meshio, and name its groups of elements."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from tbfem.errors import InputError, printable
from tbfem.quantities.arrays import Indices
from tbfem.readers.drawing.gmsh_file import prepare_gmsh
from tbfem.readers.drawing.mesh_blocks import Block, undefined_node, wrong_elements

# Each format's own reader is called, because `meshio.read` exits on a bad file and takes .msh for ANSYS.
READERS = {".msh": meshio.gmsh.read, ".vtu": meshio.vtu.read, ".vtk": meshio.vtk.read}
SHAPES = ("triangle", "triangle6", "triangle7", "quad", "quad8", "quad9")


def load_mesh(content: bytes, suffix: str) -> list[Block]:
    try:
        return list(_blocks(_load(content, suffix)))
    except InputError:
        raise
    except Exception as error:
        # On a damaged file, meshio raises every kind.
        cause = printable(str(error)[:120]).strip(" .")
        raise InputError(f"is a damaged {suffix} mesh{f' ({cause})' if cause else ''}. Export it again.") from None


def _load(content: bytes, suffix: str) -> Any:
    # meshio reads only real files. It needs a last line break, which Gmsh's binary .vtk lacks.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / f"mesh{suffix}"
        copy.write_bytes(prepare_gmsh(content) if suffix == ".msh" else content + b"\n")
        return READERS[suffix](str(copy))


def _blocks(mesh: Any) -> Iterator[Block]:
    is_grouped = False
    for number, cells in enumerate(mesh.cells):
        if cells.dim < 2 or not len(cells):
            continue
        if cells.type not in SHAPES:
            raise wrong_elements(cells.type)
        if cells.data.min() < 0 or cells.data.max() >= len(mesh.points):
            raise undefined_node()
        groups = _named_sets(mesh, number) or _numbered_sets(mesh, number)
        is_grouped |= bool(groups)
        yield Block(mesh.points[cells.data], sorted(groups, key=lambda group: -len(group[1])))
    tags = mesh.cell_data.get("gmsh:physical")
    if tags and not is_grouped and _surface_names(mesh) and not any(block.any() for block in tags):
        raise InputError(
            "names groups, but no element is in one: Mesh.SaveAll drops them from Gmsh's format 2. "
            "Export it in format 4, or without Mesh.SaveAll."
        )


def _surface_names(mesh: Any) -> dict[int, str]:
    return {int(value[0]): name for name, value in mesh.field_data.items() if np.shape(value) == (2,) and value[1] == 2}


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
    names = _surface_names(mesh)
    if not names and "-" in key:
        # meshio saves sets to VTK as one field, named after all of them.
        names = dict(enumerate(key.split("-")))
    order = np.argsort(tags, kind="stable")
    found, starts = np.unique(tags[order], return_index=True)
    return [
        (names.get(tag, str(tag)), members)
        for tag, members in zip(found, np.split(order, starts[1:]), strict=False)
        if tag or key != "gmsh:physical"
    ]
