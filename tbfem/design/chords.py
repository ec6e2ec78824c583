"""The stretches over which a beam's deflection is judged. Arrays are by (row, beam), with nan where a beam has none."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tbfem import limits
from tbfem.errors import InputError
from tbfem.model.member import SAME_POSITION, Member
from tbfem.quantities.arrays import Flags, Floats, Number, stack

# A support does next to nothing for an overhang if it takes under this share of a load at its place,
_IDLE_SHARE = 0.1
# or if its play is over this share of its distance from the root.
_IDLE_PLAY = 1 / 200


class Chords(NamedTuple):
    """`root` is the support that a cantilever is measured from, and nan for a span."""

    start: Floats
    end: Floats
    root: Floats


class Holds(NamedTuple):
    """The supports by (support, beam), as they hold the beam one way. `play` is the wider side of a gap."""

    at: Floats
    stiffness: Floats
    play: Floats

    @property
    def is_rigid(self) -> Flags:
        rigid: Flags = (self.stiffness == np.inf) & (self.play == 0)
        return rigid

    def ordered(self, sign: int = 1) -> Holds:
        order = (sign * self.at).argsort(axis=0)
        return Holds._make(np.take_along_axis(column, order, axis=0) for column in self)


def support_chords(member: Member, source: str | None) -> Chords:
    """Return the chord of any two supports with only yielding ones between them, and the cantilevers."""
    count, supports = member.count, member.supports
    play = np.zeros((len(supports), count))
    for gap in member.gaps:
        play[gap.support] = np.maximum(gap.inward, gap.outward)
    holds = Holds(stack([s.at for s in supports], count), stack([s.deflection for s in supports], count), play)
    return _chords(holds, member.section.total_stiffness, member, source)


def lateral_chords(member: Member, source: str | None) -> Chords:
    """Return the same in the plane of the wall, where no support has play."""
    at, stiffness = (stack([getattr(s, key) for s in member.supports], member.count) for key in ("at", "lateral"))
    bending = member.section.lateral_stiffness
    assert bending is not None
    return _chords(Holds(at, stiffness, np.zeros_like(at)), bending, member, source)


def _chords(holds: Holds, bending: Number, member: Member, source: str | None) -> Chords:
    count = member.count
    rows = [
        *_cantilevers(holds.ordered(), 0.0, bending, member),
        *_spans(holds.ordered(), source),
        *_cantilevers(holds.ordered(-1), member.length, bending, member),
    ]
    chords = Chords._make(map(np.concatenate, zip(*rows, strict=True))) if rows else Chords(*np.zeros((3, 0, count)))
    return Chords._make(column[~np.isnan(chords.start).all(axis=1)] for column in chords)


def _spans(holds: Holds, source: str | None) -> Iterator[Chords]:
    rigid_so_far, is_held = holds.is_rigid.cumsum(axis=0), holds.stiffness > 0
    for apart in range(1, len(holds.at)):
        is_open = rigid_so_far[apart - 1 : -1] == rigid_so_far[:-apart]
        if not is_open.any():
            return
        if apart > limits.YIELDING_IN_A_ROW + 1:
            raise InputError(
                f"has more than the limit of {limits.YIELDING_IN_A_ROW} yielding supports in a row,"
                " and deflection is checked across every two of them.",
                source,
            )
        is_span = is_open & is_held[:-apart] & is_held[apart:]
        kept = is_span.any(axis=1)
        start, end = (np.where(is_span, x, np.nan)[kept] for x in (holds.at[:-apart], holds.at[apart:]))
        yield Chords(start, end, np.full_like(start, np.nan))


def _cantilevers(holds: Holds, tip: Number, bending: Number, member: Member) -> Iterator[Chords]:
    """Going in from the tip, measure from the first rigid support, and from any with only idle ones outside it."""
    is_rigid = holds.is_rigid
    for index, root in enumerate(holds.at[: limits.YIELDING_IN_A_ROW + 1]):
        is_outermost = ~is_rigid[:index].any(axis=0)
        if not is_outermost.any():
            return
        arm = np.abs(holds.at[:index] - root)
        is_idle = (holds.stiffness[:index] * arm**3 < 3 * _IDLE_SHARE * bending) & ~is_rigid[:index]
        is_idle |= holds.play[:index] > _IDLE_PLAY * arm
        counts = is_outermost & (holds.stiffness[index] > 0) & (is_rigid[index] | is_idle.all(axis=0))
        at = np.where(counts & (np.abs(root - tip) > 2 * SAME_POSITION * member.length), root, np.nan)[None]
        yield Chords(np.minimum(at, tip), np.maximum(at, tip), at)
