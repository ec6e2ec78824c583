"""Beams that float in their gaps, and contact found from superposed cases."""

from itertools import product
from math import inf

import numpy as np
import pytest
from beams import heat, line, mullion, plain_beam, point, problems_of, solved, supports
from pytest import approx

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.errors import Kind
from tbfem.solver import Structure


def gapped(at, inward, outward, **keys):
    return {"at": at, "type": "roller", "gap": {"inward": inward, "outward": outward}, **keys}


def nearest_position(x, shape, low, high):
    """Add the straight line that leaves the least travel, by trying every choice of stops to touch."""
    lines, found = np.array([np.ones(len(x)), x / x[-1]]).T, []
    for sides in map(np.array, product((-1, 0, 1), repeat=len(x))):
        touch, stops = sides != 0, np.where(sides > 0, high, low)
        if touch.sum() <= 2 and np.isfinite(stops[touch]).all():
            matrix = np.block([[lines.T @ lines, lines[touch].T], [lines[touch], np.zeros((touch.sum(),) * 2)]])
            travel = shape + lines @ np.linalg.solve(matrix, [*-lines.T @ shape, *(stops - shape)[touch]])[:2]
            if ((travel >= low - 1e-10) & (travel <= high + 1e-10)).all():
                found.append(travel)
    return min(found, key=np.linalg.norm, default=None)


@pytest.mark.parametrize("seed", range(40))
def test_a_heated_beam_lies_as_near_the_middles_of_its_gaps_as_it_can(seed):
    rng = np.random.default_rng(seed)
    x = np.cumsum([0, *rng.uniform(300, 1200, rng.integers(2, 5))])
    inward, outward = np.where(rng.random((2, len(x))) < 0.2, inf, rng.uniform(0, 5, (2, len(x))))
    held = [gapped(*row) for row in zip(x.tolist(), inward.tolist(), outward.tolist(), strict=True)]
    held[0] |= {"deflection": 500} if seed % 3 == 0 else {}
    length, loads = float(x[-1]), [heat(70, 20)]
    case, free = solved(mullion(length, supports=held, loads=loads)), solved(mullion(length, loads=loads))
    expected = nearest_position(x, free.deflection(x), -outward, inward)
    assert case.solution.floats[0] == (expected is not None)
    if expected is not None:
        assert case.deflection(x) == approx(expected, abs=1e-9)
        assert case.shear_flow(x) == approx(free.shear_flow(x), abs=1e-9)
        assert [reaction.force for reaction in case.reactions] == [0] * len(x)


def test_a_support_that_bears_stays_put_while_the_beam_floats_about_it():
    """The turn t about x = 0 makes (1 + t)² + (1 + 3·t)² least, in units of the first gap."""
    held = [gapped(at, play, play) for at, play in ((0, 0.01), (1, 0.05), (3, 0.05))]
    case = solved(plain_beam(3, supports=held, loads=[point(0, 5)]))
    assert case.deflection([0, 1, 3]) == approx([0.01, 0.006, -0.002])
    assert [(r.force, r.gap) for r in case.reactions] == [(approx(5), "closed inward"), (0, "open"), (0, "open")]


def test_one_piece_may_float_while_another_bears():
    held, hinge = [*supports(0, 4), gapped(6, 0.01, 0.01)], {"at": 4, "type": "hinge"}
    case = solved(plain_beam(6, supports=held, joints=[hinge], loads=[point(2, 1.5)]))
    assert case.deflection([2, 5, 6]) == approx([0.01, 0, 0], abs=1e-14)
    assert case.solution.floats[0]


def test_no_stiffness_is_read_from_a_beam_that_floats():
    model = mullion(supports=[gapped(0, 1, 1), gapped(3000, 1, 1)], loads=[heat(70, 30)])
    assert "floating in its gaps" in problems_of(tbfem.calibrate, model, -2)
    assert "floating in its gaps" in problems_of(tbfem.handcalc, model)


def test_closed_cases_and_unit_travels_add_up_to_the_solution():
    held = [gapped(0, 6, inf), gapped(1200, 5, inf, deflection=900), gapped(3000, 7, inf)]
    loads = [line(1, case="wind"), heat(70, 30, case="sun")]
    structure = Structure(prepare(mullion(supports=held, loads=loads)).member)
    closed = [structure.solve_closed({case: 1.0}) for case in (0, 1)]
    factors = np.array(list(product((-9.0, -0.2, 0.0, 0.1, 12.0), (-3.0, 0.0, 1.0))))
    reactions = factors @ [each.reactions[0, :, 0] for each in closed]
    contact = structure.contact(np.zeros(len(factors), dtype=int), reactions, np.full(len(factors), 1e-8))
    motions = np.array([each.state.motion for each in (*closed, *structure.unit_travels)])
    assert contact.floats.any()
    assert {fault.kind for fault in contact.faults.values()} == {Kind.LIFTS_OFF}
    for trial, row in enumerate(factors):
        direct = structure.solve(dict(enumerate(row.tolist())))
        assert contact.faults.get(trial) == direct.faults.get(0)
        assert (contact.side[trial].tolist(), contact.floats[trial]) == (
            direct.contact[:, 0].tolist(),
            direct.floats[0],
        )
        added = np.tensordot([*row, *contact.travel[trial]], motions, 1)
        assert added == approx(direct.state.motion, abs=1e-10)
