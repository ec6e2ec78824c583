"""The shear flow in a subdivided core, as a function of the loads and of the slip that has set.

The set slip sp is linear in each element, and continuous but at joints and changes of section. Each of its coordinates
has a hat-shaped weight, and the flow under those weights is g = b − H·sp. The elements answer sp exactly.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from tbfem.errors import Message
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Indices, Number
from tbfem.quantities.lazy import lazy
from tbfem.solver.curves import moments
from tbfem.solver.element import SLIP, SWAY, Elements
from tbfem.solver.mesh import CoreState, Mesh
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.refining import parents_in

# Slip spreads, so the rows of H on either side of one that is wanted will be wanted soon.
_NEIGHBOURS = np.arange(-6, 7)[:, None]


class NoSolution(Exception):
    def __init__(self, fault: Message) -> None:
        self.fault = fault


def strength_of(section: SectionProperties) -> tuple[Number]:
    return (np.inf if section.core.slip_strength is None else section.core.slip_strength,)


class CoreFlow:
    """One beam with one core. `ends` is (left or right, element): the coordinates of sp."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.structure = mesh, Structure(mesh)
        if self.structure.mechanisms:
            raise NoSolution(self.structure.mechanisms[0])
        self.links = links = np.flatnonzero(mesh.length)
        is_break = np.append(True, (np.diff(links) > 1) | (np.diff(mesh.link_section[links]) != 0))
        left = np.arange(len(links)) + is_break.cumsum() - 1
        self.ends, size = np.array((left, left + 1)), left[-1] + 2
        self.weight = np.bincount(self.ends.ravel(), np.tile(mesh.length[links] / 2, 2))
        self.strength = np.empty(size)
        self.strength[self.ends] = mesh.on_links(strength_of, links)
        self._rows, self._is_known = np.zeros((size, size)), np.zeros(size, dtype=bool)
        self._cases: dict[int, Solution] = {}
        self._flows: dict[int, Floats] = {}

    def closed(self, factors: Mapping[int, Number]) -> Floats:
        """Return b: the weighted flow of a core that has not slid, in first order and with the gaps closed."""
        for case in factors.keys() - self._cases.keys():
            self._cases[case] = self.structure.solve_closed({case: 1.0})
            self._flows[case] = self._weighted(self._cases[case])
        return sum((factor * self._flows[case] for case, factor in factors.items()), np.zeros(len(self.weight)))

    def rows(self, wanted: Indices) -> Floats:
        """Return some rows of H, which is symmetric. Only those near slip are ever worked out."""
        if not self._is_known[wanted].all():
            near = np.unique(np.clip(wanted[~self._is_known[wanted]] + _NEIGHBOURS, 0, len(self.weight) - 1))
            new, (effects, measures, own) = near[~self._is_known[near]], self._parts
            unknowns = self.structure.system.factors.solve_once(effects[new].toarray().T)
            self._rows[new], self._is_known[new] = own[new].toarray() - (measures @ unknowns).T, True
        return self._rows[wanted]

    def relief(self, slip: Floats) -> Floats:
        """Return H·sp."""
        moved = np.flatnonzero(slip)
        relief: Floats = slip[moved] @ self.rows(moved)
        return relief

    def round_off(self, slip: Floats) -> float:
        """Return the flow that the round-off of a set slip comes to."""
        return 1e-13 * float(np.abs(slip).max() * self.structure.system.elements.rigidity.core.max())

    def beyond_linear(self, factors: Mapping[int, Number], slip: Floats) -> Floats:
        """Return what open gaps and second order add to b − H·sp."""
        member, linear = self.mesh.member, self.closed(factors)
        if member.second_order:
            solution = Structure(self.with_slip(slip)).solve_elastic(factors)
            if solution.faults:
                raise NoSolution(solution.faults[0])
            return self._weighted(solution) - linear + self.relief(slip)
        # By reciprocity, the reaction that sp brings to a gapped support is its work on that support's unit travel.
        reactions, least, gapped = self._travel_flows @ slip, 0.0, [gap.support for gap in member.gaps]
        for case, factor in factors.items():
            reactions += factor * self._cases[case].reactions[0, gapped, 0]
            least += 1e-12 * float(abs(factor) * self._cases[case].response.shear[0])
        least += 1e-11 * float((np.abs(self._travel_flows) @ np.abs(slip)).max())
        contact = self.structure.contact(np.zeros(1, dtype=np.intp), reactions[None], np.array([least]))
        if contact.faults:
            raise NoSolution(contact.faults[0])
        added: Floats = contact.travel[0] @ self._travel_flows
        return added

    def with_slip(self, slip: Floats, *others: Floats) -> Mesh:
        """Return the mesh in a state, given by coordinate as far as the parts of `CoreState` are known."""
        state = np.zeros((len(CoreState._fields), 2, len(self.mesh.x)))
        for part, values in enumerate((slip, *others)):
            state[part][:, self.links] = values[self.ends] if values.ndim == 1 else values
        return replace(self.mesh, core_state=CoreState(*state))

    @lazy
    def _travel_flows(self) -> Floats:
        return np.array([self._weighted(unit) for unit in self.structure.unit_travels])

    def _weighted(self, solution: Solution) -> Floats:
        """Weigh a solution's flow, on this mesh or on a finer one."""
        fields = solution.fields
        parent, middle, width = (part[fields.links] for part in parents_in(self.mesh, solution.mesh))
        total, first, _ = moments(fields.elastic_flow, fields.r) * fields.half
        lean, ends = middle * total + width * first, self.ends[:, self.links.searchsorted(parent)]
        shares = np.concatenate((total - lean, total + lean)) / 2
        return np.bincount(ends.ravel(), shares, len(self.weight)).astype(float)

    @lazy
    def _parts(self) -> tuple[csr_array, csr_array, csr_array]:
        """By coordinate: what it puts into the system, what it reads from the unknowns, and its own part of H."""
        system, links = self.structure.system, self.links
        effects, measures, own = _blocks(system.elements)
        effects = system.in_unknowns(effects) * np.hstack((system.weights[:-1], system.weights[1:, :4]))[:, None]
        shapes, columns = np.arange(2 * len(links)), (8 * links[:, None] + np.arange(12)).repeat(2, axis=0)
        # From the mean and the rise in each element, to its two coordinates.
        halves = np.tile([0.5, 0.5, -0.5, 0.5], len(links))
        places = (np.tile(self.ends.T, 2).ravel(), shapes.repeat(2))
        hats = coo_array((halves, places), (len(self.weight), len(shapes))).tocsr()

        def by_coordinate(blocks: Floats) -> csr_array:
            rows = (blocks[links].ravel(), columns.ravel(), 12 * np.arange(len(shapes) + 1))
            return csr_array(hats @ csr_array(rows, (len(shapes), system.weights.size)))

        return (
            by_coordinate(effects),
            by_coordinate(system.in_unknowns(measures)),
            hats @ diags_array(own[links].ravel()) @ hats.T,
        )


def _blocks(elements: Elements) -> tuple[Floats, Floats, Floats]:
    """For a set slip in the shapes 1 and ξ: what it does to a link, what measures its flow, and its own relief."""
    rigidity, half, r, t0, t1, _, _ = elements
    spring, drive = rigidity.core * half * t0, r * r * t1 / rigidity.distance
    effects = np.zeros((len(half), 2, 12))
    effects[:, 0, 2] = effects[:, 0, 10] = spring
    effects[:, 0, 4 + SWAY] = 2 * half * rigidity.share * drive
    effects[:, 1, 4 + SLIP] = 2 * drive
    measures = effects.copy()
    measures[:, 1, 10] = drive * rigidity.distance * spring
    measures[:, 1, 2] = -measures[:, 1, 10]
    return effects, measures, np.column_stack((2 * spring, 2 * half * rigidity.core * t1))
