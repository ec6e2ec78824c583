"""Recognise a beam that the hand method covers, or say why it does not."""

from __future__ import annotations

from math import inf

import numpy as np

from tbfem.errors import plural
from tbfem.model.member import Member, PointKind
from tbfem.quantities.arrays import Floats
from tbfem.solver import Solution
from tbfem.standards.tir_a8 import LoadShape, SimpleSpan

_ALIKE = 1e-9
_OTHER_LOAD = (
    "its load is not one of the four: a force at midspan, or a uniform,"
    " triangular or trapezoidal load on the whole span"
)


def hand_case(solution: Solution) -> SimpleSpan | str:
    """Return the simple span between the two supports, leaving out any overhang; or else the reason there is none."""
    mesh, loading = solution.mesh, solution.loading
    if reason := _structural_obstacle(mesh.member):
        return reason
    if loading.thermal and np.any(loading.thermal):
        return "it has a temperature load"
    if loading.axial or loading.points[PointKind.MOMENT : PointKind.LATERAL].any():
        return "it has a moment, an axial load or a settlement"
    first, last = sorted(mesh.supports[:, 0].tolist())
    x = mesh.x[first : last + 1] - mesh.x[first]
    forces = loading.points[PointKind.FORCE, first + 1 : last]
    mean, rise = loading.transverse[:, first:last]
    found = (
        _point_load(x, forces)
        if not (mean.any() or rise.any())
        else None
        if forces.any()
        else _line_load(x, mean, rise)
    )
    return SimpleSpan(mesh.member.section, float(x[-1]), *found) if found else _OTHER_LOAD


def _structural_obstacle(member: Member) -> str | None:
    supports = member.supports
    axial_holds = sum(
        stiffness > 0 for support in supports for stiffness in (support.axial_exterior, support.axial_interior)
    )
    obstacles = (
        (member.is_one_piece, "it is one piece of metal, with no core"),
        (len(supports) != 2, f"it has {plural(len(supports), 'support')}, not two"),
        (bool(member.joints or member.connectors), "it has joints or connectors"),
        (len(member.sections) > 1, "its section changes along the beam"),
        (bool(member.gaps) or any(s.deflection != inf for s in supports), "a support has a spring or a gap"),
        (any(support.rotation > 0 for support in supports), "a support resists rotation"),
        (axial_holds > 1, "its supports hold it along x in more than one place"),
    )
    return next((reason for applies, reason in obstacles if applies), None)


def _point_load(x: Floats, forces: Floats) -> tuple[LoadShape, float] | None:
    loaded = np.flatnonzero(forces)
    if len(loaded) == 1 and abs(x[loaded[0] + 1] / x[-1] - 0.5) < _ALIKE:
        return "point", float(forces[loaded[0]])
    return None


def _line_load(x: Floats, mean: Floats, rise: Floats) -> tuple[LoadShape, float, float] | None:
    """Fit a trapezoid by its peak and its area, and accept it if it meets the load at three points of every link."""
    span, intensity = x[-1], np.array((mean - rise, mean, mean + rise))
    peak = intensity.flat[np.abs(intensity).argmax()]
    ramp = span - mean @ np.diff(x) / peak
    at = np.array((x[:-1], (x[:-1] + x[1:]) / 2, x[1:]))
    is_uniform = ramp < _ALIKE * span
    fitted = 1.0 if is_uniform else np.minimum(np.minimum(at, span - at) / ramp, 1.0)
    if np.abs(intensity / peak - fitted).max() > _ALIKE:
        return None
    shape: LoadShape = "uniform" if is_uniform else "triangular" if ramp > (0.5 - _ALIKE) * span else "trapezoidal"
    return shape, float(peak), float(ramp)
