from pathlib import Path
from typing import Annotated

import typer

from tbfem.cli.options import ModelFile, Section, Settings, Units, open_model
from tbfem.cli.output import Output


def report(
    model_file: ModelFile,
    target: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="The page to write. By default, the model's name with .html."
        ),
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="Add every case and every check.")] = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Write a calculation report, as one self-contained HTML page.

    If a design check fails, the report is still written, and the exit code is 1.
    If the model's [design] gets no verdict, the report says why, and the exit code is 2.
    """
    from tbfem.analysis.cases import prepare
    from tbfem.writers.report import build_report
    from tbfem.writers.text.check import verdict_sentence

    model = open_model(model_file, settings, units, section)
    target = target or model_file.with_suffix(".html")
    output = Output(model, others=[target])
    html, judgement, warnings, refusal = build_report(prepare(model), full)
    output.add(target, lambda path: path.write_bytes(html.encode()))
    output.finish(False, dict, [verdict_sentence(judgement.verdict)] if judgement else [], warnings)
    if refusal:
        raise refusal
    raise typer.Exit(1 if judgement and not judgement.verdict.passed else 0)
