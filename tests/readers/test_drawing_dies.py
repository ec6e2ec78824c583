"""The shipped dies, against sectionproperties, and their pictures."""

import io
import math

import ezdxf
import pytest
from beams import MODELS
from drawings import box
from ezdxf.math import bulge_to_arc
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry
from shapely import Polygon

from models.draw_dies import write_dies
from tbfem.readers.drawing import read_drawing
from tbfem.writers.plots.drawing import draw_drawing

# For each part, the places in the file of its outline and its holes.
DIES = {
    "strut_mullion.dxf": {"exterior": (0, 1), "interior": (2, 3), "core": (4,)},
    "poured_mullion.dxf": {"exterior": (0, 3), "interior": (1, 4), "core": (2,)},
}


def traced(polyline):
    """Flatten a polyline with ezdxf's arcs, and none of our code."""
    vertices = polyline.get_points("xyb")
    for (x, y, bulge), following in zip(vertices, [*vertices[1:], vertices[0]], strict=True):
        yield x, y
        if bulge:
            centre, start, end, radius = bulge_to_arc((x, y), following[:2], bulge)
            angles = [start + (end - start) % math.tau * step / 16 for step in range(1, 16)]
            for angle in angles if bulge > 0 else reversed(angles):
                yield centre.x + radius * math.cos(angle), centre.y + radius * math.sin(angle)


def analysed(name, part):
    polylines = ezdxf.readfile(MODELS / name).modelspace().query("LWPOLYLINE")
    outline, *holes = (list(traced(polylines[index])) for index in DIES[name][part])
    geometry = Geometry(Polygon(outline, holes))
    section = Section(geometry.create_mesh(0, coarse=True))
    section.calculate_geometric_properties()
    left, right, bottom, top = geometry.calculate_extents()
    lateral = section.get_ic()[1], max(section.get_c()[0] - left, right - section.get_c()[0])
    return section.get_area(), section.get_ic()[0], section.get_c()[1], bottom, top, lateral


@pytest.mark.parametrize(("name", "unit", "cores"), [("strut_mullion.dxf", "mm", 2), ("poured_mullion.dxf", "in", 1)])
def test_a_shipped_die_agrees_with_sectionproperties(name, unit, cores):
    drawing = read_drawing(MODELS / name)
    section = drawing.section
    assert drawing.unit == unit
    area, inertia, outer, bottom, top, lateral = analysed(name, "exterior")
    assert tuple(vars(section.exterior).values()) == pytest.approx(
        (area, inertia, top - outer, outer - bottom, *lateral), 1e-4
    )
    area, inertia, inner, bottom, top, lateral = analysed(name, "interior")
    assert tuple(vars(section.interior).values()) == pytest.approx(
        (area, inertia, inner - bottom, top - inner, *lateral), 1e-4
    )
    assert section.centroid_distance == pytest.approx(outer - inner, 1e-4)
    area, _, _, bottom, top, _ = analysed(name, "core")
    assert (section.core_depth, section.core_width) == pytest.approx(
        (top - bottom, cores * area / (top - bottom)), 1e-4
    )
    assert sum(len(ring) for rings in section.outline.values() for ring in rings) < 600


def test_the_makers_die_is_the_strut_mullion_with_two_fins_and_without_its_foam():
    drawing, plain = read_drawing(MODELS / "makers_die.dxf"), read_drawing(MODELS / "strut_mullion.dxf").section
    for face in ("exterior", "interior"):
        assert vars(getattr(drawing.section, face)) == pytest.approx(vars(getattr(plain, face)))
    assert drawing.section.core_width == pytest.approx(plain.core_width + 2 * 3 / 24)
    assert "left out as foam" in drawing.notes[-1]


def test_the_poured_cavity_has_the_size_of_cc():
    """TIR-A8, Figure 9."""
    section = read_drawing(MODELS / "poured_mullion.dxf").section
    assert (section.core_depth, section.core_depth * section.core_width) == pytest.approx((0.626, 0.191), abs=5e-4)


def test_the_script_draws_the_shipped_dies(tmp_path):
    write_dies(tmp_path)
    for name in (*DIES, "makers_die.dxf"):
        assert read_drawing(tmp_path / name) == read_drawing(MODELS / name)


def test_the_picture_names_the_parts_and_the_depths(sketch):
    sketch.mullion(("exterior", "interior", "core"), lambda x, y: (-y, x))
    sketch.outline(box(0, 0, 9, 9), layer=r"$_^$")
    picture = draw_drawing(sketch.read(exterior="left"))
    picture.savefig(io.BytesIO(), format="png")
    (axes,) = picture.axes
    labels = {text.get_text(): text.xy for text in axes.texts}
    assert {"D = 65 mm", "core depth\n20 mm"} <= set(labels)
    assert (labels["exterior"], labels["interior"]) == ((-110, 0), (0, 0))
    assert "interior: 744 mm²" in [text.get_text() for text in axes.get_legend().get_texts()]
    assert "$_^$" in picture.get_supxlabel()


def test_a_drawing_without_a_break_has_a_picture(sketch):
    sketch.outline(box(0, 0, 50, 100))
    (axes,) = draw_drawing(sketch.read()).axes
    assert "no thermal break" in axes.get_title()
    assert axes.lines[0].get_xydata().tolist() == [[25, 50]]
