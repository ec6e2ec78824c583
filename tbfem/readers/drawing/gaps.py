"""Tell an outline with a gap, which must be refused, from a loose line, which may be left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import LineString

from tbfem.errors import InputError, quote
from tbfem.quantities.arrays import Floats, Indices
from tbfem.quantities.units import figure
from tbfem.readers.drawing.extent import box_around, span_of
from tbfem.readers.drawing.geometry import clusters, ends_of
from tbfem.readers.drawing.sheet import Sheet, position

# Chains make a broken outline if the gaps between them add up to less than this share of their length.
GAP_SHARE = 0.25
# As shares of the profile's size: a line that comes this near was meant to meet it, and a mark this small is lettering.
NEAR_MISS = 0.03
LETTERING = 0.05
# An edge of a hatch whose ends are further apart than this share of its length is no broken ring.
STRAY_CHORD = 0.75


def refuse_gaps(
    chains: Sequence[LineString], loops: Sequence[LineString], sheet: Sheet, of_hatch: bool = False
) -> None:
    """Refuse open chains that look like part of the profile whose closed outlines are `loops`."""
    if not chains:
        return
    ends = ends_of(chains)
    partner = _nearest_other(ends)
    gaps = np.linalg.norm(ends - ends[partner], axis=1)
    size = span_of(loops) if loops else 0.0
    profile = box_around(loops) if loops else shapely.Polygon()
    over_profile = shapely.intersects(profile, chains)

    for members in clusters(len(chains), np.array([np.arange(len(ends)) // 2, partner // 2])):
        own_ends = np.r_[2 * members, 2 * members + 1]
        group = [chains[index] for index in members]
        if (
            (partner[partner[own_ends]] == own_ends).all()
            and gaps[own_ends].sum() / 2 < GAP_SHARE * shapely.length(group).sum()
            and shapely.MultiLineString(group).convex_hull.area > gaps[own_ends].max() ** 2
            and (over_profile[members].any() or span_of(group) > LETTERING * size)
        ):
            widest = own_ends[np.argmax(gaps[own_ends])]
            raise gap_error(ends[widest], ends[partner[widest]], sheet)

    # A leader has one bend. What has more, and lies over the profile, is a piece of it.
    winding = shapely.get_num_coordinates(shapely.simplify(chains, sheet.tolerance)) > 3
    if of_hatch and loops:
        winding &= np.linalg.norm(ends[::2] - ends[1::2], axis=1) < STRAY_CHORD * shapely.length(chains)
    for index in np.flatnonzero(winding & (over_profile | (not loops))):
        end = 2 * index + np.argmax(gaps[2 * index : 2 * index + 2])
        raise gap_error(ends[end], ends[partner[end]], sheet)
    if loops and not of_hatch:
        _refuse_near_misses(chains, loops, NEAR_MISS * size, sheet)


def gap_error(start: Floats, end: Floats, sheet: Sheet) -> InputError:
    gap = float(np.linalg.norm(end - start))
    nearest = np.argmin(shapely.distance(shapely.Point(start), [stroke.line for stroke in sheet.strokes]))
    layer = quote(sheet.strokes[nearest].layer)
    where = f"has a gap of {figure(gap)} {sheet.unit} between {position(start)} and {position(end)}"
    return InputError(
        f"an outline on layer {layer} {where if gap > sheet.tolerance else f'does not close at {position(start)}'}. "
        "If it is not part of the profile, or another layer draws it too, leave its layer out with --ignore-layer. "
        "Otherwise close it."
    )


def _refuse_near_misses(chains: Sequence[LineString], loops: Sequence[LineString], reach: float, sheet: Sheet) -> None:
    """Refuse a line that nearly runs from outline to outline, as the side of a core does."""
    outlines = shapely.MultiLineString(loops)
    shapely.prepare(outlines)
    ends = np.asarray(shapely.points(ends_of(chains))).reshape(-1, 2)
    near = shapely.dwithin(outlines, ends, reach).all(axis=1) & (shapely.length(chains) > reach)
    # A centre line crosses the outline and runs on at both ends.
    runs_on = shapely.intersects(outlines, chains) & ~shapely.dwithin(outlines, ends, reach / 10).any(axis=1)
    for index in np.flatnonzero(near & ~runs_on):
        end = ends[index, np.argmax(shapely.distance(outlines, ends[index]))]
        start, target = shapely.get_coordinates(shapely.shortest_line(end, outlines))
        raise gap_error(start, target, sheet)


def _nearest_other(points: Floats) -> Indices:
    _, nearest = KDTree(points).query(points, k=2)
    two = np.asarray(nearest)
    return np.where(two[:, 0] == np.arange(len(points)), two[:, 1], two[:, 0])
