"""The checks of transoms, connectors, inserts, moving slabs and one piece of metal, against hand formulas."""

import numpy as np
import pytest
from beams import COUPLE_INERTIA, E_ALUMINIUM, HUANG, INERTIA, MODELS, heat, line, mullion, point, supports
from pytest import approx

import tbfem
from tbfem.design.bracket import check_support
from tbfem.readers.examples import EXAMPLE_PLATE
from tbfem.readers.plate_file import load_plate

BOX = {"area": 1000, "inertia": 2e6, "to_exterior": 60, "to_interior": 40, "lateral_inertia": 5e5, "lateral_side": 25}
DESIGN = {"allowable_stress": 100, "deflection_limit": "L/175"}
STEEL = {"E": 200_000, "inertia": 1e6, "extreme_fibre": 30}
EXAMPLES = ["hung_wall", "storefront", "transom", "rafter"]


def box(design=None, section=BOX, **tables):
    return mullion(sections={"main": section}, design=DESIGN | (design or {}), **tables)


def worst(verdict, check, place=""):
    return next(each for each in verdict.checks if each.check == check and place in each.place)


def says(sentences, *words):
    return any(all(word in sentence for word in words) for sentence in sentences)


def test_lateral_deflection_is_measured_between_the_lateral_holds():
    held = [*supports(0, 3000), {"at": 1500, "type": "roller", "lateral": "free"}]
    verdict = tbfem.check(
        box({"lateral_deflection_limit": "L/500"}, supports=held, loads=[line(0.2, direction="lateral")])
    )
    made = worst(verdict, "lateral_deflection")
    assert (made.demand, made.limit, made.at) == approx((5 * 0.2 * 3000**4 / (384 * E_ALUMINIUM * 5e5), 6, 1500))
    assert [anchor.lateral.max.value for anchor in verdict.reactions] == approx([300, 0, 300])


@pytest.mark.parametrize("sign", [1, -1])
def test_lateral_stress_is_added_at_the_same_x(sign):
    """Past the point load, the sum is a·x·(L − x) + b·(L − x), which peaks at (L − b/a)/2."""
    verdict = tbfem.check(box(loads=[line(1), point(600, sign * 500, direction="lateral")]))
    for place, fibre in (("exterior", 60), ("interior", 40)):
        a, b = fibre / 2e6 / 2, 500 * 600 / 3000 * 25 / 5e5
        x, made = (3000 - b / a) / 2, worst(verdict, "stress", place)
        assert (made.demand, made.at) == approx(((a * x + b) * (3000 - x), x))
    assert says(verdict.unchecked, "lateral_deflection: needs")


def test_the_faces_of_a_broken_transom_bend_side_by_side():
    faces = {
        "exterior": HUANG["exterior"] | {"lateral_inertia": 1e5, "lateral_side": 20},
        "interior": HUANG["interior"] | {"lateral_inertia": 7e5, "lateral_side": 30},
    }
    verdict = tbfem.check(mullion(section=faces, design=DESIGN, loads=[line(0.4, direction="lateral")]))
    stresses = [worst(verdict, "stress", face).demand for face in faces]
    assert stresses == approx([0.4 * 3000**2 / 8 * side / 8e5 for side in (20, 30)])
    assert says(verdict.unchecked, "core", "§7.5.9")


def test_a_missing_lateral_side_is_never_quiet():
    section = {key: value for key, value in BOX.items() if key != "lateral_side"}
    model = box(section=section, parameters={"w": 1}, loads=[line("w"), line(1, direction="lateral")])
    verdict, swept = tbfem.check(model), tbfem.sweep(model, {"w": [1, 2]})
    assert all(
        says(words, "sections.main.lateral_side") for words in (verdict.unchecked, verdict.warnings, swept.warnings)
    )
    assert np.isnan(swept["default"].max_stress).all()


def test_one_piece_has_no_core_and_one_alloy():
    plain = tbfem.check(box())
    assert not says((*plain.unchecked, *plain.warnings), "core")
    assert not any(check.core_stiffness for check in plain.checks)
    verdict = tbfem.check(box({"core_shear_strength": 40, "interior": {"allowable_stress": 70}}))
    assert [check.limit for check in verdict.checks if check.check == "stress"] == [70, 70]
    assert says(verdict.unchecked, "design.core_shear_strength", "no effect")


def test_connectors_at_the_ends_hold_the_faces_at_their_mean_force():
    """With no core, no slip at the ends makes the couple the mean of a rigid core's: Ic/I × wL²/12."""
    tables = {"core": 0, "connectors": [{"at": [0, 3000]}]}
    force = COUPLE_INERTIA / INERTIA * 3000**2 / 12 / 93.99
    verdict = tbfem.check(mullion(design=DESIGN | {"connector_strength": "2 kN"}, **tables))
    assert (worst(verdict, "connector").utilisation, verdict.passed) == (approx(force / 2000), False)
    assert [each.parts["force"].max.value for each in verdict.connectors] == approx([force, -force])
    assert says(tbfem.check(mullion(design=DESIGN, **tables)).unchecked, "design.connector_strength")


