from tbfem.cli.options import Count, Json, ModelFile, PlotFile, Section, Settings, Units, open_model
from tbfem.cli.output import Output


def modes(
    model_file: ModelFile,
    count: Count = 3,
    as_json: Json = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
    plot: PlotFile = None,
) -> None:
    """Find the natural frequencies in plane, with no load."""
    from tbfem.analysis.vibration import modes as find_modes
    from tbfem.writers.text.shapes import vibration_blocks

    model = open_model(model_file, settings, units, section)
    output = Output(model, plot=plot)
    result = find_modes(model, count=count)
    output.plot(result)
    output.finish(as_json, result.to_dict, vibration_blocks(result), result.warnings)
