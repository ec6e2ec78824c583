"""Load cases and combinations, each with the core that it is solved with."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from tbfem.errors import quote, suggest
from tbfem.model.climate import SEASONS
from tbfem.model.design import Case
from tbfem.model.document import Model
from tbfem.model.member import CoreRange, LoadSet, Member, PointKind, StripKind
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import RATIO
from tbfem.resolve.scope import Scope
from tbfem.resolve.sections import modulus_range, value_range
from tbfem.standards import combinations as usual
from tbfem.standards.cores import core_stiffness

_KIND_OF_LOAD = {"self_weight": "dead", "wind": "wind", "temperature": "thermal"}


def resolve_cases(model: Model, member: Member, scope: Scope) -> tuple[dict[str, LoadSet], list[str], list[str]]:
    """Return every case and combination, and the names of those made for deflection and for strength."""
    index_of = {name: index for index, name in enumerate(member.load_cases)}
    sets = {name: LoadSet(name, {index: 1.0}) for name, index in index_of.items()}
    made = _usual_combinations(model, member, scope)
    combinations: dict[str, Mapping[str, float | str]] = {
        _name(factors): factors for factors in (*made.serviceability, *made.strength) if list(factors.values()) != [1]
    }
    for name in combinations.keys() & model.combinations.keys():
        scope.problems.append(
            f"{entry_path(['combinations', name])} has the name of a generated combination. Rename it."
        )
    for name, terms in {**model.combinations, **combinations}.items():
        entry = entry_path(["combinations", name])
        if name in index_of:
            scope.problems.append(f"{entry} has the name of a load case. Rename one of them.")
        elif not terms:
            scope.problems.append(f"{entry} is empty. Give it factors, as in {{ wind = 1.5 }}.")
        sets[name] = LoadSet(name, _factors(name, terms, index_of, model, scope), is_combination=True)
    if model.cases:
        _give_cores(model, member, sets, scope)
    for name, cases in model.envelopes.items():
        require_cases(cases, sets, entry_path(["envelopes", name]), scope)
    return sets, [*map(_name, made.serviceability)], [*map(_name, made.strength)]


def _name(factors: usual.Factors) -> str:
    """A load case that acts alone and in full needs no combination."""
    return next(iter(factors)) if list(factors.values()) == [1] else usual.name_of(factors)


def require_cases(names: Iterable[str], sets: Mapping[str, LoadSet], entry: str, scope: Scope) -> None:
    if not (listed := list(names)):
        scope.problems.append(f"{entry} is empty. List the cases or combinations that it covers.")
    scope.problems.extend(
        f"{entry} names {quote(name)}, which is not a case. {suggest(name, sets)}"
        for name in listed
        if name not in sets
    )


def _factors(
    name: str, terms: Mapping[str, float | str], index_of: Mapping[str, int], model: Model, scope: Scope
) -> dict[int, Number]:
    factors = {}
    for case, factor in terms.items():
        entry = entry_path(["combinations", name, case])
        value = scope.number(factor, RATIO, entry)
        if case in index_of:
            factors[index_of[case]] = value
        elif case in model.combinations:
            scope.problems.append(f"{entry} is itself a combination. Give the factors of its load cases instead.")
        else:
            scope.problems.append(f"{entry} is not a case. {suggest(case, index_of)}")
    return factors


def _give_cores(model: Model, member: Member, sets: dict[str, LoadSet], scope: Scope) -> None:
    """A beam has one core at a time, so a combination takes that of its cases unless it names its own."""
    own: dict[str, CoreRange] = {}
    for name, settings in model.cases.items():
        entry = entry_path(["cases", name])
        if name not in sets:
            scope.problems.append(f"{entry} is not a case. {suggest(name, sets)}")
        elif settings.kind and sets[name].is_combination:
            scope.problems.append(f"{entry}.kind is for load cases, and this is a combination.")
        elif core := _own_core(settings, member, entry, scope):
            own[name] = core
    for name, load_set in sets.items():
        acting = [member.load_cases[index] for index, factor in load_set.factors.items() if np.any(factor)]
        givers = [name] if name in own else [case for case in acting if case in own]
        if len({(model.cases[case].shear_modulus, model.cases[case].stiffness) for case in givers}) > 1:
            scope.problems.append(
                f"{entry_path(['combinations', name])} joins {' and '.join(map(quote, givers))}, which name different"
                f" cores. Give it its own, under [{entry_path(['cases', name])}]."
            )
        elif givers:
            sets[name] = replace(load_set, core=own[givers[0]])


def _own_core(settings: Case, member: Member, entry: str, scope: Scope) -> CoreRange | None:
    if settings.shear_modulus is not None and settings.stiffness is not None:
        scope.problems.append(f"{entry} has both a shear_modulus and a stiffness. Keep one of them.")
        return None
    if settings.stiffness is not None:
        low, high = value_range(settings.stiffness, f"{entry}.stiffness", scope)
    elif settings.shear_modulus is not None:
        low, high = modulus_range(settings.shear_modulus, f"{entry}.shear_modulus", scope)
    else:
        return None
    scales: list[Number] = []
    for section in member.sections:
        if member.is_stripped(section) or settings.stiffness is not None:
            scales.append(0.0 if member.is_stripped(section) else 1.0)
        elif section.core.width is not None and section.core.depth is not None:
            scales.append(core_stiffness(1.0, section.core.width, section.core.depth))
        else:
            scope.problems.append(
                f"{entry}.shear_modulus needs the width and depth of {entry_path(['sections', section.name])}.core."
                " Add them, or give the case a stiffness instead."
            )
    return CoreRange(tuple(low * s for s in scales), None if high is None else tuple(high * s for s in scales))


def _usual_combinations(model: Model, member: Member, scope: Scope) -> usual.Combinations:
    design = model.design
    if design is None or design.combinations is None:
        if design and design.thermal_factor is not None:
            scope.problems.append('design.thermal_factor needs design.combinations ("ASD" or "EN 1990").')
        return usual.Combinations([], [])
    kinds = _kinds(model, member, scope)
    of_kind = {kind: [case for case in kinds if kinds[case] == kind] for kind in ("dead", *usual.VARIABLE_KINDS)}
    roles = usual.Roles(**of_kind, reversible=of_kind["wind"])
    thermal = scope.optional(design.thermal_factor, RATIO, "design.thermal_factor")
    if isinstance(thermal, np.ndarray):
        scope.problems.append("design.thermal_factor names the combinations, so a sweep cannot vary it.")
        thermal = None
    if design.combinations == "EN 1990":
        return usual.en1990(roles, usual.COMPANIONS | ({} if thermal is None else {"thermal": thermal}))
    dead = {index for index, case in enumerate(member.load_cases) if case in roles.dead}
    across = any(strip.case in dead and strip.kind == StripKind.TRANSVERSE for strip in member.strips) or any(
        point.case in dead and point.kind in (PointKind.FORCE, PointKind.MOMENT) for point in member.points
    )
    return usual.allowable_stress_design(roles, 1.0 if thermal is None else thermal, [float(across)])


def _kinds(model: Model, member: Member, scope: Scope) -> dict[str, str]:
    """Return each load case's kind: as marked, or else as all of its loads imply."""
    implied: dict[str, set[str | None]] = {case: set() for case in member.load_cases}
    for load in model.loads:
        implied[load.case].add(_KIND_OF_LOAD.get(load.type))
    for season in SEASONS if model.climate else ():
        implied[season].add("thermal")
    kinds: dict[str, str] = {}
    for case, candidates in implied.items():
        marked: str | None = model.cases[case].kind if case in model.cases else None
        if kind := marked or (next(iter(candidates)) if len(candidates) == 1 else None):
            kinds[case] = kind
        else:
            scope.problems.append(
                f"design.combinations needs the kind of the case {quote(case)}."
                f' Add kind = "dead", "wind" or "thermal" under [{entry_path(["cases", case])}].'
            )
    return kinds
