"""Add nodes to a mesh: evenly, or where a cubic in each element would not follow the deflection closely enough."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tbfem.quantities.arrays import Floats, Indices
from tbfem.solver.curves import CONSTANT, derivatives, terms_at
from tbfem.solver.fields import Fields
from tbfem.solver.mesh import CoreState, Mesh

# As a share of the beam's length. Well above the distance at which two positions are one.
_SHORTEST = 1e-9
_MOST_PARTS = 400
# Beyond this r, an element's exponentials are boundary layers, and are followed apart from its polynomial.
_LAYERED = 3.0
# Aiming this much lower than is allowed makes one pass enough.
_MARGIN = 3.0
_SAMPLES = np.linspace(-1.0, 1.0, 5)[:, None]
_NODE_TABLES = ("first", "last", "supports", "joints", "connectors", "points", "strip_starts", "strip_ends", "marks")


def with_nodes(mesh: Mesh, link: Indices, x: Floats) -> Mesh:
    """Return the mesh with a node at each `x`, which lies within its `link`. Those all but on another are left out."""
    order = np.lexsort((x, link))
    link, x = link[order], x[order]
    least = _SHORTEST * mesh.x[mesh.last][mesh.beam[link]]
    is_apart = (x - mesh.x[link] > least) & (mesh.x[link + 1] - x > least)
    is_apart[1:] &= (np.diff(x) > least[1:]) | (np.diff(link) > 0)
    link, x = link[is_apart], x[is_apart]
    copies = 1 + np.bincount(link, minlength=len(mesh.x))
    old = copies.cumsum() - copies
    nodes, link_section = np.insert(mesh.x, link + 1, x), mesh.link_section.repeat(copies)
    length, node_section = np.append(np.diff(nodes), 0.0), link_section.copy()
    length[old[mesh.last]], node_section[old] = 0.0, mesh.node_section
    tables = {name: old[getattr(mesh, name)] for name in _NODE_TABLES}
    finer = replace(
        mesh, x=nodes, length=length, beam=mesh.beam.repeat(copies), link_section=link_section,
        node_section=node_section, **tables,
    )  # fmt: skip
    if mesh.core_state is None:
        return finer
    parent, middle, width = parents_in(mesh, finer)
    left, right = np.array(mesh.core_state)[..., parent].swapaxes(0, 1)
    ends = [left + (right - left) * (1 + middle + side * width) / 2 for side in (-1, 1)]
    return replace(finer, core_state=CoreState(*np.stack(ends, axis=1)))


def parents_in(coarse: Mesh, fine: Mesh) -> tuple[Indices, Floats, Floats]:
    """Return the coarse link that each fine one lies in, and in that link's ξ its middle and its half-width."""
    middle = fine.x + fine.length / 2
    parent = (coarse.beam + 1j * coarse.x).searchsorted(fine.beam + 1j * middle, "right") - 1
    half = np.where(coarse.length[parent] > 0, coarse.length[parent] / 2, np.inf)
    return parent, (middle - coarse.x[parent]) / half - 1, fine.length / 2 / half


def counted(counts: Indices) -> tuple[Indices, Indices]:
    """Return each index as many times as its count, and beside it 1, 2, … up to that count."""
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(1, len(owner) + 1) - (counts.cumsum() - counts)[owner]


def split(mesh: Mesh, parts: Indices) -> Mesh:
    """Divide each link that has a length into equal `parts`."""
    link, number = counted(np.where(mesh.length > 0, np.maximum(parts, 1) - 1, 0))
    return with_nodes(mesh, link, mesh.x[link] + mesh.length[link] * number / parts[link])


def split_spans(mesh: Mesh, parts: int) -> Mesh:
    """Divide the links so that a span of the mean length has at least so many."""
    span = mesh.x[mesh.last] / max(len(mesh.supports) - 1, 1)
    return split(mesh, np.ceil(parts * mesh.length / span[mesh.beam] - 1e-9).astype(np.intp))


def finer_mesh(fields: Fields, allowed: Floats) -> Mesh | None:
    """Return a mesh on which a parabola in each element is within `allowed` of the slope; or None if this one is.

    Over a half-width δ, the nearest parabola misses a function by |f‴|·δ³/15.
    """
    r, slope, mesh = fields.r, fields.slope.copy(), fields.mesh
    allowed = np.maximum(allowed, 1e-300)
    layers = np.where(r > _LAYERED, np.abs(slope[:CONSTANT]), 0.0) / allowed
    slope[:CONSTANT, r > _LAYERED] = 0.0
    third = np.einsum("te,tpe->pe", derivatives(slope, r, 3)[3], terms_at(_SAMPLES + 0 * r, r, len(slope)))
    excess = np.abs(third).max(axis=0) / (15 * allowed)
    if not ((excess > 1) | (layers > 1)).any():
        return None
    parts = np.clip(np.ceil(np.cbrt(np.nan_to_num(excess * _MARGIN * (excess > 0.5)))), 1, _MOST_PARTS).astype(np.intp)
    element, number = counted(parts - 1)
    places = [(element, 2 * number / parts[element] - 1)]
    for side, sizes in zip((-1.0, 1.0), layers, strict=True):
        # The nodes stand evenly in exp(−t/3), where t is the distance in decay lengths. The last is three further on.
        count = np.where(sizes > 1, np.minimum(np.ceil(1.5 * np.cbrt(sizes * _MARGIN / 15)), _MOST_PARTS), 0)
        element, number = counted(count.astype(np.intp))
        depth = -3 * np.log(np.maximum(count[element] - number, 1 / np.e) / count[element]) / r[element]
        places.append((element, side * (1 - np.minimum(depth, 1.0))))
    element, xi = map(np.concatenate, zip(*places, strict=True))
    finer = with_nodes(mesh, fields.links[element], fields.positions(element, xi))
    return finer if len(finer.x) > len(mesh.x) else None
