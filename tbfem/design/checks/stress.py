"""Stress at the four surfaces of the faces."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.analysis.results import CaseResult, tidy
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.errors import quote
from tbfem.model.fields import SURFACES, stresses_of
from tbfem.model.messages import entry_path
from tbfem.quantities.units import AREA, FORCE, INERTIA, LENGTH, MOMENT, STRESS
from tbfem.solver.peaks import field_peaks


class Stress(Rule):
    name = "stress"
    dimension = STRESS
    use = Use.STRENGTH

    def prepare(self) -> None:
        if not self.cases:
            self.unchecked.append("stress and shear_flow: design.strength is empty")
        for face, limit in self.limits.stress.items():
            if limit is None:
                self.unchecked.append(f"stress in the {face} face: needs design.code and alloy, or allowable_stress")
            elif lacking := [s.name for s in self.member.sections if getattr(s, face).core_side is None]:
                entry = entry_path(["sections", lacking[0], face, "core_side"])
                self.unchecked.append(f"stress at the {face} core side: needs {entry}")
        limits = {field: self.limits.stress[SURFACES[field].face] for field in stresses_of(self.member)}
        self._limits = {field: limit for field, limit in limits.items() if limit and self.cases}
        self.rows = len(self._limits)
        self.keys.update(limit.key for limit in self._limits.values())

    def read(self, trials: Trials) -> Reading:
        peak, at = field_peaks(trials.responses, list(self._limits))
        allowed = np.array([trials.each(limit.value) for limit in self._limits.values()])
        return Reading(np.abs(trials.responses.tidy(peak, STRESS)), allowed, at)

    def place(self, row: int) -> Place:
        field = list(self._limits)[row]
        return Place(f"{SURFACES[field].face} {SURFACES[field].side} side", field=field)

    def source(self, row: int, variant: Variant) -> str:
        return list(self._limits.values())[row].rule

    def cautions(self) -> Iterator[str]:
        if self.limits.design.code != "EC9" or not self.cases:
            return
        greatest: dict[int, float] = {}
        for name in self.cases:
            for case, factor in self.plan.problem.cases[name].factors.items():
                greatest[case] = max(greatest.get(case, 0.0), abs(float(factor)))
        if bare := [quote(self.member.load_cases[case]) for case, factor in greatest.items() if 0 < factor <= 1]:
            yield (
                f"EC9's resistances are set against loads with no factor: {', '.join(bare)}. Unless these are design"
                ' values already, add combinations = "EN 1990" under [design], or factored combinations of your own.'
            )

    def working(self, check: Check, case: CaseResult) -> str:
        assert check.location
        field, show = str(check.location.field), self.member.units.show
        (face, side), x = SURFACES[field], case.side_of_peak(field, check.at)
        own, sign = getattr(case.section_at(x), face), "+" if (face == "interior") == (side == "air") else "−"
        force, moment = tidy(case, case[f"force_{face}"](x), FORCE), tidy(case, case[f"moment_{face}"](x), MOMENT)
        return (
            f"|N/a {sign} M·c/I| of this face = |{show(force, FORCE)} / {show(own.area, AREA)} {sign}"
            f" ({show(moment, MOMENT)}) × {show(getattr(own, f'{side}_side'), LENGTH)} / {show(own.inertia, INERTIA)}|"
        )
