"""Laws that a slipping core obeys, on seeded random beams with joints, connectors, gaps and second order."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from beams import KINDS, assert_fields_agree, fields_at, heat, line, mullion, solved, supports
from random_models import random_tables, sample_points, solve_tables

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.analysis.results import CaseResult
from tbfem.solver import Structure
from tbfem.solver.curves import moments
from tbfem.solver.subdivided.core_flow import CoreFlow, Undivided
from tbfem.solver.subdivided.slip_mesh import slip_mesh
from tbfem.solver.subdivided.slip_path import between
from tbfem.solver.subdivided.slipping import Step, follow

SEEDS = range(12)
# Most seeds are within 1e-4. Seed 4 comes down to the least increment, and in seed 8 a point slides between two.
INCREMENT_ERROR = 5e-4
PATH = ({0: 1.0}, {1: 1.0}, {0: -0.6, 1: 0.5}, {})


@cache
def slipping_tables(seed):
    """Each core's strength is a share of the elastic peak. Axial loads, which could slide a face away, are left out."""
    rng, tables = np.random.default_rng(1000 + seed), random_tables(seed)
    tables["loads"] = [load for load in tables["loads"] if not load["type"].startswith("axial")]
    if seed % 3 == 1:
        tables["supports"].append(
            {"at": 0.53 * tables["beam"]["length"], "type": "roller", "gap": {"inward": 0.3, "outward": 0.2}}
        )
    if seed % 4 == 2:
        tables["beam"]["second_order"] = True
    peak = min(abs(case.shear_flow.peak.value) for case in solve_tables(tables).values())
    for section in tables["sections"].values():
        if section["core"]["stiffness"]:
            section["core"]["slip_strength"] = peak * 10 ** rng.uniform(-2, -0.3)
    return tables


def ends_of(tables, path):
    member = prepare(tbfem.Model(**tables)).member
    solutions = follow([Step(member, factors) for factors in path])
    assert [solution.faults for solution in solutions] == [{}] * len(path)
    return [CaseResult(None, solution) for solution in solutions]


@cache
def history(seed):
    return ends_of(slipping_tables(seed), PATH)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_step_is_in_equilibrium(seed):
    force = max(abs(reaction.force) + abs(reaction.axial) for step in history(seed) for reaction in step.reactions)
    allowed = 1e-7 * force * np.array([1, 1, slipping_tables(seed)["beam"]["length"]])
    for step in history(seed):
        assert (np.abs(list(vars(step.residual).values())) <= allowed).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shear_flow_reaches_the_strength_and_never_passes_it(seed):
    tables = slipping_tables(seed)
    x, segment = np.linspace(0.1, tables["beam"]["length"] - 0.1, 20_001), tables["segments"][0]
    main, other = (section["core"].get("slip_strength", np.inf) for section in tables["sections"].values())
    strength = np.where((segment["from"] < x) & (x < segment["to"]), other, main)
    shares = [np.abs(step.shear_flow(x) / strength).max() for step in history(seed)]
    assert max(shares) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_friction_never_gives_work_back(seed):
    work = [step.dissipation for step in history(seed)]
    assert min(work) >= 0 < max(work)


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_each_step_in_two_changes_nothing(seed):
    tables, x = slipping_tables(seed), sample_points(slipping_tables(seed))
    path = [each for first, last in zip(({}, *PATH), PATH, strict=False) for each in (between(first, last, 0.37), last)]
    whole, split = (
        {name: np.array([step[name](x) for step in steps]) for name in KINDS}
        for steps in (history(seed), ends_of(tables, path)[1::2])
    )
    # In a nearly rigid core the flow all but jumps where the slip turns, so it is compared in the mean.
    flow, split_flow = whole.pop("shear_flow"), split.pop("shear_flow")
    assert np.abs(split_flow - flow).mean() <= INCREMENT_ERROR * np.abs(flow).max()
    assert_fields_agree(split, whole, INCREMENT_ERROR)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_stiffness_of_a_set_slip_is_that_of_the_whole_system(seed):
    member = replace(prepare(tbfem.Model(**slipping_tables(seed))).member, gaps=(), second_order=False)
    structure = Structure(member)
    core = CoreFlow(Undivided(structure), slip_mesh(structure.mesh, [member]))
    rng = np.random.default_rng(seed)
    is_free = (rng.random(len(core.x)) < 0.7) & (core.strength < np.inf)
    slip = rng.normal(size=len(core.x)) * is_free
    fields = Structure(core.with_slip(slip)).solve_closed({}).fields
    total, lean, _ = moments(fields.elastic_flow, fields.r) * fields.half / 2
    relief = -core.gathered(total - lean, total + lean)
    assert core.relief(slip) == pytest.approx(relief, abs=1e-9 * np.abs(relief).max())
    assert core.slip_for(relief, is_free) == pytest.approx(slip, abs=1e-6)


def heated(strength, stiffness=33, **tables):
    core = {"stiffness": stiffness} | ({} if strength is None else {"slip_strength": strength})
    return solved(
        mullion(core=core, **({"loads": [heat(70, 30), line(1)], "supports": supports(0, 1700, 3000)} | tables))
    )


X = np.linspace(7, 2993, 61)


def test_a_strength_that_is_never_reached_gives_the_exact_elastic_answer():
    elastic = heated(None)
    case = heated(1.000001 * abs(elastic.shear_flow.peak.value))
    assert case.sliding == ()
    assert_fields_agree(fields_at(case, X), fields_at(elastic, X), 1e-13)


def test_a_strength_that_is_only_just_reached_changes_next_to_nothing():
    elastic = heated(None)
    case = heated(0.9999 * abs(elastic.shear_flow.peak.value))
    assert_fields_agree({name: case[name](X) for name in KINDS}, {name: elastic[name](X) for name in KINDS}, 2e-4)


@pytest.mark.parametrize("stiffness", [0.5, 33, 1e4])
def test_a_strength_of_nearly_zero_leaves_two_loose_faces(stiffness):
    case, loose = heated(1e-7, stiffness), heated(None, 1e-9)
    assert case.deflection(X) == pytest.approx(loose.deflection(X), abs=1e-6 * abs(loose.deflection.peak.value))


def test_a_rigid_core_that_holds_nothing_is_as_close_as_its_softening_allows():
    case, loose = heated(1e-7, 1e9), heated(None, 1e-9)
    assert case.deflection(X) == pytest.approx(loose.deflection(X), abs=1e-4 * abs(loose.deflection.peak.value))


def test_a_face_that_the_core_cannot_hold_is_said_to_slide_away():
    def pulled(force):
        held = [{"at": 0, "type": "pin", "face": "interior"}, {"at": 3000, "type": "roller"}]
        return heated(2, loads=[{"type": "axial", "at": 3000, "force": force, "face": "exterior"}], supports=held)

    assert pulled(0.99 * 2 * 3000).sliding
    with pytest.raises(tbfem.UnstableError, match="slides one face away"):
        pulled(1.01 * 2 * 3000)


def test_a_column_that_buckles_only_once_its_core_slides_is_said_to_be_unstable():
    """300 kN lies between Euler's load of the loose faces, 270 kN, and that with the elastic core, 384 kN."""
    loads = [line(1), {"type": "axial", "at": 3000, "force": -300e3, "face": "interior"}]
    tables = {"loads": loads, "supports": supports(0, 3000), "beam": {"length": 3000, "second_order": True}}
    assert heated(None, **tables).sliding == ()
    with pytest.raises(tbfem.UnstableError, match="no stable equilibrium once the core slides"):
        heated(2, **tables)
