"""The plane of the wall, as an ordinary beam on the same nodes."""

from __future__ import annotations

from dataclasses import replace
from math import inf

import numpy as np

from tbfem.model.member import PointKind, Restraint
from tbfem.model.properties import FaceProperties, SectionProperties
from tbfem.quantities.arrays import Number, choose
from tbfem.solver.loading import Loading, shear_of
from tbfem.solver.mesh import Mesh


def lateral_mesh(mesh: Mesh) -> Mesh:
    """Every piece is held along x at its centroid, which costs nothing, since no load acts that way."""
    member = mesh.member

    def turned(restraint: Restraint, deflection: Number) -> Restraint:
        rotation = choose(restraint.rotation == inf, inf, 0.0)
        return Restraint(restraint.at, deflection, rotation, 0.0, inf, restraint.kind)

    lateral = replace(
        member,
        face_shear=False,
        second_order=False,
        sections=tuple(_section(section, member.section.depth) for section in member.sections),
        supports=tuple(turned(support, support.lateral) for support in member.supports),
        joints=tuple(turned(joint, choose(joint.deflection > 0, inf, 0.0)) for joint in member.joints),
        gaps=(),
        connectors=(),
        has_lateral_loads=False,
        is_lateral_plane=True,
    )
    return replace(mesh, member=lateral)


def _section(section: SectionProperties, width: Number) -> SectionProperties:
    """Only the bending stiffness matters. The rest is in proportion, to keep the equations well scaled."""
    stiffness = section.lateral_stiffness
    assert stiffness is not None
    piece = FaceProperties(stiffness / width**2, stiffness, width / 2, width / 2, 1.0, 0.0, 0.0)
    return SectionProperties.of_one_piece(section.name, piece)


def lateral_loading(mesh: Mesh, loading: Loading) -> Loading:
    points = np.zeros_like(loading.points)
    points[PointKind.FORCE] = loading.points[PointKind.LATERAL]
    line = np.zeros_like(loading.transverse) if loading.lateral is None else loading.lateral
    return Loading(points, line, shear_of(line, 0.5 * mesh.length), None, None)
