"""Find the parameters that give a span table's pressure or width, so that they can change everywhere."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

import numpy as np

from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.quantities.expressions import Quantity, evaluate, names_in, parse
from tbfem.quantities.units import Dimension
from tbfem.resolve.scope import Scope

# Text under these keys is a name or a keyword, even where it is spelt as a parameter is.
_WORDS = frozenset({"title", "units", "case", "section", "type", "face", "serviceability", "strength"})
_PROBES = np.array([0.0, 1.0, 0.01, 0.3, 3.0, 100.0])


class Reading(NamedTuple):
    """A value is `slope` times the parameter `leader`, plus `offset`."""

    leader: str
    title: str
    dimension: Dimension
    slope: float = 1.0
    offset: float = 0.0


class Followers:
    """The parameters that follow, in a model whose wind loads no longer use them. The span's own never does."""

    def __init__(self, model: Model, scope: Scope, span: str | None) -> None:
        self.model, self.scope, self.span = model, scope, span
        self.readings: dict[str, list[Reading]] = {}
        self._left: dict[str, str] = {}
        self._guessed: dict[str, str] = {}
        self._named = set(self._names_under(model.model_dump(exclude={"parameters", "envelopes"})))

    def follow(self, value: float | str, reading: Reading) -> None:
        """Make `value` come out as `reading` says, through its parameter, and that one's own in turn."""
        while names := self._names(value):
            lines = {
                name: line for name in self._suspects(names, reading) if (line := self._line(value, name, reading))
            }
            if len(lines) > 1 and all(self.scope.parameters[name].dimension is None for name in lines):
                lines = {name: line for name, line in lines.items() if name in self._behind(self._named)}
                self._guessed |= dict.fromkeys(lines, reading.title)
            if len(lines) != 1:
                self._left |= dict.fromkeys(self._behind(names, {self.span}), reading.title)
                return
            ((name, (slope, offset)),) = lines.items()
            reading = reading._replace(slope=reading.slope / slope, offset=(reading.offset - offset) / slope)
            self.readings.setdefault(name, []).append(reading)
            value = self.model.parameters[name]

    def warnings(self) -> Iterator[str]:
        """Name each parameter that the rest of the model uses, and that may not be what the table's cell means."""
        varied = {*self.readings, self.span}
        used = self._behind(self._named, varied)
        for name in sorted(used):
            if readings := self.readings.get(name):
                first = readings[0]
                if not np.allclose([(r.slope, r.offset) for r in readings], (first.slope, first.offset), 1e-9, 0):
                    yield f"{name} gives the {first.title} in more than one way. The table takes its greatest value."
                elif name in self._guessed:
                    yield f"{name} is taken to give the {first.title}, and changes with it. A unit would make it sure."
            elif name in self._left and not self._behind({name}, varied) & varied:
                yield (
                    f"{name} helps to give the {self._left[name]}, but cannot be worked out from it. Wherever else it"
                    f" is used, it keeps the model's value. Give the {self._left[name]} as one parameter."
                )

    def _suspects(self, names: Set[str], reading: Reading) -> list[str]:
        """Those of the right dimension, or else the bare numbers."""
        dimensions = {name: self.scope.parameters[name].dimension for name in sorted(names)}
        wanted = reading.dimension if reading.dimension in dimensions.values() else None
        return [name for name, dimension in dimensions.items() if dimension == wanted]

    def _line(self, value: float | str, name: str, reading: Reading) -> tuple[float, float] | None:
        """Return the slope and offset of a value in one parameter, if it is linear and nothing else in it varies."""
        taken = {self.span, *(other for other, (first, *_) in self.readings.items() if first.leader != reading.leader)}
        if name in taken or self._behind(self._names(value) - {name}) & {name, *taken}:
            return None
        now = self.scope.parameters[name]
        x = _PROBES * (float(now.value) or 1.0)
        probed = self.scope.parameters | {name: Quantity(x, now.dimension)}
        try:
            y = np.zeros_like(x) + evaluate(parse(str(value), self.scope.names), probed, self.scope.typed_units).value
        except InputError:
            return None
        if not np.isfinite(y).all() or y[1] == y[0]:
            return None
        slope = (y[1] - y[0]) / x[1]
        is_linear = np.allclose(y, y[0] + slope * x, rtol=1e-9, atol=1e-9 * abs(y[1]))
        return (float(slope), float(y[0])) if is_linear else None

    def _behind(self, names: Iterable[str], ends: Set[str | None] = frozenset()) -> set[str]:
        """Return some parameters with all that they are made of, looking no further than `ends`."""
        found, waiting = set(), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += () if name in ends else self._names(self.model.parameters[name])
        return found

    def _names(self, value: object) -> set[str]:
        if not isinstance(value, str):
            return set()
        try:
            return names_in(parse(value, self.scope.names | {"L"})) & self.scope.names  # a limit has an L of its own
        except InputError:
            return set()

    def _names_under(self, item: object) -> Iterator[str]:
        if isinstance(item, dict):
            item = [value for key, value in item.items() if key not in _WORDS or isinstance(value, dict)]
        if isinstance(item, list | tuple):
            for each in item:
                yield from self._names_under(each)
        else:
            yield from self._names(item)
