"""Sections, and where along the beam each stands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from tbfem.errors import about, quote, suggest
from tbfem.model.document import Model, entries_of
from tbfem.model.entry import ValueOrPair, fold
from tbfem.model.member import SAME_POSITION, Stretch
from tbfem.model.messages import entry_path
from tbfem.model.properties import (
    CoreProperties,
    FaceProperties,
    InsertProperties,
    SectionProperties,
    StabilityProperties,
    WallProperties,
)
from tbfem.model.sections import Core, DrawnSection, Face, Insert, OnePieceSection, Section, Wall
from tbfem.model.structure import Segment
from tbfem.quantities.arrays import Condition, Number, stack
from tbfem.quantities.units import (
    AREA,
    EXPANSION,
    GRAVITY,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MODULUS,
    STRESS,
    UNIT_WEIGHT,
    WARPING,
    Dimension,
    UnitSystem,
)
from tbfem.resolve.scope import ANY, NOT_NEGATIVE, POSITIVE, Bounds, Pick, Scope
from tbfem.standards.cores import CAVITIES, UNTESTED_MODULUS_KSI, core_stiffness

# Each material key with its dimension, its bounds, and its value for aluminium in N, m and K.
_MATERIAL: tuple[tuple[str, Dimension, Bounds, float], ...] = (
    ("E", STRESS, POSITIVE, 68_950e6),
    ("expansion", EXPANSION, ANY, 23e-6),
    ("unit_weight", UNIT_WEIGHT, NOT_NEGATIVE, 2700 * GRAVITY),
)

# A fault in any of these can change which sections the beam has, and of what kind.
CHOOSE_SECTIONS = ("sections", "segments", "beam")


def resolve_sections(model: Model, scope: Scope) -> tuple[tuple[SectionProperties, ...], tuple[Stretch, ...]]:
    """Return the sections in use, the beam's own first, and the segments. Unused sections are checked too."""
    known = {
        name: _section(name, section, scope)
        for name, section in model.sections.items()
        if not isinstance(section, DrawnSection)
    }
    own = known.get(_own_section(model, scope) or "")
    if len(known) < len(model.sections):
        scope.spoilt.add("sections")  # a drawing could not be read
    used: dict[str | Insert, tuple[int, SectionProperties]] = {own.name: (0, own)} if own else {}
    stretches, entries = [], entries_of(model, "segments")
    for entry, segment in zip(entries, model.segments, strict=True):
        start, end = scope.extent(segment.from_, segment.to, entry)
        key = _choice(model, segment, entry, scope)
        if key is not None and key not in used:
            section = known.get(key) if isinstance(key, str) else _with_insert(own, key, f"{entry}.insert", scope)
            if section:
                used[key] = len(used), section
                _refuse_mix(own, section, f"{entry}.section", scope)
        stretches.append(Stretch(start, end, used[key][0] if key in used else 0))
    _refuse_overlaps(stretches, entries, scope)
    sections = tuple(section for _, section in used.values())
    for section in sections:
        if model.beam.face_shear and section.web_area is None:
            scope.complain(entry_path(["sections", section.name, "web_area"]), "is missing, and face shear needs it.")
    return sections, tuple(stretches)


def require_lateral_inertia(sections: Sequence[SectionProperties], load: str, scope: Scope) -> None:
    for section in sections:
        for face in ("exterior", "interior"):
            if getattr(section, face).lateral_inertia is None:
                owner = ["sections", section.name, *([] if section.is_one_piece else [face])]
                scope.complain(
                    entry_path([*owner, "lateral_inertia"]),
                    f"is missing, and {load} is lateral. Give the inertia for bending in the plane of the wall.",
                    relies_on=CHOOSE_SECTIONS,
                )


def is_insert_too_deep(section: SectionProperties) -> Condition:
    """An insert is taken to reach as far on each side of its centroid."""
    if section.insert is None or section.insert.extreme_fibre is None:
        return False
    return 2 * section.insert.extreme_fibre > section.depth * (1 + 1e-9)


