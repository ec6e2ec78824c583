"""A core that is elastic up to its slip strength, slides at that shear flow, and unloads elastically."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tbfem.model.member import Member
from tbfem.quantities.arrays import Flags, Floats
from tbfem.solver.extremes import find_candidates
from tbfem.solver.mesh import CoreState, Mesh, build_mesh
from tbfem.solver.solution import Slid, Sliding, Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.core_flow import CoreFlow, Factors, NoSolution, Undivided, strength_of
from tbfem.solver.subdivided.one_thread import on_one_thread
from tbfem.solver.subdivided.refining import with_nodes
from tbfem.solver.subdivided.slip_mesh import slip_mesh, softened
from tbfem.solver.subdivided.slip_path import Point, Ramp, between

# Where the kinks of sp ripple the elastic law's flow by more than this share of the strength, nodal flows are given.
_RIPPLE = 1.5e-3
_SHARPENINGS, _MOST_FRONTS = 2, 24
_NO_FRONTS = np.zeros(0)
# Shares of the length at which nodes stand on either side of a front, to find it closely.
_AROUND_A_FRONT = np.outer((-1, 1), 2e-5 * 1.35 ** np.arange(22)).ravel()


class Step(NamedTuple):
    """The loads at the end of a step, and the member with that step's core; or None to keep the core before it."""

    member: Member | None
    factors: Factors


class _End(NamedTuple):
    mesh: Mesh
    slid: Slid


@on_one_thread
def solve_slipping(structure: Structure, factors: Factors) -> Solution:
    """Apply the loads in proportion to each beam of a batch. Those that never reach their strength stay exact."""
    elastic, member = structure.solve_elastic(factors), structure.mesh.member
    slips = _is_exceeded(elastic)
    slips[[*elastic.faults, *structure.mechanisms]] = False
    ends, faults = {}, dict(elastic.faults)
    for beam in np.flatnonzero(slips).tolist():
        own = {
            case: float(factor[beam]) if isinstance(factor, np.ndarray) else factor for case, factor in factors.items()
        }
        try:
            ends[beam] = _first_loading(Step(member.take(np.array([beam])), own))
        except NoSolution as error:
            faults[beam] = error.fault
    if not ends:
        return replace(elastic, faults=faults)
    if member.count == 1:
        return _solved(ends[0], factors)
    solution = Structure(_joined(softened(member, slips), ends)).solve_elastic(factors)
    return replace(solution, faults=solution.faults | faults)


@on_one_thread
def follow(steps: Sequence[Step], sliding: Sequence[Sliding] = ()) -> list[Solution]:
    """Return the end of each step of a single beam's history, as far as the first that has a fault.

    The first step has a member. Between two loaded cases the core changes halfway, and otherwise at once.
    Nodes are gathered at the ends of any lengths that are known to be `sliding`.
    """
    members, elastic = _members(steps), []
    for member, step in zip(members, steps, strict=True):
        structure = Structure(member)
        solution = structure.solve_elastic(step.factors)
        elastic.append(replace(solution, faults=solution.faults | structure.mechanisms))
        if elastic[-1].faults:
            break
    if not any(_is_exceeded(solution)[0] for solution in elastic if not solution.faults):
        return elastic
    solutions: list[Solution] = []
    fronts = _around_fronts(members[0], sliding) if sliding else _NO_FRONTS
    try:
        for end, step in zip(_ends(steps[: len(elastic)], fronts), steps, strict=False):
            solutions.append(_solved(end, step.factors))
            if solutions[-1].faults:
                break
    except NoSolution as error:
        solutions.append(replace(elastic[len(solutions)], faults={0: error.fault}))
    return solutions


def _first_loading(step: Step) -> _End:
    """The set slip has a kink at each front, so the load is applied again with nodes gathered there."""
    (end,) = _ends([step], _NO_FRONTS)
    for _ in range(_SHARPENINGS):
        if len(around := _around_fronts(end.mesh.member, end.slid.lengths)):
            (end,) = _ends([step], around)
    return end


def _around_fronts(member: Member, lengths: Sequence[Sliding]) -> Floats:
    fronts = np.setdiff1d([x for each in lengths for x in each[:2]], build_mesh(member).x)
    span = member.length / max(len(member.supports) - 1, 1)
    around: Floats = np.add.outer(fronts[:_MOST_FRONTS], _AROUND_A_FRONT * span)
    return around.ravel()


def _members(steps: Sequence[Step]) -> list[Member]:
    members: list[Member] = []
    for step in steps:
        members.append(step.member or members[-1])
    return members


def _is_exceeded(solution: Solution) -> Flags:
    fields, mesh = solution.fields, solution.mesh
    found = find_candidates((fields.shear_flow / mesh.on_links(strength_of, fields.links))[None], fields.r)
    over = mesh.beam[fields.links[found.element[np.abs(found.value) > 1]]]
    return np.bincount(over, minlength=mesh.member.count) > 0


def _solved(end: _End, factors: Factors) -> Solution:
    return replace(Structure(end.mesh).solve_elastic(factors), slid=end.slid)


