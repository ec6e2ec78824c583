"""A model in numbers: one beam, or a batch of beams that differ only in their values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Condition, Indices, Number, choose, number_of
from tbfem.quantities.units import UnitSystem

# Positions closer than this share of the length are one position.
SAME_POSITION = 1e-12

# A core this many decay lengths long differs from a rigid one by about the inverse, in deflection.
_RIGID_DECAY_LENGTHS = 1e11


class Restraint(NamedTuple):
    """A support or a joint, as stiffnesses: 0 is free and inf is rigid.

    A support holds its own face along x at the end of an arm, `offset` toward the interior from that face's centroid.
    `lateral` is a support's hold in the plane of the wall.
    """

    at: Number
    deflection: Number
    rotation: Number
    axial_exterior: Number
    axial_interior: Number
    kind: str
    on_interior: bool = True
    offset: Number = 0.0
    lateral: Number = 0.0


class Play(NamedTuple):
    """The gap of one support, which is given by its index."""

    support: int
    inward: Number
    outward: Number


class Tie(NamedTuple):
    """A connector. A stiffness of inf stops slip."""

    at: Number
    stiffness: Number


class Stretch(NamedTuple):
    """A segment, with the index of its section."""

    start: Number
    end: Number
    section: int


class Weight(NamedTuple):
    """A mass, as a weight at `start`; or with an `end`, as a weight per length."""

    weight: Number
    start: Number
    end: Number | None = None


class PointKind(IntEnum):
    FORCE = 0
    MOMENT = 1
    AXIAL_EXTERIOR = 2
    AXIAL_INTERIOR = 3
    SETTLEMENT = 4
    AXIAL_SETTLEMENT = 5
    LATERAL = 6


class StripKind(IntEnum):
    """A face's `HEAT` is its air side's rise above the reference; `GRADIENT` is its core side's rise above that."""

    TRANSVERSE = 0
    AXIAL_EXTERIOR = 1
    AXIAL_INTERIOR = 2
    MOMENT = 3
    LATERAL = 4
    HEAT_EXTERIOR = 5
    HEAT_INTERIOR = 6
    GRADIENT_EXTERIOR = 7
    GRADIENT_INTERIOR = 8


class PointAction(NamedTuple):
    """What every load comes down to, with `Strip`. `case` indexes the member's load cases."""

    case: int
    kind: PointKind
    at: Number
    value: Number


class Strip(NamedTuple):
    """An action that varies linearly from `first` at `start` to `last` at `end`."""

    case: int
    kind: StripKind
    start: Number
    end: Number
    first: Number
    last: Number


class CoreRange(NamedTuple):
    """A core stiffness for each section: the low ends, and the high ends if any section has a range.

    Each range that the user wrote varies on its own. A case's one range moves all the sections `together`.
    """

    low: tuple[Number, ...]
    high: tuple[Number, ...] | None = None
    together: bool = False


class CaseCore(NamedTuple):
    """A core that a load set is checked with, in the beams where it `applies`.

    `giver` is the case that brings it, and a `stiffness` of None is the sections' own. Where it has no strength
    of its own, that of [design] holds, but no more than the ceiling that the set's thermal cases put on it.
    """

    giver: str | None
    stiffness: CoreRange | None
    strengths: Mapping[str, Number]
    ceilings: Mapping[str, Number]
    applies: Condition = True
    slip_strengths: tuple[Number, ...] | None = None  # by section, if they are not the sections' own


@dataclass(frozen=True)
class LoadSet:
    """A load case or a combination, as factors by the index of the load case.

    It is checked with each of `cores`. A plain solve takes the first, whose stiffness is `core`.
    """

    name: str
    factors: dict[int, Number]
    is_combination: bool = False
    core: CoreRange | None = None
    cores: tuple[CaseCore, ...] = (CaseCore(None, None, {}, {}),)
    slip_strengths: tuple[Number, ...] | None = None

    def take(self, beams: Indices) -> LoadSet:
        """Return this set for a plain solve of some beams of its batch."""
        factors = {case: _taken(factor, beams) for case, factor in self.factors.items()}
        return LoadSet(
            self.name,
            factors,
            self.is_combination,
            _taken(self.core, beams),
            slip_strengths=_taken(self.slip_strengths, beams),
        )


