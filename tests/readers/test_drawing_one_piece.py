import tomllib

import pytest
from drawings import HOLLOW, TUBE, box

import tbfem

# A 60 × 10 flange on a 10 × 60 web: the centroid is 22.5 below the top.
TEE = [(-5, 0), (5, 0), (5, 60), (30, 60), (30, 70), (-30, 70), (-30, 60), (-5, 60)]
INERTIA, LATERAL = 185_000 + 2 * 600 * 17.5**2, 185_000
BEAM = """units = "mm-N"
beam = { length = 2000 }
supports = [{ at = 0, type = "pin" }, { at = 2000, type = "roller" }]
loads = [{ type = "line", intensity = 1 }]
[sections.mullion]
drawing = "die.dxf"
E = 70000
"""


def saved(sketch, *rings, **attributes):
    sketch.outline(*rings, **attributes)
    sketch.document.saveas(sketch.path)
    return sketch.path


@pytest.mark.parametrize(
    ("side", "values"),
    [
        ("top", (INERTIA, 22.5, 47.5, LATERAL, 30)),
        ("bottom", (INERTIA, 47.5, 22.5, LATERAL, 30)),
        ("left", (LATERAL, 30, 30, INERTIA, 47.5)),
    ],
)
def test_a_tee(run, sketch, side, values):
    data = run("section", saved(sketch, TEE), "--json", "--exterior", side, "--plot", "die.png").json
    keys = ("inertia", "to_exterior", "to_interior", "lateral_inertia", "lateral_side")
    assert [data["one_piece"][key] for key in ("area", *keys)] == pytest.approx([1200, *values])
    assert data["section"] is None
    assert "inclined" not in str(data["notes"])


def test_the_block_carries_its_units(run, sketch):
    block = tomllib.loads(run("section", saved(sketch, TUBE, HOLLOW)).out)["sections"]["mullion"]
    assert (block["lateral_inertia"], block["web_area"]) == (f"{(80 * 50**3 - 74 * 44**3) // 12} mm4", "480 mm2")
    assert tbfem.OnePieceSection(**block).area == "744 mm2"


def test_several_regions_need_a_pick(run, sketch):
    path = saved(sketch, TEE, box(100, 0, 110, 30))
    assert run("section", path, "--json").json["one_piece"] is None
    data = run("section", path, "--json", "--region", 2).json
    assert data["one_piece"]["inertia"] == pytest.approx(10 * 30**3 / 12)
    assert "left out of the section: region 1." in str(data["notes"])
    assert run("section", path, "--region", 3).code == run("section", path, "--region", 1, "--core-region", 2).code == 2


@pytest.mark.parametrize(("rings", "layer"), [([TEE], "core"), ([TEE], "EPDM"), ([box(-100, -50, 100, 150), TEE], "0")])
def test_what_may_not_be_a_metal_profile_gives_none(sketch, rings, layer):
    assert tbfem.read_drawing(saved(sketch, *rings, layer=layer)).one_piece is None


def test_an_angle_has_inclined_axes(sketch):
    """An equal angle 50 × 10 has Ix = Iy = 196,389 and Ixy = 111,111, so 1/(1 − Ixy²/Ix²) = 1.47."""
    notes = str(tbfem.read_drawing(saved(sketch, [(0, 0), (50, 0), (50, 10), (10, 10), (10, 50), (0, 50)])).notes)
    assert "45.0°" in notes
    assert "47% more" in notes


@pytest.mark.parametrize(("override", "inertia"), [("", INERTIA), ('inertia = "40 cm4"', 4e5)])
def test_in_a_model(sketch, write, override, inertia):
    saved(sketch, TEE)
    model = tbfem.load(write(BEAM + override))
    assert model.sections["mullion"].lateral_inertia == pytest.approx(LATERAL)
    assert tbfem.solve(model)["default"]["deflection"](1000) == pytest.approx(5 * 2000**4 / (384 * 70_000 * inertia))


@pytest.mark.parametrize(
    ("is_broken", "keys", "words"),
    [
        (False, "core = { stiffness = 20 }", "remove the core"),
        (False, "exterior = { area = 3 }", "exterior cannot be used"),
        (True, "", "needs a core"),
        (True, "core = { stiffness = 20 }\nlateral_side = 3", "lateral_side cannot be used"),
    ],
)
def test_keys_of_the_other_kind_are_refused(sketch, write, is_broken, keys, words):
    if is_broken:
        sketch.mullion()
    saved(sketch, *([] if is_broken else [TEE]))
    with pytest.raises(tbfem.InputError, match=words):
        tbfem.load(write(BEAM + keys))


def test_a_model_that_names_its_exterior_gets_no_warning(sketch, write):
    saved(sketch, TEE)
    assert "exterior_side" in tbfem.load(write(BEAM)).source.notes[0]
    assert tbfem.load(write(BEAM + 'exterior_side = "top"')).source.notes == ()
