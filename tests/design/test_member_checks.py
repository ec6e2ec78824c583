"""The checks of buckling and member strength, against the ADM's printed figures and closed forms."""

from math import cos, pi, sqrt

import numpy as np
import pytest
from beams import HUANG, MODELS, heat, line, mullion, supports
from pytest import approx

import tbfem
from tbfem.studies.sweep import verdicts

EXAMPLE_28 = MODELS / "open_mullion.toml"
# The 4 × 2 × 0.188 in tube of Example 20.
TUBE = {"area": 2.11, "inertia": 4.22, "to_exterior": 2, "to_interior": 2, "E": 10100}
KEYS = {"lateral_inertia": 1.37, "lateral_side": 1, "torsion_constant": 3.19, "plastic_modulus": 2.67}
EULER, LATERAL_EULER = (pi**2 * 10100 * inertia / 144**2 for inertia in (4.22, 1.37))
ADM = {"code": "ADM", "alloy": "6063-T5"}
WIND = {"type": "line", "intensity": 0.002}
WIND_MOMENT = 0.002 * 144**2 / 8
END_MOMENTS = [{"type": "moment", "at": 0, "moment": 10}, {"type": "moment", "at": 144, "moment": -10}]


def tube(loads, keys=KEYS, design=ADM, second_order=False, **tables):
    beam = {"length": 144, "second_order": second_order}
    given = {"sections": {"tube": TUBE | keys}, "beam": beam, "supports": supports(0, 144), "design": design}
    return tbfem.Model(units="in-kip", loads=loads, **given | tables)


def push(force):
    return {"type": "axial", "at": 144, "force": f"-({force})"}


def rows(model, name):
    return [check for check in tbfem.check(model).checks if check.check == name]


def wall(width, thickness, edges=2, role="flange"):
    return {"width": width, "thickness": thickness, "edges": edges, "role": role}


def says(sentences, *words):
    return any(all(word in sentence for word in words) for sentence in sentences)


@pytest.mark.parametrize(
    ("case", "start", "limit", "demand"),
    [
        ("in", 0, 37.8, 11.7), ("in", 24, 24.7, 17.4), ("in", 126, 36.3, 30.9),
        ("out", 0, 38.0, 11.7), ("out", 24, 25.2, 17.4), ("out", 126, 38.8, 30.9),
    ],
)  # fmt: skip
def test_example_28(run, case, start, limit, demand):
    checks = run("check", EXAMPLE_28, "--json").json["checks"]
    (row,) = (c for c in checks if c["case"] == f"wind {case}" and f"unbraced length {start} to" in c["place"])
    assert (row["limit"], row["demand"]) == approx((limit, demand), rel=5e-3)


def test_example_20():
    (row,) = rows(tube(END_MOMENTS), "lateral_buckling")
    assert (row.demand, row.limit) == approx((10, 22.3), rel=5e-3)


def test_eurocode_lateral_buckling_under_a_uniform_moment():
    keys, design = KEYS | {"torsion_constant": 0.05}, {"code": "EC9", "alloy": "6063-T6"}
    (row,) = rows(tube(END_MOMENTS, keys, design), "lateral_buckling")
    yielding, critical = 2.11 * 160 / 6.894757, pi / 144 * 10100 * sqrt(1.37 * 0.05 * 27 / 70)
    square = yielding / critical
    phi = 0.5 * (1 + 0.2 * (sqrt(square) - 0.4) + square)
    assert row.limit == approx(yielding / (phi + sqrt(phi**2 - square)) / 1.1, rel=1e-5)


def test_a_support_that_is_free_sideways_and_a_splice_do_not_brace():
    held = [*supports(0, 100), {"at": 50, "type": "roller", "lateral": "free"}]
    verdict = tbfem.check(tube([WIND], supports=held, joints=[{"at": 20, "type": "splice"}]))
    places = {check.place for check in verdict.checks if check.check == "lateral_buckling"}
    assert places == {"unbraced length 0 to 100 in", "cantilever 100 to 144 in"}
    assert says(verdict.warnings, "across the joint at 20 in")


