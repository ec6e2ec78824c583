"""Load cases and combinations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tbfem.errors import quote, suggest
from tbfem.model.document import Model
from tbfem.model.member import CaseCore, LoadSet, Member
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import RATIO
from tbfem.resolve.cores import own_core, with_cores
from tbfem.resolve.generated import generate, kinds_of
from tbfem.resolve.scope import Scope
from tbfem.standards import combinations as usual

# A fault in any of these can take away a case or a combination, or change its name.
_MAKE_LOAD_CASES = ("loads", "climate")
_MAKE_CASES = (*_MAKE_LOAD_CASES, "cases", "combinations", "design")


class Generated(NamedTuple):
    """The kind of each load case, and the names of the combinations that a code makes of them."""

    kinds: Mapping[str, str]
    serviceability: tuple[str, ...]
    strength: tuple[str, ...]


def resolve_cases(
    model: Model, member: Member, heated: Iterable[str], scope: Scope
) -> tuple[dict[str, LoadSet], Generated]:
    """Return every case and combination. `heated` names the load cases that have a temperature."""
    index_of = {name: index for index, name in enumerate(member.load_cases)}
    sets = {name: LoadSet(name, {index: 1.0}) for name, index in index_of.items()}
    kinds = kinds_of(model, member) if model.design or model.cases else {}
    made = generate(model, member, kinds, scope)
    generated = {_name(each): each for each in (*made.serviceability, *made.strength) if list(each.values()) != [1]}
    for name, terms in model.combinations.items():
        entry = entry_path(["combinations", name])
        if name in generated:
            scope.complain(entry, "has the name of a generated combination. Rename it.")
        elif name in index_of:
            scope.complain(entry, "has the name of a load case. Rename one of them.")
        elif not terms:
            scope.complain(entry, "is empty. Give it factors, as in { wind = 1.5 }.")
        sets[name] = LoadSet(name, _factors(name, terms, index_of, model, scope), is_combination=True)
    for name, factors in generated.items():
        if name in index_of:
            scope.complain("design.combinations", f"makes {quote(name)}, which is the name of a load case. Rename it.")
        sets[name] = LoadSet(name, {index_of[case]: factor for case, factor in factors.items()}, is_combination=True)
    if own := _own_cores(model, member, sets, scope):
        thermal = {case for case in (*heated, *kinds) if kinds.get(case, "thermal") == "thermal"}
        sets = {name: with_cores(case, own, thermal, member) for name, case in sets.items()}
    for name, cases in model.envelopes.items():
        require_cases(cases, sets, entry_path(["envelopes", name]), scope)
    return sets, Generated(kinds, tuple(map(_name, made.serviceability)), tuple(map(_name, made.strength)))


def _name(factors: usual.Factors) -> str:
    """A load case that acts alone and in full needs no combination."""
    return next(iter(factors)) if list(factors.values()) == [1] else usual.name_of(factors)


def require_cases(names: Iterable[str], sets: Mapping[str, LoadSet], entry: str, scope: Scope) -> None:
    if not (listed := list(names)):
        scope.complain(entry, "is empty. List the cases or combinations that it covers.")
    for name in listed:
        if name not in sets:
            scope.complain(entry, f"names {quote(name)}, which is not a case. {suggest(name, sets)}", _MAKE_CASES)


def _factors(
    name: str, terms: Mapping[str, float | str], index_of: Mapping[str, int], model: Model, scope: Scope
) -> dict[int, Number]:
    factors = {}
    for case, factor in terms.items():
        entry = entry_path(["combinations", name, case])
        value = scope.number(factor, RATIO, entry)
        if case in index_of:
            factors[index_of[case]] = value
        elif case in model.combinations:
            scope.complain(entry, "is itself a combination. Give the factors of its load cases instead.")
        else:
            scope.complain(entry, f"is not a case. {suggest(case, index_of)}", _MAKE_LOAD_CASES)
    return factors


def _own_cores(model: Model, member: Member, sets: Mapping[str, LoadSet], scope: Scope) -> dict[str, CaseCore]:
    own = {}
    for name, settings in model.cases.items():
        entry = entry_path(["cases", name])
        if name not in sets:
            scope.complain(
                entry, f"is not a case. {suggest(name, sets)}", _MAKE_LOAD_CASES if settings.kind else _MAKE_CASES
            )
        elif settings.kind and sets[name].is_combination:
            scope.complain(f"{entry}.kind", "is for load cases, and this is a combination.")
        if core := own_core(name, settings, member, scope):
            own[name] = core
    return own
