"""The longest span that passes the design check, for each wind pressure and bay width."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tbfem.analysis.cases import prepare
from tbfem.design.slipping import ALLOWED
from tbfem.design.verdict import check_problem
from tbfem.errors import InputError, Kind, kind_of
from tbfem.model.document import Model
from tbfem.quantities.arrays import Flags, Floats
from tbfem.quantities.units import LENGTH, STRESS
from tbfem.resolve.design import is_transoms
from tbfem.resolve.scope import POSITIVE
from tbfem.resolve.typed import typed_value
from tbfem.studies.span_template import Template, make_template
from tbfem.studies.sweep import verdicts


class _Effort(NamedTuple):
    scan_points: int
    refinement_points: int
    refinements: int


# Elastic beams are cheap in a batch. Those that slide are solved one by one, so halving takes the fewest.
_ELASTIC, _SLIPPING = _Effort(48, 7, 5), _Effort(16, 1, 12)


@dataclass(frozen=True, eq=False)
class SpanTable:
    """Arrays are by (pressure, width). `spans` is nan where none passes.

    `governing` is the check that a longer span fails, "search limit", or the reason that a longer span is invalid.
    `shorter_fails` marks cells in which some shorter span fails, as a thermal case can make it.
    """

    units: str
    title: str | None
    span_meaning: str
    pressures: Floats
    widths: Floats
    spans: Floats
    governing: NDArray[np.object_]
    shorter_fails: Flags
    unchecked: tuple[str, ...]
    warnings: tuple[str, ...]


class _Trials(NamedTuple):
    """By (cell, trial)."""

    passes: Flags
    is_valid: Flags
    cause: NDArray[np.object_]


def span_table(
    model: Model,
    pressures: Sequence[float | str],
    widths: Sequence[float | str],
    *,
    span: str | None = None,
    shortest: float | str = "0.5 m",
    longest: float | str = "15 m",
    executor: Executor | None = None,
) -> SpanTable:
    """Give every wind load each pressure and bay width in turn, and search for the longest span that passes.

    `span` names the parameter to vary. By default it is the one that the beam's length uses; if there is none,
    the whole layout is scaled. Wind loads keep their signs, and their ratios to the greatest of them.
    A parameter that gives a wind load's pressure or width changes wherever it is used.
    """
    problem = prepare(model)
    verdict, scope = check_problem(problem), problem.scope
    pressure = np.array([typed_value(scope, value, STRESS, "--pressure", POSITIVE) for value in pressures])
    width = np.array([typed_value(scope, value, LENGTH, "--width", POSITIVE) for value in widths])
    low, high = (
        typed_value(scope, v, LENGTH, name, POSITIVE) for v, name in ((shortest, "--shortest"), (longest, "--longest"))
    )
    if low >= high or not pressure.size or not width.size:
        raise InputError("a span table needs a pressure, a width, and a shortest span that is less than the longest.")
    template = _with_scaled_braces(make_template(problem, span), problem.model)
    per_length, per_stress = (1 / float(scope.convert(1.0, dimension)) for dimension in (LENGTH, STRESS))
    cells = [grid.reshape(-1, 1) for grid in np.meshgrid(pressure * per_stress, width * per_length, indexing="ij")]

    def attempt(spans: Floats) -> _Trials:
        columns = [column.ravel() for column in np.broadcast_arrays(spans * per_length, *cells)]
        values = template.values(*columns)
        return _Trials._make(part.reshape(spans.shape) for part in _judge(template.model, values, executor))

    effort = _SLIPPING if verdict.slip_allowed else _ELASTIC
    scanned = np.tile(np.geomspace(low, high, effort.scan_points), (len(cells[0]), 1))
    found, cause, gaps = _search(attempt, scanned, effort)
    shape = (len(pressure), len(width))
    warnings = (*template.warnings, *(w for w in verdict.warnings if kind_of(w) is not Kind.LARGE_DEFLECTION))
    warnings += (ALLOWED,) * verdict.slip_allowed
    return SpanTable(
        scope.units.name, model.title, template.span_meaning, pressure, width, found.reshape(shape),
        cause.reshape(shape), gaps.reshape(shape), verdict.unchecked, warnings,
    )  # fmt: skip


def _with_scaled_braces(template: Template, model: Model) -> Template:
    """Where the whole layout is scaled, the braces move with it."""
    if template.span in model.parameters or not model.design or not model.design.braces:
        return template
    scale = f"{template.span} / {template.model.parameters[template.span]!r}"
    braces = [at if is_transoms(at) else f"({at}) * {scale}" for at in model.design.braces]
    return replace(template, model=template.model.replace(design=model.design.replace(braces=braces)))


def _search(
    attempt: Callable[[Floats], _Trials], spans: Floats, effort: _Effort
) -> tuple[Floats, NDArray[np.object_], Flags]:
    """Scan for each cell's last passing span, since passing need not be monotonic, and then close in on its end."""
    trials, cell = attempt(spans), np.arange(len(spans))
    any_passes = trials.passes.any(axis=1)
    last = spans.shape[1] - 1 - trials.passes[:, ::-1].argmax(axis=1)
    shorter_fails = any_passes & (~trials.passes & trials.is_valid & (np.arange(spans.shape[1]) < last[:, None])).any(
        axis=1
    )
    following = np.minimum(last + 1, spans.shape[1] - 1)
    good, bad = spans[cell, last], spans[cell, following]
    cause = np.where(last == following, "search limit", trials.cause[cell, following])
    cause = np.where(any_passes, cause, trials.cause[cell, trials.is_valid.argmax(axis=1)])
    for _ in range(effort.refinements):
        edges = np.linspace(good, bad, effort.refinement_points + 2, axis=1)
        trials = attempt(edges[:, 1:-1])
        passed = np.cumprod(trials.passes, axis=1).sum(axis=1)
        good, bad = edges[cell, passed], edges[cell, passed + 1]
        moved = any_passes & (passed < effort.refinement_points)
        cause = np.where(moved, trials.cause[cell, np.minimum(passed, effort.refinement_points - 1)], cause)
    return np.where(any_passes, good, np.nan), cause, shorter_fails


def _judge(template: Model, values: dict[str, Floats], executor: Executor | None) -> _Trials:
    used, governing, reasons = verdicts(template, values, executor)
    cause = governing.astype(object)
    for index, reason in reasons.items():
        cause[index] = reason
    return _Trials(used <= 1, ~np.isnan(used), cause)
