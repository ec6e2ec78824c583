"""What the checks of deflection share: a peak from a chord, against a limit that depends on its length."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from tbfem.analysis.results import CaseResult, Field
from tbfem.design.chords import Chords
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.quantities.units import LENGTH, figure
from tbfem.resolve.design import SpanLimit
from tbfem.solver.peaks import Windows, curve_peaks
from tbfem.standards.design_limits import AAMA_LONGEST_FEET

# A bare number as great as this is more like the n of L/n than like any deflection.
_LEAST_LIKELY_RATIO = 50


class OverChords(Rule):
    dimension = LENGTH
    use = Use.DEFLECTION
    key: ClassVar[str]
    stretch: ClassVar[str]
    is_lateral: ClassVar[bool] = False

    def judge(self, chords: Chords, limit: SpanLimit) -> None:
        is_span, factor = np.isnan(chords.root), self.limits.amounts["cantilever_factor"]
        self._chords, self._limit, self.rows = chords, limit, len(chords.start)
        self._lengths = np.nan_to_num((chords.end - chords.start) * np.where(is_span, 1.0, factor), nan=1.0)
        # A formula that goes negative for some span allows nothing there.
        self._allowed = np.fmax(limit.of(self._lengths), 1e-30)
        datum = np.where(is_span, chords.start, chords.root), np.where(is_span, chords.end, chords.root)
        self._windows = Windows(chords.start, chords.end, datum)
        self.keys.add(self.key)
        if not is_span.all():
            self.keys.add("cantilever_factor")

    def read(self, trials: Trials) -> Reading:
        windows = self._windows.part(trials=trials.beam)
        responses = trials.responses.in_lateral_plane() if self.is_lateral else trials.responses
        peak, at = curve_peaks(responses, lambda fields: [fields.deflection], windows)
        return Reading(np.abs(responses.tidy(peak, LENGTH)), self._allowed[:, trials.beam], at)

    def place(self, row: int) -> Place:
        start, end, root = (float(column[row, 0]) for column in self._chords)
        field = "lateral_deflection" if self.is_lateral else "deflection"
        if np.isnan(root):
            return Place(self.stretch, (start, end), field, (start, end))
        return Place("cantilever", (start, end), field, (root, root))

    def source(self, row: int, variant: Variant) -> str:
        if np.isnan(self._chords.root[row, 0]):
            return self._limit.rule
        return f"{self._limit.rule}; for a cantilever, L is {self.limits.amounts['cantilever_factor']:g} × its length"

    def cautions(self) -> Iterator[str]:
        if not self.rows:
            return
        limit, units = self._limit, self.member.units
        if limit.bare is not None and limit.bare >= _LEAST_LIKELY_RATIO:
            yield (
                f"design.{self.key} is taken as a length: the limit is {units.show(self._allowed.max(), LENGTH)}."
                f' If you meant a share of the span, write "L/{figure(limit.bare)}".'
            )
        if limit.name == "AAMA" and self._lengths.max() > units.value(AAMA_LONGEST_FEET, "ft") * (1 + 1e-9):
            longest = units.show(self._lengths.max(), LENGTH)
            yield f"the AAMA rule ends at {AAMA_LONGEST_FEET} ft, and is used here for an L of {longest}."

    def working(self, check: Check, case: CaseResult) -> str:
        assert check.location
        assert check.location.datum
        (left, right), deflection = check.location.datum, Field(str(check.location.field), case.solution)
        # A joint at a support belongs to the piece before it, so each end is read from the left.
        datum = float(np.interp(check.at, (left, right), [deflection(case.just_left(x)) for x in (left, right)]))
        w = max((deflection(x) for x in (check.at, case.just_left(check.at))), key=lambda w: abs(w - datum))
        at_peak, at_datum = (self.member.units.show(v * (abs(v) > 1e-7 * abs(w)), LENGTH) for v in (w, datum))
        return f"|w − w of the {'chord' if left < right else 'support'}| = |{at_peak} − ({at_datum})|"
