"""The exact flexibility of a subdivided beam, in coordinates that make a cubic of each element's deflection.

A node and its link have three: w, y1 = ∫ξ·w′ dx and y2 = ∫(ξ² − 1)·w′ dx. With Δw they fix ŵ, the cubic whose slope is
the nearest parabola to w′. The loads that work on them are a force, and shear forces in the shapes ξ and ξ² − 1, to
which the element's response is known in closed form. So only ŵ is approximate, and an eigenvalue's error falls as h⁶.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from tbfem.model.member import PointKind
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy
from tbfem.solver.curves import CONSTANT, moments
from tbfem.solver.element import BEND, SHORT, SLIP, STRETCH, SWAY, Elements
from tbfem.solver.fields import Fields
from tbfem.solver.loading import Loading, load_mesh
from tbfem.solver.solution import Solution
from tbfem.solver.system import System

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_XI, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_SHAPES = np.array((np.ones_like(_XI), _XI, _XI**2 - 1))
_DUAL = np.linalg.inv((_SHAPES * _WEIGHTS) @ _SHAPES.T)
# (coordinate, Gauss point): ŵ′·h/2 for a unit of each of Δw, y1 and y2; and ŵ for one of w at the left, and of those.
_SLOPES = _DUAL @ _SHAPES
_VALUES = np.vstack((np.ones_like(_XI), _DUAL @ np.array((_XI + 1, (_XI**2 - 1) / 2, _XI**3 / 3 - _XI - 2 / 3))))
_GEOMETRIC = np.einsum("ng,ig,jg,g->nij", _XI ** np.arange(3)[:, None], _SLOPES, _SLOPES, _WEIGHTS)


def _tanh_series(terms: int) -> list[float]:
    """Return the coefficients of r, r³, … in tanh r, from tanh′ = 1 − tanh²."""
    series = [1.0]
    for n in range(1, terms):
        series.append(-sum(a * b for a, b in zip(series, reversed(series), strict=True)) / (2 * n + 1))
    return series


# That of t3 = (2/15 − t2)/r², but for its sign, with the highest power of r² first.
_T3_SERIES = _tanh_series(18)[:2:-1]


class Flexibility:
    """G, from loads to coordinates: `to_measures` @ `matrix`⁻¹ @ `to_known` + `local`. It is symmetric.

    Loads and coordinates are flat, three to a node. `tilts` are the same by (Δw, y1 or y2; link).
    """

    def __init__(self, system: System) -> None:
        self.system, self.mesh = system, system.mesh
        effects, measures, self._own = _blocks(system.elements, self.mesh.member.is_one_piece)
        # By (link, shape, 12): the link's left node, its four modes and its right node, as the system's unknowns.
        self._effects, self._measures = system.in_unknowns(effects), system.in_unknowns(measures)
        self._effects *= np.hstack((system.weights[:-1], system.weights[1:, :4]))[:, None]

    def __call__(self, loads: Floats) -> Floats:
        """Return the coordinates under a vector of loads, or under each column of a matrix."""
        unknowns = self.system.factors.solve_once(self.to_known @ loads)
        coordinates: Floats = self.to_measures @ unknowns + self.local @ loads
        return coordinates

    def respond(self, tilts: Floats) -> tuple[Floats, Floats]:
        """Take loads on (Δw, y1, y2) of each link. Return those coordinates, and each link's axial force."""
        spread = np.einsum("jn,njk->nk", tilts[1:], self._effects)
        known = np.zeros(self.system.weights.shape)
        known[:-1] = spread[:, :8]
        known[1:, :4] += spread[:, 8:]
        known[:-1, 0] += _nodal_forces(tilts) * self.system.weights[:-1, 0]
        unknowns = self.system.factors.solve_once(known.ravel()).reshape(-1, 8)
        coordinates = np.empty(tilts.shape)
        coordinates[0] = np.diff(unknowns[:, 0]) * (self.mesh.length > 0)
        coordinates[1:] = np.einsum("njk,nk->jn", self._measures, np.hstack((unknowns[:-1], unknowns[1:, :4])))
        coordinates[1:] += self._own * tilts[1:]
        return coordinates, unknowns[:-1, 4 + STRETCH]

    def solution(self, loads: Floats) -> Solution:
        """Return the exact fields under a vector of loads."""
        by_node = loads.reshape(-1, 3).T
        loading = tilted(load_mesh(self.mesh, self.system.elements, {}), by_node * [[0.0], [1.0], [1.0]])
        loading.points[PointKind.FORCE] = by_node[0]
        return Solution(self.system, loading, self.system.solve(loading), {})

    @lazy
    def matrix(self) -> csr_array:
        return self.system.factors.sparse()

    @lazy
    def to_known(self) -> csr_array:
        return self._sparse(self._effects, self.system.weights[:-1, 0]).T.tocsr()

    @lazy
    def to_measures(self) -> csr_array:
        return self._sparse(self._measures, np.ones(len(self.mesh.x)))

    @lazy
    def local(self) -> csr_array:
        own = np.vstack((np.zeros(len(self.mesh.x)), self._own)).T.ravel()
        return _csr(own, np.arange(len(own)), np.arange(len(own) + 1), len(own))

    def _sparse(self, blocks: Floats, on_deflection: Floats) -> csr_array:
        size = len(blocks)
        columns = 8 * np.arange(size)[:, None] + np.concatenate(([0], np.arange(12), np.arange(12)))
        starts = np.append(25 * np.arange(size)[:, None] + [0, 1, 13], 25 * size)
        values = np.hstack((on_deflection[:, None], blocks.reshape(size, -1)))
        return _csr(values.ravel(), columns.ravel(), starts, 8 * size + 8)

    def geometric(self, axial_force: Floats) -> csr_array:
        """Return the form ∫N·ŵ′² dx, from N's coefficients of 1, ξ and ξ² by link."""
        return self._assembled(np.pad(geometric_blocks(axial_force, self.mesh.length), ((0, 0), (1, 0), (1, 0))))

    def form(self, weights: Floats, order: int = 0) -> csr_array:
        """Return ∫m·ŵ² dx, or with `order` 1 ∫m·ŵ′² dx, for an m that is constant along each link."""
        if order:
            return self.geometric(weights * np.array([[1.0], [0.0], [0.0]]))
        return self._assembled((weights * self.mesh.length / 2)[:, None, None] * ((_VALUES * _WEIGHTS) @ _VALUES.T))

    def _assembled(self, blocks: Floats) -> csr_array:
        """Take each link's form in (w at the left, Δw, y1, y2)."""
        from scipy.sparse import coo_array

        links, size = np.flatnonzero(self.mesh.length), 3 * len(self.mesh.x)
        change = np.array([[1.0, 0, 0, 0], [-1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]])
        places = 3 * links[:, None] + np.arange(4)
        rows, columns = places.repeat(4, axis=1).ravel(), np.tile(places, 4).ravel()
        return coo_array(((change.T @ blocks[links] @ change).ravel(), (rows, columns)), (size, size)).tocsr()


