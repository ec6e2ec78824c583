"""A field within the elements: two exponentials and a polynomial in ξ, which runs from −1 to 1.

A curve is an array (…, term, element). Terms 0 and 1 multiply exp(−r·(1 + ξ)) and exp(−r·(1 − ξ)), which
cannot overflow. Term 2 + n multiplies ξⁿ. A short element has a longer polynomial and no exponentials.
"""

from __future__ import annotations

import numpy as np

from tbfem.quantities.arrays import Floats

CONSTANT = 2
MOST_TERMS = 24

_SIGNS = np.array([[-1.0], [1.0]])
_POWERS = np.arange(1.0, MOST_TERMS)[:, None]
_AT_LEFT = np.array([1.0, 0.0, *[1.0, -1.0] * (MOST_TERMS // 2)])
_MEANS = np.array([0.0, 0.0, *((power + 1) % 2 / (power + 1) for power in range(MOST_TERMS))])


def derivatives(curve: Floats, r: Floats, highest: int) -> Floats:
    """Return (order, …, term, element): a curve, and its derivatives in ξ up to the `highest` order."""
    family = np.zeros((highest + 1, *curve.shape))
    family[0] = curve
    rates, powers = _SIGNS * r, _POWERS[: curve.shape[-2] - 3]
    for order in range(highest):
        np.multiply(family[order, ..., :2, :], rates, out=family[order + 1, ..., :2, :])
        np.multiply(family[order, ..., CONSTANT + 1 :, :], powers, out=family[order + 1, ..., CONSTANT:-1, :])
    return family


def integral(curve: Floats, r: Floats, at_left: Floats) -> Floats:
    """Return the integral in ξ that starts from `at_left`. The curve's last term must be zero."""
    total = np.zeros(curve.shape)
    np.divide(curve[:2], _SIGNS * r, out=total[:2])
    np.divide(curve[CONSTANT:-1], _POWERS[: len(curve) - 3], out=total[CONSTANT + 1 :])
    # A BLAS product would start threads, which take the cores from a sweep's own.
    total[CONSTANT] = at_left - np.einsum("t,te->e", _AT_LEFT[: len(curve)], total) - total[1] * np.exp(-2.0 * r)
    return total


def mean(curve: Floats, r: Floats) -> Floats:
    polynomial = np.einsum("t,te->e", _MEANS[: len(curve)], curve)
    means: Floats = polynomial - (curve[0] + curve[1]) * np.expm1(-2 * r) / (2 * r)
    return means


def mean_and_rise(ends: Floats) -> Floats:
    """Return a straight line's coefficients of 1 and ξ, from its values at the left and the right."""
    return np.array(((ends[1] + ends[0]) / 2, (ends[1] - ends[0]) / 2))


def moments(curve: Floats, r: Floats) -> Floats:
    """Return (3, element): the integrals in ξ of a curve times 1, ξ and ξ²."""
    powers = np.arange(3)[:, None] + np.arange(len(curve) - CONSTANT)
    far = np.exp(-2 * r)
    zeroth = (1 - far) / r
    first = (1 + far - zeroth) / r
    even, odd = curve[1] + curve[0], curve[1] - curve[0]
    layers = np.array((even * zeroth, odd * first, even * (zeroth - 2 * first / r)))
    integrals: Floats = layers + np.einsum("nt,te->ne", 2 * ((powers + 1) % 2) / (powers + 1), curve[CONSTANT:])
    return integrals


def terms_at(xi: Floats, r: Floats, count: int) -> Floats:
    """Return (term, …): the first `count` terms at points whose last axis runs over the elements."""
    terms = np.empty((count, *xi.shape))
    np.multiply(-1.0 - xi, r, out=terms[0])
    np.multiply(xi - 1.0, r, out=terms[1])
    # Far below round-off already; the floor keeps clear of subnormal numbers, which are slow.
    np.exp(np.maximum(terms[:2], -200.0), out=terms[:2])
    terms[CONSTANT] = 1.0
    for term in range(CONSTANT + 1, count):
        np.multiply(terms[term - 1], xi, out=terms[term])
    return terms


def value_at(curve: Floats, r: Floats, xi: Floats) -> Floats:
    """Return a curve's value at one point in each of its elements."""
    values: Floats = np.einsum("...te,te->...e", curve, terms_at(xi, r, curve.shape[-2]))
    return values
