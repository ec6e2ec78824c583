"""Slab movement adds to thermal movement at a joint, whether or not any combination has the two together."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from tbfem import limits
from tbfem.errors import InputError
from tbfem.model.member import LoadSet, PointKind
from tbfem.quantities.arrays import Number
from tbfem.resolve import Problem
from tbfem.resolve.cores import with_cores
from tbfem.resolve.generated import reversible_cases
from tbfem.standards.combinations import name_of

Terms = dict[str, Number]


def slab_cases(problem: Problem, service: Collection[str]) -> dict[str, LoadSet]:
    """Return each movement of the slabs, alone and with each thermal case. `service` are the cases for deflection."""
    member, kinds = problem.member, problem.generated.kinds
    moved = {point.case for point in member.points if point.kind == PointKind.AXIAL_SETTLEMENT}
    if not moved:
        return {}
    heated = {heating.case for heating in problem.heatings}
    thermal = [case for case in member.load_cases if case in heated or kinds.get(case) == "thermal"]
    own = {case: core for case in member.load_cases if (core := problem.cases[case].cores[0]).giver}
    users = {*member.load_cases, *problem.model.combinations}
    found: dict[str, LoadSet] = {}

    def add(name: str, terms: Terms) -> None:
        while name in users:
            name += " (joint travel)"
        factors = {member.load_cases.index(case): factor for case, factor in terms.items()}
        made = LoadSet(name, factors, is_combination=True)
        found[name] = problem.cases.get(name) or with_cores(made, own, thermal, member)

    for name, terms, is_own in _movements(problem, [member.load_cases[case] for case in sorted(moved)], service):
        if is_own:
            found[name] = problem.cases[name]
        else:
            add(name, terms)
        for case in thermal:
            # A beam has one temperature at a time.
            if case not in terms and (case not in heated or heated.isdisjoint(terms)):
                add(f"{name} + {case}", {**terms, case: 1.0})
        if len(found) > limits.CASES:
            cause = f"slab movement with each thermal case makes more than the limit of {limits.CASES} combinations."
            raise InputError(cause, problem.source)
    return found


def _movements(problem: Problem, slabs: list[str], service: Collection[str]) -> Iterator[tuple[str, Terms, bool]]:
    """Yield a name, the factors, and whether the user wrote it. Dead cases act together, and with any other."""
    kinds = problem.generated.kinds
    dead = {case: 1.0 for case in slabs if kinds.get(case) == "dead"}
    is_generated = problem.model.design is not None and problem.model.design.combinations is not None
    both_ways = reversible_cases(problem.model, kinds) if is_generated else []
    alone = [{case: sign} for case in slabs for sign in ((1.0, -1.0) if case in both_ways else (1.0,))]
    for factors in (*alone, *(dead | each for each in alone if dead)):
        yield name_of(factors), dict(factors), list(factors.values()) == [1]
    for name in problem.model.combinations:
        terms = {problem.member.load_cases[case]: factor for case, factor in problem.cases[name].factors.items()}
        if name in service and not terms.keys().isdisjoint(slabs):
            yield name, terms, True
