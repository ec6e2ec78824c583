"""Mend the flaws of an outline that are too small to see on a drafter's screen, and note each kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import LineString, Polygon

from tbfem.errors import listing, plural
from tbfem.quantities.units import figure
from tbfem.readers.drawing.cells import cells_of
from tbfem.readers.drawing.extent import is_valid, span_of
from tbfem.readers.drawing.geometry import ends_of, is_sliver, near_pairs, place_in, polygons_in
from tbfem.readers.drawing.joining import join, merge
from tbfem.readers.drawing.sheet import Sheet, position

# Both are well below the thinnest wall or slot that can be extruded.
WIDEST_GAP_MM = 0.2
LARGEST_CURL_MM = 0.5
NEIGHBOURS = 4


def bridges_over_gaps(lines: Sequence[LineString], loops: Sequence[LineString], sheet: Sheet) -> list[LineString]:
    """Return a short line between each two free ends that just miss. Across an overshoot it makes a curl."""
    reach = WIDEST_GAP_MM * sheet.millimetre
    chains = merge(lines)
    ends = ends_of(chains)
    uses = Counter(map(tuple, ends.tolist()))
    free = np.flatnonzero([uses[x, y] == 1 for x, y in ends.tolist()])
    if len(free) < 2:
        return []
    distances, nearest = KDTree(ends[free]).query(ends[free], k=NEIGHBOURS, distance_upper_bound=reach * 1.001)
    partner: dict[int, int] = {}
    for end, row, others in zip(free.tolist(), np.asarray(distances), np.asarray(nearest), strict=True):
        for other in free[others[np.isfinite(row)]].tolist():
            if other != end and (other // 2 != end // 2 or chains[end // 2].length > 4 * reach):
                partner[end] = other
                break
    pairs = [(end, other) for end, other in partner.items() if end < other and partner.get(other) == end]
    if not pairs:
        return []
    # An end that rests on a third line was meant to stop there, unless a bridge makes a plain loop of it.
    tips = list(np.asarray(shapely.points(ends[np.ravel(pairs)])))
    junctions = {
        tip // 2
        for tip, line in near_pairs(tips, [*chains, *loops], sheet.tolerance).T.tolist()
        if line not in (end // 2 for end in pairs[tip // 2])
    }
    bridges = [LineString(ends[list(pair)]) for pair in pairs]
    in_no_loop = set(join([*lines, *bridges], sheet.tolerance)[1]) if junctions else set()
    return [bridge for index, bridge in enumerate(bridges) if index not in junctions or bridge not in in_no_loop]


def note_bridges(bridges: Sequence[LineString], loose: Sequence[LineString], sheet: Sheet) -> None:
    """Note the bridges that closed something."""
    idle = set(near_pairs(bridges, loose, 0)[0].tolist()) if bridges and loose else set()
    if used := [bridge for index, bridge in enumerate(bridges) if index not in idle]:
        sheet.note(
            f"Closed {plural(len(used), 'gap')} of up to {figure(max(bridge.length for bridge in used))} {sheet.unit} "
            f"between the ends of lines, at {listing(position(bridge.coords[0]) for bridge in used)}."
        )


def without_curls(loops: Sequence[LineString], sheet: Sheet) -> list[LineString]:
    """Return the loops without the tiny curls in which they cross themselves. A larger crossing stays."""
    mended: list[LineString] = []
    places: list[str] = []
    for loop in loops:
        rings, curls = _uncurl(loop, sheet)
        mended += rings
        places += map(place_in, curls)
    if places:
        sheet.note(f"Removed {plural(len(places), 'tiny loop')} where an outline crosses itself, at {listing(places)}.")
    return mended


def _uncurl(loop: LineString, sheet: Sheet) -> tuple[list[LineString], list[Polygon]]:
    def is_tiny(cell: Polygon) -> bool:
        return span_of([cell]) <= LARGEST_CURL_MM * sheet.millimetre or is_sliver(cell, sheet.tolerance)

    points = shapely.get_coordinates(loop)
    if len(points) < 4 or is_valid(shape := Polygon(points)):
        return [loop], []
    if not (curls := [cell for cell in cells_of([loop])[0] if is_tiny(cell)]):
        return [loop], []
    filled = polygons_in(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    pieces = [piece for piece in filled if not is_tiny(piece)]
    # A lobe that winds the wrong way counts against the signed area, so the curls must explain all the difference.
    if abs(sum(piece.area for piece in pieces) - shape.area) > 2 * sum(curl.area for curl in curls) + 1e-9 * shape.area:
        return [loop], []
    rings = [ring for piece in pieces for ring in shapely.get_rings(piece)]
    return [LineString(ring) for ring in rings if not is_tiny(Polygon(ring))], curls
