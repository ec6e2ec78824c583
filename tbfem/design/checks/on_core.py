"""What the checks of the core share: a test strength, which goes with each case's core, over a safety factor."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Place, Rule
from tbfem.errors import listing, quote
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Number, stack
from tbfem.quantities.units import LINE_LOAD, figure


class OnCore(Rule):
    """`strengths` and `allowed` are by (variant, beam). Where a core has no strength they are inf and nan."""

    dimension = LINE_LOAD
    use = Use.STRENGTH
    strength_key: ClassVar[str]
    factor_key: ClassVar[str]
    usual_factor: ClassVar[float]

    def prepare(self) -> None:
        if self.member.is_one_piece:
            return
        design, variants = self.limits.design, self.plan.variants
        # TIR-A8's factors are for unfactored loads, so they are no default under the Eurocodes.
        is_factored = design.code == "EC9" or design.combinations == "EN 1990"
        self._factor = self.limits.amounts.get(self.factor_key, np.nan if is_factored else self.usual_factor)
        self.strengths = strengths = stack([self._strength(variant) for variant in variants], self.member.count)
        self.allowed = np.where(strengths == np.inf, np.nan, strengths / self._factor)
        cases = frozenset(self.cases)
        judged = [index for index, variant in enumerate(variants) if variant.case.name in cases]
        lacking = [variants[index].case.name for index in judged if (strengths[index] == np.inf).any()]
        if not judged:
            return
        if len(lacking) == len(judged) and (strengths[judged] == np.inf).all():
            self.unchecked.append(f"{self.name}: needs design.{self.strength_key}")
            return
        self.keys.update((self.strength_key, self.factor_key))
        if np.isnan(self._factor).all():
            needed = f"design.{self.factor_key}"
            self.unchecked.append(f"{self.name}: needs {needed}, since the usual factor is for unfactored loads")
            return
        self.rows = 1
        if lacking:
            some = listing(map(quote, dict.fromkeys(lacking)))
            self.unchecked.append(
                f"{self.name} in {some}: a core there has no strength. Give design.{self.strength_key}"
            )

    def _strength(self, variant: Variant) -> Number:
        core, key = variant.core, self.strength_key
        if key in core.strengths:
            return core.strengths[key]
        return np.minimum(self.limits.amounts.get(key, np.inf), core.ceilings.get(key, np.inf))

    def place(self, row: int) -> Place:
        return Place("core")

    def source(self, row: int, variant: Variant) -> str:
        strength, case, core = self.member.units.show(float(self._strength(variant)), LINE_LOAD), *variant
        text = f"strength {strength} / safety factor {figure(float(self._factor))}"
        if self.strength_key not in core.strengths:
            return text
        is_own = getattr(self.plan.problem.model.cases.get(case.name), self.strength_key, None) is not None
        return f"{text}, as given in {entry_path(['cases', case.name if is_own else str(core.giver)])}"
