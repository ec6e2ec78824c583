from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from tbfem.cli.options import (
    Cases,
    CsvFile,
    Json,
    ModelFile,
    PlotFile,
    Section,
    Settings,
    Units,
    XlsxFile,
    assignments,
    open_model,
)
from tbfem.cli.output import Output

_VARY_HELP = "A parameter and its values, as L=2000:4000:21 or G=75,160,344. May be repeated."


def sweep(
    model_file: ModelFile,
    vary: Annotated[list[str], typer.Option("--vary", metavar="NAME=VALUES", help=_VARY_HELP)],
    csv: CsvFile = None,
    xlsx: XlsxFile = None,
    plot: PlotFile = None,
    as_json: Json = False,
    cases: Cases = None,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Solve every combination of some parameters' values."""
    from tbfem.analysis.cases import prepare, select_cases
    from tbfem.cli.varied import read_varied
    from tbfem.model.document import FORMAT
    from tbfem.studies.sweep import sweep as run
    from tbfem.writers.sheets import require_room
    from tbfem.writers.sweep_sheets import sheet_records, sweep_blocks, sweep_sheet

    model, typed = (
        open_model(model_file, settings, units, section),
        assignments(vary, "--vary", "NAME=start:stop:count or NAME=a,b,c"),
    )
    output = Output(model, plot=plot, others=(csv, xlsx))
    model, values = read_varied(model, typed)
    if xlsx:
        beams = math.prod(map(len, values.values()))
        require_room(beams * len(select_cases(prepare(model), cases or None)), str(xlsx))
    with _progress_bar() as progress:
        swept = run(model, values, cases=cases or None, progress=progress)
    sheet = sweep_sheet(swept)
    output.tabulate(sheet, csv, xlsx)
    output.plot(swept)
    output.finish(
        as_json,
        lambda: {"format": FORMAT, "units": swept.units, "rows": sheet_records(sheet), "warnings": swept.warnings},
        sweep_blocks(swept, sheet, with_rows=not (csv or xlsx or plot)),
        swept.warnings,
    )


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Solving", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
