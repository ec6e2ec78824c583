"""The least and greatest reactions, over the same cases, cores and temperatures as the checks."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from tbfem.analysis.envelope import Governing
from tbfem.design.gauge import Gauge, Reading, Trials
from tbfem.design.plan import Plan
from tbfem.design.search import Findings
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, MOMENT
from tbfem.solver.superposition import Responses

PARTS = {"force": FORCE, "axial": FORCE, "moment": MOMENT}


@dataclass(frozen=True)
class Bounds:
    min: Governing
    max: Governing


@dataclass(frozen=True)
class AnchorForces:
    """What the beam puts on one support, signed as loads are."""

    at: float
    force: Bounds
    axial: Bounds
    moment: Bounds


def reactions_of(responses: Responses) -> Floats:
    """Return (part, support, trial), free of round-off."""
    values = responses.values(lambda solution: solution.reactions)
    return np.array([responses.tidy(part, dimension) for part, dimension in zip(values, PARTS.values(), strict=True)])


class Anchors(Gauge):
    """Rows run over (the sign, the part, the support)."""

    def __init__(self, plan: Plan, cases: Collection[str]) -> None:
        self._plan, self.cases, self.rows = plan, cases, 2 * len(PARTS) * len(plan.problem.member.supports)

    def read(self, trials: Trials) -> Reading:
        reactions = reactions_of(trials.responses)
        return Reading(np.array((-reactions, reactions)).reshape(self.rows, -1))

    def envelope(self, findings: Findings) -> tuple[AnchorForces, ...]:
        """Return a single beam's supports in order of position. Where cases tie, the first of them governs."""
        plan = self._plan
        scores = findings.worst[self].score[..., 0].reshape(2, len(PARTS), -1, len(plan.variants))
        greatest = scores.max(axis=-1)
        if not np.isfinite(greatest).all():
            return ()
        governing = (scores >= (greatest - 1e-11 * np.abs(greatest))[..., None]).argmax(axis=-1)

        def bound(sign: int, part: int, support: int, at: float) -> Governing:
            value, variant = greatest[sign, part, support], plan.variants[governing[sign, part, support]]
            return Governing(float(value if sign else -value) + 0.0, at, variant.case.name)

        supports = sorted((float(support.at), index) for index, support in enumerate(plan.problem.member.supports))
        return tuple(
            AnchorForces(
                at, *(Bounds(bound(0, part, index, at), bound(1, part, index, at)) for part in range(len(PARTS)))
            )
            for at, index in supports
        )
