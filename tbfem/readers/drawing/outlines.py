"""Find the regions that a set of strokes encloses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import LineString, Polygon

from tbfem.errors import InputError
from tbfem.readers.drawing.cells import resolve_networks
from tbfem.readers.drawing.gaps import refuse_gaps
from tbfem.readers.drawing.hatches import filled_by, fit_to_contours, follows
from tbfem.readers.drawing.joining import join, merge, split_off_loose
from tbfem.readers.drawing.nesting import nest
from tbfem.readers.drawing.repairs import bridges_over_gaps, note_bridges, without_curls
from tbfem.readers.drawing.sheet import Sheet, Stroke


def enclose(strokes: Sequence[Stroke], sheet: Sheet, beside: Sequence[Polygon] = ()) -> list[Polygon]:
    """Return the regions. Open lines may end on the regions `beside` them, and so share their edges."""
    by_hatch = defaultdict(list)
    for stroke in strokes:
        by_hatch[stroke.hatch].append(stroke)
    plain = [stroke.line for stroke in by_hatch.pop(0, [])]
    hatches = [region for boundary in by_hatch.values() for region in _hatched(boundary, plain, sheet)]
    loops, chains, borrowed = _close(plain, beside, sheet)
    refuse_gaps(chains, loops + [LineString(hatch.exterior) for hatch in hatches], sheet)
    sheet.leave_out("loose line", lines=chains, count=len(chains))
    regions = nest(loops, fit_to_contours(hatches, loops, sheet), sheet.tolerance)
    if not borrowed:
        return regions
    lent = shapely.disjoint_subset_union_all([Polygon(region.exterior) for region in beside])
    shapely.prepare(lent)
    return [region for region in regions if not lent.contains(region.point_on_surface())]


def _hatched(boundary: Sequence[Stroke], contours: Sequence[LineString], sheet: Sheet) -> list[Polygon]:
    lines = [stroke.line for stroke in boundary]
    try:
        loops, chains, _ = _close(lines, (), sheet)
        refuse_gaps(chains, loops, sheet, of_hatch=True)
        regions = nest(loops, (), sheet.tolerance)
    except InputError:
        if not follows(lines, contours, sheet):
            raise
        sheet.leave_out("broken hatch boundary", "along a contour, which is used")
        return []
    sheet.leave_out("stray hatch edge", lines=chains, count=len(chains))
    return filled_by(regions, boundary[0].islands, sheet)


def _close(
    lines: Sequence[LineString], beside: Sequence[Polygon], sheet: Sheet
) -> tuple[list[LineString], list[LineString], bool]:
    """Return the loops, the chains that close nothing, and whether the loops include those of `beside`."""
    loops, unjoined = join(lines, sheet.tolerance) if lines else ([], [])
    if not unjoined:
        return without_curls(loops, sheet), [], False
    borrowed = [LineString(region.exterior) for region in beside]
    if bridges := bridges_over_gaps(unjoined, loops + borrowed, sheet):
        closed, unjoined = join([*unjoined, *bridges], sheet.tolerance)
        loops += closed
    loops = without_curls(loops, sheet)
    if not unjoined:
        note_bridges(bridges, (), sheet)
        return loops, [], False
    network, loose = split_off_loose(unjoined, loops + borrowed, sheet.tolerance)
    note_bridges(bridges, loose, sheet)
    return resolve_networks(network, loops + borrowed, sheet), merge(loose), bool(beside)
