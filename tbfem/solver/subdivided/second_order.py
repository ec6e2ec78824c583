"""Equilibrium with the term N·w′, where N is the solution's own.

The term is a load f = −W·y on the tilts y of a subdivided beam, and y = y0 + G·f. Below buckling, I + W·G is positive
definite in the product f·G·f, so conjugate gradients solve it with the factors of the linear system, in a number of
steps that does not grow with the beam. N and the contact in the gaps are then updated, until nothing changes.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Flags, Floats, Number
from tbfem.solver.contact import Contact, find_contact
from tbfem.solver.curves import CONSTANT
from tbfem.solver.element import STRETCH
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.critical import Buckled, by_beam, critical_factors, shared_bound
from tbfem.solver.subdivided.flexibility import Flexibility, axial_force_of, geometric_blocks, tilted, tilts_of
from tbfem.solver.subdivided.refining import finer_mesh

# The share of the greatest shear force by which N·ŵ′ may miss N·w′ anywhere. Every other field is closer.
_SHEAR_ERROR = 5e-7
_MOST_MESHES = 6
_SETTLED = 1e-9
# A pass gains seven digits, so one that starts this close is the last.
_NEARLY = 1e-3
_MOST_PASSES, _MOST_STEPS = 60, 200
_NO_EQUILIBRIUM = Message(
    "finds no stable equilibrium in second order: the axial force that its own bending brings would buckle it.",
    Kind.BUCKLES,
)
# The cases of one structure share a bound on its buckling force.
_BOUNDS: WeakKeyDictionary[Structure, Callable[[], Floats]] = WeakKeyDictionary()


class _Balance(NamedTuple):
    tilts: Floats  # f
    contact: Contact | None
    is_settled: Flags


def solve_second_order(structure: Structure, factors: Mapping[int, Number]) -> Solution:
    first, bound = (
        structure.solve_first_order(factors),
        _BOUNDS.setdefault(structure, shared_bound(structure.mesh.member)),
    )
    is_sound = np.ones(first.mesh.member.count, dtype=bool)
    is_sound[[*first.faults, *structure.mechanisms]] = False
    critical = np.where(is_sound, critical_factors(first, 1.0, bound), np.inf)
    buckled: dict[int, Message] = {
        beam: Buckled.at(float(critical[beam])) for beam in np.flatnonzero(critical <= 1 + _SETTLED).tolist()
    }
    is_sound[list(buckled)] = False
    solution = first
    for attempt in range(_MOST_MESHES):
        mesh = _finer(solution, is_sound)
        if attempt and mesh is None:
            break
        finer = Structure(mesh) if mesh else structure
        solution = _solve(finer, finer.solve_closed(factors), is_sound)
        is_sound[list(solution.faults)] = False
        buckled = solution.faults | buckled
    faults = first.faults | buckled
    if _has_changed(first, solution):
        final = critical_factors(solution, 1.0, bound)
        faults = {
            beam: _unstable(float(final[beam])) for beam in np.flatnonzero(is_sound & (final <= 1)).tolist()
        } | faults
    return replace(solution, faults=faults)


def solve_on_own_mesh(structure: Structure, loading: Loading, bound: Callable[[], Floats]) -> Solution:
    """Solve a single beam that is subdivided already."""
    solution = _solve(structure, structure.solve_at(loading, None), np.ones(1, dtype=bool))
    if (factor := float(critical_factors(solution, 1.0, bound)[0])) <= 1 + _SETTLED:
        return replace(solution, faults={0: Buckled.at(factor)})
    return solution


def _unstable(factor: float) -> Buckled:
    fault = Buckled(_NO_EQUILIBRIUM, Kind.BUCKLES)
    fault.factor = factor
    return fault


def _has_changed(first: Solution, second: Solution) -> bool:
    """Say whether the axial reactions or the contact differ, so that the first-order buckling factor may not hold."""
    moved = np.abs(second.reactions[1] - first.reactions[1]) > 1e-6 * first.response.axial_force
    return bool(moved.any() or np.any(first.contact != second.contact))


def _finer(solution: Solution, is_sound: Flags) -> Mesh | None:
    mesh, fields = solution.mesh, solution.fields
    beam, force = mesh.beam[fields.links], np.abs(fields.axial_force).sum(axis=0)
    linear, middle = fields.shear[CONSTANT + 1], fields.shear[CONSTANT]
    at_ends = np.abs(middle + fields.shear[CONSTANT + 2]) + np.abs(linear)
    turned, shear = 0.1 * force * np.abs(solution.state.motion[fields.links, 1]), np.zeros(len(is_sound))
    np.maximum.at(shear, beam, np.max((at_ends, np.abs(middle), turned), axis=0))
    allowed = np.maximum(_SHEAR_ERROR * shear, 1e-11 * solution.response.shear)[beam]
    matters = is_sound[beam] & (force > 0)
    return finer_mesh(fields, np.divide(allowed, force, out=np.full(len(beam), np.inf), where=matters))


def _solve(structure: Structure, closed: Solution, is_sound: Flags) -> Solution:
    tilts, contact, is_settled = _balance(structure, closed, is_sound)
    solution = structure.solve_at(tilted(closed.loading, tilts), contact)
    unsettled = {beam: _unstable(1.0) for beam in np.flatnonzero(is_sound & ~is_settled).tolist()}
    return replace(solution, faults=unsettled | solution.faults)


def _balance(structure: Structure, closed: Solution, is_sound: Flags) -> _Balance:
    """For a given N the beam is linear but for its gaps, so it is solved closed, and for a unit travel of each gap."""
    mesh, flexibility = structure.mesh, Flexibility(closed.system)
    bases = [closed, *structure.unit_travels]
    first_tilts = np.array([tilts_of(base.fields) for base in bases])
    first_forces = np.array([base.state.forces[:, STRETCH] for base in bases])
    axial_force = axial_force_of(closed.fields) * is_sound[mesh.beam]
    of_loads, loads, contact = axial_force[0] - first_forces[0], np.zeros(first_tilts.shape), None
    forces, weights = first_forces.copy(), np.ones((len(bases), len(mesh.x)))
    miss = np.zeros(len(mesh.x))
    relaxation: Floats = np.ones(len(is_sound))
    for _ in range(_MOST_PASSES):
        blocks, change = geometric_blocks(axial_force, mesh.length), np.zeros(len(is_sound))
        for base, tilts in enumerate(first_tilts):
            loads[base], added, left = _improve(flexibility, blocks, tilts, loads[base])
            forces[base], change = first_forces[base] + added, np.maximum(change, left)
        if len(bases) > 1:
            contact = _contact(structure, closed, first_tilts[1:], loads)
            weights[1:] = contact.travel.T[:, mesh.beam]
        earlier, miss = miss, (of_loads + (weights * forces).sum(axis=0) - axial_force[0]) * is_sound[mesh.beam]
        miss[mesh.length == 0] = 0.0
        scale = np.maximum.reduceat(np.abs(axial_force[0]), mesh.first) + 1e-3 * closed.response.shear
        is_settled = (change <= _NEARLY) & (np.maximum.reduceat(np.abs(miss), mesh.first) <= _SETTLED * scale)
        if is_settled.all():
            break
        relaxation = _aitken(mesh, relaxation, earlier, miss)
        axial_force[0] += relaxation[mesh.beam] * miss
    return _Balance(np.einsum("bn,bin->in", weights, loads), contact, is_settled)


def _aitken(mesh: Mesh, relaxation: Floats, earlier: Floats, miss: Floats) -> Floats:
    """Bending can relieve a trapped beam's force so much that a plain iteration would swing. The secant damps it."""
    step = miss - earlier
    along, size = (np.add.reduceat(values * step, mesh.first) for values in (earlier, step))
    secant = np.divide(-relaxation * along, size, out=np.ones(len(size)), where=(size > 0) & (along != 0))
    return np.clip(secant, 0.01, 3.0)


