"""Assemble and factor the mixed system [[K, Bᵀ], [B, −F]], in which the modes' forces stay unknowns.

Each node's four motions are followed by its link's four forces, so the matrix is banded. Unlike a stiffness
matrix, it loses nothing as an element's length goes to zero.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.model.member import Member, PointKind
from tbfem.quantities.arrays import Flags, Floats, Indices, Number, stack
from tbfem.solver.banded import Blocks, Factors
from tbfem.solver.element import SLIP, STRETCH, Elements, core_springs, face_motion, flexibilities, mode_measures
from tbfem.solver.loading import Loading, mode_loads
from tbfem.solver.mesh import Mesh
from tbfem.solver.restraints import DEFLECTION, EXTERIOR, INTERIOR, ROTATION, Restraints

# A known unknown gets a row with this alone in it. It always wins the pivot, and a power of two costs no digit.
_PINNED = 2.0**300


class Sizes(NamedTuple):
    """A size for each of a node's motions and each of its link's forces, by beam."""

    deflection: Floats
    rotation: Floats
    slip: Floats
    axial_motion: Floats
    shear: Floats
    moment: Floats
    slip_moment: Floats
    axial_force: Floats


class State(NamedTuple):
    motion: Floats  # (node, 4): w, φ, s, u
    forces: Floats  # (link, 4): the modes' forces
    applied: Floats  # (node, 4): the loads that reach each node


class System:
    """The factored equations of a mesh with its restraints. They serve any number of cases."""

    def __init__(self, mesh: Mesh, elements: Elements, restraints: Restraints) -> None:
        self.mesh, self.elements, self.restraints = mesh, elements, restraints
        size = len(mesh.x)
        self.to_faces = mesh.on_nodes(face_motion).T.reshape(size, 4, 4)
        self.to_holds = self.to_faces
        if restraints.arms is not None:
            self.to_holds = self.to_faces.copy()
            self.to_holds[:, EXTERIOR:, 1] -= restraints.arms.T
        self.left, self.right = mode_measures(elements)
        flexibility = flexibilities(elements)
        core, softening = core_springs(elements)
        core[1:] += core[:-1].copy()

        pinned = np.zeros((size + 1, 8), dtype=bool)
        pinned[size] = pinned[mesh.last, 4:] = True
        self._basis = _node_bases(self.to_holds, restraints, core, pinned[:size])
        typical = _typical_sizes(mesh.member)
        self.typical = Sizes(*typical)
        weights = np.ones((size + 1, 8))
        weights[:size] = (typical / self.typical.moment).T.take(mesh.beam, axis=0)
        if mesh.joints.size:
            self._join(flexibility, weights, pinned)
        weights[pinned] = 0.0
        self.weights = weights

        self.factors = Factors(self._assemble(flexibility, softening, self._node_stiffness(core), pinned))

    def solve(self, loading: Loading) -> State:
        initial, held = mode_loads(self.elements, loading)
        at_ends = np.einsum("mn,nmd->nd", held, self.elements.to_element)
        applied = np.einsum("fn,nfd->nd", loading.points[:4], self.to_faces) - at_ends
        applied[1:] -= at_ends[:-1]
        if loading.tilt is not None:
            applied[:, 0] -= np.diff(loading.tilt[0], prepend=0.0)

        known = np.zeros(self.weights.shape)
        np.einsum("nd,ndq->nq", applied, self._basis[:-1], out=known[:-1, :4])
        known[:-1, 4:] = initial.T
        known *= self.weights
        if (settlement := loading.points[PointKind.SETTLEMENT]).any():
            spring = self.restraints.holds[DEFLECTION]
            rigid = spring == np.inf
            known[:-1, 0] += settlement * np.where(rigid, _PINNED, np.where(rigid, 0.0, spring) * self.weights[:-1, 0])
        if (shift := loading.points[PointKind.AXIAL_SETTLEMENT]).any():
            known[:-1, :4] += shift[:, None] * self._per_axial_settlement()

        unknowns = self.factors.solve(known.ravel()).reshape(-1, 8)[:-1]
        return State(np.einsum("ndq,nq->nd", self._basis[:-1], unknowns[:, :4]), unknowns[:, 4:], applied)

    def in_unknowns(self, rows: Floats) -> Floats:
        """Take (link, row, 12), on the motions of a link's two nodes with its forces between, to the unknowns."""
        return np.concatenate(
            (rows[..., :4] @ self._basis[:-1], rows[..., 4:8], rows[..., 8:] @ self._basis[1:]), axis=2
        )

    def _per_axial_settlement(self) -> Floats:
        """Return what moving each node's axial holds by one adds to its equations: by its springs, or outright."""
        holds = self.restraints.holds[EXTERIOR:]
        rigid = holds == np.inf
        pull = np.einsum("fn,nfd,ndq->nq", np.where(rigid, 0.0, holds), self.to_holds[:, EXTERIOR:], self._basis[:-1])
        known: Floats = pull * self.weights[:-1, :4]
        known[:, 3] += _PINNED * rigid.any(axis=0)
        return known

    def unbalanced(self, state: State, nodes: Indices) -> Floats:
        """Return (node, motion): the loads less the elements' forces, which is what holds each node."""
        net: Floats = state.applied[nodes] - np.einsum("nm,nmd->nd", state.forces[nodes], self.left[nodes])
        # Before the first node comes, by wrapping round, a link that joins nothing and has no force.
        net -= np.einsum("nm,nmd->nd", state.forces[nodes - 1], self.right[nodes - 1])
        return net

    def reactions(self, state: State) -> Floats:
        """Return (force, axial or moment; support; beam): what the beam puts on each support."""
        nodes = self.mesh.supports.ravel()
        net = self.unbalanced(state, nodes)
        held = self.restraints.holds[:, nodes] > 0
        on_interior = np.repeat([support.on_interior for support in self.mesh.member.supports], self.mesh.member.count)
        depth = -self.to_holds[nodes, np.where(on_interior, INTERIOR, EXTERIOR), 1]
        takes_moment = held[ROTATION] | np.where(on_interior, held[EXTERIOR], held[INTERIOR])
        reactions = np.where(
            [held[DEFLECTION], held[EXTERIOR] | held[INTERIOR], takes_moment],
            [net[:, 0], net[:, 3], net[:, 1] + depth * net[:, 3]],
            0.0,
        )
        return reactions.reshape(3, *self.mesh.supports.shape)

    def _join(self, flexibility: Floats, weights: Floats, pinned: Flags) -> None:
        """Make each joint's link measure the jumps in w, φ, u1 and u2."""
        links, stiffness = self.mesh.joints.ravel(), self.restraints.joins.reshape(4, -1).T
        self.left[links], self.right[links] = -self.to_faces[links], self.to_faces[links]
        flexibility[links] = 1 / np.where(stiffness > 0, stiffness, np.inf)
        pinned[links, 4:] = stiffness == 0
        weights[links, 4 + SLIP] = weights[links, 4 + STRETCH]

    def _node_stiffness(self, core: Floats) -> Floats:
        holds, ties = self.restraints.holds, self.restraints.ties
        basis = self._basis[:-1]
        slip = basis[:, 2]
        stiffness: Floats = np.einsum("n,np,nq->npq", core + np.where(ties == np.inf, 0.0, ties), slip, slip)
        springs = np.where(holds == np.inf, 0.0, holds)
        if springs.any():
            stretch = self.to_holds @ basis
            stiffness += stretch.swapaxes(1, 2) @ (springs.T[:, :, None] * stretch)
        return stiffness

    def _assemble(self, flexibility: Floats, softening: Floats, stiffness: Floats, pinned: Flags) -> Blocks:
        scales, diagonal = self.weights.copy(), np.zeros(self.weights.shape)
        diagonal[:-1, 4:] = -flexibility * scales[:-1, 4:]
        diagonal[pinned] = _PINNED
        scales[:-1, 4 + SLIP] *= softening
        return Blocks(stiffness, self.left @ self._basis[:-1], self.right @ self._basis[1:], scales, diagonal)