def test_transoms_brace():
    wind = {"type": "wind", "pressure": "30 psf", "widths": [48], "transoms": [60]}
    found = rows(tube([wind], design=ADM | {"braces": "transoms"}), "lateral_buckling")
    assert {row.extent for row in found} == {(0, 60), (60, 144)}


@pytest.mark.parametrize(("braces", "critical"), [([], LATERAL_EULER), ([48, 96], EULER)])
def test_a_slender_column_buckles_in_its_weaker_plane(braces, critical):
    row = rows(tube([push(1)], design=ADM | {"braces": braces}), "column_buckling")[0]
    assert (row.demand, row.limit) == approx((1, 0.85 * critical / 1.65), rel=1e-4)


@pytest.mark.parametrize("second_order", [False, True])
@pytest.mark.parametrize("keys", [{}, KEYS])
@pytest.mark.parametrize("lists", [{}, {"strength": []}])
def test_a_case_past_buckling_fails(second_order, keys, lists):
    design = ADM | lists | {"deflection_limit": "L/175"}
    model = tube([WIND, push("P")], keys, design, second_order, parameters={"P": 1.1 * EULER})
    verdict = tbfem.check(model)
    (row,) = (check for check in verdict.checks if check.place == "whole beam, in plane")
    assert not verdict.passed
    assert (row.check, row.utilisation) == ("column_buckling", approx(1.1, rel=1e-4))
    used, _, reasons = verdicts(model, {"P": [0.01, 1.1 * EULER]})
    assert (used[0] < 1, used[1], reasons) == (True, approx(verdict.checks[0].utilisation), {})
    assert bool(says(verdict.warnings, "grow without bound")) == second_order


def test_short_of_buckling_a_column_without_keys_is_not_checked_and_warns():
    verdict = tbfem.check(tube([WIND, push(0.3 * EULER)], {}))
    assert "column_buckling" not in {check.check for check in verdict.checks}
    assert says(verdict.unchecked, "column_buckling", "sections.tube.torsion_constant")
    assert says(verdict.warnings, "second_order")
    assert not says(tbfem.check(tube([WIND, push(0.05 * EULER)], {})).warnings, "second_order")


@pytest.mark.parametrize("second_order", [False, True])
def test_the_interaction_takes_second_order_moments(second_order):
    model = tube([WIND, push(2)], second_order=second_order)
    half = pi / 2 * sqrt(1.6 * 2 / (0.8 * EULER))
    times = 2 * (1 / cos(half) - 1) / half**2 if second_order else 1 / (1 - 1.6 * 2 / EULER)
    expected = 2 / (0.85 * LATERAL_EULER / 1.65) + times * WIND_MOMENT / rows(model, "lateral_buckling")[0].limit
    assert rows(model, "interaction")[0].demand == approx(expected, rel=1e-4)


def test_the_interaction_adds_the_lateral_moment():
    model = tube([WIND, WIND | {"direction": "lateral"}])
    expected = rows(model, "lateral_buckling")[0].utilisation + WIND_MOMENT / (1.37 * 16 / 1.65)
    assert rows(model, "interaction")[0].demand == approx(expected)


def test_walls_have_the_printed_allowable_stresses():
    walls = [wall(1, 0.1, 1), wall(2, 0.1), wall(4, 0.05, role="web")]
    model = tube([WIND], KEYS | {"walls": walls})
    found = sorted(rows(model, "local_buckling"), key=lambda row: row.place)
    assert [row.limit for row in found] == approx([11.8 - 0.260 * 10, 9.7, 17.2 - 0.072 * 80], rel=0.01)
    assert [row.demand for row in found] == approx([WIND_MOMENT / 2.11] * 3)
    (shear,) = rows(tube([WIND], KEYS | {"walls": [wall(4, 0.1, role="web")] * 2}), "web_shear")
    assert (shear.demand, shear.limit) == approx((0.144 / 0.8, 5.8), rel=5e-3)


