"""Supports with gaps, as a door's locks are: their forces, the play that is left, and when the first one bears."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from tbfem.analysis.cases import solve_alone
from tbfem.analysis.results import CaseResult, round_off, tidy
from tbfem.errors import UnstableError
from tbfem.model.member import LoadSet, Member
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH
from tbfem.solver import Structure
from tbfem.solver.spans import bay_deflections, rigid_nodes, supporting_nodes

# In K. A slipping core's bow levels off, so the search for a lock that bears has to end somewhere.
WIDEST_DIFFERENCE = 500.0
# A motion of the locks that is softer than this share of the beam is free.
_FREE = 1e-9


@dataclass(frozen=True)
class Lock:
    """A support with a gap. Each play is the travel that is left that way, from where the beam lies."""

    at: float
    force: float
    play_inward: float
    play_outward: float


def locks_of(result: CaseResult) -> tuple[Lock, ...]:
    """Return the locks of a case that has no settlement, in order of position."""
    solution, mesh = result.solution, result.solution.mesh
    sides = () if solution.contact is None else solution.contact[:, 0].tolist()
    locks = []
    for gap, side in zip(mesh.member.gaps, sides, strict=True):
        node, inward, outward = mesh.supports[gap.support, 0], float(gap.inward), float(gap.outward)
        travel = (float(solution.state.motion[node, 0]), inward, -outward)[side]
        force = tidy(result, float(solution.reactions[0, gap.support, 0]), FORCE)
        plays = (tidy(result, max(play, 0.0), LENGTH) for play in (inward - travel, outward + travel))
        locks.append(Lock(float(mesh.x[node]), force, *plays))
    return tuple(sorted(locks, key=lambda lock: lock.at))


def is_door(result: CaseResult) -> bool:
    """Say whether a beam needs its gaps to stand, and has a support between its outermost."""
    solution = result.solution
    return bool(solution.mesh.member.gaps) and len(rigid_nodes(solution)) < 2 < len(supporting_nodes(solution))


def main_bow(result: CaseResult) -> float:
    """Return the greatest bow of any span, or failing that of a cantilever. A door is one span, over all its locks."""
    nodes = supporting_nodes(result.solution)
    bays = bay_deflections(result.solution, np.sort(nodes)[[0, -1]] if is_door(result) else nodes)
    return tidy(result, max(bays.peak[bays.is_main].tolist(), key=abs), LENGTH)


def bearing_difference(member: Member, case: LoadSet, difference: float, source: str | None) -> float:
    """Return the difference between the faces at which a force first appears on a lock, or inf if none does.

    The case, whose own is `difference`, is scaled as a whole. Until a lock bears, the beam takes the shape that it
    would have with no locks, so the question is whether that shape fits in the gaps anywhere that the beam can move.
    """
    linear = replace(member.with_slip_strengths(None), second_order=False)
    room = _room_in_gaps(linear)
    factor = room(_free_shape(linear, case, 1.0, source))
    if factor == 0 or not (member.can_slip or member.second_order):
        return factor * difference
    from scipy.optimize import brentq

    @cache
    def excess(multiple: float) -> float:
        return 1 / max(room(_free_shape(member, case, multiple, source)), 1e-9) - 1 if multiple else -1.0

    widest = member.units.value(WIDEST_DIFFERENCE, "K") / difference
    low, high = 0.0, min(factor, widest)
    while excess(high) < 0:
        if high == widest:
            return math.inf
        low, high = high, min(6 * high, widest)
    return float(brentq(excess, low, high, rtol=1e-6)) * difference


def _free_shape(member: Member, case: LoadSet, multiple: float, source: str | None) -> Floats:
    """Return the deflection at each lock, with gaps too wide to close."""
    wide = tuple(gap._replace(inward=member.length, outward=member.length) for gap in member.gaps)
    scaled = replace(case, factors={index: multiple * factor for index, factor in case.factors.items()})
    solution = solve_alone(replace(member, gaps=wide), scaled, source)
    shape: Floats = solution.state.motion[solution.mesh.supports[[gap.support for gap in wide], 0], 0]
    return np.where(np.abs(shape) > round_off(solution, LENGTH), shape, 0.0)


def _room_in_gaps(member: Member) -> Callable[[Floats], float]:
    """Return the function that gives the greatest multiple of a shape that fits in the gaps."""
    from scipy.optimize import linprog

    gaps = Structure(member).gaps
    stiffnesses, motions = np.linalg.eigh(gaps.stiffness[0])
    free = motions[:, stiffnesses < _FREE * gaps.typical[0]]
    plays = np.array([(gap.inward, gap.outward) for gap in member.gaps], dtype=float).T.ravel()
    stops = np.isfinite(plays) & np.tile([member.supports[gap.support].deflection > 0 for gap in member.gaps], 2)

    def room(shape: Floats) -> float:
        size, scale = np.abs(shape).max(), plays[stops].max(initial=0.0) or 1.0
        if size == 0 or not stops.any():
            return math.inf
        travels = np.column_stack((shape / size, free))
        best = linprog(
            -np.eye(travels.shape[1])[0],
            A_ub=np.vstack((travels, -travels))[stops],
            b_ub=plays[stops] / scale,
            bounds=[(0, 1 / _FREE), *[(None, None)] * free.shape[1]],
        ).x
        if best is None:
            raise UnstableError("its fit in the gaps could not be settled.")
        return math.inf if best[0] > 0.5 / _FREE else float(best[0] * scale / size) + 0.0

    return room
