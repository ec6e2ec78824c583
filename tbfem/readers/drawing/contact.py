"""Check how the core meets the faces."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from tbfem.errors import InputError
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import figure
from tbfem.readers.drawing.geometry import clusters, joints, near_pairs, place_in, polygons_in, thickness, whole_struts
from tbfem.readers.drawing.properties import upright
from tbfem.readers.drawing.results import INWARD, PARTS, Part, Side
from tbfem.readers.drawing.sheet import Sheet, position

# A core that the user names may lie looser in its pockets than one that is inferred.
NAMED_CLEARANCE_MM = 1.0
# Struts and poured cores lie well within these.
CORE_DEPTHS_MM = (4.0, 120.0)
CORE_THICKNESSES_MM = (0.5, 10.0)


def contact_point(core: BaseGeometry, face: BaseGeometry, clearance: float) -> Floats:
    """Return the middle of that part of the core which lies against a face."""
    near = face.intersection(core.envelope.buffer(2 * clearance, quad_segs=1)).simplify(clearance / 10)
    return np.array(core.intersection(near.buffer(1.5 * clearance, quad_segs=2)).centroid.coords[0])


def runs_inward(step: Floats) -> bool:
    """Tell whether a step (across, depth) leads toward the interior; that of a corner mullion may do so at a slant."""
    return bool(step[1] > abs(step[0]) / 2)


def is_thermally_broken(shapes: Mapping[Part, BaseGeometry], exterior: Side, sheet: Sheet) -> bool:
    """Tell whether only the core joins the faces. Refuse a core that does not, and faces on the wrong sides."""
    outer, inner, core = shapes["exterior"], shapes["interior"], shapes["core"]
    shapely.prepare([outer, inner])
    if outer.dwithin(inner, sheet.tolerance):
        place = position(shapely.shortest_line(outer, inner).coords[0])
        sheet.notes.append(f"There is no thermal break: the faces touch at {place}. Remove the bridge between them.")
        return False
    clearance = NAMED_CLEARANCE_MM * sheet.millimetre
    struts = whole_struts(core, outer, inner, sheet.millimetre)
    for piece in struts:
        for name, face in (("exterior", outer), ("interior", inner)):
            if not face.dwithin(piece, clearance):
                raise InputError(
                    f"the core at {place_in(piece)} does not reach the {name} face, so it carries no shear. "
                    "Name as core only what joins the two faces."
                )
    through_core = contact_point(core, inner, clearance) - contact_point(core, outer, clearance)
    between_centroids = np.subtract(inner.centroid.coords[0], outer.centroid.coords[0])
    step, distance = (
        np.array(upright(shapely.Point(way), exterior).coords[0]) for way in (through_core, between_centroids)
    )
    if not runs_inward(step):
        seems = max(INWARD, key=lambda side: float(through_core @ INWARD[side]))
        raise InputError(
            f"the exterior face seems to be at the {seems}, not at the {exterior}. "
            f"Give --exterior {seems}, or check the layers."
        )
    if distance[1] <= 0:
        raise InputError(
            f"the exterior face's centroid is no nearer the {exterior} than the interior face's. "
            "Check --exterior and the layers."
        )
    sheet.notes += _doubts_about_core(struts, exterior, sheet)
    pieces = [piece for shape in shapes.values() for piece in polygons_in(shape)]
    with_core = [
        members
        for members in clusters(len(pieces), near_pairs(pieces, pieces, clearance))
        if any(core.covers(pieces[index].representative_point()) for index in members)
    ]
    if len(with_core) > 1:
        first, second = (place_in(pieces[members[0]]) for members in with_core[:2])
        sheet.notes.append(
            f"The named parts are separate profiles, at {first} and {second}. They are added together, "
            "which is right only if they bend as one."
        )
    return True


def note_joints(regions: Sequence[Polygon], parts: Sequence[Part | None], sheet: Sheet) -> None:
    outer, inner, core = ([shape for shape, its in zip(regions, parts, strict=True) if its == part] for part in PARTS)
    if not (outer and inner and core):
        return
    for first, second in joints(core, shapely.MultiPolygon(outer), shapely.MultiPolygon(inner), sheet.millimetre):
        place = position(shapely.shortest_line(core[first], core[second]).coords[0])
        sheet.notes.append(
            f"A strut is in two pieces, which meet at {place}, and is taken as one. The joint may slide, "
            "and then carries little or no shear: use a tested stiffness."
        )


def _doubts_about_core(struts: Sequence[BaseGeometry], exterior: Side, sheet: Sheet) -> list[str]:
    for strut in struts:
        _, top, _, bottom = upright(strut, exterior).bounds
        sizes = (("deep", bottom - top, CORE_DEPTHS_MM), ("thick", thickness(strut), CORE_THICKNESSES_MM))
        for word, size, (least, most) in sizes:
            if not least <= size / sheet.millimetre <= most:
                return [
                    f"The core at {place_in(strut)} is {figure(size)} {sheet.unit} {word}, which is unlikely for a "
                    "thermal break. Check the parts with --plot, and the units."
                ]
    return []