def _improve(flexibility: Flexibility, blocks: Floats, first: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
    """Bring f closer to −W·(y0 + G·f). Return it, the axial force that it adds, and the share by which it was out."""
    mesh = flexibility.mesh

    def pushed(tilts: Floats) -> Floats:
        pushes: Floats = np.einsum("eij,je->ie", blocks, tilts)
        return pushes

    tilts, force = flexibility.respond(loads)
    tilts += first
    residual = -pushed(tilts) - loads
    shape, stretch = flexibility.respond(residual)
    size, energy = by_beam(mesh, residual * shape), by_beam(mesh, np.abs(tilts * pushed(tilts)))
    out = np.sqrt(np.divide(np.abs(size), energy, out=np.zeros(len(size)), where=energy > 0))
    enough = np.maximum(1e-14 * size, (0.01 * _SETTLED) ** 2 * energy)
    direction, bent, stretched = residual, shape, stretch
    for _ in range(_MOST_STEPS):
        if not (is_busy := size > enough).any():
            break
        image = direction + pushed(bent)
        step = np.divide(size, by_beam(mesh, bent * image), out=np.zeros(len(size)), where=is_busy)[mesh.beam]
        loads, force, residual = loads + step * direction, force + step * stretched, residual - step * image
        shape, stretch = flexibility.respond(residual)
        size, before = by_beam(mesh, residual * shape), size
        keep = np.divide(size, before, out=np.zeros(len(size)), where=is_busy)[mesh.beam]
        direction, bent, stretched = residual + keep * direction, shape + keep * bent, stretch + keep * stretched
    # What is left is loads that go straight into the supports, and bend nothing.
    return loads + residual, force + stretch, out


def _contact(structure: Structure, closed: Solution, travels: Floats, loads: Floats) -> Contact:
    """By reciprocity, a load's reaction on a gapped support is its work on that support's unit travel."""
    mesh, gaps = structure.mesh, structure.gaps
    added = np.add.reduceat(np.einsum("gin,bin->ngb", travels, loads), mesh.first)
    reactions = closed.reactions[0, [gap.support for gap in mesh.member.gaps]].T + added[..., 0]
    stiffness = gaps.stiffness - 0.5 * (added[..., 1:] + added[..., 1:].swapaxes(1, 2))
    return find_contact(gaps._replace(stiffness=stiffness), reactions, 1e-12 * closed.response.shear)