def deep_insert_message(section: SectionProperties, units: UnitSystem, of: Pick) -> str:
    assert section.insert is not None
    assert section.insert.extreme_fibre is not None
    reach, show = of(section.insert.extreme_fibre), partial(units.show, dimension=LENGTH, digits=6)
    return about(
        f"{section.insert.entry}.extreme_fibre",
        f"= {show(reach)} makes the insert {show(2 * reach)} deep, which cannot fit in a section"
        f" {show(of(section.depth))} deep. Measure it from the insert's centroid, and check its unit.",
    )


def _fitted(section: SectionProperties, scope: Scope) -> SectionProperties:
    message = partial(deep_insert_message, section, scope.units)
    scope.refuse(is_insert_too_deep(section), message, relies_on=("sections", "beam"))
    return section


def _choice(model: Model, segment: Segment, entry: str, scope: Scope) -> str | Insert | None:
    """Return what sets a segment apart: the name of its section, or its insert."""
    if segment.section is None and segment.insert is None:
        scope.complain(f"{entry}.section", "is missing. Name a section, or give the segment an insert.", ["segments"])
        scope.spoilt.add("segments")
    elif segment.section is not None and segment.insert is not None:
        scope.complain(entry, "has both a section and an insert. Keep one, or put the insert in that section.")
    elif segment.section is not None:
        _require_section(model, segment.section, "segments", f"{entry}.section", scope)
    return segment.section or segment.insert


def _with_insert(own: SectionProperties | None, insert: Insert, entry: str, scope: Scope) -> SectionProperties | None:
    resolved = _insert(insert, entry, scope)
    return _fitted(replace(own, insert=resolved, is_own_with_insert=True), scope) if own else None


def _refuse_mix(own: SectionProperties | None, section: SectionProperties, entry: str, scope: Scope) -> None:
    if own and own.is_one_piece != section.is_one_piece:
        kind, other = ("is one piece" if each.is_one_piece else "has a thermal break" for each in (section, own))
        scope.complain(
            entry,
            f"= {quote(section.name)} {kind}, but the beam's own section {other}. A beam cannot mix the two.",
            relies_on=("sections", "beam"),
        )
        scope.spoilt.add("segments")


def _own_section(model: Model, scope: Scope) -> str | None:
    if model.beam.section is not None:
        _require_section(model, model.beam.section, "beam", "beam.section", scope)
        return model.beam.section
    if len(model.sections) == 1:
        return next(iter(model.sections))
    if model.sections:
        choices = ", ".join(map(quote, model.sections))
        scope.complain("beam.section", f"is missing, and there are several. Use one of: {choices}.")
    else:
        scope.complain("sections", "is empty. Add a [sections.NAME] table.")
    scope.spoilt.add("beam")
    return None


def _require_section(model: Model, name: str, table: str, entry: str, scope: Scope) -> None:
    if name not in model.sections:
        scope.complain(entry, f"= {quote(name)} is not a section. {suggest(name, model.sections)}")
        scope.spoilt.add(table)


def _refuse_overlaps(stretches: Sequence[Stretch], entries: Sequence[str], scope: Scope) -> None:
    if len(stretches) < 2:
        return
    starts, ends = (stack([stretch[side] for stretch in stretches], scope.count) for side in (0, 1))
    order = np.argsort(starts, axis=0)
    shared = np.take_along_axis(ends, order[:-1], 0) - np.take_along_axis(starts, order[1:], 0)
    overlaps = shared > SAME_POSITION * scope.length
    for rank in np.flatnonzero(overlaps.any(axis=1)):
        scope.refuse(overlaps[rank], partial(_overlap_message, entries, *order[rank : rank + 2].astype(float)))


def _overlap_message(entries: Sequence[str], earlier: Number, later: Number, of: Pick) -> str:
    return about(entries[int(of(later))], f"overlaps {entries[int(of(earlier))]}. End one where the other starts.")


