"""From a file to its regions and its section."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from shapely import Polygon
from shapely.errors import GEOSException

from tbfem import limits
from tbfem.errors import InputError, quote, suggest
from tbfem.readers.drawing.contact import is_thermally_broken, note_joints
from tbfem.readers.drawing.frames import doubts_about_border
from tbfem.readers.drawing.geometry import size_of
from tbfem.readers.drawing.layers import check_layer_exists, gather
from tbfem.readers.drawing.numbering import in_order, layers_of
from tbfem.readers.drawing.one_piece import lone_piece, picked_piece
from tbfem.readers.drawing.parts import assign_parts
from tbfem.readers.drawing.picks import Numbers, check_picks, parts_from_picks
from tbfem.readers.drawing.properties import (
    doubts_about_axes,
    measure_piece,
    measure_region,
    measure_section,
    points_of,
)
from tbfem.readers.drawing.refusal import refusal
from tbfem.readers.drawing.results import INWARD, PARTS, DerivedSection, Drawing, Part, Side
from tbfem.readers.drawing.scale import doubts_about_size, named_unit
from tbfem.readers.drawing.sheet import Sheet
from tbfem.readers.text import read_bytes

MESH_SUFFIXES = (".msh", ".inp", ".vtu", ".vtk")
MOST_LINES_SHOWN = 5_000


def read_drawing(
    path: str | os.PathLike[str],
    *,
    exterior: Side = "top",
    drawing_units: str | None = None,
    exterior_layer: str | None = None,
    interior_layer: str | None = None,
    core_layer: str | None = None,
    ignore_layers: Sequence[str] = (),
    exterior_region: Numbers = None,
    interior_region: Numbers = None,
    core_region: Numbers = None,
    region: int | None = None,
) -> Drawing:
    """Return what a DXF or a 2-D mesh shows. Names of layers and groups match in any letter case.

    Regions that give no clear section raise an `UnclearPartsError`, which holds them. Pick the parts by their numbers.
    `region` picks one of them as a section with no thermal break.
    """
    layers: dict[Part, str | None] = {"exterior": exterior_layer, "interior": interior_layer, "core": core_layer}
    numbers: dict[Part, Numbers] = {"exterior": exterior_region, "interior": interior_region, "core": core_region}
    return read_with(
        Path(path), exterior, drawing_units, ignore_layers, layers, numbers, is_for_model=False, region=region
    )


def read_with(
    path: Path,
    exterior: Side,
    drawing_units: str | None,
    ignore_layers: Sequence[str],
    layers: Mapping[Part, str | None],
    numbers: Mapping[Part, Numbers],
    is_for_model: bool,
    region: int | None = None,
) -> Drawing:
    try:
        if exterior not in INWARD:
            raise InputError(f"--exterior {quote(exterior)} is not a side. {suggest(exterior, INWARD)}")
        if region is not None and any(number is not None for number in numbers.values()):
            raise InputError(
                "--region picks one piece of metal, so it does not go with picks of the faces or the core."
            )
        unit = None if drawing_units is None else named_unit(drawing_units)
        of_parts = {(name or part).casefold() for part, name in layers.items()}
        sheet = _read_sheet(path, unit, {name.casefold() for name in ignore_layers}, of_parts)
        for name in ignore_layers:
            check_layer_exists("--ignore-layer", name, sheet)
        sheet.is_for_model = is_for_model
        return _understand(sheet, exterior, layers, numbers, region)
    except InputError as error:
        raise error.within(str(path)) from None
    except (GEOSException, MemoryError):
        raise InputError(
            "has outlines too tangled to resolve. Save the profile alone, as closed polylines.", str(path)
        ) from None


def _read_sheet(path: Path, unit: str | None, ignored: Collection[str], of_parts: Collection[str]) -> Sheet:
    content, suffix = read_bytes(path, limits.DRAWING_BYTES), path.suffix.lower()
    if re.match(rb"AC\d{4}\0", content):
        raise InputError("is a DWG file. Save it as DXF from the CAD program.")
    if suffix in MESH_SUFFIXES:
        from tbfem.readers.drawing.mesh import read_mesh

        return read_mesh(content, suffix, unit, ignored, of_parts)
    if suffix not in (".dxf", "") and b"SECTION" not in content[:10_000]:
        raise InputError(f"is not a kind of drawing that can be read. Use .dxf, {', '.join(MESH_SUFFIXES)}.")
    from tbfem.readers.drawing.dxf import read_dxf

    return read_dxf(content, unit, ignored)


# shapely warns of segments too short to have a direction, which enclose nothing.
@np.errstate(divide="ignore", invalid="ignore")
def _understand(
    sheet: Sheet,
    exterior: Side,
    layer_options: Mapping[Part, str | None],
    numbers: Mapping[Part, Numbers],
    region: int | None,
) -> Drawing:
    shapes, named = gather(sheet, layer_options)
    order = in_order(shapes, sheet.tolerance)
    shapes, named = [shapes[index] for index in order], [named[index] for index in order]
    layers = layers_of(shapes, sheet)
    if region is not None:
        index = picked_piece(region, named, layers, sheet)
        sheet.notes += doubts_about_size(size_of([shapes[index]]), sheet.unit)
        return _of_one_piece(shapes, index, layers, exterior, sheet)
    notes = list(sheet.notes)
    try:
        if picks := check_picks(numbers, len(shapes)):
            parts = parts_from_picks(shapes, named, layers, picks, exterior, sheet)
        else:
            parts = assign_parts(shapes, named, exterior, sheet, layers)
        section = _section(shapes, parts, exterior, sheet, is_picked=bool(picks))
    except InputError as error:
        sheet.notes = notes + doubts_about_size(size_of(shapes[:1]), sheet.unit)
        unparted = _drawing(shapes, [None] * len(shapes), layers, None, exterior, sheet)
        raise refusal(error.problems, replace(unparted, refused=True)) from None
    if section is None and (lone := lone_piece(shapes, named, layers, sheet)) is not None:
        return _of_one_piece(shapes, lone, layers, exterior, sheet, parts[0])
    return _drawing(shapes, parts, layers, section, exterior, sheet)


def _of_one_piece(
    shapes: Sequence[Polygon],
    index: int,
    layers: Sequence[tuple[str, ...]],
    exterior: Side,
    sheet: Sheet,
    part: Part | None = None,
) -> Drawing:
    if not sheet.is_for_model:
        sheet.notes.append(f"The exterior is taken to be at the {exterior}. If it is not, give --exterior.")
    sheet.notes += doubts_about_axes(shapes[index], exterior)
    drawing = _drawing(shapes, [part] * len(shapes), layers, None, exterior, sheet)
    return replace(drawing, one_piece=measure_piece(shapes[index], index + 1, exterior))


def _section(
    shapes: Sequence[Polygon], parts: Sequence[Part | None], exterior: Side, sheet: Sheet, is_picked: bool
) -> DerivedSection | None:
    found = list(zip(shapes, parts, strict=True))
    by_part = {
        part: shapely.disjoint_subset_union_all([shape for shape, its in found if its == part]) for part in PARTS
    }
    is_complete = not any(shape.is_empty for shape in by_part.values())
    section, noted = None, len(sheet.notes)
    if is_complete and is_thermally_broken(by_part, exterior, sheet):
        note_joints(shapes, parts, sheet)
        section = measure_section(by_part, exterior, sheet.millimetre)
        sheet.notes += doubts_about_axes(by_part["exterior"].union(by_part["interior"]), exterior)
    elif is_picked:
        raise InputError(" ".join(("the picks do not make a thermally broken profile.", *sheet.notes[noted:])))
    sheet.notes += doubts_about_size(size_of(list(by_part.values()) if is_complete else shapes[:1]), sheet.unit)
    if sheet.strokes and not is_complete:
        sheet.notes += doubts_about_border(shapes[0])
    return section


def _drawing(
    shapes: Sequence[Polygon],
    parts: Sequence[Part | None],
    layers: Sequence[tuple[str, ...]],
    section: DerivedSection | None,
    exterior: Side,
    sheet: Sheet,
) -> Drawing:
    regions = [
        replace(measure_region(shape, part, exterior), number=number, layers=its_layers)
        for number, (shape, part, its_layers) in enumerate(zip(shapes, parts, layers, strict=True), 1)
    ]
    faint = [
        line.simplify(sheet.tolerance, preserve_topology=False) for line in sheet.left_out_lines[:MOST_LINES_SHOWN]
    ]
    return Drawing(
        unit=sheet.unit,
        exterior=exterior,
        regions=tuple(regions),
        section=section,
        notes=tuple(sheet.notes),
        left_out=sheet.list_left_out(),
        left_out_lines=tuple(map(points_of, faint)),
    )