def test_the_forces_in_a_hinge_and_at_an_inserts_tips_are_those_of_statics():
    verdict = tbfem.check(
        box(
            supports=supports(0, 2500, 3000),
            joints=[{"at": 2000, "type": "hinge"}],
            segments=[{"from": 500, "to": 1200, "insert": STEEL}],
            combinations={"suction": {"default": -2}},
        )
    )
    shear, share = verdict.joints[0].parts["shear"], 2e11 / (2e11 + E_ALUMINIUM * 2e6)
    assert (shear.min.value, shear.max.value, shear.max.case) == (approx(-1000), approx(2000), "suction")
    assert [tip.parts["moment"].max.value for tip in verdict.inserts] == approx(
        [share * x * (2000 - x) / 2 for x in (500, 1200)]
    )


def test_an_insert_does_not_bring_a_second_range_of_cores():
    segments = [{"from": 1000, "to": 2000, "insert": STEEL}]
    verdict = tbfem.check(mullion(core={"stiffness": [5, 80]}, segments=segments, design=DESIGN))
    assert all(len(set(check.core_stiffness)) == 1 for check in verdict.checks)


def hung(design, cases):
    return box(
        {"joint_travel": 7} | design,
        section=BOX | {"expansion": 2e-5},
        parameters={"sag": 5},
        supports=[{"at": 0, "type": "fixed"}, {"at": 3000, "type": "pin"}],
        joints=[{"at": 1000, "type": "splice"}],
        loads=[
            line(0.1, case="wind"),
            {"type": "settlement", "case": "slab", "at": 3000, "axial": "-sag"},
            heat(60, 60, case="hot"),
            heat(-30, -30, case="cold"),
        ],
        cases={"wind": {"kind": "wind"}} | cases,
    )


@pytest.mark.parametrize("design", [{"serviceability": ["wind"]}, {"combinations": "ASD"}, {"combinations": "EN 1990"}])
@pytest.mark.parametrize("kind", ["dead", "live", "snow", "thermal"])
def test_slab_movement_adds_to_thermal_movement(design, kind):
    model = hung(design, {"slab": {"kind": kind}})
    made = worst(tbfem.check(model), "joint_travel")
    assert (made.demand, made.case) == (approx(5 + 2e-5 * 40 * 3000), "slab + hot")
    assert tbfem.sweep(model, {"sag": [5, 8]})["slab + hot"].utilisation == approx([7.4 / 7, 10.4 / 7])


def test_a_reversible_slab_opens_the_joint_with_the_cold():
    made = worst(
        tbfem.check(hung({"combinations": "ASD"}, {"slab": {"kind": "live", "reversible": True}})), "joint_travel"
    )
    assert (made.demand, made.case) == (approx(5 + 2e-5 * 50 * 3000), "-slab + cold")


def test_a_bracket_warns_of_the_lateral_force_that_it_leaves_out():
    result = tbfem.solve(box(loads=[line(1), line(0.2, direction="lateral")]))
    assert says(check_support(load_plate(EXAMPLE_PLATE), result, 0).warnings, "lateral force of 300 N")


@pytest.mark.parametrize("design", [DESIGN, None])
def test_a_sweeps_stress_includes_the_lateral(design):
    loads = [line(1), line("w", direction="lateral")]
    swept = tbfem.sweep(
        mullion(sections={"main": BOX}, parameters={"w": 1}, loads=loads, design=design), {"w": [-0.2, 0, 0.4]}
    )
    assert swept["default"].max_stress == approx(3000**2 / 8 * (60 / 2e6 + np.array([0.2, 0, 0.4]) * 25 / 5e5))
    assert np.isnan(swept["default"].max_shear_flow).all()


@pytest.mark.parametrize(
    ("name", "parameter", "values"),
    [
        ("hung_wall", "arm", [0, 200]),
        ("storefront", "bar", [40, 132]),
        ("transom", "L", [1200, 2600]),
        ("rafter", "L", [2000, 5000]),
    ],
)
def test_a_sweep_agrees_with_check(name, parameter, values):
    model = tbfem.load(MODELS / f"{name}.toml")
    swept = np.fmax.reduce([case.utilisation for case in tbfem.sweep(model, {parameter: values}).values()])
    checked = [tbfem.check(model.with_parameters({parameter: value})).checks[0].utilisation for value in values]
    assert swept == approx(checked, rel=2e-3)


def test_a_span_table_stops_where_the_glass_sags_too_far():
    wind = {"type": "wind", "pressure": "0.5 kPa", "widths": [1000, 1000]}
    model = box({"lateral_deflection_limit": 3}, loads=[wind, line(0.5, direction="lateral")])
    table = tbfem.span_table(model, ["0.5 kPa"], [1000])
    assert table.spans[0, 0] == approx((3 * 384 * E_ALUMINIUM * 5e5 / (5 * 0.5)) ** 0.25, rel=1e-4)
    assert table.governing[0, 0] == "lateral_deflection"


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs_through_check_and_report(run, tmp_path, name):
    done = run("check", MODELS / f"{name}.toml", "--json")
    assert done.code == (0 if done.json["passed"] else 1)
    assert ("lateral" in done.json["reactions"][0]) == (name == "transom")
    assert len(done.json["inserts"]) == 2 * (name == "storefront")
    run("report", MODELS / f"{name}.toml", "-o", tmp_path / "report.html")
    assert "Utilisation: " in (tmp_path / "report.html").read_text(encoding="utf-8")
