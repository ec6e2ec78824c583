"""The depths of a section's three layers, for drawing it."""

from __future__ import annotations

from tbfem.model.properties import SectionProperties


def layer_depths(section: SectionProperties) -> tuple[float, float, float, float]:
    """Return the depths of the exterior air side (0), the two core sides, and the interior air side.

    A face with no `core_side` is drawn as far as the core's depth allows, or else as deep as its `air_side`.
    One piece has both core sides at its centroid.
    """
    if section.is_one_piece:
        return 0.0, float(section.piece.air_side), float(section.piece.air_side), float(section.depth)
    exterior, interior, distance = section.exterior, section.interior, float(section.distance)
    room = distance - min(float(section.core.depth or 0.2 * distance), 0.8 * distance)
    outer = float(min(exterior.air_side, room / 2) if exterior.core_side is None else exterior.core_side)
    inner = float(max(room - outer, 0.0) if interior.core_side is None else interior.core_side)
    centroid = float(exterior.air_side)
    return 0.0, centroid + outer, centroid + distance - inner, float(section.depth)
