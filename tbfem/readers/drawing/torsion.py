"""Saint-Venant torsion of one region, on quadratic triangles.

The warping function gives a J that is too high and Prandtl's stress function one that is too low. The mesh is refined
where their stresses differ until the two agree, and the lower is kept.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from shapely import Polygon
from shapely.affinity import affine_transform
from shapely.errors import GEOSException
from skfem import Basis, ElementTriP2, LinearForm, MeshTri
from skfem.models.poisson import laplace

from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.geometry import thickness

MOST_GAP = 0.005
# Of Cw from one mesh to the next. A closed cell's is a small difference, which settles later than its J.
MOST_CHANGE = 0.002
MOST_TRIANGLES = 40_000
MOST_CORNERS = 8_000
MOST_PASSES = 25
# Each pass splits the triangles that hold this share of the gap.
REFINED_SHARE = 0.8
# In wall thicknesses, how far the outline may be moved to thin out the points of its curves.
THINNING = 0.002
FEWEST_EDGES = 100


class MeshError(Exception):
    """No mesh within the limits gives a torsion constant that can be relied on."""


@dataclass(frozen=True)
class Torsion:
    constant: float
    warping: float
    shear_centre: tuple[float, float]


def torsion_of(shape: Polygon) -> Torsion:
    (x, y), wall = shape.centroid.coords[0], thickness(shape)
    mesh = _first_mesh(affine_transform(shape, [1 / wall, 0, 0, 1 / wall, -x / wall, -y / wall]))
    found = None
    for _ in range(MOST_PASSES):
        if mesh.nelements > MOST_TRIANGLES:
            break
        basis = Basis(mesh, ElementTriP2(), intorder=4)
        stiffness = laplace.assemble(basis)
        warping = basis.interpolate(_warping_function(basis, stiffness))
        prandtl = basis.interpolate(_stress_function(basis, stiffness))
        across, depth = np.asarray(basis.global_coordinates())
        lower = float(np.sum(prandtl.grad**2 * basis.dx))
        misfit = (warping.grad[0] - depth - prandtl.grad[1]) ** 2 + (warping.grad[1] + across + prandtl.grad[0]) ** 2
        # By the hypercircle theorem these add up to the upper bound less the lower.
        gaps = np.sum(misfit * basis.dx, axis=1)
        if gaps.sum() <= MOST_GAP * lower:
            residue, (pole_x, pole_y) = _about_shear_centre(np.asarray(warping), across, depth, basis.dx)
            last, found = found, Torsion(lower * wall**4, residue * wall**6, (x + pole_x * wall, y + pole_y * wall))
            # A round tube does not warp, so the change is also set against J times a wall's thickness squared.
            if last and abs(found.warping - last.warping) <= MOST_CHANGE * (found.warping + found.constant * wall**2):
                break
        worst = np.argsort(-gaps)
        mesh = mesh.refined(worst[: np.searchsorted(np.cumsum(gaps[worst]), REFINED_SHARE * gaps.sum()) + 1])
    if found is None:
        raise MeshError
    return found


def _first_mesh(shape: Polygon) -> Any:
    """Triangulate a shape whose walls are about 1 thick."""
    thinned = shape.simplify(THINNING)
    if shapely.get_num_coordinates(thinned) + thinned.length / 2 > MOST_CORNERS:
        raise MeshError
    try:
        triangles = shapely.constrained_delaunay_triangles(thinned.segmentize(min(2, shape.length / FEWEST_EDGES)))
    except GEOSException:
        raise MeshError from None
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    points, numbers = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    areas = shapely.area(shapely.get_parts(triangles))
    if not (np.isclose(areas.sum(), thinned.area, rtol=1e-9) and areas.min() > 1e-12):
        raise MeshError
    return MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(numbers.reshape(-1, 3).T))


def _solve(stiffness: Any, load: Floats) -> Floats:
    try:
        return np.asarray(splu(sparse.csc_array(stiffness)).solve(load), dtype=float)
    except RuntimeError:
        raise MeshError from None


def _warping_function(basis: Any, stiffness: Any) -> Floats:
    load = LinearForm(lambda v, at: at.x[1] * v.grad[0] - at.x[0] * v.grad[1]).assemble(basis)
    return np.append(0.0, _solve(stiffness[1:, 1:], load[1:]))


def _stress_function(basis: Any, stiffness: Any) -> Floats:
    """Solve with one unknown for all the edge of each hole, and zero on the outline."""
    edges = basis.mesh.boundary_facets()
    ends, middles = basis.nodal_dofs[0, basis.mesh.facets[:, edges]], basis.facet_dofs[0, edges]
    links = sparse.coo_array((np.ones(ends.size), (ends.ravel(), np.tile(middles, 2))), shape=stiffness.shape)
    count, unknown = connected_components(links, directed=False)
    outline = unknown[basis.nodal_dofs[0, basis.mesh.p[0].argmin()]]
    spread = sparse.csc_array((np.ones(basis.N), (np.arange(basis.N), unknown)))[:, np.arange(count) != outline]
    # Integrated by parts, the load takes in the area of each hole by itself.
    load = LinearForm(lambda v, at: -at.x[0] * v.grad[0] - at.x[1] * v.grad[1]).assemble(basis)
    return np.asarray(spread @ _solve(spread.T @ stiffness @ spread, spread.T @ load), dtype=float)


def _about_shear_centre(warping: Floats, x: Floats, y: Floats, weights: Floats) -> tuple[float, tuple[float, float]]:
    """Return the least ∫ω² dA over all poles, and that pole, which is Trefftz's shear centre."""
    root = np.sqrt(weights).ravel()
    plane, values = np.column_stack([root, -y.ravel() * root, x.ravel() * root]), warping.ravel() * root
    fit = np.linalg.lstsq(plane, values)[0]
    return float(np.sum((values - plane @ fit) ** 2)), (float(fit[1]), float(fit[2]))
