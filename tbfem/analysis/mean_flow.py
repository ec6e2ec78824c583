"""Shear flow as a strength test sees it: the mean over the length of a specimen."""

from __future__ import annotations

import numpy as np

from tbfem.solver import Solution
from tbfem.solver.curves import integral, mean, value_at

TEST_LENGTH_MM = 100.0


def mean_shear_flow(solution: Solution, peak_at: float) -> float:
    """Return the greatest mean magnitude over a test length that holds the peak and crosses no joint."""
    mesh, fields = solution.mesh, solution.fields
    flow = fields.shear_flow
    within = integral(flow * fields.half, fields.r, np.zeros(len(fields.links)))
    before = np.concatenate(([0.0], np.cumsum(2 * fields.half * mean(flow, fields.r))))
    breaks = np.sort(mesh.x[np.concatenate((mesh.first, mesh.joints[:, 0], mesh.last))])
    touching = np.flatnonzero((breaks[:-1] <= peak_at) & (peak_at <= breaks[1:]))
    low, high = breaks[touching, None], breaks[touching + 1, None]
    length = np.minimum(mesh.member.units.value(TEST_LENGTH_MM, "mm"), high - low)
    left = np.clip(peak_at - length * np.linspace(0, 1, 101), low, high - length)
    edges = np.array((left, left + length))
    element, xi = fields.locate(edges.ravel())
    totals = (before[element] + value_at(within[:, element], fields.r[element], xi)).reshape(edges.shape)
    return float(np.abs((totals[1] - totals[0]) / length).max())
