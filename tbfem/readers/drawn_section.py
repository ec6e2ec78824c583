"""Make a model's section from a drawing."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from tbfem.errors import InputError
from tbfem.model.sections import DrawnSection, Section
from tbfem.quantities.units import UnitSystem
from tbfem.readers.drawing import Drawing, read_drawing

_SHARED_KEYS = {"centroid_distance", "web_area", "insert", "E", "expansion", "unit_weight"}


def section_keys(drawing: Drawing, scale: float) -> dict[str, Any] | None:
    """Return a drawing's section with the model file's keys. `scale` takes its lengths to the units wanted."""
    if (section := drawing.section) is None:
        return None
    faces = {
        name: {
            "area": face.area * scale**2,
            "inertia": face.inertia * scale**4,
            "air_side": face.air_side * scale,
            "core_side": face.core_side * scale,
        }
        for name, face in (("exterior", section.exterior), ("interior", section.interior))
    }
    return {
        "centroid_distance": section.centroid_distance * scale,
        "web_area": section.web_area * scale**2,
        **faces,
        "core": {"width": section.core_width * scale, "depth": section.core_depth * scale},
    }


def read_drawn_section(path: Path, drawn: DrawnSection, units: UnitSystem) -> tuple[Section, tuple[str, ...]]:
    """Return the section, with every property that the model gives taking the place of the drawing's, and remarks."""
    drawing = read_drawing(
        path,
        exterior=drawn.exterior_side,
        drawing_units=drawn.drawing_units,
        exterior_layer=drawn.exterior_layer,
        interior_layer=drawn.interior_layer,
        core_layer=drawn.core_layer,
        ignore_layers=drawn.ignore_layers,
    )
    scale = units.value(1, drawing.unit)
    keys = section_keys(drawing, scale)
    if keys is None or drawing.section is None:
        raise InputError(" ".join(("shows no thermal break, so it gives no section.", *drawing.notes)), str(path))
    given = drawn.model_dump(exclude_none=True)
    if drawn.core.cavity:
        keys["core"] = {}
    for part in ("exterior", "interior", "core"):
        keys[part] |= given.get(part, {})
    keys |= {key: given[key] for key in _SHARED_KEYS & given.keys()}
    keys["outline"] = {
        part: [[(round(across * scale, 6), round(depth * scale, 6)) for across, depth in ring] for ring in rings]
        for part, rings in drawing.section.outline.items()
    }
    return Section(**keys), drawing.notes