def _node_bases(to_holds: Floats, restraints: Restraints, core: Floats, pinned: Flags) -> Floats:
    """Choose each node's unknowns so that all that is rigidly held is one of them, and mark those in `pinned`.

    They are w, φ, the slip, and the axial motion of the face that is held harder. Where both faces are held
    harder than the slip is, u2 − u1 takes the slip's place. Return the matrices from them to (w, φ, s, u).
    """
    holds, ties = restraints.holds, restraints.ties
    exterior, interior = holds[EXTERIOR], holds[INTERIOR]
    on_interior = interior > exterior
    weaker = np.minimum(exterior, interior)
    basis = np.zeros((len(ties) + 1, 4, 4))
    basis.reshape(-1, 16)[:, ::5] = 1.0
    basis[:-1, 3, 1] = -np.where(on_interior, to_holds[:, INTERIOR, 1], to_holds[:, EXTERIOR, 1])
    basis[:-1, 3, 2] -= on_interior
    rigid, tied = holds == np.inf, ties == np.inf
    pinned[:, :2] = rigid[:2].T
    pinned[:, 2] = tied
    pinned[:, 3] = rigid[EXTERIOR] | rigid[INTERIOR]
    if weaker.any():
        by_faces = (weaker > core + ties).nonzero()[0]
        basis[by_faces, 2, 1] = to_holds[by_faces, EXTERIOR, 1] - to_holds[by_faces, INTERIOR, 1]
        basis[by_faces, 3, 1] = -to_holds[by_faces, EXTERIOR, 1]
        both = weaker == np.inf
        pinned[:, 2] |= both
        pinned[:, 1] |= both & tied & (to_holds[:, EXTERIOR, 1] != to_holds[:, INTERIOR, 1])
    return basis


def _typical_sizes(member: Member) -> Floats:
    """Return (unknown, beam): the size of each unknown when a span turns through one radian."""
    span: Number = member.length / max(len(member.supports) - 1, 1)
    depth, moment = member.section.lever, member.section.total_stiffness / span
    return stack((span, 1.0, depth, depth, moment / span, moment, moment, moment / depth), member.count)
