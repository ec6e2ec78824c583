"""One beam with many cores, solved as a batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tbfem.analysis.cases import require_held, solve_alone
from tbfem.errors import InputError
from tbfem.model.member import LoadSet, Member
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy
from tbfem.solver import Solution

_MOST_NODES_AT_ONCE = 50_000


@dataclass(frozen=True)
class CoreScan:
    """Gives every section that has a core one shear modulus; or one stiffness, if any core's shape is unknown."""

    member: Member
    case: LoadSet
    source: str | None

    def __post_init__(self) -> None:
        require_core(self.member, self.source, "a fit of the core")

    @lazy
    def is_modulus(self) -> bool:
        cored = (section for section in self.member.sections if not self.member.is_stripped(section))
        return all(section.core.shear_modulus(1.0) is not None for section in cored)

    @lazy
    def _stiffness_per_value(self) -> list[float]:
        return [
            0.0
            if self.member.is_stripped(section)
            else 1 / float(section.core.shear_modulus(1.0) or 1)
            if self.is_modulus
            else 1.0
            for section in self.member.sections
        ]

    @lazy
    def _leading(self) -> int:
        return next(index for index, scale in enumerate(self._stiffness_per_value) if scale)

    def stiffness(self, value: float) -> float:
        """Return the stiffness that a value gives the first section with a core."""
        return value * self._stiffness_per_value[self._leading]

    @lazy
    def own(self) -> float:
        """The model's value."""
        return float(self.member.sections[self._leading].core.stiffness) / self.stiffness(1.0)

    @lazy
    def rigid(self) -> float:
        return float(self.member.rigid_cores()[self._leading]) / self.stiffness(1.0)

    def solve(self, values: Floats) -> list[Solution]:
        """Return batches that hold one beam for each value, in order."""
        batches = solve_scaled(self.member, self.case, self.source, self._stiffness_per_value, values)
        return [require_held(batch, self.case, self.source) for batch in batches]


def solve_scaled(
    member: Member, case: LoadSet, source: str | None, stiffnesses: Sequence[float], multiples: Floats
) -> list[Solution]:
    """Return batches that hold one beam for each multiple of the sections' `stiffnesses`, in order."""

    def solve(batch: Floats) -> Solution:
        numbers = batch if len(batch) > 1 else float(batch[0])
        cores = tuple(numbers * stiffness if stiffness else 0.0 for stiffness in stiffnesses)
        return solve_alone(replace(member.with_cores(cores), count=len(batch)), case, source)

    entries = 2 + len(member.points) + len(member.strips) + len(member.supports)
    batches = min(len(multiples), 1 + len(multiples) * entries // _MOST_NODES_AT_ONCE)
    return [solve(batch) for batch in np.array_split(multiples, batches)]


def require_core(member: Member, source: str | None, study: str) -> None:
    if member.is_one_piece:
        raise InputError(
            f"sections.{member.section.name} is one piece of metal with no core, so {study} does not apply."
            " Use `tbfem solve` or `tbfem check`.",
            source,
        )


def require_web_area(member: Member, source: str | None) -> None:
    for section in member.sections:
        if section.web_area is None:
            raise InputError(f"sections.{section.name}.web_area is missing, and face shear needs it.", source)
