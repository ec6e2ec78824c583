"""Find where in the ranges each row of each gauge is greatest: on a grid first, and then by climbing from its peaks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tbfem.design.gauge import Focus, Gauge
from tbfem.design.plan import Plan
from tbfem.design.ranges import MOST_RANGES_IN_A_GRID, Ranges
from tbfem.design.readings import SCORE, Reader
from tbfem.errors import Message
from tbfem.quantities.arrays import Flags, Floats, Indices, distinct

# A climb ends when a step either way changes the score by less than this share of it.
_TOLERANCE = 3e-4
_TIE = 1e-11
# A core that slides is solved on a subdivision, so a smaller gain than this may be only its error.
_NOISE_IF_SLIPPING = 2e-5
# At the end of a range, this share of a step inward shows whether the score rises that way.
_PROBE = 0.02
_SLANTS = ((1, 1), (1, 0.4), (0.4, 1))
_MOST_ROUNDS = 80
# Beside a jump in the score no step is small enough, and one far below this would be lost in round-off.
_LEAST_STEP = 1e-12
_MOST_READINGS = 2_000_000
# A peak of the grid that is further than this below the best cannot overtake it. Gaps make peaks sharp.
_MARGIN_IF_SMOOTH, _MARGIN_IF_SHARP = 0.03, 0.12


class Worst(NamedTuple):
    """By (row, variant, beam); `point` has its coordinates after those. A score is −inf where there is none."""

    score: Floats
    demand: Floats
    limit: Floats
    at: Floats
    point: Floats


@dataclass(frozen=True)
class Findings:
    """`faults`, `floating` and `buckled` name (variant, beam) pairs. What buckled has no second-order solution."""

    worst: Mapping[Gauge, Worst]
    faults: Mapping[tuple[int, int], Message]
    floating: frozenset[tuple[int, int]]
    ranges: Ranges
    buckled: frozenset[tuple[int, int]]


class _Climbers(NamedTuple):
    """Each follows one row. `scale` is the row's size, and `step` is zero along what need not be climbed."""

    row: Indices
    variant: Indices
    beam: Indices
    scale: Floats
    reading: Floats
    point: Floats
    step: Floats

    def where(self, chosen: Flags | Indices) -> _Climbers:
        return _Climbers._make(column[chosen] for column in self)


def search(plan: Plan, gauges: Mapping[Gauge, Focus]) -> Findings:
    reader = Reader(plan.problem, plan.variants, list(gauges))
    beam, variant = (reader.ranges.applies & np.any(reader.serves, axis=0)[:, None]).T.nonzero()
    levels = reader.ranges.levels(variant, beam)
    best = np.full((4, len(reader.gauge_of_row), *reader.ranges.applies.shape), np.nan)
    best[SCORE] = -np.inf
    points = np.zeros((*best.shape[1:], levels.shape[1]))
    peaks = list(_scan(reader, variant, beam, levels, best, points)) if len(beam) else []
    if peaks:
        climbers = _Climbers._make(map(np.concatenate, zip(*peaks, strict=True)))
        bar = _bars(best[SCORE], reader, list(gauges.values()))[climbers.row, climbers.variant, climbers.beam]
        margin = _MARGIN_IF_SMOOTH if reader.ranges.is_linear else _MARGIN_IF_SHARP
        climbers = climbers.where(climbers.reading[:, SCORE] >= bar - margin * climbers.scale)
        _climb(reader, climbers)
        ended = climbers.where(climbers.reading[:, SCORE].argsort(kind="stable"))
        ended = ended.where(ended.reading[:, SCORE] > best[SCORE][ended.row, ended.variant, ended.beam])
        best[:, ended.row, ended.variant, ended.beam] = ended.reading.T
        points[ended.row, ended.variant, ended.beam] = ended.point
    _keep_buckled(reader, best, points)
    worst = {
        gauge: Worst._make((*best[:, rows], points[rows])) for gauge, rows in zip(gauges, reader.rows, strict=True)
    }
    return Findings(worst, reader.faults, frozenset(reader.floating), reader.ranges, frozenset(reader.buckled))


def _keep_buckled(reader: Reader, best: Floats, points: Floats) -> None:
    """A climb for another gauge may have met a point that buckles, and that must not be lost."""
    if reader.buckled:
        (variant, beam), at = np.array(list(reader.buckled)).T, np.array(list(reader.buckled.values()))
        table = reader.read(variant, beam, at)
        row, pair = (table[SCORE] > best[SCORE][:, variant, beam]).nonzero()
        best[:, row, variant[pair], beam[pair]] = table[:, row, pair]
        points[row, variant[pair], beam[pair]] = at[pair]


