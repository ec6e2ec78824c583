"""Deflection along the edge of each pane, from the chord of its ends."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

import numpy as np

from tbfem.design.checks.over_chords import OverChords
from tbfem.design.chords import Chords
from tbfem.model.loads import WindLoad
from tbfem.model.member import SAME_POSITION
from tbfem.quantities.arrays import Number, stack
from tbfem.resolve.design import SpanLimit
from tbfem.standards.design_limits import PANE_EDGE_RULE


class PaneDeflection(OverChords):
    name = "pane_deflection"
    key = "pane_deflection_limit"
    stretch = "pane"

    def prepare(self) -> None:
        member, given, (rule, text) = self.member, self.limits.spans.get(self.key), PANE_EDGE_RULE
        panes = [pane for edges in self.plan.problem.panes for pane in pairwise(edges)]
        panes += self._undivided() if given else []
        if panes and self.cases:
            start, end = (stack([pane[side] for pane in panes], member.count) for side in (0, 1))
            is_pane = end - start > 2 * SAME_POSITION * member.length
            start, end = (np.where(is_pane, x, np.nan) for x in (start, end))
            once = list({start[row].tobytes() + end[row].tobytes(): row for row in range(len(panes))}.values())
            chords = Chords(start[once], end[once], np.full_like(start[once], np.nan))
            self.judge(chords, given or SpanLimit(partial(rule, units=member.units), text))

    def _undivided(self) -> list[tuple[Number, Number]]:
        """With no transom, one pane runs as far as a wind load does; and with no wind load, as far as the beam."""
        problem = self.plan.problem
        winds = [load for load in problem.model.loads if isinstance(load, WindLoad)]
        divided = {(load.from_, load.to) for load in winds if load.transoms}
        extents = dict.fromkeys((load.from_, load.to) for load in winds) or [(None, None)]
        return [problem.scope.extent(*extent, "") for extent in extents if extent not in divided]
