"""Where to put the nodes of a core that slips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tbfem import limits
from tbfem.errors import Kind, Message
from tbfem.model.member import Member
from tbfem.quantities.arrays import Condition, Floats, choose
from tbfem.solver.mesh import Mesh
from tbfem.solver.subdivided.core_flow import NoSolution
from tbfem.solver.subdivided.refining import split, with_nodes

# In decay lengths 1/α: an element, and the first one beside a place where the flow can peak sharply.
_ELEMENT, _FIRST_ELEMENT = 0.1, 0.012
_FEWEST_IN_A_SPAN, _MOST_IN_A_SPAN = 48, 160
_GROWTH = 1.6 ** np.arange(30)
MOST_GRADED = 100
# A rigid core's stiffness times this makes α·L = 1e4. In a stiffer one, k·(s − sp) would lose its digits.
_STIFFEST = 1e-14
_TOO_MANY = Message(f"makes the core slip, which would take over the limit of {limits.SLIP_NODES} nodes.", Kind.OTHER)


def softened(member: Member, beams: Condition = True) -> Member:
    """Return the member with no core stiffer than slip can be followed in, which changes it by under 1e-4."""
    cores = zip((section.core.stiffness for section in member.sections), member.rigid_cores(), strict=True)
    return member.with_cores(tuple(choose(beams & (k > _STIFFEST * rigid), _STIFFEST * rigid, k) for k, rigid in cores))


def slip_mesh(mesh: Mesh, members: Sequence[Member]) -> Mesh:
    """Subdivide a beam once for each of several cores. Nodes crowd toward its ends, its supports and its loads."""
    decay = np.max([replace(mesh, member=each).on_links(lambda s: (s.slip_decay,))[0] for each in members], axis=0)
    spans, stiffest = max(len(mesh.supports) - 1, 1), max(float(decay.max()), 1e-30)
    most = min(_MOST_IN_A_SPAN, limits.SLIP_NODES // (2 * spans))
    sizes = mesh.x[-1] / spans / np.clip(decay * mesh.x[-1] / spans / _ELEMENT, min(_FEWEST_IN_A_SPAN, most), most)
    if most < _FEWEST_IN_A_SPAN // 2 or len(mesh.x) > limits.SLIP_NODES // 2:
        raise NoSolution(_TOO_MANY)
    changes = np.flatnonzero(mesh.link_section != mesh.node_section)
    tables = (
        mesh.first,
        mesh.last,
        mesh.joints,
        changes,
        mesh.connectors,
        mesh.supports,
        mesh.strip_starts,
        mesh.strip_ends,
        mesh.points,
    )
    sharp = list(dict.fromkeys(np.concatenate([mesh.x[table.ravel()] for table in tables]).tolist()))[:MOST_GRADED]
    reach = _FIRST_ELEMENT / stiffest * _GROWTH
    reach = reach[reach < 1.5 * sizes.min()]
    graded = with_positions(mesh, np.add.outer(sharp, np.concatenate((-reach, reach))).ravel())
    parent = mesh.x.searchsorted(graded.x, "right") - 1
    return split(graded, np.ceil(graded.length / sizes[parent] - 1e-9).astype(np.intp))


def with_positions(mesh: Mesh, x: Floats) -> Mesh:
    x = x[(x > 0) & (x < mesh.x[-1])]
    return with_nodes(mesh, mesh.x.searchsorted(x, "right") - 1, x)
