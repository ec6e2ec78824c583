"""The peak stress at a surface, with bending in the plane of the wall added at the same x."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tbfem.model.fields import SURFACES
from tbfem.model.member import Member
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Floats
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import Peaks, curve_peaks, field_peaks
from tbfem.solver.superposition import Responses


def lateral_stress(fields: Fields, surface: str) -> Floats:
    """It is zero where a face has no `lateral_side`, so a caller has to report `lacking_lateral_sides`."""
    return np.nan_to_num(fields.lateral_stress(int(SURFACES[surface].face == "interior")))


def lacking_lateral_sides(member: Member) -> list[str]:
    """Return the entries without which the stress of a lateral load is not known."""
    entries = (
        entry_path(["sections", section.name, *[face] * (not member.is_one_piece), "lateral_side"])
        for section in member.sections
        for face in ("exterior", "interior")
        if member.has_lateral_loads and not section.is_own_with_insert and getattr(section, face).lateral_side is None
    )
    return list(dict.fromkeys(entries))


def stress_peaks(responses: Responses, surfaces: Sequence[str]) -> Peaks:
    """Return a row for each surface: the greater of its two corners, σ + σlat and σ − σlat."""
    if not responses.bases[0].mesh.member.has_lateral_loads:
        return field_peaks(responses, surfaces)

    def corners(fields: Fields) -> list[Floats]:
        return [fields.curve(name) + sign * lateral_stress(fields, name) for sign in (1, -1) for name in surfaces]

    value, at = (part.reshape(2, len(surfaces), -1) for part in curve_peaks(responses, corners))
    is_second = np.abs(value[1]) > np.abs(value[0])
    return Peaks(np.where(is_second, value[1], value[0]), np.where(is_second, at[1], at[0]))
