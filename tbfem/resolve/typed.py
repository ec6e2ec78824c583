"""Values that a user types beside a model: in its units, and free to use its parameters."""

from __future__ import annotations

from tbfem.errors import InputError
from tbfem.quantities.units import Dimension
from tbfem.resolve.scope import ANY, Bounds, Scope


def typed_value(scope: Scope, value: float | str, dimension: Dimension, option: str, bounds: Bounds = ANY) -> float:
    """Return the value in the units of the results."""
    own = scope.apart()
    number = own.number(value if isinstance(value, str) else float(value), dimension, option, bounds)
    if own.problems:
        raise InputError(own.problems)
    return float(number)
