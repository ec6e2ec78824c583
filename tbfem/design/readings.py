"""Solve any number of trials in batches of bounded size, and read every gauge on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from tbfem.design.gauge import Gauge, Trials
from tbfem.design.plan import Variant
from tbfem.design.ranges import Ranges
from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Flags, Floats, Indices, distinct
from tbfem.resolve import Problem

SCORE, DEMAND, LIMIT, AT = range(4)
UNSOLVABLE = Message("has values too far apart in size to be solved. Check their units.", Kind.UNSOLVABLE)

_NODES_AT_ONCE = 40_000


class Reader:
    """The gauges' rows stand one below another. `faults` and `floating` gather (variant, beam) pairs on the way.

    Where a gauge judges buckling, a trial that buckles is no fault: `buckled` keeps its point.
    """

    def __init__(self, problem: Problem, variants: Sequence[Variant], gauges: Sequence[Gauge]) -> None:
        self.ranges, self.gauges, self._member = Ranges(problem, variants), gauges, problem.member
        self.rows = [slice(*ends) for ends in pairwise(accumulate((gauge.rows for gauge in gauges), initial=0))]
        self.gauge_of_row = np.arange(len(gauges)).repeat([gauge.rows for gauge in gauges])
        cases = [frozenset(gauge.cases if gauge.rows else ()) for gauge in gauges]
        serves = [[variant.case.name in names for variant in variants] for names in cases]
        self.serves: Flags = np.array(serves, dtype=bool).reshape(len(gauges), len(variants))
        self.faults: dict[tuple[int, int], Message] = {}
        self.floating: set[tuple[int, int]] = set()
        self.buckled: dict[tuple[int, int], Floats] = {}
        self._judges_buckling = np.asarray(self.serves[[gauge.reads_buckled for gauge in gauges]].any(axis=0))

    def read(self, variant: Indices, beam: Indices, point: Floats, wanted: Flags | None = None) -> Floats:
        """Return (score, demand, limit or place; row; trial). `wanted` is by (gauge, trial). No reading scores −inf."""
        table = np.full((4, len(self.gauge_of_row), len(beam)), np.nan)
        wanted = self.serves[:, variant] if wanted is None else wanted
        with np.errstate(all="ignore"):
            for trials in self._batches(variant, beam, point):
                self._fill(table, trials, variant, beam, point, wanted)
            table[SCORE] = np.fmax(table[DEMAND] / table[LIMIT], -np.inf)
        return table

    def _batches(self, variant: Indices, beam: Indices, point: Floats) -> list[Indices]:
        """Keep together the trials that share a beam and its cores, since they share their solutions."""
        member = self._member
        bases = len(member.load_cases) + len(member.gaps) + 2
        if len(beam) * bases * member.node_estimate <= _NODES_AT_ONCE:
            return [np.arange(len(beam))]
        _, group = distinct(np.vstack((beam, self.ranges.cores(variant, beam, point).T)))
        order, sharing = group.argsort(kind="stable"), np.bincount(group)[group]
        cost = member.node_estimate * (np.minimum(bases / sharing, 2 + len(member.gaps) / 2) + 0.1)
        batch = (cost[order].cumsum() // _NODES_AT_ONCE).astype(np.intp)
        return np.split(order, np.flatnonzero(np.diff(batch)) + 1)

    def _fill(
        self, table: Floats, trials: Indices, variant: Indices, beam: Indices, point: Floats, wanted: Flags
    ) -> None:
        responses = self.ranges.respond(variant[trials], beam[trials], point[trials])

        def pair(trial: int) -> tuple[int, int]:
            return int(variant[trials[trial]]), int(beam[trials[trial]])

        if not all(np.abs(base.state.motion).max() < 1e100 for base in responses.bases):
            # An overflow in one beam spreads to its neighbours, so halve the batch until it stands alone.
            if len(trials) == 1:
                self.faults[pair(0)] = UNSOLVABLE
            for half in np.array_split(trials, 2) if len(trials) > 1 else ():
                self._fill(table, half, variant, beam, point, wanted)
            return
        buckled = {
            trial: fault
            for trial, fault in responses.faults.items()
            if fault.kind is Kind.BUCKLES and self._judges_buckling[variant[trials[trial]]]
        }
        self.buckled |= {pair(trial): point[trials[trial]] for trial in buckled}
        faults = {pair(trial): fault for trial, fault in responses.faults.items() if trial not in buckled}
        self.faults = faults | self.faults
        self.floating.update(map(pair, responses.floating))
        is_sound = np.ones(len(trials), dtype=bool)
        is_sound[list(responses.faults)] = False
        is_judged = is_sound.copy()
        is_judged[list(buckled)] = True
        for gauge, rows, is_wanted in zip(self.gauges, self.rows, wanted, strict=True):
            if len(within := np.flatnonzero(is_wanted[trials] & (is_judged if gauge.reads_buckled else is_sound))):
                chosen = trials[within]
                own = responses.only(within)
                if buckled and gauge.reads_buckled:
                    own = replace(own, faults={i: buckled[t] for i, t in enumerate(within.tolist()) if t in buckled})
                loaded = partial(self.ranges.trials, variant[chosen], beam[chosen], point[chosen])
                reading = gauge.read(Trials(variant[chosen], beam[chosen], own, loaded))
                for part, values in zip((DEMAND, LIMIT, AT), reading, strict=True):
                    table[part][rows, chosen] = values