def _grid(levels: Indices, cores: int) -> tuple[tuple[int, ...], Floats]:
    """Return a grid's shape and points. Ranges of cores beyond the most that a grid can hold move as its last."""
    axis = np.arange(len(levels))
    ranged = np.flatnonzero(levels[:cores] > 1)
    axis[ranged[MOST_RANGES_IN_A_GRID:]] = ranged[MOST_RANGES_IN_A_GRID - 1 : MOST_RANGES_IN_A_GRID]
    axes = np.unique(axis[levels > 1])
    shape = tuple(levels[axes].tolist())
    points = np.zeros((int(np.prod(shape)), len(levels)))
    for along, index, count in zip(axes, np.indices(shape), shape, strict=True):
        points[:, axis == along] = index.reshape(-1, 1) / (count - 1)
    return shape, points


def _scan(
    reader: Reader, variant: Indices, beam: Indices, levels: Indices, best: Floats, points: Floats
) -> Iterator[_Climbers]:
    """Fill in the best of each pair's grid, and yield the grids' peaks."""
    examples, kind = distinct(np.vstack((np.zeros(len(beam)), levels.T)))
    grids = [_grid(levels[example], reader.ranges.core_ranges) for example in examples]
    sizes = np.array([len(grid) for _, grid in grids])[kind]
    batch = sizes.cumsum() * len(reader.gauge_of_row) // _MOST_READINGS
    for pairs in np.split(np.arange(len(beam)), np.flatnonzero(np.diff(batch)) + 1):
        alike = {index: pairs[kind[pairs] == index] for index in np.unique(kind[pairs]).tolist()}
        trial = np.concatenate([same.repeat(sizes[same]) for same in alike.values()])
        at = np.concatenate([np.tile(grids[index][1], (len(same), 1)) for index, same in alike.items()])
        tables = np.split(
            reader.read(variant[trial], beam[trial], at), np.cumsum([sizes[same].sum() for same in alike.values()]), 2
        )
        for (index, same), flat in zip(alike.items(), tables, strict=False):
            (shape, grid), table = grids[index], flat.reshape(4, flat.shape[1], len(same), -1)
            scale = np.abs(np.nan_to_num(table[SCORE], neginf=0.0)).max(axis=2)
            first = (table[SCORE] >= (table[SCORE].max(axis=2) - _TIE * scale)[..., None]).argmax(axis=2)
            best[:, :, variant[same], beam[same]] = np.take_along_axis(table, first[None, ..., None], axis=3)[..., 0]
            points[:, variant[same], beam[same]] = grid[first]
            if shape:
                steps = _first_steps(reader, levels[same[0]])
                row, pair, place = _peaks_of(table[SCORE], scale, shape, grid, steps).nonzero()
                found = table[:, row, pair, place].T
                yield _Climbers(
                    row, variant[same][pair], beam[same][pair], scale[row, pair], found, grid[place], steps[row]
                )


def _first_steps(reader: Reader, levels: Indices) -> Floats:
    """Return (row, coordinate): half the grid's spacing, or zero where the grid is sure to hold the greatest value."""
    steps = np.tile((levels > 1) / np.maximum(2 * levels - 2, 1), (len(reader.gauge_of_row), 1))
    if reader.ranges.is_linear:
        steps[
            np.array([gauge.is_convex for gauge in reader.gauges])[reader.gauge_of_row], reader.ranges.core_ranges :
        ] = 0
    return steps


def _peaks_of(scores: Floats, scale: Floats, shape: tuple[int, ...], grid: Floats, steps: Floats) -> Flags:
    """Say which points are no lower than their neighbours. Of a level stretch, only the first is taken."""
    is_peak: Flags = (scores > -np.inf) & ((scale > 0) & np.any(steps, axis=1)[:, None])[..., None]
    tie, place = (_TIE * scale)[..., None], np.arange(len(grid)).reshape(shape)
    for axis in range(len(shape)):
        lower, upper = np.delete(place, -1, axis).ravel(), np.delete(place, 0, axis).ravel()
        is_climbed = np.any(steps[:, grid[upper[0]] != grid[lower[0]]], axis=1)[:, None, None]
        rises = scores[..., upper] > scores[..., lower] + tie
        falls = scores[..., upper] < scores[..., lower] - tie
        is_peak[..., lower] &= ~(rises & is_climbed)
        is_peak[..., upper] &= rises | (falls & ~is_climbed)
    return is_peak


