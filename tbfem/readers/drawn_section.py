"""Make a model's section from a drawing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from tbfem.errors import InputError, Message, listing
from tbfem.model.sections import DrawnSection, OnePieceSection, Section
from tbfem.quantities.units import UnitSystem
from tbfem.readers.drawing import (
    DerivedFace,
    DerivedPiece,
    DerivedStability,
    Drawing,
    Ring,
    Stability,
    UnclearPartsError,
)
from tbfem.readers.drawing.read import read_with
from tbfem.readers.drawing.refusal import refusal
from tbfem.readers.drawing.results import PARTS

# The power of length in each key that is not a length.
POWERS = {"area": 2, "web_area": 2, "inertia": 4, "lateral_inertia": 4}
POWERS |= {"torsion_constant": 4, "warping_constant": 6, "plastic_modulus": 3}
_FOR_BUCKLING = tuple(field.name for field in fields(DerivedStability))
# A plastic modulus is not that of a shape for which any of these is overridden.
_OF_BENDING = {"area", "inertia", "air_side", "core_side", "to_exterior", "to_interior"}
_OF_A_FACE = ("area", "inertia", "air_side", "core_side", "lateral_inertia", "lateral_side")
_OF_ONE_PIECE = ("area", "inertia", "to_exterior", "to_interior", "lateral_inertia", "lateral_side")
_GIVEN_FOR_ONE_PIECE = (*_OF_ONE_PIECE, *_FOR_BUCKLING, "load_height", "walls")
_OF_TWO_FACES = ("exterior", "interior", "centroid_distance", *(f"{part}_region" for part in PARTS))
_SHARED_KEYS = {"web_area", "insert", "E", "expansion", "unit_weight"}
_KEYS = {
    "--region": "region",
    "--exterior": "exterior_side",
    "--drawing-units": "drawing_units",
    "--ignore-layer": "ignore_layers",
} | {f"--{part}-{way}": f"{part}_{way}" for part in PARTS for way in ("layer", "region")}


def section_keys(drawing: Drawing, scale: float, for_buckling: bool = True) -> dict[str, Any] | None:
    """Return a drawing's section with the model file's keys. `scale` takes its lengths to the units wanted."""
    if (section := drawing.section) is None:
        return None
    stability = drawing.stability if for_buckling else Stability()
    return {
        "centroid_distance": section.centroid_distance * scale,
        "web_area": section.web_area * scale**2,
        "exterior": _scaled(section.exterior, _OF_A_FACE, scale) | _scaled(stability.exterior, _FOR_BUCKLING, scale),
        "interior": _scaled(section.interior, _OF_A_FACE, scale) | _scaled(stability.interior, _FOR_BUCKLING, scale),
        "core": {"width": section.core_width * scale, "depth": section.core_depth * scale},
    }


def one_piece_keys(drawing: Drawing, scale: float, for_buckling: bool = True) -> dict[str, float] | None:
    """Do as `section_keys` does, for a drawing with no thermal break."""
    if drawing.one_piece is None:
        return None
    stability = drawing.stability.one_piece if for_buckling else None
    return _scaled(drawing.one_piece, (*_OF_ONE_PIECE, "web_area"), scale) | _scaled(stability, _FOR_BUCKLING, scale)


def _scaled(
    derived: DerivedFace | DerivedPiece | DerivedStability | None, keys: Iterable[str], scale: float
) -> dict[str, float]:
    return {key: getattr(derived, key) * scale ** POWERS.get(key, 1) for key in keys} if derived else {}


def read_model_drawing(path: Path, drawn: DrawnSection, any_kind: bool = False) -> Drawing:
    """Read a model's drawing, which has to be of the kind that the keys describe. Notes and errors advise those."""
    try:
        layers, numbers = ({part: getattr(drawn, f"{part}_{way}") for part in PARTS} for way in ("layer", "region"))
        options = drawn.exterior_side, drawn.drawing_units, drawn.ignore_layers
        drawing = read_with(path, *options, layers, numbers, is_for_model=True, region=drawn.region)
        if not any_kind:
            _require_same_kind(drawing, drawn, str(path))
    except UnclearPartsError as error:
        raise UnclearPartsError(map(_with_keys, error.problems), error.source, error.drawing) from None
    except InputError as error:
        raise InputError(map(_with_keys, error.problems), error.source) from None
    notes = list(map(_with_keys, drawing.notes))
    if drawing.one_piece and "exterior_side" not in drawn.model_fields_set:
        notes.append(f"The exterior is taken to be at the {drawing.exterior}. Confirm or change it with exterior_side.")
    return replace(drawing, notes=tuple(notes))


