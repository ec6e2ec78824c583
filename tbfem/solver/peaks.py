"""The exact peak of a field within given windows, for many trials at once.

Each element is first sampled, with a bound on what lies between the samples. Only those that may hold the peak are
then searched.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from tbfem.model.member import SAME_POSITION
from tbfem.quantities.arrays import Flags, Floats, Indices
from tbfem.solver.curves import CONSTANT, terms_at
from tbfem.solver.extremes import find_candidates, greatest
from tbfem.solver.fields import Fields
from tbfem.solver.spans import TIE
from tbfem.solver.superposition import Responses

_POINTS = np.linspace(-1.0, 1.0, 9)[:, None]
# A thin boundary layer strays twice as far from a chord as it does at the chord's middle.
_SAFETY = 3.0
# With no more elements in a window than this, sampling them costs more than it saves.
_FEW_ELEMENTS = 2
_MOST_NUMBERS = 10_000_000


class Windows(NamedTuple):
    """Stretches of beam, by (row, trial), with nan where a beam has none. Trials on one beam have the same.

    A deflection is measured from the line through its values at the two positions of `datum`, which may coincide.
    """

    start: Floats
    end: Floats
    datum: tuple[Floats, Floats] | None = None

    def part(self, rows: slice | Indices = slice(None), trials: slice | Indices = slice(None)) -> Windows:
        start, end, *datum = (x[rows][:, trials] for x in (self.start, self.end, *(self.datum or ())))
        return Windows(start, end, (datum[0], datum[1]) if datum else None)


class Peaks(NamedTuple):
    """By (row, trial). `value` has its sign, and is nan where there is no window."""

    value: Floats
    at: Floats


def field_peaks(responses: Responses, names: Sequence[str]) -> Peaks:
    """Return a row for each field, over the whole beam."""
    if new := [name for name in names if name not in responses.known_peaks]:
        found = curve_peaks(responses, lambda fields: [fields.curve(name) for name in new])
        responses.known_peaks.update(zip(new, np.swapaxes(found, 0, 1), strict=True))
    return Peaks(*np.swapaxes([responses.known_peaks[name] for name in names], 0, 1))


def curve_peaks(
    responses: Responses,
    curves_of: Callable[[Fields], Sequence[Floats]],
    windows: Windows | None = None,
    signed: bool = False,
) -> Peaks:
    """Return the value of greatest magnitude, or if `signed` the greatest, in a row for each curve and each window."""
    curves = np.array([curves_of(base.fields) for base in responses.bases])
    if windows is None:
        mesh = responses.bases[0].mesh
        windows = Windows(np.zeros((1, len(responses.beam))), mesh.x[mesh.last][None, responses.beam])
    count = len(windows.start)
    rows = np.arange(curves.shape[1] * count)
    return _peaks(responses, curves, rows // count, windows.part(rows % count), signed)


def _peaks(responses: Responses, curves: Floats, curve: Indices, windows: Windows, signed: bool) -> Peaks:
    """`curves` is (base, curve, term, element), and `curve` says which of them each row takes."""
    fields, trials = responses.bases[0].fields, len(responses.beam)
    beams, weights, trial_of = _by_beam(responses)
    own = windows.part(trials=trial_of[:, 0])
    window, element = _elements_within(fields, beams, own)
    if len(curve) > 1 and len(element) * (curves[:, 0, :, 0].size + 8 * trial_of.shape[1]) > _MOST_NUMBERS:
        halves = np.array_split(np.arange(len(curve)), 2)
        found = (_peaks(responses, curves, curve[half], windows.part(half), signed) for half in halves)
        return Peaks(*map(np.concatenate, zip(*found, strict=True)))
    peaks = Peaks(0.0 * windows.start, windows.start.copy())
    if not len(element):
        return peaks
    row, beam = np.divmod(window, len(beams))
    pieces = curves[:, curve[row], :, element]
    if own.datum:
        _subtract_datum(pieces, responses, beams, own.datum, window, element)
    may_peak = (trial_of >= 0)[beam]
    if len(element) > _FEW_ELEMENTS * own.start.size:
        basis = terms_at(_POINTS + np.zeros(len(fields.r)), fields.r, curves.shape[2]).T[element]
        may_peak &= _contenders(basis @ pieces.swapaxes(1, 2), weights[beam], window, signed)
    piece, slot = may_peak.nonzero()
    if len(piece):
        summed = np.einsum("pb,pbt->tp", weights[beam[piece], :, slot], pieces[piece])
        found_at = find_candidates(np.ascontiguousarray(summed)[None], fields.r[element[piece]])
        cell = (row[piece] * trials + trial_of[beam[piece], slot])[found_at.element]
        x, value = fields.positions(element[piece][found_at.element], found_at.xi), found_at.value
        largest, cells = np.zeros(peaks.value.size), np.flatnonzero(np.bincount(cell))
        np.maximum.at(largest, cell, np.abs(value))
        winner = greatest(value if signed else np.abs(value), x, cell, len(largest), TIE * largest)[cells]
        peaks.value.flat[cells], peaks.at.flat[cells] = value[winner], x[winner]
    return peaks


def _by_beam(responses: Responses) -> tuple[Indices, Floats, Indices]:
    """Lay out the trials by beam: the beams, weights by (beam, base, slot), and the trial in each slot or −1."""
    order = responses.beam.argsort(kind="stable")
    beams, first, counts = np.unique(responses.beam[order], return_index=True, return_counts=True)
    beam = np.arange(len(beams)).repeat(counts)
    slot = np.arange(len(order)) - first[beam]
    weights, trial_of = (
        np.zeros((len(beams), len(responses.bases), counts.max())),
        np.full((len(beams), counts.max()), -1),
    )
    weights[beam, :, slot], trial_of[beam, slot] = responses.weights[order], order
    return beams, weights, trial_of


def _elements_within(fields: Fields, beams: Indices, windows: Windows) -> tuple[Indices, Indices]:
    """Return a (window, element) pair for each element whose middle lies in a window. Windows count row by row."""
    # Complex numbers sort by beam and then by x, and lose no digit of either.
    middles = fields.mesh.beam[fields.links] + 1j * (fields.mesh.x[fields.links] + fields.half)
    low, high = (middles.searchsorted(beams + 1j * np.nan_to_num(x)).ravel() for x in (windows.start, windows.end))
    window = np.arange(len(low)).repeat(high - low)
    return window, np.arange(len(window)) + (high - (high - low).cumsum())[window]


def _subtract_datum(
    pieces: Floats,
    responses: Responses,
    beams: Indices,
    datum: tuple[Floats, Floats],
    window: Indices,
    element: Indices,
) -> None:
    fields = responses.bases[0].fields
    mesh, deflections = fields.mesh, np.array([base.state.motion[:, 0] for base in responses.bases]).T
    # A joint has two nodes at one position, and what stands there belongs to the first.
    nodes, slack = mesh.beam + 1j * mesh.x, 2 * SAME_POSITION * mesh.x[mesh.last[beams]]
    left, right = (nodes.searchsorted(beams + 1j * (np.nan_to_num(x) - slack)).ravel()[window] for x in datum)
    run = np.where(right > left, mesh.x[right] - mesh.x[left], np.inf)
    slope, half = (deflections[right] - deflections[left]) / run[:, None], fields.half[element]
    pieces[..., CONSTANT] -= deflections[left] + slope * (mesh.x[fields.links[element]] + half - mesh.x[left])[:, None]
    pieces[..., CONSTANT + 1] -= slope * half[:, None]


def _contenders(samples: Floats, weights: Floats, window: Indices, signed: bool) -> Flags:
    """Take samples by (piece, point, base) and weights by (piece, base, slot). Say which may hold a window's peak."""
    corners = samples[:, ::2]
    stray = np.abs(samples[:, 1::2] - 0.5 * (corners[:, 1:] + corners[:, :-1])).max(axis=1, keepdims=True)
    values = np.ascontiguousarray(corners) @ weights
    reached = (values if signed else np.abs(values, out=values)).max(axis=1)
    bound = reached + _SAFETY * (stray @ np.abs(weights))[:, 0]
    is_first = np.concatenate(([True], window[1:] != window[:-1]))
    best = np.maximum.reduceat(reached, is_first.nonzero()[0])[is_first.cumsum() - 1]
    may_peak: Flags = (bound >= best - 1e-9 * np.abs(best)) & ((bound != 0) | (best != 0))
    return may_peak
