"""A member made ready to take loads: meshed, checked for mechanisms and factored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tbfem.model.member import Member, PointKind
from tbfem.quantities.arrays import Floats, Indices, Number, stack_rows
from tbfem.quantities.lazy import lazy
from tbfem.solver.contact import find_contact
from tbfem.solver.element import build_elements
from tbfem.solver.floating import centre, find_floating, find_unbalanced, pin_floating
from tbfem.solver.loading import Loading, load_mesh
from tbfem.solver.mechanisms import find_mechanisms
from tbfem.solver.mesh import build_mesh
from tbfem.solver.restraints import DEFLECTION, Restraints, build_restraints, find_pieces
from tbfem.solver.solution import Solution
from tbfem.solver.system import System

LIFTS_OFF = (
    "lifts the beam off its supports.\n  Limit a gap on the side that it leaves by, or add a load that holds it."
)
FLOATS = "leaves the beam floating in its gaps: "
_UNSETTLED = "has gaps whose contact could not be settled. Look for gapped supports that all but coincide."


class Structure:
    """`mechanisms` describes each beam that cannot stand even with all its gaps closed."""

    def __init__(self, member: Member) -> None:
        self.mesh = mesh = build_mesh(member)
        self._elements = build_elements(mesh)
        restraints = build_restraints(mesh)
        self._pieces = find_pieces(mesh, self._elements, restraints)
        self._floating = find_floating(mesh, restraints, self._pieces)
        if self._floating:
            restraints = pin_floating(restraints, self._floating)
        self.mechanisms = find_mechanisms(mesh, restraints, self._pieces)
        self._restraints = restraints

    @lazy
    def _system(self) -> System:
        return self._factor(self._restraints, self.mechanisms)

    def solve(self, factors: Mapping[int, Number]) -> Solution:
        """Solve a sum of load cases. The solution's faults are predicates of the case: "lifts the beam off…"."""
        loading = load_mesh(self.mesh, self._elements, factors)
        faults = find_unbalanced(self.mesh, self._floating, loading) if self._floating else {}
        solution = Solution(self._system, loading, self._system.solve(loading), faults)
        if self.mesh.member.gaps:
            solution = self._with_contact(solution)
        if self._floating:
            motion = centre(self._floating, loading, solution.fields, solution.state.motion)
            solution = replace(solution, state=solution.state._replace(motion=motion))
        return solution

    def _factor(self, restraints: Restraints, unstable: Mapping[int, str]) -> System:
        """Clamp the unstable beams throughout, since one singular block would spoil its neighbours."""
        if unstable:
            holds = restraints.holds.copy()
            holds[:, np.isin(self.mesh.beam, list(unstable))] = np.inf
            restraints = restraints._replace(holds=holds)
        return System(self.mesh, self._elements, restraints)

    @lazy
    def _gapped(self) -> list[int]:
        return [gap.support for gap in self.mesh.member.gaps]

    @lazy
    def _gap_stiffness(self) -> Floats:
        """(beam, gap, gap): the reactions lost when each gapped support settles by one."""
        unloaded, columns = load_mesh(self.mesh, self._elements, {}), []
        for nodes in self.mesh.supports[self._gapped]:
            state = self._system.solve(_settled(unloaded, nodes, 1.0))
            columns.append(-self._system.reactions(state)[0, self._gapped])
        return np.array(columns).T

    def _with_contact(self, closed: Solution) -> Solution:
        """Find which gaps close, then solve again on those supports alone, so that the open ones carry exactly 0."""
        member, nodes = self.mesh.member, self.mesh.supports[self._gapped]
        inward, outward = stack_rows([gap[1:] for gap in member.gaps], member.count)
        softest = 1e-12 * self._system.typical.shear / self._system.typical.deflection
        side, lifts_off, unsettled = find_contact(
            self._gap_stiffness, closed.reactions[0, self._gapped].T, -outward.T, inward.T, softest,
            1e-12 * closed.response.shear,
        )  # fmt: skip
        side = np.where((lifts_off | unsettled)[:, None], 1, side).T
        holds = self._restraints.holds.copy()
        holds[DEFLECTION, nodes[side == 0]] = 0.0
        restraints = self._restraints._replace(holds=holds)
        adrift = find_mechanisms(self.mesh, restraints, self._pieces)
        travel = np.where(lifts_off | unsettled, 0.0, np.where(side > 0, inward, np.where(side < 0, -outward, 0.0)))
        loading = _settled(closed.loading, nodes, travel)
        system = self._factor(restraints, adrift)
        faults = (
            {beam: FLOATS + motion.partition("\n")[0] for beam, motion in adrift.items()}
            | dict.fromkeys(np.flatnonzero(lifts_off).tolist(), LIFTS_OFF)
            | dict.fromkeys(np.flatnonzero(unsettled).tolist(), _UNSETTLED)
        )
        return Solution(system, loading, system.solve(loading), faults | closed.faults, side)


def _settled(loading: Loading, nodes: Indices, travel: Floats | float) -> Loading:
    points = loading.points.copy()
    points[PointKind.SETTLEMENT, nodes] += travel
    return loading._replace(points=points)
