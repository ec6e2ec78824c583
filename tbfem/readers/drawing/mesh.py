"""Merge the elements of each group of a 2-D mesh into solids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress

import numpy as np
import shapely
from shapely import Polygon
from shapely.errors import GEOSException

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.quantities.arrays import Floats, Indices
from tbfem.readers.drawing.abaqus import read_abaqus
from tbfem.readers.drawing.extent import is_valid
from tbfem.readers.drawing.geometry import near_pairs, polygons_in
from tbfem.readers.drawing.mesh_blocks import Block
from tbfem.readers.drawing.scale import ASK_FOR_UNITS
from tbfem.readers.drawing.sheet import Sheet, check_point_count, position
from tbfem.readers.text import decode

CHORDS_PER_CURVED_EDGE = 64
UNGROUPED = "ungrouped"


def read_mesh(
    content: bytes, suffix: str, unit: str | None, ignored: Collection[str], of_parts: Collection[str]
) -> Sheet:
    """Return each group's solids. `ignored` and `of_parts` hold group names in folded case."""
    sheet = Sheet(unit or "mm")
    if suffix == ".inp":
        blocks = read_abaqus(decode(content)[0], sheet)
    else:
        from tbfem.readers.drawing.mesh_file import load_mesh

        blocks = load_mesh(content, suffix)
    if unit is None:
        raise InputError(f"is a mesh, which has no units. {ASK_FOR_UNITS}")
    elements: dict[tuple[int, str], list[Polygon]] = defaultdict(list)
    count = 0
    for block in blocks:
        sheet.layers.update(name for name, _ in block.groups)
        for name, members in _shared_out(block, ignored, of_parts):
            sheet.layers.add(name)
            if name.casefold() in ignored:
                sheet.leave_out("element", f"in the ignored group {quote(name)}", count=len(members))
                continue
            if (count := count + len(members)) > limits.DRAWING_ENTITIES:
                raise InputError(
                    f"has more than the limit of {limits.DRAWING_ENTITIES:,} elements. "
                    "Mesh it more coarsely: only its outline is used."
                )
            elements[block.body, name] += _elements(block.nodes[members], block.corners, sheet)
    for (_, name), polygons in elements.items():
        sheet.solids += [(name, solid) for solid in _merged(name, polygons, sheet.tolerance)]
    return sheet


def _shared_out(block: Block, ignored: Collection[str], of_parts: Collection[str]) -> Iterator[tuple[str, Indices]]:
    """Give each element to one group: an ignored one, or else a part's, or else the first that holds it."""
    groups = sorted(
        block.groups, key=lambda group: (group[0].casefold() not in ignored, group[0].casefold() not in of_parts)
    )
    groups.append((UNGROUPED, np.arange(len(block.nodes))))
    owners = np.full(len(block.nodes), -1)
    for index, (name, members) in enumerate(groups):
        if name.casefold() in of_parts:
            for other in (groups[owner][0] for owner in np.unique(owners[members]) if owner >= 0):
                if other.casefold() != name.casefold() and other.casefold() not in ignored:
                    raise InputError(f"groups {quote(other)} and {quote(name)} share elements. Put each in one part.")
        if len(free := members[owners[members] < 0]):
            owners[free] = index
            yield name, free


def _elements(nodes: Floats, corners: int, sheet: Sheet) -> list[Polygon]:
    """Return the elements' outlines, from coordinates indexed by (element, node, axis)."""
    sheet.admit(nodes.reshape(-1, nodes.shape[-1]))
    if nodes.shape[-1] > 2 and np.ptp(nodes[..., 2]) > sheet.tolerance:
        raise InputError("is not flat in the x–y plane. Export the cross-section with one value of z.")
    nodes = nodes[..., :2].astype(float)
    starts = nodes[:, :corners]
    polygons = np.asarray(shapely.polygons(starts))
    if nodes.shape[1] > corners:
        ends, middles = np.roll(starts, -1, axis=1), nodes[:, corners : 2 * corners]
        bows = middles - (starts + ends) / 2
        curved = np.abs(bows).max(axis=-1) > 1e-4 * sheet.tolerance
        sheet.points += int(curved.sum()) * CHORDS_PER_CURVED_EDGE
        check_point_count(sheet.points)
        along = np.arange(CHORDS_PER_CURVED_EDGE)[:, None] / CHORDS_PER_CURVED_EDGE
        for element in np.flatnonzero(curved.any(axis=1)):
            edges = [
                (1 - along) * start + along * end + 4 * along * (1 - along) * bow if is_curved else start
                for start, end, bow, is_curved in zip(
                    starts[element], ends[element], bows[element], curved[element], strict=True
                )
            ]
            polygons[element] = Polygon(np.vstack(edges))
    if not (valid := np.array([is_valid(polygon) for polygon in polygons])).all():
        raise InputError(f"has a twisted or flat element at {position(starts[np.argmin(valid), 0])}. Mesh it again.")
    return list(polygons)


def _merged(name: str, elements: list[Polygon], tolerance: float) -> list[Polygon]:
    # Elements that match edge to edge merge far faster; others, such as those with hanging nodes, need the full union.
    with suppress(GEOSException):
        if is_valid(merged := shapely.coverage_union_all(elements)):
            return polygons_in(merged)
    near_pairs(elements, elements, 0)
    merged = shapely.union_all(elements)
    if shapely.area(elements).sum() - merged.area > 0.01 * tolerance * merged.length:
        raise InputError(f"group {quote(name)} has elements that overlap. Mesh it again.")
    return polygons_in(merged)
