"""Flaws that a drafter would not notice, against closed forms."""

import logging
import math
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from beams import MODELS, mullion, problems_of
from drawings import MULLION, PLATE, STRUTS, areas, assert_is_the_mullion, box
from ezdxf.math import Matrix44

import tbfem
from tbfem.errors import InputError
from tbfem.readers.drawing import read_drawing
from tbfem.readers.drawing.dxf import read_dxf
from tbfem.readers.drawing.outlines import enclose

BAR = box(0, 0, 40, 20)
TUBE = box(0, 0, 50, 40), box(2, 2, 48, 38)


def noted(drawing, words):
    return sum(words in note for note in drawing.notes) == 1


@pytest.mark.parametrize(
    "pieces",
    [
        [[(0.08, 0), *BAR[1:], (0, 0)]],
        [[(10, 0), *BAR[1:], (0, 0), (10.1, 0)]],
        [[(0, 0), (40.1, 0)], [(40, -0.1), (40, 20)], [(40, 20), (-0.15, 20)], [(0, 20), (0, 0.1)]],
        2 * [[(0, 0), (39.9, 0)], [(40, 0), (40, 20), (0, 20), (0, 0)]],
    ],
    ids=["gap", "overlap", "overshoots", "drawn twice"],
)
def test_ends_that_just_miss_are_joined_with_a_note(sketch, pieces):
    sketch.outline(*pieces, close=False)
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([800])
    assert noted(drawing, "Closed")


@pytest.mark.parametrize(
    "corner", [[(40.2, 0), (40, -0.2)], [(39, 0), (39.2, 0), (39.2, 0.2), (39.1, 0.2), (39.1, 0), (40, 0)]]
)
def test_a_tiny_loop_is_removed_with_a_note(sketch, corner):
    sketch.outline([(0, 0), *corner, (40, 20), (0, 20)])
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([800])
    assert noted(drawing, "tiny loop")


def test_a_strut_closes_across_an_overshoot_where_it_touches_a_face(sketch):
    sketch.outline(PLATE, layer="exterior")
    sketch.outline(*MULLION["interior"], layer="interior")
    sketch.outline(STRUTS[0], layer="core")
    sketch.outline([(18, 79.9), (18, 100), (20, 100), (20, 80), (18, 80)], close=False, layer="core")
    assert_is_the_mullion(sketch.read())


def test_a_tiny_loop_does_not_excuse_a_large_one(sketch):
    sketch.outline([(0, 0), (40.2, 0), (40, -0.2), (40, 20), (-3, 20), (0, 23)])
    with pytest.raises(InputError, match="crosses itself"):
        sketch.read()


@pytest.mark.parametrize("curved", [False, True])
def test_a_stray_edge_of_a_hatch_is_left_out(sketch, curved):
    edges = sketch.hatch(BAR).paths.add_edge_path()
    edges.add_arc((5, 10), 4, 150, 210) if curved else edges.add_line((0.2, 2), (0.1, 6))
    drawing = sketch.read()
    assert (areas(drawing), drawing.left_out) == (pytest.approx([800]), ("1 stray hatch edge",))


def test_a_mirrored_hatch_of_edges_closes_across_a_gap(sketch):
    edges = sketch.space.add_hatch(dxfattribs={"extrusion": (0, 0, -1)}).paths.add_edge_path()
    edges.add_arc((5, 0), 20, -90, 90, ccw=False)
    edges.add_line((5, -19.9), (5, 20))
    (region,) = sketch.read().regions
    assert (region.area, region.centroid[0]) == pytest.approx((200 * math.pi, -5 - 80 / (3 * math.pi)), rel=1e-4)


def test_a_hatch_that_does_not_close_is_refused_unless_a_contour_draws_it(sketch):
    edges = sketch.space.add_hatch().paths.add_edge_path()
    for start, end in zip([(3, 0), *BAR[1:]], [*BAR[1:], (0, 0)], strict=True):
        edges.add_line(start, end)
    with pytest.raises(InputError, match="gap of 3 mm"):
        sketch.read()
    sketch.outline(BAR)
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([800])
    assert "broken hatch" in drawing.left_out[0]


@pytest.mark.parametrize("depth", [0.3, -0.3])
@pytest.mark.parametrize("ring", [0, 1])
def test_a_contour_wins_over_a_hatch_that_differs_slightly(sketch, depth, ring):
    rings, y = list(TUBE), 2 * ring
    rings[ring] = [rings[ring][0], (24, y), (24, y + depth), (25, y + depth), (25, y), *rings[ring][1:]]
    sketch.outline(*rings, layer="alu")
    sketch.hatch(*TUBE, layer="alu hatch")
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([344 + (depth if ring else -depth)])
    assert noted(drawing, "The contour is used")


