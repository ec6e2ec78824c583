"""The stiffness matrix, against the textbook's and against the mixed system that `solve` uses."""

import pickle

import numpy as np
import pytest
from beams import heat, line, mullion, plain_beam, point, problems_of, supports
from random_models import random_tables
from scipy.sparse import issparse

import tbfem

PIECE = {"area": 1150, "inertia": 3.2e6, "to_exterior": 72, "to_interior": 78, "lateral_inertia": 4e5}


def assert_solves_alike(model, case="default", tolerance=1e-8):
    system, solved = tbfem.assemble(model, case), tbfem.solve(model, case)[case]
    assert issparse(system.stiffness)
    assert (system.stiffness != system.stiffness.T).nnz == 0
    matrix = system.stiffness.toarray()
    scale = matrix.diagonal() ** -0.5
    matrix *= np.outer(scale, scale)
    motion = scale * np.linalg.solve(matrix, scale * system.load)
    # The first of a pair lies before a joint.
    fields = {} if "slip" in solved.field_names else {"axial_interior": "axial_displacement"}
    expected = [
        solved[fields.get(name, name)](x - 1e-7 * ((x, name) in system.freedoms[index + 1 :]))
        for index, (x, name) in enumerate(system.freedoms)
    ]
    lever = np.array([1000.0 if name == "rotation" else 1.0 for _, name in system.freedoms])
    allowed = max(tolerance, 1e-15 * np.linalg.cond(matrix))
    assert allowed < 1e-3
    assert np.abs((motion - expected) * lever).max() <= allowed * np.abs(expected * lever).max()
    return system


@pytest.mark.parametrize("seed", range(40))
def test_random_models(seed):
    assert_solves_alike(tbfem.Model(**random_tables(seed), combinations={"c": {"a": 1.5, "b": -0.7}}), "c")


@pytest.mark.parametrize("seed", range(40, 60))
def test_arms_spring_joints_and_a_change_of_section_at_a_joint(seed):
    tables = random_tables(seed)
    tables["supports"] = [s | ({"offset": 60} if s["type"] in ("pin", "fixed") else {}) for s in tables["supports"]]
    tables["connectors"].append({"at": tables["supports"][0]["at"]})
    tables["loads"].append({"type": "settlement", "case": "a", "at": tables["supports"][0]["at"], "axial": 0.3})
    if tables["joints"]:
        at = tables["joints"][0]["at"]
        tables["joints"][0] |= {"rotation": 1e8, "axial_interior": 2e3}
        tables["segments"] = [{"from": at, "to": at + 400, "section": "other"}]
    assert_solves_alike(tbfem.Model(**tables), "a")


def test_no_core_gives_the_textbook_matrix_and_loads():
    span, rigidity, axial = 2.0, 200.0, 1e4
    system = tbfem.assemble(plain_beam(span, supports=[], loads=[line(3)]))
    names = ("deflection", "rotation", "axial_exterior", "axial_interior")
    assert system.freedoms == [(x, name) for x in (0, span) for name in names]
    expected, bending, levers = np.zeros((8, 8)), [0, 1, 4, 5], np.array([1, span, 1, span])
    hermite = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    expected[np.ix_(bending, bending)] = rigidity / span**3 * hermite * np.outer(levers, levers)
    for face in ([2, 6], [3, 7]):
        expected[np.ix_(face, face)] = axial / span * np.array([[1, -1], [-1, 1]])
    assert system.stiffness.toarray() == pytest.approx(expected, abs=1e-9)
    assert system.load == pytest.approx([3, 1, 0, 0, 3, -1, 0, 0], abs=1e-12)
    assert any("cannot stand" in warning for warning in system.warnings)


def test_one_piece_has_one_axial_freedom_at_a_node():
    joints, loads = [{"at": 3500, "type": "hinge"}], [line(1), heat(60, 25)]
    model = mullion(6000, sections={"main": PIECE}, supports=supports(0, 3000, 6000), joints=joints, loads=loads)
    system = assert_solves_alike(model)
    assert {name for _, name in system.freedoms} == {"deflection", "rotation", "axial_interior"}
    assert [name for x, name in system.freedoms if x == 3500] == [
        "deflection",
        "rotation",
        "axial_interior",
        "rotation",
    ]


def test_a_rigid_connector_removes_the_exterior_freedom():
    system = assert_solves_alike(mullion(connectors=[{"at": 700}], loads=[line(1), heat(70, 20)]))
    assert [name for x, name in system.freedoms if x == 700] == ["deflection", "rotation", "axial_interior"]
    assert pickle.loads(pickle.dumps(system)).freedoms == system.freedoms
    assert not system.warnings


@pytest.mark.parametrize("core", [1e-1, 1e6, 1e12])
def test_soft_and_stiff_cores(core):
    assert_solves_alike(mullion(core=core, loads=[point(1000, 500), heat(70, 20)]))


def test_a_case_brings_its_own_core():
    assert_solves_alike(mullion(cases={"default": {"stiffness": 3}}))


def test_a_beam_that_is_held_throughout_has_no_freedoms():
    held = {"type": "fixed", "axial_exterior": "fixed", "axial_interior": "fixed"}
    assert tbfem.assemble(mullion(supports=[{"at": [0, 3000]} | held])).stiffness.shape == (0, 0)


def test_a_matrix_that_will_not_solve_well_says_so():
    assert "singular" in tbfem.assemble(mullion(core=0)).warnings[-1]
    assert "so short" in tbfem.assemble(mullion(loads=[point(1000, 1), point(1000.01, 1)])).warnings[-1]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"supports": [*supports(0, 3000), {"at": 1500, "type": "roller", "gap": {"inward": 2, "outward": 2}}]},
            "gaps",
        ),
        ({"beam": {"length": 3000, "second_order": True}}, "first order"),
        ({"sections": {"main": PIECE}, "loads": [line(1, direction="lateral")]}, "no lateral freedoms"),
        ({"loads": [line(1, case="a"), line(1, case="b")]}, 'Name one: "a", "b"'),
    ],
)
def test_what_it_cannot_express_is_refused(tables, words):
    assert words in problems_of(tbfem.assemble, mullion(**tables))