def _require_same_kind(drawing: Drawing, drawn: DrawnSection, source: str) -> None:
    """Refuse a drawing that is not of the kind that the model's keys describe."""
    if drawn.core is None and drawing.section:
        raise InputError(
            'shows a thermal break, so the section needs a core, as in core = { shear_modulus = "strut" }.', source
        )
    if drawn.core is not None and drawing.one_piece:
        raise InputError(
            "shows no thermal break, but the section has a core. If it is one piece of metal, remove the core. "
            "If not, draw each face and the core as a closed outline of its own.",
            source,
        )
    if not (drawing.section or drawing.one_piece):
        cause = " ".join(("shows no thermal break, so it gives no section.", *drawing.notes))
        if drawn.core is None:
            raise InputError(cause, source)
        raise refusal([cause], drawing, source)
    foreign, advice = (
        (_GIVEN_FOR_ONE_PIECE, "a thermal break. Give each face's own, under exterior or interior")
        if drawing.section
        else (_OF_TWO_FACES, "one piece of metal, which has no faces")
    )
    if stray := [key for key in foreign if getattr(drawn, key) is not None]:
        raise InputError(f"{listing(stray)} cannot be used, since the drawing shows {advice}.", source)


def _with_keys(words: str) -> str:
    """Spell each option as the model's key. What is in quotes is the user's own, and stays."""

    def key(match: re.Match[str]) -> str:
        if match["side"]:
            return f'exterior_side = "{match["side"]}"'
        return _KEYS.get(match[0], match[0])

    spelt = re.sub(r'"[^"]*"|--exterior (?P<side>top|bottom|left|right)\b|--[a-z]+(-[a-z]+)*', key, words)
    return Message(spelt, words.kind, words.entry) if isinstance(words, Message) else spelt


def read_drawn_section(
    path: Path, drawn: DrawnSection, units: UnitSystem, for_buckling: bool = False
) -> tuple[Section | OnePieceSection, tuple[str, ...]]:
    """Return the section, with every property that the model gives taking the place of the drawing's, and remarks."""
    drawing = read_model_drawing(path, drawn)
    scale = units.value(1, drawing.unit)
    keys: dict[str, Any] = (
        section_keys(drawing, scale, for_buckling) or one_piece_keys(drawing, scale, for_buckling) or {}
    )
    given = drawn.model_dump(exclude_none=True)
    notes = (*drawing.notes, *(drawing.stability.notes if for_buckling else ()))
    parts = {"the piece": (keys, given)} | {
        f"the {face} face": (keys.get(face, {}), given.get(face, {})) for face in PARTS[:2]
    }
    for name, (derived, own) in parts.items():
        if "plastic_modulus" in derived.keys() - own.keys() and (changed := sorted(_OF_BENDING & own.keys())):
            del derived["plastic_modulus"]
            notes += (
                f"The drawing's plastic_modulus of {name} is not used, since the model gives {listing(changed)}.",
            )
    keys |= {key: given[key] for key in {*_SHARED_KEYS, *_GIVEN_FOR_ONE_PIECE, "centroid_distance"} & given.keys()}
    if drawing.one_piece:
        outline = _outline({"exterior": drawing.one_piece.outline}, scale)
        return OnePieceSection(**keys, outline=outline), notes
    assert drawing.section is not None
    if "cavity" in given["core"]:
        keys["core"] = {}
    for part in PARTS:
        keys[part] |= given.get(part, {})
    return Section(**keys, outline=_outline(drawing.section.outline, scale)), notes


def _outline(parts: Mapping[str, Iterable[Ring]], scale: float) -> Any:
    return {
        part: [[(round(across * scale, 6), round(depth * scale, 6)) for across, depth in ring] for ring in rings]
        for part, rings in parts.items()
    }
