"""A beam's sections as the member checks see them: one piece, or two faces of which the stiffer resists buckling."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from tbfem.design.members.lengths import Lengths
from tbfem.model.member import SAME_POSITION, Member
from tbfem.model.messages import entry_path
from tbfem.model.properties import FaceProperties, SectionProperties
from tbfem.quantities.arrays import Flags, Floats, Number
from tbfem.solver.fields import Fields

FACES = ("exterior", "interior")
# Takes a number that is given by beam, and returns it by trial.
Each = Callable[[Number], Floats]


class Part(NamedTuple):
    """One piece, or one face. `surfaces` are the stresses at its exterior and its interior side."""

    section: SectionProperties
    face: str | None
    own: FaceProperties
    surfaces: tuple[str, str]

    def entry(self, key: str) -> str:
        return entry_path(["sections", self.section.name, *filter(None, [self.face]), key])

    @property
    def title(self) -> str:
        return f"the {self.face} face of {self.section.name}" if self.face else f"the section {self.section.name}"

    @property
    def lacking(self) -> list[str]:
        """The entries without which it has no buckling load."""
        given = {"lateral_inertia": self.own.lateral_inertia, "torsion_constant": self.own.stability.torsion_constant}
        return [self.entry(key) for key, value in given.items() if value is None]


class Shape(NamedTuple):
    """What resists buckling, by trial, with the defaults filled in. The moduli are to the exterior and interior side.

    `heights` run from the shear centre out to an inward and to an outward load.
    """

    modulus: Floats
    area: Floats
    inertia: Floats
    lateral_inertia: Floats
    torsion_constant: Floats
    warping_constant: Floats
    monosymmetry: Floats
    shear_centre: Floats
    depth: Floats
    plastic_modulus: Floats
    exterior_modulus: Floats
    interior_modulus: Floats
    inward_height: Floats
    outward_height: Floats
    is_interior: Floats


def own_sections(member: Member) -> list[SectionProperties]:
    """An insert counts for nothing here, so a section that differs only by one is the beam's own."""
    return [section for section in member.sections if not section.is_own_with_insert]


def parts_of(section: SectionProperties) -> list[Part]:
    if section.is_one_piece:
        return [Part(section, None, section.piece, ("stress_exterior_air", "stress_interior_air"))]
    return [
        Part(section, "exterior", section.exterior, ("stress_exterior_air", "stress_exterior_core")),
        Part(section, "interior", section.interior, ("stress_interior_core", "stress_interior_air")),
    ]


def all_parts(member: Member) -> list[Part]:
    return [part for section in own_sections(member) for part in parts_of(section)]


def lacking_for_buckling(member: Member) -> Iterator[str]:
    """One face with its keys is enough. If neither has them, name those of the stiffer."""
    for parts in map(parts_of, own_sections(member)):
        if all(part.lacking for part in parts):
            yield from max(parts, key=lambda part: (-len(part.lacking), float(np.max(part.own.inertia)))).lacking


def shape_of(section: SectionProperties, each: Each) -> Shape:
    """Take the part with the greater E·√(Iy·J), among those that have both."""
    shapes = [_shape(part, each) for part in parts_of(section) if not part.lacking]
    first, last = (s.modulus**2 * s.lateral_inertia * s.torsion_constant for s in (shapes[0], shapes[-1]))
    return Shape._make(np.where(first > last, shapes[0], shapes[-1]))


def _shape(part: Part, each: Each) -> Shape:
    own, given, section, is_interior = part.own, part.own.stability, part.section, part.face == "interior"
    assert own.lateral_inertia is not None
    assert given.torsion_constant is not None
    core_side = section.depth - own.air_side if own.core_side is None else own.core_side
    sides = (core_side, own.air_side) if is_interior else (own.air_side, core_side)
    outer, inner = (own.inertia / side for side in sides)

    def default(number: Number | None, otherwise: Number = 0.0) -> Number:
        return otherwise if number is None else number

    # The load acts at the exterior surface. The shear centre's offset counts only where it harms.
    surface, centre = section.centroid_depths[is_interior], default(given.shear_centre)
    inward, outward = surface - np.minimum(centre, 0.0), np.minimum(surface - centre, 0.0)
    numbers = (
        own.modulus, own.area, own.inertia, own.lateral_inertia, given.torsion_constant,
        default(given.warping_constant), default(given.monosymmetry), default(given.shear_centre), sides[0] + sides[1],
        default(given.plastic_modulus, np.minimum(outer, inner)), outer, inner,
        default(given.load_height, inward), default(given.load_height, outward),
        float(is_interior),
    )  # fmt: skip
    return Shape._make(map(each, numbers))


def _indices(member: Member, section: SectionProperties) -> list[int]:
    return [
        index
        for index, other in enumerate(member.sections)
        if (member.section if other.is_own_with_insert else other) is section
    ]


def lies_within(member: Member, section: SectionProperties, lengths: Lengths, each: Each) -> Flags:
    """Say, by (row, trial), which lengths hold some of a section."""
    own, share = _indices(member, section), np.zeros(lengths.start.shape)
    for stretch in member.stretches:
        overlap = np.minimum(lengths.end, each(stretch.end)) - np.maximum(lengths.start, each(stretch.start))
        share += np.maximum(overlap, 0.0) * ((stretch.section in own) - (0 in own))
    return share + lengths.size * (0 in own) > 4 * SAME_POSITION * each(member.length)


def on_section(member: Member, section: SectionProperties, fields: Fields) -> Flags:
    """Say which elements are of a section."""
    return np.isin(fields.mesh.link_section[fields.links], _indices(member, section))
