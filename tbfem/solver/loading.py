"""One case's loads on a mesh, and what they add to each element's modes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tbfem.model.member import PointKind, StripKind
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number, stack
from tbfem.solver.element import BEND, SLIP, STRETCH, SWAY, Elements, Rigidity
from tbfem.solver.mesh import Mesh
from tbfem.solver.spreading import spread


class AxialLoads(NamedTuple):
    """Axial line loads as (mean, rise from the middle to the right end) on each link."""

    exterior: Floats
    interior: Floats
    couple: Floats  # m, the moment per length of loads on arms
    moment: Floats  # p1·d1 − p2·d2 + m, which adds to M'
    slip: Floats  # (p1/EA1 − p2/EA2)/D − m/Io, which adds to γ''


class FreeStrains(NamedTuple):
    """What temperature would do to each link if nothing held it."""

    exterior_curvature: Floats  # κ1
    interior_curvature: Floats  # κ2
    own_curvature: Floats  # κ0
    stretch: Floats  # the free u0'
    curvature: Floats  # the free −ψ'
    slip_gradient: Floats  # the free γ'


class Loading(NamedTuple):
    """The shear force along a link is its mean at the ends, plus `shear[0]`·ξ + `shear[1]`·(ξ² − 1)."""

    points: Floats  # (PointKind, node)
    transverse: Floats  # (mean, rise), each by link
    shear: tuple[Floats, Floats]
    axial: AxialLoads | None
    thermal: FreeStrains | None
    lateral: Floats | None = None  # (mean, rise) in the plane of the wall
    tilt: Floats | None = None  # (3, link): the shear force −N·w′, in the shapes 1, ξ and ξ² − 1
    set_slip: Floats | None = None  # (mean, rise) of the slip that has set, which is free of force


def load_mesh(mesh: Mesh, elements: Elements, factors: Mapping[int, Number]) -> Loading:
    strips = _strips(mesh, elements.half, factors)
    transverse = strips[StripKind.TRANSVERSE]
    along = strips[StripKind.AXIAL_EXTERIOR : StripKind.MOMENT + 1]
    return Loading(
        _points(mesh, factors),
        transverse,
        shear_of(transverse, elements.half),
        _axial_loads(mesh, *along) if len(along) and along.any() else None,
        _free_strains(mesh, elements, strips[StripKind.HEAT_EXTERIOR :, 0]) if len(strips) == len(StripKind) else None,
        strips[StripKind.LATERAL] if len(strips) > 1 and mesh.member.has_lateral_loads else None,
    )


def shear_of(line_load: Floats, half: Floats) -> tuple[Floats, Floats]:
    resultant = -half * line_load
    return resultant[0], 0.5 * resultant[1]


def _points(mesh: Mesh, factors: Mapping[int, Number]) -> Floats:
    member, size = mesh.member, len(mesh.x)
    rows = [row for row, point in enumerate(member.points) if point.case in factors]
    if not rows:
        return np.zeros((len(PointKind), size))
    acting = [member.points[row] for row in rows]
    values = stack([point.value * factors[point.case] for point in acting], member.count)
    slot = mesh.points[rows] + np.array([point.kind * size for point in acting])[:, None]
    return np.bincount(slot.ravel(), values.ravel(), len(PointKind) * size).reshape(-1, size)  # type: ignore[return-value]


def _strips(mesh: Mesh, half: Floats, factors: Mapping[int, Number]) -> Floats:
    """Return (kind, mean or rise, link), for the transverse kind alone, with the other forces, or for all kinds."""
    member, size = mesh.member, len(mesh.x)
    rows = [row for row, strip in enumerate(member.strips) if strip.case in factors]
    if not rows:
        return np.zeros((1, 2, size))
    acting = [member.strips[row] for row in rows]
    kinds = [strip.kind for strip in acting]
    kind_count = next(count for count in (1, StripKind.HEAT_EXTERIOR, len(StripKind)) if max(kinds) < count)
    ends = [s.first * factors[s.case] for s in acting] + [s.last * factors[s.case] for s in acting]
    values = stack(ends, member.count).reshape(2, -1)
    first, last = mesh.strip_starts.take(rows, axis=0), mesh.strip_ends.take(rows, axis=0)
    x, origin = mesh.x, mesh.x[first].ravel()
    extent = x[last].ravel() - origin
    slope = (values[1] - values[0]) / np.where(extent > 0, extent, np.inf)
    if kind_count > 1:
        offset = np.array(kinds)[:, None] * size
        first, last, x = first + offset, last + offset, np.tile(x, kind_count)
    starts, slopes = spread(first.ravel(), last.ravel(), origin, values[0], slope, x)
    table = np.empty((kind_count, 2, size))
    table[:, 1] = rise = slopes.reshape(-1, size) * half
    table[:, 0] = starts.reshape(-1, size) + rise
    return table


def _axial_loads(mesh: Mesh, exterior: Floats, interior: Floats, couple: Floats) -> AxialLoads:
    distance, lever, offset, outer, inner, own = mesh.on_links(
        lambda s: (
            s.distance, s.lever, s.exterior_offset, s.exterior.axial_stiffness, s.interior.axial_stiffness,
            s.own_stiffness,
        )
    )  # fmt: skip
    moment = exterior * offset - interior * (distance - offset) + couple
    return AxialLoads(exterior, interior, couple, moment, (exterior / outer - interior / inner) / lever - couple / own)


def _thermal_values(section: SectionProperties) -> Sequence[Number]:
    values: list[Number] = []
    for face in (section.exterior, section.interior):
        # A face with no core_side never has a gradient, so any depth will do for it.
        depth = face.air_side + (0.0 if face.core_side is None else face.core_side)
        values += [face.expansion, face.air_side / depth, face.expansion / depth]
        values += [face.axial_stiffness / section.axial_stiffness, face.bending_stiffness / section.own_stiffness]
    return values


def _free_strains(mesh: Mesh, elements: Elements, temperatures: Floats) -> FreeStrains:
    by_face = mesh.on_links(_thermal_values).reshape(2, 5, -1)
    expansion, centroid, per_depth, axial_share, bending_share = by_face.swapaxes(0, 1)
    heat, gradient = temperatures[:2], temperatures[2:]
    if is_one_piece := mesh.member.is_one_piece:
        gradient = heat[::-1] - heat  # each half reaches from its own surface to the other's
    strain = expansion * (heat + centroid * gradient)
    curvature = per_depth * gradient
    curvature[1] *= -1  # the interior face's core side looks toward the exterior
    own = (bending_share * curvature).sum(axis=0)
    slip_gradient = np.zeros_like(own) if is_one_piece else (strain[1] - strain[0]) / elements.rigidity.distance - own
    stretch = (axial_share * strain).sum(axis=0)
    return FreeStrains(
        curvature[0], curvature[1], own, stretch, own + elements.rigidity.share * slip_gradient, slip_gradient
    )


def set_slip_drive(rigidity: Rigidity, set_slip: Floats) -> Floats:
    """Return −α²·sp/D, which adds to γ″."""
    return set_slip * (-(rigidity.decay**2) / rigidity.distance)


def mode_loads(elements: Elements, loading: Loading) -> tuple[Floats, Floats]:
    """Return, by (mode, link), each mode's initial value and the force that the loads need at each end."""
    rigidity, half, _, t0, t1, t2, _ = elements
    share, own, total = rigidity.share, rigidity.own, rigidity.total
    linear, quadratic = loading.shear
    length, square = 2 * half, half * half
    initial, held = np.zeros((2, 4, len(half)))
    initial[BEND] = square * linear / (1.5 * total)
    initial[SLIP] = 2 * t1 * square * linear / own
    held[SWAY] = linear if loading.tilt is None else linear - loading.tilt[1]
    if quadratic.any():
        give = square * (4 / (15 * total) + 2 * share * t2 / own) + rigidity.shear_compliance / 1.5
        initial[SWAY] = -length * quadratic * give
        held[BEND] = length * quadratic / 3
        held[SLIP] = length * share * t1 * quadratic
    if axial := loading.axial:
        force = axial.exterior + axial.interior
        initial[SWAY] += length * square * (axial.moment[0] / (3 * total) - share * t1 * axial.slip[0])
        initial[BEND] += square * axial.moment[1] / (1.5 * total)
        initial[SLIP] -= 2 * t1 * square * axial.slip[1]
        initial[STRETCH] += square * force[1] / (1.5 * rigidity.axial)
        held[BEND] -= half * axial.moment[0]
        held[SLIP] += half * rigidity.series * t0 * axial.slip[0]
        held[STRETCH] -= half * force[0]
    if loading.set_slip is not None:
        drive = set_slip_drive(rigidity, loading.set_slip)
        initial[SWAY] -= length * square * share * t1 * drive[0]
        initial[SLIP] -= 2 * t1 * square * drive[1]
        held[SLIP] += half * rigidity.series * t0 * drive[0]
    if thermal := loading.thermal:
        initial[BEND] -= length * thermal.curvature
        initial[SLIP] += length * t0 * thermal.slip_gradient
        initial[STRETCH] += length * thermal.stretch
    return initial, held
