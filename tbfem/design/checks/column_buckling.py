"""Buckling under compression: the code's strength of each unbraced length, and the elastic load of the whole beam."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tbfem.analysis.cautions import amplification_caution
from tbfem.design.gauge import Trials
from tbfem.design.members.actions import compression, has_axial_force, in_plane_factors
from tbfem.design.members.rule import OverLengths
from tbfem.design.members.worked import Say, Worked
from tbfem.design.plan import Use, Variant
from tbfem.design.rule import Check, Place
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE
from tbfem.solver.subdivided.critical import Buckled
from tbfem.solver.superposition import respond

_IN_PLANE = Place("whole beam, in plane")
# The solver's factor is good to 1e-5, so one as close to 1 as that may be 1.
_DOUBT = 1 + 1e-5
# Factors are worked out up to these: far enough for the search to climb toward 1, or to warn of 10% more moment.
_NEAR_BUCKLING, _WORTH_A_WARNING = 1.25, 12.0


class ColumnBuckling(OverLengths):
    """The last row is the elastic load. It needs no input and serves every case, and it can only fail."""

    name = "column_buckling"
    dimension = FORCE
    idle = "no strength case compresses the beam"
    reads_buckled = True

    def prepare(self) -> None:
        self._lengths, self._above, plan = 0, _NEAR_BUCKLING, self.plan
        if not has_axial_force(self.member):
            return
        self._lengths = self.find_lengths()
        self.rows = self._lengths + 1
        travel = plan.cases[Use.TRAVEL] if self.member.joints and "joint_travel" in self.limits.amounts else ()
        self.cases = self._standing = tuple(
            dict.fromkeys((*self.cases, *plan.cases[Use.DEFLECTION], *travel, *plan.problem.model.combinations))
        )

    def expect_cautions(self) -> None:
        self._above = _NEAR_BUCKLING if self.member.second_order else _WORTH_A_WARNING

    def work(self, trials: Trials) -> Worked:
        responses, found = trials.responses, np.full(len(trials.beam), np.inf)
        if self.member.second_order:
            for trial, fault in responses.faults.items():
                found[trial] = min(fault.factor, 1.0) if isinstance(fault, Buckled) else np.inf
            member, beam, factors = trials.loaded()
            responses = respond(replace(member, second_order=False), beam, factors)
        force, at = compression(responses)
        above = np.inf if self._lengths else self._above
        factor = np.minimum(found, in_plane_factors(trials, force[0] > 0, above))
        # Only second order can buckle a beam that has no first-order compression, so any small force will do.
        force = np.where(np.isfinite(factor), np.maximum(force, 1e-30), force)
        critical = np.where(force > 0, force * factor / np.where(factor < 1 / _DOUBT, 1.0, _DOUBT), np.inf)

        def elastic(say: Say) -> list[str]:
            return [
                f"The beam buckles in plane at {say(factor)} times this case's first-order axial forces",
                "the greatest compression",
            ]

        if not self._lengths:
            return Worked(force, critical, at, elastic)
        strengths = self.strengths(trials)
        windows = strengths.lengths.windows
        own, own_at = compression(responses, windows)
        limit, words = strengths.column(own, factor).limit
        return Worked(
            np.vstack((own, force)),
            np.vstack((limit, critical)),
            np.vstack((own_at, at)),
            lambda say: (
                elastic(say)
                if say.cell[0] == self._lengths
                else [*words(replace(say, shape=own.shape)), "the greatest compression in the length"]
            ),
        )

    def scores(self, found: Floats) -> Floats:
        if not self.rows:
            return found
        strength = {*self.plan.cases[self.use], *self.plan.left_out[self.use]}
        counts = np.array([variant.case.name in strength for variant in self.plan.variants])[:, None]
        return np.concatenate((np.where(counts, found[:-1], -np.inf), np.where(found[-1:] > 1, found[-1:], -np.inf)))

    def counts(self, check: Check) -> bool:
        return super().counts(check) or (check.location == _IN_PLANE and check.case in self._standing)

    def place(self, row: int) -> Place:
        return _IN_PLANE if row == self._lengths else super().place(row)

    def source(self, row: int, variant: Variant) -> str:
        if row == self._lengths:
            return "the solver's elastic critical load, with no safety factor; open gaps hold nothing"
        return super().source(row, variant)

    def cautions(self) -> Iterator[str]:
        if self._lengths:
            yield from self.length_cautions("shear_centre")

    def result_cautions(self, found: Floats) -> Iterator[str]:
        """Warn of the case that a first-order run underrates the most."""
        if self.rows and not self.member.second_order:
            names = [variant.case.name for variant in self.plan.variants]
            shares = [(share, name) for share, name in zip(found[-1, :, 0], names, strict=True) if 0 < share <= 1]
            share, name = max((each for each in shares if each[1] in self._standing), default=(0.0, ""))
            if share and (caution := amplification_caution(name, 1 / float(share))):
                yield caution
