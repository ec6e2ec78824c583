"""The least buckling factor of every beam of a batch, by Lanczos's method run on all of them at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from math import inf, pi
from typing import Self

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.model.member import Member
from tbfem.quantities.arrays import Flags, Floats, Indices, choose, stack
from tbfem.quantities.units import FORCE, figure
from tbfem.solver.curves import CONSTANT, mean
from tbfem.solver.mesh import Mesh, build_mesh
from tbfem.solver.peaks import curve_peaks
from tbfem.solver.solution import Solution
from tbfem.solver.structure import Structure
from tbfem.solver.subdivided.flexibility import Flexibility, axial_force_of, geometric_blocks, nodal_loads
from tbfem.solver.subdivided.refining import finer_mesh, parents_in, split, split_spans
from tbfem.solver.superposition import Responses, respond, solve_each

_PARTS_OF_A_SPAN = 8
# Of a shape's greatest slope. The factor's error is of the order of its square.
_SLOPE_ERROR = 3e-3
_MOST_PASSES = 4
_STEPS, _MOST_RESTARTS = 12, 40
_TOLERANCE = 1e-7
# The first mesh is good to far better than this ratio.
_ROUGH = 1.3
_NODES_AT_ONCE = 8_000


class Buckled(Message):
    """The fault of a load that is at or past buckling."""

    factor: float

    @classmethod
    def at(cls, factor: float) -> Self:
        advice = "Stiffen or support the beam, or let it expand."
        fault = cls(f"is at or past buckling: its buckling factor is {figure(factor)}.\n  {advice}", Kind.BUCKLES)
        fault.factor = factor
        return fault


def by_beam(mesh: Mesh, values: Floats) -> Floats:
    """Sum (…, coordinate, link) over each beam."""
    return np.add.reduceat(values.sum(axis=-2), mesh.first, axis=-1)


def least_factor(flexibility: Flexibility, axial_force: Floats, tolerance: float = _TOLERANCE) -> tuple[Floats, Floats]:
    """Return each beam's least factor on one mesh, and the loads on (Δw, y1, y2) that give its shape.

    With W the geometric form, 1/factor is the greatest eigenvalue of −W·G, which is symmetric in the product f·G·f.
    """
    mesh, blocks = flexibility.mesh, geometric_blocks(axial_force, flexibility.mesh.length)
    # A start that is like no shape in particular, so that it holds some of each.
    tilts: Floats = np.random.default_rng(0).normal(size=(3, len(mesh.x))) * (mesh.length > 0) * [[1.0], [0.1], [0.1]]
    for _ in range(_MOST_RESTARTS):
        value, error, tilts = _lanczos(flexibility, blocks, tilts)
        if (error <= tolerance * np.abs(value)).all():
            break
    # A Ritz value is always too low, so what doubt is left goes on the safe side.
    value = value + np.where(error > tolerance * np.abs(value), error, 0.0)
    return np.divide(1.0, value, out=np.full(len(value), inf), where=value > 0), tilts


def _lanczos(flexibility: Flexibility, blocks: Floats, start: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the greatest Ritz value, an estimate of its error, and its vector after one more step."""
    mesh = flexibility.mesh
    loads, shapes, pushes = np.zeros((3, _STEPS, *start.shape))
    load, size = start, 0.0 * mesh.x[mesh.first]
    for step in range(_STEPS):
        shape = flexibility.respond(load)[0]
        norm = np.sqrt(np.maximum(by_beam(mesh, load * shape), 0.0))
        size = np.maximum(size, norm) if step else size
        scale = np.divide(1.0, norm, out=np.zeros(len(norm)), where=norm > 1e-7 * size)[mesh.beam]
        loads[step], shapes[step] = load * scale, shape * scale
        load = pushes[step] = -np.einsum("eij,je->ie", blocks, shapes[step])
        size = np.maximum(size, np.abs(by_beam(mesh, load * shapes[step])))
        for _ in range(2):
            shares = by_beam(mesh, shapes[: step + 1] * load)[:, mesh.beam]
            load = load - np.einsum("se,sie->ie", shares, loads[: step + 1])
    projected = np.add.reduceat(np.einsum("sie,tie->est", shapes, pushes), mesh.first)
    values, vectors = np.linalg.eigh(np.nan_to_num(projected))
    leading = vectors[:, :, -1]
    miss = np.abs(leading[:, -1]) * np.sqrt(np.maximum(by_beam(mesh, load * flexibility.respond(load)[0]), 0.0))
    error = miss * np.minimum(1.0, miss / np.maximum(values[:, -1] - values[:, -2], 1e-300))
    is_bent = values[:, -1] > 1e-12 * np.abs(values).max(axis=1)
    return values[:, -1] * is_bent, error * is_bent, np.einsum("es,sie->ie", leading[mesh.beam], pushes)


def axial_force_on(mesh: Mesh, solution: Solution) -> Floats:
    """Return a solution's N on the links of a finer mesh, as coefficients of 1, ξ and ξ²."""
    parent, middle, width = parents_in(solution.mesh, mesh)
    n0, n1, n2 = axial_force_of(solution.fields)[:, parent]
    force = np.array((n0 + middle * (n1 + middle * n2), width * (n1 + 2 * middle * n2), width * width * n2))
    return np.where(np.abs(force) > solution.round_off(FORCE)[mesh.beam], force, 0.0)


