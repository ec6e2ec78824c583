"""The bow study's slipping core, locks and histories, against closed forms for a simple span."""

import math

import numpy as np
import pytest
from beams import COUPLE_INERTIA, E_ALUMINIUM, INERTIA, MODELS, OWN_INERTIA, heat, mullion
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq, fsolve

import tbfem
from tbfem.studies.seasons import Cycle, trend_of
from tbfem.writers.json_studies import bow_data
from tbfem.writers.text.bow import bow_blocks

L, D, CORE, SHARE, OWN = 3000, 93.99, 33, COUPLE_INERTIA / INERTIA, E_ALUMINIUM * OWN_INERTIA
ALPHA = D * math.sqrt(CORE / (OWN * SHARE))
PATH_ERROR = 5e-4  # unlike a single case, a history has no nodes gathered where the sliding stops


def elastic_bow(difference):
    return SHARE * 23e-6 * difference / D * (L**2 / 8 - (1 - 1 / math.cosh(ALPHA * L / 2)) / ALPHA**2)


def slipping(difference, strength):
    """Return the length that slides at each end, and the bow that the faces' axial force then gives."""
    full = CORE * 23e-6 * difference / ALPHA**2
    a = brentq(lambda a: strength * (a + 1 / (ALPHA * math.tanh(ALPHA * (L / 2 - a)))) - full, 0, L / 2 - 1e-6)

    def force(x):
        held = full - strength * math.cosh(ALPHA * (L / 2 - x)) / (ALPHA * math.sinh(ALPHA * (L / 2 - a)))
        return strength * x if x < a else held

    return a, D / OWN * quad(lambda x: force(x) * x, 0, L / 2, points=[a])[0]


def beam(strength=None, **tables):
    core = {"stiffness": CORE} | ({"slip_strength": strength} if strength else {})
    return mullion(core=core, **{"loads": [heat(70, 30)]} | tables)


def door(inward, outward, strength=None, **tables):
    locks = [{"at": at, "type": "roller", "gap": {"inward": inward, "outward": outward}} for at in (0, L / 2, L)]
    return beam(strength, supports=locks, **tables)


def studied(model):
    return tbfem.bow(model).cases["default"]


def test_the_slipping_core_stands_beside_the_elastic_one():
    (length, bow), data = slipping(40, 12), bow_data(tbfem.bow(beam(12)))["cases"]["default"]
    slipped = data["slipping"]
    assert data["spans"][0]["bow"] == approx(-elastic_bow(40))
    assert [e["bow"] for e in data["core_effects"] if e["multiple"] == 1] == approx([elastic_bow(40)])
    assert (slipped["spans"][0]["bow"], abs(slipped["shear_flow"]["value"])) == approx((-bow, 12), rel=1e-4)
    assert [each["to"] - each["from"] for each in slipped["sliding"]] == approx([length] * 2, rel=1e-3)
    assert slipped["unloaded"]["spans"][0]["bow"] == approx(elastic_bow(40) - bow, rel=1e-4)


def test_trapped_expansion_adds_to_the_bow_of_a_slipping_core():
    """The faces' equations are integrated from midspan to one end. No point unloads, so the flow is simply capped."""

    def at_end(bow, force, thrust, is_second_order):
        def slopes(_, state):
            bow, slope, slip, force, _ = state
            curvature = (force * D + is_second_order * thrust * bow) / OWN
            exterior = 23e-6 * 50 - force / (E_ALUMINIUM * 364.11)
            interior = 23e-6 * 10 + (force - thrust) / (E_ALUMINIUM * 1225.67)
            return slope, -curvature, exterior - interior - D * curvature, -np.clip(CORE * slip, -12, 12), interior

        return solve_ivp(slopes, (0, L / 2), (bow, 0, 0, force, 0), rtol=1e-11, atol=1e-13).y[:, -1]

    first, second = (fsolve(lambda at, on: at_end(*at, on)[[0, 3, 4]], (4, 1e4, 3e4), (on,)) for on in (False, True))
    assert second[0] > 1.05 * first[0]
    pins = [{"at": at, "type": "pin", "face": "interior"} for at in (0, L)]
    slipped = studied(beam(12, supports=pins, beam={"length": L, "second_order": True})).slipping
    found = (-slipped.spans[0].bow, abs(slipped.reactions[0].axial), abs(slipped.result.slip(L)))
    assert found == approx((second[0], second[2], at_end(*second, True)[2]), rel=1e-5)


def test_a_case_alone_may_have_a_slip_strength():
    case = studied(beam(cases={"default": {"slip_strength": 12}}))
    assert case.slipping.spans[0].bow == approx(-slipping(40, 12)[1], rel=1e-4)


@pytest.mark.parametrize(("inward", "outward"), [(1, 1), (0, 1.5), (0.5, 2), (20, 20), (0, 0)])
def test_three_locks_bear_when_the_bow_fills_the_play_of_both_sides(inward, outward):
    assert studied(door(inward, outward)).bearing_difference == approx((inward + outward) / elastic_bow(1))


