"""The usual combinations of dead, live, snow, wind and thermal load."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tbfem import limits

Factors = dict[str, float]
Pattern = dict[str, float]  # a factor for each kind of load

VARIABLE_KINDS = ("live", "snow", "wind", "thermal")
COMPANIONS = {"live": 0.7, "snow": 0.5, "wind": 0.6, "thermal": 0.6}  # ψ0 of EN 1990

_MOST_COMBINATIONS = 5 * limits.CASES


class Roles(NamedTuple):
    """The load cases of each kind. Dead cases act together; the cases of any other kind are alternatives.

    `reversible` holds those that act both ways.
    """

    dead: Sequence[str]
    live: Sequence[str]
    snow: Sequence[str]
    wind: Sequence[str]
    thermal: Sequence[str]
    reversible: Sequence[str]


class Combinations(NamedTuple):
    serviceability: list[Factors]
    strength: list[Factors]


class TooMany(Exception):
    """The cases would make `count` combinations, which is too many to build."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self.count = count


def allowable_stress_design(
    roles: Roles, thermal: float, dead_in_deflection: Sequence[float], wind_is_allowable: bool = False
) -> Combinations:
    """ASCE 7-16 §2.4.1, with and without temperature. Deflection is under each variable load in turn.

    `thermal` is the factor on temperature where it accompanies another variable load.
    `dead_in_deflection` lists the factors on dead load for deflection.
    """
    wind = 1.0 if wind_is_allowable else 0.6
    alone: list[Pattern] = [{}, {"wind": wind}, {"thermal": 1}, {"live": 1}, {"snow": 1}]
    windy: list[Pattern] = [{"dead": dead, "wind": wind} for dead in (1, 0.6)]
    gravity: list[Pattern] = [
        {"dead": 1, "live": 1},
        {"dead": 1, "snow": 1},
        {"dead": 1, "live": 0.75, "snow": 0.75},
        {"dead": 1, "live": 0.75, "snow": 0.75, "wind": 0.75 * wind},
        {"dead": 1, "live": 0.75, "wind": 0.75 * wind},
        {"dead": 1, "snow": 0.75, "wind": 0.75 * wind},
    ]
    heated = [pattern | {"thermal": thermal} for pattern in (*windy, *gravity)]
    return _combinations(
        roles,
        [{"dead": dead} | pattern for dead in dead_in_deflection for pattern in alone],
        [{"dead": 1}, *windy, *gravity, {"dead": 1, "thermal": 1}, *heated],
    )


def en1990(roles: Roles, companions: Mapping[str, float] = COMPANIONS) -> Combinations:
    """Equation 6.10, and the characteristic set for deflection.

    Each variable load leads in turn, with each other one absent or at its ψ0, which `companions` gives by kind.
    """
    variable: list[Pattern] = [{}]
    for count in range(1, len(VARIABLE_KINDS) + 1):
        for kinds in itertools.combinations(VARIABLE_KINDS, count):
            variable += [{kind: 1 if kind == leader else companions[kind] for kind in kinds} for leader in kinds]
    factored = [{kind: 1.5 * factor for kind, factor in pattern.items()} for pattern in variable]
    return _combinations(
        roles,
        [{"dead": 1} | pattern for pattern in variable],
        [{"dead": dead} | pattern for dead in (1.35, 1) for pattern in factored],
    )


def _combinations(roles: Roles, serviceability: Sequence[Pattern], strength: Sequence[Pattern]) -> Combinations:
    sets = [[_choices(roles, pattern) for pattern in patterns] for patterns in (serviceability, strength)]
    count = sum(math.prod(map(len, choices)) for patterns in sets for choices in patterns)
    if count > _MOST_COMBINATIONS:
        raise TooMany(count)
    return Combinations(*map(_expand, sets))


def _choices(roles: Roles, pattern: Pattern) -> list[list[Factors]]:
    """Return the alternatives for each kind of load in a pattern. A kind with no case has none."""
    choices = [[dict.fromkeys(roles.dead, pattern["dead"])]]
    both_ways = set(roles.reversible)
    for kind in VARIABLE_KINDS:
        if factor := pattern.get(kind):
            cases = getattr(roles, kind)
            choices.append(
                [{case: sign * factor} for case in cases for sign in ((1, -1) if case in both_ways else (1,))]
            )
    return choices


def _expand(patterns: Sequence[list[list[Factors]]]) -> list[Factors]:
    """Take one alternative of each kind in every way, leaving out repeats."""
    found: dict[str, Factors] = {}
    for choices in patterns:
        for parts in itertools.product(*choices):
            terms = (term for part in parts for term in part.items())
            if factors := {case: round(float(factor), 12) for case, factor in terms if factor}:
                found[name_of(factors)] = factors
    return list(found.values())


def name_of(factors: Factors) -> str:
    """Name a combination by its factors: "1.35 dead - 1.5 wind"."""
    terms = " ".join(f"{'-' if factor < 0 else '+'} {_shown(abs(factor))}{case}" for case, factor in factors.items())
    return terms[2:] if terms.startswith("+") else "-" + terms[2:]


def _shown(factor: float) -> str:
    return "" if factor == 1 else f"{factor:.12g} "
