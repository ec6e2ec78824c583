"""The forms ∫m·ŵ² and ∫P·ŵ′² as signed sums of squares, which four Gauss points in each element make exact."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.solver.mesh import Mesh

if TYPE_CHECKING:
    from scipy.sparse import csc_array, csr_array

XI, WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHAPES = np.array((np.ones_like(XI), XI, XI**2 - 1))
# From an element's coordinates (w at the left, y1, y2, w at the right) to the sizes of those shapes in ŵ′·h/2.
_SIZES = np.linalg.inv((_SHAPES * WEIGHTS) @ _SHAPES.T) @ np.array([[-1.0, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]])
_SLOPES = _SHAPES.T @ _SIZES
_END_SLOPES = np.array([[1.0, -1, 0], [1, 1, 0]]) @ _SIZES
_VALUES = np.array((XI + 1, (XI**2 - 1) / 2, XI**3 / 3 - XI - 2 / 3)).T @ _SIZES + [1.0, 0, 0, 0]


class Form(NamedTuple):
    """B = Pᵀ·S·P, where P is `samples` and S is `signs`. `density` is m or P, by (link, Gauss point)."""

    samples: csr_array
    transposed: csc_array
    signs: Floats
    density: Floats


def form_of_slope(mesh: Mesh, compression: Floats) -> Form:
    scale = 2 / np.where(mesh.length > 0, mesh.length, np.inf)
    return _form(compression * WEIGHTS * scale[:, None], _SLOPES, np.zeros(len(mesh.x)), compression)


def form_of_deflection(mesh: Mesh, by_link: Floats, by_node: Floats) -> Form:
    density = by_link[:, None].repeat(len(XI), axis=1)
    return _form(density * WEIGHTS * mesh.length[:, None] / 2, _VALUES, by_node, density)


def _form(weights: Floats, rows: Floats, by_node: Floats, density: Floats) -> Form:
    from scipy.sparse import csr_array

    link, point = weights.nonzero()
    nodes, kept = np.flatnonzero(by_node), weights[link, point]
    values = np.append(np.sqrt(np.abs(kept))[:, None] * rows[point], np.sqrt(by_node[nodes]))
    columns = np.append(3 * link[:, None] + np.arange(4), 3 * nodes)
    starts = np.append(4 * np.arange(len(link)), 4 * len(link) + np.arange(len(nodes) + 1))
    samples = csr_array((values, columns, starts), (len(starts) - 1, 3 * len(by_node)))
    return Form(samples, samples.T, np.append(np.sign(kept), np.ones(len(nodes))), density)


def slope_energy(mesh: Mesh, density: Floats, coordinates: Floats) -> Floats:
    """Return ∫density·ŵ′² dx for each column of `coordinates`."""
    links = np.flatnonzero(mesh.length)
    slopes = _SLOPES @ coordinates[3 * links[:, None] + np.arange(4)]
    energy: Floats = np.einsum("eg,egk->k", density[links] * WEIGHTS * 2 / mesh.length[links, None], slopes**2)
    return energy


def end_misses(mesh: Mesh, coordinates: Floats, slopes: Floats) -> Floats:
    """Return (element, column): how far ŵ′ is from the true `slopes` of its nodes, at the worse end."""
    links = np.flatnonzero(mesh.length)[:, None]
    ends = _END_SLOPES @ coordinates[3 * links + np.arange(4)] * (2 / mesh.length[links, None])
    misses: Floats = np.abs(ends - slopes[links + np.arange(2)]).max(axis=1)
    return misses
