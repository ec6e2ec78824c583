"""The limits of a design check, each with the rule that gives it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from tbfem.errors import InputError, Kind, kind_of, quote, suggest
from tbfem.model.design import Amount, Code, Design, FaceStrength, OverSpan
from tbfem.model.entry import fold
from tbfem.model.member import LoadSet
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.expressions import Quantity, evaluate, names_in, parse
from tbfem.quantities.units import LENGTH, STRESS
from tbfem.resolve.cases import require_cases
from tbfem.resolve.scope import AT_LEAST_ONE, POSITIVE, Scope
from tbfem.resolve.sections import CHOOSE_SECTIONS
from tbfem.standards import design_limits as rules


class Limit(NamedTuple):
    """`key` is the entry under [design] that gives it."""

    value: Number
    rule: str
    key: str


class SpanLimit(NamedTuple):
    """`of` takes lengths, with the beams along the last axis, and gives the deflection allowed over each.

    `bare` is the number that the user typed, if it had no unit.
    """

    of: Callable[[Floats], Floats]
    rule: str
    name: str | None = None
    bare: float | None = None


class Alloy(NamedTuple):
    """`limit` is the code's on a plain stress, and `key` is the entry under [design] that names it."""

    name: str
    proof: float
    ultimate: float
    limit: float
    key: str


@dataclass(frozen=True)
class Limits:
    """`amounts` and `spans` hold the keys that are given, by name. `stress` and `alloys` are by face.

    `braces` has the positions that are listed, and `braced_at_transoms` adds those of the transoms.
    """

    design: Design
    amounts: dict[str, Number]
    spans: dict[str, SpanLimit]
    stress: dict[str, Limit | None]
    alloys: dict[str, Alloy | None]
    braces: tuple[Number, ...]
    braced_at_transoms: bool


def resolve_design(design: Design, sets: Mapping[str, LoadSet], scope: Scope) -> Limits:
    if (design.code, design.combinations) in (("ADM", "EN 1990"), ("EC9", "ASD")):
        scope.complain(
            "design.combinations",
            f'= "{design.combinations}" does not go with code = "{design.code}":'
            " ADM's limits are for ASD loads, and EC9's for the factored loads of EN 1990.",
        )
    for key in ("serviceability", "strength"):
        if names := getattr(design, key):
            require_cases(names, sets, f"design.{key}", scope)
    amounts, spans = {}, {}
    for key, field in Design.model_fields.items():
        for mark in field.metadata if (value := getattr(design, key)) is not None else ():
            if isinstance(mark, Amount):
                bounds = AT_LEAST_ONE if mark.is_safety_factor else POSITIVE
                amounts[key] = scope.number(value, mark.dimension, f"design.{key}", bounds)
            elif mark is OverSpan and (limit := _span_limit(value, f"design.{key}", scope)):
                spans[key] = limit
    shared = _stress(design, design, "", scope)
    stress = {
        face: (own and _stress(own, design, f"{face}.", scope)) or shared
        for face, own in (("exterior", design.exterior), ("interior", design.interior))
    }
    alloys = {face: _alloy(face, design, scope) for face in stress}
    listed = [(index, at) for index, at in enumerate(design.braces or ()) if not is_transoms(at)]
    braces = tuple(scope.position(at, f"design.braces[{index}]") for index, at in listed)
    return Limits(design, amounts, spans, stress, alloys, braces, len(listed) < len(design.braces or ()))


def refuse_slip(design: Design, scope: Scope) -> None:
    """One piece of metal has nothing that could slip."""
    for key, is_given in (("allow_slip", design.allow_slip), ("slip_limit", design.slip_limit is not None)):
        if is_given:
            scope.complain(f"design.{key}", "is for a core, and the section is one piece.", CHOOSE_SECTIONS)


def is_transoms(brace: float | str) -> bool:
    return isinstance(brace, str) and brace.strip().lower() == "transoms"


