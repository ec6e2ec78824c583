"""Find the struts among regions that touch: what joins a region at the exterior to one at the interior."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon

from tbfem.readers.drawing.contact import contact_point, runs_inward
from tbfem.readers.drawing.geometry import CLEARANCE_MM, JOINT_MM, clusters, near_pairs, thickness
from tbfem.readers.drawing.materials import material_of
from tbfem.readers.drawing.properties import upright
from tbfem.readers.drawing.results import Part, Side

# Makers' foam blocks are 4 mm thick or more, and their faces less than 3.
FOAM_MM = 3.5
# No strut or poured core is as thick.
SLAB_MM = 12.0


class Strut(NamedTuple):
    """One or two regions of core, and the two regions that they join."""

    pieces: tuple[int, ...]
    outer: int
    inner: int


class Assembly:
    """Regions in (across, depth), and which of them touch."""

    def __init__(
        self,
        drawn: Sequence[Polygon],
        named: Sequence[Part | None],
        layers: Sequence[Collection[str]],
        exterior: Side,
        millimetre: float,
    ) -> None:
        self.drawn, self.named, self.millimetre = drawn, named, millimetre
        self.shapes = [upright(region, exterior) for region in drawn]
        self.layers = [frozenset(name.casefold() for name in names) for names in layers]
        # A name that every region bears tells none from another.
        common = frozenset.intersection(*self.layers)
        self.materials = [material_of(names - common) for names in self.layers]
        pairs = near_pairs(drawn, drawn, CLEARANCE_MM * millimetre)
        self.groups: list[list[int]] = [members.tolist() for members in clusters(len(drawn), pairs)]
        self.neighbours: list[set[int]] = [set() for _ in drawn]
        for first, second in pairs.T.tolist():
            if first != second:
                self.neighbours[first].add(second)

    def is_thick(self, index: int) -> bool:
        return thickness(self.shapes[index]) >= FOAM_MM * self.millimetre

    def struts(self) -> list[Strut]:
        found = [strut for group in self.groups if len(group) > 2 for strut in self._struts_in(group)]
        return [strut for strut in found if all(self.materials[index] != "foam" for index in strut.pieces)] or found

    def is_oversized(self, struts: Sequence[Strut]) -> bool:
        """Tell whether what lies between the faces dwarfs them, as the space between lines seen beyond does."""
        core = [self.shapes[index] for strut in struts for index in strut.pieces]
        faces = [self.shapes[index] for index in {index for strut in struts for index in (strut.outer, strut.inner)}]
        return sum(piece.area for piece in core) > 2 * sum(face.area for face in faces) and (
            max(map(thickness, core)) > SLAB_MM * self.millimetre or max(map(_width, core)) > max(map(_width, faces))
        )

    def middle_shell(self) -> int | None:
        """Return a region that is joined to each face by struts of its own."""
        for group in (group for group in self.groups if len(group) > 4):
            ends = self._ends(group)
            for index in sorted(set(group) - ends):
                links = [other for other in self.neighbours[index] if len(self.neighbours[other] & ends) == 1]
                if self.neighbours[index] & ends or self.materials[index] not in (None, "metal"):
                    continue
                if any(self._leads(other, index, 1) for other in links) and any(
                    self._leads(other, index, 3) for other in links
                ):
                    return index
        return None

    def _struts_in(self, group: Sequence[int]) -> Iterator[Strut]:
        ends = self._ends(group)
        held = {index: self.neighbours[index] & ends for index in group if index not in ends}
        halves = {index for index, faces in held.items() if len(faces) == 1 and self.materials[index] != "foam"}
        partners = {
            index: [
                other
                for other in self.neighbours[index] & halves
                if held[other] != held[index]
                and self.shapes[index].dwithin(self.shapes[other], JOINT_MM * self.millimetre)
            ]
            for index in halves
        }
        chains: list[tuple[int, ...]] = [(index,) for index, faces in held.items() if len(faces) == 2]
        chains += [
            (index, others[0])
            for index, others in partners.items()
            if len(others) == 1 and partners[others[0]] == [index] and index < others[0]
        ]
        for pieces in chains:
            contacts = {
                face: contact_point(self.shapes[index], self.shapes[face], CLEARANCE_MM * self.millimetre)
                for index in pieces
                for face in held[index]
            }
            outer, inner = sorted(contacts, key=lambda face: contacts[face][1])
            if inner in self.neighbours[outer]:
                continue
            if self.named[outer] == "interior" or self.named[inner] == "exterior":
                # The layers are believed here; the check of the whole section says which side they point to.
                yield Strut(pieces, inner, outer)
            elif runs_inward(contacts[inner] - contacts[outer]) and all(
                self._leads(outer, index, 1) and self._leads(inner, index, 3) for index in pieces
            ):
                yield Strut(pieces, outer, inner)

    def _ends(self, group: Sequence[int]) -> set[int]:
        """Return the regions that may be faces: nothing that touches one reaches further out, or further in."""
        ends = set()
        for index in group:
            if self.named[index] is not None:
                if self.named[index] != "core":
                    ends.add(index)
            elif self.materials[index] != "foam" and any(
                not any(self._leads(other, index, bound) for other in self.neighbours[index]) for bound in (1, 3)
            ):
                others = shapely.GeometryCollection([self.shapes[other] for other in group if other != index])
                if not (self.is_thick(index) and others.convex_hull.covers(self.shapes[index])):
                    ends.add(index)
        return ends

    def _leads(self, this: int, that: int, bound: int) -> bool:
        """Tell whether a region reaches beyond another, outward for bound 1 and inward for bound 3."""
        beyond = (self.shapes[this].bounds[bound] - self.shapes[that].bounds[bound]) * (bound - 2)
        return beyond > 1e-3 * self.millimetre


def _width(shape: shapely.Geometry) -> float:
    left, _, right, _ = shapely.bounds(shape)
    return float(right - left)
