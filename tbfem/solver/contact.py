"""Which gaps close: the least of a convex energy over a box, by an active-set method that always ends.

With each gapped support bearing on a base that has moved by d, its reaction is R = R0 − S·d. The true d makes
½·dᵀ·S·d − R0ᵀ·d least within the gaps. S may be singular, since a beam may need its gapped supports to stand.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Flags, Floats, Indices

_STEPS_PER_GAP = 100


class Contact(NamedTuple):
    side: Indices  # (beam, gap): +1 bears inward, −1 bears outward, 0 is open
    lifts_off: Flags  # by beam
    unsettled: Flags  # by beam: round-off kept the method from ending


def find_contact(
    stiffness: Floats, closed_reactions: Floats, low: Floats, high: Floats, softest: Floats, least_force: Floats
) -> Contact:
    """Arrays are by beam, then by gap. Stiffnesses below `softest` and forces below `least_force` are round-off.

    One base at a time is driven the way that it is pushed, while those already let go stay free of force, until
    it is free of force too or it bears. Each drive lowers the energy, so no state can come round again.
    """
    beams, gaps = closed_reactions.shape
    travel, free = np.zeros((beams, gaps)), np.zeros((beams, gaps), dtype=bool)
    driven, lifts_off = np.full(beams, -1), np.zeros(beams, dtype=bool)
    for _ in range(_STEPS_PER_GAP * gaps):
        force = closed_reactions - np.einsum("bij,bj->bi", stiffness, travel)
        noise = least_force[:, None] + 1e-14 * np.einsum("bij,bj->bi", np.abs(stiffness), np.abs(travel))
        pushed = np.abs(force) > noise
        urge = np.where(pushed & ~free & np.where(force > 0, travel < high, travel > low), np.abs(force), 0.0)
        driven = np.where((driven >= 0) & (urge[np.arange(beams), driven] > 0), driven, urge.argmax(axis=1))
        busy = urge.any(axis=1) & ~lifts_off
        if not busy.any():
            break
        at = np.flatnonzero(busy)
        travel[at], free[at], driven[at], lifts_off[at] = _drive(
            stiffness[at], force[at], low[at], high[at], softest[at], travel[at], free[at], driven[at]
        )
    bears = pushed & ~free & ((travel == high) | (travel == low))
    return Contact(np.where(bears | (low == high), np.where(force < 0, -1, 1), 0), lifts_off, busy)


def _drive(
    stiffness: Floats,
    force: Floats,
    low: Floats,
    high: Floats,
    softest: Floats,
    travel: Floats,
    free: Flags,
    driven: Indices,
) -> tuple[Floats, Flags, Indices, Flags]:
    beam = np.arange(len(driven))
    push, column = force[beam, driven], stiffness[beam, :, driven]
    among_free = np.where(free[:, :, None] & free[:, None, :], stiffness, np.eye(free.shape[1]))
    direction = -np.linalg.solve(among_free, (column * free)[..., None])[..., 0]
    direction[beam, driven] = 1.0
    resistance = (column * direction).sum(axis=1)
    resists = resistance > np.maximum(softest, 1e-13 * np.abs(column * direction).sum(axis=1))
    direction *= np.sign(push)[:, None]
    direction[np.abs(direction) < 1e-11 * np.abs(direction).max(axis=1, keepdims=True)] = 0.0

    to_rest = np.divide(np.abs(push), resistance, out=np.full(len(beam), np.inf), where=resists)
    stop = np.where(direction > 0, high, low)
    room = np.divide(stop - travel, direction, out=np.full(travel.shape, np.inf), where=direction != 0)
    blocker = room.argmin(axis=1)
    blocked = room[beam, blocker] < to_rest
    step = np.minimum(room[beam, blocker], to_rest)
    lifts_off = step == np.inf

    travel = np.clip(travel + np.where(lifts_off, 0.0, step)[:, None] * direction, low, high)
    travel[beam[blocked], blocker[blocked]] = stop[beam[blocked], blocker[blocked]]
    free[beam[blocked], blocker[blocked]] = False
    free[beam[~blocked], driven[~blocked]] = True
    return travel, free, np.where(blocked & (blocker != driven), driven, -1), lifts_off
