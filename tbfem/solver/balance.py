"""Sums of the loads and of the reactions on a single beam, for its equilibrium check."""

from __future__ import annotations

import numpy as np

from tbfem.model.member import PointKind
from tbfem.solver.solution import Solution

Totals = tuple[float, float, float]

_AXIAL = slice(PointKind.AXIAL_EXTERIOR, PointKind.AXIAL_INTERIOR + 1)


def applied_totals(solution: Solution) -> Totals:
    """Return the transverse force, the axial force, and the moment about x = 0 at the exterior air side."""
    mesh, loading = solution.mesh, solution.loading
    x, length = mesh.x, mesh.length
    force, moment, axial = loading.points[PointKind.FORCE], loading.points[PointKind.MOMENT], loading.points[_AXIAL]
    mean, rise = loading.transverse
    depths = mesh.on_nodes(lambda s: s.centroid_depths)
    turning = force @ x + moment.sum() - (depths * axial).sum() + length @ (mean * (x + length / 2) + rise * length / 6)
    pull = axial.sum()
    if loading.axial:
        along = np.array((loading.axial.exterior[0], loading.axial.interior[0])) * length
        pull += along.sum()
        turning += loading.axial.couple[0] @ length
        turning -= (mesh.on_links(lambda s: s.centroid_depths) * along).sum()
    if loading.tilt is not None:
        turning += length @ (loading.tilt[0] - loading.tilt[2] / 1.5)  # the axial loads act on the beam as it is bent
    return float(force.sum() + mean @ length), float(pull), float(turning)


def reaction_totals(solution: Solution) -> Totals:
    mesh = solution.mesh
    nodes = mesh.supports[:, 0]
    force, axial, moment = solution.reactions[:, :, 0]
    air_side, distance = mesh.on_nodes(lambda section: (section.exterior.air_side, section.distance), nodes)
    depth = air_side + distance * [support.on_interior for support in mesh.member.supports]
    depth += [support.offset for support in mesh.member.supports]
    return float(force.sum()), float(axial.sum()), float(force @ mesh.x[nodes] + moment.sum() - depth @ axial)
