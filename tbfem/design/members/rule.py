"""What the member checks share: the code and the alloy, their inputs, and their working."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Reading, Trials
from tbfem.design.members.code import MemberCode
from tbfem.design.members.lengths import Lengths, joints_within, unbraced_lengths
from tbfem.design.members.shapes import FACES, all_parts, lacking_for_buckling
from tbfem.design.members.strengths import Strengths
from tbfem.design.members.to_adm import ToAdm
from tbfem.design.members.to_eurocode import ToEurocode
from tbfem.design.members.worked import Say, Worked
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule, TrialsOf
from tbfem.errors import listing
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import LENGTH
from tbfem.solver.superposition import respond

_CODES: dict[str, type[MemberCode]] = {"ADM": ToAdm, "EC9": ToEurocode}
_SECONDARY = "read from secondary copies of the code"


class MemberRule(Rule):
    """`work` gives the working too, whose last line is the demand's formula."""

    use = Use.STRENGTH
    is_convex = False

    def can_judge(self, lacking: Iterable[str]) -> bool:
        """Say whether every input is there, and if not, name those that are not."""
        alloys = self.limits.alloys
        needs = [
            *["design.code", "design.alloy"][bool(self.limits.design.code) :] * (not all(alloys.values())),
            *lacking,
        ]
        if needs:
            self.unchecked.append(f"{self.name}: needs {listing(needs)}")
        elif not self.plan.cases[self.use]:
            self.unchecked.append(f"{self.name}: design.strength is empty")
        else:
            self.keys.update(alloy.key for alloy in alloys.values() if alloy)
        return not needs and bool(self.plan.cases[self.use])

    def code(self, face: str | None = None) -> MemberCode:
        """Return the rules for one face's alloy, or else for the weaker of the two."""
        alloys = filter(None, (self.limits.alloys[each] for each in ([face] if face else FACES)))
        return _CODES[str(self.limits.design.code)](min(alloys, key=lambda alloy: alloy.proof), self.member.units)

    @abstractmethod
    def work(self, trials: Trials) -> Worked: ...

    def read(self, trials: Trials) -> Reading:
        demand, limit, at, _ = self.work(trials)
        return Reading(np.asarray(demand), limit, at)

    def source(self, row: int, variant: Variant) -> str:
        return f"{self.code().clauses[self.name]}; {_SECONDARY}"

    def complete(self, checks: list[Check], trials_of: TrialsOf) -> list[Check]:
        loaded = trials_of(np.arange(len(checks)))
        first, rows = np.zeros(len(checks), np.intp), {self.place(row): row for row in range(self.rows)}
        with np.errstate(all="ignore"):
            words = self.work(Trials(first, first, respond(*loaded), lambda: loaded)).words
            cells = ((rows[check.location], trial) for trial, check in enumerate(checks) if check.location)
            steps = [words(Say(self.member.units, (self.rows, len(checks)), cell)) for cell in cells]
        return [replace(check, steps=tuple(own)) for check, own in zip(checks, steps, strict=True)]

    def working(self, check: Check, case: CaseResult | None) -> str:
        return check.steps[-1]


class OverLengths(MemberRule):
    """A check with a row for each unbraced length."""

    @lazy
    def _all_lengths(self) -> Lengths:
        return unbraced_lengths(self.member, self.plan.braces)

    def find_lengths(self, lacking: Iterable[str] = ()) -> int:
        """Return how many lengths can be judged."""
        if not self.can_judge([*lacking_for_buckling(self.member), *lacking]):
            return 0
        self.keys.add("braces")
        lengths = self._all_lengths
        is_loose = (lengths.free_ends == 2) & ~np.isnan(lengths.start)
        if is_loose.any():
            self.unchecked.append(f"{self.name} of a piece that no support braces: needs design.braces")
        start, end = (np.where(is_loose, np.nan, x) for x in lengths[:2])
        kept = ~np.isnan(start).all(axis=1)
        self.lengths = Lengths._make(column[kept] for column in lengths._replace(start=start, end=end))
        return int(kept.sum())

    def strengths(self, trials: Trials) -> Strengths:
        return Strengths(self.member, self.code(), self.lengths, trials)

    def place(self, row: int) -> Place:
        kind = "cantilever" if self.lengths.is_cantilever[row, 0] else "unbraced length"
        return Place(kind, (float(self.lengths.start[row, 0]), float(self.lengths.end[row, 0])))

    def source(self, row: int, variant: Variant) -> str:
        assumptions = [
            "supports and braces hold lateral movement and twist",
            *["the stiffer face alone resists buckling, against the whole load"] * (not self.member.is_one_piece),
            *["an insert adds nothing"] * any(section.insert for section in self.member.sections),
            *["no wall buckles"] * (not all(part.own.stability.walls for part in all_parts(self.member))),
        ]
        return f"{super().source(row, variant)}. Assumed: {'; '.join(assumptions)}"

    def length_cautions(self, key: str) -> Iterator[str]:
        """Warn that `key` is taken as 0, and of joints that the formulas know nothing of."""
        for part in all_parts(self.member):
            if not part.lacking and getattr(part.own.stability, key) is None:
                yield f"{part.entry(key)} is taken as 0, which is safe only for a shape that is symmetric both ways."
        if joints := joints_within(self.member, self.lengths):
            yield (
                "the buckling checks take the beam as continuous sideways and in twist across the joint at"
                f" {listing(self.member.units.show(at, LENGTH) for at in joints)}. That is unsafe unless the joint"
                " passes both, or is braced."
            )
