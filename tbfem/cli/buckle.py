from tbfem.cli.options import Cases, Count, Json, ModelFile, PlotFile, Section, Settings, Units, open_model
from tbfem.cli.output import Output


def buckle(
    model_file: ModelFile,
    count: Count = 3,
    cases: Cases = None,
    as_json: Json = False,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
    plot: PlotFile = None,
) -> None:
    """Find the factors on each case's axial forces at which the beam buckles in plane."""
    from tbfem.analysis.buckling import buckle as buckle_model
    from tbfem.writers.text.shapes import buckling_blocks

    model = open_model(model_file, settings, units, section)
    output = Output(model, plot=plot)
    result = buckle_model(model, count=count, cases=cases or None)
    output.plot(result)
    output.finish(as_json, result.to_dict, buckling_blocks(result), result.warnings)
