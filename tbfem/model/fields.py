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
    "axial_displacement": FieldKind(LENGTH, "axial displacement"),
    "slip": FieldKind(LENGTH, "slip"),
    "shear": FieldKind(FORCE, "shear"),
    "axial_force": FieldKind(FORCE, "axial force"),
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
    "moment_insert": FieldKind(MOMENT, "moment, insert"),
    "set_slip": FieldKind(LENGTH, "set slip"),
    "lateral_deflection": FieldKind(LENGTH, "lateral deflection"),
    "lateral_moment": FieldKind(MOMENT, "lateral moment"),
}
_OF_ONE_PIECE = ("axial_displacement", "axial_force")
_OF_TWO_FACES = (
    "axial_exterior", "axial_interior", "slip", "force_exterior", "force_interior", "shear_flow", "moment_exterior",
    "moment_interior", "moment_couple", "stress_exterior_core", "stress_interior_core",
)  # fmt: skip
LATERAL_FIELDS = ("lateral_deflection", "lateral_moment")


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
    lacking.update(_OF_TWO_FACES if member.is_one_piece else _OF_ONE_PIECE)
    lacking.update(() if member.has_lateral_loads else LATERAL_FIELDS)
    lacking.update(() if member.can_slip else ["set_slip"])
    lacking.add("moment_insert")  # it is the moment less its listed parts, and can be asked for by name
    return [field for field in FIELDS if field not in lacking]


def stresses_of(member: Member) -> list[str]:
    return [field for field in fields_of(member) if field in SURFACES]


def is_main(field: str) -> bool:
    """Say whether a summary shows a field."""
    return field in ("deflection", "moment", "shear", "shear_flow", *LATERAL_FIELDS, *SURFACES)


def unit_of(field: str, units: UnitSystem) -> str:
    return "rad" if field == "rotation" else units.label(FIELDS[field].dimension)
