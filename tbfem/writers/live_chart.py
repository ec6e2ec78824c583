"""One case's diagrams as the options of an ECharts chart, which reads out values under the pointer.

No text of the user's goes into it.
"""

from __future__ import annotations

import json
from typing import Any, NamedTuple

import numpy as np

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult, is_zero, tidy
from tbfem.design.rule import Check
from tbfem.model.fields import FIELDS
from tbfem.quantities.arrays import Floats
from tbfem.writers.plots.diagrams import Trace, panels_for
from tbfem.writers.plots.governing import judged_fields
from tbfem.writers.plots.style import EXTERIOR, FAINT, GREY, INK, INTERIOR
from tbfem.writers.text.result import place

# Shares of the width, left and right. A sketch with the same ones stands square above the chart.
MARGINS = (0.08, 0.03)
# In pixels.
_TITLE, _PANEL, _FOOT, _NARROW = 26, 62, 26, 600
_DASHES = ("solid", [6, 3], [2, 2], [7, 2, 2, 2], [4, 4])
_OVERHANG = 0.02
_READOUT = """(points, units, length) => {
  const row = (name, value, digits, unit) => `<span>${name}</span><b>${Number(value.toPrecision(digits))} ${unit}</b>`;
  const rows = points.toSorted((a, b) => a.seriesIndex - b.seriesIndex)
    .map(point => row(point.seriesName, point.value[1], 4, units[point.seriesIndex]));
  return `<div>${row("x", points[0].value[0], 5, length)}${rows.join("")}</div>`;
}"""


class Chart(NamedTuple):
    options: dict[str, Any]
    height: int
    fields: tuple[str, ...]


def chart_of(case: CaseResult, check: Check | None = None) -> Chart:
    """With a check, its place is marked on every diagram."""
    member, x = case.solution.mesh.member, case.stations()
    panels, length = _panels(case, check), float(member.length)
    parts: dict[str, list[Any]] = {"grid": [], "title": [], "legend": [], "xAxis": [], "yAxis": [], "series": []}
    units: list[str] = []
    for index, (name, traces) in enumerate(panels.items()):
        top, dimension = index * (_TITLE + _PANEL), FIELDS[traces[0].field].dimension
        named = [trace for trace in traces if trace.label == "total"] or traces
        peak, label = max(((case[each.field].peak, each.label) for each in named), key=lambda at: abs(at[0].value))
        value = tidy(case, peak.value, dimension)
        unit = member.units.written(dimension, value)
        reached = f"{unit.show(value)} at {place(peak.at, member.units)}" if value else "none"
        reached += f", {label}" * bool(value and len(named) > 1)
        series = [_series(case, trace, x, unit.size, index) for trace in traces]
        units += [unit.label] * len(traces)
        series[0] |= _marks(case, check)
        sides = {"left": f"{MARGINS[0]:.0%}", "right": f"{MARGINS[1]:.0%}"}
        parts["series"] += series
        parts["grid"].append(sides | {"outerBoundsMode": "none"})
        parts["title"].append(
            {
                "text": f"{{name|{name}}}  {reached}", "left": sides["left"], "top": top + 9, "padding": 0,
                "textStyle": {"fontSize": 12, "fontWeight": "normal", "rich": {"name": {"fontWeight": "bold"}}},
            }
        )  # fmt: skip
        labels = {each["name"]: trace.label for each, trace in zip(series, traces, strict=True) if len(traces) > 1}
        parts["legend"].append(
            {
                "data": list(labels), ":formatter": f"name => ({json.dumps(labels)})[name]", "right": sides["right"],
                "padding": 0, "itemGap": 7, "itemWidth": 16, "itemHeight": 0, "selectedMode": False,
                "textStyle": {"fontSize": 11},
            }
        )  # fmt: skip
        parts["xAxis"].append(_along(length, member.units.length, index, is_last=index == len(panels) - 1))
        parts["yAxis"].append(
            {
                "gridIndex": index, "splitNumber": 3, "inverse": traces[0].field.endswith("deflection"),
                "axisLabel": {"fontSize": 10, ":formatter": "value => String(value)"}, "axisLine": {"show": False},
                "axisTick": {"show": False}, "splitLine": {"lineStyle": {"color": FAINT}},
            }
        )  # fmt: skip
    readout = f"points => ({_READOUT})(points, {json.dumps(units)}, {json.dumps(member.units.length)})"
    whole = {
        "animation": False,
        "tooltip": {"trigger": "axis", "confine": True, "className": "readout", ":formatter": readout},
        "axisPointer": {"link": [{"xAxisIndex": "all"}]},
        # A narrow chart has no room for a title and its legend on one line.
        "media": [
            {"query": {"maxWidth": _NARROW}, "option": _stacked(parts["legend"], drop=12)},
            {"option": _stacked(parts["legend"], drop=0)},
        ],
    }
    fields = tuple(trace.field for traces in panels.values() for trace in traces)
    return Chart(parts | whole, len(panels) * (_TITLE + _PANEL) + _FOOT, fields)


