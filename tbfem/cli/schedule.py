from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated

import typer

from tbfem.cli.options import (
    DecimalMark,
    Json,
    ModelFile,
    Section,
    Select,
    Settings,
    SheetName,
    Units,
    XlsxFile,
    assignments,
    decimal_mark,
    open_model,
)
from tbfem.cli.output import Output
from tbfem.errors import InputError

if TYPE_CHECKING:
    from tbfem.model.document import Model

_SECONDS_BETWEEN_LINES = 3.0


def schedule(
    model_file: ModelFile,
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV or xlsx file with a row for each mark.")],
    select: Select = False,
    xlsx: XlsxFile = None,
    report: Annotated[Path | None, typer.Option("--report", metavar="FILE", help="Write one HTML report.")] = None,
    as_json: Json = False,
    sheet: SheetName = None,
    decimal: DecimalMark = None,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Check every mark of a job, from a template model and a table."""
    from dataclasses import replace

    from tbfem.readers.model_file import load, read_model
    from tbfem.studies.schedule import file_beside, schedule as run
    from tbfem.writers.json_studies import schedule_data
    from tbfem.writers.text.schedule import all_warnings, schedule_blocks

    model = open_model(model_file, settings, units, section)
    Output(model, table, others=(xlsx, report))  # refuses a bad name before any work
    named: list[Path] = []

    def open_other(name: str) -> Model:
        # A model that is refused is an input all the same, and so are the files that it names.
        named.append(path := file_beside(table, name))
        with suppress(InputError):
            named.extend(read_model(path)[0].source.paths)
        return load(path)

    with _progress("Checking") as progress:
        job = run(
            model, table, select=select, sheet=sheet, decimal=decimal_mark(decimal), progress=progress,
            open_model=open_other,
        )  # fmt: skip
    overruled = [
        f"--set {name} holds only where the table's own column is blank."
        for name in assignments(settings, "--set")
        if name in job.parameters
    ]
    if (settings or section) and named:
        overruled.append("--set and --section change the template, and not the other models that the table names.")
    job = replace(job, warnings=(*job.warnings, *overruled))
    output = Output(model, *job.inputs, *filter(os.path.exists, named), others=(xlsx, report))
    if report:
        from tbfem.writers.schedule_report import schedule_report

        with _progress("Reporting") as progress:
            page = schedule_report(job, progress)
        output.add(report, lambda path: path.write_bytes(page.encode()))
    if xlsx:
        from tbfem.writers.schedule_sheets import schedule_sheets
        from tbfem.writers.sheets import write_workbook

        output.add(xlsx, partial(write_workbook, schedule_sheets(job)))
    output.finish(as_json, partial(schedule_data, job), schedule_blocks(job), all_warnings(job))
    raise typer.Exit(2 if any(row.reason for row in job.rows) else 0 if job.passed else 1)


@contextmanager
def _progress(doing: str) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on a terminal, and elsewhere a line every few seconds."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(doing, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
        return
    last = monotonic()

    def say(done: int, total: int) -> None:
        nonlocal last
        if monotonic() - last > _SECONDS_BETWEEN_LINES:
            last = monotonic()
            print(f"{doing}: {done} of {total} marks.", file=sys.stderr, flush=True)

    yield say
