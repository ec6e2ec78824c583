"""Draw the shipped dies. Run `python draw_dies.py [FOLDER]`; the files are the same each time."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from pathlib import Path

import ezdxf
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new

Corner = tuple[float, ...]  # x, y and, if it is rounded, a radius
Vertex = tuple[float, float, float]  # x, y and the bulge of the edge that follows

# The strut mullion is 60 × 170 mm. Each list is the right half of an outline, from the exterior down.
STRUT_EXTERIOR: list[Corner] = [
    (30, 170, 1), (30, 152, 0.5), (27, 152, 0.5), (27, 153.5), (28, 153.5), (28, 159), (19.5, 159, 1),
    (19.5, 152, 0.5), (16.5, 152), (17.5, 155), (12.5, 155), (13.5, 152), (10.5, 152, 0.5), (10.5, 159, 1),
]  # fmt: skip
STRUT_EXTERIOR_HOLLOW: list[Corner] = [(28, 168, 0.5), (28, 161, 0.5)]
STRUT_INTERIOR: list[Corner] = [
    (10.5, 128, 1), (10.5, 134, 0.5), (13.5, 134), (12.5, 131), (17.5, 131), (16.5, 134), (19.5, 134, 0.5),
    (19.5, 128, 1), (28, 128), (28, 132.5), (27, 132.5), (27, 134, 0.5), (30, 134, 0.5), (30, 0, 1),
]  # fmt: skip
STRUT_INTERIOR_HOLLOW: list[Corner] = [(27.5, 125.5, 1), (27.5, 3.5, 1)]
# A 24 mm strut with a 2 mm web, about its own middle line.
STRUT: list[Corner] = [(2.5, 155), (1.5, 152), (1, 151), (1, 135), (1.5, 134), (2.5, 131)]
STRUT_OFFSET = 15.0

# The maker's die has the same faces. Its struts have a fin, which holds a block of foam in a notch.
FIN: list[Corner] = [(1, 143.5), (4, 143.5), (4, 142.5), (1, 142.5)]
FOAM: list[Corner] = [(13.8, 150.5, 1), (13.8, 143.6), (10.9, 143.6), (10.9, 142.4), (13.8, 142.4), (13.8, 135.5, 1)]

# The poured mullion is 2 × 4.5 in, with a glazing pocket on each side. Its cavity is in the web between the pockets,
# and has the size of TIR-A8's CC: 0.626 in deep, 0.25 in between the lips, and about 0.19 in² in area.
CAVITY_MIDDLE = 2.75
CAVITY_HALF: list[Corner] = [
    (0.17, 0.125), (0.106, 0.125), (0.106, 0.175), (0.156, 0.175), (0.156, 0.313, 0.032),
    (-0.156, 0.313, 0.032), (-0.156, 0.175), (-0.106, 0.175), (-0.106, 0.125), (-0.17, 0.125),
]  # fmt: skip


def strut_mullion() -> Drawing:
    """Return a curtain-wall mullion with two polyamide struts, on named layers and annotated."""
    document = new("R2000", units=units.MM)
    document.linetypes.add("CENTER", [20, 12, -3, 2, -3])
    for name, colour in (("exterior", 30), ("interior", 150), ("core", 8), ("notes", 7)):
        document.layers.add(name, color=colour)
    outlines = [
        ("exterior", symmetric(STRUT_EXTERIOR)),
        ("exterior", symmetric(STRUT_EXTERIOR_HOLLOW)),
        ("interior", symmetric(STRUT_INTERIOR)),
        ("interior", symmetric(STRUT_INTERIOR_HOLLOW)),
        ("core", moved(symmetric(STRUT), -STRUT_OFFSET, 0)),
        ("core", moved(symmetric(STRUT), STRUT_OFFSET, 0)),
    ]
    space = document.modelspace()
    for layer, corners in outlines:
        space.add_lwpolyline(rounded(corners), format="xyb", close=True, dxfattribs={"layer": layer})

    notes = {"layer": "notes"}
    space.add_line((0, -6), (0, 176), dxfattribs={**notes, "linetype": "CENTER"})
    space.add_text("CURTAIN WALL MULLION 60 x 170", height=3.5, dxfattribs=notes).set_placement((-42, -26))
    space.add_text("EXTERIOR", height=3.5, dxfattribs=notes).set_placement((-12, 179))
    for base, start, end, angle in (
        ((0, -14), (-30, 0), (30, 0), 0),
        ((44, 0), (30, 0), (30, 170), 90),
        ((-44, 0), (-17.5, 131), (-17.5, 155), 90),
    ):
        style = {"dimtxt": 3.5, "dimtsz": 1.5, "dimlfac": 1}
        space.add_linear_dim(
            base, start, end, angle=angle, dimstyle="Standard", override=style, dxfattribs=notes
        ).render()
    return document


def poured_mullion() -> Drawing:
    """Return a poured-and-debridged storefront mullion, all on layer 0."""
    cavity = moved(CAVITY_HALF, 0, CAVITY_MIDDLE)
    exterior = [
        (1, 4.5, 0.03), (1, 3.3, 0.03), (0.06, 3.3, 0.03), (0.06, 3.143, 0.03), (0.236, 3.143, 0.06), (0.236, 2.875),
        *cavity,
        (-0.236, 2.875), (-0.236, 3.143, 0.06), (-0.06, 3.143, 0.03), (-0.06, 3.3, 0.03),
        (-1, 3.3, 0.03), (-1, 4.5, 0.03),
    ]  # fmt: skip
    # The interior half mirrors the exterior about the cavity, but reaches further.
    interior = [(x, 0 if y == 4.5 else 2 * CAVITY_MIDDLE - y, *radius) for x, y, *radius in exterior]
    core = cavity + [(x, 2 * CAVITY_MIDDLE - y, *radius) for x, y, *radius in reversed(cavity)]
    hollows = [symmetric([(0.92, top, 0.03), (0.92, bottom, 0.03)]) for top, bottom in ((4.41, 3.38), (2.12, 0.09))]
    document = new("R2000", units=units.IN)
    for corners in (exterior, interior, core, *hollows):
        document.modelspace().add_lwpolyline(rounded(corners), format="xyb", close=True)
    return document


def makers_die() -> Drawing:
    """Return the strut mullion as a maker draws it: with foam, on layers named for materials."""
    plain = symmetric(STRUT)
    strut = moved([*plain[:3], *FIN, *plain[3:]], -STRUT_OFFSET, 0)
    parts: list[tuple[str, list[list[Corner]]]] = [
        ("Alu", [symmetric(STRUT_EXTERIOR), symmetric(STRUT_EXTERIOR_HOLLOW)]),
        ("Alu", [symmetric(STRUT_INTERIOR), symmetric(STRUT_INTERIOR_HOLLOW)]),
        ("Plastic", [strut]),
        ("Plastic", [[(-x, y) for x, y in strut]]),
        ("Misc", [symmetric(FOAM)]),
    ]
    document = new("R2000", units=units.MM)
    space = document.modelspace()
    for material, rings in parts:
        hatch = space.add_hatch(dxfattribs={"layer": f"{material} hatch"})
        for ring in map(rounded, rings):
            space.add_lwpolyline(ring, format="xyb", close=True, dxfattribs={"layer": f"{material} contour"})
            hatch.paths.add_polyline_path(ring)
    return document


def symmetric(right_half: Sequence[Corner]) -> list[Corner]:
    """Complete an outline with its mirror image in x = 0."""
    return [*right_half, *((-x, *rest) for x, *rest in reversed(right_half))]


def moved(corners: Sequence[Corner], right: float, up: float) -> list[Corner]:
    return [(x + right, y + up, *radius) for x, y, *radius in corners]


def rounded(corners: Sequence[Corner]) -> list[Vertex]:
    """Return a closed polyline's vertices, with an arc at each corner that has a radius."""
    places = [complex(*corner[:2]) for corner in corners]
    vertices: list[tuple[complex, float]] = []
    for index, (place, corner) in enumerate(zip(places, corners, strict=True)):
        if len(corner) == 2:
            vertices.append((place, 0.0))
            continue
        arriving, leaving = place - places[index - 1], places[(index + 1) % len(places)] - place
        turn = math.atan2((leaving / arriving).imag, (leaving / arriving).real)
        setback = corner[2] * math.tan(abs(turn) / 2)
        vertices.append((place - setback * arriving / abs(arriving), math.tan(turn / 4)))
        vertices.append((place + setback * leaving / abs(leaving), 0.0))
    return [(round(place.real, 9), round(place.imag, 9), round(bulge, 12)) for place, bulge in vertices]


def write_dies(folder: Path) -> None:
    """Write the drawings, without the dates and random identifiers that would change from run to run."""
    options = ezdxf.options  # type: ignore[attr-defined]
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        for draw in (strut_mullion, poured_mullion, makers_die):
            document = draw()
            # ezdxf would add these classes in the order of a set.
            for kind in sorted(document.entitydb.dxf_types_in_use()):
                document.classes.add_class(kind)
            with (folder / f"{draw.__name__}.dxf").open("w", encoding="ascii", newline="\n") as file:
                document.write(file)
    finally:
        options.write_fixed_meta_data_for_testing = before


if __name__ == "__main__":
    write_dies(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
