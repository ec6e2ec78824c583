"""Turn a model into one whose span, wind pressure and bay width can be swept."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbfem.errors import InputError
from tbfem.model.document import Model, require_parameters
from tbfem.model.entry import Entry
from tbfem.model.loads import TableLoad, WindLoad
from tbfem.quantities.arrays import Floats
from tbfem.quantities.expressions import names_in, parse
from tbfem.quantities.units import LENGTH, STRESS
from tbfem.resolve import Problem
from tbfem.resolve.typed import typed_value
from tbfem.studies.followers import Followers, Reading

_SPAN, _PRESSURE, _WIDTH = "table_span", "table_pressure", "table_width"
_POSITION_KEYS = ("length", "at", "from_", "to", "ramp", "transoms")


@dataclass(frozen=True)
class Template:
    """`readings` gives, for each parameter that follows the pressure or the width, every way in which it does."""

    model: Model
    span: str
    span_meaning: str
    readings: Mapping[str, list[Reading]]
    warnings: tuple[str, ...]

    def values(self, span: Floats, pressure: Floats, width: Floats) -> dict[str, Floats]:
        """Return the parameters of each beam, in the model's units. Of several readings, the greatest is taken."""
        values = {self.span: span, _PRESSURE: pressure, _WIDTH: width}
        for name, readings in self.readings.items():
            each = np.array([reading.slope * values[reading.leader] + reading.offset for reading in readings])
            values[name] = each[np.abs(each).argmax(axis=0), np.arange(len(span))]
        return values


def make_template(problem: Problem, span: str | None) -> Template:
    """Give every wind load the table's pressure and width, and have the parameters that gave them follow."""
    model, scope = problem.model, problem.scope
    winds = {index: load for index, load in enumerate(model.loads) if isinstance(load, WindLoad)}
    given = {index: typed_value(scope, load.pressure, STRESS, "pressure") for index, load in winds.items()}
    if not any(given.values()):
        raise InputError(
            'has no wind to vary. Give it a load of type = "wind", with a pressure and widths.', problem.source
        )
    loads, greatest = list(model.loads), max(map(abs, given.values()))
    for index, load in winds.items():
        loads[index] = load.replace(
            pressure=f"{given[index] / greatest!r} * {_PRESSURE}", widths=[_WIDTH] * len(load.widths)
        )
    model = model.replace(loads=loads, parameters={**model.parameters, _PRESSURE: 1.0, _WIDTH: 1.0})

    name = _span_parameter(problem, span)
    followers = Followers(model, scope, name)
    for load in winds.values():
        for width in load.widths:
            followers.follow(width, Reading(_WIDTH, "bay width", LENGTH))
    for index, load in winds.items():
        followers.follow(load.pressure, Reading(_PRESSURE, "pressure", STRESS, given[index] / greatest))
    if name:
        meaning = f"the parameter {name}"
    else:
        model, name, meaning = _scaled(model, problem), _SPAN, "the longest span, with the whole layout scaled to it"
    return Template(model, name, meaning, followers.readings, tuple(followers.warnings()))


def _span_parameter(problem: Problem, span: str | None) -> str | None:
    length = problem.model.beam.length
    used = sorted(names_in(parse(length, problem.scope.names))) if isinstance(length, str) else []
    if span is None and len(used) > 1:
        raise InputError(f"beam.length uses {' and '.join(used)}. Say which is the span, with --span.", problem.source)
    if name := span or next(iter(used), None):
        require_parameters(problem.model, {name: None})
        typed_value(problem.scope, name, LENGTH, "--span")
    return name


def _scaled(model: Model, problem: Problem) -> Model:
    if any(isinstance(load, TableLoad) for load in model.loads):
        raise InputError("has a table load, which cannot be scaled with the span.", problem.source)
    held = problem.member.held_positions
    longest = float(np.diff(held).max() if len(held) > 1 else problem.member.length) / float(
        problem.scope.convert(1.0, LENGTH)
    )

    def scale(value: Any) -> Any:
        return [scale(each) for each in value] if isinstance(value, tuple) else f"({value}) * {_SPAN} / {longest!r}"

    def scaled(entry: Entry) -> Any:
        positions = {key: value for key in _POSITION_KEYS if (value := getattr(entry, key, None)) is not None}
        return entry.replace(**{key: scale(value) for key, value in positions.items()})

    tables = ("segments", "supports", "joints", "connectors", "loads", "masses")
    lists = {key: list(map(scaled, getattr(model, key))) for key in tables}
    return model.replace(parameters={**model.parameters, _SPAN: longest}, beam=scaled(model.beam), **lists)
