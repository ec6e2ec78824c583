"""Turn a model into numbers, for one set of parameter values or for many, and check their ranges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tbfem import limits
from tbfem.errors import InputError
from tbfem.model.document import Model, count_of, entries_of
from tbfem.model.member import LoadSet, Member
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import LENGTH
from tbfem.resolve.cases import Generated, resolve_cases
from tbfem.resolve.climate import ChartRange, resolve_climate
from tbfem.resolve.design import Limits, refuse_slip, resolve_design
from tbfem.resolve.histories import resolve_histories
from tbfem.resolve.loads import Actions, Heating
from tbfem.resolve.masses import resolve_masses
from tbfem.resolve.pitch import resolve_pitch
from tbfem.resolve.scope import POSITIVE, Scope
from tbfem.resolve.sections import require_lateral_inertia, resolve_sections
from tbfem.resolve.structure import resolve_connectors, resolve_joints, resolve_supports
from tbfem.resolve.support_plates import PlacedPlate, resolve_plates


@dataclass(frozen=True)
class Problem:
    """A model in numbers. `faults` gives the reason for each beam of a batch whose parameters make it invalid."""

    model: Model
    member: Member
    cases: dict[str, LoadSet]
    heatings: tuple[Heating, ...]
    panes: tuple[tuple[Number, ...], ...]
    limits: Limits | None
    faults: dict[int, str]
    scope: Scope
    generated: Generated
    climate: tuple[ChartRange, ...]
    histories: dict[str, tuple[str, ...]] = field(default_factory=dict)
    plates: tuple[PlacedPlate, ...] = ()

    @property
    def source(self) -> str | None:
        return self.model.source.name

    def position(self, value: float | str, option: str) -> float:
        """Return a position typed by the user, which may have a unit and use the model's parameters."""
        scope = scope_of(self.model)
        scope.length = self.member.length
        at = scope.position(value, option)
        if scope.problems:
            raise InputError(scope.problems, self.source)
        return float(np.clip(at, 0, self.member.length))


def scope_of(model: Model, varied: Mapping[str, Floats] | None = None) -> Scope:
    return Scope(model.units, model.output_units, model.parameters, varied, model.source.spoilt)


def resolve(model: Model, varied: Mapping[str, Floats] | None = None) -> Problem:
    """Resolve a model, or a batch in which each `varied` parameter has one value a beam. Raise all its problems."""
    _check_counts(model)
    scope = scope_of(model, varied)
    with np.errstate(all="ignore"):
        scope.length = scope.number(model.beam.length, LENGTH, "beam.length", POSITIVE)
        climate = resolve_climate(model.climate, scope) if model.climate else ()
        member, actions = _member(model, climate, scope)
        cases, generated = resolve_cases(model, member, (heating.case for heating in actions.heatings), scope)
        if not member.can_slip and any(core.slip_strengths for case in cases.values() for core in case.cores):
            # Only some cases slip. The others never reach their strength, and so have the same fields.
            member = member.with_slip_strengths((np.inf,) * len(member.sections))
        design = resolve_design(model.design, cases, scope) if model.design else None
        plates = tuple(resolve_plates(model.design, member, scope)) if model.design else ()
        histories = resolve_histories(model, cases, scope) if model.histories else {}
        if model.design and member.sections and member.is_one_piece:
            refuse_slip(model.design, scope)
    if len(cases) > limits.CASES:
        scope.problems.append(f"has {len(cases)} cases and combinations. The limit is {limits.CASES}.")
    if scope.problems:
        raise InputError(dict.fromkeys(scope.problems), model.source.name)
    heatings, panes = tuple(actions.heatings), tuple(actions.panes)
    return Problem(
        model, member, cases, heatings, panes, design, scope.faults, scope, generated, climate, histories, plates
    )


def _member(model: Model, climate: tuple[ChartRange, ...], scope: Scope) -> tuple[Member, Actions]:
    sections, stretches = resolve_sections(model, scope)
    is_one_piece = bool(sections) and sections[0].is_one_piece
    supports, gaps = resolve_supports(model, is_one_piece, scope)
    joints, connectors = resolve_joints(model, is_one_piece, scope), resolve_connectors(model, is_one_piece, scope)
    actions = Actions(scope, sections, stretches, supports, resolve_pitch(model.beam, scope))
    for entry, load in zip(entries_of(model, "loads"), model.loads, strict=True):
        actions.add(load, entry)
        if len(actions.strips) > 4 * limits.ENTRIES:
            scope.refuse(
                True,
                lambda _: f"the loads come to more than the limit of {4 * limits.ENTRIES} straight pieces.",
                "loads",
            )
            scope.spoilt.add("loads")
            break
    for season in climate:
        actions.heat(season.heating, "climate")
    if actions.first_lateral:
        require_lateral_inertia(sections, actions.first_lateral, scope)
    member = Member(
        count=scope.count,
        units=scope.units,
        length=scope.length,
        face_shear=model.beam.face_shear,
        second_order=model.beam.second_order,
        sections=sections,
        stretches=stretches,
        supports=supports,
        gaps=gaps,
        joints=joints,
        connectors=connectors,
        load_cases=tuple(actions.cases) or ("default",),
        points=tuple(actions.points),
        strips=tuple(actions.strips),
        marks=tuple(edge for pane in actions.panes for edge in pane),
        masses=resolve_masses(model, scope),
        has_lateral_loads=actions.first_lateral is not None,
    )
    return member, actions


def _check_counts(model: Model) -> None:
    entries = sum(map(count_of, (*model.segments, *model.supports, *model.joints, *model.connectors, *model.loads)))
    counts = (
        ("parameters", len(model.parameters), limits.PARAMETERS),
        ("sections", len(model.sections), limits.SECTIONS),
        ("segments, supports, joints, connectors and loads", entries, limits.ENTRIES),
        ("masses", sum(map(count_of, model.masses)), limits.ENTRIES),
        ("supports with gaps", sum(count_of(support) for support in model.supports if support.gap), limits.GAPS),
    )
    for what, count, limit in counts:
        if count > limit:
            raise InputError(f"has {count} {what}. The limit is {limit}.", model.source.name)
