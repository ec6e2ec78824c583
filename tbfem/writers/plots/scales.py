"""Axes that read in the units that engineers write, and show where the beam is held."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.markers import CARETUP
from matplotlib.ticker import FuncFormatter

from tbfem.model.member import Member
from tbfem.quantities.units import Dimension, UnitSystem, Written
from tbfem.writers.plots.style import INK

_MOST_LINES = 60


def read_in(axis: Axis, unit: Written) -> str:
    """Write an axis's ticks in a unit, and return its name for the label. The data keep the model's units."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: unit.figure(value, 6).replace("-", "−")))
    return unit.label


def read_as(axis: Axis, dimension: Dimension, units: UnitSystem) -> str:
    """Do that in the unit that suits what is already drawn."""
    return read_in(axis, units.written(dimension, max(abs(end) for end in axis.get_data_interval())))


def mark_supports(axes: Axes, member: Member) -> None:
    """Give each support a triangle under the x axis and a line up the diagram, in place of the grid's."""
    at, along = [float(support.at) for support in member.supports], axes.get_xaxis_transform()
    axes.xaxis.grid(visible=False)
    if len(at) <= _MOST_LINES:
        axes.vlines(at, 0, 1, transform=along, color="#bdbdbd", linewidth=0.6, zorder=0.6)
    axes.plot(
        at, [0] * len(at), linestyle="", marker=CARETUP, markersize=6, color=INK, transform=along, clip_on=False,
        scaley=False, gid="supports",
    )  # fmt: skip
