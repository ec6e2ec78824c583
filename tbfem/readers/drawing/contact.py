"""Check how the core meets the faces."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tbfem.errors import InputError
from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.geometry import place_in, polygons_in
from tbfem.readers.drawing.properties import upright
from tbfem.readers.drawing.results import INWARD, Part, Side
from tbfem.readers.drawing.sheet import Sheet, position

# A strut is often drawn as it is before crimping, loose in its pocket. Layers that name it earn more trust.
CLEARANCE_MM = 0.3
NAMED_CLEARANCE_MM = 1.0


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
    for piece in polygons_in(core):
        for name, face in (("exterior", outer), ("interior", inner)):
            if not face.dwithin(piece, clearance):
                raise InputError(
                    f"the core at {place_in(piece)} does not reach the {name} face, so it carries no shear. "
                    "Keep on the core's layer only what joins the two faces."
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
    return True