def _stacked(legends: list[dict[str, Any]], drop: int) -> dict[str, Any]:
    """Place the legends and the diagrams. A legend stands `drop` pixels below its title, at its diagram's cost."""
    rows = [(index * (_TITLE + _PANEL), drop if legend["data"] else 0) for index, legend in enumerate(legends)]
    return {
        "legend": [{"top": top + 9 + taken} for top, taken in rows],
        "grid": [{"top": top + _TITLE + taken, "height": _PANEL - taken} for top, taken in rows],
    }


def _panels(case: CaseResult, check: Check | None) -> dict[str, list[Trace]]:
    """What a check judges is drawn even if it has no diagram of its own."""
    panels = panels_for(Envelope((case,)))
    drawn = {trace.field for traces in panels.values() for trace in traces}
    judged = judged_fields(check, case) if check else ()
    if not (more := [field for field in judged if field in case.field_names and field not in drawn]):
        return panels
    traces = [
        Trace(field, FIELDS[field].title.partition(", ")[2], colour, dashes)
        for dashes, (field, colour) in enumerate(zip(more, (EXTERIOR, INTERIOR, INK), strict=False))
    ]
    return {FIELDS[more[0]].title.partition(",")[0].capitalize(): traces} | panels


def _series(case: CaseResult, trace: Trace, x: Floats, size: float, panel: int) -> dict[str, Any]:
    values = 0 * x if is_zero(case, trace.field) else case[trace.field](x) / size
    # Round-off beside the peak would be read out as a value.
    values[np.abs(values) < 1e-10 * np.abs(values).max()] = 0.0
    return {
        "type": "line", "name": FIELDS[trace.field].title, "xAxisIndex": panel, "yAxisIndex": panel,
        "data": np.column_stack((x, values)).tolist(), "symbol": "none", "color": trace.colour, "silent": True,
        "lineStyle": {"width": 1.6, "type": _DASHES[trace.dashes]}, "emphasis": {"disabled": True},
    }  # fmt: skip


def _marks(case: CaseResult, check: Check | None) -> dict[str, Any]:
    held = {"color": GREY, "type": "solid", "width": 0.6}
    lines = [{"xAxis": reaction.at, "lineStyle": held} for reaction in case.reactions[:60]]
    if check:
        lines.append({"xAxis": check.at, "lineStyle": {"color": EXTERIOR, "type": "solid", "width": 4, "opacity": 0.5}})
    stretches = [[{"xAxis": end} for end in check.extent]] if check and check.extent else []
    return {
        "markLine": {"data": lines, "symbol": "none", "label": {"show": False}, "silent": True, "precision": 12},
        "markArea": {"data": stretches, "itemStyle": {"color": EXTERIOR, "opacity": 0.08}, "silent": True},
    }


def _along(length: float, unit: str, panel: int, is_last: bool) -> dict[str, Any]:
    label = json.dumps(f" {unit}")
    return {
        "type": "value", "gridIndex": panel, "min": -_OVERHANG * length, "max": (1 + _OVERHANG) * length,
        "splitLine": {"show": False}, "axisTick": {"show": False}, "axisLine": {"lineStyle": {"color": GREY}},
        "axisLabel": {
            "show": is_last, "fontSize": 10, "showMinLabel": False, "showMaxLabel": False,
            ":formatter": f"value => value + {label}",
        },
    }  # fmt: skip
