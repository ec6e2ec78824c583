"""Follow a single beam's set slip as its loads change, in increments that are halved until it makes no difference."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Floats, Number
from tbfem.solver.subdivided.core_flow import Closed, CoreFlow, Factors, NoSolution
from tbfem.solver.subdivided.friction import slide

# Of the greatest set slip. An increment is exact unless some point turns back or stops within it.
_INCREMENT_ERROR = 2e-5
# Of the greatest shear flow, which in a stiff core follows the least change of slip.
_FLOW_ERROR = 1e-3
# As shares of a step.
_LEAST_INCREMENT, _GREATEST_INCREMENT = 1 / 256, 1 / 4
_MOST_PASSES = 300
_RUNS_AWAY = Message(
    "finds no stable equilibrium once the core slides.\n  Stiffen or support the beam, or let it expand.",
    Kind.UNSETTLED,
)


class Point(NamedTuple):
    """A state on the path, by coordinate: the set slip, the shear flow, and what gaps and second order add to g."""

    slip: Floats
    flow: Floats
    extra: Floats


def between(first: Factors, last: Factors, share: float) -> dict[int, Number]:
    return {case: (1 - share) * first.get(case, 0.0) + share * last.get(case, 0.0) for case in {*first, *last}}


def _runs_on(start: Point, middle: Point, end: Point) -> bool:
    """Say whether all that slid in one increment slides on through the next, which makes the two as one."""
    before = middle.slip - start.slip
    return bool(((before * (end.slip - middle.slip) > 0) | (before == 0)).all())


class Ramp:
    """A linear change of loads, with one core. `dissipation` gathers the work that friction does.

    `corners` are the start, the end and the states between that the end depends on, by their share of the change.
    """

    def __init__(self, core: CoreFlow, first: Factors, last: Factors) -> None:
        self.core, self._first, self._last, self.dissipation = core, first, last, 0.0
        self.corners: list[tuple[float, Point]] = []
        self._closed = core.closed(first), core.closed(last)
        self._scale = max(float(np.abs(closed.flow / core.weight).max()) for closed in self._closed)
        member = core.mesh.member
        self._is_linear = not member.gaps and not member.second_order
        # A second-order flow is itself no closer than this.
        self._closeness = 1e-6 if member.second_order else 1e-9

    @property
    def end(self) -> Point:
        return self.corners[-1][1]

    def follow(self, start: Point | None = None, is_new_core: bool = False) -> Self:
        """Start from a state, or from none. A new core first takes up the slip that the last one left."""
        self.corners = [(0.0, start or Point(*np.zeros((3, len(self.core.x)))))]
        if is_new_core:
            self._accept(0.0, self._reach(self.end, 0.0, self.end))
        self._advance(0.0, 1.0, self._reach(self.end, 1.0, self.end), _GREATEST_INCREMENT)
        return self

    def retraced(self, core: CoreFlow, is_rough: bool) -> Ramp:
        """Follow a first loading again on another subdivision, from corner to corner: if roughly, in one increment."""
        ramp = Ramp(core, self._first, self._last)
        ramp.corners = [(0.0, Point(*np.zeros((3, len(core.x)))))]
        for (low, before), (high, point) in pairwise(self.corners):
            slip = ramp.end.slip + core.taken_from(self.core, point.slip - before.slip)
            extra = core.taken_from(self.core, point.extra / self.core.weight) * core.weight
            whole = ramp._reach(ramp.end, high, ramp.end._replace(slip=slip, extra=extra))
            if is_rough or high - low <= _LEAST_INCREMENT:
                ramp._accept(high, whole)
            else:
                ramp._advance(low, high, whole, high - low)
        return ramp

    def _advance(self, low: float, high: float, whole: Point, greatest: float) -> None:
        start, middle = self.end, (low + high) / 2
        if self._is_linear and (whole.slip == start.slip).all():
            return self._accept(high, whole)
        half = self._reach(start, middle, Point._make((a + b) / 2 for a, b in zip(start, whole, strict=True)))
        end = whole if _runs_on(start, half, whole) else self._reach(half, high, whole)
        is_close = np.abs(end.slip - whole.slip).max() <= _INCREMENT_ERROR * np.abs([start.slip, end.slip]).max()
        is_close &= np.abs(end.flow - whole.flow).max() <= _FLOW_ERROR * np.abs([start.flow, end.flow]).max()
        if middle - low <= (greatest if is_close else _LEAST_INCREMENT):
            self._accept(middle, half)
            return self._accept(high, end)
        self._advance(low, middle, half, greatest)
        return self._advance(middle, high, end if self.end is half else self._reach(self.end, high, end), greatest)

    def _accept(self, share: float, point: Point) -> None:
        self.dissipation += float((point.flow * self.core.weight) @ (point.slip - self.end.slip))
        if len(self.corners) > 1 and _runs_on(self.corners[-2][1], self.end, point):
            self.corners.pop()
        self.corners.append((share, point))

    def _reach(self, start: Point, share: float, guess: Point) -> Point:
        """Make one increment. What gaps and second order add depends on the slip, so it is iterated on."""
        core, factors = self.core, between(self._first, self._last, share)
        relief = core.relief(start.slip)
        closed = Closed._make((1 - share) * a + share * b for a, b in zip(*self._closed, strict=True))
        trial, extra = closed.flow - relief, guess.extra
        step: Floats = guess.slip - start.slip
        step[np.abs(step) <= 1e-12 * np.abs(start.slip)] = 0.0
        scale = max(self._scale, float(np.abs(relief / core.weight).max()), float(np.abs(extra / core.weight).max()))
        miss: Floats = np.zeros(len(step))
        relaxation = 1.0
        for _ in range(_MOST_PASSES):
            noise = 1e-11 * scale + core.round_off * np.abs(start.slip + step).max()
            try:
                step, flow = slide(core, trial + extra, step, noise)
            except NoSolution:
                if not miss.any():
                    raise
                break  # The core held the loads along x on the first pass, so it is the bending that runs away.
            earlier, slip = miss, start.slip + step
            miss = miss if self._is_linear else (core.beyond_linear(factors, closed, slip) - extra) / core.weight
            if np.abs(miss).max() <= self._closeness * scale:
                # Round-off could be as great as a tiny strength, and would break up the lengths that slide.
                flow = np.where(step != 0, np.copysign(np.inf, step), flow / core.weight)
                return Point(slip, np.clip(flow, -core.strength, core.strength), extra)
            # Aitken's secant. It stays positive, so that it cannot come to rest on an equilibrium that is unstable.
            if along := float(earlier @ (miss - earlier)):
                secant = -relaxation * along / float((miss - earlier) @ (miss - earlier))
                relaxation = min(max(secant, 0.05), 30.0) if secant > 0 else 2.0
            extra = extra + relaxation * miss * core.weight
            scale = max(scale, float(np.abs(extra / core.weight).max()))
        raise NoSolution(_RUNS_AWAY)
