"""The subdivided beam's flexibility is exact, so it is symmetric and agrees with the fields under the same loads."""

import numpy as np
import pytest
from random_models import random_tables, sample_points

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.analysis.results import CaseResult
from tbfem.solver import Structure
from tbfem.solver.mesh import build_mesh
from tbfem.solver.subdivided.flexibility import Flexibility, tilts_of
from tbfem.solver.subdivided.refining import split_spans

TUBE = {"area": 900, "inertia": 2e6, "to_exterior": 50, "to_interior": 70, "web_area": 500}


@pytest.mark.parametrize("seed", range(12))
def test_it_is_reciprocal_and_agrees_with_the_fields(seed):
    tables = random_tables(seed) | {"loads": [{"type": "line", "intensity": 1}]}
    if seed % 4 == 3:
        tables |= {"sections": {"main": TUBE}, "segments": [], "connectors": []}
    problem = prepare(tbfem.Model(**tables))
    solution = Structure(split_spans(build_mesh(problem.member), 3)).solve({0: 1.0})
    x, plain = sample_points(tables), tbfem.solve(problem.model)["default"]
    assert CaseResult(problem.cases["default"], solution).deflection(x) == pytest.approx(plain.deflection(x), abs=1e-9)

    flexibility, is_element = Flexibility(solution.system), solution.mesh.length > 0
    first, second = np.random.default_rng(seed).normal(size=(2, 3 * len(is_element)))
    assert first @ flexibility(second) == pytest.approx(second @ flexibility(first), rel=1e-8)
    found, loaded = flexibility(first).reshape(-1, 3).T, flexibility.solution(first)
    assert found[0] == pytest.approx(loaded.state.motion[:, 0], abs=1e-9 * np.abs(found).max())
    assert found[1:] == pytest.approx(tilts_of(loaded.fields)[1:], abs=1e-9 * np.abs(found).max())