@pytest.mark.parametrize(("centre", "way", "height"), [(-1.5, 1, 3.5), (1.5, 1, 2), (2.5, -1, -0.5), (1.5, -1, 0)])
def test_the_default_load_height_is_never_kinder_than_the_exterior_surface(centre, way, height):
    keys, loads = KEYS | {"torsion_constant": 0.01, "shear_centre": centre}, [WIND | {"intensity": way * 0.002}]
    (by_default,), (stated,), (worse,) = (
        rows(tube(loads, keys | given), "lateral_buckling")
        for given in ({}, {"load_height": height}, {"load_height": height + way * 0.5})
    )
    assert by_default.limit == approx(stated.limit)
    assert worse.limit < stated.limit


def test_a_broken_section_has_the_elastic_moment_of_its_stiffer_face():
    inner = HUANG["interior"] | {"lateral_inertia": 2e4, "torsion_constant": 300, "load_height": 0, "E": 70_000}
    outer = HUANG["exterior"] | {"lateral_inertia": 1e4, "torsion_constant": 100}
    model = mullion(sections={"main": HUANG | {"interior": inner, "exterior": outer}}, loads=[line(0.1)], design=ADM)
    (row,) = rows(model, "lateral_buckling")
    cb = 4 / sqrt(1 + 8 * 0.75**2 + 7)
    assert row.limit == approx(cb * pi**2 * 70_000 / 3000 * sqrt(0.038 * 2e4 * 300) / 1.65)
    assert "the stiffer face alone" in row.rule
    assert says(tbfem.check(model).warnings, "interior.monosymmetry", "taken as 0")


def test_trapped_heat_buckles_at_the_low_end_of_a_range_of_cores():
    held = [{"at": [0, 3000], "type": "pin", "axial_exterior": "free"}]
    section = HUANG | {"core": {"stiffness": [0.01, 50]}}
    verdict = tbfem.check(mullion(sections={"main": section}, supports=held, loads=[heat(200, 200)], design=ADM))
    (row,) = (check for check in verdict.checks if check.check == "column_buckling")
    assert row.utilisation > 1


def test_a_span_table_ends_where_the_check_fails_and_scales_the_braces():
    def model(span):
        wind = {"type": "wind", "pressure": "30 psf", "widths": [60, 60]}
        keys, design = KEYS | {"torsion_constant": 0.01, "lateral_inertia": 0.2}, ADM | {"braces": [span / 3]}
        return tube([wind], keys, design, beam={"length": span}, supports=supports(0, span))

    table = tbfem.span_table(model(144), ["30 psf"], [60])
    assert table.governing[0, 0] == "lateral_buckling"
    assert tbfem.check(model(float(np.ravel(table.spans)[0]))).checks[0].utilisation == approx(1, abs=1e-3)


def test_eurocode_column_wall_and_interaction_by_hand():
    proof, design = 160 / 6.894757, {"code": "EC9", "alloy": "6063-T6"}
    model = tube([WIND, push(1)], design=design)
    slenderness = sqrt(2.11 * proof / LATERAL_EULER)
    phi = 0.5 * (1 + 0.2 * (slenderness - 0.1) + slenderness**2)
    resistance = 2.11 * proof / 1.1 / (phi + sqrt(phi**2 - slenderness**2))
    assert rows(model, "column_buckling")[0].limit == approx(resistance, rel=1e-5)
    # The tube is too stocky to buckle sideways, so its moment resistance is the elastic one.
    assert rows(model, "interaction")[0].demand == approx(
        resistance**-0.8 + WIND_MOMENT / (2.11 * proof / 1.1), rel=1e-5
    )
    (flange,) = rows(tube([WIND], KEYS | {"walls": [wall(2, 0.04)]}, design), "local_buckling")
    assert flange.limit == approx((32 / 40 - 220 / 40**2) * proof / 1.1, rel=1e-5)  # β/ε = 50/1.25
