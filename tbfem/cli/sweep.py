from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from tbfem.cli.options import (
    Cases,
    CsvFile,
    Json,
    ModelFile,
    PlotFile,
    Settings,
    Units,
    XlsxFile,
    assignments,
    open_model,
)
from tbfem.cli.output import Output
from tbfem.cli.ranges import typed_items, values_of

if TYPE_CHECKING:
    from tbfem.model.document import Model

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
    units: Units = None,
) -> None:
    """Solve every combination of some parameters' values."""
    from tbfem.model.document import FORMAT, require_parameters
    from tbfem.resolve import scope_of
    from tbfem.studies.sweep import sweep as run
    from tbfem.writers.sweep_sheets import sheet_records, sweep_blocks, sweep_sheet

    model, typed = (
        open_model(model_file, settings, units),
        assignments(vary, "--vary", "NAME=start:stop:count or NAME=a,b,c"),
    )
    output = Output(model, plot=plot, others=(csv, xlsx))
    require_parameters(model, typed)
    known = scope_of(model).parameters
    values = {name: values_of(text, known[name].dimension, model, f"--vary {name}") for name, text in typed.items()}
    for name, text in typed.items():
        # A bare parameter takes the unit that is typed for it, so that the model can refuse a wrong one.
        if known[name].dimension is None and (label := _unit_typed(typed_items(text, "--vary")[0], model)):
            model = model.with_parameters({name: f"{float(known[name].value)!r} {label}"})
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


def _unit_typed(items: list[str], model: Model) -> str:
    from tbfem.quantities.expressions import evaluate, parse
    from tbfem.resolve import scope_of

    scope = scope_of(model)
    dimensions = (evaluate(parse(item, scope.names), scope.parameters, scope.typed_units).dimension for item in items)
    return max((scope.typed_units.label(dimension) for dimension in dimensions if dimension), default="")


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Solving", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
