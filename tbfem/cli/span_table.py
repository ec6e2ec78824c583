from typing import Annotated

import typer

from tbfem.cli.options import CsvFile, Json, ModelFile, PlotFile, Section, Settings, Units, XlsxFile, open_model
from tbfem.cli.output import Output
from tbfem.cli.ranges import values_of

# The pressures and the widths of a table for which none are given, in metric and in inch systems.
_USUAL = {True: ("0.5 kPa:3 kPa:6", "0.6 m:2.1 m:6"), False: ("15 psf:65 psf:6", "2 ft:7 ft:6")}


def span_table(
    model_file: ModelFile,
    pressure: Annotated[
        str | None, typer.Option("--pressure", metavar="VALUES", help="The wind pressures, as 1kPa:3kPa:5 or a list.")
    ] = None,
    width: Annotated[
        str | None, typer.Option("--width", metavar="VALUES", help="The bay widths, as 1m:2m:5 or a list.")
    ] = None,
    span: Annotated[
        str | None,
        typer.Option("--span", metavar="NAME", help="The parameter that is the span, if the length uses several."),
    ] = None,
    shortest: Annotated[str, typer.Option("--shortest", metavar="LENGTH", help="The shortest span to try.")] = "0.5 m",
    longest: Annotated[str, typer.Option("--longest", metavar="LENGTH", help="The longest span to try.")] = "15 m",
    csv: CsvFile = None,
    xlsx: XlsxFile = None,
    plot: PlotFile = None,
    as_json: Json = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Find the longest span that passes, by pressure and bay width."""
    from tbfem.model.document import FORMAT
    from tbfem.quantities.units import LENGTH, STRESS, SYSTEMS
    from tbfem.studies.span_table import span_table as search
    from tbfem.writers.sweep_sheets import sheet_records, span_sheet
    from tbfem.writers.text.span_table import span_table_blocks

    model = open_model(model_file, settings, units, section)
    output = Output(model, plot=plot, others=(csv, xlsx))
    usual = _USUAL[SYSTEMS[model.output_units or model.units].metric]
    pressures, widths = (
        values_of(pressure or usual[0], STRESS, model, "--pressure"),
        values_of(width or usual[1], LENGTH, model, "--width"),
    )
    table = search(model, pressures.tolist(), widths.tolist(), span=span, shortest=shortest, longest=longest)
    sheet = span_sheet(table)
    output.tabulate(sheet, csv, xlsx)
    output.plot(table)
    about = {"format": FORMAT, "units": table.units, "unchecked": table.unchecked, "warnings": table.warnings}
    output.finish(as_json, lambda: about | {"rows": sheet_records(sheet)}, span_table_blocks(table), table.warnings)
