"""A model's inputs with their units, and the section properties that follow from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from tbfem.model import loads
from tbfem.model.entry import Entry
from tbfem.model.member import Restraint
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import (
    AREA,
    EXPANSION,
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    RATIO,
    STRESS,
    TEMPERATURE,
    Dimension,
    UnitSystem,
)
from tbfem.resolve import Problem
from tbfem.resolve.typed import typed_value
from tbfem.standards.combinations import name_of
from tbfem.studies.bow import temperatures_of
from tbfem.writers.blocks import NONE, Block, Grid, Heading, Sentence, grid
from tbfem.writers.text.bow import temperatures_text

_DIGITS = 6
_FACE_ROWS = (
    ("area", "area", AREA),
    ("inertia", "inertia", INERTIA),
    ("air_side", "centroid to air side", LENGTH),
    ("core_side", "centroid to core side", LENGTH),
    ("modulus", "E", STRESS),
    ("expansion", "expansion", EXPANSION),
)
_LOAD_KEYS = {
    **dict.fromkeys(("at", "from_", "to", "ramp", "deflection", "widths", "transoms"), LENGTH),
    **dict.fromkeys(("reference", "exterior", "interior", "air_side", "core_side"), TEMPERATURE),
    "force": FORCE,
    "moment": MOMENT,
    "intensity": LINE_LOAD,
    "pressure": STRESS,
}


def _show(value: Number | None, dimension: Dimension, units: UnitSystem) -> str:
    return NONE if value is None else units.show(float(value), dimension, _DIGITS)


def section_blocks(section: SectionProperties, units: UnitSystem) -> Iterator[Block]:
    faces = (
        (name, *(_show(getattr(face, key), dimension, units) for face in (section.exterior, section.interior)))
        for key, name, dimension in _FACE_ROWS
    )
    yield grid(("Face", "Exterior", "Interior"), faces)
    core, insert, decay = section.core, section.insert, float(section.slip_decay)
    ends = [("", core.stiffness)] if core.high is None else [(", low", core.stiffness), (", high", core.high)]
    properties: list[tuple[str, Number | None, Dimension]] = [
        ("D, between the centroids", section.distance, LENGTH),
        ("h, overall depth", section.depth, LENGTH),
        ("A, web area", section.web_area, AREA),
        ("b, core width", core.width, LENGTH),
        ("Dc, core depth", core.depth, LENGTH),
        *((f"G, core shear modulus{end}", core.shear_modulus(k), STRESS) for end, k in ends),
        *((f"k = G·b/Dc, core stiffness{end}", k, STRESS) for end, k in ends),
        ("insert, E", insert and insert.modulus, STRESS),
        ("insert, inertia", insert and insert.inertia, INERTIA),
        ("Io, the parts on their own", section.inertia(section.own_stiffness), INERTIA),
        ("Ic, the couple of the faces", section.inertia(section.couple_stiffness), INERTIA),
        ("I = Io + Ic", section.inertia(section.total_stiffness), INERTIA),
        ("ν = Ic/I", section.couple_stiffness / section.total_stiffness, RATIO),
        ("1/α, decay length of slip" + ends[0][0], 1 / decay if decay else None, LENGTH),
    ]
    yield grid(
        ("Property", "Value"),
        ((name, _show(value, kind, units)) for name, value, kind in properties if value is not None),
    )


def layout_blocks(problem: Problem) -> Iterator[Block]:
    member, model = problem.member, problem.model
    units = member.units
    shear = "included" if member.face_shear else "left out"
    yield Sentence(
        f"The beam is {_show(member.length, LENGTH, units)} long, of section {member.section.name}."
        f" Face shear is {shear}."
    )
    if model.parameters:
        typed = (
            (name, value if isinstance(value, str) else f"{value:.12g}") for name, value in model.parameters.items()
        )
        yield grid(("Parameter", f"Value (bare numbers in {model.units})"), typed)
    if member.stretches:
        rows = (
            (member.sections[s.section].name, _show(s.start, LENGTH, units), _show(s.end, LENGTH, units))
            for s in member.stretches
        )
        yield grid(("Segment of section", "From", "To"), rows)
    gaps = {g.support: f"{_travel(g.inward, units)} inward, {_travel(g.outward, units)} outward" for g in member.gaps}
    if member.supports:
        yield _restraints_grid("Support", member.supports, "held", gaps, units)
    if member.joints:
        yield _restraints_grid("Joint", member.joints, "joined", {}, units)
    if member.connectors:
        ties = (
            (_show(tie.at, LENGTH, units), _stiffness(tie.stiffness, LINE_LOAD, "rigid", units))
            for tie in member.connectors
        )
        yield grid(("Connector at", "Stiffness"), ties)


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
    title: str, restraints: tuple[Restraint, ...], rigid: str, gaps: dict[int, str], units: UnitSystem
) -> Grid:
    kinds = (LINE_LOAD, MOMENT, LINE_LOAD, LINE_LOAD)
    rows = (
        (
            r.kind,
            _show(r.at, LENGTH, units),
            *(_stiffness(k, kind, rigid, units) for k, kind in zip(r[1:5], kinds, strict=True)),
            gaps.get(index, ""),
        )
        for index, r in enumerate(restraints)
    )
    return grid((title, "At", "Deflection", "Rotation", "Axial, exterior", "Axial, interior", "Gap"), rows)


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
            yield Sentence(f"Case {heating.case}: {temperatures_text(temperatures_of(heating), member.units)}.")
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


def _load_text(load: loads.Load, problem: Problem) -> str:
    if not isinstance(load, loads.TableLoad):
        return _entry_text(load, problem)
    ends = [_typed(load.points[index][0], LENGTH, problem) for index in (0, -1)]
    if len(load.points) <= 12:
        return "; ".join(f"{_typed(q, LINE_LOAD, problem)} at {_typed(x, LENGTH, problem)}" for x, q in load.points)
    peak = _typed(max((q for _, q in load.points), key=abs), LINE_LOAD, problem)
    return f"{len(load.points)} points from {ends[0]} to {ends[1]}, with a peak of {peak}"


def _entry_text(entry: Entry, problem: Problem, dimension: Dimension | None = None) -> str:
    given = ((key, value) for key, value in entry if key not in ("case", "type") and value not in (None, ()))
    return ", ".join(
        f"{key.strip('_').replace('_', ' ')} {_typed(value, dimension or _LOAD_KEYS.get(key), problem)}"
        for key, value in given
    )


def _typed(value: Any, dimension: Dimension | None, problem: Problem) -> str:
    if isinstance(value, Entry):
        return f"({_entry_text(value, problem)})"
    if isinstance(value, tuple):
        return "[" + ", ".join(_typed(item, dimension, problem) for item in value) + "]"
    return (
        str(value)
        if dimension is None
        else _show(typed_value(problem.scope, value, dimension, ""), dimension, problem.member.units)
    )


def input_blocks(problem: Problem) -> Iterator[Block]:
    yield Heading(problem.model.title or "Model")
    yield from layout_blocks(problem)
    yield from load_blocks(problem)
