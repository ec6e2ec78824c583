"""The fields of a result."""

from __future__ import annotations

from typing import NamedTuple

from tbfem.model.member import Member
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS, Dimension, UnitSystem


class FieldKind(NamedTuple):
    dimension: Dimension
    title: str


FIELDS = {
    "deflection": FieldKind(LENGTH, "deflection"),
    "rotation": FieldKind(RATIO, "rotation"),
    "axial_exterior": FieldKind(LENGTH, "axial displacement, exterior"),
    "axial_interior": FieldKind(LENGTH, "axial displacement, interior"),
    "slip": FieldKind(LENGTH, "slip"),
    "shear": FieldKind(FORCE, "shear"),
    "force_exterior": FieldKind(FORCE, "axial force, exterior"),
    "force_interior": FieldKind(FORCE, "axial force, interior"),
    "shear_flow": FieldKind(LINE_LOAD, "shear flow"),
    "moment": FieldKind(MOMENT, "moment"),
    "moment_exterior": FieldKind(MOMENT, "moment, exterior"),
    "moment_interior": FieldKind(MOMENT, "moment, interior"),
    "moment_couple": FieldKind(MOMENT, "moment, couple"),
    "stress_exterior_air": FieldKind(STRESS, "stress, exterior air side"),
    "stress_interior_air": FieldKind(STRESS, "stress, interior air side"),
    "stress_exterior_core": FieldKind(STRESS, "stress, exterior core side"),
    "stress_interior_core": FieldKind(STRESS, "stress, interior core side"),
}


class Surface(NamedTuple):
    face: str
    side: str


SURFACES = {
    f"stress_{face}_{side}": Surface(face, side) for side in ("air", "core") for face in ("exterior", "interior")
}


def fields_of(member: Member) -> list[str]:
    """Return the fields that a member has. Core-side stress needs `core_side` on that face of every section."""
    lacking = {
        f"stress_{face}_core"
        for face in ("exterior", "interior")
        for section in member.sections
        if getattr(section, face).core_side is None
    }
    return [field for field in FIELDS if field not in lacking]


def stresses_of(member: Member) -> list[str]:
    return [field for field in fields_of(member) if field in SURFACES]


def is_main(field: str) -> bool:
    """Say whether a summary shows a field."""
    return field in ("deflection", "moment", "shear", "shear_flow") or field.startswith("stress")


def unit_of(field: str, units: UnitSystem) -> str:
    return "rad" if field == "rotation" else units.label(FIELDS[field].dimension)
