"""What the search reads off each trial."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from tbfem.design.stresses import stress_peaks
from tbfem.model.fields import FIELDS, SURFACES
from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats, Indices, Number
from tbfem.solver.peaks import field_peaks
from tbfem.solver.superposition import Responses


class Trials(NamedTuple):
    """Each trial is one of the plan's variants, on one of the problem's beams, at one point of the ranges.

    `loaded` gives them as the arguments of `respond`, for a gauge that has to solve them in another way.
    """

    variant: Indices
    beam: Indices
    responses: Responses
    loaded: Callable[[], tuple[Member, Indices, Floats]]

    def each(self, number: Number) -> Floats:
        """Return, by trial, a number that the problem gives by beam."""
        return number[self.beam] if isinstance(number, np.ndarray) else np.full(len(self.beam), number)


class Reading(NamedTuple):
    """By (row, trial), or anything that spreads to that. A demand is nan where a beam has no such row."""

    demand: Floats
    limit: Number = 1.0
    at: Number = 0.0


class Focus(Enum):
    """Which greatest value has to be right. The search spends nothing on rows that cannot give it.

    GAUGE is the greatest of one gauge's rows and cases. CASE and BEAM are taken over all gauges with that focus.
    """

    ROW_IN_CASE = auto()
    ROW = auto()
    GAUGE = auto()
    CASE = auto()
    BEAM = auto()
    NONE = auto()


class Gauge(ABC):
    """Rows of demand and limit, whose ratio the search makes as great as the ranges allow, in each of `cases`."""

    cases: Collection[str]
    rows: int
    # A convex gauge on a linear beam is greatest at a corner of the climate chart.
    is_convex = True
    # If set, it is also given the trials that have buckled, whose responses mean nothing.
    reads_buckled = False

    @abstractmethod
    def read(self, trials: Trials) -> Reading: ...


class FieldPeaks(Gauge):
    """A row for each group of fields: the greatest magnitude that any of them reaches. Stress includes the lateral."""

    def __init__(self, groups: Sequence[Sequence[str]], cases: Collection[str]) -> None:
        self._groups, self.cases, self.rows = groups, cases, len(groups)

    def read(self, trials: Trials) -> Reading:
        return Reading(self.of(trials.responses))

    def of(self, responses: Responses) -> Floats:
        field_peaks(responses, [name for names in self._groups for name in names])  # one search serves all groups
        rows = []
        for names in self._groups:
            peaks = (stress_peaks if names[0] in SURFACES else field_peaks)(responses, names)
            rows.append(responses.tidy(np.abs(peaks.value).max(axis=0), FIELDS[names[0]].dimension))
        return np.array(rows)