def _section(name: str, section: Section | OnePieceSection, scope: Scope) -> SectionProperties:
    entry = entry_path(["sections", name])
    material = [
        aluminium / scope.units.size(dimension)
        if (value := getattr(section, key)) is None
        else scope.number(value, dimension, f"{entry}.{key}", bounds)
        for key, dimension, bounds, aluminium in _MATERIAL
    ]
    if isinstance(section, OnePieceSection):
        return _one_piece(name, section, material, entry, scope)
    return SectionProperties(
        name,
        _face(section.exterior, material, f"{entry}.exterior", scope),
        _face(section.interior, material, f"{entry}.interior", scope),
        scope.number(section.centroid_distance, LENGTH, f"{entry}.centroid_distance", POSITIVE),
        _core(section.core, f"{entry}.core", scope),
        scope.optional(section.web_area, AREA, f"{entry}.web_area", POSITIVE),
        _insert(section.insert, f"{entry}.insert", scope) if section.insert else None,
    )


def _one_piece(
    name: str, section: OnePieceSection, material: Sequence[Number], entry: str, scope: Scope
) -> SectionProperties:
    piece = FaceProperties._make(
        (
            scope.number(section.area, AREA, f"{entry}.area", POSITIVE),
            scope.number(section.inertia, INERTIA, f"{entry}.inertia", POSITIVE),
            scope.number(section.to_exterior, LENGTH, f"{entry}.to_exterior", POSITIVE),
            scope.number(section.to_interior, LENGTH, f"{entry}.to_interior", POSITIVE),
            *material,
            *_lateral(section, entry, scope),
            _stability(section, entry, scope),
        )
    )
    web_area = scope.optional(section.web_area, AREA, f"{entry}.web_area", POSITIVE)
    insert = _insert(section.insert, f"{entry}.insert", scope) if section.insert else None
    return _fitted(SectionProperties.of_one_piece(name, piece, web_area, insert), scope)


def _face(face: Face, shared: Sequence[Number], entry: str, scope: Scope) -> FaceProperties:
    material = (
        default if (own := getattr(face, key)) is None else scope.number(own, dimension, f"{entry}.{key}", bounds)
        for default, (key, dimension, bounds, _) in zip(shared, _MATERIAL, strict=True)
    )
    return FaceProperties._make(
        (
            scope.number(face.area, AREA, f"{entry}.area", POSITIVE),
            scope.number(face.inertia, INERTIA, f"{entry}.inertia", POSITIVE),
            scope.number(face.air_side, LENGTH, f"{entry}.air_side", POSITIVE),
            scope.optional(face.core_side, LENGTH, f"{entry}.core_side", POSITIVE),
            *material,
            *_lateral(face, entry, scope),
            _stability(face, entry, scope),
        )
    )


def _lateral(part: Face | OnePieceSection, entry: str, scope: Scope) -> tuple[Number | None, Number | None]:
    return (
        scope.optional(part.lateral_inertia, INERTIA, f"{entry}.lateral_inertia", POSITIVE),
        scope.optional(part.lateral_side, LENGTH, f"{entry}.lateral_side", POSITIVE),
    )


def _stability(part: Face | OnePieceSection, entry: str, scope: Scope) -> StabilityProperties:
    return StabilityProperties(
        scope.optional(part.torsion_constant, INERTIA, f"{entry}.torsion_constant", POSITIVE),
        scope.optional(part.warping_constant, WARPING, f"{entry}.warping_constant", NOT_NEGATIVE),
        scope.optional(part.plastic_modulus, MODULUS, f"{entry}.plastic_modulus", POSITIVE),
        scope.optional(part.monosymmetry, LENGTH, f"{entry}.monosymmetry"),
        scope.optional(part.shear_centre, LENGTH, f"{entry}.shear_centre"),
        scope.optional(part.load_height, LENGTH, f"{entry}.load_height"),
        tuple(_wall(wall, f"{entry}.walls[{index}]", scope) for index, wall in enumerate(part.walls or ())),
    )


