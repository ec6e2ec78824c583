"""What a core's state shows: the lengths that slide, and the flow to give in each element."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.solver.mesh import Mesh
from tbfem.solver.solution import Sliding
from tbfem.solver.subdivided.core_flow import CoreFlow
from tbfem.solver.subdivided.slip_path import Point

# Where the kinks of sp ripple the elastic law's flow by more than this share of the strength, nodal flows are given.
_RIPPLE = 1.5e-3


def _way(core: CoreFlow, point: Point) -> Floats:
    return np.sign(point.flow) * (np.abs(point.flow) >= core.strength * (1 - 1e-6))


def _centroids(core: CoreFlow) -> Floats:
    """A coordinate's flow is a mean under its hat, so it belongs to the hat's centroid."""
    lean = core.mesh.length[core.links] ** 2 / 6
    return core.x + core.gathered(lean, -lean) / core.weight


def mesh_in_state(core: CoreFlow, point: Point) -> Mesh:
    way, strength, (left, right) = _way(core, point), core.strength, core.ends
    stiffness, decay = core.mesh.on_links(lambda s: (s.core.stiffness, s.slip_decay), core.links)
    length = core.mesh.length[core.links]
    slope, kink = (point.slip[right] - point.slip[left]) / length, np.zeros(len(strength))
    kink[right[:-1]] = np.abs(np.diff(slope)) * (right[:-1] == left[1:])
    ripple = stiffness * kink[core.ends].max(axis=0) * length / (12 + 2 * decay * length)
    is_nodal = (way[left] * way[right] > 0) | (ripple > _RIPPLE * strength[left])
    # Any other element shows these flows only if its own would pass the strength, as at a peak that barely does.
    centre, flow = _centroids(core)[core.ends], point.flow[core.ends]
    at_ends = flow + (core.x[core.ends] - centre) * (flow[1] - flow[0]) / (centre[1] - centre[0])
    flow = np.where(is_nodal, flow, np.clip(at_ends, -strength[left], strength[left]))
    return core.with_slip(point.slip, flow, np.tile(is_nodal, (2, 1)), np.where(strength < np.inf, strength, 0.0))


def sliding_lengths(core: CoreFlow, start: Point, point: Point) -> Iterator[Sliding]:
    """A front lies where the flow on its elastic side, carried on in a straight line, reaches the strength."""
    x, size, way = core.x, len(core.x), _way(core, point) * (point.slip != start.slip)
    centre = _centroids(core)
    is_joined = np.zeros(size + 1, dtype=bool)
    is_joined[core.ends[1]] = True

    def front(last: int, toward: int) -> float:
        # The first hat beyond the front still holds some slip, so the line runs through the next two.
        beside, near, far = last + toward, last + 2 * toward, last + 3 * toward
        if not is_joined[max(last, beside)]:
            return float(x[last])
        has_room = is_joined[max(beside, near)] and is_joined[max(near, far)] and not way[[beside, near, far]].any()
        fall = way[last] * (point.flow[near] - point.flow[far]) if has_room else 0.0
        if fall <= 0:
            return float((x[last] + x[beside]) / 2)
        short = (core.strength[last] - way[last] * point.flow[near]) / fall
        inner = last - toward * is_joined[max(last, last - toward)]
        bounds = sorted(((x[last] + x[inner]) / 2, (x[beside] + x[near]) / 2))
        return float(np.clip(centre[near] - short * (centre[far] - centre[near]), *bounds))

    is_start = np.append(True, np.diff(way) != 0)
    is_start[core.ends[0, 1:]] |= (np.diff(core.links) > 1) | (np.diff(core.mesh.link_section[core.links]) != 0)
    starts = np.flatnonzero(is_start)
    for first, after in pairwise((*starts.tolist(), size)):
        if way[first]:
            yield Sliding(front(first, -1), front(after - 1, 1), float(way[first] * core.strength[first]))
