"""The beam and what stands along it: segments, supports, joints and connectors."""

from __future__ import annotations

from typing import Annotated, Literal, TypeAlias

from tbfem.model.entry import Entry, Name, Positions, Value, from_key, keyword
from tbfem.model.sections import Insert

FaceName = Literal["exterior", "interior"]
SupportType = Literal["roller", "pin", "fixed", "guided", "free"]
JointType = Literal["splice", "hinge", "sleeve"]

OnFace: TypeAlias = Annotated[FaceName, keyword(FaceName)]

FREEDOMS = ("deflection", "rotation", "axial_exterior", "axial_interior")


class Beam(Entry):
    """The member as a whole. `section` may be left out when the model has only one.

    `pitch` is the angle of x above the horizontal, with the exterior uppermost: in degrees, and 90 by default.
    """

    length: Value
    section: Name | None = None
    face_shear: bool = False
    second_order: bool = False
    pitch: Value | None = None


class Segment(Entry):
    """A part of the beam that has another `section`, or else the beam's own with an `insert`."""

    from_: Value = from_key(...)
    to: Value
    section: Name | None = None
    insert: Insert | None = None


class Gap(Entry):
    """Free travel each way before a support bears. `inf` makes the support one-sided."""

    inward: Value = 0.0
    outward: Value = 0.0


class Support(Entry):
    """A support. Each of the four freedoms may override the type with "fixed", "free" or a spring stiffness.

    It holds its `face` along x on an arm, `offset` toward the interior. `lateral` is its hold in the plane of the wall.
    """

    at: Positions
    type: Annotated[SupportType, keyword(SupportType)]
    face: OnFace = "interior"
    deflection: Value | None = None
    rotation: Value | None = None
    axial_exterior: Value | None = None
    axial_interior: Value | None = None
    gap: Gap | None = None
    offset: Value | None = None
    lateral: Value | None = None


class Joint(Entry):
    """A break in the beam. Each of the four freedoms may override the type, as on a support."""

    at: Positions
    type: Annotated[JointType, keyword(JointType)]
    deflection: Value | None = None
    rotation: Value | None = None
    axial_exterior: Value | None = None
    axial_interior: Value | None = None


class Connector(Entry):
    """A screw or stake that stops slip at one point, or resists it if it has a `stiffness`."""

    at: Positions
    stiffness: Value | None = None
