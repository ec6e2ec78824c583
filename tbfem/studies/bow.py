"""The thermal bow study: what temperature alone does to a beam, and how that depends on the core."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from tbfem.analysis.cases import member_for, prepare, select_cases, skipped_warning, solve_alone
from tbfem.analysis.cautions import input_cautions, result_cautions
from tbfem.analysis.mean_flow import mean_shear_flow
from tbfem.analysis.results import CaseResult, Extreme, Reaction, round_off, tidy
from tbfem.errors import InputError, UnstableError, quote
from tbfem.model.document import Model
from tbfem.model.fields import stresses_of
from tbfem.model.member import LoadSet, Member, StripKind
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS
from tbfem.resolve import Problem
from tbfem.resolve.loads import Heating
from tbfem.solver import Solution
from tbfem.solver.joints import joint_jumps
from tbfem.solver.spans import bay_deflections, supporting_nodes
from tbfem.studies.core_scan import solve_scaled
from tbfem.studies.locks import Lock, bearing_difference, is_door, locks_of, main_bow
from tbfem.studies.seasons import Seasons, follow

TABULATED_MULTIPLES = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0)
_MULTIPLES = np.unique(np.concatenate((np.logspace(-1.95, 1.95, 40), [0.01, 100], TABULATED_MULTIPLES)))


@dataclass(frozen=True)
class Temperatures:
    """One temperature load. Each face is (air side, core side); the barrier is the mean of the two core sides."""

    start: float
    end: float
    reference: float
    exterior: tuple[float, float]
    interior: tuple[float, float]
    barrier: float


@dataclass(frozen=True)
class SpanBow:
    """The peak from the chord of a span's supports, or from a cantilever's one support.

    `deflection` is the peak from the beam's first position, which is more where a support moves in its gap.
    """

    start: float
    end: float
    is_cantilever: bool
    bow: float
    at: float
    direction: str
    rigid_core_bow: float
    deflection: float


@dataclass(frozen=True)
class JointMovement:
    """What the piece after a joint does, less what the piece before it does. A positive axial movement opens it."""

    at: float
    deflection: float
    rotation: float
    axial_exterior: float
    axial_interior: float


@dataclass(frozen=True)
class CoreEffect:
    """The greatest bow and shear flow, as magnitudes, with every section's core `multiple` times the model's.

    The modulus and the stiffness are those of the first section that has a core.
    """

    multiple: float
    shear_modulus: float | None
    stiffness: float
    bow: float
    shear_flow: float


@dataclass(frozen=True)
class ThermalCase:
    """`end_slip` is at both ends of every piece. `mean_shear_flow` is over 100 mm, at the peak.

    One piece of metal has no slip, shear flow or core effects, and is its own `rigid`.

    The core is elastic. If it has a slip strength, `slipping` is the same study with that, less the core effects,
    and its `unloaded` is what remains when the temperatures return.

    `difference` is the greatest between the faces' air sides, and `bearing_difference` is the one at which a force
    first appears on a lock: inf if none does, and None if there is no lock or no difference to scale.
    """

    name: str
    temperatures: tuple[Temperatures, ...]
    spans: tuple[SpanBow, ...]
    reactions: tuple[Reaction, ...]
    stresses: Mapping[str, Extreme]
    end_slip: tuple[Extreme, ...]
    shear_flow: Extreme | None
    mean_shear_flow: float | None
    joints: tuple[JointMovement, ...]
    core_effects: tuple[CoreEffect, ...]
    result: CaseResult
    rigid: CaseResult
    locks: tuple[Lock, ...] = ()
    bearing_difference: float | None = None
    slipping: ThermalCase | None = None
    unloaded: ThermalCase | None = None

    @property
    def bow_over_locks(self) -> float | None:
        """A door's bow, from the chord of its outermost locks."""
        return main_bow(self.result) if is_door(self.result) else None

    @property
    def difference(self) -> float:
        edges = sorted({x for heat in self.temperatures for x in (heat.start, heat.end)})
        middles = ((left + right) / 2 for left, right in pairwise(edges))
        differences = (
            sum(heat.exterior[0] - heat.interior[0] for heat in self.temperatures if heat.start < x < heat.end)
            for x in middles
        )
        return max(map(abs, differences), default=0.0)


@dataclass(frozen=True)
class BowStudy:
    units: str
    cases: Mapping[str, ThermalCase]
    warnings: tuple[str, ...]
    problem: Problem
    histories: Mapping[str, Seasons] = field(default_factory=dict)


