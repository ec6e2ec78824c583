"""The loads. Transverse loads are positive toward the interior, and axial loads along x."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Discriminator, FiniteFloat, Tag

from tbfem.model.entry import Entry, Items, Name, Positions, Value, ValueOrPair, Values, fold, from_key, keyword
from tbfem.model.messages import tag
from tbfem.model.structure import OnFace

WindShape = Literal["uniform", "tributary"]
Gravity = Literal["down", "up", "inward", "outward", "lateral"]
Plane = Literal["transverse", "lateral"]

InPlane: TypeAlias = Annotated[Plane, keyword(Plane)]


def _kind(load: Any) -> str:
    if isinstance(load, dict):
        word = load.get("type") or next((value for key, value in load.items() if fold(str(key)) == "type"), "")
    else:
        word = getattr(load, "type", "")
    return tag(_spelt(word))


def _spelt(word: object) -> str:
    return _TYPES.get(fold(word), "") if isinstance(word, str) else ""


_any_case = BeforeValidator(lambda word: _spelt(word) or word)


def _not_a_truth(value: object) -> object:
    # numpy's own truth value is no subclass of bool.
    if type(value).__name__ in ("bool", "bool_"):
        raise ValueError("should be a number.")
    return value


_Coordinate: TypeAlias = Annotated[FiniteFloat, BeforeValidator(_not_a_truth)]


class BaseLoad(Entry):
    case: Name = "default"


class SpreadLoad(BaseLoad):
    from_: Value | None = from_key()
    to: Value | None = None


class PointLoad(BaseLoad):
    """A transverse force, or a lateral one: in the plane of the wall."""

    type: Annotated[Literal["point"], _any_case] = "point"
    at: Positions
    force: Value
    direction: InPlane = "transverse"


class MomentLoad(BaseLoad):
    """A moment on the faces, positive when it does positive work on their rotation."""

    type: Annotated[Literal["moment"], _any_case] = "moment"
    at: Positions
    moment: Value


class AxialLoad(BaseLoad):
    """A force along one face's centroid, or on an arm `offset` toward the interior from there."""

    type: Annotated[Literal["axial"], _any_case] = "axial"
    at: Positions
    force: Value
    face: OnFace = "interior"
    offset: Value | None = None


class Settlement(BaseLoad):
    """A movement of a support: of its spring's base, and of the middle of its gap. `axial` moves its holds along x."""

    type: Annotated[Literal["settlement"], _any_case] = "settlement"
    at: Value
    deflection: Value | None = None
    axial: Value | None = None


class LineLoad(SpreadLoad):
    """A transverse or lateral load per length: one intensity, or [start, end]."""

    type: Annotated[Literal["line"], _any_case] = "line"
    intensity: ValueOrPair
    direction: InPlane = "transverse"


class TriangularLoad(SpreadLoad):
    """A line load that peaks at `intensity` in the middle."""

    type: Annotated[Literal["triangular"], _any_case] = "triangular"
    intensity: Value
    direction: InPlane = "transverse"


class TrapezoidalLoad(SpreadLoad):
    """A line load that rises to `intensity` over a `ramp` at each end."""

    type: Annotated[Literal["trapezoidal"], _any_case] = "trapezoidal"
    intensity: Value
    ramp: Value
    direction: InPlane = "transverse"


class AxialLineLoad(SpreadLoad):
    """A load per length along one face's centroid, or on arms `offset` toward the interior from there."""

    type: Annotated[Literal["axial_line"], _any_case] = "axial_line"
    intensity: ValueOrPair
    face: OnFace = "interior"
    offset: Value | None = None


class GravityLoad(SpreadLoad):
    """A load that acts straight down, per length of beam, or per length of plan if it is `projected`."""

    type: Annotated[Literal["gravity"], _any_case] = "gravity"
    intensity: ValueOrPair
    projected: bool = False
    face: OnFace = "interior"
    offset: Value | None = None


class FaceTemperature(Entry):
    """The temperatures of a face's two surfaces."""

    air_side: Value
    core_side: Value


def _temperature_kind(value: Any) -> str:
    return tag("surfaces" if isinstance(value, dict | FaceTemperature) else "uniform")


Temperature: TypeAlias = Annotated[
    Annotated[Value, Tag(tag("uniform"))] | Annotated[FaceTemperature, Tag(tag("surfaces"))],
    Discriminator(_temperature_kind),
]


class TemperatureLoad(SpreadLoad):
    """The faces' temperatures. The beam is free of stress at `reference`."""

    type: Annotated[Literal["temperature"], _any_case] = "temperature"
    reference: Value
    exterior: Temperature
    interior: Temperature


class WindLoad(SpreadLoad):
    """A pressure on the bays beside the mullion, spread uniformly or shed by each pane at 45°."""

    type: Annotated[Literal["wind"], _any_case] = "wind"
    pressure: Value
    widths: Values
    shape: Annotated[WindShape, keyword(WindShape)] = "uniform"
    transoms: Values = ()


class SelfWeight(SpreadLoad):
    """The beam's own weight. "down" and "up" follow the pitch, and with none "down" is toward x = 0.

    "inward" and "outward" are across the beam, and "lateral" is in the plane of the wall.
    """

    type: Annotated[Literal["self_weight"], _any_case] = "self_weight"
    direction: Annotated[Gravity, keyword(Gravity)] = "down"


class TableLoad(BaseLoad):
    """A line load through points of (position, intensity): from a CSV or xlsx `file`, or listed as `points`."""

    type: Annotated[Literal["table"], _any_case] = "table"
    file: Name | None = None
    sheet: Name | None = None
    decimal: Annotated[Literal[".", ","], keyword(Literal[".", ","])] | None = None
    points: Items[tuple[_Coordinate, _Coordinate]] = ()


_TYPES = {
    fold(name): name
    for name in (
        *("point", "moment", "axial", "settlement", "line", "triangular", "trapezoidal"),
        *("axial_line", "temperature", "wind", "self_weight", "table", "gravity"),
    )
}

Load: TypeAlias = Annotated[
    Annotated[PointLoad, Tag(tag("point"))]
    | Annotated[MomentLoad, Tag(tag("moment"))]
    | Annotated[LineLoad, Tag(tag("line"))]
    | Annotated[TriangularLoad, Tag(tag("triangular"))]
    | Annotated[TrapezoidalLoad, Tag(tag("trapezoidal"))]
    | Annotated[AxialLoad, Tag(tag("axial"))]
    | Annotated[AxialLineLoad, Tag(tag("axial_line"))]
    | Annotated[Settlement, Tag(tag("settlement"))]
    | Annotated[TemperatureLoad, Tag(tag("temperature"))]
    | Annotated[WindLoad, Tag(tag("wind"))]
    | Annotated[SelfWeight, Tag(tag("self_weight"))]
    | Annotated[GravityLoad, Tag(tag("gravity"))]
    | Annotated[TableLoad, Tag(tag("table"))],
    Discriminator(_kind),
]
