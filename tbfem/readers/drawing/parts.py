"""Decide which regions are the faces and which the core, where layers do not say."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from tbfem.errors import InputError, plural
from tbfem.quantities.units import figure
from tbfem.readers.drawing.cells import ASK_FOR_LAYERS
from tbfem.readers.drawing.contact import CLEARANCE_MM, contact_point, runs_inward
from tbfem.readers.drawing.geometry import clusters, near_pairs, place_in
from tbfem.readers.drawing.properties import upright
from tbfem.readers.drawing.results import PARTS, Part, Side
from tbfem.readers.drawing.sheet import Sheet

MOST_TOUCHING = 30


def assign_parts(
    regions: Sequence[Polygon],
    named: Sequence[Part | None],
    exterior: Side,
    sheet: Sheet,
    layers: Sequence[tuple[str, ...]] = (),
) -> list[Part | None]:
    """Return each region's part, and note what was inferred. Without a thermal break, only named parts have one."""
    if set(named) >= set(PARTS):
        return list(named)
    assembly = _Assembly(regions, named, CLEARANCE_MM * sheet.millimetre)
    if len(largest := max(assembly.groups, key=len)) > MOST_TOUCHING:
        raise _unclear(f"{len(largest)} regions touch at {place_in(regions[largest[0]])}, as exploded hatching would")
    claims = assembly.claims(exterior)
    if not claims:
        _explain_no_break(assembly, exterior, sheet)
        return list(named)

    parts = list(named)
    for index, part in claims:
        if parts[index] not in (None, part):
            raise _unclear(f"the region at {place_in(regions[index])} could be the {parts[index]} or the {part}")
        parts[index] = part
    broken = [members for members in assembly.groups if any(parts[index] == "core" for index in members)]
    if len(broken) > 1 and not any(named):
        first, second = (place_in(regions[members[0]]) for members in broken[:2])
        raise _unclear(f"there is one thermally broken profile at {first} and another at {second}")
    profile = shapely.box(*shapely.total_bounds([region for region, part in zip(regions, parts, strict=True) if part]))
    attached = set(np.concatenate(broken).tolist())
    for index, region in enumerate(regions):
        if parts[index] is None and (index in attached or profile.intersects(region)):
            raise _unclear(f"the region at {place_in(region)} may belong to a face, to the core or to neither")

    for part in PARTS:
        if inferred := [regions[index] for index, name in enumerate(named) if name is None and parts[index] == part]:
            reason = "between the faces" if part == "core" else f"on the core's {part} side"
            area = f"{figure(sum(region.area for region in inferred))} {sheet.unit}²"
            sheet.notes.append(f"The {part} is inferred: {plural(len(inferred), 'region')} of {area} {reason}.")
    if not {"exterior", "interior"} & set(named):
        sheet.notes.append(f"The exterior is taken to be at the {exterior}. If it is not, give --exterior.")
    if beside := parts.count(None):
        sheet.notes.append(f"The section leaves out {plural(beside, 'region')} drawn beside the profile.")
    return parts


class _Assembly:
    """Regions, and which of them touch."""

    def __init__(self, regions: Sequence[Polygon], named: Sequence[Part | None], clearance: float) -> None:
        self.regions, self.named, self.clearance = regions, named, clearance
        pairs = near_pairs(regions, regions, clearance)
        self.groups = clusters(len(regions), pairs)
        self.neighbours: list[set[int]] = [set() for _ in regions]
        for first, second in pairs.T.tolist():
            if first != second and not named[first] == named[second] == "core":
                self.neighbours[first].add(second)

    def claims(self, exterior: Side) -> list[tuple[int, Part]]:
        """Return the part that each region has in each break: a region that alone joins two others in depth."""
        claims: list[tuple[int, Part]] = []
        for index, neighbours in enumerate(self.neighbours):
            if len(neighbours) != 2 or self.named[index] not in (None, "core"):
                continue
            if min(neighbours) in self.neighbours[max(neighbours)]:
                continue
            core = upright(self.regions[index], exterior)
            faces = {other: upright(self.regions[other], exterior) for other in neighbours}
            contacts = {other: contact_point(core, face, self.clearance) for other, face in faces.items()}
            outer, inner = sorted(neighbours, key=lambda other: contacts[other][1])
            if self.named[outer] == "interior" or self.named[inner] == "exterior":
                # The layers are believed here; the check of the whole section says which side they point to.
                claims += [(index, "core"), (inner, "exterior"), (outer, "interior")]
            elif (
                runs_inward(contacts[inner] - contacts[outer])
                and faces[outer].bounds[1] < core.bounds[1]
                and faces[inner].bounds[3] > core.bounds[3]
            ):
                claims += [(index, "core"), (outer, "exterior"), (inner, "interior")]
        return claims


def _explain_no_break(assembly: _Assembly, exterior: Side, sheet: Sheet) -> None:
    across: tuple[Side, Side] = ("left", "right") if exterior in ("top", "bottom") else ("top", "bottom")
    if assembly.claims(across[0]):
        raise InputError(
            f"the faces seem to lie at the {across[0]} and the {across[1]}, but the exterior is set to the {exterior}. "
            f"Give --exterior {across[0]} or --exterior {across[1]}."
        )
    largest = max(assembly.groups, key=len)
    if len(largest) > 2:
        place = place_in(assembly.regions[largest[0]])
        raise _unclear(f"{len(largest)} regions touch, one of them at {place}, but none is clearly a core")
    advice = " If the drawing has one, name its parts' layers." if len(assembly.regions) > 1 else ""
    sheet.notes.append(f"No thermal break was found: no region joins an exterior face to an interior one.{advice}")


def _unclear(problem: str) -> InputError:
    return InputError(f"the parts cannot be inferred: {problem}. {ASK_FOR_LAYERS}")
