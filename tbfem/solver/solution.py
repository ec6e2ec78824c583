"""One case, solved for every beam of a batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tbfem.errors import Message
from tbfem.quantities.arrays import Flags, Floats, Indices
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS, Dimension
from tbfem.solver.extremes import find_candidates
from tbfem.solver.fields import Fields
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.solver.system import Sizes, State, System

# Below this share of a case's response, a figure is round-off.
ROUND_OFF = 1e-11


class Sliding(NamedTuple):
    """A length over which the core slides, and the shear flow there."""

    start: float
    end: float
    shear_flow: float


class Slid(NamedTuple):
    """What a single beam's core did in one step. `dissipation` is the work of its friction."""

    lengths: tuple[Sliding, ...]
    dissipation: float


@dataclass(frozen=True)
class Solution:
    """`faults` says why a beam has no answer; its numbers then mean nothing.

    With gaps, `contact` is the side that bears, by (gap, beam), and `floats` says which beams are loose in them.
    """

    system: System
    loading: Loading
    state: State
    faults: dict[int, Message]
    contact: Indices | None = None
    floats: Flags | None = None
    lateral: Solution | None = None  # the plane of the wall, on the same nodes
    slid: Slid | None = None

    @property
    def mesh(self) -> Mesh:
        return self.system.mesh

    @lazy
    def fields(self) -> Fields:
        return Fields(
            self.mesh, self.system.elements, self.loading, self.state, self.lateral.fields if self.lateral else None
        )

    @lazy
    def reactions(self) -> Floats:
        """(force, axial or moment; support; beam), with the supports in the model's order."""
        reactions = self.system.reactions(self.state)
        if self.contact is not None:
            gapped = [gap.support for gap in self.mesh.member.gaps]
            reactions[0, gapped] = np.where(self.contact == 0, 0.0, reactions[0, gapped])
        return reactions

    @lazy
    def response(self) -> Sizes:
        """The typical sizes, scaled to this case. Round-off is a tiny share of these."""
        typical = np.array(self.system.typical)
        unknowns = np.abs(np.concatenate((self.state.motion, self.state.forces), axis=1))
        peaks: Floats = np.maximum.reduceat(unknowns, self.mesh.first).T
        loads = np.maximum.reduceat(np.abs(self.state.applied[:, 0]), self.mesh.first)
        turn = np.maximum((peaks / typical).max(axis=0), loads / self.system.typical.shear)
        return Sizes(*typical * (np.maximum(turn, self.lateral.response.rotation) if self.lateral else turn))

    def round_off(self, dimension: Dimension) -> Floats:
        """Return, by beam, the size below which a figure is round-off."""
        return self._round_offs[dimension]

    @lazy
    def _round_offs(self) -> dict[Dimension, Floats]:
        response, section = self.response, self.mesh.member.section
        sizes = {
            LENGTH: response.deflection,
            RATIO: response.rotation,
            FORCE: np.maximum(response.shear, response.axial_force),
            MOMENT: response.moment * max(len(self.mesh.supports), 1),
            LINE_LOAD: response.shear / section.lever,
            STRESS: response.axial_force / section.exterior.area,
        }
        return {dimension: ROUND_OFF * size for dimension, size in sizes.items()}

    def peaks(self, groups: Sequence[Sequence[str]]) -> Floats:
        """Return (group, beam): the greatest magnitude that any field of each group reaches."""
        return self.peaks_by_part(groups, self.mesh.beam[self.fields.links], self.mesh.member.count)

    def peaks_by_part(self, groups: Sequence[Sequence[str]], part: Indices, parts: int) -> Floats:
        """Return (group, part) in the same way, given the part that each element is in."""
        fields = self.fields
        group = np.repeat(np.arange(len(groups)), [len(names) for names in groups])
        found = find_candidates(np.array([fields.curve(name) for names in groups for name in names]), fields.r)
        peaks = np.zeros(len(groups) * parts)
        np.maximum.at(peaks, group[found.curve] * parts + part[found.element], np.abs(found.value))
        return peaks.reshape(len(groups), parts)
