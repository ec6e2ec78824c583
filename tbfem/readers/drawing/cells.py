"""Find the material in a network of lines, where an edge that two parts share is drawn only once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from tbfem.errors import InputError
from tbfem.quantities.arrays import Flags, Indices
from tbfem.readers.drawing.geometry import clusters, ends_of, is_sliver, near_pairs, place_in, refuse_tangle
from tbfem.readers.drawing.sheet import Sheet

# Joining them takes time in the square of their number.
MOST_ENDS_ON_A_LINE = 2_000
ASK_FOR_LAYERS = (
    "Put the parts on layers named exterior, interior and core, or name their layers with --exterior-layer, "
    "--interior-layer and --core-layer; --ignore-layer leaves a layer out."
)


def resolve_networks(lines: Sequence[LineString], loops: Sequence[LineString], sheet: Sheet) -> list[LineString]:
    """Return loops alone: those that no line rests on, and one around each cell of material."""
    if not lines:
        return list(loops)
    everything = [*lines, *loops]
    ends = ends_of(lines)
    end_of, rests_on = near_pairs(list(np.asarray(shapely.points(ends))), everything, sheet.tolerance)
    # A vertex is put wherever an end rests, so that the lines meet exactly.
    junctions = defaultdict(list)
    for end, other in zip(end_of.tolist(), rests_on.tolist(), strict=True):
        junctions[other].append(end)
    for other, resting in junctions.items():
        if len(resting) > MOST_ENDS_ON_A_LINE:
            raise InputError(
                f"more than {MOST_ENDS_ON_A_LINE:,} lines end on the outline at {place_in(everything[other])}. "
                "Erase exploded hatching, or leave it out with --ignore-layer."
            )
        everything[other] = shapely.snap(everything[other], shapely.multipoints(ends[resting]), sheet.tolerance)

    found: list[LineString] = []
    for members in clusters(len(everything), np.array([end_of // 2, rests_on])):
        network = [everything[index] for index in members]
        found += network if members[0] >= len(lines) else _material_loops(network, sheet)
    return found


def cells_of(lines: Sequence[LineString]) -> tuple[list[Polygon], list[LineString]]:
    """Return the areas that lines enclose, and the pieces of line that only link two of them."""
    refuse_tangle(lines)
    cells, links, _, _ = shapely.polygonize_full(shapely.get_parts(shapely.union_all(lines)))
    return list(shapely.get_parts(cells)), list(shapely.get_parts(links))


def _material_loops(network: Sequence[LineString], sheet: Sheet) -> list[LineString]:
    """Every line has material on one side at least, so cells that border the outside are solid; the rest are hollow."""
    cells, links = cells_of(network)
    sheet.leave_out("loose line", lines=links, count=len(links))
    if not cells:
        return []
    sliver = np.array([is_sliver(cell, sheet.tolerance) for cell in cells])
    outer, (first, second) = _adjacency(cells)
    outer[second[outer[first] & sliver[first]]] = True
    hollow = ~outer & ~sliver
    if (unclear := first[hollow[first] & hollow[second]]).size:
        raise InputError(
            f"the lines around {place_in(cells[unclear[0]])} do not show what is solid and what is hollow. "
            f"Draw each part as a closed outline of its own. {ASK_FOR_LAYERS}"
        )
    sheet.notes += [
        f"The space at {place_in(cells[index])}, enclosed by lines that meet, is taken as hollow."
        for index in np.flatnonzero(hollow)
    ]
    solids = [cells[index] for index in np.flatnonzero(outer & ~sliver)]
    return [LineString(ring) for ring in shapely.get_rings(solids)]


def _adjacency(cells: Sequence[Polygon]) -> tuple[Flags, Indices]:
    """Return which cells have an edge to themselves, and the pairs, both ways round, that share one."""
    rings, cell_of_ring = shapely.get_rings(cells, return_index=True)
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    places = points[:, 0] + 1j * points[:, 1]
    is_edge = ring_of_point[:-1] == ring_of_point[1:]
    edges = np.sort(np.column_stack([places[:-1], places[1:]])[is_edge], axis=1)
    order = np.lexsort((edges[:, 0], edges[:, 1]))
    edges, owners = edges[order], cell_of_ring[ring_of_point[:-1][is_edge]][order]
    shared = (edges[:-1] == edges[1:]).all(axis=1)
    outer = np.zeros(len(cells), dtype=bool)
    outer[owners[~(np.r_[shared, False] | np.r_[False, shared])]] = True
    pairs = np.array([owners[:-1][shared], owners[1:][shared]])
    return outer, np.hstack([pairs, pairs[::-1]])
