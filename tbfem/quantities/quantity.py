"""A value with what is known of its dimension."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tbfem.errors import InputError
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import RATIO, Angle, Dimension


class Quantity(NamedTuple):
    """A value in the model's units, and what is known of its dimension.

    A `bare` number takes whatever dimension is asked of it. A parameter given as a bare number could be
    anything, so it has no `dimension`, and neither has a product that it is part of. A `converted`
    temperature came from another scale, so it is a reading and cannot serve as a difference. `angle` says that
    a unit of angle went into it.
    """

    value: Number
    dimension: Dimension | None = None
    bare: bool = False
    converted: bool = False
    angle: Angle = Angle.NONE

    def expect(self, dimension: Dimension) -> Number:
        """Return the value, if it can be of this dimension."""
        if self.angle is Angle.DEGREES and dimension.temperature:
            raise InputError("has degrees of angle. For a temperature, write °C or °F.")
        if self.bare or self.dimension is None or self.dimension == dimension:
            return self.value
        raise InputError(f"is {self.dimension.describe()}, but {dimension.describe()} is needed here.")


def no_reading(operand: Quantity) -> Quantity:
    if operand.converted:
        raise InputError(
            "does arithmetic with a temperature from another scale, which could be a reading or a difference."
            ' Write a difference as a bare number or in K, after the reading: "T + 10 K".'
        )
    return operand


def common_dimension(operands: Sequence[Quantity], verb: str) -> Dimension | None:
    """Return the dimension of values that are added or compared, which must agree."""
    known = [each.dimension for each in operands if each.dimension is not None and not each.bare]
    for other in known[1:]:
        if other != known[0]:
            raise InputError(f"{verb} {known[0].describe()} and {other.describe()}.")
    if all(each.bare for each in operands):
        return RATIO
    return known[0] if known else None
