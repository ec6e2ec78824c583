"""The least and greatest forces in connectors, in joints and at the tips of inserts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tbfem.design.envelopes import Bounds, Enveloped
from tbfem.design.plan import Plan, Use
from tbfem.design.search import Findings
from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import FORCE, MOMENT, Dimension
from tbfem.solver import Solution
from tbfem.solver.connections import connector_forces, insert_tips, joint_forces, tip_moments
from tbfem.solver.superposition import Responses

CONNECTION_PARTS = {"force": FORCE, "shear": FORCE, "moment": MOMENT, "axial": FORCE}


@dataclass(frozen=True)
class ConnectionForces:
    """What one connection passes, by part: a connector's `force`, a joint's `shear`, `moment` and `axial`, or the
    `moment` at an insert's tip."""

    at: float
    parts: Mapping[str, Bounds]


class _Kind(NamedTuple):
    parts: tuple[str, ...]
    places: Callable[[Member], Sequence[Number]]
    forces: Callable[[Solution], Floats]


_KINDS = (
    _Kind(("force",), lambda member: [tie.at for tie in member.connectors], lambda s: connector_forces(s)[None]),
    _Kind(("shear", "moment", "axial"), lambda member: [joint.at for joint in member.joints], joint_forces),
    _Kind(("moment",), lambda member: [tip.at for tip in insert_tips(member)], lambda s: tip_moments(s)[None]),
)


class Connections(Enveloped):
    def __init__(self, plan: Plan, kind: _Kind) -> None:
        self._kind = kind
        super().__init__(plan, plan.cases[Use.STRENGTH], len(kind.parts), kind.places(plan.problem.member))

    def forces(self, responses: Responses) -> list[Floats]:
        dimensions: list[Dimension] = [CONNECTION_PARTS[part] for part in self._kind.parts]
        return list(map(responses.tidy, responses.values(self._kind.forces), dimensions))

    def envelope(self, findings: Findings) -> tuple[ConnectionForces, ...]:
        names = self._kind.parts
        return tuple(ConnectionForces(at, dict(zip(names, parts, strict=True))) for at, parts in self.bounds(findings))


def connections_of(plan: Plan) -> list[Connections]:
    """Return the gauges of the connectors, the joints and the inserts."""
    return [Connections(plan, kind) for kind in _KINDS]
