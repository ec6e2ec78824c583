"""The stiffness matrix of one beam, condensed from the mixed system, in each node's (w, φ, u1, u2).

Everything is a spring on some measure of the motion: an element's modes, its core, a support, a joint or a connector.
A rigid one removes a freedom instead.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tbfem.model.member import PointKind
from tbfem.quantities.arrays import Floats, Indices, Number
from tbfem.solver.element import SLIP, Elements, core_springs, face_levers, flexibilities, mode_measures
from tbfem.solver.loading import load_mesh, mode_loads
from tbfem.solver.mesh import Mesh
from tbfem.solver.restraints import DEFLECTION, EXTERIOR, INTERIOR, ROTATION, Restraints

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# The order in which a rigid tie gives up the freedoms at one position: those past a joint go first.
_GIVEN_UP = np.array([side + freedom for side in (4, 0) for freedom in (EXTERIOR, INTERIOR, ROTATION, DEFLECTION)])


class Condensed(NamedTuple):
    stiffness: csr_array
    load: Floats
    free: Indices  # 4·node + freedom


class _Springs(NamedTuple):
    """Each acts on a sum of the freedoms of its `node` and the next."""

    node: Indices
    measure: Floats  # (spring, 8)
    stiffness: Floats
    settlement: Floats


def condense(mesh: Mesh, elements: Elements, restraints: Restraints, factors: Mapping[int, Number]) -> Condensed:
    from scipy.sparse import diags_array

    size, links = len(mesh.x), np.flatnonzero(mesh.length > 0)
    loading = load_mesh(mesh, elements, factors)
    to_motion, to_faces = _frames(mesh)

    left, right = mode_measures(elements)
    modes = np.concatenate((left[links] @ to_motion[links], right[links] @ to_motion[links + 1]), axis=2)
    core, softening = core_springs(elements)
    stiffness = 1 / flexibilities(elements)[links]
    initial, held = mode_loads(elements, loading)
    at_ends = np.einsum("mn,nmd->nd", held, elements.to_element)
    load = np.einsum("dn,ndf->nf", loading.points[:4], to_faces).ravel()
    load -= np.einsum("nd,ndf->nf", at_ends + np.roll(at_ends, 1, axis=0), to_motion).ravel()
    load += _rows(links.repeat(4), modes.reshape(-1, 8), size).T @ (stiffness * initial.T[links]).ravel()
    stiffness[:, SLIP] *= softening[links]

    groups = (
        _Springs(links.repeat(4), modes.reshape(-1, 8), stiffness.ravel(), np.zeros(stiffness.size)),
        _on_nodes(to_motion[:, 2], core + np.roll(core, 1) + restraints.ties, np.zeros(size)),
        *_supports(restraints, loading.points, to_faces),
        _joints(mesh, restraints),
    )
    springs = _Springs._make(map(np.concatenate, zip(*groups, strict=True)))
    is_rigid = springs.stiffness == np.inf
    rigid, elastic = (_Springs._make(column[which] for column in springs) for which in (is_rigid, ~is_rigid))
    free, spread, settled = _free_motions(mesh, rigid)

    measures = _rows(elastic.node, elastic.measure, size)
    load += measures.T @ (elastic.stiffness * (elastic.settlement - measures @ settled))
    measures = measures @ spread
    matrix = measures.T @ diags_array(elastic.stiffness) @ measures
    return Condensed((0.5 * (matrix + matrix.T)).tocsr(), spread.T @ load, free)


def _levers(mesh: Mesh) -> Floats:
    """Return (face, node) for the freedoms, which are read as a field is: just past a node, or before the last."""
    levers = mesh.on_links(face_levers)
    levers[:, mesh.last] = mesh.on_nodes(face_levers, mesh.last)
    return levers


def _frames(mesh: Mesh) -> tuple[Floats, Floats]:
    """Return the matrices from each node's freedoms to (w, φ, s, u), and to the faces that are held and loaded."""
    exterior, interior = levers = _levers(mesh)
    to_motion, to_faces = np.tile(np.eye(4), (2, len(mesh.x), 1, 1))
    to_motion[:, 2:, 2:] = [[-1.0, 1.0], [1.0, 0.0]]
    to_motion[:, 2, ROTATION], to_motion[:, 3, ROTATION] = exterior - interior, -exterior
    to_faces[:, EXTERIOR:, ROTATION] = (mesh.on_nodes(face_levers) - levers).T
    return to_motion, to_faces


