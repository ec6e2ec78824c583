"""Put a model's section on a simple span whose length and load the user has typed."""

from __future__ import annotations

import re
from typing import cast

from tbfem.analysis.cases import prepare
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.model.entry import choice
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, SYSTEMS
from tbfem.resolve import scope_of
from tbfem.resolve.scope import POSITIVE
from tbfem.resolve.typed import typed_value
from tbfem.standards.tir_a8 import EQUATIONS, LoadShape
from tbfem.studies.handcalc import on_simple_span


def on_typed_span(model: Model, span: str, load: str, ramp: str | None, notes: list[str]) -> Model:
    scope = prepare(model).scope
    named = re.fullmatch(r"\s*([A-Za-z]{4,})\s*[=: ]?\s*(.*)", load)
    word, size = (named[1], named[2]) if named else (_shape_from_unit(load, model), load)
    shape = cast(LoadShape, choice("point" if word.lower() == "concentrated" else word, list(EQUATIONS), "--load"))
    dimension = FORCE if shape == "point" else LINE_LOAD
    if not size:
        size = "1"
        notes.append(f"--load has no size, so it is taken as 1 {SYSTEMS[model.units].label(dimension)}.")
    if typed_value(scope, size, dimension, "--load") == 0:
        raise InputError("--load must not be zero.")
    length = typed_value(scope, span, LENGTH, "--span", POSITIVE)
    if ramp is not None and typed_value(scope, ramp, LENGTH, "--ramp", POSITIVE) > length / 2 * (1 + 1e-12):
        raise InputError("--ramp is over half of --span.")
    return on_simple_span(model, span, shape, size, ramp)


def _shape_from_unit(size: str, model: Model) -> str:
    """A force can only be a point load, and a force per length is taken as uniform."""
    fitting = []
    for shape, dimension in (("point", FORCE), ("uniform", LINE_LOAD)):
        scope = scope_of(model)
        scope.number(size, dimension, "--load")
        fitting += [shape] * (not scope.problems)
    if len(fitting) != 1:
        raise InputError(f'--load needs a shape before its size, as in "point={size}" or "uniform={size}".')
    return fitting[0]
