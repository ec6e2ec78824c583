"""What a slider does to a parameter's text."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from tbfem.app.editing.typed import depths_in

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"
# A number and at most a unit, such as "3.5 m" or "23e-6/K": no second amount follows.
_AMOUNT = re.compile(rf"({_NUMBER})((?:[ /]*[A-Za-z°%'\"][A-Za-z°²³⁴/·]*\d?)?)", re.ASCII)
_SCALED = re.compile(rf"({_NUMBER})( \* \(.*\))", re.ASCII)


class Sliding(NamedTuple):
    """The slider moves `number`, and the `rest` of the text stays."""

    number: float
    rest: str
    low: float
    high: float
    step: float

    def text_at(self, number: float) -> str:
        return f"{round(number / self.step) * self.step + 0.0:.10g}{self.rest}"


def is_amount(text: str) -> bool:
    return bool(_AMOUNT.fullmatch(text.strip()))


def sliding_of(text: str) -> Sliding:
    """A formula is kept whole, behind a factor."""
    scaled = _SCALED.fullmatch(text.strip())
    is_scaled = scaled and all(depths_in(scaled[2].lstrip(" *"))[:-1])
    found = scaled if is_scaled else _AMOUNT.fullmatch(text.strip())
    number, rest = (float(found[1]), found[2]) if found else (1.0, f" * ({text.strip()})")
    reach = abs(number) if 1e-30 < abs(number) < 1e30 else 10.0
    step = 10 ** math.floor(math.log10(reach / 25))
    steps = math.ceil(2 * reach / step) * step
    return Sliding(number, rest, -steps * (number <= 0), steps * (number >= 0), step)
