"""Follow a beam from case to case, keeping what its core has slipped."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tbfem import limits
from tbfem.analysis.cases import describe_fault, member_for, require_room, select_cases, solve_cases
from tbfem.analysis.results import CaseResult
from tbfem.errors import InputError, Message, UnstableError, kind_of, quote
from tbfem.model.document import UNLOADED
from tbfem.model.member import LoadSet, Member
from tbfem.resolve import Problem
from tbfem.solver import Solution, Structure


def solve_history(
    problem: Problem, names: Sequence[str], cycles: int = 1, title: str | None = None
) -> tuple[CaseResult, ...]:
    """Return the end of each step, with the steps `names` gone through `cycles` times. `title` is for messages.

    The beam starts unloaded, and has never slipped.
    """
    if (count := len(names) * cycles) > limits.HISTORY_STEPS:
        raise InputError(f"has a history of {count} steps. The limit is {limits.HISTORY_STEPS}.", problem.source)
    loaded = {case.name: case for case in select_cases(problem, [name for name in names if name != UNLOADED])}
    members = {name: member_for(problem.member, case) for name, case in loaded.items()}
    first = Structure(next(iter(members.values()), problem.member))
    if first.mechanisms:
        raise UnstableError(first.mechanisms[0], problem.source)
    require_room(first, count, problem.source)
    steps = _steps(list(names) * cycles, loaded)
    ends = []
    for number, (case, solution) in enumerate(zip(steps, _follow(steps, members, problem), strict=True), 1):
        if fault := solution.faults.get(0):
            where = f"at step {number} of the history" + (f" {quote(title)}" if title else "")
            raise UnstableError(Message(f"{where}, {describe_fault(case, fault)}", kind_of(fault)), problem.source)
        ends.append(CaseResult(case, solution))
    return tuple(ends)


def _steps(names: Sequence[str], loaded: dict[str, LoadSet]) -> list[LoadSet]:
    """A beam that is unloaded keeps the core that it had."""
    steps: list[LoadSet] = []
    last = next(iter(loaded.values()), LoadSet(UNLOADED, {}))
    for name in names:
        last = loaded.get(name) or replace(last, name=UNLOADED, factors={}, is_combination=False)
        steps.append(last)
    return steps


def _follow(steps: Sequence[LoadSet], members: dict[str, Member], problem: Problem) -> Iterable[Solution]:
    if not problem.member.can_slip:
        return _each_alone(steps, problem)
    from tbfem.solver.subdivided.slipping import Step, follow

    start = member_for(problem.member, steps[0])
    return follow([Step(members.get(case.name) if n else start, case.factors) for n, case in enumerate(steps)])


def _each_alone(steps: Sequence[LoadSet], problem: Problem) -> Iterable[Solution]:
    """An elastic beam remembers nothing."""
    for _, structure, solution in solve_cases(problem.member, steps):
        if structure.mechanisms:
            raise UnstableError(structure.mechanisms[0], problem.source)
        yield solution
