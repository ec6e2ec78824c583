from __future__ import annotations

from functools import partial
from typing import Annotated

import typer

from tbfem.cli.options import (
    Json,
    ModelFile,
    OneCase,
    PlotFile,
    SectionName,
    Settings,
    Units,
    open_model,
    open_section,
)
from tbfem.cli.output import Output
from tbfem.errors import InputError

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
    from tbfem.studies.hand_span import on_typed_span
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
        model = on_typed_span(open_section(model_file, section, settings, units), span, load or "uniform", ramp, notes)
    output = Output(model, plot=plot)
    worked = work(model, case)
    output.plot(worked)
    output.finish(as_json, partial(handcalc_data, worked), handcalc_blocks(worked), (*notes, *worked.warnings))
