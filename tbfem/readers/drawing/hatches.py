"""What a hatch fills, and how it gives way to the contour that it traces."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from tbfem.quantities.units import figure
from tbfem.readers.drawing.extent import is_valid
from tbfem.readers.drawing.geometry import box_pairs, is_sliver, place_in
from tbfem.readers.drawing.sheet import Islands, Sheet

# A ring traces a contour if they differ by less than this share of the hatched material. The two sides of a
# wall differ by all of it, however thin the wall.
MOST_DIFFERENCE = 0.05
FURTHEST_FROM_CONTOUR_MM = 0.5


def filled_by(regions: list[Polygon], islands: Islands, sheet: Sheet) -> list[Polygon]:
    """Return what a hatch's style fills, given the regions that alternate filling gives."""
    if islands is Islands.ALTERNATE or not any(region.interiors for region in regions):
        return regions
    shells = [Polygon(region.exterior) for region in regions]
    inner = {
        index
        for index, other in box_pairs(shells, shells, 0).T.tolist()
        if shells[other].area > shells[index].area and shells[other].contains(regions[index].point_on_surface())
    }
    if inner or islands is Islands.IGNORED:
        holed = next(region for region in regions if region.interiors)
        does = "ignore its inner boundaries" if islands is Islands.IGNORED else "fill only its outermost area"
        sheet.note(f"The hatch at {place_in(holed)} is set to {does}, and is read so.")
    filled = shells if islands is Islands.IGNORED else regions
    return [region for index, region in enumerate(filled) if index not in inner]


def follows(boundary: Sequence[LineString], contours: Sequence[LineString], sheet: Sheet) -> bool:
    """Tell whether a hatch's boundary shows nothing that the contours do not."""
    drawn = shapely.MultiLineString(contours)
    shapely.prepare(drawn)
    points = shapely.get_coordinates([line.segmentize(line.length / 16) for line in boundary if line.length])
    return bool(shapely.dwithin(drawn, shapely.points(points), FURTHEST_FROM_CONTOUR_MM * sheet.millimetre).all())


def fit_to_contours(
    hatches: Sequence[Polygon], loops: Sequence[LineString], sheet: Sheet
) -> list[tuple[Polygon, bool]]:
    """Return each ring of the hatches, as its contour has it, and whether its inside is hatched."""
    rings = [
        (Polygon(ring), not index, hatch.area)
        for hatch in hatches
        for index, ring in enumerate(shapely.get_rings(hatch))
    ]
    drawn = [Polygon(shapely.get_coordinates(loop)) for loop in loops if rings and shapely.get_num_points(loop) > 3]
    contours = [contour for contour in drawn if is_valid(contour)]
    areas = shapely.area(contours)
    ring_of, contour_of = box_pairs([ring for ring, _, _ in rings], contours, 0)
    fitted = []
    for index, (ring, hatched, material) in enumerate(rings):
        near = contour_of[ring_of == index]
        alike = [contours[other] for other in near[np.abs(areas[near] - ring.area) <= MOST_DIFFERENCE * material]]
        fitted.append((_traced(ring, alike, MOST_DIFFERENCE * material, sheet), hatched))
    return fitted


def _traced(ring: Polygon, contours: Sequence[Polygon], allowed: float, sheet: Sheet) -> Polygon:
    if not contours or any(ring.equals_exact(contour, 0) for contour in contours):
        return ring
    differences = [ring.symmetric_difference(contour) for contour in contours]
    best = int(np.argmin(shapely.area(differences)))
    if (difference := differences[best]).area > allowed:
        return ring
    if not is_sliver(difference, sheet.tolerance):
        place = place_in(max(shapely.get_parts(difference), key=lambda piece: piece.area))
        sheet.note(
            f"A hatch differs from its contour by {figure(difference.area)} {sheet.unit}2 at {place}. "
            "The contour is used."
        )
    return contours[best]
