"""The least positive eigenvalues λ of K·c = λ·B·c on one mesh.

With B = Pᵀ·S·P, z = P·c and the flexibility G, they are those of H·S·z = z/λ, where H = P·G·Pᵀ.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.solver.subdivided.flexibility import Flexibility
from tbfem.solver.subdivided.sampled import Form

MOST_DENSE = 500
# A mode this near above the last one wanted may yet pass it on a finer mesh.
_NEAR = 1.05
# Beside the greatest 1/λ, one below this share is round-off.
_NOISE = 1e-12
# The shift goes this share of the way to an eigenvalue that is known to within _ROUGH of the distance.
_STRIDE, _ROUGH = 0.9, 1e-2
_SETTLED = 1e-7
_MOST_SHIFTS, _MOST_RESTARTS, _KRYLOV = 30, 500, 24

Operator = Callable[[Floats], Floats]


class NotSettledError(ArithmeticError):
    """The eigenvalues could not be found to the precision that is promised."""


class Spectrum(NamedTuple):
    """`vectors` has a column z for each value, and may have one more: a blend of the modes that come next."""

    values: Floats
    vectors: Floats


def least_eigenvalues(flexibility: Flexibility, form: Form, count: int) -> Spectrum:
    """There are fewer than `count` if the mesh has no more."""
    if not (count := min(count, int((form.signs > 0).sum()))):
        return Spectrum(np.zeros(0), np.zeros((len(form.signs), 0)))
    return (_dense if len(form.signs) <= max(MOST_DENSE, 4 * count) else _sparse)(flexibility, form, count)


def _dense(flexibility: Flexibility, form: Form, count: int) -> Spectrum:
    from scipy.linalg import eigh

    matrix, root = form.samples @ flexibility(form.transposed.toarray()), None
    if not np.isfinite(matrix).all():
        raise NotSettledError
    floor = _NOISE * np.abs(matrix.diagonal()).max()
    if (form.signs < 0).any():
        # With H = R·Rᵀ, the matrix Rᵀ·S·R is symmetric and has the eigenvalues of H·S.
        sizes, axes = eigh(matrix, check_finite=False)
        root = axes * np.sqrt(np.maximum(sizes, 0.0))
        matrix = (root.T * form.signs) @ root
    size = len(matrix)
    inverses, vectors = eigh(matrix, subset_by_index=(max(size - count - 1, 0), size - 1), check_finite=False)
    if size > count and _NEAR * inverses[0] > inverses[1] > floor:
        inverses, vectors = eigh(matrix, check_finite=False)
    inverses, vectors = inverses[::-1], (vectors if root is None else root @ vectors)[:, ::-1]
    found = int((inverses[:count] > floor).sum())
    near = vectors[:, found:][:, _NEAR * inverses[found:] > max(inverses[found - 1], floor)]
    blend = [near.sum(axis=1)] if near.size and found else []
    return Spectrum(1 / inverses[:found], np.column_stack((vectors[:, :found], *blend)))


class _Shifts:
    """Makes z → P·(K − σ·B)⁻¹·Pᵀ·S·z, whose eigenvalues are 1/(λ − σ), with z as further unknowns of the system."""

    def __init__(self, flexibility: Flexibility, form: Form) -> None:
        from scipy.sparse import diags_array

        self._flexibility, loads = flexibility, form.transposed @ diags_array(form.signs)
        self._to_known, self._measures = flexibility.to_known @ loads, form.samples @ flexibility.to_measures
        self._local = form.samples @ flexibility.local @ loads

    def unshifted(self, vector: Floats) -> Floats:
        unknowns = self._flexibility.system.factors.solve(self._to_known @ vector)
        image: Floats = self._measures @ unknowns + self._local @ vector
        return image

    def at(self, shift: float) -> Operator:
        from scipy.sparse import block_array, eye_array
        from scipy.sparse.linalg import splu

        size, own = self._to_known.shape
        blocks = [
            [self._flexibility.matrix, -shift * self._to_known],
            [-self._measures, eye_array(own) - shift * self._local],
        ]
        factors = splu(block_array(blocks, format="csc"))
        return lambda vector: factors.solve(np.concatenate((self._to_known @ vector, self._local @ vector)))[size:]


def _sparse(flexibility: Flexibility, form: Form, count: int) -> Spectrum:
    """Find one mode at a time, each from a new random start with those before it taken out, so as to miss no repeat.

    The shift follows from below. That spreads a cluster, so that many equal spans take no more steps than a few.
    """
    shifts, signs, random = _Shifts(flexibility, form), form.signs, np.random.default_rng(0)
    is_pressed, found = signs > 0, np.zeros((0, len(signs)))
    # Without the tension's help the beam buckles sooner, so the first shift is below every eigenvalue.
    greatest, _ = _dominant(
        lambda z: is_pressed * shifts.unshifted(is_pressed * z), random.normal(size=len(signs)), True
    )
    shift = _STRIDE / greatest
    operator = shifts.at(shift)
    for _ in range(count):
        for _ in range(_MOST_SHIFTS):
            deflated = _deflated(operator, found, signs)
            inverse, vector = _dominant(deflated, random.normal(size=len(signs)), bool(is_pressed.all()))
            residual = np.linalg.norm(deflated(vector) / inverse - vector)
            if residual < _SETTLED or abs(inverse * shift) * _SETTLED > 1:
                break
            shift += _STRIDE / inverse
            operator = shifts.at(shift)
        else:
            raise NotSettledError
        if (norm := vector @ (signs * vector)) <= 0 or abs(inverse) < _NOISE * greatest:
            break
        found = np.vstack((found, vector / np.sqrt(norm)))
    values = 1 / np.array([(signs * vector) @ shifts.unshifted(vector) for vector in found])
    if not len(values) or not (values > 0).all():
        raise NotSettledError
    deflated = _deflated(shifts.at(values.max() / _NEAR), found, signs)
    blend: Floats = random.normal(size=len(signs))
    for _ in range(4):
        blend = deflated(blend / np.linalg.norm(blend))
    order = values.argsort()
    return Spectrum(values[order], np.column_stack((found[order].T, blend)))


def _deflated(operator: Operator, found: Floats, signs: Floats) -> Operator:
    def without_found(vector: Floats) -> Floats:
        rest: Floats = vector - np.einsum("k,kn->n", np.einsum("kn,n->k", found, signs * vector), found)
        return rest

    return lambda vector: without_found(operator(without_found(vector)))


def _dominant(operator: Operator, start: Floats, is_symmetric: bool) -> tuple[float, Floats]:
    """Return, roughly, the eigenvalue that stands for the next mode, with its unit vector."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigs, eigsh

    # ARPACK's test of convergence is relative only for eigenvalues that are not tiny.
    image = operator(start)
    if not (scale := float(np.linalg.norm(image) / np.linalg.norm(start))) > 0:
        raise NotSettledError
    matrix = LinearOperator((len(start),) * 2, lambda vector: operator(vector) / scale, dtype=float)
    options: dict[str, Any] = {"v0": image, "ncv": _KRYLOV, "tol": _ROUGH, "maxiter": _MOST_RESTARTS}
    try:
        values, vectors = eigsh(matrix, 1, **options) if is_symmetric else eigs(matrix, 1, which="LR", **options)
    except ArpackError:
        raise NotSettledError from None
    return scale * float(values[0].real), vectors[:, 0].real / np.linalg.norm(vectors[:, 0].real)
