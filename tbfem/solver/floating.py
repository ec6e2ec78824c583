"""Faces that nothing holds along x, or that only a very soft core holds.

A group that nothing holds is pinned for the solve. Afterwards every group is slid to where it belongs.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.model.member import PointKind
from tbfem.quantities.arrays import Flags, Floats, Indices
from tbfem.quantities.units import FORCE
from tbfem.solver.curves import mean
from tbfem.solver.fields import Fields
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.solver.restraints import EXTERIOR, Pieces, Restraints, piece_of

HELD = -1


class Floating(NamedTuple):
    """Three ever coarser numberings, by (face, piece), of the faces that slide as one and are not held."""

    pieces: Pieces
    slack: Indices  # with only firm cores tying the faces
    group: Indices  # with every core
    part: Indices  # with the faces tied even where there is no core
    piece: Indices  # by node


def find_floating(mesh: Mesh, restraints: Restraints, pieces: Pieces) -> Floating | None:
    held = np.logical_or.reduceat(restraints.holds[EXTERIOR:] > 0, pieces.start, axis=1)
    if np.where(pieces.firm, held[0] | held[1], held[0] & held[1]).all():
        return None
    joined = np.zeros(held.shape, dtype=bool)
    joined[:, piece_of(pieces, mesh.joints)] = restraints.joins[EXTERIOR:] > 0
    slack = _loose_groups(held, pieces.firm, joined)
    if (slack == HELD).all():
        return None
    group, part = (_loose_groups(held, tied, joined) for tied in (pieces.cored, np.ones_like(pieces.cored)))
    return Floating(pieces, slack, group, part, piece_of(pieces, np.arange(len(mesh.x))))


def _loose_groups(held: Flags, tied: Flags, joined: Flags) -> Indices:
    """Number the groups of faces that hang together, across the core and through joints, and that nothing holds."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    face, ground = np.arange(held.size).reshape(held.shape), held.size
    starts = np.concatenate((face[0, tied], face[joined], face[held]))
    ends = np.concatenate((face[1, tied], face[joined] + 1, np.full(held.sum(), ground)))
    _, label = connected_components(
        coo_array((np.ones(len(starts)), (starts, ends)), (ground + 1,) * 2), directed=False
    )
    return np.where(label == label[ground], HELD, label - (label > label[ground]))[:-1].reshape(held.shape)


def pin_floating(restraints: Restraints, floating: Floating) -> Restraints:
    labels, first = np.unique(floating.group, return_index=True)
    face, piece = np.unravel_index(first[labels != HELD], floating.group.shape)
    holds = restraints.holds.copy()
    holds[EXTERIOR + face, floating.pieces.start[piece]] = np.inf
    return restraints._replace(holds=holds)


def _axial_loads(mesh: Mesh, loading: Loading) -> tuple[Floats, Floats]:
    """Return, by (face, node), the axial load on each node and its link, and the sum of its magnitudes."""
    points = loading.points[PointKind.AXIAL_EXTERIOR : PointKind.AXIAL_INTERIOR + 1]
    net, gross = points, np.abs(points)
    if loading.axial:
        lines = np.array((loading.axial.exterior, loading.axial.interior)) * mesh.length
        net, gross = net + lines[:, 0], gross + np.abs(lines).sum(axis=1)
    return net, gross


def find_unbalanced(mesh: Mesh, floating: Floating, loading: Loading) -> dict[int, Message]:
    """Describe, for each beam that has one, a floating group that the loads would push along."""
    group = floating.group[:, floating.piece]
    totals, sizes = (np.bincount(group.ravel() + 1, forces.ravel())[1:] for forces in _axial_loads(mesh, loading))
    pushed = np.flatnonzero(np.abs(totals) > 1e-11 * sizes)
    faults: dict[int, Message] = {}
    if len(pushed):
        first, last = np.full((2, len(totals) + 1), len(mesh.x)), np.full((2, len(totals) + 1), -1)
        for face in (0, 1):
            np.minimum.at(first[face], group[face], np.arange(len(mesh.x)))
            np.maximum.at(last[face], group[face], np.arange(len(mesh.x)))
        for label in pushed:
            start, end, units = first[:, label].min(), last[:, label].max(), mesh.member.units
            what = (
                "the exterior face" if last[1, label] < 0 else "the interior face" if last[0, label] < 0 else "the beam"
            )
            words = (
                f"pushes {what} from {mesh.x[start]:.12g} to {units.exact(mesh.x[end])} along x with"
                f" {units.show(totals[label], FORCE)}, and nothing holds it that way.\n"
                "  Make a support there a pin on that face, or tie the faces with a core or a connector."
            )
            faults.setdefault(int(mesh.beam[start]), Message(words, Kind.UNBALANCED))
    return faults


def centre(floating: Floating, loading: Loading, fields: Fields, motion: Floats) -> Floats:
    """Slide the faces: first until a soft core balances their loads, then until a face with no core has no mean
    slip, and last until a part that nothing holds has no mean axial displacement.
    """
    mesh, piece = fields.mesh, floating.piece[fields.links]
    length, slip = 2 * fields.half, mean(fields.elastic_slip, fields.r)
    core, interior_share = mesh.on_links(
        lambda s: (s.core.stiffness, s.interior.axial_stiffness / s.axial_stiffness), fields.links
    )
    loads = np.add.reduceat(_axial_loads(mesh, loading)[0], floating.pieces.start, axis=1)
    grip = core * length * floating.pieces.cored[piece]
    shift = _balance(floating.slack, floating.group, _sums(piece, grip), _sums(piece, grip * slip), loads)
    slip = slip + (shift[1] - shift[0])[piece]
    shift += _balance(floating.group, floating.part, _sums(piece, length), _sums(piece, length * slip), 0 * loads)

    axial = mean(fields.mean_axial, fields.r) + shift[0, piece] + interior_share * (shift[1] - shift[0])[piece]
    part = floating.part[0, piece] + 1
    shift -= np.append(_sums(part, length * axial)[1:] / _sums(part, length)[1:], 0.0)[floating.part]
    centred = motion.copy()
    centred[:, 2] += (shift[1] - shift[0])[floating.piece]
    centred[:, 3] += shift[0, floating.piece]
    return centred


def _sums(group: Indices, values: Floats) -> Floats:
    return np.bincount(group, values).astype(float, copy=False)


def _balance(group: Indices, whole: Indices, spring: Floats, force: Floats, loads: Floats) -> Floats:
    """Return the shift of each (face, piece) that balances each group, given a `spring` across every piece.

    `force` is what the springs carry now. Springs cannot tell where a loose `whole` stands, so one of its groups stays.
    """
    if not ((group[0] != group[1]) & (spring > 0)).any():
        return np.zeros(group.shape)
    from scipy.sparse import coo_array, diags_array
    from scipy.sparse.linalg import spsolve

    count, pieces = group.max() + 1, np.arange(group.shape[1])
    signs = np.repeat([-1.0, 1.0], len(pieces))
    opening = coo_array((signs, (np.tile(pieces, 2), group.ravel() + 1)), (len(pieces), count + 1)).tocsc()[:, 1:]
    matrix = opening.T @ diags_array(spring) @ opening
    labels, first = np.unique(whole, return_index=True)
    stays, anchor = group.flat[first[labels != HELD]], np.zeros(count)
    anchor[stays] = np.where(matrix.diagonal()[stays] > 0, matrix.diagonal()[stays], 1.0)
    unbalanced = _sums(group.ravel() + 1, loads.ravel())[1:] - opening.T @ force
    return np.append(spsolve((matrix + diags_array(anchor)).tocsc(), unbalanced), 0.0)[group]
