"""Find the plane in which a profile is drawn, since a tilted one is foreshortened in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf.math import OCS

from tbfem.errors import plural, quote
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import figure
from tbfem.readers.drawing.sheet import Sheet

PLAN = np.eye(3)[:, :2]


class Run(NamedTuple):
    """Points in space. Those of an entity with a plane of its own cannot have a height by mistake."""

    layer: str
    points: Floats
    has_own_plane: bool


def choose_axes(runs: Sequence[Run], sheet: Sheet) -> Floats:
    """Return, as columns, the directions in space that are the drawing's x and y."""
    sloping = [run for run in runs if np.ptp(run.points[:, 2]) > sheet.tolerance]
    if not sloping:
        return PLAN
    if (normal := _normal_to(runs, sheet.tolerance)) is not None:
        tilt = math.degrees(math.acos(min(abs(normal[2]), 1)))
        sheet.note(f"The profile is drawn {figure(tilt)} degrees out of the x-y plane, and is read in its own plane.")
        axes = OCS(normal)
        across, up = np.array(axes.ux.xyz), np.array(axes.uy.xyz)
        if normal[2] > math.sqrt(0.5):
            # What is nearly in plan keeps the top that it has in plan.
            across = np.eye(3)[0] - normal[0] * (normal + np.eye(3)[2]) / (1 + normal[2])
            up = np.cross(normal, across)
        return np.column_stack([across, up])
    tilted = [run for run in sloping if run.has_own_plane] or _tilted_outline(runs, sloping, sheet.tolerance)
    for run in tilted:
        sheet.unreadable.setdefault(
            run.layer,
            f"layer {quote(run.layer)} has an outline that is tilted out of the plane of the other lines. "
            "Use --ignore-layer until what is left lies in one plane.",
        )
    if not tilted:
        sheet.note(f"Ignored the heights (z) of {plural(len(sloping), 'sloping line')}: the drawing is read in plan.")
    return PLAN


def _normal_to(runs: Sequence[Run], tolerance: float) -> Floats | None:
    """Return the normal of the one plane that holds the runs, toward a viewer above, in front or to the right."""
    points = np.vstack([run.points for run in runs])
    points = points - points.mean(axis=0)
    directions = np.linalg.eigh(points.T @ points).eigenvectors
    thickness, width, _ = np.abs(points @ directions).max(axis=0)
    if not thickness <= tolerance < width:
        return None
    normal = directions[:, 0]
    return np.asarray(normal * next(np.sign(part) for part in (normal[2], -normal[1], normal[0]) if abs(part) > 1e-6))


def _tilted_outline(runs: Sequence[Run], sloping: Sequence[Run], tolerance: float) -> Sequence[Run]:
    """Return the sloping lines if they help to enclose an area in one plane, as ends at stray heights do not."""
    if (normal := _normal_to(sloping, tolerance)) is None:
        return ()
    axes, origin = OCS(normal), sloping[0].points[0]
    onto = np.column_stack([axes.ux.xyz, axes.uy.xyz])
    within = [run.points - origin for run in runs if np.abs((run.points - origin) @ normal).max() <= 2 * tolerance]
    lines = shapely.union_all([shapely.LineString(points @ onto) for points in within], grid_size=tolerance)
    return () if shapely.polygonize([lines]).is_empty else sloping
