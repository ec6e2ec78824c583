"""The least and greatest reactions."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from tbfem.design.envelopes import Bounds, Enveloped
from tbfem.design.plan import Plan
from tbfem.design.search import Findings
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, MOMENT
from tbfem.solver.superposition import Responses
from tbfem.standards.anchor_plate import AnchorPlate

PARTS = {"force": FORCE, "axial": FORCE, "moment": MOMENT}


@dataclass(frozen=True)
class AnchorForces:
    """What the beam puts on one support, signed as loads are. `lateral` is None with no lateral load."""

    at: float
    force: Bounds
    axial: Bounds
    moment: Bounds
    lateral: Bounds | None = None


def reactions_of(responses: Responses) -> Floats:
    """Return (part, support, trial), free of round-off."""
    values = responses.values(lambda solution: solution.reactions)
    return np.array([responses.tidy(part, dimension) for part, dimension in zip(values, PARTS.values(), strict=True)])


def lateral_reactions_of(responses: Responses) -> Floats:
    """Return (support, trial), free of round-off."""
    lateral = responses.in_lateral_plane()
    return lateral.tidy(lateral.values(lambda solution: solution.reactions[0]), FORCE)


def plate_utilisations(plate: AnchorPlate, reactions: Floats, swap: bool) -> list[float]:
    """Take one support's reactions, by (part, trial)."""
    return [max(plate.utilisations(*plate_forces(each, swap)).values()) for each in reactions.T.tolist()]


def plate_forces(reaction: Sequence[float], swap: bool) -> tuple[float, float]:
    """Return a plate's N and V."""
    force, axial, _ = reaction
    return (axial, force) if swap else (force, axial)


class Anchors(Enveloped):
    def __init__(self, plan: Plan, cases: Collection[str]) -> None:
        member = plan.problem.member
        self._is_lateral = member.has_lateral_loads
        super().__init__(plan, cases, len(PARTS) + self._is_lateral, [support.at for support in member.supports])

    def forces(self, responses: Responses) -> list[Floats]:
        return [*reactions_of(responses), *([lateral_reactions_of(responses)] if self._is_lateral else [])]

    def envelope(self, findings: Findings) -> tuple[AnchorForces, ...]:
        return tuple(AnchorForces(at, *parts) for at, parts in self.bounds(findings))
