"""Solve a problem's cases, sharing one factorisation among all that have the same core."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tbfem import limits
from tbfem.errors import InputError, Kind, Message, UnstableError, kind_of, quote, suggest
from tbfem.model.document import Model
from tbfem.model.member import LoadSet, Member
from tbfem.readers.attachments import attach_files
from tbfem.resolve import Problem, resolve
from tbfem.resolve.kept import kept
from tbfem.solver import Solution, Structure


def prepare(model: Model) -> Problem:
    """Read any files that a model built in Python names, and resolve it."""
    return kept(model) or resolve(attach_files(model))


def select_cases(problem: Problem, names: str | Iterable[str] | None) -> list[LoadSet]:
    """Return the named cases and combinations, or all of them."""
    if names is None:
        return list(problem.cases.values())
    wanted = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    if unknown := [name for name in wanted if name not in problem.cases]:
        raise InputError(
            [f"{quote(name)} is not a case. {suggest(name, problem.cases)}" for name in unknown], problem.source
        )
    return [problem.cases[name] for name in wanted]


def one_case(problem: Problem, name: str | None) -> LoadSet:
    """Return the named case, or the model's only one."""
    if name is None and len(problem.cases) > 1:
        raise InputError(
            f"has several cases. Choose one with --case: {', '.join(map(quote, problem.cases))}.", problem.source
        )
    return select_cases(problem, name)[0]


def member_for(member: Member, case: LoadSet) -> Member:
    """Return the member with the core that a plain solve of a case takes."""
    cored = member if case.core is None else member.with_cores(case.core.low)
    return cored if case.slip_strengths is None else cored.with_slip_strengths(case.slip_strengths)


def without_slip(problem: Problem) -> Problem:
    """Return the problem with cores that stay elastic, in every case."""
    if not problem.member.can_slip:
        return problem
    cases = {name: replace(case, slip_strengths=None) for name, case in problem.cases.items()}
    return replace(problem, member=problem.member.with_slip_strengths(None), cases=cases)


def has_range(member: Member, case: LoadSet) -> bool:
    return (case.core or member.core).high is not None


def solve_cases(member: Member, cases: Iterable[LoadSet]) -> Iterator[tuple[LoadSet, Structure, Solution]]:
    structures: dict[tuple[int, int], Structure] = {}
    for case in cases:
        if (core := (id(case.core), id(case.slip_strengths))) not in structures:
            structures[core] = Structure(member_for(member, case))
        structure = structures[core]
        yield case, structure, structure.solve(case.factors)


def describe_fault(case: LoadSet, fault: str) -> Message:
    noun = "combination" if case.is_combination else "case"
    return Message(f"the {noun} {quote(case.name)} {fault}", kind_of(fault))


def may_skip(case: LoadSet, fault: str) -> bool:
    """A load case need not stand on its own in gaps, since it may only ever act together with others."""
    return not case.is_combination and kind_of(fault) is Kind.LIFTS_OFF


def skipped_warning(refusal: str) -> Message:
    return Message("skipped, because on its own " + refusal.partition("\n")[0], kind_of(refusal))


def solve_alone(member: Member, case: LoadSet, source: str | None) -> Solution:
    """Solve one case with the member's cores as they are, and raise if any beam of it cannot stand."""
    structure = Structure(member)
    if structure.mechanisms:
        raise UnstableError(next(iter(structure.mechanisms.values())), source)
    solution = structure.solve(case.factors)
    if solution.faults:
        raise UnstableError(describe_fault(case, next(iter(solution.faults.values()))), source)
    return solution


def require_held(solution: Solution, case: LoadSet, source: str | None) -> Solution:
    """Refuse a beam that floats, for a study that reads the core or an inertia from where the beam lies."""
    if solution.floats is not None and solution.floats.any():
        fault = "leaves the beam floating in its gaps, so its deflection says nothing of its stiffness."
        raise UnstableError(describe_fault(case, Message(fault, Kind.FLOATS)), source)
    return solution


def require_room(structure: Structure, cases: int, source: str | None) -> None:
    if (nodes := len(structure.mesh.x)) * cases > limits.NODES_TIMES_CASES:
        raise InputError(
            f"has {nodes} nodes and {cases} cases, and their product is over the limit of {limits.NODES_TIMES_CASES}."
            " Solve fewer cases at a time, with --case.",
            source,
        )
