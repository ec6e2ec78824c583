"""What a form does to a model's text."""

import difflib
import re
import tomllib
from random import Random

import pytest
from beams import MODELS
from pytest import approx

import tbfem
from tbfem.app.draft import BLANK
from tbfem.app.editing import hints, starters, typed
from tbfem.app.editing.shapes import Form, fields_of
from tbfem.app.editing.sliding import is_amount, sliding_of
from tbfem.app.editing.toml_edits import find, parse, put
from tbfem.app.views.die import picking
from tbfem.readers.model_file import load_text

TEXTS = {path.stem: path.read_text("utf-8") for path in (*sorted(MODELS.glob("*.toml")), BLANK)}
WALL = TEXTS["curtain_wall"]


def changed_lines(before, after):
    return [line for line in difflib.ndiff(before.splitlines(), after.splitlines()) if line[0] in "+-"]


def model_of(text):
    return load_text(text, "model.toml", MODELS.joinpath)


@pytest.mark.parametrize("name", TEXTS)
def test_typing_what_a_field_shows_changes_nothing(name):
    text = TEXTS[name]
    retyped = {
        path: (typed.as_value if shape.form is Form.VALUE else typed.as_names)(typed.shown(value))
        for path, _, shape, value in fields_of(parse(text))
        if shape.form in (Form.VALUE, Form.NAMES) and path[0] != "project" and typed.fits_a_field(value)
    }
    after = put(text, retyped)
    assert len(retyped) > 4
    assert model_of(after) == model_of(text)
    assert [line for line in after.splitlines() if "#" in line] == [line for line in text.splitlines() if "#" in line]


@pytest.mark.parametrize(
    ("changes", "lines"),
    [
        ({("parameters", "H"): "4 m"}, ['- H = "3.5 m"  # the storey height', '+ H = "4 m"  # the storey height']),
        ({("supports", 1, "gap", "outward"): None}, ["- gap = { inward = 2, outward = 2 }", "+ gap = { inward = 2 }"]),
        ({("supports", 0, "offset"): 5}, ["+ offset = 5"]),
        ({("output_units",): "m-kN"}, ['+ output_units = "m-kN"']),
        ({("supports", 0): None}, ["- [[supports]]", "- at = 0", '- type = "roller"', "- "]),
        ({("connectors", 0): {"at": [0, "H"]}}, ["+ ", "+ [[connectors]]", '+ at = [0, "H"]']),
    ],
)
def test_an_edit_touches_only_its_own_lines(changes, lines):
    after = put(WALL, changes)
    assert sorted(changed_lines(WALL, after)) == sorted(lines)
    assert '\n\n# A wind anchor in the ground storey, which has play.\n[[supports]]\nat = "H/2"' in after


@pytest.mark.parametrize(
    "text",
    [
        "[Beam]\nLENGTH = 1\n",
        "beam.length = 1\n",
        "beam = { length = 1 }\n",
        '"beam" = { "length" = 1 }  # é\n',
        'title = """\n\n# no comment\n[no.header]\n"""\n  [ beam ]   # indented\n  length=1\n',
        "[sections.a]\nx = [\n  [1, 2],\n  [3]\n]\n[beam]\nlength = 1\n[sections.b]\nx = nan\n",
    ],
)
def test_any_layout_is_kept(text):
    assert put(text, {("beam", "length"): 2}).replace("2", "1") == text.replace("2", "1")
    assert find(tomllib.loads(put(text, {("beam", "length"): 2})), ("beam", "length")) == 2


def test_a_file_need_not_end_its_last_line():
    assert put("[[loads]]\nat = 1", {("loads", 1): {"at": 2}}) == "[[loads]]\nat = 1\n\n[[loads]]\nat = 2\n"


@pytest.mark.parametrize("seed", range(len(TEXTS)))
def test_a_run_of_random_edits_is_never_refused_and_keeps_the_other_comments(seed):
    random, text = Random(seed), list(TEXTS.values())[seed]
    for step in range(25):
        data = parse(text)
        path = random.choice([path for path, *_ in fields_of(data)])
        changes = random.choice(
            (
                {path: typed.as_value(random.choice(("1", "2 m", "0; H")))},
                {path: None},
                {path[:2]: None},
                starters.appended(data, (random.choice(("supports", "joints", "masses")),), {"at": step}),
                starters.new_load(data, "gravity"),
                starters.new_section(data, "die 1", starters.BROKEN),
                {("combinations", f"c {step}", "wind"): 1},
                {("project", "name"): "x"},
                {("climate",): starters.starter("climate")},
                {("design", "exterior", "alloy"): "6063-T5"},
            )
        )
        after = put(text, changes)
        assert "\ue000" not in after
        if None not in changes.values() and ("climate",) not in changes:
            assert re.findall("#.*", after) == re.findall("#.*", text)
        text = after


def test_a_list_written_on_one_line_grows_and_shrinks_there():
    text = put("supports = [{ at = 0 }]  # few\n", {("supports", 1): {"at": 5}, ("supports", 0, "type"): "pin"})
    assert text == 'supports = [{ at = 0, type = "pin" }, { at = 5 }]  # few\n'
    assert tomllib.loads(put(put(text, {("supports", 0): None}), {("supports", 0): None})) == {}


def test_the_users_own_names_keep_their_letter_case():
    assert put("[parameters]\nh = 1\n", {("parameters", "H"): 2}) == "[parameters]\nh = 1\nH = 2\n"


