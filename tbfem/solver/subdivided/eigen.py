"""Buckling and vibration of one beam, on a mesh that is refined until the eigenvalues are within 1e-6."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats, Indices
from tbfem.solver.mesh import Mesh
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.flexibility import Flexibility
from tbfem.solver.subdivided.refining import finer_mesh, split, with_nodes
from tbfem.solver.subdivided.sampled import Form, end_misses, slope_energy
from tbfem.solver.subdivided.spectrum import NotSettledError, least_eigenvalues

# As a share of a mode's root-mean-square slope. An eigenvalue's error is at most about 2/7 of its square.
_SLOPE_ERROR = 1.3e-3
_PER_HALF_WAVE, _LEAST_PER_RUN = 6, 4
_MOST_PASSES, _MOST_NODES = 60, 500_000
# An eigenvalue this near the ceiling is the ceiling.
AT_CEILING = 1 - 3e-7


class Modes(NamedTuple):
    """The eigenvalues, least first, and for each the loads that hold the beam in its shape."""

    values: Floats
    loads: Floats
    flexibility: Flexibility

    def shape(self, index: int) -> Solution:
        """Return a mode's fields, of any size and sign."""
        return self.flexibility.solution(self.loads[:, index])


def let_go(member: Member, supports: Collection[int]) -> Member:
    """Return the linear member, in plane, in which these gapped supports do not hold deflection and the others bear."""
    held = tuple(s._replace(deflection=0.0) if index in supports else s for index, s in enumerate(member.supports))
    return replace(member, supports=held, gaps=(), has_lateral_loads=False, second_order=False)


def first_mesh(mesh: Mesh, count: int) -> Mesh:
    """Divide for the waves that are expected, and so that no run between supports or joints can hide a mode."""
    edges = np.unique(mesh.x[np.concatenate((mesh.first, mesh.last, mesh.supports[:, 0], mesh.joints[:, 0]))])
    runs = np.diff(edges)
    run = runs[np.minimum(edges.searchsorted(mesh.x, side="right") - 1, len(runs) - 1)]
    longest = np.minimum(edges[-1] / (_PER_HALF_WAVE * (count + len(runs))), run / _LEAST_PER_RUN)
    return split(mesh, np.ceil(mesh.length / longest - 1e-9).astype(np.intp))


def find_modes(
    mesh: Mesh,
    form_on: Callable[[Mesh], Form],
    count: int,
    further_parts: Callable[[Mesh, Floats], Indices] | None = None,
    ceiling: float = np.inf,
) -> Modes:
    """The beam must be no mechanism. `further_parts` may ask, given the eigenvalues so far, for links to be divided.

    No eigenvalue is above `ceiling`, where they crowd.
    """
    for _ in range(_MOST_PASSES):
        flexibility, form = Flexibility(Structure(mesh).system), form_on(mesh)
        values, vectors = least_eigenvalues(flexibility, form, count)
        modes = Modes(np.minimum(values, ceiling), form.transposed @ (form.signs[:, None] * vectors), flexibility)
        finer = split(mesh, further_parts(mesh, modes.values)) if further_parts else mesh
        if len(finer.x) == len(mesh.x):
            finer = _finer_for_slopes(modes, form, ceiling)
        if len(finer.x) == len(mesh.x):
            return modes
        if len((mesh := finer).x) > _MOST_NODES:
            break
    raise NotSettledError


def _finer_for_slopes(modes: Modes, form: Form, ceiling: float) -> Mesh:
    """Give each link the nodes of the shape that needs most there. Each may spend its error evenly along the beam."""
    flexibility, mesh = modes.flexibility, modes.flexibility.mesh
    density, links = np.abs(form.density).max(axis=1) * (mesh.length > 0), np.flatnonzero(mesh.length)
    shapes = int((modes.values < AT_CEILING * ceiling).sum())
    if not shapes or not density.any():
        return mesh
    loads = modes.loads if shapes == len(modes.values) else modes.loads[:, :shapes]
    unknowns = flexibility.system.factors.solve_once(flexibility.to_known @ loads)
    coordinates = flexibility.to_measures @ unknowns + flexibility.local @ loads
    energies = np.abs(slope_energy(mesh, form.density, coordinates))
    per_energy = 1 / (np.maximum(density[links], 1e-20 * density.max()) * mesh.length[density > 0].sum())
    allowed, doubtful = _SLOPE_ERROR * np.sqrt(per_energy[:, None] * energies), energies > 0
    if not mesh.member.face_shear:
        # A parabola misses most at its ends, where the slope is the node's rotation. That spares making the fields.
        doubtful &= (end_misses(mesh, coordinates, unknowns[1::8]) > allowed).any(axis=0)
    link, x, most = np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(len(mesh.x), dtype=np.intp)
    for index in np.flatnonzero(doubtful).tolist():
        if finer := finer_mesh(modes.shape(index).fields, allowed[:, index]):
            added = np.setdiff1d(finer.x, mesh.x)
            owner = mesh.x.searchsorted(added) - 1
            counts = np.bincount(owner, minlength=len(most))
            wins, most = counts > most, np.maximum(counts, most)
            link, x = np.append(link[~wins[link]], owner[wins[owner]]), np.append(x[~wins[link]], added[wins[owner]])
    return with_nodes(mesh, link, x) if len(x) else mesh