@dataclass(frozen=True)
class Member:
    """All that the solver needs, in the units of the results. `marks` are further positions to put nodes at."""

    count: int
    units: UnitSystem
    length: Number
    face_shear: bool
    sections: tuple[SectionProperties, ...]
    stretches: tuple[Stretch, ...]
    supports: tuple[Restraint, ...]
    gaps: tuple[Play, ...]
    joints: tuple[Restraint, ...]
    connectors: tuple[Tie, ...]
    load_cases: tuple[str, ...]
    points: tuple[PointAction, ...]
    strips: tuple[Strip, ...]
    marks: tuple[Number, ...] = ()
    has_lateral_loads: bool = False
    is_lateral_plane: bool = False
    second_order: bool = False
    masses: tuple[Weight, ...] = ()

    @property
    def section(self) -> SectionProperties:
        """The beam's own section, which stands wherever no segment does."""
        return self.sections[0]

    @property
    def core(self) -> CoreRange:
        cores = [section.core for section in self.sections]
        high = tuple(core.stiffness if core.high is None else core.high for core in cores)
        return CoreRange(
            tuple(core.stiffness for core in cores), high if any(c.high is not None for c in cores) else None
        )

    @property
    def held_positions(self) -> list[float]:
        """Where a single beam's deflection is held, in order."""
        return sorted(float(support.at) for support in self.supports if support.deflection > 0)

    @property
    def is_one_piece(self) -> bool:
        """A beam's sections are all of one kind."""
        return self.section.is_one_piece

    @property
    def can_slip(self) -> bool:
        return any(section.core.slip_strength is not None for section in self.sections)

    @property
    def is_linear(self) -> bool:
        """Whether the response to a sum of loads is the sum of the responses."""
        return not self.gaps and not self.second_order and not self.can_slip

    @property
    def node_estimate(self) -> int:
        """Roughly how many nodes one beam has, for sizing batches."""
        return 1 + len(self.supports) + len(self.joints) + len(self.points) + len(self.strips) // 2

    def with_cores(self, stiffnesses: tuple[Number, ...]) -> Member:
        sections = zip(self.sections, stiffnesses, strict=True)
        return replace(
            self, sections=tuple(replace(old, core=old.core._replace(stiffness=k, high=None)) for old, k in sections)
        )

    def with_slip_strengths(self, strengths: tuple[Number | None, ...] | None) -> Member:
        """Give each section's core a slip strength; or with None, make them all elastic."""
        sections = zip(self.sections, strengths or (None,) * len(self.sections), strict=True)
        return replace(
            self, sections=tuple(replace(old, core=old.core._replace(slip_strength=q)) for old, q in sections)
        )

    def rigid_cores(self, keep_stripped: bool = False) -> tuple[Number, ...]:
        """Return stiffnesses that act as rigid. With `keep_stripped`, a segment's zero core stays zero."""
        if self.is_one_piece:
            return (0.0,) * len(self.sections)
        stiffnesses: list[Number] = []
        for section in self.sections:
            in_series = 1 / (1 / section.own_stiffness + 1 / section.couple_stiffness)
            rigid = in_series * (_RIGID_DECAY_LENGTHS / (self.length * section.distance)) ** 2
            stiffnesses.append(choose(self.is_stripped(section), 0.0, rigid) if keep_stripped else rigid)
        return tuple(stiffnesses)

    def is_stripped(self, section: SectionProperties) -> Condition:
        """Say whether a section has no core while another has one, so that a change of modulus passes it by."""
        return (_stiffest(section) == 0) & (sum(map(_stiffest, self.sections)) != 0)

    def take(self, beams: Indices) -> Member:
        """Return the batch of the given beams, which may repeat."""
        chosen: Member = _taken(self, beams) if self.count > 1 else self
        return replace(chosen, count=len(beams))


def _stiffest(section: SectionProperties) -> Number:
    return section.core.stiffness if section.core.high is None else section.core.high


def _taken(part: Any, beams: Indices) -> Any:
    if isinstance(part, np.ndarray):
        return number_of(part[beams]) if part.ndim else part
    if isinstance(part, tuple):
        items = [item if isinstance(item, float | int) else _taken(item, beams) for item in part]
        return part._make(items) if hasattr(part, "_make") else tuple(items)
    if isinstance(part, Member | SectionProperties):
        return replace(part, **{name: _taken(value, beams) for name, value in vars(part).items()})
    return part
