"""Offsets, one piece of metal, pitch, lateral loads and lists of positions, against statics and beam formulas."""

import math

import pytest
from beams import E_ALUMINIUM, HUANG, forces, heat, line, mullion, point, solved, supports
from pytest import approx

import tbfem
from tbfem import limits

PIECE = {"area": 1000, "inertia": 3e6, "to_exterior": 60, "to_interior": 90, "lateral_inertia": 5e5}
BAR = {"E": 210e3, "inertia": 1e6, "extreme_fibre": 40}
TOO_DEEP = BAR | {"extreme_fibre": 95}
EI = E_ALUMINIUM * 3e6
SNOW = {"type": "gravity", "intensity": 2}


def plain(pitch=None, **tables):
    return mullion(
        **{"sections": {"main": PIECE}, "beam": {"length": 3000, "section": "main", "pitch": pitch}} | tables
    )


def part(**keys):
    return [{"from": 1000, "to": 2000, **keys}]


@pytest.mark.parametrize("face", ["exterior", "interior"])
def test_one_piece_is_an_ordinary_beam_whichever_face_is_named(face):
    held = [{"at": 0, "type": "pin", "face": face}, {"at": 3000, "type": "roller"}]
    pull = {"type": "axial", "at": 3000, "force": 5000, "face": "exterior"}
    result = tbfem.solve(plain(supports=held, loads=[line(1), pull]))
    assert result["default"].deflection(1500) == approx(5 * 3000**4 / 384 / EI)
    assert result["default"].stress_interior_air(1500) == approx(5 + 3000**2 / 8 * 90 / 3e6)
    assert not result.warnings


def test_a_load_on_an_arm_turns_the_beam_and_one_in_line_with_its_support_does_not():
    # 1 kN along x, 50 mm toward the interior, is a couple that the two supports must resist.
    lumped, spread = {"type": "axial", "at": [1000, 2000], "force": 500}, {"type": "axial_line", "intensity": 1 / 3}
    couple = forces(solved(plain(loads=[{"type": "moment", "at": 1500, "moment": -50_000}])))
    in_line = [{"at": 0, "type": "pin", "offset": 50}, {"at": 3000, "type": "roller"}]
    for load in (lumped, spread, {"type": "gravity", "intensity": -1 / 3}):
        assert forces(solved(plain(loads=[load | {"offset": 50}]))) == approx(couple)
        assert forces(solved(plain(supports=in_line, loads=[load | {"offset": 50}]))) == approx([0, 0], abs=1e-9)


def test_a_slab_that_moves_stretches_a_beam_held_at_both_ends():
    model = plain(supports=[{"at": [0, 3000], "type": "pin"}], loads=[{"type": "settlement", "at": 3000, "axial": 3}])
    assert solved(model).stress_exterior_air(1000) == approx(E_ALUMINIUM * 3 / 3000)


@pytest.mark.parametrize(
    "pitch", [30, "30", "30 deg", "30°", f"{math.pi / 6} rad", "bare", "typed", "typed/2 + 15 deg"]
)
def test_gravity_follows_the_pitch(pitch):
    loads = [SNOW, SNOW | {"projected": True, "case": "plan"}, {"type": "self_weight", "case": "own"}]
    result = tbfem.solve(plain(pitch, loads=loads, parameters={"bare": 30, "typed": "30 deg"}))
    cosine = 3**0.5 / 2
    for case, weight in {"default": 2, "plan": 2 * cosine, "own": 1000 * 2700e-9 * 9.80665}.items():
        assert result[case].moment(1500) == approx(weight * cosine * 3000**2 / 8)
        assert result[case].reactions[0].axial == approx(-weight * 3000 / 2)


def test_a_sweep_varies_the_pitch_with_exact_zeros():
    swept = tbfem.sweep(plain("p", loads=[SNOW], parameters={"p": 30}), {"p": [0, 60, 90]})
    sag = 5 * 2 * 3000**4 / 384 / EI
    assert swept["default"].max_deflection == approx([sag, sag / 2, 0], rel=1e-9, abs=0)


def test_a_lateral_load_bends_the_other_plane_alone():
    case = solved(plain(loads=[point([1000, 2000], 300, direction="lateral")]))
    assert case["lateral_deflection"](1500) == approx(23 * 300 * 3000**3 / 648 / E_ALUMINIUM / 5e5)
    assert case.deflection(1500) == 0


def test_lists_and_a_segments_insert_are_short_for_the_long_way():
    gapped = {"type": "roller", "gap": {"inward": 0.01}}
    short = mullion(
        supports=[*supports(0), {"at": [1500, 3000], **gapped}],
        connectors=[{"at": [0, 3000]}],
        segments=part(insert=BAR),
        loads=[point([700, 2200], 900)],
    )
    long = mullion(
        sections={"main": HUANG, "barred": HUANG | {"insert": BAR}},
        supports=[*supports(0), {"at": 1500, **gapped}, {"at": 3000, **gapped}],
        connectors=[{"at": 0}, {"at": 3000}],
        segments=part(section="barred"),
        loads=[point(700, 900), point(2200, 900)],
    )
    assert forces(solved(short)) == approx(forces(solved(long)), rel=1e-12)


