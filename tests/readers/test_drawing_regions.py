"""Regions of DXF drawings, against closed forms."""

import math
import random

import pytest
from drawings import areas, box
from ezdxf.math import area as polygon_area

from tbfem.errors import InputError

RECTANGLE = box(0, 0, 50, 100)
# A right triangle, whose centroid shows any mirroring.
TRIANGLE = [(0, 0), (30, 0), (0, 60)]


def assert_region(drawing, area, inertia, centroid=None):
    (region,) = drawing.regions
    assert (region.area, region.inertia) == pytest.approx((area, inertia), rel=1e-4)
    if centroid:
        assert region.centroid == pytest.approx(centroid, rel=0, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_lines_in_any_order_and_direction_join_across_a_tiny_gap(sketch, seed):
    shuffler = random.Random(seed)
    sides = [[(0, 0), (50, 0)], [(50, 1e-6), (50, 100)], [(50, 100), (0, 100)], [(0, 100), (0, 0)]]
    for side in shuffler.sample(sides, 4):
        sketch.space.add_line(*shuffler.sample(side, 2))
    drawing = sketch.read()
    assert_region(drawing, 5000, 50 * 100**3 / 12, (25, 50))
    assert drawing.section is None


def test_bending_sideways_uses_the_other_inertia(sketch):
    sketch.outline(RECTANGLE)
    assert_region(sketch.read(exterior="left"), 5000, 100 * 50**3 / 12, (25, 50))


@pytest.mark.parametrize("surroundings", [[], [box(-9, -9, 60, 110)], [box(200, 0, 400, 300)]])
def test_a_gap_is_refused_with_its_position_even_among_closed_outlines(sketch, surroundings):
    sketch.outline(*surroundings)
    for side in ((0, 0), (50, 0)), ((50, 2), (50, 100)), ((50, 100), (0, 100)), ((0, 100), (0, 0)):
        sketch.space.add_line(*side)
    with pytest.raises(InputError, match=r"gap of 2 mm between \(50, [02]\) and \(50, [02]\)"):
        sketch.read()


@pytest.mark.parametrize(
    "pieces",
    [
        [[(10, 10), (40, 10), (40, 90), (10, 90)]],
        [[(11, 10), (40, 10)], [(40, 11), (40, 90)], [(39, 90), (10, 90)], [(10, 89), (10, 10)]],
        [[(10, 10), (41, 10)], [(40, 10), (40, 90)], [(40, 90), (10, 90)], [(10, 90), (10, 10)]],
    ],
    ids=["a side missing", "every corner open", "an overshoot"],
)
def test_a_hole_that_does_not_close_is_never_passed_over(sketch, pieces):
    sketch.outline(RECTANGLE)
    sketch.outline(*pieces, close=False)
    with pytest.raises(InputError, match="gap"):
        sketch.read()


def test_holes_are_taken_out_and_an_island_is_a_region(sketch):
    sketch.outline(box(40, 40, 60, 60), box(0, 0, 100, 100), box(20, 20, 80, 80), box(2, 2, 7, 7), box(150, 0, 180, 30))
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([10000 - 3600 - 25, 900, 400])
    assert [len(region.holes) for region in drawing.regions] == [2, 0, 0]


def circle_of_arcs(sketch):
    sketch.space.add_arc((0, 0), 20, 300, 45)
    sketch.space.add_arc((0, 0), 20, 45, 300)


def circle_as_spline(sketch):
    corners = [(20, 0), (20, 20), (0, 20), (-20, 20), (-20, 0), (-20, -20), (0, -20), (20, -20), (20, 0)]
    sketch.space.add_rational_spline(corners, [1, 0.5**0.5] * 4 + [1], 2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])


def circle_as_hatch_edges(sketch):
    edges = sketch.space.add_hatch().paths.add_edge_path()
    edges.add_arc((0, 0), 20, 0, 90, ccw=False)
    edges.add_ellipse((0, 0), (20, 0), 1, 90, 360, ccw=False)


CIRCLES = {
    "circle": lambda sketch: sketch.space.add_circle((0, 0), 20),
    "whole arc": lambda sketch: sketch.space.add_arc((0, 0), 20, 0, 360),
    "arcs": circle_of_arcs,
    "bulges": lambda sketch: sketch.outline([(20, 0, -1), (-20, 0, -1)]),
    "old polyline": lambda sketch: sketch.space.add_polyline2d([(20, 0, 1), (-20, 0, 1)], "xyb", close=True),
    "ellipse": lambda sketch: sketch.space.add_ellipse((0, 0), (12, 16), 1),
    "spline": circle_as_spline,
    "hatch": lambda sketch: sketch.hatch([(20, 0, 1), (-20, 0, 1)]),
    "hatch edges": circle_as_hatch_edges,
}


