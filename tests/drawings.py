"""Small drawings for tests, and the closed forms of their properties."""

import ezdxf
import meshio
import numpy as np
import pytest

from tbfem.readers.drawing import read_drawing


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


# A 60 × 10 plate above a 50 × 80 tube with 3 mm walls, joined by two 2 × 20 struts.
PLATE = box(-30, 100, 30, 110)
TUBE, HOLLOW = box(-25, 0, 25, 80), box(-22, 3, 22, 77)
STRUTS = box(-20, 80, -18, 100), box(18, 80, 20, 100)
MULLION = {"exterior": [PLATE], "interior": [TUBE, HOLLOW], "core": STRUTS}


def assert_is_the_mullion(drawing):
    section = drawing.section
    assert vars(section.exterior) == pytest.approx(
        {"area": 600, "inertia": 60 * 10**3 / 12, "air_side": 5, "core_side": 5}
        | {"lateral_inertia": 10 * 60**3 / 12, "lateral_side": 30}
    )
    inertia = (50 * 80**3 - 44 * 74**3) / 12
    assert vars(section.interior) == pytest.approx(
        {"area": 744, "inertia": inertia, "air_side": 40, "core_side": 40}
        | {"lateral_inertia": (80 * 50**3 - 74 * 44**3) / 12, "lateral_side": 25}
    )
    assert (section.centroid_distance, section.core_depth, section.core_width) == pytest.approx((65, 20, 4))


def areas(drawing):
    return [region.area for region in drawing.regions]


class Sketch:
    """A DXF in the making."""

    def __init__(self, folder):
        self.document = ezdxf.new("R2010", units=4)
        self.space = self.document.modelspace()
        self.path = folder / "die.dxf"

    def outline(self, *rings, into=None, close=True, **attributes):
        for ring in rings:
            (self.space if into is None else into).add_lwpolyline(ring, "xyb", close=close, dxfattribs=attributes)

    def lines(self, *rings, **attributes):
        for ring in rings:
            for start, end in zip(ring, [*ring[1:], ring[0]], strict=True):
                self.space.add_line(start, end, dxfattribs=attributes)

    def hatch(self, *rings, **attributes):
        hatch = self.space.add_hatch(dxfattribs=attributes)
        for ring in rings:
            hatch.paths.add_polyline_path(ring)
        return hatch

    def mullion(self, layers=("0", "0", "0"), move=lambda x, y: (x, y)):
        for layer, rings in zip(layers, MULLION.values(), strict=True):
            self.outline(*([move(*point) for point in ring] for ring in rings), layer=layer)

    def text(self, x, y):
        self.space.add_text("DIE 1042").set_placement((x, y))

    def read(self, **options):
        self.document.saveas(self.path)
        return read_drawing(self.path, **options)


def mullion_mesh(names=("exterior", "interior", "core")):
    """Return the mullion as quadrilaterals, which meet with hanging nodes, and with Gmsh's tags."""
    walls = [box(-25, 0, 25, 3), box(-25, 77, 25, 80), box(-25, 3, -22, 77), box(22, 3, 25, 77)]
    points = np.array([(x, y, 0.0) for ring in (PLATE, *walls, *STRUTS) for x, y in ring])
    tags = np.array([1, 2, 2, 2, 2, 3, 3])
    return meshio.Mesh(
        points,
        [("quad", np.arange(len(points)).reshape(-1, 4))],
        cell_data={"gmsh:physical": [tags], "gmsh:geometrical": [tags]},
        field_data={name: np.array([tag, 2]) for tag, name in enumerate(names, 1)},
    )


def gmsh_text(names=("exterior", "interior", "core")):
    """Return the mullion in Gmsh's text format 2.2."""
    mesh = mullion_mesh(names)
    cells = zip(mesh.cells[0].data + 1, mesh.cell_data["gmsh:physical"][0], strict=True)
    sections = {
        "PhysicalNames": [f'2 {tag} "{name}"' for tag, name in enumerate(names, 1)],
        "Nodes": [f"{number} {x} {y} 0" for number, (x, y, _) in enumerate(mesh.points, 1)],
        "Elements": [
            f"{number} 3 2 {tag} {tag} {' '.join(map(str, nodes))}" for number, (nodes, tag) in enumerate(cells, 1)
        ],
    }
    blocks = ("\n".join([f"${name}", str(len(rows)), *rows, f"$End{name}\n"]) for name, rows in sections.items())
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(blocks)
