"""The plan: which cases serve which checks, and with which cores. Every command that judges a beam reads it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tbfem.analysis.cases import may_skip
from tbfem.design.slabs import slab_cases
from tbfem.design.slipping import slip_strengths
from tbfem.errors import InputError, Message
from tbfem.model.member import CaseCore, LoadSet
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.lazy import lazy
from tbfem.resolve import Problem
from tbfem.resolve.design import Limits

if TYPE_CHECKING:
    from tbfem.design.rule import Rule


class Use(Enum):
    """What a case is checked for."""

    DEFLECTION = "deflection"
    STRENGTH = "strength"
    TRAVEL = "joint travel"


class Variant(NamedTuple):
    """A load case or a combination, with one of the cores that it is checked with."""

    case: LoadSet
    core: CaseCore


class Plan:
    """Its `problem` has the given one's cases, and those that joint travel adds for the movement of slabs.

    Its beam has a node at each of the `braces`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self._slabs = problem, dict[str, LoadSet]()
        if problem.limits and problem.member.joints and "joint_travel" in problem.limits.amounts:
            self._slabs = slab_cases(problem, self._service)
            self.problem = replace(problem, cases=problem.cases | self._slabs)
        self.braces: tuple[Number, ...] = ()
        if problem.limits and problem.limits.design.braces:
            transoms = (at for edges in problem.panes for at in edges[1:-1])
            self.braces = (*problem.limits.braces, *(transoms if problem.limits.braced_at_transoms else ()))
            marks = (*problem.member.marks, *problem.limits.braces)
            self.problem = replace(self.problem, member=replace(problem.member, marks=marks))

    @property
    def limits(self) -> Limits:
        if self.problem.limits is None:
            advice = "`tbfem new curtain_wall` shows one."
            raise InputError(f"has no [design] table, so no check is possible. {advice}", self.problem.source)
        return self.problem.limits

    @lazy
    def variants(self) -> tuple[Variant, ...]:
        if self.problem.member.is_one_piece:
            return tuple(Variant(case, CaseCore(None, None, {}, {})) for case in self.problem.cases.values())
        return tuple(Variant(case, core) for case in self.problem.cases.values() for core in case.cores)

    @lazy
    def slip_strengths(self) -> Floats:
        """By (variant, beam, section), with inf where there is none."""
        return slip_strengths(self.problem.member, [core for _, core in self.variants])

    @lazy
    def _service(self) -> tuple[str, ...]:
        return self._chosen(self.limits.design.serviceability, self.problem.generated.serviceability, "strength")

    @lazy
    def cases(self) -> dict[Use, tuple[str, ...]]:
        """The cases on which the verdict rests."""
        design, generated = self.limits.design, self.problem.generated
        service = self._service
        strength = self._chosen(design.strength, generated.strength, "deflection")
        if strength:
            strength = tuple(dict.fromkeys((*strength, *self.unlisted_combinations)))
        # Joints move mostly with temperature, so every thermal case counts, whether it is listed or not.
        travel = tuple(dict.fromkeys((*service, *(heating.case for heating in self.problem.heatings), *self._slabs)))
        return {Use.DEFLECTION: service, Use.STRENGTH: strength, Use.TRAVEL: travel}

    def _chosen(self, listed: Iterable[str] | None, made: tuple[str, ...], other_purpose: str) -> tuple[str, ...]:
        """A list that is left out means all of the user's own cases, unless combinations are made in its place."""
        design = self.limits.design
        if listed is None and (not made or design.generate_for == other_purpose):
            return (*self.problem.member.load_cases, *self.problem.model.combinations)
        return tuple(dict.fromkeys((*(listed or ()), *made)))

    @lazy
    def listed(self) -> frozenset[str]:
        """The cases that the user named in a list."""
        return frozenset((*(self.limits.design.serviceability or ()), *(self.limits.design.strength or ())))

    @lazy
    def unlisted_combinations(self) -> tuple[str, ...]:
        return tuple(name for name in self.problem.model.combinations if name not in self.listed)

    @lazy
    def left_out(self) -> dict[Use, tuple[str, ...]]:
        """What the user wrote that has no part in a use. It is tried all the same, for a warning."""
        problem, found = self.problem, {Use.TRAVEL: tuple[str, ...]()}
        for use in (Use.DEFLECTION, Use.STRENGTH):
            cases = [problem.cases[name] for name in self.cases[use]]
            acting = {index for case in cases for index, factor in case.factors.items() if np.any(factor)}
            idle = [name for index, name in enumerate(problem.member.load_cases) if index not in acting]
            if use is Use.DEFLECTION and problem.generated.serviceability:
                idle = []  # ASD leaves out nothing but self-weight along the beam
            found[use] = (*idle, *(name for name in self.unlisted_combinations if name not in self.cases[use]))
        return found

    def counted(self, rules: Iterable[Rule]) -> frozenset[str]:
        """Return the cases in which the beam has to stand: those for deflection and strength, and any a rule adds."""
        added = (name for rule in rules if rule.rows for name in self.cases[rule.use])
        return frozenset((*self.cases[Use.DEFLECTION], *self.cases[Use.STRENGTH], *added))

    def forgives(self, case: LoadSet, fault: Message) -> bool:
        """Say whether a verdict may go on without a case that has no solution."""
        return may_skip(case, fault) and case.name not in self.listed
