"""The figure of the bow study."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbfem.analysis.results import is_zero
from tbfem.quantities.units import LENGTH, LINE_LOAD, STRESS, SYSTEMS, Dimension, UnitSystem
from tbfem.studies.bow import BowStudy, ThermalCase
from tbfem.studies.seasons import Seasons
from tbfem.writers.plots.scales import mark_supports, read_as, read_in
from tbfem.writers.plots.style import GREY, INTERIOR, fit, label_axes, line_style, styled

_MOST_NAMED_STEPS = 16
_FADED: dict[str, Any] = {"alpha": 0.45, "linewidth": 0.9}
_BROAD: dict[str, Any] = {"alpha": 0.3, "linewidth": 4, "linestyle": "-"}


def core_axis(axes: Axes, is_modulus: bool, units: UnitSystem) -> tuple[str, str]:
    """Write the ticks of a logarithmic axis of cores in the usual unit of stress, and return its name and unit."""
    return "core shear modulus G" if is_modulus else "core stiffness c", read_in(axes.xaxis, units.written(STRESS, 0))


@styled
def draw_bow(study: BowStudy) -> Figure:
    cases, units = list(study.cases.values()), SYSTEMS[study.units]
    has_core, can_slip = cases[0].shear_flow is not None, any(case.slipping for case in cases)
    scanned = {index: case for index, case in enumerate(cases) if len(case.core_effects) > 1}
    panels: list[Any] = [
        ["shape"] * 2,
        *[["flow"] * 2] * has_core,
        *[["left", "set"]] * can_slip,
        *([f"history {name}"] * 2 for name in study.histories),
        *[["bow", "peak"]] * bool(scanned),
    ]
    picture = Figure(figsize=(6.75, 0.6 + 2 * len(panels)), layout="constrained")
    axes = picture.subplot_mosaic(panels)
    for index, case in enumerate(cases):
        _draw_case(axes, case, line_style(index))
    for index, case in scanned.items():
        _draw_scan(axes, case, line_style(index), units)
    for name, seasons in study.histories.items():
        _draw_seasons(axes[f"history {name}"], seasons, units)
    for panel, title, what in (
        ("shape", "Bow, inward drawn down", ("deflection", LENGTH)),
        ("flow", "Shear flow", ("shear flow", LINE_LOAD)),
        ("left", "Bow left when unloaded", ("deflection", LENGTH)),
        ("set", "Set slip left when unloaded", ("set slip", LENGTH)),
    ):
        if panel in axes:
            axes[panel].set_title(title)
            mark_supports(axes[panel], cases[0].result.solution.mesh.member)
            label_axes(axes[panel], ("x", units.length), (what[0], read_as(axes[panel].yaxis, what[1], units)))
            axes[panel].yaxis.set_inverted(what[0] == "deflection")
    if scanned:
        axes["bow"].set_title("Elastic cores (• is the model's)" if can_slip else "Against the core (• is the model's)")
    picture.legend(loc="outside upper center", ncols=min(len(cases), 3) if can_slip and len(cases) > 1 else 4)
    return picture


def _draw_case(axes: dict[Any, Axes], case: ThermalCase, style: dict[str, Any]) -> None:
    curves: list[Any] = [("shape", case.result, "deflection", ", elastic" if case.slipping else "", {})]
    if case.shear_flow:
        curves.insert(0, ("shape", case.rigid, "deflection", ", rigid core", _FADED))
        curves.append(("flow", case.result, "shear_flow", None, {}))
    if (slipping := case.slipping) and slipping.unloaded:
        curves += [
            ("shape", slipping.result, "deflection", ", slipping", _BROAD),
            ("flow", slipping.result, "shear_flow", None, _BROAD),
            ("left", slipping.unloaded.result, "deflection", None, _BROAD),
            ("set", slipping.unloaded.result, "set_slip", None, _BROAD),
        ]
    for panel, result, field, kind, look in curves:
        x = (case.result if result is case.rigid else result).stations()
        label = None if kind is None else f" {fit(case.name, 24)}{kind}"
        axes[panel].plot(x, result[field](x) * (not is_zero(result, field)), label=label, **(style | look))


def _draw_scan(axes: dict[Any, Axes], case: ThermalCase, style: dict[str, Any], units: UnitSystem) -> None:
    effects = case.core_effects
    cores, own = (
        [e.shear_modulus or e.stiffness for e in effects],
        [i for i, e in enumerate(effects) if e.multiple == 1],
    )
    panels: Sequence[tuple[str, list[float], tuple[str, Dimension]]] = (
        ("bow", [e.bow for e in effects], ("greatest bow", LENGTH)),
        ("peak", [e.shear_flow for e in effects], ("peak shear flow", LINE_LOAD)),
    )
    for panel, values, what in panels:
        axes[panel].semilogx(cores, values, marker="o", markevery=own, markersize=4, **style)
        label_axes(
            axes[panel],
            core_axis(axes[panel], effects[0].shear_modulus is not None, units),
            (what[0], read_as(axes[panel].yaxis, what[1], units)),
        )


def _draw_seasons(axes: Axes, seasons: Seasons, units: UnitSystem) -> None:
    steps = seasons.steps
    axes.plot([0.0, *(step.bow for step in steps)], color=INTERIOR, marker="o", markersize=3)
    ends = range(0, len(steps) + 1, len(steps) // len(seasons.cycles))
    for end in ends:
        axes.axvline(end, color=GREY, linewidth=0.6)
    if is_named := len(steps) <= _MOST_NAMED_STEPS:
        axes.set_xticks(range(1, len(steps) + 1), [fit(step.name, 12) for step in steps], rotation=30, ha="right")
    else:
        axes.set_xticks(ends, [str(cycle) for cycle in range(len(ends))])
    axes.invert_yaxis()
    axes.set_title(f"History {fit(seasons.name, 24)}, over {len(seasons.cycles)} cycles: {seasons.trend}")
    label_axes(axes, ("step" if is_named else "cycles", ""), ("bow", read_as(axes.yaxis, LENGTH, units)))