@pytest.mark.parametrize("words", ['"\n[design]', "a\\b", "'''", "# no comment", "\ue0000", "<b>é</b>"])
def test_typed_text_stays_one_value(words):
    assert tomllib.loads(put(WALL, {("title",): words})) == tomllib.loads(WALL) | {"title": words}


@pytest.mark.parametrize("text", ["a = ", "[a]\n[a]\n", "a = " + "[" * 99 + "]" * 99, "#" * 60_000])
def test_text_that_cannot_be_read_is_left_alone(text):
    with pytest.raises(tbfem.InputError, match="under Text"):
        put(text, {("title",): "x"})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3.5", 3.5), (" 2e6 ", 2e6), ("3.5 m", "3.5 m"), ("", None), ("007", "007"), ("1,5", "1,5"),
        ("1,500", "1,500"),
        ("0; H; 2*H", [0, "H", "2*H"]), ("0, H", [0, "H"]), ("[120, 220]", [120, 220]), ("1,5; 2,5", ["1,5", "2,5"]),
        ("min(L/175, 19 mm)", "min(L/175, 19 mm)"), ("max(1, min(2, 3))", "max(1, min(2, 3))"),
        ("min(1, (2 + 3)); 4", ["min(1, (2 + 3))", 4]), ("6'-6\"", "6'-6\""),
    ],
)  # fmt: skip
def test_what_is_typed_becomes(text, value):
    assert tomllib.loads(put("", {("x",): typed.as_value(text)})).get("x") == value


@pytest.mark.parametrize("name", ["curtain_wall", "terrace_door", "storefront", "rafter", "two_span_bow", "blank"])
def test_making_every_value_a_parameter_changes_no_result(name):
    text = TEXTS[name]
    for path, _, shape, value in fields_of(parse(text)):
        if shape.takes_formulas and path[0] not in ("parameters", "project") and is_amount(typed.shown(value)):
            text = put(text, starters.as_parameter(parse(text), path))
    before, after = (model_of(each) for each in (TEXTS[name], text))
    assert len(after.parameters) > len(before.parameters) + 4
    for case, again in zip(tbfem.solve(before).values(), tbfem.solve(after).values(), strict=True):
        assert again.deflection.peak.value == approx(case.deflection.peak.value, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "number", "becomes"),
    [
        ("3.5 m", 4.2, "4.2 m"), ("160", 80, "80"), ("-32 °C", -10, "-10 °C"), ("0", -3, "-3"),
        ("23e-6", 1e-5, "1e-05"),
        ("60 cm4", 70, "70 cm4"), ("2*H + 1", 1.5, "1.5 * (2*H + 1)"), ("1.5 * (2*H + 1)", 0.5, "0.5 * (2*H + 1)"),
        ("6'-6\"", 0.5, "0.5 * (6'-6\")"), ("2 * (a) + (b)", 0.5, "0.5 * (2 * (a) + (b))"),
    ],
)  # fmt: skip
def test_a_slider_keeps_the_unit_or_the_formula(text, number, becomes):
    sliding = sliding_of(text)
    assert sliding.low <= min(number, sliding.number) <= max(number, sliding.number) <= sliding.high
    assert sliding.text_at(number) == becomes


def test_a_click_changes_one_region_and_keeps_the_rest_as_shown():
    shown = {1: "interior", 2: None, 3: "exterior", 4: "core", 5: "core"}
    picks = {"exterior_region": [3], "interior_region": [1], "core_region": [2, 4, 5], "region": None}
    assert picking({"core": {}}, shown, 2, "core") == picks
    # A second click may come before the first is shown.
    assert picking({"core": {}} | picks, shown, 5, "none") == picks | {"core_region": [2, 4]}
    assert picking(picks, shown, 1, "piece") == dict.fromkeys(picks) | {"region": 1, "core": None}


def test_an_emptied_field_leaves_its_comment():
    assert "# core_shear_strength: the mean of Huang's tests" in put(WALL, {("design", "core_shear_strength"): None})


def test_a_list_with_comments_inside_is_left_to_the_text():
    assert not typed.fits_a_field(parse("at = [\n  0,  # the sill\n  5,\n]\n")["at"])


def test_a_bare_parameter_shows_the_unit_that_it_is_read_in():
    assert hints.units_of_parameters(parse(TEXTS["blank"])) == {"H": "mm", "B": "mm", "p": "MPa"}
    text = put(TEXTS["blank"], {("units",): "in-lbf", ("loads", 0, "widths"): "2*B"})
    assert hints.units_of_parameters(parse(text)) == {"H": "in", "B": "in in-lbf", "p": "psi"}


def test_a_new_section_takes_the_place_of_the_blank_one_only_if_that_is_untouched():
    touched = put(TEXTS["blank"], {("sections", "placeholder", "web_area"): 5})
    for text, left in ((TEXTS["blank"], ["die"]), (touched, ["placeholder", "die"])):
        after = put(text, starters.new_section(parse(text), "die", {"drawing": "die.dxf"}))
        assert list(tomllib.loads(after)["sections"]) == left


@pytest.mark.parametrize("text", ["loads = 5", "loads = 'x'", "[loads]\na = 1"])
def test_nothing_is_added_to_what_is_no_list(text):
    with pytest.raises(tbfem.InputError, match="under Text"):
        put(text, starters.new_load(parse(text), "point"))
