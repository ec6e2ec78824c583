"""Deflection in the plane of the wall, between the supports that hold the beam that way."""

from __future__ import annotations

from tbfem.design.checks.over_chords import OverChords
from tbfem.design.chords import lateral_chords


class LateralDeflection(OverChords):
    name = "lateral_deflection"
    key = "lateral_deflection_limit"
    stretch = "span"
    is_lateral = True
    idle = "no case for deflection bends the beam in the plane of the wall"

    def prepare(self) -> None:
        limit = self.limits.spans.get(self.key)
        if not self.member.has_lateral_loads:
            if limit:
                self.keys.add(self.key)
                self.unchecked.append(f"{self.name}: design.{self.key} is given, but the beam has no lateral load")
        elif not self.cases:
            self.unchecked.append(f"{self.name}: design.serviceability is empty")
        elif limit:
            self.judge(lateral_chords(self.member, self.plan.problem.source), limit)
        else:
            self.unchecked.append(f"{self.name}: needs design.{self.key}")
