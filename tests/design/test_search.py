"""The search, on gauges whose greatest values are known."""

import numpy as np
import pytest
from beams import MODELS

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.design.gauge import Focus, Gauge, Reading
from tbfem.design.plan import Plan
from tbfem.design.ranges import Ranges
from tbfem.design.search import search
from tbfem.solver.superposition import respond


class OfTheCore(Gauge):
    """Each row is a function of the core's stiffness."""

    cases = ("wind",)

    def __init__(self, *functions):
        self.functions, self.rows = functions, len(functions)

    def read(self, trials):
        member, beam, _ = trials.loaded()
        core = np.broadcast_to(member.section.core.stiffness, member.count)[beam]
        return Reading(np.array([function(core) for function in self.functions]))


@pytest.fixture(scope="module")
def plan():
    return Plan(prepare(tbfem.load(MODELS / "curtain_wall.toml")))


def core_at(plan, share):
    first = np.zeros(1, np.intp)
    return Ranges(plan.problem, plan.variants).cores(first, first, np.full((1, 5), share))[0, 0]


def hill(height, top, slope):
    return lambda core: height * (1 - slope * np.abs(np.log(core / top)))


def greatest(plan, foci):
    return [each.score.max(axis=(1, 2)) for each in search(plan, foci).worst.values()]


def test_a_row_that_trails_on_the_grid_may_still_give_its_gauges_greatest(plan):
    between = core_at(plan, 0.27)
    gauge = OfTheCore(hill(1, core_at(plan, 0), 0.1), hill(1.03, between, 0.6), hill(0.5, between, 0.6))
    lesser = OfTheCore(hill(0.1, between, 0.6))
    (on_grid,) = greatest(plan, {gauge: Focus.NONE})
    found, other = greatest(plan, {gauge: Focus.GAUGE, lesser: Focus.GAUGE})
    assert on_grid[1] < on_grid[0]
    assert found.max() == pytest.approx(1.03, rel=3e-4)
    assert found[2] == on_grid[2], "a row far below is not climbed"
    assert other == pytest.approx([0.1], rel=3e-4), "gauges do not vie with each other"


def test_a_climb_ends_although_its_neighbours_never_come_level(plan):
    """A rough buckling factor may depend on the batch that it is found in."""
    middle, heights = core_at(plan, 0.5), iter([2.0])
    spike = OfTheCore(lambda core: np.where(core == middle, next(heights, 1.0), 1.0))
    assert greatest(plan, {spike: Focus.ROW}) == [2]


def test_chosen_trials_come_in_the_order_asked_for(plan):
    member = plan.problem.member
    factors = np.outer([1.0, 2.0, 3.0], np.ones(len(member.load_cases)))
    responses, order = respond(member, np.zeros(3, np.intp), factors), np.array([2, 0, 1])
    whole, chosen = (each.values(lambda base: base.reactions) for each in (responses, responses.only(order)))
    assert np.array_equal(chosen, whole[..., order])