def _csr(values: Floats, columns: Any, starts: Any, width: int) -> csr_array:
    from scipy.sparse import csr_array

    return csr_array((values, columns, starts), (len(starts) - 1, width))


def _blocks(elements: Elements, is_one_piece: bool) -> tuple[Floats, Floats, Floats]:
    """Return what each shape of shear force does to a link, what it measures there, and its own flexibility.

    The first two differ only because the system holds the core as springs at the nodes.
    """
    rigidity, half, r, t0, t1, t2, to_element = elements
    share, own, total, square = rigidity.share, rigidity.own, rigidity.total, half * half
    t3 = np.where(
        r < SHORT, -np.polyval(_T3_SERIES, np.minimum(r, SHORT) ** 2), (2 / 15 - t2) / np.maximum(r, SHORT) ** 2
    )
    give = square * (4 / (15 * total) + 2 * share * t2 / own) + rigidity.shear_compliance / 1.5
    effects = np.zeros((len(half), 2, 12))
    effects[:, 0, 4 + BEND] = square / (1.5 * total)
    effects[:, 0, 4 + SLIP] = 0.0 if is_one_piece else 2 * t1 * square / own
    effects[:, 1, 4 + SWAY] = -2 * half * give
    at_ends = -2 * half[:, None] * (to_element[:, BEND] / 3 + (share * t1)[:, None] * to_element[:, SLIP])
    effects[:, 1, :4] = effects[:, 1, 8:] = at_ends
    measures = effects.copy()
    through_core = effects[:, 0, 4 + SLIP] * rigidity.core * rigidity.distance * half * t0 / 2
    measures[:, 0, 2], measures[:, 0, 10] = -through_core, through_core
    even = square * (136 / (315 * total) + 8 * share * t3 / own) + 16 / 15 * rigidity.shear_compliance
    return effects, measures, half * np.array((give, even))


def geometric_blocks(axial_force: Floats, length: Floats) -> Floats:
    """Return (link, 3, 3): ∫N·ŵ′² dx as a form in (Δw, y1, y2)."""
    blocks: Floats = np.einsum("ne,nij->eij", axial_force * (2 / np.where(length > 0, length, np.inf)), _GEOMETRIC)
    return blocks


def axial_force_of(fields: Fields) -> Floats:
    """Return (3, link): N's coefficients of 1, ξ and ξ²."""
    by_link = np.zeros((3, len(fields.mesh.x)))
    by_link[:, fields.links] = fields.axial_force[CONSTANT : CONSTANT + 3]
    return by_link


def tilts_of(fields: Fields) -> Floats:
    """Return (Δw, y1 or y2; link)."""
    tilts = np.zeros((3, len(fields.mesh.x)))
    tilts[:, fields.links] = moments(fields.slope, fields.r) * fields.half
    tilts[2] -= tilts[0]
    return tilts


def _nodal_forces(tilts: Floats) -> Floats:
    forces = -tilts[0]
    forces[1:] += tilts[0, :-1]
    return np.asarray(forces)


def nodal_loads(tilts: Floats) -> Floats:
    """Return loads on (Δw, y1, y2) as a flat vector of loads."""
    return np.column_stack((_nodal_forces(tilts), tilts[1], tilts[2])).ravel()


def tilted(loading: Loading, tilts: Floats) -> Loading:
    """Add loads on (Δw, y1, y2). Each link's are in equilibrium across the beam, so they change no total."""
    shear = (loading.shear[0] + tilts[1], loading.shear[1] + tilts[2])
    return loading._replace(shear=shear, tilt=tilts)
