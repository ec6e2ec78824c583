"""Local buckling of each wall that is given."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tbfem.design.gauge import Trials
from tbfem.design.members.actions import values_at
from tbfem.design.members.rule import MemberRule
from tbfem.design.members.shapes import Part, all_parts, on_section
from tbfem.design.members.worked import Say, Worked, stacked, worst
from tbfem.design.plan import Variant
from tbfem.design.rule import Place
from tbfem.design.stresses import lacking_lateral_sides, lateral_stress
from tbfem.model.fields import stresses_of
from tbfem.model.member import SAME_POSITION
from tbfem.model.properties import WallProperties
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LENGTH, STRESS
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import curve_peaks


class LocalBuckling(MemberRule):
    name = "local_buckling"
    dimension = STRESS
    idle = "no strength case compresses a wall"

    def prepare(self) -> None:
        parts, known = all_parts(self.member), stresses_of(self.member)
        bare = [part.entry("walls") for part in parts if not part.own.stability.walls]
        self._parts = [part for part in parts if part.own.stability.walls]
        sides = [
            part.entry("core_side")
            for part in parts
            if part.own.core_side is None
            and any(p.face == part.face and set(p.surfaces) - {*known} for p in self._parts)
        ]
        if self.can_judge([*sides, *lacking_lateral_sides(self.member)] if self._parts else bare):
            self._walls = [(part, *wall) for part in self._parts for wall in enumerate(part.own.stability.walls)]
            self.rows = len(self._walls)
            self.unchecked += [f"{self.name} of the other walls: needs {entry}" for entry in bare]

    def work(self, trials: Trials) -> Worked:
        rows = []
        for part in self._parts:
            places = self._places(part, trials)
            rows += [worst([self._wall(part, wall, trials, *at) for at in places]) for wall in part.own.stability.walls]
        return stacked(rows)

    def _places(self, part: Part, trials: Trials) -> list[tuple[Floats, Floats, Floats]]:
        """Return the greater and the lesser compression of the two surfaces, and x: where each peaks, and their sum."""
        responses, found = trials.responses, list[tuple[Floats, Floats, Floats]]()
        slack = 4 * SAME_POSITION * trials.each(self.member.length)
        for corner in (1, -1) if self.member.has_lateral_loads else (0,):

            def compression(fields: Fields, corner: int = corner) -> Sequence[Floats]:
                lateral = corner * lateral_stress(fields, part.surfaces[0]) if corner else 0.0
                is_own = on_section(self.member, part.section, fields)
                outer, inner = ((lateral - fields.curve(name)) * is_own for name in part.surfaces)
                return outer, inner, outer + inner

            at = curve_peaks(responses, compression, signed=True).at
            x = np.concatenate((at - slack, at + slack))
            edges = np.array([values_at(responses, lambda f, side=side: compression(f)[side], x) for side in (0, 1)])  # type: ignore[misc]
            edges = responses.tidy(edges, STRESS)
            found += zip(np.maximum(edges.max(axis=0), 0.0), edges.min(axis=0), np.concatenate((at, at)), strict=True)
        return found

    def _wall(
        self, part: Part, wall: WallProperties, trials: Trials, greater: Floats, lesser: Floats, at: Floats
    ) -> Worked:
        ratio = np.where(greater > 0, lesser / greater, 1.0) if wall.role == "web" else 1.0
        width, thickness = trials.each(wall.width), trials.each(wall.thickness)
        limit, words = self.code(part.face).wall(width / thickness, wall.edges, ratio)

        def working(say: Say) -> list[str]:
            return [
                f"b/t = {say(width, LENGTH)} / {say(thickness, LENGTH)} = {say(width / thickness)}, with"
                f" {'one edge' if wall.edges == 1 else 'both edges'} held and a stress ratio of {say(ratio)}",
                *words(say),
                f"the compressive stress at a surface of {part.title}",
            ]

        return Worked(greater, limit, at, working)

    def place(self, row: int) -> Place:
        part, index, wall = self._walls[row]
        return Place(" ".join(filter(None, (part.section.name, part.face, f"walls[{index}], {wall.role}"))))

    def source(self, row: int, variant: Variant) -> str:
        return (
            f"{super().source(row, variant)}. Assumed: a flange lies at whichever surface is the more compressed,"
            " and a web runs from one surface to the other"
        )
