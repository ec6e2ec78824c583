"""Follow a single beam's set slip as its loads change, in increments that are halved until it makes no difference."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Floats, Number
from tbfem.solver.subdivided.core_flow import Closed, CoreFlow, Factors, NoSolution
from tbfem.solver.subdivided.friction import slide

# Of the greatest set slip. An increment is exact unless some point turns back or stops within it.
_INCREMENT_ERROR = 2e-5
# Of the greatest shear flow, which in a stiff core follows the least change of slip.
_FLOW_ERROR = 1e-3
_FEWEST_HALVINGS, _MOST_HALVINGS = 1, 7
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


class Ramp:
    """A linear change of loads, with one core. `dissipation` gathers the work that friction does."""

    def __init__(self, core: CoreFlow, first: Factors, last: Factors) -> None:
        self._core, self._first, self._last, self.dissipation = core, first, last, 0.0
        self._closed = core.closed(first), core.closed(last)
        self._scale = max(float(np.abs(closed.flow / core.weight).max()) for closed in self._closed)
        member = core.mesh.member
        self._is_linear = not member.gaps and not member.second_order
        # A second-order flow is itself no closer than this.
        self._closeness = 1e-6 if member.second_order else 1e-9

    def follow(self, start: Point) -> Point:
        """The first increment changes no load. It lets a new core take up the slip that the last one left."""
        begun = self._counted(start, self._reach(start, 0.0, start))
        return self._advance(begun, 0.0, 1.0, self._reach(begun, 1.0, begun), 0)

    def _advance(self, start: Point, low: float, high: float, whole: Point, depth: int) -> Point:
        if self._is_linear and (whole.slip == start.slip).all():
            return whole
        middle = (low + high) / 2
        half = self._reach(start, middle, Point._make((a + b) / 2 for a, b in zip(start, whole, strict=True)))
        end = self._reach(half, high, whole)
        is_close = np.abs(end.slip - whole.slip).max() <= _INCREMENT_ERROR * np.abs([start.slip, end.slip]).max()
        is_close &= np.abs(end.flow - whole.flow).max() <= _FLOW_ERROR * np.abs([start.flow, end.flow]).max()
        if depth >= _MOST_HALVINGS or (is_close and depth >= _FEWEST_HALVINGS):
            return self._counted(self._counted(start, half), end)
        closer = self._advance(start, low, middle, half, depth + 1)
        return self._advance(closer, middle, high, self._reach(closer, high, end), depth + 1)

    def _counted(self, start: Point, end: Point) -> Point:
        self.dissipation += float((end.flow * self._core.weight) @ (end.slip - start.slip))
        return end

    def _reach(self, start: Point, share: float, guess: Point) -> Point:
        """Make one increment. What gaps and second order add depends on the slip, so it is iterated on."""
        core, factors = self._core, between(self._first, self._last, share)
        relief = core.relief(start.slip)
        closed = Closed._make((1 - share) * a + share * b for a, b in zip(*self._closed, strict=True))
        trial, extra = closed.flow - relief, guess.extra
        step: Floats = guess.slip - start.slip
        step[np.abs(step) <= 1e-12 * np.abs(start.slip)] = 0.0
        scale = max(self._scale, float(np.abs(relief / core.weight).max()), float(np.abs(extra / core.weight).max()))
        miss: Floats = np.zeros(len(step))
        relaxation = 1.0
        for _ in range(_MOST_PASSES):
            step, flow = slide(core, trial + extra, step, 1e-11 * scale + core.round_off * np.abs(start.slip + step).max())
            earlier, slip = miss, start.slip + step
            miss = miss if self._is_linear else (core.beyond_linear(factors, closed, slip) - extra) / core.weight
            if np.abs(miss).max() <= self._closeness * scale:
                return Point(slip, np.clip(flow / core.weight, -core.strength, core.strength), extra)
            # Aitken's secant. It stays positive, so that it cannot come to rest on an equilibrium that is unstable.
            if along := float(earlier @ (miss - earlier)):
                secant = -relaxation * along / float((miss - earlier) @ (miss - earlier))
                relaxation = min(max(secant, 0.05), 30.0) if secant > 0 else 2.0
            extra = extra + relaxation * miss * core.weight
            scale = max(scale, float(np.abs(extra / core.weight).max()))
        raise NoSolution(_RUNS_AWAY)
