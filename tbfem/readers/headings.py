"""Match a table's headings to the columns that are wanted, and find the unit in each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from tbfem.errors import InputError
from tbfem.model.entry import fold
from tbfem.quantities.tokens import Amount, tokenize
from tbfem.quantities.units import Dimension, Unit


class Column(NamedTuple):
    """A column to read. With no `dimension`, any unit is taken. `aliases` are other names that it goes by."""

    name: str
    dimension: Dimension | None
    aliases: tuple[str, ...] = ()
    required: bool = True
    is_text: bool = False


class Heading(NamedTuple):
    text: str
    name: str
    unit: str | None


def unit_named(text: str) -> Unit | None:
    """Return the unit that a text is, if it is one."""
    try:
        tokens = list(tokenize(f"1 {text}", ())) if len(text) < 30 and not text[:1].isdigit() else []
    except InputError:
        return None
    # The rest of 10'-6" also reads as one amount, but not as one of a unit.
    return tokens[0].unit if len(tokens) == 1 and isinstance(tokens[0], Amount) and tokens[0].number == 1 else None


def split_heading(text: str, columns: Sequence[Column]) -> Heading:
    """Take the unit out of "x (mm)", "x [mm]", "x, mm", "x / mm", "x in mm", "x_mm" or "x mm"."""
    text = " ".join(text[:200].lstrip("#").split())
    if matching_column(text, columns):
        return Heading(text, text, None)
    if brackets := list(re.finditer(r"[(\[{] *(?:in +(?=\S))?([^()\[\]{}]*?) *[)\]}]", text)):
        bracket = next((each for each in brackets if unit_named(each[1])), brackets[-1])
        return Heading(
            text, text[: brackets[0].start()].strip(" ,/:") or text, bracket[1] if bracket[1] not in ("", "-") else None
        )
    for gap in re.finditer(r" in |[ _]*[ _,/:][ _]*", text):
        name, unit = text[: gap.start()], re.sub("[_ ]per[_ ]|_", "/", text[gap.end() :])
        if name and unit_named(unit):
            return Heading(text, name, unit)
    return Heading(text, text, None)


def matching_column(name: str, columns: Sequence[Column]) -> Column | None:
    """Names match in any letter case, unless that would confuse two columns such as `d` and `D`."""
    matches = [column for column in columns if column.name == name] or [
        column for column in columns if fold(name) in map(fold, (column.name, *column.aliases))
    ]
    return matches[0] if len(matches) == 1 else None
