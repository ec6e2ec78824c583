"""The chain of dimensions under a sketch of the beam, and positions in words."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from tbfem.model.member import Member
from tbfem.quantities.units import figure
from tbfem.writers.plots.labels import SIZE, Row
from tbfem.writers.plots.style import GREY

_MOST_PLACES = 24


def position(x: float) -> str:
    """Without its unit, which stands once beside the chain."""
    return figure(float(x), 5)


def positions(places: Sequence[float]) -> str:
    ordered, steps = sorted(places), np.diff(sorted(places))
    first, last = position(ordered[0]), position(ordered[-1])
    if len(ordered) > 4 and np.ptp(steps) <= 1e-6 * steps[0]:
        return f"every {position(steps[0])} from {first} to {last}"
    if len(ordered) > _MOST_PLACES:
        return f"at {len(ordered)} places from {first} to {last}"
    return f"at {', '.join(map(position, ordered))}"


def draw_dimensions(axes: Axes, member: Member, y: float) -> list[str]:
    """Dimension each span and overhang. If a figure finds no room, return the supports' places for the key."""
    length, supports = float(member.length), sorted({float(support.at) for support in member.supports})
    ends = sorted({0.0, length, *supports})
    axes.plot(ends, np.full(len(ends), y), color=GREY, linewidth=0.6, marker="|", markersize=5, markeredgewidth=0.8)
    axes.text(-0.02 * length, y, member.units.length, ha="right", va="center", fontsize=SIZE, color=GREY)
    row = Row(axes, y + 0.13)
    spans = [(start, end) for start, end in pairwise(ends) if end - start > 1e-9 * length]
    spans.sort(key=lambda span: span[0] - span[1])
    if len(spans) <= 2 * _MOST_PLACES and all(row.add(position(end - start), start, end) for start, end in spans):
        row.write()
        return []
    whole = Row(axes, y + 0.13)
    whole.add(f"{position(length)} in all", 0, length)
    whole.write()
    return [f"supports {positions(supports)}"]
