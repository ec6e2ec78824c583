"""A layered beam as a 2-D elastic body in scikit-fem, which assumes nothing of beam theory.

Run this file to print the table in docs/theory/verification.md.
"""

from itertools import accumulate

import numpy as np
import scipy.sparse
import skfem
from beams import heat, line, mullion, solved, supports
from scipy.sparse.linalg import spsolve
from skfem.helpers import ddot, div, sym_grad

# The exterior face, the core and the interior face, with the depths and about the areas of the Huang section.
DEPTHS, WIDTHS = np.array([18.0, 24.0, 143.0]), np.array([20.0, 5.0, 8.6])
POISSON, CORE_SHEAR_MODULUS, EXPANSION = 1 / 3, 160.0, 23e-6
MODULI = np.array([68_950.0, 2 * (1 + POISSON) * CORE_SHEAR_MODULUS, 68_950.0])
RISES = np.array([50.0, 30.0, 10.0])
EDGES = list(accumulate(DEPTHS, initial=0.0))
DEPTH = EDGES[-1]


def by_beam_theory(span, spans, heated):
    def face(layer):
        area, half = DEPTHS[layer] * WIDTHS[layer], DEPTHS[layer] / 2
        return {"area": area, "inertia": area * half**2 / 3, "air_side": half, "core_side": half}

    section = {
        "exterior": face(0),
        "interior": face(2),
        "centroid_distance": DEPTH - (DEPTHS[0] + DEPTHS[2]) / 2,
        "web_area": face(2)["area"] * 5 / 6,
        "core": {"shear_modulus": CORE_SHEAR_MODULUS, "width": WIDTHS[1], "depth": DEPTHS[1]},
    }
    load = heat(20 + RISES[0], 20 + RISES[2]) if heated else line(1)
    held = supports(*(span * index for index in range(spans + 1)))
    case = solved(mullion(span * spans, section=section, face_shear=True, supports=held, loads=[load]))
    middle = span / 2
    return np.array([case.deflection(middle), case.stress_interior_air(middle), abs(case.shear_flow.peak.value)])


def in_plane_stress(span, spans, heated, fineness=1):
    """Return the deflection and the interior air side's stress at midspan, and the peak shear flow.

    The load presses on the exterior surface. A support holds the mean deflection across the interior face.
    """
    crowded = (1 - np.cos(np.linspace(0, np.pi, 48 * fineness + 1))) * span / 2
    x = np.unique(np.concatenate([crowded + span * index for index in range(spans)]))
    y = np.unique(np.concatenate([np.linspace(*EDGES[i : i + 2], n * fineness + 1) for i, n in enumerate((2, 4, 6))]))
    mesh, element = skfem.MeshTri.init_tensor(x, y), skfem.ElementVector(skfem.ElementTriP2())
    basis = skfem.Basis(mesh, element)

    def layer(w):
        return np.searchsorted(EDGES, w.x[1]) - 1

    def on_facets(chosen):
        return skfem.FacetBasis(mesh, element, facets=mesh.facets_satisfying(chosen))

    def mean_across_interior(at, direction):
        facets = on_facets(lambda p: np.isclose(p[0], at, rtol=0) & (p[1] > EDGES[2]))
        return skfem.LinearForm(lambda v, _: v[direction] / DEPTHS[2]).assemble(facets)

    @skfem.BilinearForm
    def stiffness(u, v, w):
        strains = (1 - POISSON) * ddot(sym_grad(u), sym_grad(v)) + POISSON * div(u) * div(v)
        return (MODULI * WIDTHS)[layer(w)] / (1 - POISSON**2) * strains

    @skfem.LinearForm
    def thermal(v, w):
        return (MODULI * WIDTHS * EXPANSION * RISES)[layer(w)] / (1 - POISSON) * div(v)

    pressure = skfem.LinearForm(lambda v, _: v[1]).assemble(on_facets(lambda p: p[1] == 0))
    rows = [mean_across_interior(0, 0), *(mean_across_interior(span * index, 1) for index in range(spans + 1))]
    holds = scipy.sparse.csr_array(np.array(rows) * 1e6)
    matrix = scipy.sparse.block_array([[stiffness.assemble(basis), holds.T], [holds, None]], format="csc")
    motion = spsolve(matrix, np.append(thermal.assemble(basis) if heated else pressure, [0] * len(rows)))[: basis.N]

    surface = on_facets(lambda p: p[1] == DEPTH)
    stretch, along = surface.interpolate(motion).grad[0, 0].ravel(), surface.global_coordinates()[0].ravel()
    strain = np.interp(span / 2, np.sort(along), stretch[along.argsort()]) - EXPANSION * RISES[2] * heated

    core = basis.with_elements(lambda p: (p[1] > EDGES[1]) & (p[1] < EDGES[2]))
    shear = skfem.Functional(lambda w: 2 * sym_grad(w.u)[0, 1]).elemental(core, u=core.interpolate(motion))
    column = x.searchsorted(core.global_coordinates()[0].mean(axis=1)) - 1
    flow = CORE_SHEAR_MODULUS * WIDTHS[1] * np.bincount(column, shear) / (np.diff(x) * DEPTHS[1])
    return np.array([mean_across_interior(span / 2, 1) @ motion, MODULI[2] * strain, np.abs(flow).max()])


def differences(slenderness, spans, heated, fineness=1):
    """Return beam theory's relative errors in deflection, stress and peak shear flow."""
    span = slenderness * DEPTH
    return by_beam_theory(span, spans, heated) / in_plane_stress(span, spans, heated, fineness) - 1


if __name__ == "__main__":
    for slenderness in (30, 20, 10, 5, 3):
        cells = (differences(slenderness, spans, heated, 3) for heated in (False, True) for spans in (1, 2))
        print(f"| {slenderness} |", " | ".join(", ".join(f"{100 * d:+.1f}" for d in cell) for cell in cells), "|")
