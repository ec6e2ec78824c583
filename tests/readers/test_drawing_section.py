"""Parts and section properties, against the closed forms of a mullion made of rectangles."""

import pickle

import pytest
from drawings import HOLLOW, MULLION, PLATE, STRUTS, TUBE, assert_is_the_mullion, box

from tbfem.errors import InputError

NAMED = ("Exterior", "INTERIOR", "core")
TURNS = {
    "top": lambda x, y: (x, y),
    "bottom": lambda x, y: (-x, -y),
    "left": lambda x, y: (-y, x),
    "right": lambda x, y: (y, -x),
}


@pytest.mark.parametrize("side", TURNS)
@pytest.mark.parametrize("layers", [NAMED, ("0", "0", "0"), ("alu", "alu", "core"), ("exterior", "interior", "pa")])
def test_named_and_inferred_parts_give_one_section_on_any_side(sketch, layers, side):
    sketch.mullion(layers, TURNS[side])
    drawing = sketch.read(exterior=side)
    assert_is_the_mullion(drawing)
    assert [region.part for region in drawing.regions] == ["interior", "exterior", "core", "core"]
    assert any("inferred" in note for note in drawing.notes) == (layers != NAMED)
    assert set(drawing.section.outline["exterior"][0]) == set(box(-30, 0, 30, 10))


def test_a_drawing_can_be_pickled(sketch):
    sketch.mullion()
    assert_is_the_mullion(pickle.loads(pickle.dumps(sketch.read())))


def test_options_name_layers_and_other_layers_are_left_out(sketch):
    sketch.mullion(("A", "B", "C"))
    sketch.outline(box(-20, 5, 20, 70), layer="steel")
    drawing = sketch.read(exterior_layer="a", interior_layer="B", core_layer="C")
    assert_is_the_mullion(drawing)
    assert drawing.left_out == ('1 line on layer "steel"',)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"core_layer": "polyamid"}, '--core-layer "polyamid" is not a layer.*Did you mean "polyamide"'),
        ({"ignore_layers": ["glass"]}, '--ignore-layer "glass" is not a layer'),
        ({"exterior_layer": "alu", "interior_layer": "alu"}, "give only --core-layer"),
        ({"core_layer": "polyamide", "ignore_layers": ["polyamide"]}, "has no outline"),
        ({"exterior": "tpo"}, 'Did you mean "top"'),
        ({"drawing_units": "kN"}, "not a unit of length"),
    ],
)
def test_a_wrong_option_is_named(sketch, options, message):
    sketch.mullion(("alu", "alu", "polyamide"))
    with pytest.raises(InputError, match=message):
        sketch.read(**options)


def test_layer_zero_in_a_block_takes_the_layer_of_its_insert(sketch):
    for part, rings in MULLION.items():
        sketch.outline(*rings, into=sketch.document.blocks.new(part))
        sketch.space.add_blockref(part, (0, 0), dxfattribs={"layer": part})
    drawing = sketch.read()
    assert_is_the_mullion(drawing)
    assert drawing.notes == ()


@pytest.mark.parametrize("side", ["bottom", "left", "right"])
@pytest.mark.parametrize("layers", [NAMED, ("exterior", "interior", "0")])
def test_layers_that_contradict_the_side_are_refused(sketch, layers, side):
    sketch.mullion(layers, TURNS[side])
    with pytest.raises(InputError, match=f"--exterior {side}"):
        sketch.read()


def test_a_break_that_lies_sideways_asks_for_the_side(sketch):
    sketch.mullion(move=TURNS["left"])
    with pytest.raises(InputError, match="--exterior left or --exterior right"):
        sketch.read()


def test_exploded_outlines_give_the_section(sketch):
    sketch.lines(PLATE, TUBE, HOLLOW, *STRUTS)
    assert_is_the_mullion(sketch.read())


@pytest.mark.parametrize("layers", [NAMED, ("0", "0", "0")])
def test_a_core_may_share_its_ends_with_the_faces(sketch, layers):
    sketch.outline(PLATE, layer=layers[0])
    sketch.outline(TUBE, HOLLOW, layer=layers[1])
    for x in (-20, -18, 18, 20):
        sketch.space.add_line((x, 80 + 1e-6), (x, 100), dxfattribs={"layer": layers[2]})
    assert_is_the_mullion(sketch.read())


