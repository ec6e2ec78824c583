"""Shear flow as a strength test sees it: the mean over the length of a specimen."""

from __future__ import annotations

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.solver import Solution
from tbfem.solver.curves import integral, mean, value_at

TEST_LENGTH_MM = 100.0
_SHARES = np.linspace(0, 1, 101)[:, None, None]


def mean_shear_flow(solution: Solution, peak_at: float) -> float:
    return float(mean_shear_flows(solution, np.array([peak_at]))[0])


def mean_shear_flows(solution: Solution, peak_at: Floats) -> Floats:
    """Return, by beam, the greatest mean magnitude over a test length that holds the peak and crosses no joint."""
    mesh, fields = solution.mesh, solution.fields
    flow = fields.shear_flow
    within = integral(flow * fields.half, fields.r, np.zeros(len(fields.links)))
    before = np.concatenate(([0.0], np.cumsum(2 * fields.half * mean(flow, fields.r))))
    breaks = np.sort(mesh.x[np.vstack((mesh.first, mesh.joints, mesh.last))], axis=0)
    # A peak at a joint touches two pieces.
    piece = np.array(((breaks[1:-1] < peak_at).sum(axis=0), (breaks[1:-1] <= peak_at).sum(axis=0)))
    low, high = np.take_along_axis(breaks, piece, axis=0), np.take_along_axis(breaks, piece + 1, axis=0)
    length = np.minimum(mesh.member.units.value(TEST_LENGTH_MM, "mm"), high - low)
    left = np.clip(peak_at - length * _SHARES, low, high - length)
    edges, starts = np.array((left, left + length)), mesh.x[fields.links]
    element = (mesh.beam[fields.links] + 1j * starts).searchsorted(
        np.arange(len(peak_at)) + 1j * edges, "right"
    ).ravel() - 1
    xi = np.clip((edges.ravel() - starts[element]) / fields.half[element] - 1.0, -1.0, 1.0)
    totals = (before[element] + value_at(within[:, element], fields.r[element], xi)).reshape(edges.shape)
    means: Floats = np.abs((totals[1] - totals[0]) / length).max(axis=(0, 1))
    return means
