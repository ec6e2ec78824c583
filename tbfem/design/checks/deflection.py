"""Deflection between supports, and of cantilevers."""

from __future__ import annotations

from tbfem.design.checks.over_chords import OverChords
from tbfem.design.chords import support_chords


class Deflection(OverChords):
    name = "deflection"
    key = "deflection_limit"
    stretch = "span"

    def prepare(self) -> None:
        if not self.cases:
            self.unchecked.append("deflection: design.serviceability is empty")
        elif limit := self.limits.spans.get(self.key):
            self.judge(support_chords(self.member, self.plan.problem.source), limit)
        else:
            self.unchecked.append(f"deflection: needs design.{self.key}")
