"""Deflection between supports: over each span and cantilever, or between any other nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Flags, Floats, Indices, stack
from tbfem.solver.curves import CONSTANT
from tbfem.solver.extremes import find_candidates, greatest
from tbfem.solver.solution import Solution

# Values this close, as a share of the larger, are equal extremes.
TIE = 1e-11


class Bays(NamedTuple):
    """The runs of elements between dividing nodes, in order along each beam in turn."""

    beam: Indices
    start: Floats
    end: Floats
    held_ends: Indices  # 2 for a span and 1 for a cantilever
    peak: Floats
    at: Floats

    @property
    def is_main(self) -> Flags:
        """The spans, or the cantilevers if there is no span."""
        is_span: Flags = self.held_ends == 2
        return is_span if is_span.any() else ~is_span

    def where(self, chosen: Flags) -> Bays:
        return Bays._make(column[chosen] for column in self)


def supporting_nodes(solution: Solution, bearing_only: bool = False) -> Indices:
    """Return the nodes whose deflection is held. With `bearing_only`, leave out supports whose gaps are open."""
    member = solution.mesh.member
    holds: Flags = stack([support.deflection for support in member.supports], member.count) > 0
    if bearing_only and solution.contact is not None:
        holds[[gap.support for gap in member.gaps]] &= solution.contact != 0
    return solution.mesh.supports[holds]


def rigid_nodes(solution: Solution) -> Indices:
    """Return the nodes whose supports yield neither by a spring nor by a gap."""
    member = solution.mesh.member
    rigid: Flags = stack([support.deflection for support in member.supports], member.count) == np.inf
    for support, inward, outward in member.gaps:
        rigid[support] &= inward + outward == 0
    return solution.mesh.supports[rigid]


def bay_deflections(solution: Solution, dividers: Indices, from_chord: bool = True) -> Bays:
    """Return each bay's peak deflection: from the chord of its ends, or for a cantilever from its one support."""
    mesh, fields = solution.mesh, solution.fields
    divides = np.zeros(len(mesh.x), dtype=bool)
    divides[dividers] = True
    opens = divides.copy()
    opens[mesh.first] = True
    run = opens.cumsum()[fields.links]
    is_first = np.concatenate(([True], run[1:] != run[:-1]))
    bay = is_first.cumsum() - 1
    start = opens.nonzero()[0][run[is_first] - 1]
    end = fields.links[np.append(is_first[1:], True)] + 1

    curve = fields.deflection
    if from_chord:
        w = solution.state.motion[:, 0]
        left, right = np.where(divides[start], w[start], w[end]), np.where(divides[end], w[end], w[start])
        slope = ((right - left) / (mesh.x[end] - mesh.x[start]))[bay]
        curve = curve.copy()
        curve[CONSTANT] -= left[bay] + slope * (mesh.x[fields.links] + fields.half - mesh.x[start][bay])
        curve[CONSTANT + 1] -= slope * fields.half
    found = find_candidates(curve[None], fields.r)
    peak, at = peak_by_group(found.value, fields.positions(found.element, found.xi), bay[found.element], len(start))
    return Bays(mesh.beam[start], mesh.x[start], mesh.x[end], divides[start].astype(np.intp) + divides[end], peak, at)


def peak_by_group(values: Floats, x: Floats, group: Indices, groups: int) -> tuple[Floats, Floats]:
    """Return the value of greatest magnitude in each group, with its sign, and its position."""
    sizes, largest = np.abs(values), np.zeros(groups)
    np.maximum.at(largest, group, sizes)
    winner = greatest(sizes, x, group, groups, TIE * largest)
    return values[winner], x[winner]
