from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from tbfem.cli.options import Cases, Json, PlotFile, Section, Settings, Units, open_model, unit_system
from tbfem.cli.output import Output
from tbfem.errors import InputError


def bracket(
    plate_file: Annotated[
        Path | None, typer.Argument(metavar="[PLATE]", help="The plate's file. By default, the ALUHD40/SH18.")
    ] = None,
    tension: Annotated[str | None, typer.Option("--tension", "-N", metavar="N", help="The factored tension.")] = None,
    shear: Annotated[str | None, typer.Option("--shear", "-V", metavar="V", help="The factored shear.")] = None,
    model_file: Annotated[
        Path | None, typer.Option("--model", metavar="MODEL", help="Take N and V from this model's reactions.")
    ] = None,
    at: Annotated[str | None, typer.Option("--at", metavar="X", help="The position of that model's support.")] = None,
    cases: Cases = None,
    swap: Annotated[bool, typer.Option("--swap", help="Take the axial reaction as N, and the force as V.")] = False,
    as_json: Json = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
    plot: PlotFile = None,
) -> None:
    """Check an aluminium anchor plate to Eurocode 9."""
    from tbfem.analysis.solve import solve
    from tbfem.design.bracket import check_bracket, check_support
    from tbfem.readers.plate_file import load_plate
    from tbfem.writers.json_studies import bracket_data
    from tbfem.writers.text.bracket import bracket_blocks

    if model_file is None and (at or cases or swap or settings or section):
        raise InputError("--at, --case, --swap, --set and --section go with --model.")
    if model_file is not None and (tension or shear or at is None):
        raise InputError("--model needs --at, the position of a support, and takes the place of --tension and --shear.")
    plate = load_plate(plate_file) if plate_file else load_plate()
    model = open_model(model_file, settings, units, section) if model_file else None
    output = Output(model, plate_file, plot=plot)
    if model and at:
        checked = check_support(plate, solve(model, cases or None), at, swap)
    else:
        checked = check_bracket(plate, tension, shear, units=unit_system(units))
    output.plot(checked)
    output.finish(as_json, partial(bracket_data, checked), bracket_blocks(checked), checked.warnings)
    raise typer.Exit(0 if checked.passed else 1)
