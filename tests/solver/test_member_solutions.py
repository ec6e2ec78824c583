"""Offsets, slab movement, one piece of metal, the plane of the wall, slopes, and the forces in connections."""

import math

import numpy as np
import pytest
from beams import E_ALUMINIUM, HUANG, OWN_INERTIA, heat, line, mullion, point, problems_of, solved, supports
from further_results import FURTHER, assert_cases_agree, expected_of
from pytest import approx
from random_models import random_tables, sample_points, solve_tables

import tbfem

AREA, INERTIA, SIDEWAYS, LENGTH = 900, 2e6, 4e5, 3000
TUBE = {"area": AREA, "inertia": INERTIA, "to_exterior": 50, "to_interior": 70, "web_area": 500}
TUBE |= {"lateral_inertia": SIDEWAYS, "lateral_side": 25}
EI = E_ALUMINIUM * INERTIA


def one_piece(length=LENGTH, **tables):
    return mullion(length, sections={"main": TUBE}, **tables)


@pytest.mark.parametrize("path", sorted(FURTHER.glob("offset_*.toml")), ids=lambda path: path.stem)
def test_offsets_agree_with_the_independent_solution(path):
    result, cases = tbfem.solve(tbfem.load(path)), expected_of(path)["cases"]
    pairs = [(result.to_dict(at=case["stations"]["x"])["cases"][name], case) for name, case in cases.items()]
    assert_cases_agree(pairs, 1e-8)


def test_one_piece_is_an_ordinary_beam():
    case = solved(one_piece(loads=[line(2), {"type": "axial", "at": LENGTH, "force": 9000}], face_shear=True))
    moment, shear = 2 * LENGTH**2 / 8, 0.375 * E_ALUMINIUM * 500
    assert case.deflection(1500) == approx(5 * 2 * LENGTH**4 / (384 * EI) + moment / shear, rel=1e-12)
    assert case.stress_exterior_air(1500) == approx(10 - moment * 50 / INERTIA, rel=1e-12)
    assert case.stress_interior_air(1500) == approx(10 + moment * 70 / INERTIA, rel=1e-12)
    assert case.axial_displacement(LENGTH) == approx(10 * LENGTH / E_ALUMINIUM, rel=1e-12)
    assert not [name for name in case.field_names if "core" in name or name in ("slip", "shear_flow")]


def test_one_piece_bows_freely_and_is_stressed_when_clamped():
    free = solved(one_piece(loads=[heat(80, 20)]))
    assert free.deflection(1500) == approx(-23e-6 * 60 / 120 * LENGTH**2 / 8, rel=1e-12)
    assert free.stress_exterior_air.peak.value == approx(0, abs=1e-9)
    held = solved(one_piece(loads=[heat(80, 30)], supports=[{"at": [0, LENGTH], "type": "fixed"}]))
    assert held.stress_exterior_air(700) == approx(-E_ALUMINIUM * 23e-6 * 60, rel=1e-12)
    assert held.stress_interior_air(700) == approx(-E_ALUMINIUM * 23e-6 * 10, rel=1e-12)


def test_an_anchor_on_an_arm_bends_a_hung_beam():
    hung = [{"at": 0, "type": "roller"}, {"at": LENGTH, "type": "pin", "offset": 100}]
    case = solved(one_piece(supports=hung, loads=[{"type": "axial_line", "intensity": -0.5}]))
    end_moment = 1500 * 100
    assert abs(case.moment(LENGTH)) == approx(end_moment)
    assert abs(case.deflection(1500)) == approx(end_moment * LENGTH**2 / (16 * EI))
    assert [(abs(r.force), r.moment) for r in case.reactions] == [approx((50, 0), abs=1e-6)] * 2


def test_two_anchors_on_different_arms_hold_a_beam_that_one_roller_cannot():
    held = [{"at": 0, "type": "pin"}, {"at": LENGTH, "type": "free", "axial_interior": "fixed", "offset": 100}]
    assert abs(solved(one_piece(supports=held, loads=[point(LENGTH, 10)])).reactions[1].axial) == approx(300)
    held[1]["offset"] = 0
    assert "can turn about" in problems_of(tbfem.solve, one_piece(supports=held))


