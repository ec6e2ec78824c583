"""The beam and its diagrams, on one x axis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult, is_zero, tidy
from tbfem.analysis.solve import Result
from tbfem.model.fields import FIELDS, SURFACES
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LENGTH, LINE_LOAD, UnitSystem, Written
from tbfem.resolve import Problem
from tbfem.writers.plots.labels import points_across, width_of, with_minus
from tbfem.writers.plots.scales import mark_supports, read_in
from tbfem.writers.plots.sketch import draw_sketch
from tbfem.writers.plots.style import CORE, EXTERIOR, GREY, INK, INTERIOR, fit, line_style, styled
from tbfem.writers.text.result import case_title, field_digits, place

MOST_COLUMNS = 3

# In inches.
_COLUMN, _LEFT, _RIGHT, _FOOT, _TITLE = 5.7, 0.85, 0.2, 0.45, 0.3
_GAP, _LABEL = 0.29, 0.165
_PANEL, _PANEL_IN_A_PAGE = 0.95, 0.74


class Trace(NamedTuple):
    field: str
    label: str
    colour: str = INK
    dashes: int = 0

    @property
    def style(self) -> dict[str, Any]:
        return line_style(self.dashes) | {"color": self.colour}


_PANELS = {
    "Deflection, inward drawn down": [Trace("deflection", "")],
    "Moment": [
        Trace("moment", "total"),
        Trace("moment_exterior", "exterior", EXTERIOR, 2),
        Trace("moment_interior", "interior", INTERIOR, 1),
        Trace("moment_couple", "couple", CORE, 3),
        Trace("moment_insert", "insert", GREY, 4),
    ],
    "Shear": [Trace("shear", "")],
    "Axial force": [Trace("axial_force", "")],
    "Shear flow": [Trace("shear_flow", "")],
    "Slip": [Trace("slip", "total"), Trace("set_slip", "set", CORE, 1)],
    "Stress": [
        Trace("stress_exterior_air", "ext. air", EXTERIOR, 0),
        Trace("stress_exterior_core", "ext. core", EXTERIOR, 2),
        Trace("stress_interior_air", "int. air", INTERIOR, 1),
        Trace("stress_interior_core", "int. core", INTERIOR, 3),
    ],
    "Lateral deflection, drawn down": [Trace("lateral_deflection", "")],
    "Lateral moment": [Trace("lateral_moment", "")],
}
_ONLY_IF_LOADED = ("axial_force", "lateral_deflection", "lateral_moment")


def panels_for(envelope: Envelope) -> dict[str, list[Trace]]:
    def is_drawn(field: str) -> bool:
        if field == "slip":
            return "set_slip" in envelope.field_names
        if field == "moment_insert":
            return bool(envelope.results[0].inserts)
        return field in envelope.field_names and not (
            field in _ONLY_IF_LOADED and all(is_zero(case, field) for case in envelope.results)
        )

    panels = {name: [trace for trace in traces if is_drawn(trace.field)] for name, traces in _PANELS.items()}
    if panels["Lateral moment"]:
        panels = {"Stress, without lateral" if name == "Stress" else name: traces for name, traces in panels.items()}
    return {name: traces for name, traces in panels.items() if traces}


@styled
def draw_diagrams(result: Result, cases: Sequence[str], as_envelope: bool = False, titled: bool = True) -> Figure:
    """Give each case a column; or draw one column of bands, on request or when there are too many for that."""
    is_banded = len(cases) > 1 and (as_envelope or len(cases) > MOST_COLUMNS)
    columns = [result.envelope(*cases)] if is_banded else [result.envelope(name) for name in cases]
    title, panel = (result.model.title, _PANEL) if titled else (None, _PANEL_IN_A_PAGE)
    panels = panels_for(result.envelope(*cases))
    width = len(columns) * (_LEFT + _COLUMN + _RIGHT)
    picture, across = Figure(figsize=(width, 1)), _COLUMN / width
    lefts = [(index * (_LEFT + _COLUMN + _RIGHT) + _LEFT) / width for index in range(len(columns))]
    sketches = [picture.add_axes((left, 0, across, 1)) for left in lefts]
    # The height waits for the sketches, whose keys take as many lines as they need.
    tall, key = np.max([_sketch(a, result.problem, e, titled) for a, e in zip(sketches, columns, strict=True)], axis=0)
    head = _TITLE * (bool(title) + titled + 0.15)
    height = head + tall + key + 0.05 + len(panels) * (panel + _GAP) + _FOOT
    picture.set_figheight(height)
    if title:
        picture.text(
            _LEFT / width, 1 - 0.1 / height, fit(title, 55 * len(columns)), va="top", fontsize=12, fontweight="bold"
        )
    for left, sketch, envelope in zip(lefts, sketches, columns, strict=True):
        sketch.set_position((left, 1 - (head + tall) / height, across, tall / height))
        if sketch is not sketches[0]:
            sketch.sharex(sketches[0])
        x = envelope.stations()
        for row, (name, traces) in enumerate(panels.items()):
            bottom = _FOOT + (len(panels) - 1 - row) * (panel + _GAP)
            axes = picture.add_axes((left, bottom / height, across, panel / height), sharex=sketches[0])
            _panel(axes, name, traces, envelope, x, result.system)
            axes.tick_params(labelbottom=row == len(panels) - 1)
        axes.set_xlabel(f"x ({result.system.label(LENGTH)})")
    return picture


@styled
def draw_model(problem: Problem, case: str | None = None, margins: tuple[float, float] = (0.05, 0.03)) -> Figure:
    """Sketch a model that need not be able to stand, with the loads of one case if asked. Margins are shares."""
    picture, left, across = Figure(figsize=(_COLUMN + 1, 1)), margins[0], 1 - sum(margins)
    axes = picture.add_axes((left, 0, across, 1))
    tall, key = draw_sketch(axes, problem, case)
    picture.set_figheight(height := tall + key + 0.02)
    axes.set_position((left, 1 - tall / height, across, tall / height))
    return picture


def _sketch(axes: Axes, problem: Problem, envelope: Envelope, titled: bool) -> tuple[float, float]:
    cases = envelope.results
    if titled:
        many = f"Envelope of {len(cases)} cases: {'; '.join(envelope.cases)}"
        axes.set_title(fit(case_title(cases[0]) if len(cases) == 1 else many, 70), pad=4, y=1)
    return draw_sketch(axes, problem, cases[0].name if len(cases) == 1 else None)


def _panel(axes: Axes, name: str, traces: list[Trace], envelope: Envelope, x: Floats, units: UnitSystem) -> None:
    cases = envelope.results
    is_banded = len(cases) > 1
    if is_banded and name == "Moment":
        traces = traces[:1]
    # A band takes in both surfaces of a face, since four bands would hide each other.
    groups = [[t for t in traces if t.colour == colour] for colour in dict.fromkeys(t.colour for t in traces)]
    for group in groups if is_banded else [[trace] for trace in traces]:
        fields = [(case, trace.field) for case in cases for trace in group]
        values = np.array([np.zeros_like(x) if is_zero(case, field) else case[field](x) for case, field in fields])
        low, high, trace = values.min(axis=0), values.max(axis=0), group[0]
        axes.plot(
            x,
            high,
            label=trace.field.split("_")[1] if is_banded and trace.field in SURFACES else trace.label,
            linewidth=1.3,
            **trace.style,
        )
        if is_banded:
            axes.plot(x, low, linewidth=1.3, **trace.style)
        if is_banded or len(traces) == 1:
            axes.fill_between(x, low if is_banded else 0, high, color=trace.colour, alpha=0.1, linewidth=0)
    axes.axhline(0, color=GREY, linewidth=0.7, zorder=1)
    axes.set_title(name, pad=4, y=1)  # a given y spares matplotlib a search for it
    unit = units.written(FIELDS[traces[0].field].dimension, float(np.abs(axes.dataLim.intervaly).max()))
    axes.set_ylabel(read_in(axes.yaxis, unit))
    axes.yaxis.set_label_coords(-0.68 / _COLUMN, 0.5)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    strength = _draw_slip(axes, envelope, units) if traces[0].field == "shear_flow" else None
    _label_peaks(axes, traces, envelope, unit, strength or 0.0)
    mark_supports(axes, cases[0].solution.mesh.member)
    if len(traces) > 1 or strength is not None:
        axes.legend(
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=5,
            borderpad=0,
            borderaxespad=0.3,
            columnspacing=1.2,
            handlelength=2.4,
        )


def _draw_slip(axes: Axes, envelope: Envelope, units: UnitSystem) -> float | None:
    """Draw each slip strength both ways, and shade where any case slides. Return the greatest on the scale."""
    runs = sorted({run for case in envelope.results for run in _strength_runs(case)})
    if not runs:
        return None
    strengths, starts, ends = np.transpose(runs)
    least, most = (units.show(each, LINE_LOAD, 3) for each in (strengths.min(), strengths.max()))
    label = (
        f"slip strength {most if least == most else units.show_range(strengths.min(), strengths.max(), LINE_LOAD, 3)}"
    )
    peak = max(abs(case.shear_flow.peak.value) for case in envelope.results)
    # A strength far above the shear flow would flatten it, so it is only named.
    if not len(near := strengths[strengths <= 3 * peak]):
        label += ", off the scale"
    both = np.concatenate((strengths, -strengths)), np.tile(starts, 2), np.tile(ends, 2)
    axes.hlines(*both, color=CORE, linewidth=0.9, linestyles="dashed", label=label, zorder=1.5)
    if lengths := [(each.start, each.end - each.start) for case in envelope.results for each in case.sliding]:
        shade: dict[str, Any] = {"color": CORE, "alpha": 0.2, "linewidth": 0, "zorder": 0.5}
        axes.broken_barh(lengths, (0, 1), transform=axes.get_xaxis_transform(), label="slides", **shade)
    return float(near.max(initial=0.0))


def _strength_runs(case: CaseResult) -> Iterator[tuple[float, float, float]]:
    """Yield each slip strength along the beam, with where it starts and ends."""
    member = case.solution.mesh.member
    if member.can_slip:
        edges = sorted({0.0, float(member.length), *(float(x) for stretch in member.stretches for x in stretch[:2])})
        for start, end in pairwise(edges):
            strength = case.section_at((start + end) / 2).core.slip_strength
            if strength is not None and strength < np.inf:
                yield float(strength), start, end


def _label_peaks(axes: Axes, traces: list[Trace], envelope: Envelope, unit: Written, clear: float) -> None:
    """Label the greatest value above every line and the least below, and beyond ±`clear`, so nothing overlaps."""
    member = envelope.results[0].solution.mesh.member
    units, length = member.units, float(member.length)
    cases = {case.name: case for case in envelope.results}
    fields = {trace.field: f"{trace.label} " * (len(traces) > 1) for trace in traces}
    top = max(((envelope.max(field), field) for field in fields), key=lambda pair: pair[0].value)
    bottom = min(((envelope.min(field), field) for field in fields), key=lambda pair: pair[0].value)
    high, low = (tidy(cases[peak.case], peak.value, FIELDS[field].dimension) for peak, field in (top, bottom))
    high, low, downward = max(high, 0.0), min(low, 0.0), traces[0].field.endswith("deflection")
    spread = high - low
    shown = [(pair, sign) for pair, sign, size in ((top, 1, high), (bottom, -1, -low)) if size > 1e-3 * spread]
    high, low = max(high, clear), min(low, -clear)
    spread = high - low
    inches = axes.bbox.height / axes.figure.dpi
    room = {sign: spread * _LABEL / (inches - len(shown) * _LABEL) for _, sign in shown}
    limits = (low - room.get(-1, 0.08 * spread), high + room.get(1, 0.08 * spread)) if spread else (-1.0, 1.0)
    axes.set_ylim(limits[::-1] if downward else limits)
    if not spread:
        axes.set_yticks([0])
        axes.annotate(
            "zero throughout", (length / 2, 0), (0, 4), textcoords="offset points", ha="center", fontsize=8, color=GREY
        )
    for (peak, field), sign in shown:
        text = f"{with_minus(unit.show(peak.value, field_digits(field)))} at {place(peak.at, units)}"
        text = fields[field] + text + f" ({fit(peak.case, 42)})" * (len(cases) > 1)
        upward, reach = (sign > 0) != downward, width_of(text, 8) / points_across(axes) * 1.04 * length / 2
        middle = min(max(peak.at, reach), length - reach)
        axes.plot(peak.at, peak.value, "o", color=INK, markersize=3)
        axes.annotate(
            text,
            (middle, high if sign > 0 else low),
            (0, 3 if upward else -3),
            textcoords="offset points",
            ha="center",
            va="bottom" if upward else "top",
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0},
            fontsize=8,
        )
