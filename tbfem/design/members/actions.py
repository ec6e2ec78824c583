"""The forces and moments in each unbraced length, and the in-plane buckling factor. Arrays are by (row, trial)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tbfem.design.gauge import Trials
from tbfem.design.members.lengths import Lengths
from tbfem.model.member import SAME_POSITION, Member, PointKind, StripKind
from tbfem.quantities.arrays import Flags, Floats, Indices, distinct
from tbfem.quantities.units import FORCE, MOMENT, Dimension
from tbfem.solver.curves import value_at
from tbfem.solver.fields import Fields
from tbfem.solver.peaks import Peaks, Windows, curve_peaks
from tbfem.solver.subdivided.critical import buckling_factors
from tbfem.solver.superposition import Responses, respond

_QUARTERS = np.linspace(0.0, 1.0, 5)[:, None, None]
# Below this share of the greatest moment, a difference in the diagram is no sign of a load.
_SLIGHT = 1e-6


def has_axial_force(member: Member) -> bool:
    """Say whether any load could give one: it takes a load along the beam, or two supports that hold it that way."""
    holds = sum(bool(np.any(s.axial_exterior + s.axial_interior > 0)) for s in member.supports)
    return holds > 1 or bool(_axial_cases(member))


def _axial_cases(member: Member) -> list[int]:
    points = {p.case for p in member.points if p.kind in (PointKind.AXIAL_EXTERIOR, PointKind.AXIAL_INTERIOR)}
    strips = {s.case for s in member.strips if s.kind in (StripKind.AXIAL_EXTERIOR, StripKind.AXIAL_INTERIOR)}
    return sorted(points | strips)


def both_ways(
    responses: Responses, curve: Callable[[Fields], Floats], dimension: Dimension, windows: Windows | None = None
) -> Peaks:
    """Return (way, row, trial): the greatest positive and the greatest negative value, each as a magnitude."""
    value, at = curve_peaks(responses, lambda fields: [curve(fields), -curve(fields)], windows, signed=True)
    shape = (2, -1, len(responses.beam))
    return Peaks(np.maximum(responses.tidy(value, dimension), 0.0).reshape(shape), at.reshape(shape))


def compression(responses: Responses, windows: Windows | None = None) -> Peaks:
    """Return the greatest compression, as a magnitude."""
    value, at = curve_peaks(responses, lambda fields: [-fields.axial_force], windows, signed=True)
    return Peaks(np.maximum(responses.tidy(value, FORCE), 0.0), at)


def values_at(responses: Responses, curve: Callable[[Fields], Floats], x: Floats) -> Floats:
    """Return a curve just right of positions that are given by (…, trial)."""
    fields = responses.bases[0].fields
    starts, beam = fields.mesh.x[fields.links], np.broadcast_to(responses.beam, x.shape).ravel()
    along = np.maximum(np.nan_to_num(x).ravel(), 0.0)
    element = (fields.mesh.beam[fields.links] + 1j * starts).searchsorted(beam + 1j * along, side="right") - 1
    xi = np.clip((along - starts[element]) / fields.half[element] - 1.0, -1.0, 1.0)
    return sum(
        (
            value_at(curve(base.fields)[:, element], fields.r[element], xi).reshape(x.shape) * weight
            for base, weight in zip(responses.bases, responses.weights.T, strict=True)
        ),
        np.zeros(x.shape),
    )


def in_plane_factors(trials: Trials, is_compressed: Flags, above: float = np.inf) -> Floats:
    """Return, by trial, the least factor at which the beam buckles in plane."""
    found = np.full(len(is_compressed), np.inf)
    if is_compressed.any():
        member, beam, factors = trials.loaded()
        beam, factors = beam[is_compressed], factors[is_compressed]
        if member.second_order:
            responses = respond(replace(member, second_order=False), beam, factors)
        else:
            responses = trials.responses.only(np.flatnonzero(is_compressed))
        first, which = _alike(member, beam, factors, responses)
        found[is_compressed] = buckling_factors(member, beam[first], factors[first], above)[which]
    return found


def _alike(member: Member, beam: Indices, factors: Floats, responses: Responses) -> tuple[Indices, Indices]:
    """Trials on one beam share a buckling factor if they have the same axial forces and the same gaps open."""
    reactions = responses.tidy(responses.values(lambda base: base.reactions[:2]), FORCE)
    bears = reactions[0, [gap.support for gap in member.gaps]] != 0
    return distinct(np.vstack((beam, factors[:, _axial_cases(member)].T, reactions[1].astype(np.float32), bears)))


class Diagram(NamedTuple):
    """`peaks` are with the exterior and with the interior in compression. `quarters` has the ends too."""

    peaks: Peaks
    quarters: Floats
    lengths: Lengths

    @classmethod
    def of(cls, responses: Responses, lengths: Lengths) -> Diagram:
        inset = 4 * SAME_POSITION * lengths.end
        x = lengths.start + inset + _QUARTERS * (lengths.size - 2 * inset)
        peaks = both_ways(responses, lambda fields: fields.moment, MOMENT, lengths.windows)
        return cls(peaks, responses.tidy(values_at(responses, lambda fields: fields.moment, x), MOMENT), lengths)

    @property
    def greatest(self) -> Floats:
        moment: Floats = self.peaks.value.max(axis=0)
        return moment

    def is_loaded(self, way: int) -> Flags:
        """Say whether a load acts within the length, inward (1) or outward (−1). One at a free tip shows in no bend."""
        bends = (-way * np.diff(self.quarters, 2, axis=0)).max(axis=0) > _SLIGHT * self.greatest
        varies = np.ptp(self.quarters, axis=0) > _SLIGHT * self.greatest
        hogs = self.peaks.value[int(way > 0)] > _SLIGHT * self.greatest
        loaded: Flags = bends | (self.lengths.is_cantilever & varies & hogs)
        return loaded

    def has_form(self, *shares: float) -> Flags:
        form = np.array(shares)[:, None, None] * self.quarters[2]
        is_like = np.abs(self.quarters - form).max(axis=0) <= 1e-3 * self.greatest
        alike: Flags = is_like & (np.abs(self.quarters[2]) >= 0.999 * self.greatest)
        return alike

    @property
    def is_plain_cantilever(self) -> Flags:
        """Clamped at its root, with a diagram that is no fuller than that of a load at its tip."""
        sizes = np.abs(self.quarters)
        under = [(sizes <= (line + 0.01) * self.greatest).all(axis=0) for line in (_QUARTERS, 1 - _QUARTERS)]
        plain: Flags = self.lengths.is_cantilever & (self.lengths.behind == 0) & (under[0] | under[1])
        return plain

    @property
    def effective_length(self) -> Floats:
        return self.lengths.size * np.where(self.lengths.is_cantilever & ~self.is_plain_cantilever, 2.0, 1.0)
