"""Figures for many trials at once, which can put their working into words for any one of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Condition, Number
from tbfem.quantities.units import RATIO, Dimension, UnitSystem


@dataclass(frozen=True)
class Say:
    """Picks one row and one trial out of anything that spreads to `shape`."""

    units: UnitSystem
    shape: tuple[int, int]
    cell: tuple[int, int]

    def value(self, number: Number | Condition) -> float:
        return float(np.broadcast_to(number, self.shape)[self.cell]) + 0.0

    def __call__(self, number: Number, dimension: Dimension = RATIO) -> str:
        value = self.value(number)
        return self.units.show(value, dimension) if np.isfinite(value) else "∞"


Words = Callable[[Say], list[str]]


class Figure(NamedTuple):
    value: Number
    words: Words = lambda _: []

    def after(self, words: Words) -> Figure:
        return Figure(self.value, lambda say: [*words(say), *self.words(say)])


class Worked(NamedTuple):
    """A `Reading` with its working."""

    demand: Number
    limit: Number
    at: Number
    words: Words

    def where(self, applies: Condition) -> Worked:
        return self._replace(demand=np.where(applies, self.demand, np.nan))


def least(figures: Sequence[Figure]) -> Figure:
    values = np.array(np.broadcast_arrays(*(figure.value for figure in figures)))
    return Figure(values.min(axis=0), lambda say: figures[int(say.value(values.argmin(axis=0)))].words(say))


def worst(each: Sequence[Worked]) -> Worked:
    """Take the greatest utilisation in each row and trial."""
    flat = np.array(np.broadcast_arrays(*(part for one in each for part in one[:3])))
    table = flat.reshape(len(each), 3, *flat.shape[1:])
    chosen = np.fmax(table[:, 0] / table[:, 1], -np.inf).argmax(axis=0)
    demand, limit, at = np.take_along_axis(table, chosen[None, None], axis=0)[0]
    return Worked(demand, limit, at, lambda say: each[int(say.value(chosen))].words(say))


def stacked(rows: Sequence[Worked]) -> Worked:
    """Put rows that are each by trial one below another."""
    demand, limit, at = np.swapaxes([np.broadcast_arrays(*row[:3]) for row in rows], 0, 1)
    return Worked(demand, limit, at, lambda say: rows[say.cell[0]].words(say))
