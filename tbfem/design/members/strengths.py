"""The limits on the moment and on the compression in each unbraced length. Arrays are by (row, trial)."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tbfem.design.gauge import Trials
from tbfem.design.members.actions import Diagram
from tbfem.design.members.code import Flange, MemberCode
from tbfem.design.members.lengths import Lengths
from tbfem.design.members.shapes import FACES, Shape, lies_within, own_sections, parts_of, shape_of
from tbfem.design.members.worked import Figure, Say, least
from tbfem.model.fields import stresses_of
from tbfem.model.member import Member
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import FORCE, INERTIA, LENGTH, MODULUS, STRESS, WARPING
from tbfem.solver.peaks import curve_peaks
from tbfem.standards.adm import flexural_torsional_load


class Column(NamedTuple):
    limit: Figure
    lateral_load: Floats


class Strengths:
    """Where a length holds several sections, it is taken as made of the weakest throughout."""

    def __init__(self, member: Member, code: MemberCode, lengths: Lengths, trials: Trials) -> None:
        self.member, self.code, self.trials, self.lengths = member, code, trials, lengths.on(trials.beam)

    @lazy
    def diagram(self) -> Diagram:
        return Diagram.of(self.trials.responses, self.lengths)

    def weakest(self, of: Callable[[SectionProperties], Figure]) -> Figure:
        figures = []
        for section in own_sections(self.member):
            value, words = of(section)
            is_there = lies_within(self.member, section, self.lengths, self.trials.each)
            figures.append(Figure(np.where(is_there, value, np.inf), words))
        return least(figures)

    def wall_stress(self, section: SectionProperties, in_bending: bool) -> Number:
        """Return the least limit of a section's walls, or inf if none is given."""
        limit: Number = np.inf
        for part in parts_of(section):
            for wall in part.own.stability.walls:
                # A face's web need not straddle the neutral axis.
                is_bent = in_bending and wall.role == "web" and section.is_one_piece
                sides = part.own.air_side, section.interior.air_side
                ratio = -np.minimum(*sides) / np.maximum(*sides) if is_bent else 1.0
                slenderness = self.trials.each(wall.width / wall.thickness)
                limit = np.minimum(limit, self.code.wall(slenderness, wall.edges, self.trials.each(ratio)).value)
        return limit

    def reduction(self, section: SectionProperties, in_bending: bool) -> Number:
        """The whole section counts at the share of its most slender wall, which is on the safe side."""
        if not self.code.reduces:
            return 1.0
        stocky = self.code.wall(np.ones(1), 2, 1.0).value
        share: Number = np.minimum(self.wall_stress(section, in_bending) / stocky, 1.0)
        return share

    def area(self, section: SectionProperties) -> Floats:
        return self.trials.each(section.exterior.area + section.interior.area)

    @lazy
    def _acting_modulus(self) -> Floats:
        """M/σ of a broken section as it was solved, so with its slip."""
        names, responses = stresses_of(self.member), self.trials.responses
        peaks = curve_peaks(responses, lambda fields: [fields.curve(name) for name in names], self.lengths.windows)
        stress = np.abs(responses.tidy(peaks.value, STRESS)).reshape(len(names), -1, len(responses.beam)).max(axis=0)
        return np.where(stress > 0, self.diagram.greatest / stress, 0.0)

    def shape(self, section: SectionProperties) -> Shape:
        shape = shape_of(section, self.trials.each)
        if section.is_one_piece:
            return shape
        outer, inner = section.exterior, section.interior
        reaches = section.exterior_offset + outer.air_side, section.distance - section.exterior_offset + inner.air_side
        rigid = (section.couple_stiffness + outer.bending_stiffness + inner.bending_stiffness) / np.maximum(
            outer.modulus * reaches[0], inner.modulus * reaches[1]
        )
        acting = np.minimum(self._acting_modulus, self.trials.each(rigid))
        return shape._replace(
            plastic_modulus=np.maximum(shape.plastic_modulus, acting),
            exterior_modulus=np.maximum(shape.exterior_modulus, acting),
            interior_modulus=np.maximum(shape.interior_modulus, acting),
        )

    def beam(self, side: int) -> Figure:
        """Return the limit on the moment that compresses the exterior (0) or the interior (1)."""
        return self.weakest(lambda section: self._beam(section, side))

    def _beam(self, section: SectionProperties, side: int) -> Figure:
        shape, diagram = self.shape(section), self.diagram
        inward, outward = diagram.is_loaded(1), diagram.is_loaded(-1)
        g0 = np.minimum(np.where(inward, -shape.inward_height, np.inf), np.where(outward, shape.outward_height, np.inf))
        moduli = shape.exterior_modulus, shape.interior_modulus
        flange = Flange(
            diagram, diagram.peaks.value[side], moduli[side], moduli[1 - side], shape.plastic_modulus,
            (1 - 2 * side) * shape.monosymmetry, np.where(inward | outward, g0, 0.0), self.reduction(section, True),
        )  # fmt: skip

        def words(say: Say) -> list[str]:
            acting = f"The section's modulus is taken as {say(moduli[side], MODULUS)}: M/σ as solved, with slip,"
            return [
                f"The {FACES[side]} side is in compression, over an effective length of"
                f" {say(diagram.effective_length, LENGTH)}",
                f"{_properties(say, section, shape)}, βx = {say(flange.monosymmetry, LENGTH)} and"
                f" g0 = {say(flange.g0, LENGTH)}",
                *[f"{acting} or that face's own if it is more"] * (not section.is_one_piece),
            ]

        return self.code.beam(shape, flange).after(words)

    def column(self, compression: Floats, factor: Floats) -> Column:
        """The whole beam buckles in plane at `factor` times the compression of every length."""
        length, in_plane = self.lengths.of_column, np.where(compression > 0, factor * compression, np.inf)
        lateral: dict[str, Figure] = {}

        def limit(section: SectionProperties) -> Figure:
            shape = shape_of(section, self.trials.each)
            found = flexural_torsional_load(
                modulus=shape.modulus, shear_modulus=self.code.shear_to_young * shape.modulus, length=length,
                area=shape.area, inertia=shape.inertia, lateral_inertia=shape.lateral_inertia,
                torsion_constant=shape.torsion_constant, warping_constant=shape.warping_constant,
                shear_centre=shape.shear_centre,
            )  # fmt: skip
            critical, lateral[section.name] = np.minimum(in_plane, found.load), Figure(found.lateral)
            return self.code.column(critical, self.area(section) * self.reduction(section, False)).after(
                lambda say: [
                    f"In plane, the solver's buckling factor is {say(factor)}, so Px = {say(in_plane, FORCE)}",
                    f"{_properties(say, section, shape)} and y0 = {say(shape.shear_centre, LENGTH)}",
                    f"Lateral: Py = π²·E·Iy/L² = {say(found.lateral, FORCE)}, with L = {say(length, LENGTH)}",
                    f"Torsional: Pz = (G·J + π²·E·Cw/L²)/r0² = {say(found.torsional, FORCE)}, with"
                    f" r0 = {say(found.polar_radius, LENGTH)} and H = {say(found.coupling)}",
                    "Flexural-torsional: (Py + Pz − √((Py + Pz)² − 4·H·Py·Pz))/(2·H)"
                    f" = {say(found.load, FORCE)}; the least is Pcr = {say(critical, FORCE)}",
                ]
            )

        return Column(self.weakest(limit), np.asarray(self.weakest(lambda section: lateral[section.name]).value))


def _properties(say: Say, section: SectionProperties, shape: Shape) -> str:
    face = "" if section.is_one_piece else f"the {FACES[int(say.value(shape.is_interior))]} face alone of "
    return (
        f"For {face}{section.name}, E = {say(shape.modulus, STRESS)}, Iy = {say(shape.lateral_inertia, INERTIA)},"
        f" J = {say(shape.torsion_constant, INERTIA)},"
        f" Cw = {say(shape.warping_constant, WARPING)}"
    )
