"""Values that a user types beside a model: in its units, and free to use its parameters."""

from __future__ import annotations

from tbfem.errors import InputError
from tbfem.quantities.units import Dimension
from tbfem.resolve.scope import ANY, Bounds, Scope


def typed_value(scope: Scope, value: float | str, dimension: Dimension, option: str, bounds: Bounds = ANY) -> float:
    """Return the value in the units of the results."""
    known = len(scope.problems)
    number = scope.number(value if isinstance(value, str) else float(value), dimension, option, bounds)
    if problems := scope.problems[known:]:
        del scope.problems[known:]
        raise InputError(problems)
    return float(number)
