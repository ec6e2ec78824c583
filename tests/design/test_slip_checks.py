"""Slip never buys a pass by accident. Expected values are the closed forms of a heated simple span."""

import math

import pytest
from beams import COUPLE_INERTIA, E_ALUMINIUM, HUANG, INERTIA, OWN_INERTIA, heat, line, mullion
from pytest import approx
from scipy.optimize import brentq

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.writers.json_studies import verdict_data
from tbfem.writers.text.check import governing_checks, verdict_sentence
from tbfem.writers.text.worked_checks import Workings

K, HALF, MISMATCH = 33.0, 1500.0, 2.3e-5 * 40
ALPHA = math.sqrt(K * 93.99**2 * INERTIA / (E_ALUMINIUM * OWN_INERTIA * COUPLE_INERTIA))
ELASTIC_FLOW = K * MISMATCH * math.tanh(ALPHA * HALF) / ALPHA
ALLOWED = {"allow_slip": True, "slip_limit": 1.0}


def worked_checks(verdict, problem):
    workings = Workings(problem)
    return (block for each in governing_checks(verdict) for block in workings.blocks(each))


def end_slip(strength):
    """Over the length that slides, the faces' force grows evenly, and takes its share of the mismatch away."""
    a = brentq(lambda a: a + 1 / math.tanh(ALPHA * (HALF - a)) / ALPHA - K * MISMATCH / ALPHA**2 / strength, 0, 1499.99)
    return strength / K + MISMATCH * a - ALPHA**2 / K * strength * a**2 / 2


def door(design, strength=12, **tables):
    keys = {"loads": [heat(70, 30, case="sun")], "section": {"expansion": 2.3e-5}} | tables
    return mullion(core={"stiffness": K, "slip_strength": strength}, design={"deflection_limit": 20} | design, **keys)


def worst(verdict):
    return {check.check: check for check in reversed(verdict.checks)}


@pytest.mark.parametrize(
    ("design", "limit"),
    [
        ({}, 12),
        ({"core_shear_strength": 100}, 12),
        ({"core_shear_strength": 25}, 10),
        ({"core_shear_strength": 25, "code": "EC9"}, 12),
        ({"allow_slip": True}, 12),
        ({"slip_limit": 1}, 12),
    ],
)
def test_unless_slip_is_allowed_and_limited_the_core_is_elastic_and_fails(design, limit):
    verdict = tbfem.check(door(design))
    made = worst(verdict)
    assert (made["shear_flow"].demand, made["shear_flow"].limit) == approx((ELASTIC_FLOW, limit))
    assert made["deflection"].demand == approx(3.34058, rel=1e-5)
    assert (verdict.passed, verdict.slip_allowed, "slip" in made) == (False, False, False)
    assert any("slip_limit" in item for item in verdict.unchecked) == bool(design.keys() & ALLOWED.keys())


def test_allowed_slip_takes_the_place_of_shear_flow_and_the_verdict_says_so():
    model = door(ALLOWED | {"core_shear_strength": 25})
    verdict = tbfem.check(model)
    made = worst(verdict)
    assert made.keys() == {"slip", "deflection"}
    assert (made["slip"].demand, made["deflection"].demand) == approx((end_slip(12), 3.24327), rel=1e-4)
    assert verdict.passed
    assert verdict_data(verdict)["slip_allowed"]
    assert "allowed to slip" in verdict_sentence(verdict).text
    assert "free to slide at 12 N/mm" in str(list(worked_checks(verdict, prepare(model))))
    assert not tbfem.check(door(ALLOWED | {"slip_limit": 0.99 * end_slip(12)})).passed


def test_a_core_that_breaks_before_it_slides_is_still_judged_by_its_shear_flow():
    flow = worst(tbfem.check(door(ALLOWED | {"core_shear_strength": 25}, strength=1000)))["shear_flow"]
    assert (flow.demand, flow.limit) == approx((ELASTIC_FLOW, 10))


def test_slip_is_judged_in_a_case_that_serves_only_deflection():
    loads = [heat(70, 30, case="sun"), line(0.1, case="wind")]
    verdict = tbfem.check(door(ALLOWED | {"serviceability": ["sun"], "strength": ["wind"]}, loads=loads))
    assert (worst(verdict)["slip"].case, worst(verdict)["slip"].demand) == ("sun", approx(end_slip(12), rel=1e-4))


def test_each_case_has_its_own_slip_strength():
    tables = {"loads": [heat(70, 30, case="sun"), heat(70, 30, case="hot")], "cases": {"hot": {"slip_strength": 8}}}
    limits = {c.case: c.limit for c in tbfem.check(door({}, **tables)).checks if c.check == "shear_flow"}
    slips = {c.case: c.demand for c in tbfem.check(door(ALLOWED, **tables)).checks if c.check == "slip"}
    assert limits == {"sun": 12, "hot": 8}
    assert slips == approx({"sun": end_slip(12), "hot": end_slip(8)}, rel=1e-4)


def test_each_section_has_its_own_limit():
    def flow(design, strength):
        plain = HUANG | {"expansion": 2.3e-5, "core": {"stiffness": K}}
        sections = {"main": plain, "weak": plain | {"core": {"stiffness": K, "slip_strength": strength}}}
        segments = [{"from": 1000, "to": 2000, "section": "weak"}]
        model = door({"core_shear_strength": 50} | design, sections=sections, segments=segments)
        verdict = tbfem.check(model)
        assert list(worked_checks(verdict, prepare(model)))
        return worst(verdict)["shear_flow"].demand, worst(verdict)["shear_flow"].limit

    assert flow({}, 1) == approx((ELASTIC_FLOW * math.sinh(ALPHA * 500) / math.sinh(ALPHA * HALF), 1))
    assert flow({}, 12) == approx((ELASTIC_FLOW, 20))
    assert flow(ALLOWED, 12) == approx((ELASTIC_FLOW, 20))


def test_what_has_no_effect_is_named():
    verdict = tbfem.check(door(ALLOWED, strength=None, histories={"year": ["sun", "unloaded"]}))
    assert not verdict.slip_allowed
    assert all(any(word in item for item in verdict.unchecked) for word in ("allow_slip", "slip_limit", "year"))


def test_a_sweep_agrees_with_check_and_with_solve():
    def swept(model):
        return tbfem.sweep(model, {"q": [8, 12]})["sun"]

    allowed, elastic = (door(design, "q", parameters={"q": 12}) for design in (ALLOWED, {}))
    assert swept(allowed).utilisation == approx([end_slip(8), end_slip(12)], rel=1e-4)
    assert list(swept(allowed).governing) == ["slip", "slip"]
    assert swept(elastic).utilisation == approx([ELASTIC_FLOW / 8, ELASTIC_FLOW / 12])
    assert swept(elastic.replace(design=None)).max_deflection[1] == approx(3.24327, rel=1e-5)
