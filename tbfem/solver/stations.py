"""Positions at which to sample a single beam so that straight lines between them show every field."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tbfem.model.member import SAME_POSITION
from tbfem.quantities.arrays import Floats
from tbfem.solver.solution import Solution

_EVEN_STEPS = 200
_STEPS_PER_SPAN = 24
_DECAY_LENGTHS = np.array([[0.1], [0.2], [0.35], [0.5], [0.7], [0.9], [1.2], [1.5], [1.9], [2.4], [3], [4], [5], [7]])
_JUST_LEFT = 1e-9


def drawing_stations(solution: Solution, extra: Sequence[float] = ()) -> Floats:
    mesh, fields = solution.mesh, solution.fields
    x, length = mesh.x, mesh.x[-1]
    changes = np.flatnonzero(mesh.link_section != mesh.node_section)[:, None]
    jumps = np.concatenate((mesh.supports, mesh.joints, mesh.connectors, mesh.points, changes)).ravel()
    if solution.loading.thermal:
        jumps = np.concatenate((jumps, np.flatnonzero(np.diff(solution.loading.thermal, axis=1).any(axis=0)) + 1))

    anchors = np.unique(np.concatenate(([0.0, length], x[mesh.supports.ravel()])))
    steps = np.maximum(np.ceil(np.diff(anchors) / length * _EVEN_STEPS / 2) * 2, _STEPS_PER_SPAN).astype(int)
    even = np.interp(np.arange(steps.sum() + 1), np.concatenate(([0], steps.cumsum())), anchors)

    inside = _DECAY_LENGTHS / fields.r < 1
    thin = inside & (fields.half / fields.r < 8 * length / _EVEN_STEPS)
    depth = _DECAY_LENGTHS * fields.half / fields.r
    layers = ((x[fields.links] + depth)[thin], (x[fields.links + 1] - depth)[thin])

    stations = np.unique(np.concatenate((even, x[jumps] - _JUST_LEFT * length, *layers, extra)))
    # A station all but on a node would repeat it.
    nearest = np.minimum(x.searchsorted(stations - SAME_POSITION * length), len(x) - 1)
    apart = np.abs(x[nearest] - stations) > SAME_POSITION * length
    apart[1:] &= np.diff(stations) > SAME_POSITION * length
    return np.union1d(stations[apart & (stations > 0) & (stations < length)], x)