def _listed_alloy(typed: str, code: Code) -> str | None:
    bare = re.sub("^(enaw|aw|aa)", "", fold(typed))
    return next((alloy for alloy in rules.STRESS_RULES[code].alloys if fold(alloy) == bare), None)


def _alloy(face: str, design: Design, scope: Scope) -> Alloy | None:
    own: FaceStrength | None = getattr(design, face)
    typed, key = (own.alloy, f"{face}.alloy") if own and own.alloy else (design.alloy, "alloy")
    if not typed or not design.code or not (name := _listed_alloy(typed, design.code)):
        return None
    rule = rules.STRESS_RULES[design.code]
    proof, ultimate = (scope.units.value(strength, rule.unit) for strength in rule.alloys[name])
    return Alloy(name, proof, ultimate, rules.stress_limit(design.code, name, scope.units)[0], key)


def _stress(strength: Design | FaceStrength, design: Design, table: str, scope: Scope) -> Limit | None:
    if strength.allowable_stress is not None:
        entry = f"design.{table}allowable_stress"
        given = scope.number(strength.allowable_stress, STRESS, entry, POSITIVE)
        return Limit(given, f"as given in {entry}", f"{table}allowable_stress")
    if strength.alloy is None:
        return None
    if design.code is None:
        scope.complain(f"design.{table}alloy", 'needs design.code, "ADM" or "EC9", to give a limit.', ["design"])
        return None
    alloys = rules.STRESS_RULES[design.code].alloys
    if alloy := _listed_alloy(strength.alloy, design.code):
        return Limit(*rules.stress_limit(design.code, alloy, scope.units), f"{table}alloy")
    scope.complain(
        f"design.{table}alloy",
        f"= {quote(strength.alloy)} is not listed for {design.code}."
        f" Use one of {', '.join(alloys)}, or give allowable_stress.",
    )
    return None


def _span_limit(value: float | str, entry: str, scope: Scope) -> SpanLimit | None:
    if not isinstance(value, str):
        fixed = scope.number(value, LENGTH, entry, POSITIVE)
        return SpanLimit(partial(np.full_like, fill_value=fixed), f"as given in {entry}", bare=value)
    for name, (rule, text) in rules.DEFLECTION_RULES.items():
        if fold(value) == fold(name):
            return SpanLimit(partial(rule, units=scope.units), text, name)
    names = scope.names | {"L", "l"}
    try:
        if not (used := names_in(parse(value, names))) <= scope.parameters.keys() | {"L", "l"}:
            return None
        limit = partial(_evaluate_limit, value, names, scope)
        allowed = limit(np.zeros(scope.count) + scope.length)
    except InputError as error:
        is_word = value.strip()[:2].isalpha() and not re.search("[/(]", value)
        cause = f"is not a known rule. {suggest(value, [*rules.DEFLECTION_RULES, 'L/175'])}"
        relies_on = ["parameters"] if kind_of(error.problems[0]) is Kind.UNKNOWN_NAME else []
        scope.complain(entry, f"= {quote(value)} {cause if is_word else error.problems[0]}", relies_on)
        return None
    scope.refuse(
        ~(np.isfinite(allowed) & (allowed > 0)) & np.isfinite(scope.length),
        lambda _: f"{entry} = {quote(value)} must give a length greater than zero.",
        entry,
    )
    plain = evaluate(parse(value, names), scope.parameters, scope.typed_units) if used.isdisjoint("Ll") else None
    is_bare = plain is not None and (plain.bare or plain.dimension is None)
    return SpanLimit(limit, value, bare=float(np.max(plain.value)) if plain and is_bare else None)


def _evaluate_limit(text: str, names: frozenset[str], scope: Scope, spans: Floats) -> Floats:
    """Here L is the span being checked, whatever parameter has that name."""
    to_results = scope.convert(1.0, LENGTH)
    span = Quantity(spans / to_results, LENGTH)
    limit = evaluate(parse(text, names), {"l": span, **scope.parameters, "L": span}, scope.typed_units)
    return np.zeros_like(spans) + limit.expect(LENGTH) * to_results