def test_a_side_of_the_core_that_falls_short_is_refused(sketch):
    sketch.outline(PLATE, TUBE, HOLLOW)
    for x, top in ((-20, 99.5), (-18, 100), (18, 100), (20, 100)):
        sketch.space.add_line((x, 80), (x, top))
    with pytest.raises(InputError, match=r"gap of 0.5 mm between \(-20, 99.5\) and \(-20, 100\)"):
        sketch.read()


def test_a_core_drawn_within_one_overall_outline_splits_it(sketch):
    sketch.outline([(0, 0), (50, 0), (50, 90), (0, 90), (0, 60), (20, 60), (20, 30), (0, 30)], box(20, 40, 50, 50))
    section = sketch.read().section
    assert (section.exterior.area, section.interior.area, section.core_width) == pytest.approx((1800, 1800, 30))


@pytest.mark.parametrize("with_text", [True, False])
def test_a_mullion_is_found_within_a_border(sketch, with_text):
    sketch.mullion()
    sketch.outline(box(-150, -50, 150, 160))
    if with_text:
        sketch.text(60, -40)
    assert_is_the_mullion(sketch.read())


def test_a_face_may_be_several_regions(sketch):
    sketch.outline(PLATE, *STRUTS, box(-22, 0, -16, 80), box(16, 40, 22, 80))
    section = sketch.read().section
    centroid = (480 * 40 + 240 * 60) / 720
    inertia = 6 * 80**3 / 12 + 480 * (40 - centroid) ** 2 + 6 * 40**3 / 12 + 240 * (60 - centroid) ** 2
    assert vars(section.interior) == pytest.approx(
        {"area": 720, "inertia": inertia, "air_side": centroid, "core_side": 80 - centroid}
        | {"lateral_inertia": (80 + 40) * 6**3 / 12, "lateral_side": 3}
    )
    assert section.centroid_distance == pytest.approx(105 - centroid)


def test_the_core_includes_its_bite_and_the_web_area_leaves_out_flanges(sketch):
    """TIR-A8 §7.5.3: b = Ac/Dc, and the web area is web thickness × height."""
    half = [(2, 0), (30, 0), (30, 3), (1.5, 3), (1.5, 40), (6, 40), (6, 46), (2, 46), (2, 44), (4, 44), (4, 42)]
    face = half + [(-x, y) for x, y in reversed(half)]
    foot = [(2, 44), (4, 44), (4, 42), (-4, 42), (-4, 44), (-2, 44)]
    sketch.outline(face, [(x, 100 - y) for x, y in face], foot + [(x, 100 - y) for x, y in reversed(foot)])
    section = sketch.read().section
    assert (section.core_depth, section.core_width) == pytest.approx((16, (2 * 16 + 4 * 12) / 16))
    assert section.web_area == pytest.approx(3 * 2 * 46)


def test_a_strut_may_be_loose_or_bitten_in_its_pocket(sketch):
    sketch.outline(PLATE, TUBE, HOLLOW, box(-20, 80.1, -18, 100.1), STRUTS[1])
    assert_is_the_mullion(sketch.read())


@pytest.mark.parametrize(
    "extra",
    [
        [box(-30, 110, 30, 115)],
        [box(-20, 5, 20, 70)],
        [box(100, 0, 150, 10), box(120, 10, 125, 30), box(100, 30, 150, 40)],
        [box(-2, 110, 2, 130), box(-30, 130, 30, 135)],
    ],
    ids=["a cover cap", "an insert", "a second profile", "a second break"],
)
def test_an_ambiguous_assembly_asks_for_numbers(sketch, extra):
    sketch.mullion()
    sketch.outline(*extra)
    with pytest.raises(InputError, match=r"(?s)(cannot be inferred|breaks in series).*--core-region"):
        sketch.read()


@pytest.mark.parametrize(("height", "message"), [(100, "50 regions touch"), (2010, "more than 2,000 lines end")])
def test_exploded_hatching_is_not_taken_for_parts(sketch, height, message):
    sketch.outline(box(0, 0, 50, height))
    for y in range(2, height, 2):
        sketch.space.add_line((0, y), (50, y))
    with pytest.raises(InputError, match=f"{message}.*exploded hatching"):
        sketch.read()


def test_a_region_beside_the_profile_has_no_part(sketch):
    sketch.mullion()
    sketch.space.add_circle((200, 0), 30)
    drawing = sketch.read()
    assert_is_the_mullion(drawing)
    assert drawing.regions[0].part is None


