"""Figures for a sweep and for a span table."""

from __future__ import annotations

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbfem.design.checks import RULES
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LENGTH, SYSTEMS, figure
from tbfem.studies.span_table import SpanTable
from tbfem.studies.sweep import Sweep
from tbfem.writers.plots.scales import read_as
from tbfem.writers.plots.style import GREY, INK, fit, label_axes, line_style, styled
from tbfem.writers.sweep_sheets import PEAKS, as_written, parameter_axes

_MOST_LINES = 8
_MOST_POINTS = 5000
_MARKERS = dict(zip(RULES, cycle("o<DvsX^Ph>pd")))


@styled
def draw_sweep(sweep: Sweep) -> Figure:
    """Draw the worst case against the first parameter: a line for each value of the others, or a band if many."""
    units, axes_of = SYSTEMS[sweep.units], parameter_axes(sweep)
    axes_of = {name: as_written(axis, units) for name, axis in axes_of.items()}
    panels = {key: units.label(dimension) for key, dimension in PEAKS.items()} | (
        {"utilisation": ""} if sweep.problem.limits else {}
    )
    if sweep.problem.member.is_one_piece:
        del panels["max_shear_flow"]
    picture = Figure(figsize=(6.75, 1.2 + 1.7 * len(panels)), layout="constrained")
    (name, first), *others = axes_of.items()
    x = first.values.reshape(sweep.shape[0], -1)[:, 0]
    is_scatter, order = len(sweep.shape) < len(axes_of), x.argsort()
    column: list[Axes] = list(picture.subplots(len(panels), sharex=True))
    for axes, (key, unit) in zip(column, panels.items(), strict=True):
        worst = np.fmax.reduce([getattr(case, key) for case in sweep.values()]).reshape(len(x), -1)
        if is_scatter:
            axes.plot(
                x[:_MOST_POINTS],
                worst[:_MOST_POINTS, 0],
                ".",
                color=INK,
                markersize=3,
                label=f"{min(len(x), _MOST_POINTS)} paired samples",
            )
        elif worst.shape[1] > _MOST_LINES:
            _band(axes, x[order], worst[order], f"the range over {', '.join(other for other, _ in others)}")
        else:
            for line in range(worst.shape[1]):
                label = ", ".join(
                    f"{other} = {figure(axis.values[0].flat[line])} {axis.unit}".strip() for other, axis in others
                )
                axes.plot(
                    x[order],
                    worst[order, line],
                    marker="." if len(x) < 30 else "",
                    label=label and f" {label}",
                    **line_style(line),
                )
        if key == "utilisation":
            axes.axhline(1, color=GREY, linewidth=1)
        axes.set_ylim(0, None)
        label_axes(
            axes,
            (name, first.unit) if axes is column[-1] else ("", ""),
            (key.removeprefix("max_").replace("_", " "), unit and read_as(axes.yaxis, PEAKS[key], units)),
        )
    column[0].set_title(
        fit(
            f"Peaks in case {next(iter(sweep))}" if len(sweep) == 1 else f"Peaks in the worst of {len(sweep)} cases", 70
        )
    )
    if others:
        picture.legend(
            *column[0].get_legend_handles_labels(), loc="outside lower center", ncols=4 if len(others) == 1 else 2
        )
    return picture


def _band(axes: Axes, x: Floats, values: Floats, label: str) -> None:
    low, high = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
    axes.fill_between(x, low, high, facecolor="#dddddd", edgecolor=INK, label=label)


@styled
def draw_span_chart(table: SpanTable) -> Figure:
    """Draw span against bay width with a curve for each pressure, as makers do. With one width, against pressure."""
    picture = Figure(figsize=(6.75, 5.2), layout="constrained")
    axes, units = picture.add_subplot(), SYSTEMS[table.units]
    wind_unit = units.wind_pressure
    pressures, spans, causes = table.pressures / units.value(1, wind_unit), table.spans, table.governing
    x, x_label, labels = table.widths, ("bay width", units.length), [f"{figure(p)} {wind_unit}" for p in pressures]
    if len(table.widths) == 1:
        x, x_label, labels, spans, causes = (
            pressures,
            ("wind pressure", wind_unit),
            [f"bay {units.show(x[0], LENGTH)}"],
            spans.T,
            causes.T,
        )
    order = x.argsort()
    for row, label in enumerate(labels):
        axes.plot(x[order], spans[row, order], label=label, **line_style(row))
    for cause in dict.fromkeys(name if name in _MARKERS else "" for name in causes[np.isfinite(spans)]):
        chosen = (causes == cause if cause else ~np.isin(causes, list(_MARKERS))) & np.isfinite(spans)
        label = f"{cause.replace('_', ' ')} governs" if cause else "no longer span was tried"
        axes.plot(
            np.broadcast_to(x, spans.shape)[chosen],
            spans[chosen],
            _MARKERS.get(cause, "*"),
            color=INK,
            markerfacecolor="white",
            markersize=5,
            label=label,
        )
    if not np.isfinite(spans).any():
        axes.text(0.5, 0.5, "No span passes", transform=axes.transAxes, ha="center")
    axes.set_ylim(0, None)
    axes.set_title(fit(f"Longest span: {table.title}" if table.title else "Longest span", 70))
    label_axes(axes, x_label, ("span", units.length))
    picture.legend(loc="outside lower center", ncols=4)
    return picture
