"""Lists of values on the command line: start:stop:count, or a list."""

from __future__ import annotations

import re
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from tbfem import limits
from tbfem.errors import InputError, quote

if TYPE_CHECKING:
    from tbfem.model.document import Model
    from tbfem.quantities.arrays import Floats
    from tbfem.quantities.quantity import Quantity
    from tbfem.quantities.units import Dimension
    from tbfem.resolve.scope import Scope


def typed_items(text: str, option: str) -> tuple[list[str], int | None]:
    """Return the values as typed, and the count if they are the two ends of a range."""
    if ":" not in text:
        # Semicolons leave the comma free to be a decimal mark.
        return _split(text, ";" if ";" in text else ","), None
    *ends, count = (part.strip() for part in text.split(":"))
    if len(ends) != 2 or not re.fullmatch("[0-9]{1,30}", count) or int(count) < 2:
        raise InputError(f"{option} {quote(text)} should be start:stop:count, with a whole count of 2 or more.")
    if int(count) > limits.SWEEP_BEAMS:
        raise InputError(f"{option} has {int(count):,} values. The limit is {limits.SWEEP_BEAMS:,}.")
    return ends, int(count)


def _split(text: str, separator: str) -> list[str]:
    """Split outside brackets only, so that min(a, b) stays whole."""
    depths = accumulate((character in "(\uff08") - (character in ")\uff09") for character in text)
    cuts = [at for at, depth in enumerate(depths) if text[at] == separator and depth <= 0]
    return [text[start + 1 : end].strip() for start, end in pairwise((-1, *cuts, len(text)))]


def values_of(text: str, dimension: Dimension | None, model: Model, option: str) -> Floats:
    """Return the values in the model's own units. With no `dimension`, they need only agree with each other."""
    from tbfem.resolve import scope_of

    return read_values(text, dimension, scope_of(model), option)[0]


def read_values(text: str, dimension: Dimension | None, scope: Scope, option: str) -> tuple[Floats, list[Quantity]]:
    """Return the values, and the quantities that were typed to give them."""
    import numpy as np

    from tbfem.quantities.expressions import evaluate, parse

    items, count = typed_items(text, option)
    values, typed, with_units = [], [], set()
    for item in items:
        try:
            quantity = evaluate(parse(item, scope.names), scope.parameters, scope.typed_units)
            dimension = dimension or (None if quantity.bare else quantity.dimension)
            values.append(float(quantity.expect(dimension) if dimension else quantity.value))
        except InputError as error:
            raise InputError(f"{option}: {quote(item)} {error.problems[0]}") from None
        if not abs(values[-1]) <= limits.LARGEST_VALUE:
            raise InputError(f"{option}: {quote(item)} is not a finite number of a usable size.")
        with_units |= {not quantity.bare} if values[-1] and quantity.dimension else set()
        typed.append(quantity)
    if len(with_units) > 1:
        raise InputError(f"{option}: {quote(text)} has a unit on some values only. Give each its unit, or none.")
    return np.array(values) if count is None else np.linspace(values[0], values[1], count), typed
