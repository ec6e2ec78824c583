"""Solve one model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from tbfem.analysis.cases import (
    describe_fault,
    may_skip,
    prepare,
    require_room,
    select_cases,
    skipped_warning,
    solve_cases,
)
from tbfem.analysis.cautions import input_cautions, result_cautions
from tbfem.analysis.envelope import Envelope
from tbfem.analysis.histories import solve_history
from tbfem.analysis.results import CaseResult
from tbfem.errors import InputError, UnstableError, listing, quote, suggest
from tbfem.model.document import UNLOADED, Model
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import UnitSystem
from tbfem.resolve import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Result(Mapping[str, CaseResult]):
    """The solved load cases and combinations of a model, by name."""

    problem: Problem
    _cases: dict[str, CaseResult]
    _skipped: dict[str, str]

    def __getitem__(self, name: str) -> CaseResult:
        if name not in self._cases:
            raise KeyError(self._skipped.get(name) or f"{quote(name)} is not a case. {suggest(str(name), self._cases)}")
        return self._cases[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return f"<Result in {self.units}: {', '.join(self._cases)}>"

    @property
    def model(self) -> Model:
        return self.problem.model

    @property
    def units(self) -> str:
        """The name of the unit system that every figure is in."""
        return self.problem.member.units.name

    @property
    def system(self) -> UnitSystem:
        return self.problem.member.units

    @lazy
    def warnings(self) -> tuple[str, ...]:
        """What is legal but suspect in the model or its results, and the load cases that were skipped."""
        skipped = map(skipped_warning, self._skipped.values())
        left_out = (
            f"the history {quote(name)} is left out, since it needs {listing(map(quote, lacking))} too."
            for name in self.problem.histories
            if (lacking := self._unsolved_in(name))
        )
        return (*input_cautions(self.problem), *skipped, *left_out, *result_cautions(self._cases.values()))

    @lazy
    def histories(self) -> Mapping[str, tuple[CaseResult, ...]]:
        """The end of each step of the model's histories, if all of their cases were solved."""
        return {
            name: solve_history(self.problem, steps, title=name)
            for name, steps in self.problem.histories.items()
            if not self._unsolved_in(name)
        }

    def _unsolved_in(self, history: str) -> list[str]:
        return [name for name in dict.fromkeys(self.problem.histories[history]) if name not in (*self, UNLOADED)]

    @lazy
    def envelopes(self) -> Mapping[str, Envelope]:
        """The envelopes that the model names, if all of their cases were solved."""
        listed = self.model.envelopes.items()
        return {name: self.envelope(*cases) for name, cases in listed if all(case in self._cases for case in cases)}

    def envelope(self, *cases: str) -> Envelope:
        """Return the envelope of the named cases, or of all."""
        return Envelope(tuple(self[name] for name in cases or self._cases))

    def to_dict(self, at: Iterable[float | str] | None = None) -> dict[str, Any]:
        """Return what `tbfem solve --json` prints, with the stations `at` or else enough to draw every field."""
        from tbfem.writers.json_result import result_data

        return result_data(self, at)

    def plot(self, *cases: str, envelope: bool = False) -> Figure:
        """Draw the beam and its diagrams for the named cases, or for all: each as a line, or together as a band."""
        from tbfem.writers.plots.diagrams import draw_diagrams

        return draw_diagrams(self, cases or tuple(self), envelope)

    def _repr_html_(self) -> str:
        from tbfem.writers.notebook import result_html

        return result_html(self)


def solve(model: Model, cases: str | Iterable[str] | None = None) -> Result:
    """Solve a model's load cases and combinations, or only the named ones.

    Raise `InputError` for a faulty model, and `UnstableError` for one that cannot stand.
    """
    return solve_problem(prepare(model), cases)


def solve_problem(problem: Problem, cases: str | Iterable[str] | None = None) -> Result:
    chosen = select_cases(problem, cases)
    solved: dict[str, CaseResult] = {}
    skipped: dict[str, str] = {}
    refusals: list[str] = []
    for case, structure, solution in solve_cases(problem.member, chosen):
        if structure.mechanisms:
            raise UnstableError(structure.mechanisms[0], problem.source)
        require_room(structure, len(chosen), problem.source)
        if fault := solution.faults.get(0):
            skipped[case.name] = describe_fault(case, fault)
            if cases is not None or not may_skip(case, fault):
                refusals.append(skipped[case.name])
        elif np.abs(solution.state.motion).max() < 1e100:
            solved[case.name] = CaseResult(case, solution)
        else:
            raise InputError("has values too far apart in size to be solved. Check their units.", problem.source)
    if refusals or not solved:
        raise UnstableError(refusals or skipped.values() or "has no case to solve.", problem.source)
    return Result(problem, solved, skipped)


def with_envelope(result: Result) -> Result:
    """Return the result with one more envelope, over all of its cases."""
    name = next(name for name in ("all" + "_" * n for n in count()) if name not in result.model.envelopes)
    model = result.model.replace(envelopes={**result.model.envelopes, name: list(result)})
    return replace(result, problem=replace(result.problem, model=model))
