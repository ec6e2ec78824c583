"""Decide which regions are the faces and which the core, where layers do not say."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import shapely
from shapely import Polygon

from tbfem.errors import InputError, Kind, kind_of, plural
from tbfem.quantities.units import figure
from tbfem.readers.drawing.assembly import Assembly, Strut
from tbfem.readers.drawing.doubts import doubts_about, layers_set_apart, lies_as_foam
from tbfem.readers.drawing.extent import bounds_of
from tbfem.readers.drawing.geometry import place_in
from tbfem.readers.drawing.results import PARTS, Part, Side
from tbfem.readers.drawing.sheet import Sheet

MOST_TOUCHING = 30


def assign_parts(
    regions: Sequence[Polygon],
    named: Sequence[Part | None],
    exterior: Side,
    sheet: Sheet,
    layers: Sequence[Collection[str]],
) -> list[Part | None]:
    """Return each region's part, and note what was inferred. Without a thermal break, only named parts have one."""
    return list(named) if set(named) >= set(PARTS) else _infer(regions, named, layers, exterior, sheet)


def _infer(
    regions: Sequence[Polygon],
    named: Sequence[Part | None],
    layers: Sequence[Collection[str]],
    exterior: Side,
    sheet: Sheet,
) -> list[Part | None]:
    assembly = Assembly(regions, named, layers, exterior, sheet.millimetre)
    if len(largest := max(assembly.groups, key=len)) > MOST_TOUCHING:
        raise _unclear(f"{len(largest)} regions touch at {place_in(regions[largest[0]])}, as exploded hatching would")
    across: tuple[Side, Side] = ("left", "right") if exterior in ("top", "bottom") else ("top", "bottom")
    turned = Assembly(regions, named, layers, across[0], sheet.millimetre)
    struts = assembly.struts()
    if not struts or (assembly.is_oversized(struts) and "core" not in named):
        _explain_no_break(assembly, turned, exterior, across, sheet)
        return list(named)
    for doubt in doubts_about(struts, assembly):
        # Model files with such drawings have been released, and have to go on opening.
        if not (sheet.is_for_model and kind_of(doubt) is Kind.MILD_DOUBT and all(len(s.pieces) == 1 for s in struts)):
            raise _unclear(doubt)
        sheet.notes.append(f"The section is in doubt: {doubt}. Look at its plot, and pick the parts by number.")
    parts = _claim(struts, assembly)
    areas = {
        part: sum(region.area for region, its in zip(regions, parts, strict=True) if its == part) for part in PARTS
    }
    is_bulky = areas["core"] > areas["exterior"] + areas["interior"]
    if is_bulky and not any(named) and not layers_set_apart(struts, assembly) and turned.struts():
        raise _unclear(f"the faces could as well lie at the {across[0]} and the {across[1]}")
    remarks = _leave_out_the_rest(parts, assembly, turned, sheet)

    for part in PARTS:
        if inferred := [regions[index] for index, name in enumerate(named) if name is None and parts[index] == part]:
            reason = "between the faces" if part == "core" else f"on the core's {part} side"
            area = _area(sum(region.area for region in inferred), sheet)
            sheet.notes.append(f"The {part} is inferred: {plural(len(inferred), 'region')} of {area} {reason}.")
    if not {"exterior", "interior"} & set(named):
        sheet.notes.append(f"The exterior is taken to be at the {exterior}. If it is not, give --exterior.")
    sheet.notes += remarks
    return parts


def _claim(struts: Sequence[Strut], assembly: Assembly) -> list[Part | None]:
    parts = list(assembly.named)
    for strut in struts:
        claims: list[tuple[int, Part]] = [(strut.outer, "exterior"), (strut.inner, "interior")]
        claims += [(index, "core") for index in strut.pieces]
        for index, part in claims:
            if parts[index] not in (None, part):
                place = place_in(assembly.drawn[index])
                raise _unclear(f"the region at {place} could be the {parts[index]} or the {part}")
            parts[index] = part
    in_struts = {index for strut in struts for index in strut.pieces}
    for index, name in enumerate(assembly.named):
        if name == "core" and index not in in_struts and assembly.is_thick(index):
            raise _unclear(f"the region at {place_in(assembly.drawn[index])} is named as core, but lies as foam does")
    return parts


def _leave_out_the_rest(parts: Sequence[Part | None], assembly: Assembly, turned: Assembly, sheet: Sheet) -> list[str]:
    """Return why each region without a part has none. Refuse one that might belong to the section."""
    shapes = assembly.shapes
    profile = shapely.box(*bounds_of([shape for shape, part in zip(shapes, parts, strict=True) if part]))
    attached = {index for group in assembly.groups if any(parts[index] for index in group) for index in group}
    sideways = {strut.outer for strut in turned.struts()}
    remarks, beside = [], 0
    for index in (index for index, part in enumerate(parts) if part is None):
        shape, place = shapes[index], place_in(assembly.drawn[index])
        if index not in attached and not profile.intersects(shape):
            if index in sideways or index == assembly.middle_shell():
                raise _unclear(f"there is another thermally broken profile at {place}")
            beside += 1
            continue
        if assembly.materials[index] == "foam":
            reason = "its layer says so"
        elif lies_as_foam(index, parts, assembly):
            reason = "it is a thick block in the break that touches neither face"
        else:
            raise _unclear(f"the region at {place} may belong to a face, to the core or to neither")
        remarks.append(f"The region of {_area(shape.area, sheet)} at {place} is left out as foam: {reason}.")
    if beside:
        remarks.append(f"The section leaves out {plural(beside, 'region')} drawn beside the profile.")
    return remarks


def _explain_no_break(
    assembly: Assembly, turned: Assembly, exterior: Side, across: tuple[Side, Side], sheet: Sheet
) -> None:
    sideways = turned.struts()
    if sideways and not turned.is_oversized(sideways):
        raise InputError(
            f"the faces seem to lie at the {across[0]} and the {across[1]}, but the exterior is set to the {exterior}. "
            f"Give --exterior {across[0]} or --exterior {across[1]}."
        )
    if slabs := assembly.struts() or sideways:
        place = place_in(assembly.drawn[slabs[0].pieces[0]])
        sheet.notes.append(
            f"No thermal break was found: the region at {place} is far too large for a core. "
            "It may be a space between lines that are seen beyond the cut."
        )
        return
    for view in (assembly, turned):
        if (shell := view.middle_shell()) is not None:
            raise InputError(
                f"the region at {place_in(assembly.drawn[shell])} seems to be a third shell, between two thermal "
                "breaks. Two breaks in series are outside the model, which has two faces and one core."
            )
    if len(largest := max(assembly.groups, key=len)) > 3:
        place = place_in(assembly.drawn[largest[0]])
        raise _unclear(f"{len(largest)} regions touch, one of them at {place}, but none is clearly a core")
    if sheet.is_for_model and len(assembly.drawn) == 1:
        return  # a model says by its keys whether it expects one piece
    advice = " If the drawing has one, pick its parts by number." if len(assembly.drawn) > 2 else ""
    sheet.notes.append(f"No thermal break was found: no region joins an exterior face to an interior one.{advice}")


def _area(area: float, sheet: Sheet) -> str:
    return f"{figure(area)} {sheet.unit}²"


def _unclear(problem: str) -> InputError:
    return InputError(f"the parts cannot be inferred: {problem}.")
