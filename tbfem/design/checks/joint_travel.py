"""Axial movement across each joint."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.quantities.units import LENGTH
from tbfem.solver.joints import joint_jumps
from tbfem.solver.restraints import EXTERIOR


class JointTravel(Rule):
    name = "joint_travel"
    dimension = LENGTH
    use = Use.TRAVEL

    def prepare(self) -> None:
        is_given = self.name in self.limits.amounts
        self.keys.add(self.name)
        if self.member.joints and is_given and self.cases:
            self.rows = len(self.member.joints)
        elif self.member.joints:
            cause = "there is no case for deflection, and none is thermal" if is_given else "needs design.joint_travel"
            self.unchecked.append(f"joint_travel: {cause}")
        elif is_given:
            self.unchecked.append("joint_travel: design.joint_travel is given, but the beam has no joint")

    def read(self, trials: Trials) -> Reading:
        travel = np.abs(trials.responses.values(joint_jumps)[EXTERIOR:]).max(axis=0)
        at = np.array([trials.each(joint.at) for joint in self.member.joints])
        return Reading(trials.responses.tidy(travel, LENGTH), trials.each(self.limits.amounts[self.name]), at)

    def place(self, row: int) -> Place:
        at = float(self.member.joints[row].at)
        return Place("joint", (at, at))

    def source(self, row: int, variant: Variant) -> str:
        return "as given in design.joint_travel"

    def working(self, check: Check, case: CaseResult) -> str:
        joint = int(np.abs(case.solution.mesh.x[case.solution.mesh.joints[:, 0]] - check.at).argmin())
        outer, inner = (self.member.units.show(abs(u), LENGTH) for u in joint_jumps(case.solution)[EXTERIOR:, joint, 0])
        return f"the greater axial movement of the two faces = max({outer}, {inner})"
