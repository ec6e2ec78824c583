"""Find mechanisms from the rigid motions of each piece, so that the message can say what moves."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Floats, Indices
from tbfem.solver.element import face_levers
from tbfem.solver.mesh import Mesh
from tbfem.solver.restraints import DEFLECTION, ROTATION, Pieces, Restraints, piece_of

# One condition on the pieces' rigid motions. Piece p has the unknowns 4p to 4p + 3: w at its start, φ, s and u.
Condition = dict[int, float]

_CANCELLED = 1e-13


def find_mechanisms(mesh: Mesh, restraints: Restraints, pieces: Pieces) -> dict[int, Message]:
    """Describe the free motion of each beam that has one. Nothing may still float along x."""
    held = np.add.reduceat(restraints.holds[:2] > 0, pieces.start, axis=1, dtype=np.intp)
    stands_alone = held[DEFLECTION] + (held[ROTATION] > 0) * (held[DEFLECTION] > 0) >= 2
    if stands_alone.all():
        return {}
    doubtful = np.flatnonzero(~stands_alone.reshape(mesh.member.count, -1).all(axis=1))
    if len(doubtful) > 1:
        # Beams that are held alike share a verdict, so one of each kind is tried first.
        _, examples, kind = np.unique(
            _layouts(mesh, restraints, pieces)[doubtful], axis=0, return_index=True, return_inverse=True
        )
        moves = np.array([bool(_free_motion(mesh, restraints, pieces, beam)) for beam in doubtful[examples]])
        doubtful = doubtful[moves[kind.ravel()]]
    motions = {beam: _free_motion(mesh, restraints, pieces, beam) for beam in doubtful.tolist()}
    return {beam: _describe(mesh, pieces, beam, motion) for beam, motion in motions.items() if motion}


def _levers(mesh: Mesh, restraints: Restraints, nodes: Indices, supports: int) -> Floats:
    """Return (face, node) for some `supports`, whose holds may stand on arms, and then for joints."""
    levers = mesh.on_nodes(face_levers, nodes)
    if restraints.arms is not None:
        levers[:, :supports] -= restraints.arms[:, nodes[:supports]]
    return levers


def _layouts(mesh: Mesh, restraints: Restraints, pieces: Pieces) -> Indices:
    """Return a row for each beam, of all that its stability depends on."""
    count = mesh.member.count
    nodes = np.concatenate((mesh.supports, mesh.joints))
    depths = _levers(mesh, restraints, nodes.ravel(), mesh.supports.size).reshape(-1, count)
    order = depths.argsort(axis=0, kind="stable")
    ordered = np.take_along_axis(depths, order, axis=0)
    columns = (
        piece_of(pieces, nodes) - piece_of(pieces, mesh.first),
        np.isin(mesh.supports, mesh.joints),
        restraints.holds[:, mesh.supports] > 0,
        restraints.joins > 0,
        pieces.cored.reshape(count, -1).T,
        order,
        np.abs(np.diff(ordered, axis=0)) > _CANCELLED * np.abs(ordered[1:]),
    )
    return np.concatenate([column.reshape(-1, count) for column in columns], dtype=np.int32).T


def _conditions(mesh: Mesh, restraints: Restraints, pieces: Pieces, beam: int) -> Iterator[Condition]:
    own_pieces = len(mesh.joints) + 1
    first_piece = beam * own_pieces
    starts: list[float] = mesh.x[pieces.start[first_piece : first_piece + own_pieces]].tolist()
    holds = restraints.holds[:, mesh.first[beam] : mesh.last[beam] + 1] > 0
    held = np.flatnonzero(holds.any(axis=0))
    nodes = np.concatenate((held + mesh.first[beam], mesh.joints[:, beam]))
    freedoms = np.concatenate((holds[:, held], restraints.joins[:, :, beam] > 0), axis=1).T.tolist()
    depths = _levers(mesh, restraints, nodes, len(held)).T.tolist()
    owners, positions = (piece_of(pieces, nodes) - first_piece).tolist(), mesh.x[nodes].tolist()

    def motion(piece: int, freedom: int, x: float, depth: list[float]) -> Condition:
        w, turn, slip, u = range(4 * piece, 4 * piece + 4)
        rows = ({w: 1, turn: x - starts[piece]}, {turn: 1}, {turn: depth[0], u: 1}, {turn: depth[1], slip: 1, u: 1})
        return {unknown: float(factor) for unknown, factor in rows[freedom].items() if factor}

    for piece in np.flatnonzero(pieces.cored[first_piece : first_piece + own_pieces]).tolist():
        yield {4 * piece + 2: 1.0}
    for index in nodes.argsort(kind="stable").tolist():
        piece, x = owners[index], positions[index]
        for freedom in (freedom for freedom in range(4) if freedoms[index][freedom]):
            across = motion(piece + 1, freedom, x, depths[index]) if index >= len(held) else {}
            yield motion(piece, freedom, x, depths[index]) | {unknown: -factor for unknown, factor in across.items()}


def _free_motion(mesh: Mesh, restraints: Restraints, pieces: Pieces, beam: int) -> Condition:
    """Return a rigid motion that meets every condition, by sparse elimination; or nothing, if there is none."""
    echelon: dict[int, Condition] = {}
    for row in _conditions(mesh, restraints, pieces, beam):
        while row and (lead := min(row)) in echelon:
            factor = row[lead]
            for unknown, value in echelon[lead].items():
                _subtract(row, unknown, factor * value)
        if row:
            lead = min(row)
            echelon[lead] = {unknown: value / row[lead] for unknown, value in row.items()}
    free = next((unknown for unknown in range(4 * len(mesh.joints) + 4) if unknown not in echelon), None)
    if free is None:
        return {}
    motion = {free: 1.0}
    for lead in range(free - 1, -1, -1):
        for unknown, value in echelon[lead].items():
            if unknown != lead and unknown in motion:
                _subtract(motion, lead, value * motion[unknown])
    return motion


def _subtract(row: Condition, unknown: int, amount: float) -> None:
    remainder = row.pop(unknown, 0.0) - amount
    if abs(remainder) > _CANCELLED * abs(amount):
        row[unknown] = remainder


def _describe(mesh: Mesh, pieces: Pieces, beam: int, motion: Condition) -> Message:
    member, joints = mesh.member, len(mesh.joints)
    show = member.units.exact
    edges: Floats = mesh.x[[*pieces.start[beam * (joints + 1) : (beam + 1) * (joints + 1)], mesh.last[beam]]]
    landmarks = [(mesh.x[mesh.supports[i, beam]], "support") for i in range(len(member.supports))]
    landmarks += [(mesh.x[mesh.joints[i, beam]], joint.kind) for i, joint in enumerate(member.joints)]
    moving = sorted({unknown // 4 for unknown in motion if unknown % 4 < 2})
    clauses = []
    for piece in moving[:2]:
        subject = f"the piece from {edges[piece]:.12g} to {show(edges[piece + 1])}" if joints else "the beam"
        if turn := motion.get(4 * piece + 1):
            pivot = edges[piece] - motion.get(4 * piece, 0.0) / turn
            at, name = next(
                ((x, name) for x, name in landmarks if abs(x - pivot) <= 1e-9 * edges[-1]), (pivot, "point")
            )
            clauses.append(f"{subject} can turn about the {name} at {show(at)}")
        else:
            clauses.append(
                f"{subject} can move {'sideways' if member.is_lateral_plane else 'inward and outward'} freely"
            )
    others = ", and further pieces move with them" if len(moving) > 2 else ""
    advice = "Give it a support, or make the joint a sleeve." if joints else "Add a support, or fix one."
    if member.is_lateral_plane:
        clauses[0] = f"in the plane of the wall, {clauses[0]}"
        advice = 'Give a support lateral = "fixed", or hold the rotation of a support or a joint.'
    return Message(f"{', while '.join(clauses)}{others}.\n  {advice}", Kind.MECHANISM)
