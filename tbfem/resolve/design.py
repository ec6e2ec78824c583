"""The limits of a design check, each with the rule that gives it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from tbfem.errors import InputError, quote, suggest
from tbfem.model.design import Design, FaceStrength
from tbfem.model.entry import fold
from tbfem.model.member import LoadSet
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.expressions import Quantity, evaluate, names_in, parse
from tbfem.quantities.units import LENGTH, LINE_LOAD, RATIO, STRESS, Dimension, figure
from tbfem.resolve.cases import require_cases
from tbfem.resolve.scope import AT_LEAST_ONE, POSITIVE, Scope
from tbfem.standards import design_limits as rules


class Limit(NamedTuple):
    value: Number
    rule: str


class SpanLimit(NamedTuple):
    """`of` takes lengths, with the beams along the last axis, and gives the deflection allowed over each."""

    of: Callable[[Floats], Floats]
    rule: str


@dataclass(frozen=True)
class Limits:
    """A limit is None where the model lacks its input. `listed` says that the user chose the cases."""

    serviceability: tuple[str, ...]
    strength: tuple[str, ...]
    listed: frozenset[str]
    deflection: SpanLimit | None
    cantilever_factor: Number
    pane_deflection: SpanLimit
    stress: dict[str, Limit | None]
    insert_stress: Limit | None
    shear_flow: Limit | None
    core_tension: Limit | None
    joint_travel: Limit | None


def resolve_design(
    design: Design, sets: Mapping[str, LoadSet], serviceability: Sequence[str], strength: Sequence[str], scope: Scope
) -> Limits:
    """Resolve `[design]`. `serviceability` and `strength` are the combinations that were generated for it."""
    if (design.code, design.combinations) in (("ADM", "EN 1990"), ("EC9", "ASD")):
        scope.problems.append(
            f'design.combinations = "{design.combinations}" does not go with code = "{design.code}":'
            " ADM's limits are for ASD loads, and EC9's for the factored loads of EN 1990."
        )
    for key in ("serviceability", "strength"):
        if (names := getattr(design, key)) is not None and len(names):
            require_cases(names, sets, f"design.{key}", scope)
    shared = _stress(design, design, "design", scope)
    pane_rule, pane_text = rules.PANE_EDGE_RULE
    return Limits(
        serviceability=_chosen(design.serviceability, serviceability, sets),
        strength=_chosen(design.strength, strength, sets),
        listed=frozenset((*(design.serviceability or ()), *(design.strength or ()))),
        deflection=_span_limit(design.deflection_limit, "design.deflection_limit", scope),
        cantilever_factor=scope.number(design.cantilever_factor, RATIO, "design.cantilever_factor", POSITIVE),
        pane_deflection=_span_limit(design.pane_deflection_limit, "design.pane_deflection_limit", scope)
        or SpanLimit(partial(pane_rule, units=scope.units), pane_text),
        stress={
            face: (own and _stress(own, design, f"design.{face}", scope)) or shared
            for face, own in (("exterior", design.exterior), ("interior", design.interior))
        },
        insert_stress=_given(design.insert_allowable_stress, STRESS, "design.insert_allowable_stress", scope),
        shear_flow=_core(design, "core_shear_strength", "core_safety_factor", rules.CORE_SHEAR_SAFETY_FACTOR, scope),
        core_tension=_core(
            design, "core_tension_strength", "core_tension_safety_factor", rules.CORE_TENSION_SAFETY_FACTOR, scope
        ),
        joint_travel=_given(design.joint_travel, LENGTH, "design.joint_travel", scope),
    )


def _chosen(listed: Sequence[str] | None, made: Sequence[str], sets: Mapping[str, LoadSet]) -> tuple[str, ...]:
    return tuple(sets if listed is None and not made else dict.fromkeys((*(listed or ()), *made)))


def _given(value: float | str | None, dimension: Dimension, entry: str, scope: Scope) -> Limit | None:
    return None if value is None else Limit(scope.number(value, dimension, entry, POSITIVE), f"as given in {entry}")


def _stress(strength: Design | FaceStrength, design: Design, entry: str, scope: Scope) -> Limit | None:
    if strength.allowable_stress is not None or strength.alloy is None:
        return _given(strength.allowable_stress, STRESS, f"{entry}.allowable_stress", scope)
    if design.code is None:
        scope.problems.append(f'{entry}.alloy needs design.code, "ADM" or "EC9", to give a limit.')
        return None
    alloys = rules.STRESS_RULES[design.code].alloys
    typed = re.sub("^(enaw|aw|aa)", "", fold(strength.alloy))
    for alloy in alloys:
        if fold(alloy) == typed:
            return Limit(*rules.stress_limit(design.code, alloy, scope.units))
    scope.problems.append(
        f"{entry}.alloy = {quote(strength.alloy)} is not listed for {design.code}."
        f" Use one of {', '.join(alloys)}, or give allowable_stress."
    )
    return None


def _core(design: Design, strength_key: str, factor_key: str, usual_factor: float, scope: Scope) -> Limit | None:
    strength = scope.optional(getattr(design, strength_key), LINE_LOAD, f"design.{strength_key}", POSITIVE)
    factor = scope.optional(getattr(design, factor_key), RATIO, f"design.{factor_key}", AT_LEAST_ONE)
    # TIR-A8's factors are for unfactored loads, so they are no default under the Eurocodes.
    if factor is None and design.code != "EC9" and design.combinations != "EN 1990":
        factor = usual_factor
    if strength is None or factor is None:
        return None
    if isinstance(strength, np.ndarray) or isinstance(factor, np.ndarray):
        return Limit(strength / factor, "mean test strength / safety factor")
    return Limit(strength / factor, f"mean test strength {scope.units.show(strength, LINE_LOAD)} / {figure(factor)}")


def _span_limit(value: float | str | None, entry: str, scope: Scope) -> SpanLimit | None:
    if value is None:
        return None
    if not isinstance(value, str):
        fixed = scope.number(value, LENGTH, entry, POSITIVE)
        return SpanLimit(partial(np.full_like, fill_value=fixed), f"as given in {entry}")
    for name, (rule, text) in rules.DEFLECTION_RULES.items():
        if fold(value) == fold(name):
            return SpanLimit(partial(rule, units=scope.units), text)
    names = scope.names | {"L", "l"}
    try:
        if not names_in(parse(value, names)) <= scope.parameters.keys() | {"L", "l"}:
            return None
        limit = partial(_evaluate_limit, value, names, scope)
        allowed = limit(np.zeros(scope.count) + scope.length)
    except InputError as error:
        is_word = value.strip()[:2].isalpha() and "/" not in value
        cause = f"is not a known rule. {suggest(value, [*rules.DEFLECTION_RULES, 'L/175'])}"
        scope.problems.append(f"{entry} = {quote(value)} {cause if is_word else error.problems[0]}")
        return None
    scope.refuse(
        ~(np.isfinite(allowed) & (allowed > 0)) & np.isfinite(scope.length),
        lambda _: f"{entry} = {quote(value)} must give a length greater than zero.",
    )
    return SpanLimit(limit, value)


def _evaluate_limit(text: str, names: frozenset[str], scope: Scope, spans: Floats) -> Floats:
    """Here L is the span being checked, whatever parameter has that name."""
    to_results = scope.convert(1.0, LENGTH)
    span = Quantity(spans / to_results, LENGTH)
    limit = evaluate(parse(text, names), {"l": span, **scope.parameters, "L": span}, scope.typed_units)
    return np.zeros_like(spans) + limit.expect(LENGTH) * to_results
