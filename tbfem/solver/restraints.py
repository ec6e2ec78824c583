"""What holds each node, and the pieces into which joints cut the beams."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Flags, Floats, Indices, stack, stack_rows
from tbfem.solver.element import Elements
from tbfem.solver.mesh import Mesh

DEFLECTION, ROTATION, EXTERIOR, INTERIOR = range(4)

# A core acts in proportion to r², where r = α·L/2. Below the first bound it is lost in round-off. Below the
# second, round-off would still shift a face that only the core holds, by 1e-16/r².
_NO_GRIP = 1e-7
_FIRM_GRIP = 0.03


class Restraints(NamedTuple):
    """Stiffnesses, from 0 for free to inf for rigid."""

    holds: Floats  # (freedom, node), from the supports
    ties: Floats  # by node, from the connectors
    joins: Floats  # (freedom, joint, beam)
    arms: Floats | None = None  # (face, node): how far toward the interior of each face its hold acts


class Pieces(NamedTuple):
    """Every beam has one piece more than it has joints."""

    start: Indices  # the first node of each piece
    cored: Flags  # whether anything in the piece resists slip
    firm: Flags  # whether it does so well enough to fix the mean slip to full precision


def build_restraints(mesh: Mesh) -> Restraints:
    member = mesh.member
    holds, ties = np.zeros((4, len(mesh.x))), np.full(len(mesh.x), np.inf if member.is_one_piece else 0.0)
    joins: Floats = np.zeros((4, 0, member.count))
    if member.supports:
        holds[:, mesh.supports] = stack_rows([support[1:5] for support in member.supports], member.count)
    if member.connectors:
        np.add.at(ties, mesh.connectors, stack([tie.stiffness for tie in member.connectors], member.count))
    if member.joints:
        joins = stack_rows([joint[1:5] for joint in member.joints], member.count)
    arms = None
    for index, support in enumerate(member.supports):
        if isinstance(support.offset, np.ndarray) or support.offset:
            arms = np.zeros((2, len(mesh.x))) if arms is None else arms
            arms[int(support.on_interior), mesh.supports[index]] = support.offset
    return Restraints(holds, ties, joins, arms)


def find_pieces(mesh: Mesh, elements: Elements, restraints: Restraints) -> Pieces:
    start = np.sort(np.concatenate((mesh.first, mesh.joints.ravel() + 1))) if mesh.joints.size else mesh.first
    grip = np.add.reduceat(elements.r + (restraints.ties > 0), start)
    return Pieces(start, grip > _NO_GRIP, grip > _FIRM_GRIP)


def piece_of(pieces: Pieces, nodes: Indices) -> Indices:
    return pieces.start.searchsorted(nodes, side="right") - 1