def test_locks_that_bear_press_out_the_rest_of_the_bow():
    composite = L**3 / (48 * E_ALUMINIUM * INERTIA)
    flexibility = composite + SHARE / OWN * (L / (4 * ALPHA**2) - math.tanh(ALPHA * L / 2) / (2 * ALPHA**3))
    force, case = (elastic_bow(40) - 2) / flexibility, studied(door(0.5, 1.5))
    assert [lock.force for lock in case.locks] == approx([force / 2, -force, force / 2])
    assert [(lock.play_inward, lock.play_outward) for lock in case.locks] == [(0, 2), (2, 0), (0, 2)]
    assert case.bow_over_locks == approx(-2)


def test_a_floating_door_has_play_left_each_way():
    bow, (end, middle, _) = elastic_bow(40), studied(door(5, 5)).locks
    assert (end.force, end.play_inward, end.play_outward) == approx((0, 5 - bow / 3, 5 + bow / 3))
    assert middle.play_outward + end.play_inward == approx(10 - bow)


def test_a_slipping_core_bears_later():
    expected = brentq(lambda difference: slipping(difference, 6)[1] - 2, 20, 200)
    assert studied(door(1, 1, 6)).slipping.bearing_difference == approx(expected, rel=1e-4)


def test_a_core_that_slides_freely_enough_never_bears():
    """Sliding all along, the core bows the beam by q·D·L³/(24·EIo) at most."""
    most = 2 * D * L**3 / (24 * OWN)
    study = tbfem.bow(door(0.51 * most, 0.51 * most, 2))
    assert study.cases["default"].slipping.bearing_difference == math.inf
    assert "no lock bears up to a difference of 500 K" in str(list(bow_blocks(study)))


def test_a_gap_between_firm_supports_bears_on_the_side_that_it_bows_to():
    def middle(**gap):
        held = [{"at": 0, "type": "pin"}, {"at": L / 2, "type": "roller", "gap": gap}, {"at": L, "type": "roller"}]
        return studied(beam(supports=held)).bearing_difference

    assert middle(inward=5, outward=1) == approx(1 / elastic_bow(1))
    assert middle(inward=1, outward=math.inf) == math.inf


def test_the_difference_is_in_the_units_of_the_results():
    study = tbfem.bow(door(1, 1, output_units="in-lbf"))
    case = study.cases["default"]
    assert (case.difference, case.bearing_difference) == approx((72, 1.8 * 2 / elastic_bow(1)))
    assert "This case has 72 °F" in str(list(bow_blocks(study)))


@pytest.mark.parametrize(("share", "trend"), [(1.1, "never slips"), (0.6, "settles"), (0.4, "goes to and fro")])
def test_a_cycle_settles_if_its_elastic_range_is_within_twice_the_strength(share, trend):
    elastic = CORE * 23e-6 * 40 * math.tanh(ALPHA * L / 2) / ALPHA
    year = tbfem.bow(beam(share * elastic, histories={"year": ["default", "unloaded"]})).histories["year"]
    assert year.trend == trend
    expected = elastic_bow(40) if share > 1 else slipping(40, share * elastic)[1]
    assert year.steps[0].bow == approx(-expected, rel=PATH_ERROR)


def test_a_face_that_hangs_on_the_core_walks_down_it():
    glass = {"type": "axial_line", "face": "exterior", "intensity": -1, "case": "dead"}
    model = beam(
        3,
        loads=[heat(70, 30, case="sun"), glass],
        combinations={"hot": {"sun": 1, "dead": 1}},
        histories={"days": ["hot", "dead"]},
    )
    study = tbfem.bow(model)
    assert study.histories["days"].trend == "keeps growing"
    assert "keeps its loads other than temperature" in str(list(bow_blocks(study)))


def test_a_drift_that_is_dying_away_is_not_yet_settled():
    assert trend_of([Cycle(10, 0.9**n, 2) for n in range(12)]) == "not yet settled"
    assert trend_of([Cycle(0.9**n, 0, 0.9**n) for n in range(12)]) == "not yet settled"


def test_named_cases_bring_only_their_own_histories():
    model = beam(loads=[heat(70, 30, case="sun"), heat(0, 20, case="frost")], histories={"a": ["sun"], "b": ["frost"]})
    assert (list(tbfem.bow(model).histories), list(tbfem.bow(model, "frost").histories)) == (["a", "b"], ["b"])


def test_the_terrace_door_is_plotted_with_its_history():
    study = tbfem.bow(tbfem.load(MODELS / "terrace_door.toml"))
    (axes,) = (axes for axes in tbfem.plot(study).axes if axes.get_title("left").startswith("History"))
    summer, winter = (case.bow_over_locks for case in study.cases.values())
    assert axes.lines[0].get_ydata()[:5] == approx([0, summer, 0, winter, 0])
    assert summer <= -3  # both seasons use up the play
    assert winter == approx(3)
