from __future__ import annotations

import re
from functools import partial
from typing import TYPE_CHECKING, Annotated, cast

import typer

from tbfem.cli.options import (
    Json,
    ModelFile,
    OneCase,
    PlotFile,
    SectionName,
    Settings,
    Units,
    choice,
    open_model,
    open_section,
)
from tbfem.cli.output import Output
from tbfem.errors import InputError

if TYPE_CHECKING:
    from tbfem.model.document import Model

_LOAD_HELP = 'With --span: point, uniform, triangular or trapezoidal, and its size, as in "point=400 lbf".'


def handcalc(
    model_file: ModelFile,
    as_json: Json = False,
    case: OneCase = None,
    span: Annotated[
        str | None, typer.Option("--span", metavar="LENGTH", help="Put the section alone on this simple span.")
    ] = None,
    load: Annotated[str | None, typer.Option("--load", metavar="SHAPE[=SIZE]", help=_LOAD_HELP)] = None,
    ramp: Annotated[
        str | None, typer.Option("--ramp", metavar="LENGTH", help="The length of each slope of a trapezoidal load.")
    ] = None,
    section: SectionName = None,
    settings: Settings = None,
    units: Units = None,
    plot: PlotFile = None,
) -> None:
    """Set the hand method of TIR-A8 beside the solver's answer."""
    from tbfem.studies.handcalc import handcalc as work
    from tbfem.writers.json_studies import handcalc_data
    from tbfem.writers.text.handcalc import handcalc_blocks

    if span is None and (load or ramp or section):
        raise InputError("--load, --ramp and --section go with --span.")
    if span is not None and case is not None:
        raise InputError("--span takes the place of the model's own beam and loads, so it has no --case.")
    notes: list[str] = []
    if span is None:
        model = open_model(model_file, settings, units)
    else:
        model = _on_span(open_section(model_file, section, settings, units), span, load or "uniform", ramp, notes)
    output = Output(model, plot=plot)
    worked = work(model, case)
    output.plot(worked)
    output.finish(as_json, partial(handcalc_data, worked), handcalc_blocks(worked), (*notes, *worked.warnings))


def _on_span(model: Model, span: str, load: str, ramp: str | None, notes: list[str]) -> Model:
    from tbfem.analysis.cases import prepare
    from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, SYSTEMS
    from tbfem.resolve.scope import POSITIVE
    from tbfem.resolve.typed import typed_value
    from tbfem.standards.tir_a8 import EQUATIONS, LoadShape
    from tbfem.studies.handcalc import on_simple_span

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
    from tbfem.quantities.units import FORCE, LINE_LOAD
    from tbfem.resolve import scope_of

    fitting = []
    for shape, dimension in (("point", FORCE), ("uniform", LINE_LOAD)):
        scope = scope_of(model)
        scope.number(size, dimension, "--load")
        fitting += [shape] * (not scope.problems)
    if len(fitting) != 1:
        raise InputError(f'--load needs a shape before its size, as in "point={size}" or "uniform={size}".')
    return fitting[0]
