"""What has to hold for any design: the verdict is the worst that plain solves find, and every command agrees."""

import copy
import random
from collections import defaultdict
from functools import cache

import numpy as np
import pytest
from random_designs import CHART, COMPONENTS, BruteForce, random_design

import tbfem

COVERAGE = 0.002
SEEDS = range(1, 10)


@cache
def verdict_of(seed):
    return tbfem.check(tbfem.Model(**random_design(seed)))


def greatest(verdict, by=lambda check: (check.check, check.case)):
    found = defaultdict(float)
    for check in verdict.checks:
        found[by(check)] = max(found[by(check)], check.utilisation)
    return found


def brute_force(seed, only=None, cores=None, temperatures=2):
    design, verdict = random_design(seed), verdict_of(seed)
    strength = {*verdict.strength, "own"}
    names = only or {*verdict.serviceability, *strength, *CHART}
    combinations = verdict.combinations | {"own": {"wind": -1.1, "winter": design["parameters"]["f"]}}
    cases = {name: combinations.get(name, {name: 1.0}) for name in names}
    cores = cores or (4 if len(design["sections"]) > 1 else 7)
    return BruteForce(design, cases, verdict.serviceability, strength, cores, temperatures)


def assert_nothing_is_lowered(before, after):
    was, now = greatest(before), greatest(after)
    assert was
    assert not {key: (used, now[key]) for key, used in was.items() if now[key] < used * (1 - COVERAGE) - 1e-9}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_verdict_and_its_reactions_are_those_of_brute_force(seed):
    verdict, coarse = verdict_of(seed), brute_force(seed)
    ours, fine = greatest(verdict), cache(lambda case: brute_force(seed, [case], 19, 3))
    for key in sorted(ours.keys() | coarse.utilisation.keys()):
        found = coarse.utilisation[key]
        if ours[key] > found * (1 + COVERAGE) + 1e-6:  # the peak may lie between the grid's points
            found = max(found, fine(key[1]).utilisation[key])
        assert ours[key] == pytest.approx(found, rel=COVERAGE, abs=1e-6), key

    assert len(verdict.reactions) == len(random_design(seed)["supports"])
    for support in verdict.reactions:
        for component in COMPONENTS:
            key, ends = (round(support.at, 6), component), getattr(support, component)
            slack = COVERAGE * np.abs(coarse.reactions[key]).max() + 1e-3
            for end, pick in ((ends.min, min), (ends.max, max)):
                found = pick(coarse.reactions[key])
                if abs(end.value - found) > slack:
                    found = pick(found, *fine(end.case).reactions[key])
                assert end.value == pytest.approx(found, abs=slack), (key, end)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wider_range_lowers_nothing(seed):
    design, draw = random_design(seed), random.Random(seed)
    for core in (*(section["core"] for section in design["sections"].values()), *design["cases"].values()):
        if "stiffness" in core:
            given = np.atleast_1d(core["stiffness"])
            core["stiffness"] = [given[0] / draw.uniform(1, 4), given[-1] * draw.uniform(1, 4)]
    assert_nothing_is_lowered(verdict_of(seed), tbfem.check(tbfem.Model(**design)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_further_combination_or_check_lowers_nothing(seed):
    more, fewer = random_design(seed), random_design(seed)
    more["combinations"]["further"] = {"wind": 0.3, "summer": 0.5}
    assert_nothing_is_lowered(verdict_of(seed), tbfem.check(tbfem.Model(**more)))
    del fewer["design"][("deflection_limit", "allowable_stress", "joint_travel")[seed % 3]]
    assert_nothing_is_lowered(tbfem.check(tbfem.Model(**fewer)), verdict_of(seed))


@pytest.mark.parametrize("seed", range(20, 30))
def test_a_spring_that_tends_to_zero_gives_no_less_than_no_support(seed):
    without = random_design(seed)
    sprung, length = copy.deepcopy(without), without["beam"]["length"]
    free = {length, length - 50, 0.27 * length, 0.8 * length} - {support["at"] for support in without["supports"]}
    for at in random.Random(seed).sample(sorted(free), 2):
        sprung["supports"].append({"at": at, "type": "roller", "deflection": 1e-7})
    if seed % 2:  # the spring then stands beyond a support that yields
        for design in (without, sprung):
            design["supports"][2] |= {"deflection": 300}
    assert_nothing_is_lowered(*(tbfem.check(tbfem.Model(**design)) for design in (without, sprung)))


@pytest.mark.parametrize("seed", range(3, 9))
def test_a_sweeps_rows_agree_with_check_also_at_zero(seed):
    design = random_design(seed)
    design["parameters"]["c"] = 25
    design["sections"]["soft"] = design["sections"]["main"] | {"core": {"stiffness": "c"}}
    length = design["beam"]["length"]
    design["segments"] = [*design.get("segments", []), {"from": length - 700, "to": length, "section": "soft"}]
    model = tbfem.Model(**design)
    usual = {name: design["parameters"][name] for name in "pfkc"}
    points = [usual, *(usual | {name: 0.0} for name in usual)]
    swept = tbfem.sweep(model, {name: [point[name] for point in points] for name in usual}, paired=True)
    for index, point in enumerate(points):
        rows = {name: case.utilisation[index] for name, case in swept.items()}
        try:
            checked = greatest(tbfem.check(model.with_parameters(point)), lambda check: check.case)
        except tbfem.UnstableError:
            assert np.isnan(rows["own"])
        else:
            assert {name: rows[name] for name in checked} == pytest.approx(checked, rel=COVERAGE, abs=1e-9), point


@pytest.mark.parametrize("seed", [1, 4, 7])
def test_a_span_tables_cell_agrees_with_check(seed):
    design = random_design(seed)
    storey = design["supports"][1]["at"]
    for entry in (design["beam"], *design["supports"], *design["joints"], *design.get("segments", [])):
        entry |= {key: f"{entry[key]} * H / {storey}" for key in ("length", "at", "to") if key in entry}
    design["loads"][0]["transoms"] = []
    design["parameters"] |= {"H": storey, "f": 0.7 * (seed % 2)}
    design["design"] |= {"core_safety_factor": 1, "core_shear_strength": 150, "allowable_stress": 250}
    for settings in design["cases"].values():
        settings.pop("core_shear_strength", None)
    model = tbfem.Model(**design)
    table = tbfem.span_table(model, ["2.5 kPa"], ["1.8 m"], shortest="1 m", longest="9 m")
    cell = model.with_parameters(p="2.5 kPa", B="1.8 m")
    at, beyond = (tbfem.check(cell.with_parameters(H=table.spans[0, 0] * share)) for share in (1, 1.01))
    assert at.checks[0].utilisation == pytest.approx(1, abs=COVERAGE)
    assert at.passed
    assert not beyond.passed
    assert at.checks[0].check == table.governing[0, 0]