def bow(model: Model, cases: str | Iterable[str] | None = None) -> BowStudy:
    """Study each load case that has a temperature, or the named ones. Its other loads are left out.

    Each history is followed with all its loads; or if cases are named, each history in which one of them acts.
    """
    return study_bow(prepare(model), cases)


def study_bow(problem: Problem, names: str | Iterable[str] | None = None) -> BowStudy:
    thermal = dict.fromkeys(heating.case for heating in problem.heatings)
    if not thermal:
        raise InputError("has no thermal case. Add a temperature load, or a [climate] table.", problem.source)
    member = problem.member
    heats = tuple(s for s in member.strips if s.kind >= StripKind.HEAT_EXTERIOR)
    heated = replace(member, points=(), strips=heats, has_lateral_loads=False)
    others = {point.case for point in member.points} | {
        s.case for s in member.strips if s.kind < StripKind.HEAT_EXTERIOR
    }
    studied: dict[str, ThermalCase] = {}
    warnings, refusals = list(input_cautions(problem)), []
    for case in select_cases(problem, thermal if names is None else names):
        if case.name not in thermal:
            raise InputError(
                f"{quote(case.name)} is not a thermal load case. Use one of: {', '.join(thermal)}.", problem.source
            )
        if others & case.factors.keys():
            warnings.append(f"{quote(case.name)} has other loads too. This study takes its temperatures alone.")
        try:
            studied[case.name] = _study(member_for(heated, case), case, problem, warnings)
        except UnstableError as error:
            refusals.append(error.problems[0])
    if not studied or (refusals and names is not None):
        raise UnstableError(dict.fromkeys(refusals), problem.source)
    warnings += map(skipped_warning, refusals)
    histories = {}
    for name, steps in problem.histories.items():
        acting = {index for step in steps if step in problem.cases for index in problem.cases[step].factors}
        if names is None or any(member.load_cases[index] in studied for index in acting):
            try:
                histories[name] = follow(problem, name, has_other_loads=bool(others & acting))
            except InputError as error:
                warnings.append(f"the history {quote(name)} cannot be followed: {error.problems[0]}")
    # A beam may float with one core and not with the other.
    results = (each.result for case in studied.values() for each in (case, case.slipping) if each)
    warnings += result_cautions(results)
    return BowStudy(member.units.name, studied, tuple(dict.fromkeys(warnings)), problem, histories)


def _study(member: Member, case: LoadSet, problem: Problem, warnings: list[str]) -> ThermalCase:
    source, elastic = problem.source, member.with_slip_strengths(None)
    heats = tuple(temperatures_of(heating) for heating in problem.heatings if heating.case == case.name)
    result = rigid = CaseResult(case, solve_alone(elastic, case, source))
    if not member.is_one_piece:
        rigid = CaseResult(case, solve_alone(elastic.with_cores(member.rigid_cores(keep_stripped=True)), case, source))

    def with_bearing(read: ThermalCase, beam: Member) -> ThermalCase:
        if not (read.locks and read.difference):
            return read
        try:
            return replace(read, bearing_difference=bearing_difference(beam, case, read.difference, source))
        except UnstableError as error:
            warnings.append(f"the difference at which a lock bears was not found: scaled, {error.problems[0]}")
            return read

    study = with_bearing(_read(result, rigid, heats), elastic)
    if member.is_one_piece:
        return study
    study = replace(study, core_effects=_core_effects(elastic, case, source))
    if not member.can_slip:
        return study
    slipped = CaseResult(case, solve_alone(member, case, source))
    slipping = with_bearing(_read(slipped, rigid, heats), member)
    return replace(study, slipping=replace(slipping, unloaded=_read(slipped.unloaded, rigid, ())))


