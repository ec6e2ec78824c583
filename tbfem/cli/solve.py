from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from tbfem.cli.options import Cases, CsvFile, Json, ModelFile, PlotFile, Section, Settings, Units, XlsxFile, open_model
from tbfem.cli.output import Output


def solve(
    model_file: ModelFile,
    as_json: Json = False,
    at: Annotated[
        list[str] | None, typer.Option("--at", metavar="X", help="Give every field at this position. May be repeated.")
    ] = None,
    settings: Settings = None,
    cases: Cases = None,
    envelope: Annotated[
        bool, typer.Option("--envelope", help="Add the envelope of the cases that are solved.")
    ] = False,
    section: Section = None,
    units: Units = None,
    plot: PlotFile = None,
    csv: CsvFile = None,
    xlsx: XlsxFile = None,
    vtu: Annotated[Path | None, typer.Option("--vtu", metavar="FILE", help="Write a mesh for ParaView.")] = None,
) -> None:
    """Solve a model for its deflections, stresses and reactions."""
    from tbfem.analysis.solve import solve as solve_model, with_envelope
    from tbfem.writers import result_sheets, sheets
    from tbfem.writers.json_result import chosen_stations
    from tbfem.writers.text.result import result_blocks

    model = open_model(model_file, settings, units, section)
    output = Output(model, plot=plot, others=(csv, xlsx, vtu))
    result = solve_model(model, cases or None)
    result = with_envelope(result) if envelope else result
    stations = chosen_stations(result, at or None)
    output.draw(partial(result.plot, envelope=envelope))
    output.add(csv, lambda path: sheets.write_csv(result_sheets.single_sheet(result, stations), path))
    output.add(xlsx, lambda path: sheets.write_workbook(result_sheets.workbook_sheets(result, stations), path))
    if vtu:
        from tbfem.writers.vtu import write_vtu

        output.add(vtu, partial(write_vtu, result))
    blocks = result_blocks(result, () if stations is None else stations.tolist())
    output.finish(as_json, partial(result.to_dict, at or None), blocks, result.warnings)
