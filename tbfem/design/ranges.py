"""What is known only as a range: the cores, and the temperatures of the climate chart.

A point has a coordinate from 0 to 1 for each range. At 0 the beam is as a plain solve takes it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tbfem.design.plan import Variant
from tbfem.design.slipping import lets_slip, slip_strengths
from tbfem.model.member import CoreRange, Member, Strip, StripKind
from tbfem.quantities.arrays import Floats, Indices, distinct, number_of, stack
from tbfem.resolve import Problem
from tbfem.solver.superposition import Responses, respond

_HEATS = (StripKind.HEAT_EXTERIOR, StripKind.HEAT_INTERIOR)
# The response is smooth in the logarithm of the core, and has no feature as narrow as this.
_CORE_STEP = 0.45
# A beam that slides costs a hundred times as much, so its grid is coarser and the climb does more.
_CORE_STEP_IF_SLIPPING = 1.2
_MOST_LEVELS = 41
_MOST_CORES_IN_A_GRID = 250
MOST_RANGES_IN_A_GRID = 7
# A rigid core's stiffness times this makes α·L = 1. Below that, the response is all but linear in the core.
_BARELY_ACTING = 1e-22


class Ranges:
    """Tables are by (variant, beam, …). The cores' coordinates come first, then two for each season.

    Every check gets its beams from here, and their cores are elastic unless `slips`.
    """

    def __init__(self, problem: Problem, variants: Sequence[Variant]) -> None:
        member, self._seasons = problem.member, problem.climate
        self.slips = lets_slip(problem)
        self._slip_strengths = slip_strengths(member, [core for _, core in variants]) if self.slips else None
        member = member.with_slip_strengths(None) if member.can_slip else member
        count, cases = member.count, len(member.load_cases)
        self._member = _with_unit_heats(member) if self._seasons else member
        self._factors = np.zeros((len(variants), count, len(self._member.load_cases)))
        self.applies = np.zeros((len(variants), count), dtype=bool)
        for index, (case, core) in enumerate(variants):
            self._factors[index][:, list(case.factors)] = stack(list(case.factors.values()), count).T
            self.applies[index] = core.applies
        cores = {id(core.stiffness): core.stiffness or member.core for _, core in variants}
        self._core = np.array([list(cores).index(id(core.stiffness)) for _, core in variants], dtype=np.intp)
        self._low, self._high, self._floor, self._coordinate = _core_tables(list(cores.values()), member)
        self.core_ranges = int(self._coordinate.max(initial=-1)) + 1
        self._season_cases = [member.load_cases.index(season.heating.case) for season in self._seasons for _ in _HEATS]
        self._reach = stack([reach for season in self._seasons for reach in season.reach], count).T
        self._heat_cases = slice(cases, None)
        # Sliding spreads gradually, so unlike a gap it puts no ridge in the response.
        self.is_smooth = member.is_linear
        self.is_linear = self.is_smooth and not self.slips

    def levels(self, variant: Indices, beam: Indices) -> Indices:
        """Return (trial, coordinate): how many points a first grid needs along each range; 1 where there is none."""
        core = self._core[variant]
        widths = np.log((self._high + self._floor) / (self._low + self._floor))[core, beam]
        step = _CORE_STEP_IF_SLIPPING if self.slips else _CORE_STEP
        wanted = np.where(widths > 0, np.clip(np.ceil(widths / step) + 1, 3, _MOST_LEVELS), 1).astype(np.intp)
        levels = np.ones((len(variant), self.core_ranges + 1), dtype=np.intp)
        np.maximum.at(levels, (np.arange(len(variant))[:, None], self._coordinate[core]), wanted)
        levels = levels[:, :-1]
        most = _MOST_CORES_IN_A_GRID ** (1 / np.maximum((levels > 1).sum(axis=1, keepdims=True), 1))
        levels = np.minimum(levels, np.maximum(most.astype(np.intp), 2))
        moves = self._factors[variant, beam][:, self._season_cases] * self._reach[beam] != 0
        return np.hstack((levels, np.where(moves, 2 if self.is_smooth else 3, 1)))

    def cores(self, variant: Indices, beam: Indices, point: Floats) -> Floats:
        """Return (trial, section): the core stiffness at each point."""
        core = self._core[variant]
        low, high, floor = self._low[core, beam], self._high[core, beam], self._floor[core, beam]
        along = np.take_along_axis(np.hstack((point, np.zeros((len(point), 1)))), self._coordinate[core], axis=1)
        between = (low + floor) * ((high + floor) / (low + floor)) ** along - floor
        return np.where(along == 0, low, np.where(along == 1, high, between))

    def slip_strengths(self, variant: Indices, beam: Indices) -> Floats:
        """Return (trial, section): where the core slides. It has no columns unless the core may slip."""
        return np.empty((len(beam), 0)) if self._slip_strengths is None else self._slip_strengths[variant, beam]

    def core_shares(self, variant: int, point: Floats) -> list[float]:
        """Return, for a single beam, how far along each of its ranges of cores a point lies."""
        core = self._core[variant]
        is_ranged = self._high[core, 0] > self._low[core, 0]
        return [float(point[coordinate]) for coordinate in self._coordinate[core][is_ranged]]

    def warming(self, beam: Indices, point: Floats) -> Floats:
        """Return (trial, season, face): how much warmer each face is than in a plain solve."""
        return (self._reach[beam] * point[:, self.core_ranges :]).reshape(len(beam), -1, len(_HEATS))

    def trials(self, variant: Indices, beam: Indices, point: Floats) -> tuple[Member, Indices, Floats]:
        """Return the distinct beams as a batch, the one that each trial is on, and each trial's load factors."""
        cores, factors = self.cores(variant, beam, point), self._factors[variant, beam]
        if self._seasons:
            acting = factors[:, self._season_cases].reshape(len(beam), -1, len(_HEATS))
            factors[:, self._heat_cases] = (acting * self.warming(beam, point)).sum(axis=1)
        strengths = self.slip_strengths(variant, beam)
        first, which = distinct(np.vstack((beam, cores.T, np.nan_to_num(strengths.T, posinf=-1.0))))
        member = self._member.take(beam[first]).with_cores(tuple(map(number_of, cores[first].T)))
        if np.isfinite(strengths).any():
            member = member.with_slip_strengths(tuple(map(number_of, strengths[first].T)))
        return member, which, factors

    def respond(self, variant: Indices, beam: Indices, point: Floats) -> Responses:
        return respond(*self.trials(variant, beam, point))


