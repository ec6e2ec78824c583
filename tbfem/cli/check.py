from functools import partial
from itertools import chain
from typing import Annotated

import typer

from tbfem.cli.options import Json, ModelFile, Section, Select, Settings, Units, open_model
from tbfem.cli.output import Output


def check(
    model_file: ModelFile,
    as_json: Json = False,
    every_case: Annotated[
        bool, typer.Option("--all", help="List every case, not just the worst at each place.")
    ] = False,
    select: Select = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
) -> None:
    """Check a model against its [design] table: pass or fail."""
    from tbfem.design.verdict import check as check_model
    from tbfem.writers.json_studies import verdict_data
    from tbfem.writers.text.check import check_blocks

    model = open_model(model_file, settings, units, section)
    if select:
        from tbfem.studies.selection import select_section
        from tbfem.writers.json_studies import selection_data
        from tbfem.writers.text.schedule import selection_blocks

        chosen = select_section(model)
        blocks = chain(selection_blocks(chosen), check_blocks(chosen.verdict, every_case))
        Output(model).finish(as_json, partial(selection_data, chosen), blocks, chosen.warnings)
        raise typer.Exit(0 if chosen.section else 1)
    verdict = check_model(model)
    Output(model).finish(as_json, partial(verdict_data, verdict), check_blocks(verdict, every_case), verdict.warnings)
    raise typer.Exit(0 if verdict.passed else 1)
