"""What a drawing was understood to show, as plain data in the drawing's own unit."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from tbfem.model.sections import Side as Side

Part: TypeAlias = Literal["exterior", "interior", "core"]
Point: TypeAlias = tuple[float, float]
# The points of a closed outline; the last repeats the first.
Ring: TypeAlias = tuple[Point, ...]

PARTS: tuple[Part, ...] = ("exterior", "interior", "core")
# For each exterior side, the direction in the drawing that leads from the exterior to the interior.
INWARD: dict[Side, Point] = {"top": (0, -1), "bottom": (0, 1), "left": (1, 0), "right": (-1, 0)}


@dataclass(frozen=True)
class Region:
    """One connected piece of material, as drawn. Its outline runs anticlockwise and its holes clockwise.

    `number` counts the drawing's regions from 1, and `layers` are those that it is drawn on.
    """

    area: float
    inertia: float
    centroid: Point
    part: Part | None
    outline: Ring
    holes: tuple[Ring, ...]
    number: int = 0
    layers: tuple[str, ...] = ()


@dataclass(frozen=True)
class DerivedFace:
    """A face's properties, under the model file's keys."""

    area: float
    inertia: float
    air_side: float
    core_side: float
    lateral_inertia: float | None = None
    lateral_side: float | None = None


@dataclass(frozen=True)
class DerivedPiece:
    """One piece of metal, under the model file's keys. `web_area` is an estimate.

    `region` is its number in the drawing, and `outline` has its rings, as a `DerivedSection` has each part's.
    """

    area: float
    inertia: float
    to_exterior: float
    to_interior: float
    web_area: float
    lateral_inertia: float
    lateral_side: float
    region: int
    outline: tuple[Ring, ...]


@dataclass(frozen=True)
class DerivedSection:
    """A thermally broken section. `web_area` is an estimate.

    `outline` has each part's rings, to be filled even-odd, as (across, depth) from the exterior air side.
    """

    exterior: DerivedFace
    interior: DerivedFace
    centroid_distance: float
    core_depth: float
    core_width: float
    web_area: float
    outline: dict[str, tuple[Ring, ...]]


@dataclass(frozen=True)
class DerivedStability:
    """What the buckling checks need of a face or of one piece, under the model file's keys.

    `monosymmetry` is βx with the exterior in compression, and `shear_centre` is positive toward the exterior.
    """

    torsion_constant: float
    warping_constant: float
    plastic_modulus: float
    monosymmetry: float
    shear_centre: float


@dataclass(frozen=True)
class Stability:
    """Each part's properties for buckling. A part that is not drawn, or that `notes` says was not meshed, is None."""

    exterior: DerivedStability | None = None
    interior: DerivedStability | None = None
    one_piece: DerivedStability | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Drawing:
    """The regions of a drawing, largest first, and its section if it has a thermal break, or else its `one_piece`.

    `left_out` counts what was passed over, and `left_out_lines` holds those lines of it that can be shown.
    `refused` marks the drawing that an `UnclearPartsError` carries.
    """

    unit: str
    exterior: Side
    regions: tuple[Region, ...]
    section: DerivedSection | None
    notes: tuple[str, ...]
    left_out: tuple[str, ...]
    left_out_lines: tuple[tuple[Point, ...], ...] = ()
    refused: bool = False
    one_piece: DerivedPiece | None = None

    @cached_property
    def stability(self) -> Stability:
        """The torsion, warping, plastic and shear-centre properties. They need a mesh, so they wait until asked for."""
        from tbfem.readers.drawing.stability import measure_stability

        return measure_stability(self)