@pytest.mark.parametrize("kind", CIRCLES)
def test_every_kind_of_curve_gives_a_circle_its_properties(sketch, kind):
    CIRCLES[kind](sketch)
    assert_region(sketch.read(), math.pi * 20**2, math.pi * 20**4 / 4, (0, 0))


def test_a_circle_drawn_in_every_way_at_once_counts_once(sketch):
    for draw in CIRCLES.values():
        draw(sketch)
    assert_region(sketch.read(), math.pi * 20**2, math.pi * 20**4 / 4)


def test_a_thin_shallow_curved_wall_keeps_its_area(sketch):
    """A crescent is the difference of two circular segments, each R²(θ − sin θ)/2."""

    def segment(bulge):
        angle = 4 * math.atan(bulge)
        return (50 / math.sin(angle / 2)) ** 2 * (angle - math.sin(angle)) / 2

    sketch.outline([(0, 0, 0.03), (100, 0, -0.001)])
    assert areas(sketch.read()) == pytest.approx([segment(0.03) - segment(0.001)], rel=1e-4)


@pytest.mark.parametrize("tangents", [{}, {"start_tangent": (0, 1, 0), "end_tangent": (0, -1, 0)}])
def test_a_spline_through_fit_points_agrees_with_ezdxf(sketch, tangents):
    spline = sketch.space.add_spline([(0, 0), (10, 25), (35, 30), (50, 12), (60, 0)], dxfattribs=tangents)
    sketch.space.add_line((0, 0), (60, 0))
    expected = polygon_area(spline.construction_tool().approximate(4000))
    assert areas(sketch.read()) == pytest.approx([expected], rel=1e-4)


def test_a_closed_spline_through_points_on_a_circle_is_that_circle(sketch):
    angles = [math.tau * step / 36 for step in range(36)]
    sketch.space.add_spline([(20 * math.cos(angle), 20 * math.sin(angle)) for angle in angles]).closed = True
    assert_region(sketch.read(), math.pi * 20**2, math.pi * 20**4 / 4)


@pytest.mark.parametrize(
    ("placing", "area", "inertia", "centroid"),
    [
        ({"xscale": 2, "yscale": 3}, 5400, 60 * 180**3 / 36, (120, 60)),
        ({"rotation": 90}, 900, 60 * 30**3 / 36, (80, 10)),
        ({"xscale": -1}, 900, 30 * 60**3 / 36, (90, 20)),
        ({"extrusion": (0, 0, -1)}, 900, 30 * 60**3 / 36, (-110, 20)),
    ],
)
def test_blocks_are_scaled_turned_and_mirrored(sketch, placing, area, inertia, centroid):
    sketch.outline([(x + 7, y + 7) for x, y in TRIANGLE], into=sketch.document.blocks.new("die", base_point=(7, 7)))
    sketch.space.add_blockref("die", (100, 0), dxfattribs=placing)
    assert_region(sketch.read(), area, inertia, centroid)


def test_a_circle_in_nested_unevenly_scaled_blocks_is_an_ellipse(sketch):
    sketch.document.blocks.new("inner").add_circle((0, 0), 0.01)
    sketch.document.blocks.new("outer").add_blockref("inner", (1, 0), dxfattribs={"rotation": 30})
    sketch.space.add_blockref("outer", (0, 0), dxfattribs={"xscale": 1000, "yscale": 3000})
    assert_region(sketch.read(), math.pi * 10 * 30, math.pi * 10 * 30**3 / 4, (1000, 0))


def test_an_array_of_blocks_gives_each_copy(sketch):
    sketch.outline(box(-1, -1, 1, 1), into=sketch.document.blocks.new("pin"))
    sketch.space.add_blockref("pin", (0, 0), dxfattribs={"rotation": 90}).grid((1, 2), (0, 10))
    centroids = sorted((region.centroid for region in sketch.read().regions), key=sum)
    assert centroids == [pytest.approx((0, 0)), pytest.approx((0, 10))]


def test_a_mirrored_arc_bulges_to_the_other_side(sketch):
    sketch.space.add_arc((5, 0), 20, -90, 90, dxfattribs={"extrusion": (0, 0, -1)})
    sketch.space.add_line((-5, -20), (-5, 20))
    assert_region(sketch.read(), math.pi * 200, math.pi * 20**4 / 8, (-5 - 80 / (3 * math.pi), 0))


def test_a_profile_far_from_the_origin_loses_no_digits(sketch):
    sketch.lines([(x + 5e8 + 0.1, y - 4e9 + 0.1) for x, y in TRIANGLE])
    assert_region(sketch.read(), 900, 30 * 60**3 / 36, (5e8 + 10.1, -4e9 + 20.1))


