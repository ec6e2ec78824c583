"""Plan a flexural test."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tbfem.analysis.cases import prepare, solve_alone, without_slip
from tbfem.analysis.cautions import elastic_cautions
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.model.fields import stresses_of
from tbfem.model.member import LoadSet, PointAction, PointKind, Restraint
from tbfem.quantities.units import FORCE, LENGTH, RATIO, STRESS
from tbfem.resolve import Problem
from tbfem.resolve.scope import POSITIVE, UP_TO_ONE
from tbfem.resolve.typed import typed_value
from tbfem.standards import specimens as rules
from tbfem.studies.core_scan import require_core


@dataclass(frozen=True)
class FlexuralPlan:
    """The limits of TIR-A8 §7.2.2.2, and what the solver predicts under `largest_load` with the model's core."""

    units: str
    largest_span: float
    span: float
    largest_load: float
    deflection_limit: float
    predicted_deflection: float
    yield_strength: float
    predicted_stress: float
    warnings: tuple[str, ...]


def plan_flexural_test(
    model: Model,
    *,
    span: float | str | None = None,
    yield_strength: float | str = f"{rules.USUAL_YIELD_KSI:g} ksi",
    reduction: float | str = rules.SUGGESTED_REDUCTION,
) -> FlexuralPlan:
    """Return the largest span and midspan load for the model's section. The default yield is that of 6063-T5."""
    problem = prepare(model)
    require_core(problem.member, problem.source, "the flexural test of TIR-A8 §7.2")
    scope, section, show = problem.scope, problem.member.section, problem.member.units.show
    strength = typed_value(scope, yield_strength, STRESS, "--yield", POSITIVE)
    factor = typed_value(scope, reduction, RATIO, "--reduction", UP_TO_ONE)
    to_exterior = float(section.exterior.air_side + section.exterior_offset)
    fibre = max(to_exterior, float(section.depth) - to_exterior)
    longest = rules.largest_span(float(section.interior.modulus), fibre, strength, factor)
    chosen = longest if span is None else typed_value(scope, span, LENGTH, "--span", POSITIVE)
    if chosen > longest * (1 + 1e-12):
        raise InputError(
            f"--span = {show(chosen, LENGTH)} is over the largest that §7.2.2.2 allows, {show(longest, LENGTH, 6)}."
        )
    load = rules.largest_load(float(section.inertia(section.total_stiffness)), fibre, strength, factor, chosen)
    deflection, stress = _predict(without_slip(problem), chosen, load)
    limit, warnings = chosen / rules.DEFLECTION_RATIO, []
    if (excess := max(deflection / limit, stress / strength)) > 1:
        warnings.append(
            f"with this core, Rt = {factor:g} is too generous:"
            f" that load would pass {'yield' if stress / strength == excess else 'L/175'}."
            f" Keep it below {show(load / excess, FORCE)}."
        )
    warnings += elastic_cautions(problem, "If it slides under this load, the specimen deflects more.")
    if section.insert:
        warnings.append("the specimen includes the section's insert, clamped at both ends. Its stress is not checked.")
    return FlexuralPlan(scope.units.name, longest, chosen, load, limit, deflection, strength, stress, tuple(warnings))


def _predict(problem: Problem, span: float, load: float) -> tuple[float, float]:
    section = problem.member.section
    supports = (Restraint(0.0, np.inf, 0.0, 0.0, np.inf, "pin"), Restraint(span, np.inf, 0.0, 0.0, 0.0, "roller"))
    specimen = replace(
        problem.member, length=span, face_shear=section.web_area is not None, sections=(section,), stretches=(),
        supports=supports, gaps=(), joints=(), connectors=(), strips=(), marks=(), has_lateral_loads=False,
        points=(PointAction(0, PointKind.FORCE, span / 2, load),),
    )  # fmt: skip
    peaks = solve_alone(specimen, LoadSet("test", {0: 1.0}), problem.source).peaks(
        [["deflection"], stresses_of(specimen)]
    )
    return float(peaks[0, 0]), float(peaks[1, 0])
