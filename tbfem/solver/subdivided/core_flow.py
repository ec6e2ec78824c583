"""The shear flow in a subdivided core, as a function of the loads and of the slip that has set.

The set slip sp is linear in each element, and continuous but at the nodes of the frame. Each of its coordinates has a
hat-shaped weight, and the flow under those weights is g = b − H·sp. The elements answer sp exactly.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tbfem.errors import Message
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Indices, Number
from tbfem.quantities.lazy import lazy
from tbfem.solver.curves import CONSTANT, mean_and_rise, terms_at
from tbfem.solver.element import build_elements
from tbfem.solver.loading import load_mesh
from tbfem.solver.mesh import CoreState, Mesh
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.core_stiffness import CoreStiffness, Frame
from tbfem.solver.subdivided.critical import shared_bound
from tbfem.solver.subdivided.sampled import WEIGHTS, XI

Factors = Mapping[int, Number]

# An element's ends, and then its Gauss points, with their shares of the hat at each end.
_POINTS = np.array((-1.0, 1.0, *XI))[:, None]
_HATS = np.array((1 - XI, 1 + XI)) * WEIGHTS / 2


class NoSolution(Exception):
    def __init__(self, fault: Message) -> None:
        self.fault = fault


def strength_of(section: SectionProperties) -> tuple[Number]:
    return (np.inf if section.core.slip_strength is None else section.core.slip_strength,)


class Closed(NamedTuple):
    """What loads do to a core that has not slid, in first order and with the gaps closed."""

    flow: Floats  # b
    reactions: Floats  # at the gapped supports
    least_force: Floats  # below which a reaction is round-off


class Undivided:
    """One beam with one core, on its own few nodes. What is worked out here serves every subdivision of it."""

    def __init__(self, structure: Structure) -> None:
        if structure.mechanisms:
            raise NoSolution(structure.mechanisms[0])
        self.structure, self.member = structure, structure.mesh.member
        self.frame, self.buckling_bound = Frame(self.member), shared_bound(self.member)
        self._closed: dict[frozenset[tuple[int, Number]], Solution] = {}
        self._side: Indices | None = None

    def closed(self, factors: Factors) -> Solution:
        if (key := frozenset(factors.items())) not in self._closed:
            self._closed[key] = self.structure.solve_closed(factors)
        return self._closed[key]

    def travel(self, reactions: Floats, least_force: Floats) -> Floats:
        """Return how far each gapped support travels. The contact is mostly as it was, so that is tried first."""
        stiffness, low, high = (values[0] for values in self.structure.gaps[:3])
        if (side := self._side) is not None:
            travel, is_open = np.choose(side + 1, (low, 0.0, high)), side == 0
            travel[is_open] = np.linalg.solve(stiffness[is_open][:, is_open], (reactions - stiffness @ travel)[is_open])
            bears = (reactions - stiffness @ travel) * side > least_force
            if np.where(is_open, (low < travel) & (travel < high), bears).all():
                return travel
        contact = self.structure.contact(np.zeros(1, dtype=np.intp), reactions[None], least_force)
        if contact.faults:
            raise NoSolution(contact.faults[0])
        self._side = None if contact.floats[0] else contact.side[0]
        return np.asarray(contact.travel[0])


class CoreFlow(CoreStiffness):
    def __init__(self, beam: Undivided, mesh: Mesh) -> None:
        self.beam, self.mesh = beam, replace(mesh, member=beam.member)
        self.elements = build_elements(self.mesh)
        super().__init__(self.mesh, self.elements, beam.frame)
        self.strength: Floats = np.empty(len(self.x))
        self.strength[self.ends] = self.mesh.on_links(strength_of, self.links)
        # A flow's round-off, for each unit of set slip.
        self.round_off = 1e-13 * float(self.elements.rigidity.core.max())

    def closed(self, factors: Factors) -> Closed:
        gapped = [gap.support for gap in self.mesh.member.gaps]
        if not any(factors.values()):
            return Closed(np.zeros(len(self.x)), np.zeros(len(gapped)), np.zeros(1))
        solution = self.beam.closed(factors)
        if not gapped:
            return Closed(self._weighted(solution), np.zeros(0), np.zeros(1))
        return Closed(self._weighted(solution), solution.reactions[0, gapped, 0], 1e-12 * solution.response.shear)

    def beyond_linear(self, factors: Factors, closed: Closed, slip: Floats) -> Floats:
        """Return what open gaps and second order add to b − H·sp."""
        if self.mesh.member.second_order:
            return self._weighted(self._in_second_order(factors, slip)) - closed.flow + self.relief(slip)
        # By reciprocity, the reaction that sp brings to a gapped support is its work on that support's unit travel.
        reactions = closed.reactions + self._travel_flows @ slip
        least = closed.least_force + 1e-11 * (np.abs(self._travel_flows) @ np.abs(slip)).max()
        added: Floats = self.beam.travel(reactions, least) @ self._travel_flows
        return added

    def with_slip(self, slip: Floats, *others: Floats) -> Mesh:
        """Return the mesh in a state, given by coordinate as far as the parts of `CoreState` are known."""
        return replace(self.mesh, core_state=CoreState(*self._by_link(slip, *others)))

    def _by_link(self, *parts: Floats) -> Floats:
        state = np.zeros((len(CoreState._fields), 2, len(self.mesh.x)))
        for part, values in enumerate(parts):
            state[part][:, self.links] = values[self.ends] if values.ndim == 1 else values
        return state

    def _in_second_order(self, factors: Factors, slip: Floats) -> Solution:
        from tbfem.solver.subdivided.second_order import solve_on_own_mesh

        loading = load_mesh(self.mesh, self.elements, factors)._replace(set_slip=mean_and_rise(self._by_link(slip)[0]))
        solution = solve_on_own_mesh(self._structure, loading, self.beam.buckling_bound)
        if solution.faults:
            raise NoSolution(solution.faults[0])
        return solution

    @lazy
    def _structure(self) -> Structure:
        return Structure(self.mesh)

    @lazy
    def _travel_flows(self) -> Floats:
        return np.array([self._weighted(unit) for unit in self.beam.structure.unit_travels])

    def _weighted(self, solution: Solution) -> Floats:
        """Weigh a solution's flow, on this mesh or a coarser one: its exponentials exactly, and the rest by Gauss."""
        fields, half = solution.fields, self.elements.half[self.links]
        starts, own = fields.mesh.x[fields.links], self.mesh.x[self.links]
        parent = starts.searchsorted(own + half) - 1
        xi = (own - starts[parent] + half * (1 + _POINTS)) / fields.half[parent] - 1
        curve = fields.elastic_flow[:, parent]
        left, right = np.einsum("te,tpe->pe", curve[:CONSTANT], terms_at(xi[:2], fields.r[parent], 3)[:CONSTANT])
        shares = _HATS @ np.polynomial.polynomial.polyval(xi[2:], curve[CONSTANT:], tensor=False) * half
        even, odd = self.even * (left + right), self.odd * (right - left)
        return self.gathered(shares[0] + even - odd, shares[1] + even + odd)