def test_copies_and_hatches_of_a_tube_count_once(sketch):
    tube = RECTANGLE, box(2, 2, 48, 98)
    sketch.outline(*tube, *tube)
    sketch.lines(*tube, *tube)
    sketch.hatch(*tube)
    sketch.space.add_line((10, 0), (30, 0))
    assert_region(sketch.read(), 5000 - 46 * 96, (50 * 100**3 - 46 * 96**3) / 12)


def test_a_hatched_filling_of_a_hollow_is_a_region(sketch):
    sketch.outline(RECTANGLE, box(2, 2, 48, 98))
    sketch.hatch(box(2, 2, 48, 98))
    assert areas(sketch.read()) == pytest.approx([46 * 96, 5000 - 46 * 96])


def test_the_clearing_around_text_in_a_hatch_is_no_hole(sketch):
    sketch.hatch(RECTANGLE).paths.add_polyline_path(box(10, 10, 30, 15), flags=8)
    assert areas(sketch.read()) == pytest.approx([5000])


def test_an_outline_may_reach_its_hole_through_a_slit(sketch):
    sketch.outline([*RECTANGLE, (0, 0), (10, 10), (10, 90), (40, 90), (40, 10), (10, 10)])
    assert areas(sketch.read()) == pytest.approx([5000 - 2400])


@pytest.mark.parametrize(
    ("rings", "message"),
    [
        ([[(0, 0), (50, 100), (50, 0), (0, 100)]], r"crosses itself at \(25, 50\)"),
        ([RECTANGLE, box(0.5, 0.5, 50.5, 100.5)], "overlap at"),
    ],
)
def test_crossing_outlines_are_refused(sketch, rings, message):
    sketch.outline(*rings)
    with pytest.raises(InputError, match=message):
        sketch.read()


def test_annotation_and_a_title_block_are_left_out_and_listed(sketch):
    sketch.outline(RECTANGLE, box(80, 0, 200, 40))
    sketch.space.add_line((80, 20), (200, 20))
    sketch.text(85, 5)
    sketch.space.add_linear_dim((0, -10), (0, 0), (50, 0)).render()
    sketch.space.add_line((25, 0), (25, 100), dxfattribs={"linetype": "CENTER"})
    sketch.space.add_line((-2, 50), (52, 50))
    sketch.outline(box(0, 0, 297, 210), into=sketch.document.paperspace())
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([5000])
    assert set(drawing.left_out) == {
        "1 text",
        "1 dimension",
        "1 centre line",
        "1 loose line",
        "1 frame (border or title block)",
        "1 object in paper space",
    }


@pytest.mark.parametrize("borders", [1, 2])
@pytest.mark.parametrize("corner", [(190, -50), (180, -40)], ids=["attached", "apart"])
def test_a_border_around_a_tube_is_not_material(sketch, borders, corner):
    sketch.lines(box(-100, -50, 190, 150))
    sketch.outline(*[box(-105, -55, 195, 155)][: borders - 1], box(100, corner[1], corner[0], -10))
    sketch.text(105, -30)
    sketch.outline(RECTANGLE, box(2, 2, 48, 98))
    assert areas(sketch.read()) == pytest.approx([5000 - 46 * 96])


def test_a_border_without_text_is_pointed_out(sketch):
    sketch.outline(box(-100, -50, 190, 150), RECTANGLE)
    assert "If it is a border" in sketch.read().notes[-2]


@pytest.mark.parametrize(("rings", "area"), [([RECTANGLE], 5000), ([RECTANGLE, box(2, 2, 48, 98)], 5000 - 46 * 96)])
def test_a_label_does_not_make_a_profile_a_title_block(sketch, rings, area):
    sketch.outline(*rings)
    sketch.text(10, 50)
    assert areas(sketch.read()) == pytest.approx([area])


@pytest.mark.parametrize("hide", ["freeze", "off"])
def test_hidden_layers_are_left_out(sketch, hide):
    getattr(sketch.document.layers.add("old"), hide)()
    sketch.outline(RECTANGLE)
    sketch.outline(box(2, 2, 48, 98), layer="old")
    drawing = sketch.read()
    assert areas(drawing) == pytest.approx([5000])
    assert drawing.left_out == ('1 object on layer "old", which is frozen or off',)


def test_what_cannot_be_read_is_refused_until_its_layer_is_ignored(sketch):
    sketch.outline(RECTANGLE)
    sketch.space.add_3dface(box(2, 2, 48, 98), dxfattribs={"layer": "Glass"})
    with pytest.raises(InputError, match=r'layer "Glass" has a 3DFACE.*--ignore-layer'):
        sketch.read()
    assert areas(sketch.read(ignore_layers=["glass"])) == pytest.approx([5000])
