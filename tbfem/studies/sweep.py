"""Solve a model for many values of its parameters."""

from __future__ import annotations

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tbfem import limits
from tbfem.analysis.cases import has_range, prepare, select_cases
from tbfem.analysis.cautions import input_cautions
from tbfem.design.inquiry import rules_of
from tbfem.design.plan import Plan
from tbfem.design.slipping import ALLOWED, has_slip_strength, lets_slip
from tbfem.design.stresses import lacking_lateral_sides
from tbfem.errors import InputError, Kind, Message, kind_of, listing, quote
from tbfem.model.document import Model, require_parameters
from tbfem.quantities.arrays import Floats, Indices
from tbfem.resolve import Problem
from tbfem.studies.batch import CHECKS, UTILISATION, Outcome, solve_batch

# Called with the number of beams done, and the total.
Progress = Callable[[int, int], object]

_NODES_PER_CHUNK = 12_000


@dataclass(frozen=True, eq=False)
class SweptCase:
    """One case at every point. Each array has the sweep's shape, and is nan where `reasons` has the point's index.

    The peaks are magnitudes; in a case that is checked, the greatest over the ranges that the check covers.
    `utilisation` is nan too for a case that no check uses, and None without `[design]`.
    `max_stress` includes that of a lateral load, and `max_shear_flow` is nan for one piece of metal.
    """

    max_deflection: Floats
    max_stress: Floats
    max_shear_flow: Floats
    utilisation: Floats | None
    reasons: Mapping[tuple[int, ...], str]
    _governing: Indices

    @property
    def governing(self) -> NDArray[np.str_]:
        """The check that gives each utilisation, or an empty string."""
        return np.array([*CHECKS, ""])[self._governing]


