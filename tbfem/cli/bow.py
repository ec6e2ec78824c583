from functools import partial

from tbfem.cli.options import Cases, Json, ModelFile, PlotFile, Section, Settings, Units, open_model
from tbfem.cli.output import Output


def bow(
    model_file: ModelFile,
    as_json: Json = False,
    cases: Cases = None,
    settings: Settings = None,
    section: Section = None,
    units: Units = None,
    plot: PlotFile = None,
) -> None:
    """Study the thermal bow, and how it depends on the core."""
    from tbfem.studies.bow import bow as study_bow
    from tbfem.writers.json_studies import bow_data
    from tbfem.writers.text.bow import bow_blocks

    model = open_model(model_file, settings, units, section)
    output = Output(model, plot=plot)
    study = study_bow(model, cases or None)
    output.plot(study)
    output.finish(as_json, partial(bow_data, study), bow_blocks(study), study.warnings)
