"""The force that each connector passes from one face to the other."""

from __future__ import annotations

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD
from tbfem.solver.connections import connector_forces

_KEY = "connector_strength"


class Connector(Rule):
    name = "connector"
    dimension = FORCE
    use = Use.STRENGTH

    def prepare(self) -> None:
        is_given = _KEY in self.limits.amounts
        self.keys.add(_KEY)
        if self.member.connectors and is_given and self.cases:
            self.rows = len(self.member.connectors)
        elif self.member.connectors:
            cause = "there is no case for strength" if is_given else f"needs design.{_KEY}"
            self.unchecked.append(f"connector: {cause}")
        elif is_given:
            self.unchecked.append(f"connector: design.{_KEY} is given, but the beam has no connector")

    def read(self, trials: Trials) -> Reading:
        force = trials.responses.tidy(trials.responses.values(connector_forces), FORCE)
        at = np.array([trials.each(tie.at) for tie in self.member.connectors])
        return Reading(np.abs(force), trials.each(self.limits.amounts[_KEY]), at)

    def place(self, row: int) -> Place:
        at = float(self.member.connectors[row].at)
        return Place("connector", (at, at))

    def source(self, row: int, variant: Variant) -> str:
        return f"as given in design.{_KEY}"

    def working(self, check: Check, case: CaseResult) -> str:
        forces = np.abs(connector_forces(case.solution)[:, 0])
        here = (index for index, tie in enumerate(self.member.connectors) if tie.at == check.at)
        row = max(here, key=forces.__getitem__)
        stiffness, units = float(self.member.connectors[row].stiffness), self.member.units
        if not 0 < stiffness < np.inf:
            return "the force that it passes between the faces"
        slip = units.show(forces[row] / stiffness, LENGTH)
        return f"|F| = K·|s| = {units.show(stiffness, LINE_LOAD)} × {slip}"