@dataclass(frozen=True, eq=False)
class Sweep(Mapping[str, SweptCase]):
    """The swept cases by name. `parameters` has each one's value at every point, in the model's own units."""

    units: str
    shape: tuple[int, ...]
    parameters: Mapping[str, Floats]
    warnings: tuple[str, ...]
    _cases: dict[str, SweptCase]
    problem: Problem

    def __getitem__(self, name: str) -> SweptCase:
        return self._cases[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return (
            f"<Sweep of {' × '.join(map(str, self.shape))} beams over {', '.join(self.parameters)}: {', '.join(self)}>"
        )


def sweep(
    model: Model,
    values: Mapping[str, ArrayLike],
    *,
    paired: bool = False,
    cases: str | Iterable[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Solve every combination of the parameters' values, or with `paired` the first of each, the second, and so on.

    A grid has one axis for each parameter, in the order given. Work is shared among all cores, or given to
    `executor` in chunks that can be pickled.
    """
    problem = Plan(prepare(model)).problem
    names = [case.name for case in select_cases(problem, cases)]
    axes = _axes(problem.model, values)
    shape = _shape(axes, paired, len(names))
    spread = axes.values() if paired else np.meshgrid(*axes.values(), indexing="ij", sparse=True)
    points = {name: np.broadcast_to(axis, shape) for name, axis in zip(axes, spread, strict=True)}

    total = math.prod(shape)
    figures, governing = np.empty((4, len(names), total)), np.empty((len(names), total), np.int8)
    reasons: list[dict[tuple[int, ...], str]] = [{} for _ in names]
    for start, outcome in _run(problem, points, names, executor):
        stop = start + outcome.governing.shape[1]
        figures[:, :, start:stop], governing[:, start:stop] = outcome.figures, outcome.governing
        if outcome.reasons:
            rows, beams = np.array(list(outcome.reasons)).T
            places = np.transpose(np.unravel_index(beams + start, shape)).tolist()
            for row, place, reason in zip(rows, places, outcome.reasons.values(), strict=True):
                reasons[row][tuple(place)] = reason
        if progress:
            progress(stop, total)

    figures.flags.writeable = False
    swept = {}
    for row, name in enumerate(names):
        deflection, stress, flow, used = figures[:, row].reshape(4, *shape)
        utilisation = used if problem.limits else None
        swept[name] = SweptCase(deflection, stress, flow, utilisation, reasons[row], governing[row].reshape(shape))
    return Sweep(problem.member.units.name, shape, points, tuple(_cautions(problem, names)), swept, problem)


class Verdicts(NamedTuple):
    """What `check` would say of each beam. `utilisation` is nan for those in `reasons`."""

    utilisation: Floats
    governing: NDArray[np.str_]
    reasons: dict[int, Message]


def verdicts(
    model: Model, values: Mapping[str, ArrayLike], executor: Executor | None = None, progress: Progress | None = None
) -> Verdicts:
    """Judge a beam for the first of each parameter's values, for the second, and so on."""
    problem = prepare(model)
    axes = _axes(problem.model, values)
    (total,) = _shape(axes, True, 1)
    used, governing = np.empty(total), np.empty(total, np.int8)
    reasons: dict[int, Message] = {}
    for start, outcome in _run(problem, {n: np.broadcast_to(v, total) for n, v in axes.items()}, None, executor):
        stop = start + outcome.governing.shape[1]
        used[start:stop], governing[start:stop] = outcome.figures[UTILISATION, 0], outcome.governing[0]
        reasons |= {start + beam: reason for (_, beam), reason in outcome.reasons.items()}
        if progress:
            progress(stop, total)
    return Verdicts(used, np.array([*CHECKS, ""])[governing], reasons)


def _cautions(problem: Problem, names: list[str]) -> Iterator[str]:
    plan = Plan(problem)
    checked = plan.counted(rules_of(plan)).intersection(names) if problem.limits else frozenset()
    for caution in input_cautions(problem):
        if not checked or kind_of(caution) not in (Kind.LOW_END, Kind.ONE_CORE):
            yield caution
    if lacking := lacking_lateral_sides(problem.member):
        left_out = ", and the utilisation leaves that stress out" * bool(checked)
        yield f"the stress of the lateral load needs {listing(lacking)}, so max_stress is empty{left_out}."
    if checked and lets_slip(problem):
        yield ALLOWED
    elif checked and has_slip_strength(problem):
        yield (
            "a checked case's figures are for a core that does not slip, unlike those of `tbfem solve`."
            " To let it slip, give design.allow_slip and design.slip_limit."
        )
    cases = [problem.cases[name] for name in names]
    if checked and (problem.climate or any(len(c.cores) > 1 or has_range(problem.member, c) for c in cases)):
        if problem.member.is_one_piece:
            yield "a checked case's figures are the greatest over the climate's ranges."
            return
        others = " Other rows are as `tbfem solve` gives them, with one core at its low end." * (
            len(checked) < len(names)
        )
        yield f"a checked case's figures are the greatest over its cores and the climate's ranges.{others}"


def _axes(model: Model, values: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    if not values:
        raise InputError("a sweep needs at least one parameter to vary.")
    require_parameters(model, values)
    axes = {}
    for name, given in values.items():
        try:
            axes[name] = axis = np.array(given, dtype=float, ndmin=1)
        except (TypeError, ValueError):
            raise InputError(f"the values of {quote(name)} must be numbers, in the model's units.") from None
        if axis.ndim > 1 or not axis.size or not np.isfinite(axis).all():
            raise InputError(f"the values of {quote(name)} must be a flat list of one or more finite numbers.")
    return axes


def _shape(axes: Mapping[str, Floats], paired: bool, cases: int) -> tuple[int, ...]:
    shape = tuple(map(len, axes.values()))
    if paired and len(set(shape) - {1}) > 1:
        raise InputError(f"paired values must be equal in number, and these are {', '.join(map(str, shape))}.")
    shape = (max(shape),) if paired else shape
    if math.prod(shape) * cases > limits.SWEEP_BEAMS:
        raise InputError(f"the sweep has {math.prod(shape) * cases:,} rows. The limit is {limits.SWEEP_BEAMS:,}.")
    return shape


def _run(
    problem: Problem, points: Mapping[str, Floats], cases: list[str] | None, executor: Executor | None
) -> Iterator[tuple[int, Outcome]]:
    """Yield each chunk's first index and outcome, in order, with only a few chunks in hand at a time."""
    member, total = problem.member, next(iter(points.values())).size
    nodes = member.node_estimate + len(member.gaps) ** 2 // 50
    # A design's chunk is solved in batches of its own, so it need only leave work for every core.
    size = max(_NODES_PER_CHUNK // (nodes * (1 + len(problem.cases) // 8 if problem.limits else 1)), 2)
    chunks = (
        (start, {name: axis.flat[start : start + size] for name, axis in points.items()})
        for start in range(0, total, size)
    )
    if executor is None and total <= size:
        yield from ((start, solve_batch(problem.model, chunk, cases)) for start, chunk in chunks)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    in_hand = 2 * cores if executor is None else 1024
    pending: deque[tuple[int, Future[Any]]] = deque()
    with ThreadPoolExecutor(cores) if executor is None else nullcontext(executor) as pool:
        try:
            for start, chunk in chunks:
                pending.append((start, pool.submit(solve_batch, problem.model, chunk, cases)))
                if len(pending) > in_hand:
                    yield pending[0][0], pending.popleft()[1].result()
            while pending:
                yield pending[0][0], pending.popleft()[1].result()
        finally:
            for _, future in pending:
                future.cancel()
