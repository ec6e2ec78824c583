"""The design check. With no core or a rigid one, each demand has an ordinary beam formula."""

import pytest
from beams import (
    COUPLE_INERTIA,
    E_ALUMINIUM,
    HUANG,
    INERTIA,
    MODELS,
    OWN_INERTIA,
    heat,
    line,
    mullion,
    point,
    problems_of,
    solved,
    supports,
)
from pytest import approx

import tbfem

KSI, RIGID = 6.894757293168361, 1e18
DESIGN = {"code": "ADM", "alloy": "6063-T6", "deflection_limit": "L/175", "core_shear_strength": 43}


def checks(design=None, **keys):
    """Return the worst check by kind and place."""
    verdict = tbfem.check(mullion(design=DESIGN | (design or {}), **keys))
    return {f"{check.check}: {check.place}": check for check in reversed(verdict.checks)}


def test_demands_and_limits_are_those_of_a_hand_calculation():
    made, moment, centroid = checks(core=RIGID, loads=[line(-2)]), 2 * 3000**2 / 8, 93.99 * 1225.67 / (364.11 + 1225.67)
    fibres = {
        "exterior air": centroid + 10.55, "exterior core": centroid - 7.45,
        "interior air": 93.99 - centroid + 74.46, "interior core": 68.54 - (93.99 - centroid),
    }  # fmt: skip
    expected = {f"stress: {name} side": (moment * y / INERTIA, 25 * KSI / 1.65) for name, y in fibres.items()}
    expected["deflection: span 0 to 3000 mm"] = (5 * 2 * 3000**4 / (384 * E_ALUMINIUM * INERTIA), 3000 / 175)
    expected["shear_flow: core"] = (3000 * COUPLE_INERTIA / (93.99 * INERTIA), 43 / 2.5)
    assert {name: (check.demand, check.limit) for name, check in made.items()} == {
        name: approx(pair) for name, pair in expected.items()
    }


@pytest.mark.parametrize(
    ("rule", "span", "limit"),
    [
        ("AAMA", 4114.8, 4114.8 / 175), ("aama", 4200, 4200 / 240 + 6.35), ("EN 13830", 2900, 14.5),
        ("EN13830", 6000, 25), ("EN 13830", 8000, 32), ("3/4 in", 3000, 19.05), (12, 3000, 12),
        ("L/240 + 1/4 in", 2400, 16.35),
    ],
)  # fmt: skip
def test_each_deflection_rule_gives_its_limit(rule, span, limit):
    for units, size in (("mm-N", 1), ("in-kip", 25.4)):
        made = checks({"deflection_limit": rule}, length=span, parameters={"L": 1}, output_units=units)
        assert [check.limit * size for check in made.values() if check.check == "deflection"] == approx([limit])


@pytest.mark.parametrize(
    ("design", "limit"),
    [
        ({"alloy": "6063-T5"}, 16 * KSI / 1.65), ({"alloy": "6061-t6"}, 38 * KSI / 1.95),
        ({"code": "EC9", "alloy": "EN AW-6060 T66"}, 160 / 1.1), ({"code": "EC9", "alloy": "6061-T6"}, 260 / 1.25),
        ({"allowable_stress": "10 ksi"}, 10 * KSI), ({"interior": {"allowable_stress": 50}}, 50),
    ],
)  # fmt: skip
def test_each_alloy_gives_its_limit(design, limit):
    assert checks(design)["stress: interior air side"].limit == approx(limit)


def test_deflection_is_measured_from_the_chord():
    settled = checks(core=0, loads=[line(1), {"type": "settlement", "at": 3000, "deflection": 40}])
    assert settled["deflection: span 0 to 3000 mm"].demand == approx(5 * 3000**4 / (384 * E_ALUMINIUM * OWN_INERTIA))


def test_a_cantilever_counts_twice_its_length():
    tip = checks(core=0, supports=supports(0, first="fixed"), loads=[point(3000, 100)])[
        "deflection: cantilever 0 to 3000 mm"
    ]
    assert (tip.demand, tip.limit) == approx((100 * 3000**3 / (3 * E_ALUMINIUM * OWN_INERTIA), 6000 / 175))


def test_each_pane_is_checked_from_its_own_chord():
    """Equal end moments bend the beam into an arc, whose rise over any length a is M·a²/(8·EI)."""
    loads = [{"type": "moment", "at": at, "moment": moment} for at, moment in ((0, 1e6), (5000, -1e6))]
    loads.append({"type": "wind", "pressure": 0, "widths": 1000, "transoms": [1000]})
    made = checks(length=5000, core=0, loads=loads)
    for place, edge, limit in (("0 to 1000", 1000, 1000 / 175), ("1000 to 5000", 4000, 19.05)):
        pane = made[f"pane_deflection: pane {place} mm"]
        assert (pane.demand, pane.limit) == approx((1e6 * edge**2 / (8 * E_ALUMINIUM * OWN_INERTIA), limit))