def _wall(wall: Wall, entry: str, scope: Scope) -> WallProperties:
    width = scope.number(wall.width, LENGTH, f"{entry}.width", POSITIVE)
    thickness = scope.number(wall.thickness, LENGTH, f"{entry}.thickness", POSITIVE)
    scope.refuse(
        thickness > width,
        lambda _: about(entry, "is thicker than it is wide. Check whether its width and thickness are swapped."),
        entry,
    )
    return WallProperties(width, thickness, wall.edges, wall.role)


def _insert(insert: Insert, entry: str, scope: Scope) -> InsertProperties:
    return InsertProperties(
        scope.number(insert.E, STRESS, f"{entry}.E", POSITIVE),
        scope.number(insert.inertia, INERTIA, f"{entry}.inertia", NOT_NEGATIVE),
        scope.optional(insert.extreme_fibre, LENGTH, f"{entry}.extreme_fibre", POSITIVE),
        scope.optional(insert.weight, LINE_LOAD, f"{entry}.weight", NOT_NEGATIVE),
        entry,
    )


def _core(core: Core, entry: str, scope: Scope) -> CoreProperties:
    width, depth, least_width = (
        scope.number(value, LENGTH, f"{entry}.{key}", POSITIVE)
        if (value := getattr(core, key)) is not None
        else scope.units.value(getattr(CAVITIES[core.cavity], key), "mm")
        if core.cavity
        else None
        for key in ("width", "depth", "least_width")
    )
    weight = 0.0 if core.weight is None else scope.number(core.weight, LINE_LOAD, f"{entry}.weight", NOT_NEGATIVE)
    slip_strength = scope.optional(core.slip_strength, LINE_LOAD, f"{entry}.slip_strength", POSITIVE)
    shape = CoreProperties(np.nan, None, width, depth, least_width, weight, slip_strength)
    if core.shear_modulus is not None and core.stiffness is not None:
        scope.complain(entry, "has both a shear_modulus and a stiffness. Keep one of them.")
    elif core.stiffness is not None:
        low, high = value_range(core.stiffness, f"{entry}.stiffness", scope)
        return shape._replace(stiffness=low, high=high)
    elif core.shear_modulus is None:
        scope.complain(entry, "needs a shear_modulus with its width and depth, or else a stiffness.")
    else:
        low, high = modulus_range(core.shear_modulus, f"{entry}.shear_modulus", scope)
        if width is not None and depth is not None:
            stiffest = None if high is None else core_stiffness(high, width, depth)
            return shape._replace(stiffness=core_stiffness(low, width, depth), high=stiffest)
        lacking = "width" if width is None else "depth"
        scope.complain(f"{entry}.{lacking}", "is missing. A shear_modulus needs a width and a depth, or a cavity.")
        scope.spoilt.add("sections")
    return shape


def modulus_range(value: ValueOrPair, entry: str, scope: Scope) -> tuple[Number, Number | None]:
    """Return the ends of a shear modulus, which may also be one of TIR-A8's named ranges."""
    if isinstance(value, str) and value not in scope.names and fold(value) in UNTESTED_MODULUS_KSI:
        low, high = UNTESTED_MODULUS_KSI[fold(value)]
        return scope.units.value(low, "ksi"), scope.units.value(high, "ksi")
    return value_range(value, entry, scope)


def value_range(value: ValueOrPair, entry: str, scope: Scope) -> tuple[Number, Number | None]:
    if isinstance(value, float | int | str):
        return scope.number(value, STRESS, entry, NOT_NEGATIVE), None
    low, high = (scope.number(end, STRESS, f"{entry}[{index}]", NOT_NEGATIVE) for index, end in enumerate(value))
    scope.refuse(low > high, lambda _: f"{entry} should be [low, high], with the lower value first.", entry)
    return low, high