def test_every_new_key_survives_a_file(write):
    model = plain(
        "30 deg",
        segments=part(insert=BAR),
        supports=[{"at": [0, "3 m"], "type": "pin", "offset": 40, "lateral": "fixed"}],
        loads=[
            SNOW | {"projected": True, "offset": 5},
            point([5], 1, direction="lateral"),
            {"type": "settlement", "at": 0, "axial": 1},
        ],
    )
    assert tbfem.load(write(model)) == model


def test_a_span_table_scales_lists_and_leaves_offsets_alone():
    from tbfem.resolve import resolve
    from tbfem.studies.span_template import make_template

    wind = {"type": "wind", "pressure": "1 kPa", "widths": 1000}
    model = plain(supports=[{"at": [0, 3000], "type": "pin", "offset": 40}], loads=[wind])
    template = make_template(resolve(model), None)
    member = resolve(template.model.with_parameters({template.span: 6000})).member
    assert [(support.at, support.offset) for support in member.supports] == [(0, 40), (6000, 40)]


@pytest.mark.parametrize(
    ("make", "tables", "entry"),
    [
        (plain, {"supports": [{"at": [0, 10, 4000], "type": "pin"}]}, "supports[0].at[2]"),
        (plain, {"supports": [{"at": [0, True], "type": "pin"}]}, "supports[0].at[1]"),
        (plain, {"supports": [{"at": [0, 0], "type": "pin"}]}, "supports[0].at[1]"),
        (plain, {"joints": [{"at": [100, 3000], "type": "sleeve"}]}, "joints[0].at[1]"),
        (plain, {"loads": [point([], 1)]}, "loads[0].at"),
        (plain, {"connectors": [{"at": 0}]}, "connectors[0]"),
        (plain, {"cases": {"default": {"stiffness": 20}}}, "cases.default.stiffness"),
        (plain, {"cases": {"default": {"core_shear_strength": 20}}}, "cases.default.core_shear_strength"),
        (plain, {"loads": [heat({"air_side": 60, "core_side": 50}, 20)]}, "loads[0].exterior"),
        (plain, {"sections": {"main": PIECE, "b": HUANG}, "segments": part(section="b")}, "segments[0].section"),
        (plain, {"sections": {"main": PIECE | {"core": {"stiffness": 1}}}}, "sections.main.core"),
        (plain, {"sections": {"main": PIECE | {"insert": TOO_DEEP}}}, "sections.main.insert.extreme_fibre"),
        (mullion, {"segments": part(insert=TOO_DEEP)}, "segments[0].insert.extreme_fibre"),
        (mullion, {"segments": part()}, "segments[0].section"),
        (mullion, {"segments": part(section="main", insert=BAR)}, "segments[0]"),
        (plain, {"loads": [{"type": "settlement", "at": 3000, "axial": 1}]}, "loads[0].at"),
        (plain, {"loads": [{"type": "settlement", "at": 0}]}, "loads[0].deflection"),
        (plain, {"pitch": 181}, "beam.pitch"),
        (plain, {"pitch": "30 mm"}, "beam.pitch"),
        (plain, {"pitch": "30 deg + 2"}, "beam.pitch"),
        (mullion, {"loads": [line(1, direction="lateral")]}, "sections.main.exterior.lateral_inertia"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_by_its_entry(make, tables, entry):
    with pytest.raises(tbfem.InputError) as caught:
        tbfem.solve(make(**tables))
    assert caught.value.entries[0] == entry


def test_limits_count_the_repeats():
    with pytest.raises(tbfem.InputError, match="The limit is"):
        tbfem.solve(plain(loads=[point([1.0] * limits.ENTRIES, 1)]))


@pytest.mark.parametrize(
    ("make", "tables", "entry"),
    [
        (plain, {"supports": [*supports(0), {"at": [9, 3000], "type": "roller", "offset": 5}]}, "supports[1].offset"),
        (plain, {"supports": [{"at": [0, 3000], "type": "pin", "lateral": 5}]}, "supports[0].lateral"),
        (plain, {"supports": [{"at": [0, 3000], "type": "pin", "axial_exterior": 5}]}, "supports[0].axial_exterior"),
        (plain, {"loads": [SNOW | {"projected": True}]}, "loads[0]"),
        (plain, {"pitch": 0, "loads": [SNOW | {"offset": 5}]}, "loads[0].offset"),
        (plain, {"pitch": 30}, "beam.pitch"),
        (mullion, {"section": {"insert": TOO_DEEP}}, "sections.main.insert.extreme_fibre"),
        (mullion, {"section": {"insert": BAR}, "segments": part(insert=BAR)}, "segments[0].insert"),
        (mullion, {"segments": part(insert=BAR), "loads": [{"type": "self_weight"}]}, "segments[0].insert"),
    ],
)
def test_a_key_that_does_not_do_what_it_seems_to_is_named_once(make, tables, entry):
    assert [warning.split()[0] for warning in tbfem.solve(make(**tables)).warnings] == [entry]