def _with_unit_heats(member: Member) -> Member:
    """Add a load case for each face that warms it by one degree."""
    first = len(member.load_cases)
    strips = (Strip(first + face, kind, 0.0, member.length, 1.0, 1.0) for face, kind in enumerate(_HEATS))
    return replace(member, load_cases=(*member.load_cases, "", ""), strips=(*member.strips, *strips))


def _core_tables(cores: Sequence[CoreRange], member: Member) -> tuple[Floats, Floats, Floats, Indices]:
    """Return low, high and floor by (core, beam, section), and by (core, section) a coordinate, or −1 for none.

    Points are spread evenly in the logarithm of the stiffness plus its floor, so that a range may start at zero.
    """
    count, shape = member.count, (len(cores), member.count, len(member.sections))
    low = np.array([stack(core.low, count).T for core in cores]).reshape(shape)
    high = np.array([stack(core.high or core.low, count).T for core in cores]).reshape(shape)
    floor = np.zeros(shape) + _BARELY_ACTING * stack(member.rigid_cores(), count).T
    if member.is_one_piece:
        floor[:] = 1.0  # its core is zero throughout, and any floor keeps the logarithms finite
    # An insert in the beam's own section does not give it another core.
    is_own = np.array([section.is_own_with_insert for section in member.sections])
    is_ranged = np.any(high > low, axis=1) & ~is_own
    coordinate = np.where(is_ranged, is_ranged.cumsum(axis=1) - 1, -1)
    coordinate[:, is_own], floor[..., is_own] = coordinate[:, :1], floor[..., :1]
    for index, core in enumerate(cores):
        if core.together and is_ranged[index].any():
            coordinate[index] = np.minimum(coordinate[index], 0)
            share = (floor[index] / np.maximum(high[index], 1e-200)).min(axis=1, keepdims=True)
            floor[index] = np.where(high[index] > 0, share * high[index], floor[index])
    return low, high, floor, coordinate
