"""The cross-section: two faces with a core between them, or one piece of metal, and an insert."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Discriminator, FiniteFloat, PositiveInt, Tag

from tbfem.model.entry import Entry, Items, Name, Names, Value, ValueOrPair, fold, keyword
from tbfem.model.messages import tag

CavityName = Literal["AA", "BB", "CC", "DD", "EE"]
Side = Literal["top", "bottom", "left", "right"]

WallRole = Literal["flange", "web"]


def _held_edges(given: Any) -> Any:
    if isinstance(given, bool) or given not in (1, 2):
        raise ValueError("must be 1 or 2: how many of the wall's long edges are held.")
    return given


class Wall(Entry):
    """A flat wall, for local buckling, with 1 or 2 of its `edges` held. A web's `width` runs through the depth."""

    width: Value
    thickness: Value
    edges: Annotated[Literal[1, 2], BeforeValidator(_held_edges)]
    role: Annotated[WallRole, keyword(WallRole)]


class Face(Entry):
    """One metal face. `inertia` is about its own centroid; `air_side` and `core_side` are measured from there.

    `lateral_inertia` and `lateral_side` are the same for bending in the plane of the wall. The keys from
    `torsion_constant` on are for the buckling checks.
    """

    area: Value
    inertia: Value
    air_side: Value
    core_side: Value | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None
    lateral_inertia: Value | None = None
    lateral_side: Value | None = None
    torsion_constant: Value | None = None
    warping_constant: Value | None = None
    plastic_modulus: Value | None = None
    monosymmetry: Value | None = None
    shear_centre: Value | None = None
    load_height: Value | None = None
    walls: Items[Wall] | None = None


class Core(Entry):
    """The thermal break: a `shear_modulus` with its `width` and `depth` or its `cavity`, or else a `stiffness`.

    Either may be a range, [low, high]. The modulus may also be "strut" or "poured", the bounds of TIR-A8.
    `slip_strength` is the shear flow at which it slides.
    """

    shear_modulus: ValueOrPair | None = None
    width: Value | None = None
    depth: Value | None = None
    least_width: Value | None = None
    cavity: Annotated[CavityName, keyword(CavityName)] | None = None
    stiffness: ValueOrPair | None = None
    weight: Value | None = None
    slip_strength: Value | None = None


class Insert(Entry):
    """A reinforcement that bends with the faces, clamped to them at its tips. Its stress needs `extreme_fibre`."""

    E: Value
    inertia: Value
    extreme_fibre: Value | None = None
    weight: Value | None = None


Rings: TypeAlias = Items[Items[tuple[FiniteFloat, FiniteFloat]]]


class Outline(Entry):
    """The real shape, for the report's sketch alone: rings of (across, depth below the exterior air side).

    One piece of metal has all of its rings in `exterior`.
    """

    exterior: Rings
    interior: Rings = ()
    core: Rings = ()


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


class OnePieceSection(Entry):
    """One piece of metal with no thermal break. `to_exterior` and `to_interior` run from its centroid."""

    area: Value
    inertia: Value
    to_exterior: Value
    to_interior: Value
    lateral_inertia: Value | None = None
    lateral_side: Value | None = None
    torsion_constant: Value | None = None
    warping_constant: Value | None = None
    plastic_modulus: Value | None = None
    monosymmetry: Value | None = None
    shear_centre: Value | None = None
    load_height: Value | None = None
    walls: Items[Wall] | None = None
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
    lateral_inertia: Value | None = None
    lateral_side: Value | None = None
    torsion_constant: Value | None = None
    warping_constant: Value | None = None
    plastic_modulus: Value | None = None
    monosymmetry: Value | None = None
    shear_centre: Value | None = None
    load_height: Value | None = None
    walls: Items[Wall] | None = None


def _region_numbers(given: Any) -> tuple[int, ...]:
    numbers = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not numbers or not all(type(number) is int and number > 0 for number in numbers):
        raise ValueError("must be a region's number, counted from 1, or a list of them, such as [3, 4].")
    return numbers


RegionNumbers: TypeAlias = Annotated[
    tuple[int, ...], BeforeValidator(_region_numbers, json_schema_input_type=PositiveInt | list[PositiveInt])
]


class DrawnSection(Entry):
    """A section whose geometry comes from a DXF drawing or a mesh. Any property given here wins.

    A drawing of one piece of metal has no `core`, and takes the keys of a `OnePieceSection`.
    """

    drawing: Name
    core: Core | None = None
    exterior_side: Annotated[Side, keyword(Side)] = "top"
    drawing_units: Name | None = None
    exterior_layer: Name | None = None
    interior_layer: Name | None = None
    core_layer: Name | None = None
    ignore_layers: Names = ()
    exterior_region: RegionNumbers | None = None
    interior_region: RegionNumbers | None = None
    core_region: RegionNumbers | None = None
    region: PositiveInt | None = None
    exterior: FaceOverrides | None = None
    interior: FaceOverrides | None = None
    centroid_distance: Value | None = None
    area: Value | None = None
    inertia: Value | None = None
    to_exterior: Value | None = None
    to_interior: Value | None = None
    lateral_inertia: Value | None = None
    lateral_side: Value | None = None
    torsion_constant: Value | None = None
    warping_constant: Value | None = None
    plastic_modulus: Value | None = None
    monosymmetry: Value | None = None
    shear_centre: Value | None = None
    load_height: Value | None = None
    walls: Items[Wall] | None = None
    web_area: Value | None = None
    insert: Insert | None = None
    E: Value | None = None
    expansion: Value | None = None
    unit_weight: Value | None = None


_OF_ONE_PIECE = frozenset(map(fold, ("area", "inertia", "to_exterior", "to_interior")))
_OF_TWO_FACES = frozenset(map(fold, ("exterior", "interior", "centroid_distance", "core")))


def _kind(section: Any) -> str:
    """Go by most of the keys, so that a stray one is told as such."""
    keys = {fold(str(key)) for key in section} if isinstance(section, dict) else set()
    if isinstance(section, DrawnSection) or any(key.startswith("draw") for key in keys):
        return tag("drawn")
    is_one_piece = isinstance(section, OnePieceSection) or len(keys & _OF_ONE_PIECE) > len(keys & _OF_TWO_FACES)
    return tag("one piece" if is_one_piece else "plain")


AnySection: TypeAlias = Annotated[
    Annotated[Section, Tag(tag("plain"))]
    | Annotated[OnePieceSection, Tag(tag("one piece"))]
    | Annotated[DrawnSection, Tag(tag("drawn"))],
    Discriminator(_kind),
]
