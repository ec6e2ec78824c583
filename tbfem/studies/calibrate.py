"""Find the core that gives a measured deflection."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tbfem.analysis.cases import member_for, one_case, prepare
from tbfem.analysis.cautions import elastic_cautions
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import LENGTH, STRESS
from tbfem.resolve import Problem
from tbfem.resolve.typed import typed_value
from tbfem.studies.core_scan import CoreScan, require_web_area

READING_ERROR = 0.01

# As shares of the rigid value, these run from no composite action at all to rigid: α·L from 1e-5 to 1e11.
_GRID = np.concatenate(
    (np.logspace(-32, -25, 7, endpoint=False), np.logspace(-25, -15, 60, endpoint=False), np.logspace(-15, 0, 16))
)


@dataclass(frozen=True)
class Calibration:
    """`shear_modulus` is None if the core has no width and depth, and `low` and `high` are then stiffnesses.

    They are the cores that a reading 1% larger or smaller gives: 0 or inf where no core would do.
    """

    units: str
    case: str
    at: float
    face_shear: bool
    deflection: float
    shear_modulus: float | None
    stiffness: float
    low: float
    high: float
    deflection_with_no_core: float
    deflection_with_rigid_core: float
    curve: DeflectionCurve

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.curve.warnings


@dataclass(frozen=True)
class DeflectionCurve:
    """The deflection at one point, as a function of the core."""

    scan: CoreScan
    at: float
    warnings: tuple[str, ...] = ()

    def __call__(self, values: Floats) -> Floats:
        return np.concatenate([batch.state.motion[batch.mesh.marks[0], 0] for batch in self.scan.solve(values)])

    def one(self, log_value: float) -> float:
        return float(self(np.array([math.exp(log_value)]))[0])

    @lazy
    def samples(self) -> tuple[Floats, Floats]:
        values = self.scan.rigid * _GRID
        return values, self(values)

    def cores_giving(self, deflection: float) -> list[float]:
        from scipy.optimize import brentq

        values, deflections = self.samples
        above = deflections > deflection
        brackets = np.log([(values[i], values[i + 1]) for i in np.flatnonzero(above[1:] != above[:-1])])
        misfit: Callable[[float], float] = lambda log_value: self.one(log_value) - deflection  # noqa: E731
        return [
            math.exp(brentq(misfit, low, high, xtol=1e-13) if misfit(low) * misfit(high) < 0 else low)
            for low, high in brackets
        ]


def calibrate(
    model: Model,
    deflection: float | str,
    *,
    at: float | str | None = None,
    case: str | None = None,
    face_shear: bool = False,
) -> Calibration:
    """Fit the core to a deflection measured `at` a point, by default midway between the first two supports.

    Face shear is included if the model or `face_shear` asks for it. A stripped core stays stripped.
    """
    problem = prepare(model)
    measured = typed_value(problem.scope, deflection, LENGTH, "--deflection")
    try:
        return fit_core(deflection_curve(problem, at, case, face_shear), measured)
    except InputError as error:
        raise error.within(problem.source) from None


def deflection_curve(problem: Problem, at: float | str | None, case: str | None, face_shear: bool) -> DeflectionCurve:
    chosen = one_case(problem, case)
    member = member_for(problem.member, chosen).with_slip_strengths(None)
    held = member.held_positions
    if at is None and len(held) < 2:
        raise InputError(
            "has no span to take the middle of. Say where the deflection was measured, with --at.", problem.source
        )
    x = (held[0] + held[1]) / 2 if at is None else problem.position(at, "--at")
    if face_shear:
        require_web_area(member, problem.source)
    member = replace(member, face_shear=member.face_shear or face_shear, marks=(x,))
    warnings = elastic_cautions(problem, "The fit holds only if the core did not slide in the test.")
    return DeflectionCurve(CoreScan(member, chosen, problem.source), x, warnings)


def fit_core(curve: DeflectionCurve, measured: float) -> Calibration:
    scan, (_, deflections) = curve.scan, curve.samples
    units = scan.member.units
    least, most, place = deflections.min(), deflections.max(), f"at {units.exact(curve.at)}"
    if most - least <= 1e-9 * np.abs(deflections).max() + 1e-14 * scan.member.length:
        raise InputError(f"the deflection {place} does not depend on the core. Check the loads, or measure elsewhere.")
    cores = curve.cores_giving(measured)
    if not cores:
        loose, rigid = (
            units.show(0.0 if abs(d) < 1e-9 * (most - least) else d, LENGTH, 5) for d in deflections[[0, -1]]
        )
        raise InputError(
            f"no core gives a deflection of {units.exact(measured)} {place}. The possible range is"
            f" {units.show_range(least if abs(least) > 1e-9 * (most - least) else 0, most, LENGTH, 5)}:"
            f" {rigid} with a rigid core, and {loose} with none."
        )
    if len(cores) > 1:
        listed = " and ".join(units.show(core, STRESS) for core in cores[:3])
        raise InputError(f"more than one core gives that deflection {place}: {listed}. Measure elsewhere, with --at.")
    low, high = _uncertainty(curve, measured, cores[0])
    modulus = cores[0] if scan.is_modulus else None
    return Calibration(
        units.name, scan.case.name, curve.at, scan.member.face_shear, measured, modulus, scan.stiffness(cores[0]),
        low, high, float(deflections[0]), float(deflections[-1]), curve,
    )  # fmt: skip


def _uncertainty(curve: DeflectionCurve, measured: float, fitted: float) -> tuple[float, float]:
    """Return the nearest cores on each side at which the deflection is off by the reading's error."""
    edges = [core for sign in (-1, 1) for core in curve.cores_giving(measured * (1 + sign * READING_ERROR))]
    return max((c for c in edges if c <= fitted), default=0.0), min((c for c in edges if c >= fitted), default=math.inf)
