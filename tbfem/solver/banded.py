"""The system's matrix, and its LU factors with partial pivoting and one step of iterative refinement."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tbfem.quantities.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_REACH = 6  # diagonals on each side of the main one
_ROWS = 3 * _REACH + 1  # LAPACK's band storage, with room for pivoting
_DIAGONAL = 2 * _REACH

# Up to this many unknowns NumPy's dense LU is as quick, and spares a command the import of SciPy.
_MOST_DENSE = 96
_IN_BAND = np.abs(np.subtract.outer(np.arange(_MOST_DENSE), np.arange(_MOST_DENSE))) <= _REACH


class Blocks(NamedTuple):
    """[[K, Bᵀ], [B, 0]] with each row scaled, plus a diagonal. Unknowns are (node, 8): four motions, four forces.

    A spare node closes the last link, so `scales` and `diagonal` have one row more than the blocks.
    """

    stiffness: Floats  # K, by node
    left: Floats  # B on each link's left node
    right: Floats  # B on its right node
    scales: Floats
    diagonal: Floats

    def band(self) -> Floats:
        """Return the matrix in LAPACK's band storage, transposed."""
        count, balance, fit = len(self.scales), self.scales[:, :4, None], self.scales[:-1, 4:, None]
        band = np.zeros((8 * count, _ROWS))
        window = _view(band, (count - 1, 12, 12), (8 * _ROWS, 1, _ROWS - 1))  # node n, its link, and node n + 1
        np.multiply(balance[:-1], self.stiffness, out=window[:, :4, :4])
        np.multiply(balance[:-1], self.left.swapaxes(1, 2), out=window[:, :4, 4:8])
        np.multiply(balance[1:], self.right.swapaxes(1, 2), out=window[:, 8:, 4:8])
        np.multiply(fit, self.left, out=window[:, 4:8, :4])
        np.multiply(fit, self.right, out=window[:, 4:8, 8:])
        band[:, _DIAGONAL] += self.diagonal.ravel()
        return band

    def times(self, vector: Floats) -> Floats:
        unknowns = vector.reshape(-1, 8)
        motion, forces, product = unknowns[:, :4], unknowns[:-1, 4:], np.zeros(unknowns.shape)
        product[:-1, :4] = np.einsum("npq,nq->np", self.stiffness, motion[:-1])
        for measure, nodes in ((self.left, slice(-1)), (self.right, slice(1, None))):
            product[nodes, :4] += np.einsum("nmq,nm->nq", measure, forces)
            product[:-1, 4:] += np.einsum("nmq,nq->nm", measure, motion[nodes])
        return np.ravel(self.scales * product + self.diagonal * unknowns)


def _view(band: Floats, shape: tuple[int, ...], steps: tuple[int, ...]) -> Floats:
    """In band storage, a step of 1 goes down the matrix, and one of `_ROWS` − 1 goes to the right."""
    return np.ndarray(shape, float, band, _DIAGONAL * band.itemsize, [step * band.itemsize for step in steps])


class Factors:
    def __init__(self, blocks: Blocks) -> None:
        band = blocks.band()
        size = len(band)
        self._blocks, self._dense = blocks, None
        if size <= _MOST_DENSE:
            self._dense = _view(band, (size, size), (1, _ROWS - 1)) * _IN_BAND[:size, :size]
        else:
            from scipy.linalg.lapack import dgbtrf

            self._factors, self._pivots, _ = dgbtrf(band.T, _REACH, _REACH, overwrite_ab=True)

    def solve(self, known: Floats) -> Floats:
        """The refinement gives small unknowns a precision of their own. A singular matrix gives nan."""
        first = self.solve_once(known)
        reached = self._blocks.times(first) if self._dense is None else self._dense.dot(first)
        return first + self.solve_once(known - reached)

    def sparse(self) -> csr_array:
        from scipy.sparse import dia_array

        diagonals = self._blocks.band().T[_REACH:]
        size = diagonals.shape[1]
        return dia_array((diagonals, np.arange(_REACH, -_REACH - 1, -1)), (size, size)).tocsr()

    def solve_once(self, known: Floats) -> Floats:
        """Solve for a vector, or for each column of a matrix, with no refinement."""
        if self._dense is None:
            from scipy.linalg.lapack import dgbtrs

            return np.asarray(dgbtrs(self._factors, _REACH, _REACH, known, self._pivots)[0])
        try:
            return np.linalg.solve(self._dense, known)
        except np.linalg.LinAlgError:
            return np.full_like(known, np.nan)
