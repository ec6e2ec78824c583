"""Work out a model's values for one set of parameters or for many, and collect every problem on the way."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from tbfem import limits
from tbfem.errors import InputError, Kind, Message, about, entry_of, kind_of, quote
from tbfem.model.member import SAME_POSITION
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Condition, Floats, Number, choose, pick
from tbfem.quantities.expressions import Quantity, evaluate, names_in, parse
from tbfem.quantities.tokens import Amount
from tbfem.quantities.units import LENGTH, RATIO, SYSTEMS, TEMPERATURE, Dimension, UnitSystem

# Takes one beam's value from a number, for a message about that beam.
Pick = Callable[[Number], float]


class Bounds(NamedTuple):
    low: float
    high: float
    complaint: str


ANY = Bounds(-limits.LARGEST_VALUE, limits.LARGEST_VALUE, "")
POSITIVE = Bounds(limits.SMALLEST_POSITIVE_VALUE, limits.LARGEST_VALUE, "must be greater than zero.")
NOT_NEGATIVE = Bounds(0.0, limits.LARGEST_VALUE, "must not be negative.")
UP_TO_INFINITY = Bounds(0.0, math.inf, "must not be negative.")
FRACTION = Bounds(0.0, 1.0, "must lie from 0 to 1.")
UP_TO_ONE = Bounds(1e-3, 1.0, "must lie above 0, up to 1.")
AT_LEAST_ONE = Bounds(1.0, limits.LARGEST_VALUE, "must be at least 1.")


class Scope:
    """A value with a problem comes back as nan, and checks are written so that nan breaks none of them again.

    `problems` spoil every beam. `faults` holds the first problem of each beam that its own parameters spoil.
    `spoilt` names the top-level tables that are not as their author meant, so that nothing is concluded from them.
    """

    def __init__(
        self,
        units: str,
        output_units: str | None = None,
        parameters: Mapping[str, float | str] | None = None,
        varied: Mapping[str, Floats] | None = None,
        spoilt: Iterable[str] = (),
    ) -> None:
        self.typed_units: UnitSystem = SYSTEMS[units]
        self.units: UnitSystem = SYSTEMS[output_units or units]
        self.count = len(next(iter(varied.values()))) if varied else 1
        self.problems: list[str] = []
        self.spoilt = set(spoilt)
        self.faults: dict[int, str] = {}
        self.length: Number = math.nan
        self.names = frozenset(parameters or ())
        self.parameters: dict[str, Quantity] = {}
        if parameters:
            self._define(parameters, varied or {})

    def complain(self, entry: str, cause: str, relies_on: Iterable[str] = ()) -> None:
        self.add(about(entry, cause), relies_on)

    def add(self, problem: Message, relies_on: Iterable[str] = ()) -> None:
        """Record a problem of the whole model, unless it may follow from one in a table that it `relies_on`."""
        if self.spoilt.isdisjoint(relies_on):
            self.problems.append(problem)

    def refuse(
        self, broken: Condition, message: Callable[[Pick], str], entry: str = "", relies_on: Iterable[str] = ()
    ) -> None:
        """Record a problem of `entry` for each beam where `broken` holds. A `Message` may name its own entry."""
        if broken is False or not self.spoilt.isdisjoint(relies_on):
            return
        if isinstance(broken, np.ndarray) and self.count > 1:
            for beam in np.flatnonzero(broken).tolist():
                if beam not in self.faults:
                    self.faults[beam] = _worded(message, beam, entry)
        elif broken:
            self.problems.append(_worded(message, 0, entry))

    def apart(self) -> Scope:
        """Return a scope with the same parameters and no problems, so that this one can be shared."""
        twin = copy(self)
        twin.problems, twin.faults, twin.spoilt = [], {}, set()
        return twin

    def number(self, value: float | str, dimension: Dimension, entry: str, bounds: Bounds = ANY) -> Number:
        """Return a value in the units of the results."""
        number = self._evaluate(value, dimension, entry) if isinstance(value, str) else value
        if number is None:
            return math.nan
        if not (isinstance(number, float) and bounds.low <= number <= bounds.high):
            number = self._bounded(number, value, dimension, entry, bounds)
        return number if self.units is self.typed_units else self.convert(number, dimension)

    def optional(
        self, value: float | str | None, dimension: Dimension, entry: str, bounds: Bounds = ANY
    ) -> Number | None:
        return None if value is None else self.number(value, dimension, entry, bounds)

    def convert(self, number: Number, dimension: Dimension) -> Number:
        """Take a number from the model's units to those of the results."""
        scale = self.typed_units.size(dimension) / self.units.size(dimension)
        if dimension == TEMPERATURE:
            return (number - self.typed_units.freezing) * scale + self.units.freezing
        return number * scale

    def position(self, value: float | str, entry: str) -> Number:
        """Return a position that lies on the beam."""
        x, length, show = self.number(value, LENGTH, entry), self.length, self.units.exact
        before, beyond = x < -SAME_POSITION * length, x > length + SAME_POSITION * length
        if before is False and beyond is False:
            return x
        self.refuse(before, lambda of: f"{entry} = {show(of(x))} lies before the start of the beam (0).", entry)
        self.refuse(
            beyond, lambda of: f"{entry} = {show(of(x))} lies beyond the end of the beam ({show(of(length))}).", entry
        )
        return choose(before | beyond, math.nan, x)

    def extent(self, start: float | str | None, end: float | str | None, entry: str) -> tuple[Number, Number]:
        """Return `from` and `to`, which default to the ends of the beam."""
        first = 0.0 if start is None else self.position(start, f"{entry}.from")
        last = self.length if end is None else self.position(end, f"{entry}.to")
        backward, show = last - first <= SAME_POSITION * self.length, self.units.exact
        if backward is False:
            return first, last
        self.refuse(
            backward,
            lambda of: f'{entry} runs from {show(of(first))} to {show(of(last))}. "from" must be less than "to".',
            entry,
        )
        return choose(backward, math.nan, first), choose(backward, math.nan, last)

    def temperature(self, value: float | str, entry: str) -> Number:
        reading = self.number(value, TEMPERATURE, entry)
        self.refuse(
            self.to_celsius(reading) <= -273.15,
            lambda of: f"{entry} = {self.units.exact(of(reading), TEMPERATURE)} is below absolute zero.",
            entry,
        )
        return reading

    def degrees(self, value: float | str, entry: str) -> Number:
        """Return an angle, which is in degrees unless it says otherwise."""
        angle = self.number(value, RATIO, entry)
        if not isinstance(value, str) or np.isnan(angle).all():
            return angle
        postfix = parse(value, self.names)
        if not evaluate(postfix, self.parameters, self.typed_units).angle:
            return angle
        # A bare number that is added to an angle would count as radians. It shows by not halving with the angles.
        halves = tuple(
            Amount(token.number / 2, token.unit)
            if isinstance(token, Amount) and token.unit and token.unit.angle
            else token
            for token in postfix
        )
        halved = {name: q._replace(value=q.value / 2) if q.angle else q for name, q in self.parameters.items()}
        self.refuse(
            np.abs(2 * evaluate(halves, halved, self.typed_units).value - angle) > 1e-12,
            lambda _: f"{entry} = {quote(value)} mixes angles with and without a unit. Write deg after each.",
            entry,
        )
        return angle * (180 / math.pi)

    def to_celsius(self, reading: Number) -> Number:
        return reading if self.units.metric else (reading - 32) / 1.8

    def from_celsius(self, celsius: Number) -> Number:
        return celsius if self.units.metric else celsius * 1.8 + 32

    def _evaluate(self, text: str, dimension: Dimension, entry: str) -> Number | None:
        try:
            postfix = parse(text, self.names)
            if not names_in(postfix) <= self.parameters.keys():
                return None  # it uses a parameter whose own problem is already listed
            number = evaluate(postfix, self.parameters, self.typed_units).expect(dimension)
        except InputError as error:
            self._unreadable(entry, text, error)
            return None
        return number if isinstance(number, np.ndarray) and number.ndim else float(number)

    def _unreadable(self, entry: str, text: str, error: InputError) -> None:
        cause = error.problems[0]
        self.complain(entry, f"= {quote(text)} {cause}", ["parameters"] if kind_of(cause) is Kind.UNKNOWN_NAME else [])

    def _bounded(self, number: Number, typed: float | str, dimension: Dimension, entry: str, bounds: Bounds) -> Number:
        def complaint(of: Pick) -> str:
            value = of(number)
            shown = self.typed_units.exact(value, dimension) if math.isfinite(value) else str(value)
            subject = f"{entry} = {quote(typed)} ({shown})" if isinstance(typed, str) else f"{entry} = {shown}"
            if not math.isfinite(value):
                return f"{subject} is not a finite number."
            if abs(value) > limits.LARGEST_VALUE or 0 < value < limits.SMALLEST_POSITIVE_VALUE:
                return f"{subject} is too {'large' if abs(value) > 1 else 'small'} to be meant."
            return f"{subject} {bounds.complaint}"

        valid = np.logical_and(bounds.low <= number, number <= bounds.high)
        self.refuse(~valid, complaint, entry_of(entry) or entry)
        return np.where(valid, number, math.nan) if isinstance(number, np.ndarray) else math.nan

    def _define(self, parameters: Mapping[str, float | str], varied: Mapping[str, Floats]) -> None:
        parsed: dict[str, Any] = {}
        for name, value in parameters.items():
            if not re.fullmatch(r"[^\W\d]\w*", name):
                self.complain(_path(name), "is not a usable name. Use letters, digits and _, a letter first.")
            elif isinstance(value, str):
                try:
                    parsed[name] = parse(value, self.names)
                except InputError as error:
                    self._unreadable(_path(name), value, error)
            elif math.isfinite(value):
                self.parameters[name] = Quantity(self._varied(name, value, varied))
            else:
                self.complain(_path(name), f"= {value} is not a finite number.")
        for name in self._in_order(parsed):
            if name in parsed and names_in(parsed[name]) <= self.parameters.keys():
                self._define_one(name, str(parameters[name]), parsed[name], varied)

    def _in_order(self, parsed: Mapping[str, Any]) -> list[str]:
        uses = {name: names_in(postfix) for name, postfix in parsed.items()}
        while True:
            try:
                return list(TopologicalSorter(uses).static_order())
            except CycleError as error:
                loop = error.args[1][::-1]
                self.complain(_path(loop[0]), f"refers to itself: {' → '.join(loop[:12])}.")
                uses = {name: used for name, used in uses.items() if name not in loop}

    def _define_one(self, name: str, text: str, postfix: Any, varied: Mapping[str, Floats]) -> None:
        try:
            quantity = evaluate(postfix, self.parameters, self.typed_units)
        except InputError as error:
            self._unreadable(_path(name), text, error)
            return
        value = self._varied(name, quantity.value, varied)
        self.refuse(
            ~np.isfinite(value), lambda _: f"{_path(name)} = {quote(text)} is not a finite number.", _path(name)
        )
        if isinstance(value, np.ndarray) or math.isfinite(value):
            dimension = None if quantity.bare else quantity.dimension
            self.parameters[name] = quantity._replace(value=value, dimension=dimension, bare=False)

    def _varied(self, name: str, value: Number, varied: Mapping[str, Floats]) -> Number:
        if name not in varied:
            return value
        return varied[name] if self.count > 1 else float(varied[name][0])


def _worded(message: Callable[[Pick], str], beam: int, entry: str) -> Message:
    words = message(partial(pick, beam=beam))
    return Message(words, kind_of(words), entry_of(words) or entry)


def _path(name: str) -> str:
    return entry_path(["parameters", name])
