"""A core that is elastic up to its slip strength, slides at that shear flow, and unloads elastically."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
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
from tbfem.solver.subdivided.slip_mesh import MOST_GRADED, slip_mesh, softened, with_positions
from tbfem.solver.subdivided.slip_path import Ramp, between
from tbfem.solver.subdivided.slip_state import mesh_in_state, sliding_lengths

_MOST_FRONTS = 24
# Nodes are kept where the flow comes to this share of the strength, and for so many further.
_NEAR_SLIP, _SPARE_NODES = 0.8, 4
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
            alone = structure if member.count == 1 else Structure(member.take(np.array([beam])))
            ends[beam] = _first_loading(alone, own)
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
    structures, elastic = list(_structures(steps)), []
    for structure, step in zip(structures, steps, strict=True):
        solution = structure.solve_elastic(step.factors)
        elastic.append(replace(solution, faults=solution.faults | structure.mechanisms))
        if elastic[-1].faults:
            break
    if not any(_is_exceeded(solution)[0] for solution in elastic if not solution.faults):
        return elastic
    solutions: list[Solution] = []
    fronts = _around_fronts(structures[0].mesh, sliding)
    try:
        for end, step in zip(_ends(steps[: len(elastic)], structures[: len(elastic)], fronts), steps, strict=False):
            solutions.append(_solved(end, step.factors))
            if solutions[-1].faults:
                break
    except NoSolution as error:
        solutions.append(replace(elastic[len(solutions)], faults={0: error.fault}))
    return solutions


def _first_loading(structure: Structure, factors: Factors) -> _End:
    """The set slip has a kink at each front, so the load is applied again with nodes gathered there."""
    beam = _undivided(structure)
    ramp = Ramp(CoreFlow(beam, slip_mesh(structure.mesh, [beam.member])), {}, factors).follow()
    needed, lengths = _needed_nodes(ramp), tuple(sliding_lengths(ramp.core, ramp.corners[0][1], ramp.end))
    for is_rough in (True, False):
        if not len(around := _around_fronts(structure.mesh, lengths)):
            break
        ramp = ramp.retraced(CoreFlow(beam, with_positions(structure.mesh, np.concatenate((needed, around)))), is_rough)
        lengths = tuple(sliding_lengths(ramp.core, ramp.corners[0][1], ramp.end))
    return _End(mesh_in_state(ramp.core, ramp.end), Slid(lengths, ramp.dissipation))


def _needed_nodes(ramp: Ramp) -> Floats:
    """A long element is exact where nothing slides. But not in second order, and an ungraded mesh could hide a peak."""
    core = ramp.core
    if core.mesh.member.second_order or len(core.beam.structure.mesh.x) > MOST_GRADED:
        return core.x
    is_near = np.abs([point.flow for _, point in ramp.corners]).max(axis=0) > _NEAR_SLIP * core.strength
    return core.x[np.convolve(is_near, np.ones(2 * _SPARE_NODES + 1), "same") > 0]


def _around_fronts(mesh: Mesh, lengths: Sequence[Sliding]) -> Floats:
    fronts = np.setdiff1d([x for each in lengths for x in each[:2]], mesh.x)
    span = mesh.x[-1] / max(len(mesh.supports) - 1, 1)
    around: Floats = np.add.outer(fronts[:_MOST_FRONTS], _AROUND_A_FRONT * span)
    return around.ravel()


def _undivided(structure: Structure) -> Undivided:
    member = softened(structure.mesh.member)
    return Undivided(structure if _cores(member) == _cores(structure.mesh.member) else Structure(member))


def _cores(member: Member) -> tuple[object, ...]:
    return tuple(section.core for section in member.sections)


def _structures(steps: Sequence[Step]) -> Iterator[Structure]:
    """Steps with one core share a structure."""
    built: dict[tuple[object, ...], Structure] = {}
    for member, _ in steps:
        if member and (cores := _cores(member)) not in built:
            built[cores] = Structure(member)
        yield built[cores]


def _is_exceeded(solution: Solution) -> Flags:
    fields, mesh = solution.fields, solution.mesh
    found = find_candidates((fields.shear_flow / mesh.on_links(strength_of, fields.links))[None], fields.r)
    over = mesh.beam[fields.links[found.element[np.abs(found.value) > 1]]]
    return np.bincount(over, minlength=mesh.member.count) > 0


def _solved(end: _End, factors: Factors) -> Solution:
    return replace(Structure(end.mesh).solve_elastic(factors), slid=end.slid)


def _ends(steps: Sequence[Step], structures: Sequence[Structure], fronts: Floats) -> Iterator[_End]:
    beams = {structure: _undivided(structure) for structure in dict.fromkeys(structures)}
    mesh = with_positions(slip_mesh(structures[0].mesh, [beam.member for beam in beams.values()]), fronts)
    flows = {structure: CoreFlow(beam, mesh) for structure, beam in beams.items()}
    before: Factors = {}
    ramp = Ramp(flows[structures[0]], before, before).follow()
    for structure, (_, factors) in zip(structures, steps, strict=True):
        core, start, dissipation = flows[structure], ramp.end, 0.0
        if (is_new := core is not ramp.core) and any(before.values()):
            halfway = between(before, factors, 0.5)
            ramp, before = Ramp(ramp.core, before, halfway).follow(start), halfway
            dissipation = ramp.dissipation
        ramp, before = Ramp(core, before, factors).follow(ramp.end, is_new), factors
        slid = Slid(tuple(sliding_lengths(core, start, ramp.end)), dissipation + ramp.dissipation)
        yield _End(mesh_in_state(core, ramp.end), slid)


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
