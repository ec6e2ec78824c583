"""The functions that a typed value may call. Each works on arrays and keeps track of dimensions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from tbfem.errors import InputError
from tbfem.quantities.arrays import Number, choose
from tbfem.quantities.quantity import Quantity, common_dimension, no_reading
from tbfem.quantities.units import RATIO, figure

_CHOOSERS = {"min": np.minimum, "max": np.maximum}
FUNCTIONS = (*_CHOOSERS, "abs", "sqrt", "sin", "cos", "tan")

_FULL_TURN = math.tau * (1 + 1e-12)
_ROUNDING = 1e-15


def require_count(name: str, count: int) -> None:
    if name in _CHOOSERS and count < 2:
        raise InputError(f"gives {name} one value, and it needs two or more, as in {name}(a, b).")
    if name not in _CHOOSERS and count > 1:
        raise InputError(f"gives {name} {count} values, and it takes one.")


def call(name: str, arguments: Sequence[Quantity]) -> Quantity:
    if name in _CHOOSERS:
        return Quantity(
            reduce(_CHOOSERS[name], (argument.value for argument in arguments)),
            common_dimension(arguments, "compares"),
            bare=all(argument.bare for argument in arguments),
            converted=any(argument.converted for argument in arguments),
            angle=max(argument.angle for argument in arguments),
        )
    argument = no_reading(arguments[0])
    if name == "abs":
        return argument._replace(value=np.abs(argument.value))
    if name == "sqrt":
        return _root(argument)
    # A sine is as bare as a typed factor, so that 1200 * sin(30 deg) takes the model's units as 1200 does.
    return Quantity(_trigonometric(name, _radians(name, argument)), RATIO, bare=True)


def _root(square: Quantity) -> Quantity:
    if not np.ndim(square.value) and square.value < 0:
        raise InputError("takes the square root of a negative number.")
    dimension = None if square.dimension is None else RATIO.times(square.dimension, 0.5)
    return square._replace(value=np.sqrt(square.value), dimension=dimension)


def _radians(name: str, angle: Quantity) -> Number:
    """Refuse an angle that was probably meant in degrees. In a batch, only that beam is spoilt, by nan."""
    if angle.dimension not in (None, RATIO):
        raise InputError(f"gives {name} {angle.dimension.describe()}, but an angle is needed.")
    size = np.abs(angle.value)
    doubtful = (size > _FULL_TURN) | ((size >= 2) & (size == np.round(size)) & (not angle.angle))
    if np.ndim(doubtful) or not doubtful:
        return choose(doubtful, math.nan, angle.value)
    if angle.angle:
        raise InputError(f"gives {name} an angle beyond a full turn. Write it within 360 deg.")
    shown = figure(float(angle.value), 6)
    radians = f', or "{shown} rad" if radians are meant' if size <= _FULL_TURN else ""
    raise InputError(f'gives {name} {shown}, which would be radians. Write "{shown} deg" for degrees{radians}.')


def _trigonometric(name: str, radians: Number) -> Number:
    """Right angles give exactly 0, so that a load vanishes there and a tangent is refused."""
    sine, cosine = (
        choose(np.abs(value) < _ROUNDING * np.abs(radians), 0.0, value) for value in (np.sin(radians), np.cos(radians))
    )
    return sine if name == "sin" else cosine if name == "cos" else np.divide(sine, cosine)