def greatest_compression(solution: Solution) -> Floats:
    """Return, by beam, a bound on it that is zero where nothing is compressed."""
    n0, n1, n2 = solution.fields.axial_force[CONSTANT : CONSTANT + 3]
    xi = np.clip(np.divide(-n1, 2 * n2, out=np.ones(len(n0)), where=n2 > 0), -1.0, 1.0)
    pushed = np.zeros(solution.mesh.member.count)
    least = np.minimum(n0 - np.abs(n1) + n2, n0 + xi * (n1 + xi * n2))
    np.maximum.at(pushed, solution.mesh.beam[solution.fields.links], -least)
    return np.where(pushed > solution.round_off(FORCE), pushed, 0.0)


def critical_factors(solution: Solution, above: float = inf, bound: Callable[[], Floats] | None = None) -> Floats:
    """Return the least factor on each beam's axial forces, with its open gaps holding nothing.

    It is inf where nothing is compressed. Where it is well over `above`, it may be rough, or inf.
    `bound` gives `least_buckling_force`, which spares the search if many cases can share it.
    """
    member, pushed = solution.mesh.member, greatest_compression(solution)
    matters = (pushed > 0) & (pushed * min(above, 1e200) >= _plain_bound(member))
    if bound and matters.any():
        matters &= pushed * min(above, 1e200) >= bound()
    if not matters.any():
        return np.full(member.count, inf)
    mesh: Mesh | None = split_spans(solution.mesh, _PARTS_OF_A_SPAN)
    for _ in range(_MOST_PASSES):
        assert mesh
        flexibility = Flexibility(Structure(mesh).holding(solution))
        force = axial_force_on(mesh, solution) * matters[mesh.beam]
        factors, tilts = least_factor(flexibility, force, _TOLERANCE if above == inf else 1e-5)
        if not (is_near := matters & (factors <= _ROUGH * above)).any():
            break
        # Where the first mesh cannot bend the compressed part by itself, it finds no shape.
        unseen = (is_near & (factors == inf))[mesh.beam] & (force[0] - np.abs(force[1]) < 0)
        if not (
            mesh := split(mesh, np.where(unseen, _PARTS_OF_A_SPAN, 1))
            if unseen.any()
            else _following(flexibility, tilts, is_near)
        ):
            break
    return factors


def _following(flexibility: Flexibility, tilts: Floats, beams: Flags) -> Mesh | None:
    shape = flexibility.solution(nodal_loads(tilts))
    beam, steepest = shape.mesh.beam[shape.fields.links], np.zeros(len(beams))
    np.maximum.at(steepest, beam, np.abs(mean(shape.fields.slope, shape.fields.r)))
    return finer_mesh(shape.fields, np.where(beams & (steepest > 0), _SLOPE_ERROR * steepest, inf)[beam])


def _plain_bound(member: Member) -> Floats:
    """Return a force that cannot buckle an unbroken beam on two rigid supports, even with no core; or else zero.

    Hinges at those supports would only weaken it, and a span with overhangs buckles over less than L + 2·a.
    """
    gapped, count = {gap.support for gap in member.gaps}, member.count
    firm = [s for index, s in enumerate(member.supports) if index not in gapped]
    if member.joints or len(firm) < 2:
        return np.zeros(count)
    at = np.sort(stack([choose(s.deflection == inf, s.at, np.nan) for s in firm], count), axis=0)
    overhang = np.maximum(at[0], member.length - np.fmax.reduce(at))
    weakest = stack([section.own_stiffness for section in member.sections], count).min(axis=0)
    give = ((np.fmax.reduce(np.diff(at, axis=0)) + 2 * overhang) / pi) ** 2 / weakest
    if member.face_shear:
        give = give + 1 / stack(
            [s.shear_stiffness for s in member.sections if s.shear_stiffness is not None], count
        ).min(axis=0)
    # The last factor keeps a load that is exactly at buckling in view.
    bound: Floats = np.nan_to_num(1 / give) * 0.99
    return bound


def least_buckling_force(member: Member) -> Floats:
    """Return, by beam, a compression that cannot buckle it wherever it acts, whichever gaps are open."""
    structure = Structure(split_spans(build_mesh(member), _PARTS_OF_A_SPAN // 2))
    system, adrift = structure.opened(np.ones((len(member.gaps), member.count), dtype=bool))
    forces = (
        least_factor(Flexibility(system), np.outer([-1.0, 0.0, 0.0], np.ones(len(system.mesh.x))), 1e-2)[0] / _ROUGH
    )
    forces[adrift] = 0.0
    return forces


def solved_factors(solutions: Sequence[Solution], above: float) -> list[float]:
    """Return `critical_factors` for cases of a single beam. Those that share a mesh share one bound."""
    bounds = {id(each.mesh.member): shared_bound(each.mesh.member) for each in solutions}
    return [float(critical_factors(each, above, bounds[id(each.mesh.member)])[0]) for each in solutions]


def shared_bound(member: Member) -> Callable[[], Floats]:
    return cache(partial(least_buckling_force, member))


def buckling_factors(
    member: Member, beam: Indices, factors: Floats, above: float = inf, responses: Responses | None = None
) -> Floats:
    """Return `critical_factors` for the trials of `respond`. Pass their first-order `responses` if you have them."""
    member = replace(member.with_slip_strengths(None), second_order=False)
    responses = responses or respond(member, beam, factors)
    pushed = curve_peaks(responses, lambda fields: [-fields.axial_force], signed=True).value[0]
    reach = np.maximum(responses.tidy(pushed, FORCE), 0.0) * min(above, 1e200)
    matters = reach > _plain_bound(member)[beam]
    if above < inf and matters.any():
        matters &= reach > least_buckling_force(member)[beam]
    found, trials = np.full(len(beam), inf), np.flatnonzero(matters)
    for some in np.array_split(trials, 1 + len(trials) * member.node_estimate // _NODES_AT_ONCE):
        if len(some):
            found[some] = critical_factors(solve_each(member, beam[some], factors[some])[1], above)
    return found