@pytest.mark.parametrize(("style", "expected"), [(0, [2000, 400]), (1, [2000]), (2, [3600])])
def test_a_hatch_fills_what_its_style_says(sketch, style, expected):
    sketch.hatch(box(0, 0, 60, 60), box(10, 10, 50, 50), box(20, 20, 40, 40)).dxf.hatch_style = style
    assert areas(sketch.read()) == pytest.approx(expected)


@pytest.mark.parametrize("knots", [[], [0, 1, 2, 3, 4]])
def test_a_periodic_spline_closes(sketch, knots):
    """A uniform cubic on the corners of a square encloses 61/90 of it."""
    spline = sketch.space.add_spline(dxfattribs={"flags": 3})
    spline.control_points, spline.knots = [(x, y, 0) for x, y in box(0, 0, 20, 20)], knots
    assert areas(sketch.read()) == pytest.approx([400 * 61 / 90], rel=1e-4)


@pytest.mark.parametrize("turn", [Matrix44.x_rotate(0.5), Matrix44.x_rotate(math.pi / 2), Matrix44.y_rotate(0.5)])
def test_a_tilted_profile_is_read_in_its_own_plane(sketch, turn):
    sketch.mullion()
    for entity in sketch.space:
        entity.transform(turn)
    drawing = sketch.read()
    assert_is_the_mullion(drawing)
    assert noted(drawing, "its own plane")


def test_outlines_in_two_planes_are_refused_until_one_is_ignored(sketch):
    sketch.lines([(x, 0.8 * y, 0.6 * y) for x, y in BAR], layer="die")
    sketch.outline(box(100, 0, 120, 20), layer="key")
    with pytest.raises(InputError, match=r"tilted.*--ignore-layer"):
        sketch.read()
    assert areas(sketch.read(ignore_layers=["key"])) == pytest.approx([800])


def test_a_corner_at_a_stray_height_is_read_in_plan(sketch):
    sketch.lines([(0, 0, 7), *BAR[1:]])
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([800])
    assert noted(drawing, "heights")


def test_a_bead_in_millimetres_under_a_header_in_inches_is_pointed_out(sketch):
    sketch.document.units = 1
    sketch.outline(box(0, 0, 30, 25))
    assert noted(sketch.read(), "30 in, which is unusual")


def test_repeated_handles_are_read_in_silence(sketch, caplog):
    first, second = sketch.space.add_circle((0, 0), 20), sketch.space.add_circle((0, 0), 10)
    second.dxf.handle = first.dxf.handle
    sketch.document.saveas(sketch.path)
    assert areas(read_drawing(sketch.path)) == pytest.approx([300 * math.pi], rel=1e-4)
    assert caplog.text == ""


def test_reading_from_threads_changes_no_global_state(sketch):
    def state():
        return sys.stdout, sys.stderr, id(warnings.filters), list(warnings.filters), logging.getLogger("ezdxf").level

    def read(_):
        sheet = read_dxf(content, None, ())
        return [region.area for region in enclose(sheet.strokes, sheet)], state()

    sketch.outline([(0.08, 0), *BAR[1:], (0, 0)], close=False)
    sketch.hatch(BAR)
    sketch.document.saveas(sketch.path)
    content = sketch.path.read_bytes()
    _, before = read(0)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(read, range(32))) == [([pytest.approx(800)], before)] * 32
    assert state() == before


def test_whole_dies_are_read_from_threads_with_the_warning_filters_left_alone():
    def read(_):
        return tbfem.read_drawing(MODELS / "strut_mullion.dxf").section.core_depth, id(warnings.filters)

    before = read(0)
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(read, range(12))) == [before] * 12


def test_a_model_whose_struts_are_unlike_still_opens_with_a_warning(sketch):
    sketch.outline(PLATE, *MULLION["interior"], box(-20, 80, -18, 100), box(-1, 80, 2, 100), box(18, 80, 20, 100))
    sketch.document.saveas(sketch.path)
    assert "unlike" in problems_of(tbfem.read_drawing, sketch.path)
    result = tbfem.solve(mullion(sections={"main": {"drawing": str(sketch.path), "core": {"shear_modulus": 160}}}))
    assert result.model.sections["main"].core.width == pytest.approx(7)
    assert any("in doubt" in warning for warning in result.warnings)