def _read(result: CaseResult, rigid: CaseResult, heats: tuple[Temperatures, ...]) -> ThermalCase:
    solution, mesh = result.solution, result.solution.mesh
    member, has_core = mesh.member, not mesh.member.is_one_piece
    ends = np.sort(np.concatenate((mesh.first, mesh.joints[:, 0], mesh.joints[:, 0] + 1, mesh.last)))
    flow = result.shear_flow.peak if has_core else None
    return ThermalCase(
        name=result.name,
        temperatures=heats,
        spans=_spans(solution, rigid.solution),
        reactions=tuple(
            replace(
                r,
                force=tidy(result, r.force, FORCE),
                axial=tidy(result, r.axial, FORCE),
                moment=tidy(result, r.moment, MOMENT),
            )
            for r in result.reactions
        ),
        stresses={
            name: Extreme(tidy(result, result[name].peak.value, STRESS), result[name].peak.at)
            for name in stresses_of(member)
        },
        end_slip=tuple(
            Extreme(tidy(result, float(solution.state.motion[n, 2]), LENGTH), float(mesh.x[n]))
            for n in ends
            if has_core
        ),
        shear_flow=Extreme(tidy(result, flow.value, LINE_LOAD), flow.at) if flow else None,
        mean_shear_flow=tidy(result, mean_shear_flow(solution, flow.at), LINE_LOAD) if flow else None,
        joints=_joints(result),
        core_effects=(),
        result=result,
        rigid=rigid,
        locks=locks_of(result),
    )


def temperatures_of(heating: Heating) -> Temperatures:
    start, end, reference, *surfaces = map(float, (*heating[1:4], *heating.exterior, *heating.interior))
    outer_air, outer_core, inner_air, inner_core = surfaces
    return Temperatures(
        start, end, reference, (outer_air, outer_core), (inner_air, inner_core), (outer_core + inner_core) / 2
    )


def _spans(solution: Solution, rigid: Solution) -> tuple[SpanBow, ...]:
    nodes, least = supporting_nodes(solution), round_off(solution, LENGTH)
    bays = bay_deflections(solution, nodes)
    variants = (
        bays,
        bay_deflections(rigid, supporting_nodes(rigid)),
        bay_deflections(solution, nodes, from_chord=False),
    )
    peaks = np.array([np.where(np.abs(each.peak) > least, each.peak, 0.0) for each in variants]).T.tolist()
    places = zip(bays.start.tolist(), bays.end.tolist(), (bays.held_ends < 2).tolist(), bays.at.tolist(), strict=True)
    return tuple(
        SpanBow(start, end, is_cantilever, bow, at, "inward" if bow > 0 else "outward" if bow < 0 else "none", *others)
        for (start, end, is_cantilever, at), (bow, *others) in zip(places, peaks, strict=True)
    )


def _joints(result: CaseResult) -> tuple[JointMovement, ...]:
    solution = result.solution
    positions, dimensions = solution.mesh.x[solution.mesh.joints[:, 0]].tolist(), (LENGTH, RATIO, LENGTH, LENGTH)
    movements = (
        JointMovement(at, *(tidy(result, jump, dimension) for jump, dimension in zip(jumps, dimensions, strict=True)))
        for at, jumps in zip(positions, joint_jumps(solution)[:, :, 0].T.tolist(), strict=True)
    )
    return tuple(sorted(movements, key=lambda joint: joint.at))


def leading_section(member: Member) -> SectionProperties:
    """Return the section whose core stands for all of them in the core table."""
    return next((section for section in member.sections if section.core.stiffness), member.section)


def _core_effects(member: Member, case: LoadSet, source: str | None) -> tuple[CoreEffect, ...]:
    own, core = [float(section.core.stiffness) for section in member.sections], leading_section(member).core
    multiples = _MULTIPLES if any(own) else np.ones(1)
    try:
        batches = solve_scaled(member, case, source, own, multiples)
    except UnstableError:
        return ()  # with some other core, the contact in the gaps could not be settled
    bows = np.concatenate([_greatest_bow(batch) for batch in batches])
    flows = np.concatenate([batch.peaks([["shear_flow"]])[0] for batch in batches])
    quiet = np.concatenate([batch.round_off(LENGTH) for batch in batches])
    flows[flows <= quiet * float(core.stiffness) * multiples] = 0.0
    bows[bows <= quiet] = 0.0
    stiffness, modulus = float(core.stiffness), core.shear_modulus(core.stiffness)
    return tuple(
        CoreEffect(multiple, None if modulus is None else multiple * float(modulus), multiple * stiffness, peak, flow)
        for multiple, peak, flow in zip(multiples.tolist(), bows.tolist(), flows.tolist(), strict=True)
    )


def _greatest_bow(batch: Solution) -> Floats:
    bays = bay_deflections(batch, supporting_nodes(batch))
    greatest = np.zeros(batch.mesh.member.count)
    np.maximum.at(greatest, bays.beam, np.abs(bays.peak))
    return greatest
