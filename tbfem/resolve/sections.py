"""Sections, and where along the beam each stands."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from tbfem.errors import about, quote, suggest
from tbfem.model.document import Model, entries_of
from tbfem.model.entry import ValueOrPair, fold
from tbfem.model.member import SAME_POSITION, Stretch
from tbfem.model.messages import entry_path
from tbfem.model.properties import CoreProperties, FaceProperties, InsertProperties, SectionProperties
from tbfem.model.sections import Core, Face, Insert, Section
from tbfem.quantities.arrays import Number, stack
from tbfem.quantities.units import AREA, EXPANSION, GRAVITY, INERTIA, LENGTH, LINE_LOAD, STRESS, UNIT_WEIGHT, Dimension
from tbfem.resolve.scope import ANY, NOT_NEGATIVE, POSITIVE, Bounds, Pick, Scope
from tbfem.standards.cores import CAVITIES, UNTESTED_MODULUS_KSI, core_stiffness

# Each material key with its dimension, its bounds, and its value for aluminium in N, m and K.
_MATERIAL: tuple[tuple[str, Dimension, Bounds, float], ...] = (
    ("E", STRESS, POSITIVE, 68_950e6),
    ("expansion", EXPANSION, ANY, 23e-6),
    ("unit_weight", UNIT_WEIGHT, NOT_NEGATIVE, 2700 * GRAVITY),
)


def resolve_sections(model: Model, scope: Scope) -> tuple[tuple[SectionProperties, ...], tuple[Stretch, ...]]:
    """Return the sections in use, the beam's own first, and the segments. Unused sections are checked too."""
    known = {
        name: _section(name, section, scope) for name, section in model.sections.items() if isinstance(section, Section)
    }
    used = {name: 0 for name in [_own_section(model, scope)] if name in known}
    if len(known) < len(model.sections):
        scope.spoilt.add("sections")  # a drawing could not be read
    stretches, entries = [], entries_of(model, "segments")
    for entry, segment in zip(entries, model.segments, strict=True):
        start, end = scope.extent(segment.from_, segment.to, entry)
        _require_section(model, segment.section, "segments", f"{entry}.section", scope)
        stretches.append(
            Stretch(start, end, used.setdefault(segment.section, len(used)) if segment.section in known else 0)
        )
    _refuse_overlaps(stretches, entries, scope)
    for name in used:
        if model.beam.face_shear and known[name].web_area is None:
            scope.complain(entry_path(["sections", name, "web_area"]), "is missing, and face shear needs it.")
    return tuple(known[name] for name in used), tuple(stretches)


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


def _section(name: str, section: Section, scope: Scope) -> SectionProperties:
    entry = entry_path(["sections", name])
    material = [
        aluminium / scope.units.size(dimension)
        if (value := getattr(section, key)) is None
        else scope.number(value, dimension, f"{entry}.{key}", bounds)
        for key, dimension, bounds, aluminium in _MATERIAL
    ]
    return SectionProperties(
        name,
        _face(section.exterior, material, f"{entry}.exterior", scope),
        _face(section.interior, material, f"{entry}.interior", scope),
        scope.number(section.centroid_distance, LENGTH, f"{entry}.centroid_distance", POSITIVE),
        _core(section.core, f"{entry}.core", scope),
        scope.optional(section.web_area, AREA, f"{entry}.web_area", POSITIVE),
        _insert(section.insert, f"{entry}.insert", scope) if section.insert else None,
    )


def _face(face: Face, shared: Sequence[Number], entry: str, scope: Scope) -> FaceProperties:
    return FaceProperties(
        scope.number(face.area, AREA, f"{entry}.area", POSITIVE),
        scope.number(face.inertia, INERTIA, f"{entry}.inertia", POSITIVE),
        scope.number(face.air_side, LENGTH, f"{entry}.air_side", POSITIVE),
        scope.optional(face.core_side, LENGTH, f"{entry}.core_side", POSITIVE),
        *(
            default if (own := getattr(face, key)) is None else scope.number(own, dimension, f"{entry}.{key}", bounds)
            for default, (key, dimension, bounds, _) in zip(shared, _MATERIAL, strict=True)
        ),
    )


def _insert(insert: Insert, entry: str, scope: Scope) -> InsertProperties:
    return InsertProperties(
        scope.number(insert.E, STRESS, f"{entry}.E", POSITIVE),
        scope.number(insert.inertia, INERTIA, f"{entry}.inertia", NOT_NEGATIVE),
        scope.optional(insert.extreme_fibre, LENGTH, f"{entry}.extreme_fibre", POSITIVE),
        scope.optional(insert.weight, LINE_LOAD, f"{entry}.weight", NOT_NEGATIVE),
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
    shape = CoreProperties(np.nan, None, width, depth, least_width, weight)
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
