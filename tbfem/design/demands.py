"""What one solved case asks of each design limit, for every beam of a batch."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tbfem.model.fields import FIELDS, stresses_of
from tbfem.model.member import LoadSet
from tbfem.quantities.arrays import Floats, Indices
from tbfem.resolve import Problem
from tbfem.resolve.design import Limit, Limits, SpanLimit
from tbfem.solver import Solution
from tbfem.solver.extremes import find_candidates
from tbfem.solver.joints import joint_jumps
from tbfem.solver.spans import Bays, bay_deflections, peak_by_group, supporting_nodes


class Demands(NamedTuple):
    """One check, at any number of places on any of the beams. `extent` is the (start, end) of each span."""

    check: str
    place: str
    rule: str
    beam: Indices
    at: Floats
    demand: Floats
    limit: Floats
    extent: tuple[Floats, Floats] | None = None


def cases_to_check(problem: Problem, limits: Limits) -> list[LoadSet]:
    names = {*limits.serviceability, *limits.strength, *_travel_cases(problem, limits)}
    return [case for name, case in problem.cases.items() if name in names]


def _travel_cases(problem: Problem, limits: Limits) -> set[str]:
    """Joints move mostly with temperature, so every thermal case counts, whether it is listed or not."""
    if limits.joint_travel is None or not problem.member.joints:
        return set()
    return {*limits.serviceability, *(heating.case for heating in problem.heatings)}


def demands_of(solution: Solution, case: LoadSet, problem: Problem, limits: Limits) -> Iterator[Demands]:
    if case.name in limits.serviceability:
        if limits.deflection:
            yield from _deflections(solution, limits.deflection, limits)
        yield from _pane_deflections(solution, problem, limits.pane_deflection)
    if case.name in limits.strength:
        yield from _strengths(solution, limits)
    if limits.joint_travel and case.name in _travel_cases(problem, limits):
        mesh = solution.mesh
        travel = np.abs(joint_jumps(solution)[2:]).max(axis=0)
        allowed = np.zeros_like(travel) + limits.joint_travel.value
        at, beam = mesh.x[mesh.joints].ravel(), mesh.beam[mesh.joints].ravel()
        yield Demands(
            "joint_travel", "joint", limits.joint_travel.rule, beam, at, travel.ravel(), allowed.ravel(), (at, at)
        )


def _deflections(solution: Solution, limit: SpanLimit, limits: Limits) -> Iterator[Demands]:
    """Check between all the supports, and also across any whose gap stays open, since that one holds nothing."""
    every, bearing = supporting_nodes(solution), supporting_nodes(solution, bearing_only=True)
    count = solution.mesh.member.count
    factor = np.zeros(count) + limits.cantilever_factor
    cantilever_rule = f"{limit.rule}; for a cantilever, L is {factor[0]:g} × its length"
    for nodes in (every, bearing) if len(bearing) < len(every) else (every,):
        bays = bay_deflections(solution, nodes)
        spans, cantilevers = bays.where(bays.held_ends == 2), bays.where(bays.held_ends < 2)
        yield _over_bays("deflection", "span", limit.rule, spans, _allowed(limit, spans, 1.0, count))
        yield _over_bays(
            "deflection",
            "cantilever",
            cantilever_rule,
            cantilevers,
            _allowed(limit, cantilevers, factor[cantilevers.beam], count),
        )


def _pane_deflections(solution: Solution, problem: Problem, limit: SpanLimit) -> Iterator[Demands]:
    first = 0
    for edges in problem.panes:
        bays = bay_deflections(solution, solution.mesh.marks[first : first + len(edges)])
        panes = bays.where(bays.held_ends == 2)
        yield _over_bays(
            "pane_deflection", "pane", limit.rule, panes, _allowed(limit, panes, 1.0, solution.mesh.member.count)
        )
        first += len(edges)


def _allowed(limit: SpanLimit, bays: Bays, factor: Floats | float, count: int) -> Floats:
    """Lay the lengths out by beam, since a limit may use parameters that differ from beam to beam."""
    rank = np.arange(len(bays.beam)) - bays.beam.searchsorted(bays.beam)
    lengths = np.ones((rank.max(initial=0) + 1, count))
    lengths[rank, bays.beam] = (bays.end - bays.start) * factor
    # A formula that goes negative for some span allows nothing there.
    return np.asarray(np.fmax(limit.of(lengths)[rank, bays.beam], 1e-30))


def _over_bays(check: str, place: str, rule: str, bays: Bays, allowed: Floats) -> Demands:
    return Demands(check, place, rule, bays.beam, bays.at, np.abs(bays.peak), allowed, (bays.start, bays.end))


def _strengths(solution: Solution, limits: Limits) -> Iterator[Demands]:
    mesh, fields = solution.mesh, solution.fields
    for name in stresses_of(mesh.member):
        if limit := limits.stress[name.split("_")[1]]:
            yield _at_peak("stress", FIELDS[name].title.removeprefix("stress, "), fields.curve(name), solution, limit)
    if limits.insert_stress and any(s.insert and s.insert.extreme_fibre is not None for s in mesh.member.sections):
        (per_curvature,) = mesh.on_links(
            lambda s: (
                s.insert.modulus * s.insert.extreme_fibre if s.insert and s.insert.extreme_fibre is not None else 0.0,
            ),
            fields.links,
        )
        yield _at_peak("insert_stress", "insert", fields.curvature * per_curvature, solution, limits.insert_stress)
    if limits.shear_flow:
        yield _at_peak("shear_flow", "core", fields.shear_flow, solution, limits.shear_flow)
    if limits.core_tension:
        mean, rise = solution.loading.transverse[:, fields.links]
        pull = np.maximum(np.concatenate((rise - mean, -rise - mean)), 0.0)
        x = mesh.x[np.concatenate((fields.links, fields.links + 1))]
        yield _greatest(
            "core_tension", "core", pull, x, np.tile(mesh.beam[fields.links], 2), solution, limits.core_tension
        )


def _at_peak(check: str, place: str, curve: Floats, solution: Solution, limit: Limit) -> Demands:
    fields = solution.fields
    found = find_candidates(curve[None], fields.r)
    beam = solution.mesh.beam[fields.links][found.element]
    return _greatest(check, place, found.value, fields.positions(found.element, found.xi), beam, solution, limit)


def _greatest(
    check: str, place: str, values: Floats, x: Floats, beam: Indices, solution: Solution, limit: Limit
) -> Demands:
    count = solution.mesh.member.count
    peak, at = peak_by_group(values, x, beam, count)
    return Demands(check, place, limit.rule, np.arange(count), at, np.abs(peak), np.zeros(count) + limit.value)
