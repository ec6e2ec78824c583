"""Lateral-torsional buckling of each unbraced length, with each flange that a moment compresses."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.gauge import Trials
from tbfem.design.members.rule import OverLengths
from tbfem.design.members.strengths import Strengths
from tbfem.design.members.worked import Worked, worst
from tbfem.quantities.units import MOMENT

_DEMAND = "the greatest moment that compresses that side"


class LateralBuckling(OverLengths):
    name = "lateral_buckling"
    dimension = MOMENT
    idle = "no strength case bends the beam"

    def prepare(self) -> None:
        self.rows = self.find_lengths()

    def work(self, trials: Trials) -> Worked:
        strengths = self.strengths(trials)
        return worst([_flange(strengths, side) for side in (0, 1)])

    def cautions(self) -> Iterator[str]:
        if self.rows:
            yield from self.length_cautions("monosymmetry")


def _flange(strengths: Strengths, side: int) -> Worked:
    (moment, at), (limit, words) = strengths.diagram.peaks, strengths.beam(side)
    return Worked(moment[side], limit, at[side], lambda say: [*words(say), _DEMAND])
