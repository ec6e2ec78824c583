"""The unbraced lengths: from each point that holds lateral movement and twist to the next."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tbfem.model.member import SAME_POSITION, Member
from tbfem.quantities.arrays import Flags, Floats, Indices, Number, stack
from tbfem.solver.peaks import Windows


class Lengths(NamedTuple):
    """By (row, beam), with nan where a beam has none. A cantilever has one free end, and a loose piece has two.

    `behind` is the length that keeps an overhang from turning, and 0 where a support does or both ends are held.
    """

    start: Floats
    end: Floats
    free_ends: Floats
    behind: Floats

    @property
    def size(self) -> Floats:
        return self.end - self.start

    @property
    def is_cantilever(self) -> Flags:
        flags: Flags = self.free_ends > 0
        return flags

    @property
    def of_column(self) -> Floats:
        """For an overhang, 2·a + b is more than Dunkerley's bound on its effective length."""
        return np.where(self.is_cantilever, 2 * self.size + self.behind, self.size)

    @property
    def windows(self) -> Windows:
        return Windows(self.start, self.end)

    def on(self, beams: Indices) -> Lengths:
        return Lengths._make(column[:, beams] for column in self)


def unbraced_lengths(member: Member, braces: Sequence[Number]) -> Lengths:
    """A support braces if it holds deflection, and is rigid in the plane of the wall. No joint does.

    A joint that passes no shear leaves both its ends free.
    """
    count, supports = member.count, member.supports
    holding = [np.where((s.deflection > 0) & (s.lateral == np.inf), s.at, np.nan) for s in supports]
    breaks = [np.where(joint.deflection == 0, joint.at, np.nan) for joint in member.joints]
    slack = 2 * SAME_POSITION * member.length
    at = stack([0.0, *holding, *braces, *breaks, member.length], count)
    held = np.array([False, *[True] * (len(holding) + len(braces)), *[False] * (len(breaks) + 1)])
    # What stands at a joint belongs to the piece before it, so a free point sorts after a held one.
    key = at + np.where(held, 0.0, 1.0)[:, None] * slack
    key[0] = -np.inf
    order = key.argsort(axis=0, kind="stable")
    at, is_free = np.take_along_axis(at, order, axis=0), 1.0 - held[order]
    start, end = (np.where(np.diff(at, axis=0) > slack, x, np.nan) for x in (at[:-1], at[1:]))
    free_ends, root = is_free[:-1] + is_free[1:], np.where(is_free[:-1], end, start)
    is_clamped = np.zeros(start.shape, dtype=bool)
    for support in supports:
        is_clamped |= (np.abs(root - support.at) <= slack) & (support.rotation == np.inf)
    behind = np.zeros(start.shape)
    for row in np.flatnonzero(((free_ends == 1) & ~np.isnan(start)).any(axis=1)).tolist():
        touches = np.abs(np.where(is_free[row], start, end) - root[row]) <= slack
        neighbour = np.where(touches, end - start, 0.0).max(axis=0)
        behind[row] = np.where((free_ends[row] == 1) & ~is_clamped[row], np.maximum(neighbour, slack), 0.0)
    kept = ~np.isnan(start).all(axis=1)
    return Lengths(start[kept], end[kept], free_ends[kept], behind[kept])


def joints_within(member: Member, lengths: Lengths) -> list[float]:
    """Return where a single beam has a joint that is not rigid, and no brace."""
    slack = 2 * SAME_POSITION * member.length
    return [
        float(joint.at)
        for joint in member.joints
        if np.any(joint.rotation < np.inf)
        and np.any((lengths.start + slack < joint.at) & (joint.at < lengths.end - slack))
    ]
