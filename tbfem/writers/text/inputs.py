"""A model's inputs with their units, and the section properties that follow from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from tbfem.model import loads
from tbfem.model.entry import Entry
from tbfem.model.member import Member, Restraint, Weight
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import (
    AREA,
    EXPANSION,
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MODULUS,
    MOMENT,
    RATIO,
    STRESS,
    TEMPERATURE,
    WARPING,
    Dimension,
    UnitSystem,
)
from tbfem.resolve import Problem
from tbfem.resolve.typed import typed_value
from tbfem.standards.combinations import name_of
from tbfem.studies.bow import temperatures_of
from tbfem.writers.blocks import NONE, Block, Grid, Heading, Sentence, grid
from tbfem.writers.text.bow import temperatures_text
from tbfem.writers.text.result import INSERT_NOTE

_DIGITS = 6
_FACE_ROWS = (
    ("area", "area", AREA),
    ("inertia", "inertia", INERTIA),
    ("air_side", "centroid to air side", LENGTH),
    ("core_side", "centroid to core side", LENGTH),
    ("modulus", "E", STRESS),
    ("expansion", "expansion", EXPANSION),
    ("lateral_inertia", "lateral inertia", INERTIA),
    ("lateral_side", "centroid to furthest side", LENGTH),
    ("stability.torsion_constant", "J, torsion constant", INERTIA),
    ("stability.warping_constant", "Cw, warping constant", WARPING),
    ("stability.plastic_modulus", "Z, plastic modulus", MODULUS),
    ("stability.monosymmetry", "βx, monosymmetry", LENGTH),
    ("stability.shear_centre", "centroid to shear centre", LENGTH),
    ("stability.load_height", "shear centre to load", LENGTH),
)
_NAMES_IN_ONE_PIECE = {"air_side": "centroid to exterior", "core_side": "centroid to interior"}
_LOAD_KEYS = {
    **dict.fromkeys(("at", "from_", "to", "ramp", "deflection", "widths", "transoms", "offset", "axial"), LENGTH),
    **dict.fromkeys(("reference", "exterior", "interior", "air_side", "core_side"), TEMPERATURE),
    "force": FORCE,
    "moment": MOMENT,
    "intensity": LINE_LOAD,
    "pressure": STRESS,
}
_PHRASES: dict[tuple[str, object], str] = {
    ("projected", True): "per length of plan",
    ("projected", False): "per length of beam",
    ("direction", "transverse"): "",
}


def _show(value: Number | None, dimension: Dimension, units: UnitSystem) -> str:
    if value is None:
        return NONE
    return units.show(float(value), dimension, _DIGITS)


_Property = tuple[str, Number | None, Dimension]


def _properties_grid(properties: list[_Property], units: UnitSystem) -> Grid:
    rows = ((name, _show(value, kind, units)) for name, value, kind in properties if value is not None)
    return grid(("Property", "Value"), rows)


def _insert_properties(section: SectionProperties) -> list[_Property]:
    if (insert := section.insert) is None:
        return []
    return [
        ("insert, E", insert.modulus, STRESS),
        ("insert, inertia", insert.inertia, INERTIA),
        ("insert, centroid to extreme fibre", insert.extreme_fibre, LENGTH),
        ("insert, weight", insert.weight, LINE_LOAD),
    ]


def section_title(section: SectionProperties, member: Member) -> str:
    return f"{member.section.name} with an insert" if section.is_own_with_insert else section.name


def section_blocks(section: SectionProperties, units: UnitSystem) -> Iterator[Block]:
    yield from (_one_piece_blocks if section.is_one_piece else _broken_blocks)(section, units)
    yield from _wall_blocks(section, units)
    if section.insert:
        yield Sentence(INSERT_NOTE, "note")


def _wall_blocks(section: SectionProperties, units: UnitSystem) -> Iterator[Block]:
    parts = (
        {"": section.piece} if section.is_one_piece else {"exterior ": section.exterior, "interior ": section.interior}
    )
    rows = [
        (
            f"{owner}walls[{index}]",
            wall.role,
            _show(wall.width, LENGTH, units),
            _show(wall.thickness, LENGTH, units),
            str(wall.edges),
        )
        for owner, part in parts.items()
        for index, wall in enumerate(part.stability.walls)
    ]
    if rows:
        yield grid(("Wall", "Role", "Width", "Thickness", "Edges held"), rows)


def _one_piece_blocks(section: SectionProperties, units: UnitSystem) -> Iterator[Block]:
    properties: list[_Property] = [
        *((_NAMES_IN_ONE_PIECE.get(key, name), attrgetter(key)(section.piece), kind) for key, name, kind in _FACE_ROWS),
        ("h, overall depth", section.depth, LENGTH),
        ("A, web area", section.web_area, AREA),
        *_insert_properties(section),
        ("I, with the insert", section.inertia(section.total_stiffness) if section.insert else None, INERTIA),
    ]
    yield _properties_grid(properties, units)


def _broken_blocks(section: SectionProperties, units: UnitSystem) -> Iterator[Block]:
    both = (section.exterior, section.interior)
    faces = (
        (name, *(_show(attrgetter(key)(face), dimension, units) for face in both))
        for key, name, dimension in _FACE_ROWS
        if any(attrgetter(key)(face) is not None for face in both)
    )
    yield grid(("Face", "Exterior", "Interior"), faces)
    core, decay = section.core, float(section.slip_decay)
    ends = [("", core.stiffness)] if core.high is None else [(", low", core.stiffness), (", high", core.high)]
    properties: list[_Property] = [
        ("D, between the centroids", section.distance, LENGTH),
        ("h, overall depth", section.depth, LENGTH),
        ("A, web area", section.web_area, AREA),
        ("b, core width", core.width, LENGTH),
        ("Dc, core depth", core.depth, LENGTH),
        *((f"G, core shear modulus{end}", core.shear_modulus(k), STRESS) for end, k in ends),
        *((f"k = G·b/Dc, core stiffness{end}", k, STRESS) for end, k in ends),
        ("slip strength", None if core.slip_strength == math.inf else core.slip_strength, LINE_LOAD),
        *_insert_properties(section),
        ("Io, the parts on their own", section.inertia(section.own_stiffness), INERTIA),
        ("Ic, the couple of the faces", section.inertia(section.couple_stiffness), INERTIA),
        ("I = Io + Ic", section.inertia(section.total_stiffness), INERTIA),
        ("ν = Ic/I", section.couple_stiffness / section.total_stiffness, RATIO),
        ("1/α, decay length of slip" + ends[0][0], 1 / decay if decay else None, LENGTH),
    ]
    yield _properties_grid(properties, units)


def pitch_text(problem: Problem) -> str:
    """Return the pitch with its unit, or nothing where the model gives none."""
    pitch = problem.model.beam.pitch
    return "" if pitch is None else f"{float(problem.scope.apart().degrees(pitch, 'beam.pitch')):.6g}°"


def layout_blocks(problem: Problem) -> Iterator[Block]:
    member, model = problem.member, problem.model
    units = member.units
    pitch = pitch_text(problem)
    shear = "included" if member.face_shear else "left out"
    yield Sentence(
        f"The beam is {_show(member.length, LENGTH, units)} long, of section {member.section.name}."
        f" Face shear is {shear}."
        + " It is solved to second order." * member.second_order
        + (f" Its pitch is {pitch} above the horizontal, with the exterior uppermost." if pitch else "")
    )
    if model.parameters:
        typed = (
            (name, value if isinstance(value, str) else f"{value:.12g}") for name, value in model.parameters.items()
        )
        yield grid(("Parameter", f"Value (bare numbers in {model.units})"), typed)
    if member.stretches:
        rows = (
            (
                section_title(member.sections[s.section], member),
                _show(s.start, LENGTH, units),
                _show(s.end, LENGTH, units),
            )
            for s in member.stretches
        )
        yield grid(("Segment of section", "From", "To"), rows)
    gaps = {g.support: f"{_travel(g.inward, units)} inward, {_travel(g.outward, units)} outward" for g in member.gaps}
    if member.supports:
        yield _restraints_grid("Support", member.supports, "held", gaps, member)
    if member.joints:
        yield _restraints_grid("Joint", member.joints, "joined", {}, member)
    if member.connectors:
        ties = (
            (_show(tie.at, LENGTH, units), _stiffness(tie.stiffness, LINE_LOAD, "rigid", units))
            for tie in member.connectors
        )
        yield grid(("Connector at", "Stiffness"), ties)
    if member.masses:
        yield grid(("Mass at", "Weight"), (_mass_row(mass, units) for mass in member.masses))


def _mass_row(mass: Weight, units: UnitSystem) -> tuple[str, str]:
    start = _show(mass.start, LENGTH, units)
    if mass.end is None:
        return start, _show(mass.weight, FORCE, units)
    return f"{start} to {_show(mass.end, LENGTH, units)}", _show(mass.weight, LINE_LOAD, units)


def _travel(value: Number, units: UnitSystem) -> str:
    return "free" if math.isinf(value) else _show(value, LENGTH, units)


def _stiffness(value: Number, dimension: Dimension, rigid: str, units: UnitSystem) -> str:
    return (
        rigid
        if math.isinf(value)
        else "free"
        if value == 0
        else _show(value, dimension, units) + "/rad" * (dimension == MOMENT)
    )


def _restraints_grid(
    title: str, restraints: tuple[Restraint, ...], rigid: str, gaps: dict[int, str], member: Member
) -> Grid:
    units, is_support = member.units, restraints is member.supports

    def axial(r: Restraint) -> tuple[Number, ...]:
        return (r.axial_exterior + r.axial_interior,) if member.is_one_piece else (r.axial_exterior, r.axial_interior)

    def arm(r: Restraint) -> str:
        origin = "" if member.is_one_piece else f" from the {'interior' if r.on_interior else 'exterior'} face"
        return _show(r.offset, LENGTH, units) + origin if r.offset else ""

    rows = (
        (
            r.kind,
            _show(r.at, LENGTH, units),
            _stiffness(r.deflection, LINE_LOAD, rigid, units),
            _stiffness(r.rotation, MOMENT, rigid, units),
            *(_stiffness(k, LINE_LOAD, rigid, units) for k in axial(r)),
            arm(r),
            _stiffness(r.lateral, LINE_LOAD, rigid, units) if is_support and member.has_lateral_loads else "",
            gaps.get(index, ""),
        )
        for index, r in enumerate(restraints)
    )
    along = ("Axial",) if member.is_one_piece else ("Axial, exterior", "Axial, interior")
    return grid((title, "At", "Deflection", "Rotation", *along, "Offset", "Lateral", "Gap"), rows)


def load_blocks(problem: Problem) -> Iterator[Block]:
    model, member = problem.model, problem.member
    if model.loads:
        yield grid(
            ("Case", "Load", "Values"),
            ((load.case, load.type.replace("_", " "), _load_text(load, problem)) for load in model.loads),
        )
    if climate := model.climate:
        outside, inside = (_entry_text(air, problem, TEMPERATURE) for air in (climate.outside, climate.inside))
        yield Sentence(
            f"Climate: outside air {outside}; inside air {inside}; {climate.glazing} glazing; {climate.finish} finish."
        )
        for heating in problem.heatings[-2:]:
            heat = temperatures_text(temperatures_of(heating), member.units, member.is_one_piece)
            yield Sentence(f"Case {heating.case}: {heat}.")
    if model.combinations:
        factors = (
            {member.load_cases[i]: float(f) for i, f in problem.cases[name].factors.items()}
            for name in model.combinations
        )
        yield grid(("Combination", "Factors"), zip(model.combinations, map(name_of, factors), strict=True))
    own = {core.giver: core.stiffness for case in problem.cases.values() for core in case.cores if core.stiffness}
    if own:
        cores = (
            (
                str(name),
                " to ".join(_show(max(map(float, end)), STRESS, member.units) for end in (k.low, k.high) if end),
            )
            for name, k in own.items()
        )
        yield grid(("Case with its own core", "Core stiffness k"), cores)
    if strengths := [(name, case.slip_strength) for name, case in model.cases.items() if case.slip_strength]:
        rows = ((name, _typed(strength, LINE_LOAD, problem)) for name, strength in strengths)
        yield grid(("Case with its own slip strength", "Slip strength"), rows)
    if problem.histories:
        yield grid(("History", "Steps"), ((name, " → ".join(steps)) for name, steps in problem.histories.items()))


def _load_text(load: loads.Load, problem: Problem) -> str:
    if not isinstance(load, loads.TableLoad):
        return _entry_text(load, problem)
    ends = [_typed(load.points[index][0], LENGTH, problem) for index in (0, -1)]
    if len(load.points) <= 12:
        return "; ".join(f"{_typed(q, LINE_LOAD, problem)} at {_typed(x, LENGTH, problem)}" for x, q in load.points)
    peak = _typed(max((q for _, q in load.points), key=abs), LINE_LOAD, problem)
    return f"{len(load.points)} points from {ends[0]} to {ends[1]}, with a peak of {peak}"


def _entry_text(entry: Entry, problem: Problem, dimension: Dimension | None = None) -> str:
    unspoken = ("case", "type", "face") if problem.member.is_one_piece else ("case", "type")
    given = ((key, value) for key, value in entry if key not in unspoken and value not in (None, ()))
    phrases = (
        _PHRASES[key, value]
        if key in ("projected", "direction") and (key, value) in _PHRASES
        else f"{key.strip('_').replace('_', ' ')} {_typed(value, dimension or _LOAD_KEYS.get(key), problem)}"
        for key, value in given
    )
    return ", ".join(filter(None, phrases))


def _typed(value: Any, dimension: Dimension | None, problem: Problem) -> str:
    if isinstance(value, Entry):
        return f"({_entry_text(value, problem)})"
    if isinstance(value, tuple):
        return "[" + ", ".join(_typed(item, dimension, problem) for item in value) + "]"
    if dimension is None:
        return str(value)
    number, units = typed_value(problem.scope, value, dimension, ""), problem.member.units
    # The only stress that a load has is its pressure.
    return units.pressure.show(float(number), _DIGITS) if dimension == STRESS else _show(number, dimension, units)


def input_blocks(problem: Problem) -> Iterator[Block]:
    yield Heading(problem.model.title or "Model")
    yield from layout_blocks(problem)
    yield from load_blocks(problem)
