"""A member made ready to take loads: meshed, checked for mechanisms and factored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tbfem.errors import Message
from tbfem.model.member import Member, PointKind
from tbfem.quantities.arrays import Flags, Floats, Indices, Number, stack_rows
from tbfem.quantities.lazy import lazy
from tbfem.solver.contact import Contact, Gaps, find_contact
from tbfem.solver.curves import mean_and_rise
from tbfem.solver.element import build_elements
from tbfem.solver.floating import centre, find_floating, find_unbalanced, pin_floating
from tbfem.solver.lateral import lateral_loading, lateral_mesh
from tbfem.solver.loading import Loading, load_mesh
from tbfem.solver.mechanisms import find_mechanisms
from tbfem.solver.mesh import Mesh, build_mesh
from tbfem.solver.restraints import DEFLECTION, Restraints, build_restraints, find_pieces
from tbfem.solver.solution import Solution
from tbfem.solver.system import System


class Structure:
    """`mechanisms` describes each beam that cannot stand even with all its gaps closed."""

    def __init__(self, member: Member | Mesh) -> None:
        self.mesh = mesh = member if isinstance(member, Mesh) else build_mesh(member)
        self._elements = build_elements(mesh)
        restraints = build_restraints(mesh)
        self._pieces = find_pieces(mesh, self._elements, restraints)
        self._floating = find_floating(mesh, restraints, self._pieces)
        if self._floating:
            restraints = pin_floating(restraints, self._floating)
        self.mechanisms: dict[int, Message] = find_mechanisms(mesh, restraints, self._pieces)
        self._restraints = restraints
        self._lateral = Structure(lateral_mesh(mesh)) if mesh.member.has_lateral_loads else None
        if self._lateral:
            self.mechanisms = self._lateral.mechanisms | self.mechanisms

    @lazy
    def _system(self) -> System:
        return self._factor(self._restraints)

    @property
    def system(self) -> System:
        """The factored equations, with every gap closed."""
        return self._system

    def solve(self, factors: Mapping[int, Number]) -> Solution:
        """Solve a sum of load cases. The solution's faults are predicates of the case: "lifts the beam off…"."""
        if not self.mesh.member.can_slip:
            return self.solve_elastic(factors)
        from tbfem.solver.subdivided.slipping import solve_slipping

        return solve_slipping(self, factors)

    def solve_elastic(self, factors: Mapping[int, Number]) -> Solution:
        """Solve with no more slip than the mesh's state has set already."""
        if not self.mesh.member.second_order:
            return self.solve_first_order(factors)
        from tbfem.solver.subdivided.second_order import solve_second_order

        return solve_second_order(self, factors)

    def solve_first_order(self, factors: Mapping[int, Number]) -> Solution:
        closed = self._solve_held(self._loading(factors))
        return self._finished(self._with_contact(closed) if self.mesh.member.gaps else closed)

    def solve_closed(self, factors: Mapping[int, Number]) -> Solution:
        """Solve with every gapped support held at the middle of its gap, which is linear in the factors."""
        return self._finished(self._solve_held(self._loading(factors)))

    def solve_at(self, loading: Loading, contact: Contact | None) -> Solution:
        """Solve with each gapped support held at a travel that is already known."""
        if contact is None:
            return self._finished(self._solve_held(loading))
        held = self._solve_held(_settled(loading, self.mesh.supports[self._gapped], contact.travel.T))
        faults = contact.faults | held.faults
        return self._finished(replace(held, faults=faults, contact=contact.side.T, floats=contact.floats))

    @lazy
    def unit_travels(self) -> list[Solution]:
        """The same for a settlement by one of each gapped support, in the order of the member's gaps."""
        unloaded = load_mesh(self.mesh, self._elements, {})
        settled = (_settled(unloaded, nodes, 1.0) for nodes in self.mesh.supports[self._gapped])
        return [self._finished(self._solve_held(loading)) for loading in settled]

    def contact(self, beam: Indices, closed_reactions: Floats, least_force: Floats) -> Contact:
        """Find the travels of many trials, each on any one `beam`, from the (trial, gap) forces of `solve_closed`.

        The closed solution plus each travel times its unit solution is what `solve` gives.
        Forces below `least_force` are round-off.
        """
        return find_contact(Gaps._make(column[beam] for column in self.gaps), closed_reactions, least_force)

    def _loading(self, factors: Mapping[int, Number]) -> Loading:
        loading, state = load_mesh(self.mesh, self._elements, factors), self.mesh.core_state
        return loading if state is None else loading._replace(set_slip=mean_and_rise(state.set_slip))

    def _solve_held(self, loading: Loading) -> Solution:
        faults = find_unbalanced(self.mesh, self._floating, loading) if self._floating else {}
        return Solution(self._system, loading, self._system.solve(loading), faults)

    def _finished(self, solution: Solution) -> Solution:
        """Slide loose faces to where they belong, and add the plane of the wall."""
        if self._floating:
            motion = centre(self._floating, solution.loading, solution.fields, solution.state.motion)
            solution = replace(solution, state=solution.state._replace(motion=motion))
        if self._lateral:
            solution = replace(
                solution, lateral=self._lateral._solve_held(lateral_loading(self.mesh, solution.loading))
            )
        return solution

    def _factor(self, restraints: Restraints) -> System:
        """Clamp the unstable beams throughout, since one singular block would spoil its neighbours."""
        if self.mechanisms:
            holds = restraints.holds.copy()
            holds[:, np.isin(self.mesh.beam, list(self.mechanisms))] = np.inf
            restraints = restraints._replace(holds=holds)
        return System(self.mesh, self._elements, restraints)

    @lazy
    def _gapped(self) -> list[int]:
        return [gap.support for gap in self.mesh.member.gaps]

    @lazy
    def gaps(self) -> Gaps:
        member, sizes = self.mesh.member, self._system.typical
        inward, outward = stack_rows([gap[1:] for gap in member.gaps], member.count)
        stiffness = -np.array([unit.reactions[0, self._gapped] for unit in self.unit_travels]).T
        typical = sizes.shear / sizes.deflection
        # A spring of no stiffness holds nothing, so its base would drift alone. Any stiffness keeps it at rest.
        gap, beam = np.nonzero(self._restraints.holds[DEFLECTION, self.mesh.supports[self._gapped]] == 0)
        stiffness[beam, gap, gap] = typical[beam]
        return Gaps(stiffness, -outward.T, inward.T, typical)

    def _with_contact(self, closed: Solution) -> Solution:
        """Find which gaps close, then solve again on those supports alone. A beam that floats needs them all."""
        nodes, beams = self.mesh.supports[self._gapped], np.arange(self.mesh.member.count)
        contact = self.contact(beams, closed.reactions[0, self._gapped].T, 1e-12 * closed.response.shear)
        side, floats = contact.side.T, contact.floats.copy()
        restraints = self._without(nodes[(side == 0) & ~floats])
        # Round-off in the stiffness can hide a free motion, which the geometry never does.
        if adrift := find_mechanisms(self.mesh, restraints, self._pieces).keys() - self.mechanisms.keys():
            floats[list(adrift)] = True
            restraints = self._without(nodes[(side == 0) & ~floats])
        loading, system = _settled(closed.loading, nodes, contact.travel.T), self._factor(restraints)
        return Solution(system, loading, system.solve(loading), contact.faults | closed.faults, side, floats)

    def holding(self, solution: Solution) -> System:
        """Return the system in which a solution's open gaps hold nothing. It may be on another mesh of this member."""
        return self._system if solution.contact is None else self.opened(solution.contact == 0)[0]

    def opened(self, is_open: Flags) -> tuple[System, list[int]]:
        """Let go of gaps, by (gap, beam). A beam that would then float comes to bear on its outermost, or else on all.

        Return those beams too.
        """
        if not is_open.any():
            return self._system, []
        nodes, adrift = self.mesh.supports[self._gapped], self._adrift(is_open)
        if adrift:
            is_open = is_open.copy()
            is_open[:, adrift] &= ((nodes != nodes.min(axis=0)) & (nodes != nodes.max(axis=0)))[:, adrift]
            is_open[:, self._adrift(is_open)] = False
        return self._factor(self._without(nodes[is_open])), adrift

    def _adrift(self, is_open: Flags) -> list[int]:
        restraints = self._without(self.mesh.supports[self._gapped][is_open])
        return sorted(find_mechanisms(self.mesh, restraints, self._pieces).keys() - self.mechanisms.keys())

    def _without(self, supports: Indices) -> Restraints:
        holds = self._restraints.holds.copy()
        holds[DEFLECTION, supports] = 0.0
        return self._restraints._replace(holds=holds)


def _settled(loading: Loading, nodes: Indices, travel: Floats | float) -> Loading:
    points = loading.points.copy()
    points[PointKind.SETTLEMENT, nodes] += travel
    return loading._replace(points=points)
