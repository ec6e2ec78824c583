"""Which gaps close: the least of a convex energy over a box, by an active-set method that always ends.

With each gapped support bearing on a base that has moved by d, its reaction is R = R0 − S·d. The true d makes
½·dᵀ·S·d − R0ᵀ·d least within the gaps. S may be singular, since a beam may need its gapped supports to stand.
Then many d may be as good, and the beam floats: it is given the shortest of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Flags, Floats, Indices

_STEPS_PER_GAP = 100
_SOFTEST = 1e-12  # below this share of a typical stiffness, a stiffness is round-off


_LIFTS_OFF = Message(
    "lifts the beam off its supports.\n  Limit a gap on the side that it leaves by, or add a load that holds it.",
    Kind.LIFTS_OFF,
)
_UNSETTLED = Message(
    "has gaps whose contact could not be settled. Look for gapped supports that all but coincide.", Kind.UNSETTLED
)


class Gaps(NamedTuple):
    """The gapped supports of each beam. Arrays are by beam, then by gap."""

    stiffness: Floats  # S: the reactions lost when each base moves by one
    low: Floats
    high: Floats
    typical: Floats  # by beam: a stiffness of the order of a span's


class Contact(NamedTuple):
    side: Indices  # (trial, gap): +1 bears inward, −1 bears outward, 0 is open
    travel: Floats  # (trial, gap): d, which is 0 throughout a faulty trial
    floats: Flags  # by trial
    faults: dict[int, Message]  # by trial


class _Least(NamedTuple):
    at: Floats
    side: Indices
    unbounded: Flags
    unsettled: Flags  # round-off kept the method from ending


def find_contact(gaps: Gaps, closed_reactions: Floats, least_force: Floats) -> Contact:
    """Each trial has its row of `gaps`, and its R0. Forces below `least_force` are round-off."""
    travel, side, lifts_off, unsettled = _minimise(
        gaps.stiffness, closed_reactions, gaps.low, gaps.high, _SOFTEST * gaps.typical, least_force
    )
    faulty = lifts_off | unsettled
    travel[faulty], side[faulty] = 0.0, 1
    floats = np.zeros(len(travel), dtype=bool)
    if len(loose := np.flatnonzero((side == 0).any(axis=1))):
        drift = _free_drift(gaps.stiffness[loose], side[loose] == 0, gaps.typical[loose])
        floats[loose] = drift.any(axis=(1, 2))
        if floats.any():
            travel[floats] = _shortest(travel[floats], drift[floats[loose]], gaps.low[floats], gaps.high[floats])
    faults = dict.fromkeys(np.flatnonzero(lifts_off).tolist(), _LIFTS_OFF)
    return Contact(side, travel, floats, faults | dict.fromkeys(np.flatnonzero(unsettled).tolist(), _UNSETTLED))


def _free_drift(stiffness: Floats, is_open: Flags, typical: Floats) -> Floats:
    """Return the projection onto the travels that take no force and move open supports alone."""
    among_open = is_open[:, :, None] & is_open[:, None, :]
    values, modes = np.linalg.eigh(np.where(among_open, stiffness, typical[:, None, None] * np.eye(is_open.shape[1])))
    is_free = values <= np.maximum(_SOFTEST * typical, 1e-14 * values[:, -1])[:, None]
    drift: Floats = (modes * is_free[:, None, :]) @ modes.swapaxes(1, 2) * among_open
    return drift


def _shortest(travel: Floats, drift: Floats, low: Floats, high: Floats) -> Floats:
    """Return the shortest travel that drifting reaches within the gaps.

    With no stops it would be `centred`. The stops push it back from there, and their pushes, which cannot be
    negative, make a convex energy least over a box: the problem that `_minimise` solves.
    """
    centred = travel - np.einsum("bij,bj->bi", drift, travel)
    overrun = np.concatenate((low - centred, centred - high), axis=1)
    is_stop = np.isfinite(overrun)
    pushes, _, unbounded, unsettled = _minimise(
        np.block([[drift, -drift], [-drift, drift]]), np.where(is_stop, overrun, 0.0), np.zeros(overrun.shape),
        np.where(is_stop, np.inf, 0.0), np.full(len(travel), _SOFTEST), 1e-12 * np.abs(travel).max(axis=1),
    )  # fmt: skip
    inward, outward = np.split(pushes, 2, axis=1)
    shortest = np.clip(centred + np.einsum("bij,bj->bi", drift, inward - outward), low, high)
    # The pushes have no least only where the stops leave no room, to round-off. The beam then stays where it is.
    return np.where((unbounded | unsettled)[:, None], travel, shortest)


def _minimise(
    stiffness: Floats, closed_reactions: Floats, low: Floats, high: Floats, softest: Floats, least_force: Floats
) -> _Least:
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
    return _Least(travel, np.where(bears | (low == high), np.where(force < 0, -1, 1), 0), lifts_off, busy)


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
