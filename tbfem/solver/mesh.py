"""Nodes, wherever something changes, for all the beams of a batch in one flat row."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tbfem.model.member import SAME_POSITION, Member
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Indices, Number, stack

SectionValues = Callable[[SectionProperties], Sequence[Number]]


class CoreState(NamedTuple):
    """A core that has slid. Each part is (left or right end, link), and is linear along a link."""

    set_slip: Floats
    flow: Floats  # as the nodes have it, which never passes the strength
    is_nodal: Floats  # 1 where that flow is truer than the elastic law's
    strength: Floats  # 0 where there is none


@dataclass(frozen=True)
class Mesh:
    """Link i runs from node i to node i + 1. It is an element, or it has no length.

    A joint is a link between two nodes at one position. The link from a beam's last node to the next beam
    joins nothing, so a batch is one long beam that has been cut. Tables of nodes are (entry, beam).
    """

    member: Member
    x: Floats
    length: Floats
    beam: Indices
    link_section: Indices
    node_section: Indices
    first: Indices
    last: Indices
    supports: Indices
    joints: Indices
    connectors: Indices
    points: Indices
    strip_starts: Indices
    strip_ends: Indices
    marks: Indices
    core_state: CoreState | None = None

    def on_links(self, values: SectionValues, links: Indices | slice = slice(None)) -> Floats:
        """Return a row for each of a section's values, and a column for each link."""
        return self._gather(values, self.link_section[links], self.beam[links])

    def on_nodes(self, values: SectionValues, nodes: Indices | slice = slice(None)) -> Floats:
        """Do the same for nodes. A node at a change of section belongs to the piece before it."""
        return self._gather(values, self.node_section[nodes], self.beam[nodes])

    def _gather(self, values: SectionValues, section: Indices, beam: Indices) -> Floats:
        sections, count = self.member.sections, self.member.count
        numbers = [number for each in sections for number in values(each)]
        if count == 1 or not any(isinstance(number, np.ndarray) for number in numbers):
            return np.array(numbers).reshape(len(sections), -1).T.take(section, axis=1)
        table = stack(numbers, count).reshape(len(sections), -1, count).swapaxes(0, 1)
        return table.reshape(len(table), -1).take(section * count + beam, axis=1)


def build_mesh(member: Member) -> Mesh:
    groups: tuple[Sequence[Number], ...] = (
        (0.0, member.length),
        [support.at for support in member.supports],
        [joint.at for joint in member.joints],
        [connector.at for connector in member.connectors],
        [point.at for point in member.points],
        [strip.start for strip in member.strips],
        [strip.end for strip in member.strips],
        member.marks,
        [stretch.start for stretch in member.stretches],
        [stretch.end for stretch in member.stretches],
    )
    rows = [slice(*bounds) for bounds in pairwise(accumulate(map(len, groups), initial=0))]
    x, node = _merge(stack([position for group in groups for position in group], member.count))
    if member.joints:
        copies = np.ones(len(x), dtype=np.intp)
        copies[node[rows[2]]] = 2
        x, node = x.repeat(copies), (copies.cumsum() - copies)[node]
    ends, supports, joints, connectors, points, starts, stops, marks, *segments = (node[row] for row in rows)
    first, last = ends[0], ends[1]
    x[last] = member.length
    length = np.empty(len(x))
    np.subtract(x[1:], x[:-1], out=length[:-1])
    length[last] = 0.0
    beam = np.arange(member.count).repeat(last - first + 1)
    link_section: Indices = np.zeros(len(x), dtype=np.intp)
    node_section = link_section
    if member.stretches:
        link_section, node_section = _sections(member, len(x), segments[0], segments[1], first, joints)
    return Mesh(
        member, x, length, beam, link_section, node_section, first, last, supports, joints, connectors, points,
        starts, stops, marks,
    )  # fmt: skip


def _merge(positions: Floats) -> tuple[Floats, Indices]:
    """Return each beam's distinct positions in order, end to end, and the node of every position given."""
    rows, count = positions.shape
    length = positions[1, :, None]
    by_beam = np.minimum(np.maximum(positions.T, 0.0, order="C"), length)
    order = by_beam.argsort(axis=1) + np.arange(0, rows * count, rows)[:, None]
    ordered = by_beam.take(order)
    is_new = np.empty(ordered.shape, dtype=bool)
    is_new[:, 0] = True
    np.greater(ordered[:, 1:] - ordered[:, :-1], SAME_POSITION * length, out=is_new[:, 1:])
    node = np.empty(rows * count, dtype=np.intp)
    node[order.ravel()] = is_new.cumsum() - 1
    return ordered[is_new], node.reshape(count, rows).T


def _sections(
    member: Member, size: int, starts: Indices, ends: Indices, first: Indices, joints: Indices
) -> tuple[Indices, Indices]:
    change = np.zeros(size, dtype=np.intp)
    section = np.array([[stretch.section] for stretch in member.stretches])
    np.add.at(change, starts, section)
    np.subtract.at(change, ends, section)
    on_links = change.cumsum()
    on_nodes = np.roll(on_links, 1)
    on_nodes[first] = on_links[first]
    on_links[joints] = on_nodes[joints]
    return on_links, on_nodes
