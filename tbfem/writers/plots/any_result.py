"""One way in to every figure."""

from __future__ import annotations

from matplotlib.figure import Figure

from tbfem.analysis.buckling import Buckling
from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import Result
from tbfem.analysis.vibration import Vibration
from tbfem.design.bracket import BracketCheck
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.studies.bow import BowStudy
from tbfem.studies.calibrate import Calibration
from tbfem.studies.handcalc import HandCalculation
from tbfem.studies.inertia_calibration import InertiaCalibration
from tbfem.studies.joint_calibration import JointCalibration
from tbfem.studies.span_table import SpanTable
from tbfem.studies.sweep import Sweep
from tbfem.writers.plots import shapes, studies, sweeps
from tbfem.writers.plots.bow import draw_bow
from tbfem.writers.plots.diagrams import draw_model
from tbfem.writers.plots.inertia_fit import draw_inertia_fit

Plottable = (
    Model
    | Result
    | Buckling
    | Vibration
    | BowStudy
    | Calibration
    | JointCalibration
    | InertiaCalibration
    | HandCalculation
    | BracketCheck
    | Sweep
    | SpanTable
)


def plot(subject: Plottable) -> Figure:
    """Return the matplotlib figure of a model, a result or a study: the one that its command's --plot writes."""
    match subject:
        case Model():
            problem = prepare(subject)
            return draw_model(problem, next(iter(problem.cases)))
        case Result():
            return subject.plot()
        case Buckling():
            return shapes.draw_buckling(subject)
        case Vibration():
            return shapes.draw_vibration(subject)
        case BowStudy():
            return draw_bow(subject)
        case Calibration():
            return studies.draw_calibration([("the fit", subject)])
        case JointCalibration():
            fits = [(test.label or f"row {test.row}", test.fit) for test in subject.tests if test.fit]
            if not fits:
                raise InputError("no test has a fit of its own, so there is no curve to draw.")
            return studies.draw_calibration(fits, subject.shear_modulus or subject.stiffness)
        case InertiaCalibration():
            return draw_inertia_fit(subject)
        case HandCalculation():
            return studies.draw_inertia(subject)
        case BracketCheck():
            return studies.draw_domain(subject)
        case Sweep():
            return sweeps.draw_sweep(subject)
        case SpanTable():
            return sweeps.draw_span_chart(subject)
    raise TypeError(f"There is no figure for a {type(subject).__name__}.")
