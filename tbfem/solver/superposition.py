"""Many trials on a batch of beams. The beams are linear but for their gaps, so trials can share their solutions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tbfem.errors import Message
from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats, Indices, number_of
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import Dimension
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure

# What one more pass through the solver costs, in nodes.
_OVERHEAD = 300


@dataclass(frozen=True)
class Responses:
    """Trial t is Σ weights[t, b]·bases[b], on the beam `beam[t]` of the bases. `faults` and `floating` name trials."""

    bases: Sequence[Solution]
    beam: Indices
    weights: Floats
    faults: dict[int, Message] = field(default_factory=dict)
    floating: Sequence[int] = ()

    @lazy
    def known_peaks(self) -> dict[str, Floats]:
        """Each field's peaks, once found, since several checks may ask for them."""
        return {}

    def only(self, trials: Indices) -> Responses:
        if np.array_equal(trials, np.arange(len(self.beam))) and self.weights.any(axis=0).all():
            return self
        weights = self.weights[trials]
        used = np.flatnonzero(weights.any(axis=0)) if weights.any() else np.array([0])
        return Responses([self.bases[base] for base in used.tolist()], self.beam[trials], weights[:, used])

    def in_lateral_plane(self) -> Responses:
        return Responses([base.lateral for base in self.bases if base.lateral], self.beam, self.weights)

    def values(self, of: Callable[[Solution], Floats]) -> Floats:
        """Return (…, trial) of anything that is linear in the loads, and that a solution gives as (…, beam)."""
        total: Floats = np.einsum("b...t,tb->...t", np.array([*map(of, self.bases)])[..., self.beam], self.weights)
        return total

    def size(self, of: Callable[[Solution], Floats]) -> Floats:
        """Return the same for a magnitude, which no weight can cancel."""
        return replace(self, weights=np.abs(self.weights)).values(of)

    def tidy(self, values: Floats, dimension: Dimension) -> Floats:
        """Return values by (…, trial) with zero where they are only round-off."""
        return np.where(np.abs(values) <= self.size(lambda base: base.round_off(dimension)), 0.0, values)


def respond(member: Member, beam: Indices, factors: Floats) -> Responses:
    """Solve trials, each a `beam` of the member under a row of `factors` on its load cases, in the cheaper way."""
    acting, gaps, nodes = np.flatnonzero(factors.any(axis=0)), len(member.gaps), member.node_estimate
    shared = (len(acting) + gaps) * (member.count * nodes + _OVERHEAD)
    if (
        len(acting)
        and not member.second_order
        and not member.can_slip
        and shared < len(beam) * nodes * (2 + gaps / 2) + _OVERHEAD
    ):
        structure = Structure(member)
        bases = [structure.solve_closed({case: 1.0}) for case in acting.tolist()]
        # Loads that push a loose face along may balance each other, so such cases cannot be solved apart.
        if not any(base.faults for base in bases):
            return _superposed(structure, Responses(bases, beam, factors[:, acting]))
    structure, solution = solve_each(member, beam, factors)
    floating = () if solution.floats is None else np.flatnonzero(solution.floats).tolist()
    faults = solution.faults | structure.mechanisms
    return Responses([solution], np.arange(len(beam)), np.ones((len(beam), 1)), faults, floating)


def solve_each(member: Member, beam: Indices, factors: Floats) -> tuple[Structure, Solution]:
    """Solve the trials as a batch with a beam for each."""
    structure, acting = Structure(member.take(beam)), np.flatnonzero(factors.any(axis=0)).tolist()
    return structure, structure.solve({case: number_of(factors[:, case]) for case in acting})


def _superposed(structure: Structure, closed: Responses) -> Responses:
    responses, gapped = closed, [gap.support for gap in structure.mesh.member.gaps]
    if gapped:
        reactions = closed.values(lambda base: base.reactions[0, gapped]).T
        contact = structure.contact(closed.beam, reactions, 1e-12 * closed.size(lambda base: base.response.shear))
        weights = np.hstack((closed.weights, contact.travel))
        floating = np.flatnonzero(contact.floats).tolist()
        responses = Responses([*closed.bases, *structure.unit_travels], closed.beam, weights, contact.faults, floating)
    unstable = np.flatnonzero(np.isin(closed.beam, list(structure.mechanisms))).tolist()
    mechanisms = {trial: structure.mechanisms[int(closed.beam[trial])] for trial in unstable}
    return replace(responses, faults=responses.faults | mechanisms)
