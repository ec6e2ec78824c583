"""What moves with a beam: its own weight, and the model's masses."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.model.member import Member
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import GRAVITY
from tbfem.solver.mesh import Mesh, build_mesh
from tbfem.solver.subdivided.sampled import Form, form_of_deflection


def mesh_for_masses(member: Member) -> Mesh:
    """Return a mesh with no loads, whose marks are the start and the end of each mass in turn."""
    marks = tuple(x for mass in member.masses for x in (mass.start, mass.start if mass.end is None else mass.end))
    return build_mesh(replace(member, points=(), strips=(), marks=marks))


def _own_weight(section: SectionProperties) -> tuple[Number]:
    insert = section.insert.weight if section.insert and section.insert.weight is not None else 0.0
    faces = sum(face.area * face.unit_weight for face in (section.exterior, section.interior))
    return (faces + section.core.weight + insert,)


def weights_on(mesh: Mesh) -> tuple[Floats, Floats]:
    """Return the weight per length of each link, and the weight at each node, of a mesh from `mesh_for_masses`."""
    by_link, by_node = mesh.on_links(_own_weight)[0], np.zeros(len(mesh.x))
    for mass, (start, end) in zip(mesh.member.masses, mesh.marks.reshape(-1, 2).tolist(), strict=True):
        if mass.end is None:
            by_node[start] += mass.weight
        else:
            by_link[start:end] += mass.weight
    return by_link, by_node


def mass_form(mesh: Mesh) -> Form:
    """Return ∫m·ŵ² dx, with the point masses, in units that make an eigenvalue ω² in 1/s²."""
    gravity = mesh.member.units.value(GRAVITY, "m")
    by_link, by_node = weights_on(mesh)
    return form_of_deflection(mesh, by_link / gravity, by_node / gravity)