def _rows(node: Indices, measure: Floats, size: int) -> csr_array:
    from scipy.sparse import csr_array

    row, place = measure.nonzero()
    return csr_array((measure[row, place], (row, 4 * node[row] + place)), shape=(len(node), 4 * size))


def _on_nodes(measure: Floats, stiffness: Floats, settlement: Floats) -> _Springs:
    nodes = np.flatnonzero(stiffness)
    return _Springs(nodes, np.pad(measure[nodes], ((0, 0), (0, 4))), stiffness[nodes], settlement[nodes])


def _supports(restraints: Restraints, points: Floats, to_faces: Floats) -> Iterator[_Springs]:
    along = points[PointKind.AXIAL_SETTLEMENT]
    for freedom, settlement in enumerate((points[PointKind.SETTLEMENT], np.zeros_like(along), along, along)):
        measure = to_faces[:, freedom].copy()
        if freedom >= EXTERIOR and restraints.arms is not None:
            measure[:, ROTATION] -= restraints.arms[freedom - EXTERIOR]
        yield _on_nodes(measure, restraints.holds[freedom], settlement)


def _joints(mesh: Mesh, restraints: Restraints) -> _Springs:
    """A joint acts at the faces of the piece before it."""
    nodes, stiffness = mesh.joints.ravel(), restraints.joins.reshape(4, -1).T.ravel()
    jumps, levers = np.tile(np.hstack((-np.eye(4), np.eye(4))), (len(nodes), 1, 1)), _levers(mesh)
    jumps[:, EXTERIOR:, 4 + ROTATION] = (levers[:, nodes] - levers[:, nodes + 1]).T
    return _Springs(nodes.repeat(4), jumps.reshape(-1, 8), stiffness, np.zeros(len(stiffness)))


def _free_motions(mesh: Mesh, rigid: _Springs) -> tuple[Indices, csr_array, Floats]:
    """Return the free freedoms, the matrix from them to all, and the motion when they are zero."""
    from scipy.sparse import coo_array

    size = 4 * len(mesh.x)
    is_past_joint = np.isin(rigid.node, mesh.joints + 1)
    station = rigid.node - is_past_joint
    measure = np.where(is_past_joint[:, None], np.roll(rigid.measure, 4, axis=1), rigid.measure)
    equations = np.column_stack((measure, rigid.settlement))
    noise = 1e-12 * np.tile([1.0, float(mesh.member.section.depth), 1.0, 1.0], 2)
    is_free, settled = np.ones(size, dtype=bool), np.zeros(size)
    terms: list[tuple[int, int, float]] = []
    for node in np.unique(station):
        for place, equation in _solved(equations[station == node], noise).items():
            bound = 4 * node + place
            is_free[bound], settled[bound] = False, equation[8]
            terms += [(bound, 4 * node + other, -equation[other]) for other in equation[:8].nonzero()[0]]
    free = np.flatnonzero(is_free)
    rows, columns, values = np.array([*terms, *((each, each, 1.0) for each in free)]).reshape(-1, 3).T
    spread = coo_array((values, (rows.astype(int), columns.astype(int))), shape=(size, size)).tocsr()
    return free, spread[:, free], settled


def _solved(equations: Floats, noise: Floats) -> dict[int, Floats]:
    """Reduce the ties at one position so that each gives one freedom from those that stay. Repeated ties drop out."""
    rows: dict[int, int] = {}
    for place in _GIVEN_UP:
        sizes = np.abs(equations[:, place])
        sizes[list(rows.values())] = 0.0
        if sizes.max() > noise[place]:
            rows[place] = row = int(sizes.argmax())
            pivot = equations[row] / equations[row, place]
            equations = equations - np.outer(equations[:, place], pivot)
            equations[row] = pivot
    return {place: equations[row] for place, row in rows.items()}
