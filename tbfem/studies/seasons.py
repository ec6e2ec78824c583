"""A history, repeated until it shows whether the core's slip settles, goes to and fro, or keeps growing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tbfem import limits
from tbfem.analysis.histories import solve_history
from tbfem.analysis.results import CaseResult, tidy
from tbfem.quantities.units import FORCE, LENGTH
from tbfem.resolve import Problem
from tbfem.studies.locks import main_bow

Trend = Literal["never slips", "settles", "goes to and fro", "keeps growing", "not yet settled"]

_FEW_CYCLES, _MANY_CYCLES = 3, 12
# A cycle has stopped sliding when its dissipation and its travel are below this share of the greatest.
_STOPPED = 1e-4
# A cycle returns when its drift is below this share of its travel.
_RETURNS = 1e-3
# Figures within this share of each other are steady.
_STEADY = 0.01


@dataclass(frozen=True)
class Step:
    """The end of one step. `bow` is the `main_bow`, and the others are the greatest in magnitude, with their signs."""

    cycle: int
    name: str
    bow: float
    set_slip: float
    lock_force: float | None


@dataclass(frozen=True)
class Cycle:
    """`drift` is the greatest change of set slip from start to end, and `travel` the most that any point slides."""

    dissipation: float
    drift: float
    travel: float


@dataclass(frozen=True)
class Seasons:
    """A history with all its loads, since any of them may move the slip."""

    name: str
    steps: tuple[Step, ...]
    cycles: tuple[Cycle, ...]
    trend: Trend
    has_other_loads: bool
    results: tuple[CaseResult, ...]


def follow(problem: Problem, name: str, has_other_loads: bool) -> Seasons:
    names = problem.histories[name]
    most = min(_MANY_CYCLES, max(limits.HISTORY_STEPS // len(names), _FEW_CYCLES))
    for count in sorted({_FEW_CYCLES, most}):
        results = solve_history(problem, names, count)
        cycles = _cycles(results, count)
        if (trend := trend_of(cycles)) not in ("keeps growing", "not yet settled"):
            break
    steps = tuple(_step(1 + index // len(names), result) for index, result in enumerate(results))
    return Seasons(name, steps, cycles, trend, has_other_loads, results)


def trend_of(cycles: Sequence[Cycle]) -> Trend:
    """Judge by the last cycles. The first is no guide, since it starts from a core that has never slipped."""
    before, last = cycles[-2:]
    dissipation, travel = max(c.dissipation for c in cycles), max(c.travel for c in cycles)
    if dissipation == 0 and travel == 0:
        return "never slips"
    if last.dissipation <= _STOPPED * dissipation and last.travel <= _STOPPED * travel:
        return "settles"
    if last.drift <= _RETURNS * last.travel:
        is_steady = abs(last.dissipation - before.dissipation) <= _STEADY * last.dissipation
        return "goes to and fro" if is_steady else "not yet settled"
    return "keeps growing" if last.drift >= (1 - _STEADY) * max(c.drift for c in cycles[-3:]) else "not yet settled"


def _can_slip(result: CaseResult) -> bool:
    return "set_slip" in result.field_names


def _cycles(results: Sequence[CaseResult], count: int) -> tuple[Cycle, ...]:
    if not (slipping := [result for result in results if _can_slip(result)]):
        return (Cycle(0.0, 0.0, 0.0),) * count
    x = slipping[-1].stations()
    slips = [result.set_slip(x) if _can_slip(result) else 0 * x for result in results]
    changes = np.diff(slips, axis=0, prepend=0.0).reshape(count, -1, len(x))
    lost = np.reshape([result.dissipation for result in results], (count, -1))
    moves = np.array((np.abs(changes.sum(axis=1)).max(axis=1), np.abs(changes).sum(axis=1).max(axis=1)))
    moves[moves <= 1e-9 * moves.max()] = 0.0
    return tuple(Cycle(*row) for row in np.vstack((lost.sum(axis=1), moves)).T.tolist())


def _step(cycle: int, result: CaseResult) -> Step:
    forces = [reaction.force for reaction in result.reactions if reaction.gap]
    return Step(
        cycle,
        result.name,
        main_bow(result),
        tidy(result, result.set_slip.peak.value, LENGTH) if _can_slip(result) else 0.0,
        tidy(result, max(forces, key=abs), FORCE) if forces else None,
    )
