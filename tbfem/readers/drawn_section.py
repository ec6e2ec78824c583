"""Make a model's section from a drawing."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from tbfem.errors import InputError, Message
from tbfem.model.sections import DrawnSection, Section
from tbfem.quantities.units import UnitSystem
from tbfem.readers.drawing import Drawing, UnclearPartsError
from tbfem.readers.drawing.read import read_with
from tbfem.readers.drawing.refusal import refusal
from tbfem.readers.drawing.results import PARTS

_SHARED_KEYS = {"centroid_distance", "web_area", "insert", "E", "expansion", "unit_weight"}
_KEYS = {"--exterior": "exterior_side", "--drawing-units": "drawing_units", "--ignore-layer": "ignore_layers"} | {
    f"--{part}-{way}": f"{part}_{way}" for part in PARTS for way in ("layer", "region")
}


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


def read_model_drawing(path: Path, drawn: DrawnSection) -> Drawing:
    """Read a model's drawing. Its notes and errors advise the model's keys."""
    try:
        layers, numbers = ({part: getattr(drawn, f"{part}_{way}") for part in PARTS} for way in ("layer", "region"))
        options = drawn.exterior_side, drawn.drawing_units, drawn.ignore_layers
        drawing = read_with(path, *options, layers, numbers, is_for_model=True)
        if drawing.section is None:
            cause = " ".join(("shows no thermal break, so it gives no section.", *drawing.notes))
            raise refusal([cause], drawing, str(path))
    except UnclearPartsError as error:
        raise UnclearPartsError(map(_with_keys, error.problems), error.source, error.drawing) from None
    except InputError as error:
        raise InputError(map(_with_keys, error.problems), error.source) from None
    return replace(drawing, notes=tuple(map(_with_keys, drawing.notes)))


def _with_keys(words: str) -> str:
    """Spell each option as the model's key. What is in quotes is the user's own, and stays."""

    def key(match: re.Match[str]) -> str:
        if match["side"]:
            return f'exterior_side = "{match["side"]}"'
        return _KEYS.get(match[0], match[0])

    spelt = re.sub(r'"[^"]*"|--exterior (?P<side>top|bottom|left|right)\b|--[a-z]+(-[a-z]+)*', key, words)
    return Message(spelt, words.kind, words.entry) if isinstance(words, Message) else spelt


def read_drawn_section(path: Path, drawn: DrawnSection, units: UnitSystem) -> tuple[Section, tuple[str, ...]]:
    """Return the section, with every property that the model gives taking the place of the drawing's, and remarks."""
    drawing = read_model_drawing(path, drawn)
    scale = units.value(1, drawing.unit)
    keys = section_keys(drawing, scale)
    assert keys is not None
    assert drawing.section is not None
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
