"""What is doubtful in a schedule's columns, given the models that they fill in."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches

from tbfem.errors import InputError, closest, listing, quote
from tbfem.model.document import Model
from tbfem.readers.headings import unit_named
from tbfem.readers.marks import MODEL, SECTION, MarkRow, MarkTable
from tbfem.readers.numerals import cell_value
from tbfem.resolve import scope_of

_MISSPELT = 0.75


def stranger_cautions(marks: MarkTable, models: Iterable[Model]) -> Iterator[str]:
    """Name each heading that matches nothing, and refuse one that looks meant for something with no column."""
    known = (item for model in models for item in scope_of(model).parameters.items())
    absent = {name: each for name, each in known if name not in marks.parameters}
    wanted = [*absent, *(each.name for each in (SECTION, MODEL) if not any(getattr(r, each.name) for r in marks.rows))]
    for heading in marks.strangers:
        unit = unit_named(heading.unit or "")
        alike = (name for name, each in absent.items() if unit and each.dimension == unit.dimension)
        words = f"the heading {quote(heading.text)} matches no parameter"
        slip = get_close_matches(heading.name.lower(), [name.lower() for name in wanted], 1, _MISSPELT)
        meant = closest(slip[0], wanted) if slip else next(alike, None)
        if meant and not heading.text.lower().startswith("note"):
            raise InputError(f'{words}. Did you mean {quote(meant)}? If not, start the heading with "note".')
        yield f"{words}, so its column is not used."
    if absent and marks.strangers:
        yield f"with no column, these keep the model's own values: {listing(absent, 50)}."


class BareNumbers:
    """A number with no unit is in the model's units, so a height of 3.5 in a model in mm would pass every check."""

    def __init__(self, model: Model) -> None:
        scope = scope_of(model)
        self._labels = {
            name: label
            for name, own in scope.parameters.items()
            if own.dimension and (label := scope.typed_units.label(own.dimension))
        }
        self._own: dict[str, tuple[float, float, str]] = {}
        for name in self._labels:
            with suppress(InputError):
                typed, unit = cell_value(model.parameters[name], ".")
                self._own[name] = float(scope.parameters[name].value), typed, unit

    def cautions(self, rows: Iterable[MarkRow]) -> Iterator[str]:
        bare = {name for row in rows for name, value in row.values.items() if isinstance(value, float)}
        for name, label in self._labels.items():
            if name in bare:
                yield f"{name} has numbers with no unit, which are taken as {label}. The heading can give a unit."

    def refuse_slips(self, values: Mapping[str, float | str]) -> None:
        """Refuse a number that is far from the model's value as it would be read, and much nearer in another unit."""
        for name, (own, typed, unit) in self._own.items():
            value = values.get(name)
            if isinstance(value, float) and value and own and typed:
                as_read, as_typed = (abs(math.log(abs(value / each))) for each in (own, typed))
                if as_read > max(math.log(5), 1.5 * as_typed):
                    raise InputError(
                        f"{name} has no unit, and may mean {value:g} {self._labels[name]} or {value:g} {unit}."
                        " Put the unit in the heading or in the cell."
                    )
