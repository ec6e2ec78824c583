from functools import partial
from pathlib import Path
from typing import Annotated, cast

import typer

from tbfem.cli.options import (
    DecimalMark,
    Json,
    ModelFile,
    OneCase,
    PlotFile,
    SectionName,
    Settings,
    SheetName,
    Units,
    choice,
    decimal_mark,
    open_model,
    open_section,
)
from tbfem.cli.output import Output
from tbfem.errors import InputError

_LOAD_HELP = "With --inertias: sine (EN 14024, the default), or TIR-A8's point, uniform, triangular or trapezoidal."


def calibrate(
    model_file: ModelFile,
    deflection: Annotated[
        str | None, typer.Option("--deflection", metavar="D", help="The measured deflection.")
    ] = None,
    tests: Annotated[
        Path | None,
        typer.Option("--tests", metavar="FILE", help="A CSV or xlsx with parameters and a deflection on each row."),
    ] = None,
    inertias: Annotated[
        Path | None,
        typer.Option("--inertias", metavar="TABLE", help="A CSV or xlsx of effective inertia against span."),
    ] = None,
    section: SectionName = None,
    load: Annotated[str | None, typer.Option("--load", metavar="SHAPE", help=_LOAD_HELP)] = None,
    ramp: Annotated[
        str | None, typer.Option("--ramp", metavar="LENGTH", help="The length of each slope of a trapezoidal load.")
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(
            "--at", metavar="X", help="Where it was measured. By default, midway between the first two supports."
        ),
    ] = None,
    case: OneCase = None,
    face_shear: Annotated[
        bool, typer.Option("--face-shear", help="Include face shear, whatever the model says.")
    ] = False,
    as_json: Json = False,
    settings: Settings = None,
    units: Units = None,
    plot: PlotFile = None,
    sheet: SheetName = None,
    decimal: DecimalMark = None,
) -> None:
    """Find the core's modulus from measured deflections, or from a maker's effective inertias."""
    from tbfem.studies.calibrate import calibrate as calibrate_one
    from tbfem.studies.inertia_calibration import LOADS, InertiaLoad, calibrate_inertias
    from tbfem.studies.joint_calibration import calibrate_tests
    from tbfem.writers.json_studies import calibration_data, inertia_calibration_data, joint_calibration_data
    from tbfem.writers.text.calibration import calibration_blocks, inertia_calibration_blocks, joint_calibration_blocks

    if [deflection, tests, inertias].count(None) != 2:
        raise InputError(
            "give either --deflection, for one test, or --tests, for a table of them, or --inertias, for a datasheet."
        )
    if inertias is None and (section, load, ramp) != (None, None, None):
        raise InputError("--section, --load and --ramp go with --inertias.")
    if inertias is not None and (at, case) != (None, None):
        raise InputError("--inertias puts the section alone on simple spans, so it has no --at and no --case.")
    model = open_section(model_file, section, settings, units) if inertias else open_model(model_file, settings, units)
    output = Output(model, tests, inertias, plot=plot)
    if deflection is not None:
        fit = calibrate_one(model, deflection, at=at, case=case, face_shear=face_shear)
        output.plot(fit)
        output.finish(as_json, partial(calibration_data, fit), calibration_blocks(fit), fit.warnings)
    elif tests is not None:
        joint = calibrate_tests(
            model, tests, at=at, case=case, face_shear=face_shear, sheet=sheet, decimal=decimal_mark(decimal)
        )
        output.plot(joint)
        output.finish(as_json, partial(joint_calibration_data, joint), joint_calibration_blocks(joint), joint.warnings)
    elif inertias is not None:
        shape = cast(InertiaLoad, choice("sine" if load is None else load, LOADS, "--load"))
        met = calibrate_inertias(
            model, inertias, load=shape, ramp=ramp, face_shear=face_shear, sheet=sheet, decimal=decimal_mark(decimal)
        )
        output.plot(met)
        output.finish(as_json, partial(inertia_calibration_data, met), inertia_calibration_blocks(met), met.warnings)
