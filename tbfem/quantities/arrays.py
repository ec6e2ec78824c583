"""Numbers that stand for one beam or for many."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]

# A float is common to all the beams of a batch; an array has one value for each.
Number: TypeAlias = float | Floats
Condition: TypeAlias = bool | np.bool_ | Flags


def stack(numbers: Sequence[Number], count: int) -> Floats:
    """Return a table with a row for each number and a column for each of `count` beams."""
    if count == 1:
        return np.array(numbers, dtype=float).reshape(-1, 1)
    table = np.empty((len(numbers), count))
    for row, number in enumerate(numbers):
        table[row] = number
    return table


def stack_rows(rows: Sequence[Sequence[Number]], count: int) -> Floats:
    """Return rows of equal width as an array indexed by (column, row, beam)."""
    return stack([number for column in zip(*rows, strict=True) for number in column], count).reshape(
        -1, len(rows), count
    )


def pick(number: Number, beam: int) -> float:
    """Return one beam's value."""
    return float(number[beam] if isinstance(number, np.ndarray) and number.ndim else number)


def number_of(values: Floats) -> Number:
    """Return a value for each beam as a batch of that many holds it: plain, if there is one beam."""
    return float(values[0]) if len(values) == 1 else values


def distinct(columns: Floats) -> tuple[Indices, Indices]:
    """Return the index of one of each distinct column, in order, and for each column its rank among those."""
    order = np.lexsort(columns[::-1])
    ordered = columns[:, order]
    is_new = np.concatenate(([True], (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)))[: len(order)]
    rank = np.empty(len(order), dtype=np.intp)
    rank[order] = is_new.cumsum() - 1
    return order[is_new], rank


def choose(condition: Condition, if_true: Number, if_false: Number) -> Number:
    """Do as `np.where` does, but leave a plain number plain."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false
