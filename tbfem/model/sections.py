"""The cross-section: two faces, the core between them, and a loose insert."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Discriminator, FiniteFloat, PositiveInt, Tag

from tbfem.model.entry import Entry, Items, Name, Names, Value, ValueOrPair, fold, keyword
from tbfem.model.messages import tag

CavityName = Literal["AA", "BB", "CC", "DD", "EE"]
Side = Literal["top", "bottom", "left", "right"]


class Face(Entry):
    """One metal face. `inertia` is about its own centroid; `air_side` and `core_side` are measured from there."""

    area: Value
    inertia: Value
    air_side: Value
    core_side: Value | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None


class Core(Entry):
    """The thermal break: a `shear_modulus` with its `width` and `depth` or its `cavity`, or else a `stiffness`.

    Either may be a range, [low, high]. The modulus may also be "strut" or "poured", the bounds of TIR-A8.
    """

    shear_modulus: ValueOrPair | None = None
    width: Value | None = None
    depth: Value | None = None
    least_width: Value | None = None
    cavity: Annotated[CavityName, keyword(CavityName)] | None = None
    stiffness: ValueOrPair | None = None
    weight: Value | None = None


class Insert(Entry):
    """A loose reinforcement that bends with the faces. `extreme_fibre` is needed only for its stress."""

    E: Value
    inertia: Value
    extreme_fibre: Value | None = None
    weight: Value | None = None


Rings: TypeAlias = Items[Items[tuple[FiniteFloat, FiniteFloat]]]


class Outline(Entry):
    """The real shape, for the report's sketch alone: rings of (across, depth below the exterior air side)."""

    exterior: Rings
    interior: Rings
    core: Rings


class Section(Entry):
    """A section given by its properties. `E`, `expansion` and `unit_weight` default to those of aluminium."""

    exterior: Face
    interior: Face
    centroid_distance: Value
    core: Core
    web_area: Value | None = None
    insert: Insert | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None
    outline: Outline | None = None


class FaceOverrides(Entry):
    """Properties of a face that replace or add to those from a drawing."""

    area: Value | None = None
    inertia: Value | None = None
    air_side: Value | None = None
    core_side: Value | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None


def _region_numbers(given: Any) -> tuple[int, ...]:
    numbers = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not numbers or not all(type(number) is int and number > 0 for number in numbers):
        raise ValueError("must be a region's number, counted from 1, or a list of them, such as [3, 4].")
    return numbers


RegionNumbers: TypeAlias = Annotated[
    tuple[int, ...], BeforeValidator(_region_numbers, json_schema_input_type=PositiveInt | list[PositiveInt])
]


class DrawnSection(Entry):
    """A section whose geometry comes from a DXF drawing or a mesh. Any property given here wins."""

    drawing: Name
    core: Core
    exterior_side: Annotated[Side, keyword(Side)] = "top"
    drawing_units: Name | None = None
    exterior_layer: Name | None = None
    interior_layer: Name | None = None
    core_layer: Name | None = None
    ignore_layers: Names = ()
    exterior_region: RegionNumbers | None = None
    interior_region: RegionNumbers | None = None
    core_region: RegionNumbers | None = None
    exterior: FaceOverrides | None = None
    interior: FaceOverrides | None = None
    centroid_distance: Value | None = None
    web_area: Value | None = None
    insert: Insert | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None


def _kind(section: Any) -> str:
    drawn = isinstance(section, DrawnSection) or (
        isinstance(section, dict) and any(fold(str(key)).startswith("draw") for key in section)
    )
    return tag("drawn" if drawn else "plain")


AnySection: TypeAlias = Annotated[
    Annotated[Section, Tag(tag("plain"))] | Annotated[DrawnSection, Tag(tag("drawn"))], Discriminator(_kind)
]
