from pathlib import Path
from typing import Annotated, cast, get_args

import typer

from tbfem.cli.options import Json, PlotFile, Units, choice, unit_system
from tbfem.cli.output import Output


def section(
    drawing_file: Annotated[Path, typer.Argument(metavar="DRAWING", help="A DXF, or a 2-D mesh.", show_default=False)],
    as_json: Json = False,
    plot: PlotFile = None,
    exterior: Annotated[
        str, typer.Option("--exterior", metavar="SIDE", help="Where the exterior is drawn: top, bottom, left or right.")
    ] = "top",
    drawing_units: Annotated[
        str | None, typer.Option("--drawing-units", metavar="UNIT", help="mm, cm, m, in or ft.")
    ] = None,
    exterior_layer: Annotated[str | None, typer.Option(metavar="NAME", help="The exterior face's layer.")] = None,
    interior_layer: Annotated[str | None, typer.Option(metavar="NAME", help="The interior face's layer.")] = None,
    core_layer: Annotated[str | None, typer.Option(metavar="NAME", help="The core's layer.")] = None,
    ignore_layer: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Leave a layer out. May be repeated.")
    ] = None,
    exterior_region: Annotated[
        list[int] | None,
        typer.Option(metavar="N", help="Pick a region of the exterior face by its number. May be repeated."),
    ] = None,
    interior_region: Annotated[
        list[int] | None,
        typer.Option(metavar="N", help="Pick a region of the interior face by its number. May be repeated."),
    ] = None,
    core_region: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Pick a region of the core by its number. May be repeated.")
    ] = None,
    region: Annotated[
        int | None, typer.Option(metavar="N", help="Pick one region by its number, as a section with no thermal break.")
    ] = None,
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="The name of the printed section.")] = "mullion",
    units: Units = None,
) -> None:
    """Read a section's properties from its die drawing."""
    from tbfem.quantities.units import SYSTEMS
    from tbfem.readers.drawing import Side, UnclearPartsError, read_drawing
    from tbfem.writers.blocks import Sentence
    from tbfem.writers.drawn_section import drawing_data, drawing_text

    output, system = Output(None, drawing_file, plot=plot), SYSTEMS.get(unit_system(units) or "")
    side = cast(Side, choice(exterior, get_args(Side), "--exterior"))
    refusal = None
    try:
        drawing = read_drawing(
            drawing_file, exterior=side, drawing_units=drawing_units, exterior_layer=exterior_layer,
            interior_layer=interior_layer, core_layer=core_layer, ignore_layers=ignore_layer or (),
            exterior_region=exterior_region, interior_region=interior_region, core_region=core_region, region=region,
        )  # fmt: skip
    except UnclearPartsError as error:
        drawing, refusal = error.drawing, error
    if plot:
        from tbfem.writers.plots.drawing import draw_drawing

        output.draw(lambda: draw_drawing(drawing))
    lines = [] if refusal else drawing_text(drawing, system, name).splitlines()
    output.finish(as_json, lambda: drawing_data(drawing, system), map(Sentence, lines))
    if refusal:
        raise refusal
