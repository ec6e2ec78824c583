"""The kind of each load case, and the combinations that a code makes of them."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from tbfem import limits
from tbfem.errors import Message, quote
from tbfem.model.climate import SEASONS
from tbfem.model.design import Design
from tbfem.model.document import Model
from tbfem.model.member import Member, PointKind, StripKind
from tbfem.model.messages import entry_path
from tbfem.quantities.units import RATIO
from tbfem.resolve.scope import ANY, FRACTION, Scope
from tbfem.standards import combinations as usual

_KIND_OF_LOAD = {"self_weight": "dead", "wind": "wind", "temperature": "thermal"}
_NOTHING = usual.Combinations([], [])


def kinds_of(model: Model, member: Member) -> dict[str, str]:
    """Return the kind of each load case that has one: as marked, or else as all of its loads imply."""
    implied: dict[str, set[str | None]] = {case: set() for case in member.load_cases}
    for load in model.loads:
        implied.setdefault(load.case, set()).add(_KIND_OF_LOAD.get(load.type))
    for season in SEASONS if model.climate else ():
        implied[season].add("thermal")
    kinds: dict[str, str] = {}
    for case, candidates in implied.items():
        marked: str | None = model.cases[case].kind if case in model.cases else None
        if kind := marked or (next(iter(candidates)) if len(candidates) == 1 else None):
            kinds[case] = kind
    return kinds


def reversible_cases(model: Model, kinds: Mapping[str, str]) -> list[str]:
    """Wind acts both ways unless it is told not to, and a live load only if it is told to."""
    told = {name: case.reversible for name, case in model.cases.items() if case.reversible is not None}
    return [name for name, kind in kinds.items() if kind in ("wind", "live") and told.get(name, kind == "wind")]


def generate(model: Model, member: Member, kinds: Mapping[str, str], scope: Scope) -> usual.Combinations:
    design = model.design
    if design is None:
        return _NOTHING
    companions = _companions(design, scope)
    if design.combinations is None:
        if design.thermal_factor is not None:
            scope.complain("design.thermal_factor", 'needs design.combinations ("ASD" or "EN 1990").', ["design"])
        return _NOTHING
    _require_kinds(model, member, kinds, scope)
    by_kind = {kind: [case for case in kinds if kinds[case] == kind] for kind in usual.Roles._fields}
    roles = usual.Roles(**by_kind | {"reversible": reversible_cases(model, kinds)})
    is_allowable = design.wind_level == "allowable"
    try:
        if design.combinations == "ASD":
            sag = _dead_in_deflection(model, member, roles)
            made = usual.allowable_stress_design(roles, companions.get("thermal", 1.0), sag, is_allowable)
        else:
            made = usual.en1990(roles, {**usual.COMPANIONS, **companions})
    except usual.TooMany:
        scope.complain("design.combinations", f"would make more than the limit of {limits.CASES} combinations.")
        scope.spoilt.add("combinations")
        return _NOTHING
    if is_allowable and design.combinations == "EN 1990":
        scope.complain("design.wind_level", '= "allowable" is for ASD. EN 1990 takes the characteristic pressure.')
    return usual.Combinations(
        [] if design.generate_for == "strength" else made.serviceability,
        [] if design.generate_for == "deflection" else made.strength,
    )


def _companions(design: Design, scope: Scope) -> dict[str, float]:
    """Return the factors that the user gave for loads that accompany another."""
    given = {}
    for kind in ("thermal", "live", "snow"):
        key = f"{kind}_factor"
        factor = scope.optional(getattr(design, key), RATIO, f"design.{key}", ANY if kind == "thermal" else FRACTION)
        if isinstance(factor, np.ndarray):
            scope.complain(f"design.{key}", "names the combinations, so a sweep cannot vary it.")
        elif factor is not None and math.isnan(factor):
            scope.spoilt.add("combinations")
        elif factor is not None:
            given[kind] = factor
    return given


def _require_kinds(model: Model, member: Member, kinds: Mapping[str, str], scope: Scope) -> None:
    # A misspelt name under [cases] is a fault of its own, and may hold the very kind that is lacking.
    is_misspelt = any(case.kind and name not in kinds for name, case in model.cases.items())
    for case in member.load_cases if model.loads or model.climate else ():
        if case not in kinds:
            if not is_misspelt:
                words = (
                    f'design.combinations needs the kind of the case {quote(case)}. Add kind = "dead", "live", "snow",'
                    f' "wind" or "thermal" under [{entry_path(["cases", case])}].'
                )
                scope.add(Message(words, entry=entry_path(["cases", case, "kind"])), ["cases", "loads", "climate"])
            scope.spoilt.add("combinations")


def _dead_in_deflection(model: Model, member: Member, roles: usual.Roles) -> tuple[float, ...]:
    """A load across the beam always sags it. Any other that can bend it is tried both present and absent."""
    dead = {index for index, case in enumerate(member.load_cases) if case in roles.dead}
    dead_types = {load.type for load in model.loads if load.case in roles.dead}
    if (
        any(strip.case in dead and strip.kind in (StripKind.TRANSVERSE, StripKind.LATERAL) for strip in member.strips)
        or any(point.case in dead and point.kind in (PointKind.FORCE, PointKind.LATERAL) for point in member.points)
        or "moment" in dead_types
    ):
        return (1.0,)
    is_heated = model.climate is not None and any(season in roles.dead for season in SEASONS)
    hangs_on_arms = bool(dead) and any(np.any(support.offset) for support in member.supports)
    may_bend = is_heated or hangs_on_arms or bool(dead_types - {"self_weight"})
    return (0.0, 1.0) if may_bend else (0.0,)
