"""The dimensioned sketch of a model, with a case's loads, and a key below for what has no room on it."""

from __future__ import annotations

from matplotlib.axes import Axes

from tbfem.resolve import Problem
from tbfem.solver.element import build_elements
from tbfem.solver.loading import load_mesh
from tbfem.solver.mesh import build_mesh
from tbfem.writers.plots.beam import BOTTOM_EDGE, INCHES_PER_UNIT, draw_beam
from tbfem.writers.plots.labels import SIZE, points_across, wrapped
from tbfem.writers.plots.load_words import pressures, spread_loads, temperatures
from tbfem.writers.plots.loads import draw_loads
from tbfem.writers.plots.style import INK
from tbfem.writers.text.inputs import pitch_text

_MOST_LINES = 12
_LINE = 0.145  # inches


def draw_sketch(axes: Axes, problem: Problem, case: str | None) -> tuple[float, float]:
    """Draw on axes that have their width. Return the inches that they need in height, and the key below them."""
    member, key = problem.member, [f"pitch {pitch}"] if (pitch := pitch_text(problem)) else []
    top = 0.45 if case is None else 1.35
    key += draw_beam(axes, member, top)
    if case is not None:
        mesh, loads = build_mesh(member), problem.cases[case]
        loading = load_mesh(mesh, build_elements(mesh), loads.factors)
        key += [*pressures(problem, case), *spread_loads(mesh, loading), *temperatures(member, loads)]
        key += draw_loads(axes, mesh, loading)
    return (top - BOTTOM_EDGE) * INCHES_PER_UNIT, write_key(axes, key)


def write_key(axes: Axes, key: list[str]) -> float:
    lines = wrapped(key, points_across(axes))
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = ["… and more than there is room for: see the model's tables"]
    if lines:
        text = "\n".join(lines)
        axes.text(0, 0, text, transform=axes.transAxes, va="top", fontsize=SIZE, color=INK, linespacing=1.3, gid="key")
    return _LINE * len(lines)
