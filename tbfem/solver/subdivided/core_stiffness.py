"""H, the shear flow that a set slip relieves, applied and inverted at a cost in proportion to the nodes.

The frame is the beam with nodes only where it is held, cut or changed. With those nodes clamped and no shear force, the
slip s and the set slip sp have the energy ½·(s − sp)ᵀ·W·(s − sp) + ½·sᵀ·B·s. W is the core and B the faces as a bar,
and both are tridiagonal. Letting go takes E·C·Eᵀ off the stiffness, where Eᵀ·sp is the two end forces and the sway that
sp gives each element of the frame, and C is the frame's answer to those. Nothing here is approximate.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.linalg.lapack import dpbsv, dpttrf, dpttrs

from tbfem.model.member import Member
from tbfem.quantities.arrays import Flags, Floats
from tbfem.solver.element import SWAY, Elements
from tbfem.solver.mesh import Mesh
from tbfem.solver.structure import Structure

# On the diagonal, this holds an unknown at zero.
_PINNED = 2.0**300


class Frame:
    """`flexibility` is C, by (element, the slip at its left or right end or its shear force) both ways."""

    def __init__(self, member: Member) -> None:
        system = Structure(replace(member, points=(), strips=(), marks=(), has_lateral_loads=False)).system
        links = np.flatnonzero(system.mesh.length)
        self.starts = system.mesh.x[links]
        rows = np.zeros((len(system.mesh.x), 3, 12))
        rows[:, 0, 2] = rows[:, 1, 10] = rows[:, 2, 4 + SWAY] = 1.0
        measures, places = system.in_unknowns(rows), 8 * links[:, None] + np.arange(12)
        known = np.zeros((system.weights.size, len(links), 3))
        known[places, np.arange(len(links))[:, None]] = measures[links].swapaxes(1, 2)
        known *= system.weights.reshape(-1, 1, 1)
        unknowns = system.factors.solve_once(known.reshape(len(known), -1)).reshape(-1, 8, 3 * len(links))
        answers = measures[..., :8] @ unknowns[:-1] + measures[..., 8:] @ unknowns[1:, :4]
        self.flexibility: Floats = answers[links].reshape(len(links), 3, len(links), 3)


class CoreStiffness:
    """`ends` is (left or right, element): the coordinates of sp, of which each node of the frame has one each side."""

    def __init__(self, mesh: Mesh, elements: Elements, frame: Frame) -> None:
        self.links = links = np.flatnonzero(mesh.length)
        half, t0, t1 = elements.half[links], elements.t0[links], elements.t1[links]
        part = frame.starts.searchsorted(mesh.x[links] + half) - 1
        left = np.arange(len(links)) + part
        self.ends, self.x = np.array((left, left + 1)), np.empty(left[-1] + 2)
        self.x[left], self.x[left + 1] = mesh.x[links], mesh.x[links + 1]
        self.weight = self.gathered(half, half)
        self._counts = np.bincount(part) + 1
        self._starts, self._frame = self._counts.cumsum() - self._counts, frame

        rigidity = elements.rigidity
        core, bar = rigidity.core[links], (rigidity.series / rigidity.distance**2)[links] / (2 * half)
        self.even, self.odd = half * t0 / 2, half * t1 / (2 * t0)
        self._core = self._tridiagonal(core * (self.even + self.odd), core * (self.even - self.odd))
        both = self._core + self._tridiagonal(bar, -bar)
        both[0, self._starts] = both[0, self._starts - 1] = _PINNED
        self._clamped = dpttrf(both[0], both[1, :-1])[:2]
        # The lower band, with s and sp in turn.
        self._band = np.zeros((len(self.x), 2, 4))
        self._band[:, 0, ::2], self._band[:, 0, 1::2] = both.T, -self._core.T
        self._band[:, 1, ::2], self._band[:, 1, 1] = self._core.T, -self._core[1]

        first = links[self._starts - np.arange(len(self._starts))]
        of_part = (rigidity.decay[first], (rigidity.share / rigidity.distance)[first], rigidity.core[first])
        decay, sway, stiffness, *edges = np.repeat(
            (*of_part, self.x[self._starts], self.x[self._starts + self._counts - 1]), self._counts, axis=1
        )
        reach = np.abs(self.x - edges) * np.maximum(decay, 1e-30)
        shapes = np.exp(-np.minimum(reach, 200.0)) * np.expm1(-2 * reach[::-1]) / np.expm1(-2 * reach.sum(axis=0))
        grips = _times(self._tridiagonal(self.even + self.odd, self.even - self.odd), shapes)
        self._effects = np.vstack((stiffness * grips, sway * (self.weight - grips.sum(axis=0))))
        # Sliding a whole face along strains nothing, so H is singular. This outweighs round-off, and lets it be solved.
        self._steadying = 1e-11 + 1e-15 * mesh.x[-1] / half.min()

    def gathered(self, left: Floats, right: Floats) -> Floats:
        """Sum, by coordinate, what each element gives its two ends."""
        total = np.zeros(len(self.x))
        total[self.ends[0]] = left
        total[self.ends[1]] += right
        return total

    def taken_from(self, other: CoreStiffness, values: Floats) -> Floats:
        """Interpolate values at the coordinates of another subdivision."""
        ours, theirs = (each.x + np.arange(len(each._counts)).repeat(each._counts) for each in (self, other))
        return np.interp(ours, theirs, values)

    def relief(self, slip: Floats) -> Floats:
        """Return H·sp."""
        clamped = dpttrs(*self._clamped, _times(self._core, slip))[0]
        loads = np.add.reduceat(self._effects * slip, self._starts, axis=1).T.ravel()
        motion = (self._frame.flexibility.reshape(len(loads), -1) @ loads).reshape(-1, 3)
        freed = np.einsum("en,ne->n", self._effects, motion.repeat(self._counts, axis=0))
        relief: Floats = _times(self._core, slip - clamped) - freed
        return relief

    def slip_for(self, relief: Floats, is_free: Flags) -> Floats:
        """Return the set slip, at the free coordinates alone, that relieves so much flow at those."""
        band, known = self._band.copy(), np.zeros((4, len(self.x), 2))
        band[:, 1, 0] += _PINNED * ~is_free
        known[:3, :, 1], known[3, :, 1] = self._effects, relief
        solved = dpbsv(band.reshape(-1, 4).T, known.reshape(4, -1).T, lower=1, overwrite_ab=1, overwrite_b=1)[1]
        clamped = solved.T[:, 1::2] * is_free
        parts = np.flatnonzero(np.logical_or.reduceat(is_free, self._starts))
        loads = np.add.reduceat(self._effects[:, None] * clamped, self._starts, axis=2).transpose(2, 0, 1)[parts]
        size, motion = 3 * len(parts), np.zeros((len(self._starts), 3))
        answers = self._frame.flexibility[parts][:, :, parts].reshape(size, len(parts), 3).swapaxes(0, 1) @ loads
        matrix = (1 + self._steadying) * np.eye(size) - answers[..., :3].swapaxes(0, 1).reshape(size, size)
        motion[parts] = np.linalg.solve(matrix, answers[..., 3].sum(axis=0)).reshape(-1, 3)
        slip: Floats = clamped[3] + np.einsum("en,ne->n", clamped[:3], motion.repeat(self._counts, axis=0))
        return slip

    def _tridiagonal(self, own: Floats, across: Floats) -> Floats:
        """Return the diagonal and the one below it, from each element's."""
        return np.array((self.gathered(own, own), self.gathered(across, 0.0 * across)))


def _times(tridiagonal: Floats, vectors: Floats) -> Floats:
    product: Floats = tridiagonal[0] * vectors
    product[..., 1:] += tridiagonal[1, :-1] * vectors[..., :-1]
    product[..., :-1] += tridiagonal[1, :-1] * vectors[..., 1:]
    return product
