"""A section in numbers, and the stiffnesses that follow from them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from tbfem.quantities.arrays import Number

# TIR-A8 §7.5.5 takes this as the ratio of aluminium's shear modulus to its E.
SHEAR_TO_YOUNG = 0.375


class WallProperties(NamedTuple):
    width: Number
    thickness: Number
    edges: int
    role: Literal["flange", "web"]


class StabilityProperties(NamedTuple):
    """What the buckling checks need of a face or of one piece, as it was given: no default is filled in."""

    torsion_constant: Number | None = None
    warping_constant: Number | None = None
    plastic_modulus: Number | None = None
    monosymmetry: Number | None = None
    shear_centre: Number | None = None
    load_height: Number | None = None
    walls: tuple[WallProperties, ...] = ()


class FaceProperties(NamedTuple):
    area: Number
    inertia: Number
    air_side: Number
    core_side: Number | None
    modulus: Number
    expansion: Number
    unit_weight: Number
    lateral_inertia: Number | None = None
    lateral_side: Number | None = None
    stability: StabilityProperties = StabilityProperties()

    def scaled(self, share: float) -> FaceProperties:
        """Return a share of this face that has the same shape. Its `stability` stays that of the whole."""
        lateral = None if self.lateral_inertia is None else share * self.lateral_inertia
        return self._replace(area=share * self.area, inertia=share * self.inertia, lateral_inertia=lateral)

    @property
    def axial_stiffness(self) -> Number:
        return self.modulus * self.area

    @property
    def bending_stiffness(self) -> Number:
        return self.modulus * self.inertia


class CoreProperties(NamedTuple):
    """`stiffness` is k, the c of EN 14024. Where the user gave a range it is the low end, and `high` the other."""

    stiffness: Number
    high: Number | None = None
    width: Number | None = None
    depth: Number | None = None
    least_width: Number | None = None
    weight: Number = 0.0
    slip_strength: Number | None = None  # the shear flow at which it slides; None or inf if it never does

    def shear_modulus(self, stiffness: Number) -> Number | None:
        """Return the G that gives a stiffness, G = k·Dc/b, if the core's shape is known."""
        return None if self.width is None or self.depth is None else stiffness * self.depth / self.width


class InsertProperties(NamedTuple):
    """`entry` is where the model gives it: on a section, or on the first segment that has it."""

    modulus: Number
    inertia: Number
    extreme_fibre: Number | None
    weight: Number | None
    entry: str = "insert"


@dataclass(frozen=True)
class SectionProperties:
    """Stiffnesses here include E. The inertias shown to users are these over the interior face's E.

    One piece of metal is held as two halves that lie in the same place, so that nothing can slip and no couple acts.
    A section that `is_own_with_insert` is the beam's own with a segment's insert, and shares its core.
    """

    name: str
    exterior: FaceProperties
    interior: FaceProperties
    distance: Number
    core: CoreProperties
    web_area: Number | None = None
    insert: InsertProperties | None = None
    is_one_piece: bool = False
    is_own_with_insert: bool = False

    @classmethod
    def of_one_piece(
        cls, name: str, piece: FaceProperties, web_area: Number | None = None, insert: InsertProperties | None = None
    ) -> SectionProperties:
        """The piece's `air_side` runs to its exterior surface, and its `core_side` to its interior one."""
        assert piece.core_side is not None
        half = piece.scaled(0.5)
        mirrored = half._replace(air_side=piece.core_side, core_side=piece.air_side)
        return cls(name, half, mirrored, 0.0, CoreProperties(0.0), web_area, insert, is_one_piece=True)

    @property
    def piece(self) -> FaceProperties:
        """The whole of a one-piece section, as `of_one_piece` took it."""
        return self.exterior.scaled(2.0)

    @property
    def lever(self) -> Number:
        """D; or for one piece, where it only scales what is zero, the depth."""
        return self.depth if self.is_one_piece else self.distance

    @property
    def lateral_stiffness(self) -> Number | None:
        """The faces bend side by side in the plane of the wall, with no help from the core or an insert."""
        outer, inner = self.exterior, self.interior
        if outer.lateral_inertia is None or inner.lateral_inertia is None:
            return None
        return outer.modulus * outer.lateral_inertia + inner.modulus * inner.lateral_inertia

    @property
    def axial_stiffness(self) -> Number:
        """EA."""
        return self.exterior.axial_stiffness + self.interior.axial_stiffness

    @property
    def own_stiffness(self) -> Number:
        """Io: the faces and the insert, each bending on its own."""
        insert = self.insert.modulus * self.insert.inertia if self.insert else 0.0
        return self.exterior.bending_stiffness + self.interior.bending_stiffness + insert

    @property
    def couple_stiffness(self) -> Number:
        """Ic = D²·EA1·EA2/(EA1 + EA2): the couple of the faces' axial forces."""
        return self.distance * self.exterior.axial_stiffness * self.exterior_offset

    @property
    def total_stiffness(self) -> Number:
        """It = Io + Ic: the section with a rigid core."""
        return self.own_stiffness + self.couple_stiffness

    @property
    def exterior_offset(self) -> Number:
        """d1: from the exterior face's centroid to the composite centroid."""
        return self.distance * self.interior.axial_stiffness / self.axial_stiffness

    @property
    def centroid_depths(self) -> tuple[Number, Number]:
        """Of the exterior and the interior face, from the exterior air side."""
        return self.exterior.air_side, self.exterior.air_side + self.distance

    @property
    def depth(self) -> Number:
        return self.exterior.air_side + self.distance + self.interior.air_side

    @property
    def shear_stiffness(self) -> Number | None:
        """GA of the faces' webs, if their area is known."""
        return None if self.web_area is None else SHEAR_TO_YOUNG * self.interior.modulus * self.web_area

    @property
    def slip_decay(self) -> Number:
        """α, the rate at which a disturbance in slip dies out: α² = k·D²·(1/Io + 1/Ic)."""
        if self.is_one_piece:
            return 0.0
        decay: Number = (
            self.distance * (self.core.stiffness * (1 / self.own_stiffness + 1 / self.couple_stiffness)) ** 0.5
        )
        return decay

    def inertia(self, stiffness: Number) -> Number:
        """Return a bending stiffness as a plain inertia."""
        return stiffness / self.interior.modulus