@pytest.mark.parametrize("spring", ["fixed", 4000])
def test_a_slab_that_moves_loads_the_anchors(spring):
    pins = [{"at": 0, "type": "pin"}, {"at": LENGTH, "type": "pin", "axial_interior": spring}]
    case = solved(one_piece(supports=pins, loads=[{"type": "settlement", "at": LENGTH, "axial": -2}]))
    give = LENGTH / (E_ALUMINIUM * AREA) + (0 if spring == "fixed" else 1 / spring)
    assert case.axial_force(100) == approx(-2 / give)


def test_the_plane_of_the_wall_has_its_own_supports():
    held = supports(0, 1500, LENGTH)
    held[1]["lateral"] = "free"
    blocks = {"type": "point", "at": [750, 2250], "force": 400, "direction": "lateral"}
    case = solved(one_piece(supports=held, loads=[line(1), blocks]))
    sag = 400 * 750 * (3 * LENGTH**2 - 4 * 750**2) / (24 * E_ALUMINIUM * SIDEWAYS)
    assert (case.lateral_deflection(1500), case.lateral_moment(1000)) == approx((sag, 400 * 750))
    assert [r.lateral for r in case.reactions] == approx([400, 0, 400])
    assert case.moment(1500) == approx(-(1500**2) / 8)
    both = case.stress_with_lateral("stress_interior_air")
    assert (abs(both.value), both.at) == approx((1500**2 / 8 * 70 / INERTIA + 400 * 750 * 25 / SIDEWAYS, 1500))


def test_the_faces_of_a_broken_section_bend_sideways_together():
    faces = {
        "exterior": HUANG["exterior"] | {"lateral_inertia": 1e5, "lateral_side": 30},
        "interior": HUANG["interior"] | {"lateral_inertia": 3e5, "lateral_side": 25},
    }
    case = solved(mullion(section=faces, supports=supports(0, first="fixed"), loads=[line(0.1, direction="lateral")]))
    assert case.lateral_deflection(LENGTH) == approx(0.1 * LENGTH**4 / (8 * E_ALUMINIUM * 4e5))
    assert abs(case.stress_with_lateral("stress_exterior_air").value) == approx(0.1 * LENGTH**2 / 2 * 30 / 4e5)


def test_a_lateral_mechanism_is_named():
    held = supports(0, LENGTH)
    held[1]["lateral"] = "free"
    refusal = problems_of(tbfem.solve, one_piece(supports=held, loads=[line(1, direction="lateral")]))
    assert "in the plane of the wall, the beam can turn about the support at 0 mm" in refusal


@pytest.mark.parametrize("projected", [False, True])
def test_gravity_on_a_slope(projected):
    slope = math.radians(25)
    beam = {"length": LENGTH, "pitch": "25 deg"}
    case = solved(one_piece(beam=beam, loads=[{"type": "gravity", "intensity": 2, "projected": projected}]))
    weight = 2 * (math.cos(slope) if projected else 1)
    assert case.moment(1500) == approx(weight * math.cos(slope) * LENGTH**2 / 8)
    assert case.reactions[0].axial == approx(-weight * math.sin(slope) * LENGTH)


def test_end_connectors_hold_the_whole_thermal_mismatch_of_faces_with_no_core():
    case = solved(mullion(core=0, connectors=[{"at": [0, LENGTH]}], loads=[heat(70, 20)]))
    force = 23e-6 * 50 * E_ALUMINIUM / (1 / 364.11 + 1 / 1225.67 + 93.99**2 / OWN_INERTIA)
    assert [each.force for each in case.connectors] == approx([force, -force])


def test_a_sleeve_passes_the_moment_and_an_insert_takes_its_share_at_its_tips():
    bar = {"from": 1000, "to": 2000, "insert": {"E": 3 * E_ALUMINIUM, "inertia": INERTIA}}
    case = solved(one_piece(segments=[bar], joints=[{"at": 500, "type": "sleeve"}], loads=[point(1500, 100)]))
    assert [(j.at, j.shear, j.moment) for j in case.joints] == [approx((500, 50, 50 * 500))]
    assert [(tip.at, tip.moment) for tip in case.inserts] == [approx((x, 0.75 * 50 * 1000)) for x in (1000, 2000)]


