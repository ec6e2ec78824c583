"""Shear in the walls that are given as webs."""

from __future__ import annotations

import numpy as np

from tbfem.design.gauge import Trials
from tbfem.design.members.rule import MemberRule
from tbfem.design.members.shapes import Part, on_section, own_sections, parts_of
from tbfem.design.members.worked import Figure, Say, Worked, least, stacked
from tbfem.design.plan import Variant
from tbfem.design.rule import Place
from tbfem.model.properties import SectionProperties, WallProperties
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import AREA, FORCE, STRESS
from tbfem.solver.peaks import curve_peaks

# The ADM's G.3 has 3.0·b/t for a web with a free edge, where G.2 has 1.25·b/t.
_FREE_EDGE = 3.0 / 1.25


def _webs(part: Part) -> list[WallProperties]:
    return [wall for wall in part.own.stability.walls if wall.role == "web"]


class WebShear(MemberRule):
    name = "web_shear"
    dimension = STRESS
    idle = "no strength case gives any shear"
    is_convex = True

    def prepare(self) -> None:
        sections = own_sections(self.member)
        self._sections = [section for section in sections if any(map(_webs, parts_of(section)))]
        bare = [
            f"a web in {parts_of(section)[-1].entry('walls')}"
            for section in sections
            if not any(map(_webs, parts_of(section)))
        ]
        if self.can_judge([] if self._sections else bare):
            self.rows = len(self._sections)
            self.unchecked += [f"{self.name} of the other sections: needs {entry}" for entry in bare]

    def work(self, trials: Trials) -> Worked:
        return stacked([self._section(section, trials) for section in self._sections])

    def _section(self, section: SectionProperties, trials: Trials) -> Worked:
        responses = trials.responses
        peak, at = curve_peaks(responses, lambda fields: [fields.shear * on_section(self.member, section, fields)])
        shear, parts = np.abs(responses.tidy(peak[0], FORCE)), [part for part in parts_of(section) if _webs(part)]
        areas = np.array([trials.each(sum(web.width * web.thickness for web in _webs(part))) for part in parts])
        area: Floats = areas.max(axis=0)
        limit, words = least([self._web(part, web, trials) for part in parts for web in _webs(part)])

        def working(say: Say) -> list[str]:
            return [*words(say), f"V/Σ(b·t) = {say(shear, FORCE)} / {say(area, AREA)}"]

        return Worked(shear / area, limit, at[0], working)

    def _web(self, part: Part, web: WallProperties, trials: Trials) -> Figure:
        slenderness = trials.each(web.width / web.thickness)
        free = f", times {_FREE_EDGE:g} for its free edge (unconfirmed)" * (web.edges == 1)
        limit = self.code(part.face).web(slenderness * (_FREE_EDGE if free else 1.0))
        return limit.after(lambda say: [f"The weakest web, in {part.title}, has b/t = {say(slenderness)}{free}"])

    def place(self, row: int) -> Place:
        return Place(f"{self._sections[row].name} webs")

    def source(self, row: int, variant: Variant) -> str:
        carrier = "the webs that are listed" if self.member.is_one_piece else "the webs of the face that has more"
        return f"{super().source(row, variant)}. Assumed: {carrier} carry the whole shear"
