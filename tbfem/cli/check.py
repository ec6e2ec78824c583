from functools import partial
from typing import Annotated

import typer

from tbfem.cli.options import Json, ModelFile, Section, Settings, Units, open_model
from tbfem.cli.output import Output


def check(
    model_file: ModelFile,
    as_json: Json = False,
    every_case: Annotated[
        bool, typer.Option("--all", help="List every case, not just the worst at each place.")
    ] = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Check a model against its [design] table: pass or fail."""
    from tbfem.design.verdict import check as check_model
    from tbfem.writers.json_studies import verdict_data
    from tbfem.writers.text.check import check_blocks

    model = open_model(model_file, settings, units, section)
    verdict = check_model(model)
    Output(model).finish(as_json, partial(verdict_data, verdict), check_blocks(verdict, every_case), verdict.warnings)
    raise typer.Exit(0 if verdict.passed else 1)
