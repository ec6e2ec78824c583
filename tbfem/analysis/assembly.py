"""Hand an analyst the stiffness matrix and the loads of one case."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tbfem.analysis.cases import member_for, one_case, prepare
from tbfem.analysis.cautions import elastic_cautions, input_cautions
from tbfem.errors import InputError, quote
from tbfem.model.document import Model
from tbfem.model.member import LoadSet, Member, PointKind, StripKind
from tbfem.quantities.arrays import Floats
from tbfem.resolve import Problem
from tbfem.solver.assembly import condense
from tbfem.solver.element import Elements, build_elements
from tbfem.solver.floating import find_floating
from tbfem.solver.mechanisms import find_mechanisms
from tbfem.solver.mesh import Mesh, build_mesh
from tbfem.solver.restraints import Restraints, build_restraints, find_pieces

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_NAMES = ("deflection", "rotation", "axial_exterior", "axial_interior")

# An element this much shorter than the longest is up to 1e9 times as stiff, and takes as many digits with it.
_SHORT = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class Assembly:
    """`stiffness` times the motions of the `freedoms` equals `load`, in `units`. The matrix is symmetric.

    Each freedom is (x, name). One that a joint lets jump is listed twice, first for the piece before the joint.
    `warnings` says, among other things, when the matrix is singular.
    """

    stiffness: csr_array
    load: Floats
    freedoms: list[tuple[float, str]]
    units: str
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Assembly in {self.units}: {len(self.freedoms)} freedoms>"


def assemble(model: Model, case: str | None = None) -> Assembly:
    """Return the first-order system of a case or a combination, or of the model's only one, on the free freedoms.

    Raise `InputError` for what one matrix cannot express: gaps, second order, and a case with a lateral load.
    """
    problem = prepare(model)
    chosen = _chosen(problem, case)
    if refusals := list(_refusals(problem.member, chosen)):
        raise InputError(refusals, problem.source)
    mesh = build_mesh(member_for(problem.member, chosen).with_slip_strengths(None))
    elements, restraints = build_elements(mesh), build_restraints(mesh)
    with np.errstate(all="ignore"):
        stiffness, load, free = condense(mesh, elements, restraints, chosen.factors)
    if not (np.isfinite(stiffness.data).all() and np.isfinite(load).all()):
        raise InputError("has values too far apart in size to be assembled. Check their units.", problem.source)
    freedoms = [(float(mesh.x[index // 4]), _NAMES[index % 4]) for index in free]
    elastic = elastic_cautions(problem, "The matrix holds only until the core slides.")
    warnings = (*input_cautions(problem), *elastic, *_cautions(mesh, elements, restraints))
    return Assembly(stiffness, load, freedoms, problem.member.units.name, warnings)


def _chosen(problem: Problem, case: str | None) -> LoadSet:
    if case is None and len(problem.cases) > 1:
        raise InputError(f"has several cases. Name one: {', '.join(map(quote, problem.cases))}.", problem.source)
    return one_case(problem, case)


def _refusals(member: Member, case: LoadSet) -> Iterator[str]:
    if member.gaps:
        yield (
            "has supports with gaps, which no one stiffness matrix can express. Solve it to see which of them close."
            " Then give each of those a settlement in place of its gap, and free the others."
        )
    if member.second_order:
        yield "has beam.second_order, but the matrix is of first order. Set it to false to assemble that."
    points = {point.case for point in member.points if point.kind == PointKind.LATERAL}
    strips = {strip.case for strip in member.strips if strip.kind == StripKind.LATERAL}
    if (points | strips) & case.factors.keys():
        yield (
            f"has a lateral load in {quote(case.name)}, and the matrix has no lateral freedoms."
            " Give that load a case of its own."
        )


def _cautions(mesh: Mesh, elements: Elements, restraints: Restraints) -> Iterator[str]:
    pieces = find_pieces(mesh, elements, restraints)
    if find_mechanisms(mesh, restraints, pieces):
        yield "the matrix is singular: the beam cannot stand on its own supports."
    if find_floating(mesh, restraints, pieces):
        yield (
            "the matrix is singular, or nearly so: a face is held along x by nothing, or only by a very soft core."
            " Hold one of that face's axial freedoms."
        )
    shortest = np.where(mesh.length > 0, mesh.length, np.inf).argmin()
    if mesh.length[shortest] < _SHORT * mesh.length.max():
        start, end = map(mesh.member.units.exact, mesh.x[shortest : shortest + 2])
        yield f"the element from {start} to {end} is so short that solving the matrix may lose most of its digits."
