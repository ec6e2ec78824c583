"""Add up linear strips, each covering a range of links, without the cost of every strip on every link."""

from __future__ import annotations

import numpy as np

from tbfem.quantities.arrays import Floats, Indices


def spread(
    first: Indices, last: Indices, origin: Floats, value: Floats, slope: Floats, x: Floats
) -> tuple[Floats, Floats]:
    """Return the total value at each `x` and the total slope after it.

    Strip i is value + slope·(x − origin) on the links from `first` up to `last`. A running sum would be
    simpler, but a steep short ramp would leave its round-off on everything after it.
    """
    counts = np.maximum(last - first, 0)
    total = counts.sum()
    if total <= 8 * (len(first) + len(x)):
        strip = np.arange(len(first)).repeat(counts)
        link = np.arange(total) + (last - counts.cumsum())[strip]
        return _add(link, strip, origin, value, slope, x)
    # Take off the odd link at each end, and spread the rest over pairs of links.
    heads, tails = (((ends % 2 == 1) & (counts > 0)).nonzero()[0] for ends in (first, last))
    odd_links = np.concatenate((first[heads], last[tails] - 1))
    values, slopes = _add(odd_links, np.concatenate((heads, tails)), origin, value, slope, x)
    pair_values, pair_slopes = spread((first + 1) // 2, last // 2, origin, value, slope, x[::2])
    pair = np.arange(len(x)) // 2
    return values + pair_values[pair] + pair_slopes[pair] * (x - x[2 * pair]), slopes + pair_slopes[pair]


def _add(
    link: Indices, strip: Indices, origin: Floats, value: Floats, slope: Floats, x: Floats
) -> tuple[Floats, Floats]:
    rise = slope[strip]
    at_link = value[strip] + rise * (x[link] - origin[strip])
    values, slopes = (np.bincount(link, weights, len(x)).astype(float, copy=False) for weights in (at_link, rise))
    return values, slopes