def with_arms(seed):
    """Give a random beam offsets, a slab that moves, and connectors at its supports."""
    tables, rng = random_tables(seed), np.random.default_rng(seed)
    for entry in (*tables["supports"], *(load for load in tables["loads"] if load["type"].startswith("axial"))):
        entry["offset"] = float(rng.uniform(-80, 150))
    tables["loads"].append({"type": "settlement", "case": "a", "at": tables["supports"][0]["at"], "axial": 0.4})
    tables["connectors"] = [{"at": support["at"]} for support in tables["supports"][:2]]
    return tables


@pytest.mark.parametrize("seed", range(20))
def test_with_offsets_the_reactions_balance_and_a_line_load_is_the_sum_of_points(seed):
    tables = with_arms(seed)
    case = solve_tables(tables)["a"]
    scale = max(abs(value) for r in case.reactions for value in (r.force, r.axial))
    assert (case.residual.force, case.residual.axial) == approx((0, 0), abs=1e-9 * scale)
    assert case.residual.moment == approx(0, abs=1e-9 * scale * tables["beam"]["length"])
    # Reciprocity: a line load on an arm moves a point as far as a force there moves the arm's end, summed.
    x, (nodes, weights) = sample_points(tables)[3], np.polynomial.legendre.leggauss(20)
    start = tables["supports"][0]["at"] + 20
    on_arm = {"type": "axial_line", "from": start, "to": start + 10, "intensity": 1, "offset": 60, "case": "line"}
    cases = solve_tables(tables, loads=[on_arm, point(x, 1, case="point")])
    along = start + 5 * (1 + nodes)
    moved = 5 * weights @ (cases["point"].axial_interior(along) - 60 * cases["point"].rotation(along))
    assert cases["line"].deflection(x) == approx(moved, rel=1e-6, abs=1e-14)


@pytest.mark.parametrize("seed", range(20))
def test_a_rigid_connector_carries_what_a_very_stiff_one_does(seed):
    tables = with_arms(seed)
    stiff = [connector | {"stiffness": 1e14} for connector in tables["connectors"]]
    rigid, sprung = (solve_tables(tables, connectors=ties)["a"].connectors for ties in (tables["connectors"], stiff))
    forces = [each.force for each in sprung]
    assert [each.force for each in rigid] == approx(forces, abs=1e-5 * max(np.abs(forces).max(), 1))


@pytest.mark.parametrize("seed", range(10))
def test_one_piece_is_the_limit_of_a_rigid_core(seed):
    """Two equal faces, D apart, whose core cannot slip, have the inertia 2·I + A·D²/2."""
    tables = random_tables(seed) | {"segments": [], "connectors": []}
    face = {"area": 450, "inertia": 1e5, "air_side": 20, "core_side": 20}
    broken = {"exterior": face, "interior": face, "centroid_distance": 80, "web_area": 500, "core": {"stiffness": 1e19}}
    whole = {"area": 900, "inertia": 2e5 + 450 * 80**2 / 2, "to_exterior": 60, "to_interior": 60, "web_area": 500}
    tables["supports"] = [
        {"at": s["at"], "type": "pin" if s["type"] == "fixed" else s["type"]} for s in tables["supports"]
    ]
    tables["supports"] = [support for support in tables["supports"] if support["type"] in ("pin", "roller")]
    tables["joints"] = [joint | {"type": "splice"} for joint in tables["joints"]]
    tables["loads"] = [load | {"face": "interior"} if "face" in load else load for load in tables["loads"]]
    tables["loads"] = [load for load in tables["loads"] if load["type"] != "temperature"]
    on_arms = {
        key: [e | {"offset": 40} if e["type"] in ("pin", "axial", "axial_line") else e for e in tables[key]]
        for key in ("supports", "loads")
    }
    theirs, ours = (
        solve_tables(tables, sections={"main": broken}),
        solve_tables(tables | on_arms, sections={"main": whole}),
    )
    for field in ("deflection", "moment", "stress_exterior_air"):
        expected = theirs["a"][field](sample_points(tables))
        assert ours["a"][field](sample_points(tables)) == approx(expected, abs=1e-6 * np.abs(expected).max())
