"""Inputs that trip beam programs. Each expected value is from an ordinary beam formula, with EI = 200."""

import numpy as np
import pytest
from beams import forces, heat, line, plain_beam, point, problems_of, solved, supports
from pytest import approx

import tbfem


def fixed(at, **keys):
    return {"at": at, "type": "fixed", **keys}


def test_peaks_are_found_not_sampled():
    moment = solved(plain_beam(3, loads=[point(1.037, 2)])).moment.max
    assert (moment.value, moment.at) == approx((2 * 1.037 * 1.963 / 3, 1.037))
    assert solved(plain_beam(3, loads=[point(0.002, 2)])).shear.max.value == approx(2 * 2.998 / 3)


@pytest.mark.parametrize("at", [0, 1e-9])
def test_a_load_on_a_free_end(at):
    case = solved(plain_beam(1.2, supports=[fixed(1.2)], loads=[point(at, 1)]))
    assert (*forces(case), case.deflection(0)) == approx((1, 0.00288))


def test_a_moment_on_a_support():
    case = solved(plain_beam(3, loads=[{"type": "moment", "at": 0, "moment": 0.6}]))
    assert forces(case) == approx([-0.2, 0.2])
    assert (case.deflection.peak.value, case.deflection.peak.at) == approx((0.001 * 3**0.5, 3 - 3**0.5), rel=1e-12)


def test_results_at_both_ends():
    assert solved(plain_beam(4, loads=[point(2, 2)])).rotation([0, 4]) == approx([0.01, -0.01])


def test_a_load_on_a_support_reaches_its_reaction():
    model = plain_beam(
        6, supports=supports(0, 3, 6), loads=[line(1), point(3, 2)], combinations={"c": {"default": 1.5}}
    )
    assert forces(solved(model, "c")) == approx([1.6875, 8.625, 1.6875])


def test_positions_that_differ_by_round_off_are_one():
    assert solved(plain_beam("0.7 + 0.1", supports=[fixed(0)], loads=[point(0.8, 1)])).moment(0) == approx(-0.8)


def test_overlapping_loads_add():
    case = solved(plain_beam(4, loads=[line(1, from_=0, to=3), line(2, from_=1, to=4)]))
    assert forces(case) == approx([4.125, 4.875])
    assert (case.moment.max.value, case.moment.max.at) == approx((5.2526, 2.0417), abs=5e-5)


def test_a_hinge():
    case = solved(plain_beam(4, supports=[fixed(0), fixed(4)], joints=[{"at": 2, "type": "hinge"}]))
    assert (*forces(case), case.deflection(2)) == approx((2, 2, 0.01))


def test_many_nodes_do_not_look_like_a_mechanism():
    loads = [point(1.5, 1), *(point(x, 0) for x in np.linspace(0, 1.5, 500))]
    assert solved(plain_beam(1.5, supports=[fixed(0)], loads=loads)).deflection(1.5) == approx(0.005625, rel=1e-12)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_spring_has_a_reaction(sign):
    held = [*supports(0, 4), {"at": 2, "type": "roller", "deflection": 150}]
    assert forces(solved(plain_beam(4, supports=held, loads=[point(2, 2 * sign)]))) == approx(
        [sign / 2, sign, sign / 2]
    )


def test_no_result_goes_stale():
    model, expected = plain_beam(4), 5 * 4**4 / (384 * 200)
    first, second, stiffer = solved(model), solved(model), solved(plain_beam(4, modulus=2e6))
    assert [case.deflection(2) for case in (stiffer, second, first)] == approx([expected / 2, expected, expected])


def test_temperature_at_a_release_gives_no_moment():
    released = {"rotation": "free", "axial_exterior": "free", "axial_interior": "free"}
    # Each face is 0.2 deep and 40 °C warmer toward the interior: 23e-6 × 40 / 0.2 = 0.0046.
    load = heat({"air_side": 0, "core_side": 40}, {"air_side": 40, "core_side": 0})
    case = solved(plain_beam(3, supports=[fixed(0, **released), fixed(3, **released)], loads=[load]))
    assert case.deflection(1.5) == approx(0.005175)
    assert case.moment.peak.value == approx(0, abs=1e-13)


def test_face_shear_enters_the_load_terms():
    case = solved(plain_beam(3, face_shear=True, supports=[fixed(0), {"at": 3, "type": "roller"}]))
    assert (case.moment(0), forces(case)[1]) == approx((-0.84375, 1.21875))


def segment(start, end):
    return {"from": start, "to": end, "section": "main"}


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"loads": [line(1, from_=3, to=0)]}, "loads[0] runs from 3 m to 0 m"),
        ({"supports": supports(0, 3, 3)}, "supports[2] stands where supports[1] does"),
        ({"loads": [{"type": "settlement", "at": 1, "deflection": 0.1}]}, "loads[0].at = 1 m is at no support"),
        ({"combinations": {"c": {"defualt": 1}}}, 'combinations.c.defualt is not a case. Did you mean "default"?'),
        ({"segments": [segment(0, 2), segment(1, 3)]}, "segments[1] overlaps segments[0]"),
        ({"loads": [point(1, float("nan"))]}, "loads[0].force = nan is not a number"),
        ({"loads": [point(1, float("inf"))]}, "loads[0].force = inf is not a finite number"),
        ({"loads": [point(3.2, 1)]}, "loads[0].at = 3.2 m lies beyond the end of the beam (3 m)"),
        ({"joints": [{"at": 3, "type": "hinge"}]}, "joints[0].at = 3 m is an end of the beam"),
    ],
)
def test_a_faulty_entry_is_named(tables, named):
    assert named in problems_of(lambda: tbfem.solve(plain_beam(3, **tables)))


def test_a_negative_area_is_named():
    model = plain_beam(3)
    section = model.sections["main"]
    faulty = model.replace(sections={"main": section.replace(exterior=section.exterior.replace(area=-1))})
    assert "sections.main.exterior.area = -1 m² must be greater than zero" in problems_of(tbfem.solve, faulty)
