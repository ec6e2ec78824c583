"""Stress at the four surfaces of the faces, or the two of one piece of metal."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.analysis.results import CaseResult, Field, tidy
from tbfem.design.gauge import Reading, Trials
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place, Rule
from tbfem.design.stresses import lacking_lateral_sides, lateral_stress, stress_peaks
from tbfem.errors import listing, quote
from tbfem.model.fields import SURFACES, stresses_of
from tbfem.model.messages import entry_path
from tbfem.quantities.units import AREA, FORCE, INERTIA, LENGTH, MOMENT, STRESS
from tbfem.resolve.design import Limit
from tbfem.solver.curves import value_at
from tbfem.solver.solution import ROUND_OFF

_NEEDS = "needs design.code and alloy, or allowable_stress"


class Stress(Rule):
    name = "stress"
    dimension = STRESS
    use = Use.STRENGTH

    def prepare(self) -> None:
        member = self.member
        if not self.cases:
            self.unchecked.append(f"stress{' and shear_flow' * (not member.is_one_piece)}: design.strength is empty")
        by_face = self._of_one_piece() if member.is_one_piece else self._of_two_faces()
        limits = {field: by_face[SURFACES[field].face] for field in stresses_of(member)}
        self._limits = {field: limit for field, limit in limits.items() if limit and self.cases}
        self.rows = len(self._limits)
        self.keys.update(limit.key for limit in self.limits.stress.values() if limit and self.cases)
        self.unchecked += [f"stress from the lateral load: needs {entry}" for entry in lacking_lateral_sides(member)]

    def _of_two_faces(self) -> dict[str, Limit | None]:
        for face, limit in self.limits.stress.items():
            if limit is None:
                self.unchecked.append(f"stress in the {face} face: {_NEEDS}")
            elif lacking := [s.name for s in self.member.sections if getattr(s, face).core_side is None]:
                entry = entry_path(["sections", lacking[0], face, "core_side"])
                self.unchecked.append(f"stress at the {face} core side: needs {entry}")
        return self.limits.stress

    def _of_one_piece(self) -> dict[str, Limit | None]:
        """One piece is one alloy, so where the faces are given different limits it takes the lesser."""
        given = [limit for limit in self.limits.stress.values() if limit]
        if not given:
            self.unchecked.append(f"stress: {_NEEDS}")
            return self.limits.stress
        lesser = min(given, key=lambda limit: float(np.min(limit.value)))
        return dict.fromkeys(self.limits.stress, lesser._replace(value=np.minimum(given[0].value, given[-1].value)))

    def read(self, trials: Trials) -> Reading:
        peak, at = stress_peaks(trials.responses, list(self._limits))
        allowed = np.array([trials.each(limit.value) for limit in self._limits.values()])
        return Reading(np.abs(trials.responses.tidy(peak, STRESS)), allowed, at)

    def place(self, row: int) -> Place:
        field = list(self._limits)[row]
        face, side = SURFACES[field]
        return Place(f"{face} surface" if self.member.is_one_piece else f"{face} {side} side", field=field)

    def source(self, row: int, variant: Variant) -> str:
        return list(self._limits.values())[row].rule

    def cautions(self) -> Iterator[str]:
        design = self.limits.design
        if self.rows and (lacking := lacking_lateral_sides(self.member)):
            yield f"the stresses are too low: they leave out the lateral load, for want of {listing(lacking)}."
        if self.rows and self.member.is_one_piece and (design.exterior or design.interior):
            yield "the section is one piece, so both its surfaces take the least limit that [design] gives either face."
        if design.code != "EC9" or not self.cases:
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
        field = str(check.location.field)
        if not self.member.has_lateral_loads:
            formula, numbers = self._in_main_plane(field, case, case.side_of_peak(field, check.at))
            return f"{formula}{' of this face' * (not self.member.is_one_piece)} = {numbers}"
        fields = case.solution.fields

        def corner(x: float) -> float:
            element, xi = fields.locate(np.array([x]))
            lateral = value_at(lateral_stress(fields, field)[:, element], fields.r[element], xi)
            return abs(case[field](x)) + abs(float(lateral[0]))

        x = max((check.at, case.just_left(check.at)), key=corner)
        return " = ".join(
            " + ".join(filter(None, terms))
            for terms in zip(self._in_main_plane(field, case, x), self._in_lateral_plane(field, case, x), strict=True)
        )

    def _in_main_plane(self, field: str, case: CaseResult, x: float) -> tuple[str, str]:
        (face, side), show, section = SURFACES[field], self.member.units.show, case.section_at(x)
        sign, halves = "+" if (face == "interior") == (side == "air") else "−", 2 if section.is_one_piece else 1
        own = getattr(section, face).scaled(halves)
        force, moment = (
            show(tidy(case, halves * Field(f"{kind}_{face}", case.solution)(x), dimension), dimension)
            for kind, dimension in (("force", FORCE), ("moment", MOMENT))
        )
        reach, inertia = show(getattr(own, f"{side}_side"), LENGTH), show(own.inertia, INERTIA)
        return f"|N/a {sign} M·c/I|", f"|{force} / {show(own.area, AREA)} {sign} ({moment}) × {reach} / {inertia}|"

    def _in_lateral_plane(self, field: str, case: CaseResult, x: float) -> tuple[str, str]:
        section, show = case.section_at(x), self.member.units.show
        own = getattr(section, SURFACES[field].face)
        if own.lateral_side is None:
            return "", ""
        # Both faces bend, so the inertia is theirs together, as metal of this face's modulus.
        moment, inertia = Field("lateral_moment", case.solution), section.lateral_stiffness / own.modulus
        size = abs(moment(x)) * (abs(moment(x)) > ROUND_OFF * abs(moment.peak.value))
        return "lateral |M|·c/I", f"{show(size, MOMENT)} × {show(own.lateral_side, LENGTH)} / {show(inertia, INERTIA)}"
