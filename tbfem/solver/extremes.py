"""Find every point where a curve can be greatest or least: the elements' ends, and the zeros of its slope."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Flags, Floats, Indices
from tbfem.solver.curves import derivatives, terms_at, value_at

_HALF_GRID = np.linspace(0.0, 1.0, 6)[:, None]
_SUBDIVISION = np.linspace(0.0, 1.0, 7)[:, None]
_ENDS = np.array([-1.0, 1.0])
_BLOCK = 4096
_DEEPEST = 12
_NEGLIGIBLE = 1e-14
_MOST_STEPS = 60
_LAST_STEP = 2e-5  # of the bracket; what is left after such a step is of the order of its cube


class Candidates(NamedTuple):
    """Points at which curves may peak. Each has its curve, its element, its ξ and its value."""

    curve: Indices
    element: Indices
    xi: Floats
    value: Floats


def graded_points(r: Floats, steps: Floats = _HALF_GRID) -> Floats:
    """Return (point, element): values of ξ that crowd toward both ends as the boundary layers there get thinner."""
    grading = np.log1p(0.5 * r)
    left = np.expm1(steps * grading) / np.expm1(grading) - 1.0
    return np.concatenate((left, -left[-2::-1]))


def find_candidates(curves: Floats, r: Floats) -> Candidates:
    """Take curves as (curve, term, element). They are searched in blocks that fit the processor's cache."""
    step = max(_BLOCK // len(curves), 1)
    if len(r) <= step:
        return _search(curves, r)
    blocks = [
        (start, _search(curves[..., start : start + step], r[start : start + step])) for start in range(0, len(r), step)
    ]
    shifted = [found._replace(element=found.element + start) for start, found in blocks]
    return Candidates(*map(np.concatenate, zip(*shifted, strict=True)))


def _search(curves: Floats, r: Floats) -> Candidates:
    count, terms, size = curves.shape
    slopes = derivatives(curves, r, 2)[1:]
    grid = graded_points(r)
    basis = terms_at(grid, r, terms)
    ends = np.einsum("cte,tpe->pce", curves, basis[:, :: len(grid) - 1])
    samples = np.einsum("dcte,tpe->dcpe", slopes[:, :, :-1], basis[:-1])

    owner, low, high, at_low, at_high = _brackets(slopes, r, grid, samples, None, _DEEPEST)
    every = np.arange(count * size)
    curve, element = np.divmod(np.concatenate((every, every, owner)), size)
    rate = r[element[2 * len(every) :]]
    chosen = curves.swapaxes(0, 1).reshape(terms, -1).take(owner, axis=1)
    xi, value = _polish(derivatives(chosen, rate, 3), rate, low, high, at_low, at_high)
    return Candidates(
        curve, element, np.concatenate((_ENDS.repeat(len(every)), xi)), np.concatenate((ends.ravel(), value))
    )


def _brackets(
    slopes: Floats, r: Floats, grid: Floats, samples: Floats, floor: Floats | None, depth: int
) -> tuple[Indices, Floats, Floats, Floats, Floats]:
    """Return intervals that each hold one zero of the slope: curve × elements + element, both ends, both slopes.

    The slope and its own slope at the ends of an interval give a cubic, which has no more zeros than its Bézier
    polygon has changes of sign. Where that allows two or more, the interval is divided and looked at again.
    """
    slope, bend = samples[0], samples[1]
    third = (grid[1:] - grid[:-1]) / 3
    start, end = slope[:, :-1], slope[:, 1:]
    early, late = start + third * bend[:, :-1], end - third * bend[:, 1:]
    rising, early_rising, late_rising = slope > 0, early > 0, late > 0
    crosses: Flags = rising[:, :-1] != rising[:, 1:]
    off_early, off_late = early_rising != rising[:, :-1], late_rising != rising[:, 1:]
    doubtful = np.where(crosses, off_early & off_late, off_early | off_late)
    deeper = None
    if depth and doubtful.any():
        floor = _NEGLIGIBLE * np.abs(slope).mean(axis=1, keepdims=True) if floor is None else floor
        curve, point, element = at = doubtful.nonzero()
        polygon = np.array((start[at], early[at], late[at], end[at]))
        matters = (
            np.minimum(polygon.max(axis=0), -polygon.min(axis=0)) * third[point, element] > floor[curve, 0, element]
        )
        curve, point, element = curve[matters], point[matters], element[matters]
        if len(curve):
            crosses[curve, point, element] = False
            inner = np.ascontiguousarray(slopes[:, curve, :, element].transpose(1, 2, 0))[:, None]
            finer = grid[point, element] + _SUBDIVISION * (3 * third[point, element])
            resampled = np.einsum("dcte,tpe->dcpe", inner, terms_at(finer, r[element], inner.shape[2]))
            resampled[0, 0, 0], resampled[0, 0, -1] = start[curve, point, element], end[curve, point, element]
            within, *rest = _brackets(
                inner, r[element], finer, resampled, floor[curve, 0, element][None, None], depth - 1
            )
            deeper = ((curve * len(r) + element)[within], *rest)
    curve, point, element = at = crosses.nonzero()
    found = (curve * len(r) + element, grid[point, element], grid[point + 1, element], start[at], end[at])
    return found if deeper is None else tuple(map(np.concatenate, zip(found, deeper, strict=True)))  # type: ignore[return-value]


def _polish(
    family: Floats, r: Floats, low: Floats, high: Floats, at_low: Floats, at_high: Floats
) -> tuple[Floats, Floats]:
    """Return where each slope is zero, and the curve's value there. `family` is the curves and three derivatives.

    Halley's method triples the digits at each step. The bracket is halved whenever a step would leave it.
    """
    width, rises_first = high - low, at_low > 0
    xi = low + width * at_low / (at_low - at_high)
    close_enough, unsettled = _LAST_STEP * width, np.arange(len(r))
    found = np.empty((2, len(r)))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for _ in range(_MOST_STEPS):
            value, slope, bend, twist = value_at(family, r, xi)
            before = (slope > 0) == rises_first
            low, high = np.where(before, xi, low), np.where(before, high, xi)
            newton = slope / bend
            target = xi - newton / (1 - 0.5 * newton * twist / bend)
            target = np.where((target >= low) & (target <= high), target, 0.5 * (low + high))
            step, xi = target - xi, target
            found[0, unsettled], found[1, unsettled] = xi, value + step * (slope + 0.5 * step * bend)
            moving = (np.abs(step) > close_enough).nonzero()[0]
            if not len(moving):
                break
            if len(moving) < len(xi) / 2 - 16:
                family = family[..., moving]
                r, low, high, xi, close_enough = r[moving], low[moving], high[moving], xi[moving], close_enough[moving]
                rises_first, unsettled = rises_first[moving], unsettled[moving]
    return found[0], found[1]


def greatest(score: Floats, x: Floats, group: Indices, groups: int, tie: Floats | float) -> Indices:
    """Return the index of the highest score in each group. Of those within `tie` of it, the first along x wins."""
    best = np.full(groups, -np.inf)
    np.maximum.at(best, group, score)
    contenders = (score >= (best - tie)[group]).nonzero()[0]
    contenders = contenders[np.lexsort((-score[contenders], x[contenders], group[contenders]))][::-1]
    winner = np.zeros(groups, dtype=np.intp)
    winner[group[contenders]] = contenders
    return winner
