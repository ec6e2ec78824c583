"""The shapes in which a beam buckles or vibrates, one below another under a sketch of the beam."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbfem.analysis.buckling import Buckling
from tbfem.analysis.shapes import Shape
from tbfem.analysis.vibration import Vibration
from tbfem.errors import InputError
from tbfem.model.member import Member
from tbfem.quantities.units import figure
from tbfem.resolve import Problem
from tbfem.writers.plots.beam import draw_beam
from tbfem.writers.plots.scales import mark_supports
from tbfem.writers.plots.sketch import write_key
from tbfem.writers.plots.style import GREY, INK, INTERIOR, fit, label_axes, styled
from tbfem.writers.text.shapes import buckling_title

MOST_COLUMNS, MOST_ROWS = 3, 12


class _Column(NamedTuple):
    title: str
    labels: Sequence[str]
    shapes: Sequence[Shape]
    open_gaps: Sequence[float]


@styled
def draw_buckling(result: Buckling, most: int = MOST_COLUMNS) -> Figure:
    """Give a column to each of the cases with the least factors."""
    cases = sorted((case for case in result.values() if case.factors), key=lambda case: case.factors[0])
    if not cases:
        raise InputError("has nothing in compression, so there is no shape to draw.", result.problem.source)
    columns = [
        _Column(buckling_title(case), [f"factor {figure(f, 5)}" for f in case.factors], case.shapes, case.open_gaps)
        for case in cases[:most]
    ]
    some = f": the {most} of {len(cases)} cases with the least factors" if len(cases) > most else ""
    return _draw(result.problem, f"Buckling in plane{some}", columns)


@styled
def draw_vibration(result: Vibration) -> Figure:
    labels = [f"{figure(hertz, 5)} Hz" for hertz in result.frequencies]
    return _draw(result.problem, "Vibration in plane", [_Column("", labels, result.shapes, result.open_gaps)])


def _draw(problem: Problem, subject: str, columns: Sequence[_Column]) -> Figure:
    member, found = problem.member, max(len(column.shapes) for column in columns)
    rows = min(found, MOST_ROWS)
    picture = Figure(figsize=(1.5 + 5 * len(columns), 2.5 + 1.15 * rows), layout="constrained")
    title = fit(problem.model.title or "", 60 * len(columns))
    subject += f", the first {rows} of {found} modes" if rows < found else ""
    picture.suptitle(f"{title}\n{subject}".strip(), x=0.02, ha="left", fontsize=11, fontweight="bold")
    picture.supylabel("Deflection, inward drawn down", fontsize=9)
    grid = picture.subplots(rows + 1, len(columns), sharex=True, squeeze=False, height_ratios=[1.35] + [1] * rows)
    for column, (sketch, *panels) in zip(columns, grid.T, strict=True):
        write_key(sketch, draw_beam(sketch, member))
        sketch.set_title(fit(column.title, 60))
        for number, (axes, label, shape) in enumerate(zip(panels, column.labels, column.shapes, strict=False), 1):
            axes.set_title(f"Mode {number}: {label}")
            _draw_shape(axes, shape, member, column.open_gaps)
        label_axes(panels[-1], ("x", member.units.length), ("", ""))
    return picture


def _draw_shape(axes: Axes, shape: Shape, member: Member, open_gaps: Sequence[float]) -> None:
    x = shape.stations()
    deflection = shape.deflection(x)
    axes.plot([0, float(member.length)], [0, 0], color=GREY, linewidth=0.6)
    axes.fill_between(x, deflection, color=INTERIOR, alpha=0.12, linewidth=0)
    axes.plot(x, deflection, color=INTERIOR)
    mark_supports(axes, member)
    if open_gaps:
        axes.plot(open_gaps, [0] * len(open_gaps), "o", color=INK, markersize=4, markerfacecolor="white")
        axes.set_title("○ open gap", loc="right", fontsize=7.5, fontweight="normal", color=GREY)
    axes.set_ylim(1.15, -1.15)
    axes.set_yticks([-1, 0, 1])