def test_an_insert_the_cores_tension_and_a_joint_are_checked_given_their_inputs():
    insert = {"E": 3 * E_ALUMINIUM, "inertia": OWN_INERTIA, "extreme_fibre": 50}
    design = {"insert_allowable_stress": 140, "core_tension_strength": 60}
    made = checks(design, core=0, section={"insert": insert}, loads=[line(-2)])
    assert made["insert_stress: insert"].demand == approx(0.75 * 2 * 3000**2 / 8 * 50 / OWN_INERTIA)
    assert (made["core_tension: core"].demand, made["core_tension: core"].limit) == approx((2, 20))
    assert "core_tension: core" not in checks(design)
    pins = [{"at": at, "type": "pin"} for at in (0, 3000)]
    made = checks({"joint_travel": 3}, supports=pins, joints=[{"at": 900, "type": "sleeve"}], loads=[heat(70, 70)])
    assert made["joint_travel: joint at 900 mm"].utilisation == approx(23e-6 * 50 * 3000 / 3)


def test_each_check_takes_the_worse_end_of_a_range_of_cores():
    made = checks(core=HUANG["core"] | {"shear_modulus": "strut"})
    soft, stiff = (solved(mullion(core=ksi * KSI * 4.988 / 24)) for ksi in (10, 80))
    deflection, flow = made["deflection: span 0 to 3000 mm"], made["shear_flow: core"]
    assert (deflection.core, deflection.demand) == ("low", approx(soft.deflection(1500)))
    assert (flow.core, flow.demand) == ("high", approx(stiff.shear_flow(0)))


def test_each_list_of_cases_serves_its_own_checks():
    loads = [line(1, case="service"), line(2, case="factored"), line(9, case="unused")]
    verdict = tbfem.check(mullion(loads=loads, design=DESIGN | {"serviceability": "service", "strength": ["factored"]}))
    assert {(check.check, check.case) for check in verdict.checks} == {
        ("deflection", "service"), ("stress", "factored"), ("shear_flow", "factored"),
    }  # fmt: skip
    assert any('"unused"' in item for item in verdict.unchecked)


def test_what_lacks_its_input_is_listed_as_not_checked():
    bare = {"exterior": {"area": 364.11, "inertia": 8258, "air_side": 10.55}}
    verdict = tbfem.check(mullion(section=bare, design=DESIGN | {"code": "EC9"}))
    for item in ("exterior core side", "design.core_safety_factor", "buckling", "local effects", "creep"):
        assert any(item in unchecked for unchecked in verdict.unchecked), item
    assert {check.place for check in verdict.checks}.isdisjoint({"exterior core side", "core"})


def combinations(code, rule):
    loads = [line(0.1, case="D"), line(1, case="W")]
    design = DESIGN | {"code": code, "combinations": rule}
    return tbfem.check(mullion(loads=loads, cases={"D": {"kind": "dead"}, "W": {"kind": "wind"}}, design=design))


def test_the_usual_combinations_take_wind_both_ways():
    asd, european = combinations("ADM", "ASD"), combinations("EC9", "EN 1990")
    assert set(asd.strength) == {"D", "D + 0.6 W", "D - 0.6 W", "0.6 D + 0.6 W", "0.6 D - 0.6 W"}
    assert asd.combinations["0.6 D - 0.6 W"] == {"D": 0.6, "W": -0.6}
    assert set(european.strength) == {"1.35 D", "D", *(f"{d}D {sign} 1.5 W" for d in ("1.35 ", "") for sign in "+-")}
    assert set(european.serviceability) == {"D", "D + W", "D - W"}
    assert "does not go with" in problems_of(combinations, "EC9", "ASD")


def test_temperature_accompanies_wind_at_0_6_under_en_1990():
    loads = [{"type": "wind", "pressure": 1e-3, "widths": 1000, "case": "W"}, heat(70, 30, case="T")]
    verdict = tbfem.check(mullion(loads=loads, design=DESIGN | {"code": "EC9", "combinations": "EN 1990"}))
    assert {"1.5 W + 0.9 T", "-0.9 W + 1.5 T"} <= set(verdict.strength)


@pytest.mark.parametrize(("intensity", "code"), [(1, 0), (4, 1)])
def test_the_command_exits_with_the_verdict_and_puts_the_governing_check_first(run, write, intensity, code):
    path = write(mullion(core=RIGID, loads=[line(intensity)], design=DESIGN))
    finished = run("check", path, "--json")
    assert (finished.code, finished.json["passed"]) == (code, not code)
    first = finished.json["checks"][0]
    assert (first["check"], first["case"]) == ("shear_flow", "default")
    assert first["utilisation"] == approx(intensity * 1500 * COUPLE_INERTIA / (93.99 * INERTIA) / 17.2)
    assert f"{len(finished.json['unchecked'])} items not checked" in run("check", path).out


@pytest.mark.parametrize("design", [None, {}, {"code": "ADM"}])
def test_with_no_check_possible_the_exit_code_is_2(run, write, design):
    finished = run("check", write(mullion(design=design)))
    assert (finished.code, "no check is possible" in finished.err) == (2, True)


def test_the_shipped_curtain_wall_goes_through_every_kind_of_check(run):
    kinds = {check["check"] for check in run("check", MODELS / "curtain_wall.toml", "--json").json["checks"]}
    assert kinds == {"deflection", "pane_deflection", "stress", "shear_flow", "joint_travel"}