def test_faces_that_touch_have_no_thermal_break(sketch):
    sketch.mullion(NAMED)
    sketch.outline(box(-1, 80, 1, 100), layer="interior")
    drawing = sketch.read()
    assert drawing.section is None
    assert "the faces touch" in drawing.notes[0]


@pytest.mark.parametrize(("ring", "message"), [(box(-5, 85, 5, 100), "not reach the interior"), (TUBE, "overlap")])
def test_a_named_core_must_lie_between_the_faces(sketch, ring, message):
    sketch.mullion(NAMED)
    sketch.outline(ring, layer="core")
    with pytest.raises(InputError, match=message):
        sketch.read()


@pytest.mark.parametrize("layers", [("0", "0", "0"), ("alu", "alu", "pa")])
@pytest.mark.parametrize(
    "foams",
    [[box(-18, 81, 10, 99)], [box(-18, 80.6, 18, 99.4)], [box(-18, 82, -5, 98), box(5, 82, 17.75, 98)]],
    ids=["on one strut", "on both", "two"],
)
def test_foam_is_left_out_even_on_the_layer_of_the_struts(sketch, layers, foams):
    sketch.mullion(layers)
    sketch.outline(*foams, layer=layers[2])
    drawing = sketch.read()
    assert_is_the_mullion(drawing)
    assert sum("left out as foam" in note for note in drawing.notes) == len(foams)


@pytest.mark.parametrize("layers", [NAMED, ("0", "0", "0")])
@pytest.mark.parametrize("clearance", [0, 0.07])
def test_a_strut_in_two_pieces_is_one_strut_that_may_slide(sketch, layers, clearance):
    sketch.outline(PLATE, layer=layers[0])
    sketch.outline(TUBE, HOLLOW, layer=layers[1])
    sketch.outline(STRUTS[0], box(18, 80, 20, 87), box(18, 87 + clearance, 20, 100), layer=layers[2])
    drawing = sketch.read()
    assert (drawing.section.core_depth, drawing.section.core_width) == pytest.approx((20, 4 - clearance / 10))
    assert sum("may slide" in note for note in drawing.notes) == 1


@pytest.mark.parametrize(
    ("layer", "rings", "message"),
    [
        ("pa", [box(-15, 80, 15, 100)], "thick enough to be foam"),
        ("pa", [box(-2.5, 80.6, 2.5, 99.4)], "may belong to a face, to the core or to neither"),
        ("alu", [box(-1, 80, 1, 100)], "says metal"),
        ("part 7", [box(-1, 80, 1, 100)], "not on the layer of the other struts"),
    ],
    ids=["foam against the faces", "a loose strut", "a metal bridge", "an unknown bridge"],
)
def test_a_doubtful_region_in_the_break_is_refused(sketch, layer, rings, message):
    sketch.mullion(("alu", "alu", "pa"))
    sketch.outline(*rings, layer=layer)
    with pytest.raises(InputError, match=message):
        sketch.read()


@pytest.mark.parametrize("options", [{}, {"core_layer": "pa"}])
@pytest.mark.parametrize("gaskets", [[], [box(27, 80, 29, 100)]])
def test_a_frame_and_its_sash_are_never_added_together(sketch, options, gaskets):
    sketch.mullion(("alu", "alu", "pa"))
    sketch.outline(box(35, 100, 90, 110), box(26, 70, 90, 80), layer="alu")
    sketch.outline(box(50, 80, 52, 100), *gaskets, layer="pa")
    with pytest.raises(InputError, match=r"another at|two profiles"):
        sketch.read(**options)


def test_three_shells_are_outside_the_model(sketch):
    sketch.mullion()
    sketch.outline(box(-20, 110, -18, 130), box(18, 110, 20, 130), box(-30, 130, 30, 133))
    with pytest.raises(InputError, match="Two breaks in series are outside the model"):
        sketch.read()


@pytest.mark.parametrize("side", TURNS)
def test_the_space_between_lines_seen_beyond_is_no_core(sketch, side):
    sketch.outline(box(0, 0, 20, 120), box(320, 0, 340, 120))
    for y in (0, 30, 50, 120):
        sketch.space.add_line((20, y), (320, y))
    drawing = sketch.read(exterior=side)
    assert drawing.section is None
    assert "far too large for a core" in drawing.notes[-2]
    assert drawing.one_piece is None


def test_an_implausible_core_is_warned_of(sketch):
    sketch.outline(box(-30, 82, 30, 92), TUBE, HOLLOW, box(-20, 80, 20, 82))
    assert any("2 mm deep, which is unlikely" in note for note in sketch.read().notes)
