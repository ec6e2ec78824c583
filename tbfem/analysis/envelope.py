"""The least and greatest of each field over several cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbfem.analysis.results import CaseResult
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy


@dataclass(frozen=True)
class Governing:
    """An extreme over several cases, with the case that gives it."""

    value: float
    at: float
    case: str


@dataclass(frozen=True)
class Band:
    """The bounds of a field at some positions, and the case that gives each."""

    min: Floats
    max: Floats
    min_case: tuple[str, ...]
    max_case: tuple[str, ...]


@dataclass(frozen=True)
class Envelope:
    """Where cases tie, the first of them governs."""

    results: Sequence[CaseResult]

    def __repr__(self) -> str:
        return f"<Envelope of {', '.join(self.cases)}>"

    @lazy
    def cases(self) -> tuple[str, ...]:
        return tuple(case.name for case in self.results)

    @property
    def field_names(self) -> tuple[str, ...]:
        return self.results[0].field_names

    def min(self, field: str) -> Governing:
        case = min(self.results, key=lambda case: case[field].min.value)
        return Governing(case[field].min.value, case[field].min.at, case.name)

    def max(self, field: str) -> Governing:
        case = max(self.results, key=lambda case: case[field].max.value)
        return Governing(case[field].max.value, case[field].max.at, case.name)

    def band(self, field: str, x: ArrayLike) -> Band:
        values = np.array([case[field](np.ravel(x)) for case in self.results])
        low, high = (tuple(self.cases[case] for case in which) for which in (values.argmin(0), values.argmax(0)))
        return Band(values.min(axis=0), values.max(axis=0), low, high)

    def reactions(self, component: str) -> tuple[tuple[Governing, Governing], ...]:
        """Return the least and greatest "force", "axial", "moment" or "lateral" at each support, by position."""
        return self.forces("reactions", component)

    def forces(self, group: str, component: str) -> tuple[tuple[Governing, Governing], ...]:
        """Return the least and greatest of a component in each of "reactions", "connectors", "joints" or "inserts"."""
        bounds = []
        for items in zip(*(getattr(case, group) for case in self.results), strict=True):
            each = [Governing(getattr(i, component), i.at, case) for i, case in zip(items, self.cases, strict=True)]
            bounds.append((min(each, key=lambda g: g.value), max(each, key=lambda g: g.value)))
        return tuple(bounds)

    def stations(self) -> Floats:
        return np.unique(np.concatenate([case.stations() for case in self.results]))
