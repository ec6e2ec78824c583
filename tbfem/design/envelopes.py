"""The least and greatest of signed forces, over the same cases, cores and temperatures as the checks."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from tbfem.analysis.envelope import Governing
from tbfem.design.gauge import Gauge, Reading, Trials
from tbfem.design.plan import Plan
from tbfem.design.search import Findings
from tbfem.quantities.arrays import Floats, Number
from tbfem.solver.superposition import Responses


@dataclass(frozen=True)
class Bounds:
    min: Governing
    max: Governing


class Enveloped(Gauge):
    """Rows run over (the sign, the part, the place)."""

    def __init__(self, plan: Plan, cases: Collection[str], parts: int, places: Sequence[Number]) -> None:
        self._plan, self._places, self.cases, self.rows = plan, places, cases, 2 * parts * len(places)

    @abstractmethod
    def forces(self, responses: Responses) -> Sequence[Floats]:
        """Return (part, place, trial), free of round-off."""

    def read(self, trials: Trials) -> Reading:
        forces = np.array(self.forces(trials.responses))
        return Reading(np.array((-forces, forces)).reshape(self.rows, -1))

    def bounds(self, findings: Findings) -> list[tuple[float, list[Bounds]]]:
        """Return a single beam's places in order, each with its parts. Where cases tie, the first of them governs."""
        if not self.rows:
            return []
        variants = self._plan.variants
        scores = findings.worst[self].score[..., 0].reshape(2, -1, len(self._places), len(variants))
        greatest = scores.max(axis=-1)
        if not np.isfinite(greatest).all():
            return []
        governing = (scores >= (greatest - 1e-11 * np.abs(greatest))[..., None]).argmax(axis=-1)

        def bound(sign: int, part: int, place: int, at: float) -> Governing:
            value, variant = greatest[sign, part, place], variants[governing[sign, part, place]]
            return Governing(float(value if sign else -value) + 0.0, at, variant.case.name)

        return [
            (at, [Bounds(bound(0, part, index, at), bound(1, part, index, at)) for part in range(scores.shape[1])])
            for at, index in sorted((float(at), index) for index, at in enumerate(self._places))
        ]
