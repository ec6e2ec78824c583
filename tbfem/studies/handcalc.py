"""The hand method's answer beside the finite element one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from tbfem.analysis.cases import member_for, one_case, prepare, require_held, solve_alone
from tbfem.analysis.cautions import input_cautions
from tbfem.analysis.results import round_off
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.model.loads import LineLoad, Load, PointLoad, TrapezoidalLoad, TriangularLoad
from tbfem.model.member import LoadSet, Member, PointKind
from tbfem.model.properties import SectionProperties
from tbfem.model.structure import Beam, Support
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, MOMENT, STRESS
from tbfem.resolve import Problem
from tbfem.solver import Solution
from tbfem.solver.spans import bay_deflections, supporting_nodes
from tbfem.standards import en14024
from tbfem.standards.tir_a8 import LoadShape, SimpleSpan
from tbfem.studies.core_scan import require_core
from tbfem.studies.hand_case import hand_case

Figures = Mapping[str, float | None]

_PEAKED = ("moment", "shear", "stress_exterior_air", "stress_interior_air", "shear_flow")


@dataclass(frozen=True)
class SpanFigures:
    """The finite element figures of one span. A figure is None where it has no meaning, as Se with no moment."""

    start: float
    end: float
    figures: Figures


@dataclass(frozen=True)
class HandCalculation:
    """`finite_element` is for the span that deflects most. `hand` is None where no closed form applies."""

    units: str
    case: str
    hand: Figures | None
    finite_element: Figures
    spans: tuple[SpanFigures, ...]
    load_shape: LoadShape | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    simple_span: SimpleSpan


def handcalc(model: Model, case: str | None = None) -> HandCalculation:
    """Work one case by TIR-A8 §7.5 and EN 14024, where they apply, and by finite elements."""
    problem = prepare(model)
    require_core(problem.member, problem.source, "the hand method of TIR-A8")
    return compare(problem, one_case(problem, case))


def compare(problem: Problem, case: LoadSet) -> HandCalculation:
    member = replace(member_for(problem.member, case), face_shear=False, second_order=False).with_slip_strengths(None)
    solution = solve_alone(member, case, problem.source)
    spans = _span_figures(solution, case, problem.source)
    governing = max(spans, key=lambda span: round(float(np.log((span.figures["deflection"] or 0.0) + 1e-300)), 9))
    simple, notes = hand_case(solution), []
    if isinstance(simple, str):
        notes.append(f"No closed form applies, because {simple}.")
    elif simple.span < member.length * (1 - 1e-9):
        notes.append(
            "The hand values leave out the overhangs and any load on them; the difference is what they change."
        )
    if problem.member.second_order:
        notes.append("The hand method is first order, so both columns here are.")
    if problem.member.can_slip:
        notes.append("The hand method has no slip_strength, so the core is elastic in both columns here.")
    if solution.loading.thermal:
        notes.append(
            "A softer core bows less under temperature, so this Ie is no measure of stiffness and may exceed I."
        )
    if len(member.sections) > 1:
        notes.append(f"I, Io and Ic are those of the beam's own section, {member.section.name}.")
    notes += _entry_notes(solution, has_closed_form=not isinstance(simple, str))
    if any(section.web_area is None for section in member.sections):
        notes.append("I′e needs web_area.")
    hand, shape = (None, None) if isinstance(simple, str) else (_hand_figures(simple), simple.shape)
    warnings = tuple(input_cautions(problem))
    if isinstance(simple, str):
        simple = SimpleSpan(member.section, governing.end - governing.start, "uniform", 1.0)
    return HandCalculation(
        member.units.name, case.name, hand, governing.figures, spans, shape, tuple(notes), warnings, simple
    )


def _entry_notes(solution: Solution, has_closed_form: bool) -> list[str]:
    member, loading = solution.mesh.member, solution.loading
    notes = {
        "Every figure here leaves out the lateral loads and their stress. “tbfem solve” gives those.": (
            loading.lateral is not None and loading.lateral.any()
        )
        or loading.points[PointKind.LATERAL].any(),
        "Io and I include the insert, which is clamped to the beam at its tips.": member.section.insert is not None,
        "The supports' offsets change nothing here, since no force acts along the beam.": has_closed_form
        and any(support.offset for support in member.supports),
    }
    return [note for note, applies in notes.items() if applies]


def on_simple_span(
    model: Model, span: float | str, shape: LoadShape, load: float | str, ramp: float | str | None
) -> Model:
    """Return a model's section on one simple span, under one of the hand method's four loads."""
    if (shape == "trapezoidal") != (ramp is not None):
        raise InputError("--ramp, the length of each slope, goes with --load trapezoidal, which needs it.")
    loaded: Load
    if shape == "point":
        loaded = PointLoad(at=f"({span})/2", force=load)
    elif ramp is not None:
        loaded = TrapezoidalLoad(intensity=load, ramp=ramp)
    else:
        loaded = LineLoad(intensity=load) if shape == "uniform" else TriangularLoad(intensity=load)
    supports = [Support(at=0, type="pin"), Support(at=span, type="roller")]
    return model.replace(beam=Beam(length=span, section=model.beam.section), supports=supports, loads=[loaded])


def _inertias(section: SectionProperties) -> dict[str, float | None]:
    stiffnesses = {"I": section.total_stiffness, "Io": section.own_stiffness, "Ic": section.couple_stiffness}
    return {name: float(section.inertia(stiffness)) for name, stiffness in stiffnesses.items()}


def _hand_figures(simple: SimpleSpan) -> Figures:
    section, middle = simple.section, simple.span / 2
    stresses, moduli = simple.stresses(middle), simple.section_moduli
    figures = _inertias(section) | {
        "deflection": abs(simple.deflection(middle)),
        "Ie": simple.effective_inertia,
        "Ie_face_shear": simple.effective_inertia_with_face_shear,
        "Ie_en14024": en14024.effective_inertia(section, simple.span),
        "moment": abs(simple.moment(middle)),
        "stress_exterior": abs(stresses[0]),
        "stress_interior": abs(stresses[1]),
        "Se_exterior": moduli[0],
        "Se_interior": moduli[1],
        "shear": abs(simple.shear(0)),
        "core_shear_ratio": simple.core_shear_ratio,
        "shear_flow": abs(simple.shear_flow(0)),
        "shear_flow_upper_bound": abs(simple.shear_flow_upper_bound),
    }
    stress = simple.core_shear_stress
    return figures if stress is None else figures | {"core_shear_stress": abs(stress)}


def _span_figures(solution: Solution, case: LoadSet, source: str | None) -> tuple[SpanFigures, ...]:
    """Ie is I times the peak deflection with a rigid core over that with the real one. Se and R are ratios of peaks."""
    require_held(solution, case, source)
    member, nodes = solution.mesh.member, supporting_nodes(solution)
    bays = bay_deflections(solution, nodes, from_chord=False)

    def deflections(variant: Member) -> Floats:
        held = require_held(solve_alone(variant, case, source), case, source)
        return np.abs(bay_deflections(held, nodes, from_chord=False).peak)

    rigid = deflections(member.with_cores(member.rigid_cores()))
    has_webs = all(section.web_area is not None for section in member.sections)
    sheared = deflections(replace(member, face_shear=True)) if has_webs else np.zeros_like(rigid)
    bay = bays.start.searchsorted(solution.mesh.x[solution.fields.links], side="right") - 1
    moment, shear, outer, inner, flow = solution.peaks_by_part([[name] for name in _PEAKED], bay, len(bays.start))
    inertias, distance = _inertias(member.section), float(member.section.distance)
    total = inertias["I"] or 0.0
    least = {dimension: round_off(solution, dimension) for dimension in (LENGTH, MOMENT, FORCE, STRESS)}

    def ratio(above: float, below: float, meaningful: bool) -> float | None:
        return float(above / below) if meaningful else None

    spans = []
    for i in np.flatnonzero(bays.is_main):
        peak, bends = abs(float(bays.peak[i])), moment[i] > least[MOMENT]
        deflects = min(peak, rigid[i]) > least[LENGTH]
        figures = inertias | {
            "deflection": peak if peak > least[LENGTH] else 0.0,
            "Ie": ratio(total * rigid[i], peak, deflects),
            "Ie_face_shear": ratio(total * rigid[i], sheared[i], deflects and has_webs),
            "moment": float(moment[i]) if bends else 0.0,
            "stress_exterior": float(outer[i]),
            "stress_interior": float(inner[i]),
            "Se_exterior": ratio(moment[i], outer[i], bends and outer[i] > least[STRESS]),
            "Se_interior": ratio(moment[i], inner[i], bends and inner[i] > least[STRESS]),
            "shear": float(shear[i]) if shear[i] > least[FORCE] else 0.0,
            "core_shear_ratio": ratio(flow[i] * distance, shear[i], shear[i] > least[FORCE]),
            "shear_flow": float(flow[i]),
        }
        spans.append(SpanFigures(float(bays.start[i]), float(bays.end[i]), figures))
    return tuple(spans)
