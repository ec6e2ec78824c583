"""The forces in connectors, in joints and at the tips of inserts. Each is linear in the loads, and is by (…, beam)."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from tbfem.model.member import SAME_POSITION, Member, PointKind
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Indices, Number, stack
from tbfem.solver.curves import value_at
from tbfem.solver.mesh import Mesh, build_mesh
from tbfem.solver.restraints import EXTERIOR, INTERIOR, ROTATION
from tbfem.solver.solution import Solution


class Tip(NamedTuple):
    """An end of an insert, which lies toward greater x from it if `side` is 1, and toward lesser x if it is −1."""

    at: Number
    side: int


def connector_forces(solution: Solution) -> Floats:
    """Return (connector, beam), with the sign of shear flow. Rigid connectors at one place share their force."""
    mesh = solution.mesh
    nodes, stiffness = mesh.connectors, stack([tie.stiffness for tie in mesh.member.connectors], mesh.member.count)
    is_rigid = stiffness == inf
    forces: Floats = np.where(is_rigid, 0.0, stiffness) * solution.state.motion[nodes, 2]
    rigid = nodes[is_rigid]
    forces[is_rigid] = _held_slip(solution, rigid) / np.bincount(rigid)[rigid]
    return forces


def _held_slip(solution: Solution, nodes: Indices) -> Floats:
    """Return the force on the slip that is left once a support at the same node has taken its part."""
    system, motion = solution.system, solution.state.motion[nodes]
    _, turning, slipping, pull = system.unbalanced(solution.state, nodes).T
    holds, to_holds = system.restraints.holds[:, nodes], system.to_holds[nodes]
    stretch = np.einsum("nfd,nd->fn", to_holds, motion)
    stretch[EXTERIOR:] -= solution.loading.points[PointKind.AXIAL_SETTLEMENT, nodes]
    rigid = holds == inf
    springs = np.where(rigid, 0.0, holds) * stretch
    outer, apart = to_holds[:, EXTERIOR, 1], to_holds[:, INTERIOR, 1] - to_holds[:, EXTERIOR, 1]
    # With both faces held, their couple is the moment. If the rotation is held too, the support needs no connector.
    by_couple = (turning - springs[ROTATION] - outer * pull) / np.where(apart == 0, 1.0, apart)
    on_interior = np.select(
        [~rigid[INTERIOR], ~rigid[EXTERIOR], ~rigid[ROTATION] & (apart != 0)],
        [springs[INTERIOR], pull - springs[EXTERIOR], by_couple],
        slipping,
    )
    left: Floats = slipping - on_interior
    return left


def joint_forces(solution: Solution) -> Floats:
    """Return (shear, moment or axial force; joint; beam): what each joint hands to the piece after it."""
    fields = solution.fields
    element = fields.links.searchsorted(solution.mesh.joints.ravel() + 1)
    curves = np.array((fields.shear, fields.moment, fields.axial_force))[..., element]
    return value_at(curves, fields.r[element], -np.ones(len(element))).reshape(3, *solution.mesh.joints.shape)


def insert_tips(member: Member) -> list[Tip]:
    return _tips(build_mesh(member))[0] if any(section.insert for section in member.sections) else []


def tip_moments(solution: Solution) -> Floats:
    """Return (tip, beam): the insert's own moment there, which its fasteners have to pass to the faces."""
    fields, (tips, element) = solution.fields, _tips(solution.mesh)
    xi = np.repeat([-float(tip.side) for tip in tips], element.shape[1])
    moments = value_at(fields.moment_insert[:, element.ravel()], fields.r[element.ravel()], xi)
    return np.where(element >= 0, moments.reshape(element.shape), 0.0)


def _insert_values(section: SectionProperties) -> tuple[Number, Number]:
    return (section.insert.modulus, section.insert.inertia) if section.insert else (0.0, 0.0)


def _tips(mesh: Mesh) -> tuple[list[Tip], Indices]:
    """Return the tips, and by (tip, beam) the element that each ends, or −1 in a beam that has no tip there.

    An insert ends where it changes, and at a joint that lets the beam kink.
    """
    member, links = mesh.member, mesh.length.nonzero()[0]
    places = [
        0.0,
        *(x for s in member.stretches for x in (s.start, s.end)),
        *(j.at for j in member.joints),
        member.length,
    ]
    tips = [Tip(at, side) for at in places for side in (-1, 1)]
    at, side = stack([tip.at for tip in tips], member.count), np.array([[tip.side] for tip in tips])
    beam, slack = np.arange(member.count), 2 * SAME_POSITION * member.length
    after = (mesh.beam[links] + 1j * mesh.x[links]).searchsorted(beam + 1j * (at - slack))
    own, other = after - (side < 0), after - (side > 0)
    # One more column stands for what lies beyond either end of the batch.
    owner = np.append(mesh.beam[links], -1)
    inserts = np.hstack((mesh.on_links(_insert_values, links), np.zeros((2, 1))))
    kinks = np.zeros(len(links) + 1, dtype=bool)
    kinks[links.searchsorted(mesh.joints + 1)] = stack([j.rotation for j in member.joints], member.count) < inf
    ends = (owner[other] != beam) | (inserts[:, own] != inserts[:, other]).any(axis=0) | kinks[after]
    element = np.where((owner[own] == beam) & (inserts[0, own] > 0) & ends, own, -1)
    once = {(tip.side, row.tobytes()): index for index, (tip, row) in enumerate(zip(tips, element, strict=True))}
    kept = [index for index in once.values() if (element[index] >= 0).any()]
    return [tips[index] for index in kept], element[kept]
