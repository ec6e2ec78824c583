"""The forces that someone has to design for, in one solved case."""

from __future__ import annotations

from dataclasses import dataclass

from tbfem.solver import Solution
from tbfem.solver.connections import connector_forces, insert_tips, joint_forces, tip_moments


@dataclass(frozen=True)
class ConnectorForce:
    """The force that a connector passes between the faces, with the sign of shear flow."""

    at: float
    force: float


@dataclass(frozen=True)
class JointForce:
    """What a joint hands on to the piece after it. The moment is about the composite centroid."""

    at: float
    shear: float
    moment: float
    axial: float


@dataclass(frozen=True)
class TipMoment:
    """The moment that an insert's fasteners have to pass at one of its tips."""

    at: float
    moment: float


def connectors_of(solution: Solution) -> tuple[ConnectorForce, ...]:
    mesh = solution.mesh
    rows = zip(mesh.x[mesh.connectors[:, 0]].tolist(), (connector_forces(solution)[:, 0] + 0.0).tolist(), strict=True)
    return tuple(sorted((ConnectorForce(*row) for row in rows), key=lambda each: each.at))


def joints_of(solution: Solution) -> tuple[JointForce, ...]:
    mesh = solution.mesh
    rows = zip(mesh.x[mesh.joints[:, 0]].tolist(), *(joint_forces(solution)[..., 0] + 0.0).tolist(), strict=True)
    return tuple(sorted((JointForce(*row) for row in rows), key=lambda each: each.at))


def tips_of(solution: Solution) -> tuple[TipMoment, ...]:
    if not (tips := insert_tips(solution.mesh.member)):
        return ()
    rows = sorted(zip(tips, (tip_moments(solution)[:, 0] + 0.0).tolist(), strict=True))
    return tuple(TipMoment(float(tip.at), moment) for tip, moment in rows)
