# The public interface. Each name is imported on first use, so that a command loads only what it needs.
from .analysis.assembly import Assembly as Assembly, assemble as assemble
from .analysis.buckling import Buckling as Buckling, CaseBuckling as CaseBuckling, buckle as buckle
from .analysis.envelope import Envelope as Envelope
from .analysis.results import (
    CaseResult as CaseResult,
    Extreme as Extreme,
    Field as Field,
    Reaction as Reaction,
    Span as Span,
)
from .analysis.shapes import Shape as Shape
from .analysis.solve import Result as Result, solve as solve
from .analysis.vibration import Vibration as Vibration, modes as modes
from .design.bracket import BracketCheck as BracketCheck, check_bracket as check_bracket, check_support as check_support
from .design.rule import Check as Check
from .design.verdict import Verdict as Verdict, check as check
from .errors import InputError as InputError, UnstableError as UnstableError
from .model.climate import (
    AirTemperatures as AirTemperatures,
    Climate as Climate,
    SolAir as SolAir,
    SurfaceTemperatures as SurfaceTemperatures,
)
from .model.design import Case as Case, Design as Design, FaceStrength as FaceStrength
from .model.document import Model as Model
from .model.loads import (
    AxialLineLoad as AxialLineLoad,
    AxialLoad as AxialLoad,
    FaceTemperature as FaceTemperature,
    GravityLoad as GravityLoad,
    LineLoad as LineLoad,
    MomentLoad as MomentLoad,
    PointLoad as PointLoad,
    SelfWeight as SelfWeight,
    Settlement as Settlement,
    TableLoad as TableLoad,
    TemperatureLoad as TemperatureLoad,
    TrapezoidalLoad as TrapezoidalLoad,
    TriangularLoad as TriangularLoad,
    WindLoad as WindLoad,
)
from .model.masses import Mass as Mass
from .model.plate import Bolts as Bolts, Plate as Plate, SupportPlate as SupportPlate
from .model.project import Project as Project
from .model.sections import (
    Core as Core,
    DrawnSection as DrawnSection,
    Face as Face,
    FaceOverrides as FaceOverrides,
    Insert as Insert,
    OnePieceSection as OnePieceSection,
    Section as Section,
    Wall as Wall,
)
from .model.structure import (
    Beam as Beam,
    Connector as Connector,
    Gap as Gap,
    Joint as Joint,
    Segment as Segment,
    Support as Support,
)
from .readers.drawing import Drawing as Drawing, UnclearPartsError as UnclearPartsError, read_drawing as read_drawing
from .readers.model_file import load as load
from .readers.plate_file import load_plate as load_plate
from .standards.cores import core_shear_modulus as core_shear_modulus, core_stiffness as core_stiffness
from .studies.bow import BowStudy as BowStudy, bow as bow
from .studies.calibrate import Calibration as Calibration, calibrate as calibrate
from .studies.handcalc import HandCalculation as HandCalculation, handcalc as handcalc
from .studies.inertia_calibration import (
    InertiaCalibration as InertiaCalibration,
    calibrate_inertias as calibrate_inertias,
)
from .studies.joint_calibration import JointCalibration as JointCalibration, calibrate_tests as calibrate_tests
from .studies.schedule import Mark as Mark, Schedule as Schedule, schedule as schedule
from .studies.selection import Selection as Selection, select_section as select_section
from .studies.span_table import SpanTable as SpanTable, span_table as span_table
from .studies.specimens import (
    plan_flexural_test as plan_flexural_test,
    reduce_flexural_test as reduce_flexural_test,
    reduce_strength_tests as reduce_strength_tests,
)
from .studies.sweep import Sweep as Sweep, sweep as sweep
from .studies.verify import verify as verify
from .version import __version__ as __version__
from .writers.model_file import save as save
from .writers.plots.any_result import plot as plot
from .writers.report import report as report