def _ends(steps: Sequence[Step], fronts: Floats) -> Iterator[_End]:
    members = _members(steps)
    kinds = {tuple(section.core for section in member.sections): softened(member) for member in members}
    mesh = slip_mesh(list(kinds.values()), fronts)
    flows = {kind: CoreFlow(Undivided(Structure(member)), mesh) for kind, member in kinds.items()}
    cores = [flows[tuple(section.core for section in member.sections)] for member in members]
    point = Point(*np.zeros((3, len(cores[0].weight))))
    first = (cores[0], Step(None, {}))
    for (earlier, before), (core, step) in pairwise((first, *zip(cores, steps, strict=True))):
        ramps = [Ramp(core, before.factors, step.factors)]
        if core is not earlier and any(before.factors.values()):
            halfway = between(before.factors, step.factors, 0.5)
            ramps = [Ramp(earlier, before.factors, halfway), Ramp(core, halfway, step.factors)]
        start = point
        for ramp in ramps:
            point = ramp.follow(point)
        way = np.sign(point.flow) * (np.abs(point.flow) >= core.strength * (1 - 1e-6))
        slid = Slid(
            tuple(_lengths(core, point, way * (point.slip != start.slip))), sum(ramp.dissipation for ramp in ramps)
        )
        yield _End(_state(core, point, way), slid)


def _state(core: CoreFlow, point: Point, way: Floats) -> Mesh:
    strength, (left, right) = core.strength, core.ends
    stiffness, decay = core.mesh.on_links(lambda s: (s.core.stiffness, s.slip_decay), core.links)
    length = core.mesh.length[core.links]
    slope, kink = (point.slip[right] - point.slip[left]) / length, np.zeros(len(strength))
    kink[right[:-1]] = np.abs(np.diff(slope)) * (right[:-1] == left[1:])
    ripple = stiffness * kink[core.ends].max(axis=0) * length / (12 + 2 * decay * length)
    is_nodal = (way[left] * way[right] > 0) | (ripple > _RIPPLE * strength[left])
    return core.with_slip(point.slip, point.flow, np.tile(is_nodal, (2, 1)), np.where(strength < np.inf, strength, 0.0))


def _lengths(core: CoreFlow, point: Point, way: Floats) -> Iterator[Sliding]:
    """A front lies where the flow on its elastic side, carried on in a straight line, reaches the strength."""
    x, size = core.x, len(way)
    # A coordinate's flow is a mean under its hat, so it belongs to the hat's centroid.
    lean = core.mesh.length[core.links] ** 2 / 6
    centre = x + np.bincount(core.ends.ravel(), np.concatenate((lean, -lean))) / core.weight
    is_joined = np.zeros(size + 1, dtype=bool)
    is_joined[core.ends[1]] = True

    def front(last: int, toward: int) -> float:
        # The first hat beyond the front still holds some slip, so the line runs through the next two.
        beside, near, far = last + toward, last + 2 * toward, last + 3 * toward
        if not is_joined[max(last, beside)]:
            return float(x[last])
        has_room = is_joined[max(beside, near)] and is_joined[max(near, far)] and not way[[beside, near, far]].any()
        fall = way[last] * (point.flow[near] - point.flow[far]) if has_room else 0.0
        if fall <= 0:
            return float((x[last] + x[beside]) / 2)
        short = (core.strength[last] - way[last] * point.flow[near]) / fall
        inner = last - toward * is_joined[max(last, last - toward)]
        bounds = sorted(((x[last] + x[inner]) / 2, (x[beside] + x[near]) / 2))
        return float(np.clip(centre[near] - short * (centre[far] - centre[near]), *bounds))

    is_start = np.append(True, np.diff(way) != 0)
    is_start[core.ends[0, 1:]] |= (np.diff(core.links) > 1) | (np.diff(core.mesh.link_section[core.links]) != 0)
    starts = np.flatnonzero(is_start)
    for first, after in pairwise((*starts.tolist(), size)):
        if way[first]:
            yield Sliding(front(first, -1), front(after - 1, 1), float(way[first] * core.strength[first]))


def _joined(member: Member, ends: dict[int, _End]) -> Mesh:
    """Return a batch's mesh with each sliding beam's own nodes and state."""
    mesh = build_mesh(member)
    beam = np.concatenate([np.full(len(end.mesh.x), beam) for beam, end in ends.items()])
    x = np.concatenate([end.mesh.x for end in ends.values()])
    link = (mesh.beam + 1j * mesh.x).searchsorted(beam + 1j * x, "right") - 1
    inside = mesh.length[link] > 0
    mesh = with_nodes(mesh, link[inside], x[inside])
    state = np.zeros((len(CoreState._fields), 2, len(mesh.x)))
    for index, end in ends.items():
        own = slice(mesh.first[index], mesh.last[index] + 1)
        source = end.mesh.x.searchsorted(mesh.x[own] + mesh.length[own] / 2, "right") - 1
        state[..., own] = np.array(end.mesh.core_state)[..., source]
    return replace(mesh, core_state=CoreState(*state))
