"""The chain of dimensions under a sketch of the beam."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from tbfem.model.member import Member
from tbfem.quantities.units import figure
from tbfem.writers.plots.style import GREY, INK

_MOST_SPANS = 60


def draw_dimensions(axes: Axes, member: Member, y: float) -> None:
    """Dimension each span and overhang. A figure with no room above the line goes below it."""
    length = float(member.length)
    ends = sorted({0.0, length, *(float(support.at) for support in member.supports)})
    ends = ends if len(ends) <= _MOST_SPANS else [0.0, length]
    axes.plot(ends, np.full(len(ends), y), color=GREY, linewidth=0.6, marker="|", markersize=7, markeredgewidth=0.8)
    axes.text(-0.02 * length, y, member.units.length, ha="right", va="center", fontsize=7, color=GREY)
    reached = -np.inf
    for start, end in pairwise(ends):
        if end - start < 1e-9 * length:
            continue
        text, middle = figure(end - start, 5), (start + end) / 2
        half = 0.006 * len(text) * length
        if end - start > 2 * half:
            axes.text(middle, y + 0.02, text, ha="center", va="bottom", fontsize=7, color=INK)
        elif middle - half > reached:
            reached = middle + half
            axes.text(middle, y - 0.12, text, ha="center", va="top", fontsize=7, color=INK)