def _bars(scores: Floats, reader: Reader, foci: list[Focus]) -> Floats:
    """Return, by (row, variant, beam), the score that a row has to come near to be worth a climb."""
    bars = scores.copy()
    for focus, among in ((Focus.ROW, (1,)), (Focus.CASE, (0,)), (Focus.BEAM, (0, 1)), (Focus.NONE, ())):
        rows = np.array([each is focus for each in foci])[reader.gauge_of_row]
        if rows.any():
            bars[rows] = scores[rows].max(axis=among, keepdims=True) if among else np.inf
    for focus, own in zip(foci, reader.rows, strict=True):
        if focus is Focus.GAUGE:
            bars[own] = scores[own].max(axis=(0, 1), initial=-np.inf)
    return bars


def _climb(reader: Reader, climbers: _Climbers) -> None:
    """Move each climber, in place, to its best neighbour; or if none is better, halve its step."""
    busy, noise = np.arange(len(climbers.row)), _NOISE_IF_SLIPPING * reader.ranges.slips
    for _ in range(_MOST_ROUNDS):
        if not len(busy):
            return
        now = climbers.where(busy)
        owner, tried, is_probe = _neighbours(now.point, now.step, reader.ranges.is_smooth)
        found = _read_rows(reader, now.where(owner), tried)
        gain = (found[:, SCORE] - now.reading[owner, SCORE]) / now.scale[owner]
        counts = gain > np.maximum(_TOLERANCE * np.where(is_probe, _PROBE / 4, 0.01), noise)
        order = np.lexsort((np.where(counts, gain, -np.inf), owner))
        leader = order[np.append(np.diff(owner[order]) != 0, True)]
        moves = counts[leader]
        climbers.reading[busy[moves]], climbers.point[busy[moves]] = found[leader[moves]], tried[leader[moves]]
        climbers.step[busy[~moves]] /= 2
        is_steep = np.where(is_probe, counts, np.isfinite(gain) & (np.abs(gain) > _TOLERANCE))
        busy = busy[(np.bincount(owner, is_steep, len(busy)) > 0) & (now.step.max(axis=1) > _LEAST_STEP)]


def _neighbours(point: Floats, step: Floats, is_smooth: bool) -> tuple[Indices, Floats, Flags]:
    """Return each neighbour's owner, the neighbours, and which of them only probe inward from the end of a range."""
    at_end = (point == 0) | (point == 1)
    reach = step * np.where(at_end, _PROBE, 1.0)
    directions = [sign * axis for axis in np.eye(point.shape[1])[step.any(axis=0)] for sign in (1, -1)]
    if not is_smooth:
        # Where a gap closes, the score has a ridge that may run between the axes.
        pairs = [(a, b) for index, a in enumerate(directions[:24]) for b in directions[:index] if a @ b == 0]
        directions += [one * a + other * b for a, b in pairs for one, other in _SLANTS]
    owners, points, probes = [], [], []
    for direction in directions:
        along, is_diagonal = direction != 0, np.count_nonzero(direction) > 1
        tried = np.clip(point + direction * (step if is_diagonal else reach), 0.0, 1.0)
        is_new = (tried != point)[:, along].all(axis=1) & ~(is_diagonal & at_end[:, along].all(axis=1))
        owners.append(np.flatnonzero(is_new))
        points.append(tried[is_new])
        probes.append(at_end[is_new][:, along].all(axis=1))
    return np.concatenate(owners), np.concatenate(points), np.concatenate(probes)


def _read_rows(reader: Reader, climbers: _Climbers, points: Floats) -> Floats:
    """Return each climber's own row at its point. Climbers that meet share a trial."""
    first, trial = distinct(np.vstack((climbers.beam, points.T, climbers.variant)))
    wanted = np.zeros((len(reader.gauges), len(first)), dtype=bool)
    wanted[reader.gauge_of_row[climbers.row], trial] = True
    found, size = np.empty((len(trial), 4)), max(_MOST_READINGS // len(reader.gauge_of_row), 1)
    for start in range(0, len(first), size):
        chosen, within = first[start : start + size], (trial >= start) & (trial < start + size)
        table = reader.read(
            climbers.variant[chosen], climbers.beam[chosen], points[chosen], wanted[:, start : start + size]
        )
        found[within] = table[:, climbers.row[within], trial[within] - start].T
    return found
