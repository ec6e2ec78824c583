"""A fitted core, for one test, for several, or for a maker's table."""

from __future__ import annotations

import math
from collections.abc import Iterator

from tbfem.quantities.units import INERTIA, LENGTH, STRESS, SYSTEMS
from tbfem.studies.calibrate import Calibration
from tbfem.studies.inertia_calibration import InertiaCalibration
from tbfem.studies.joint_calibration import JointCalibration
from tbfem.writers.blocks import NONE, Block, Heading, Sentence, grid
from tbfem.writers.text.result import place


def _core(fit: Calibration | JointCalibration | InertiaCalibration) -> str:
    units = SYSTEMS[fit.units]
    stiffness = f"stiffness c = {units.show(fit.stiffness, STRESS)}"
    return (
        stiffness
        if fit.shear_modulus is None
        else f"shear modulus G = {units.show(fit.shear_modulus, STRESS)} ({stiffness})"
    )


def _range(fit: Calibration | InertiaCalibration) -> str:
    units = SYSTEMS[fit.units]
    if math.isinf(fit.high):
        return f"{units.show(fit.low, STRESS)} up to rigid"
    return units.show_range(fit.low, fit.high, STRESS)


def calibration_blocks(fit: Calibration) -> Iterator[Block]:
    units = SYSTEMS[fit.units]
    yield Heading(f"Fitted {_core(fit)}")
    shear = "with" if fit.face_shear else "without"
    yield Sentence(
        f"It gives {units.show(fit.deflection, LENGTH, 6)} at {place(fit.at, units)} in case {fit.case},"
        f" {shear} face shear."
    )
    yield Sentence(
        f"A 1% error in the reading would put {'c' if fit.shear_modulus is None else 'G'} anywhere from {_range(fit)}."
    )
    loose, rigid = (
        units.show(d if abs(d) > 1e-8 * abs(fit.deflection) else 0, LENGTH)
        for d in (fit.deflection_with_no_core, fit.deflection_with_rigid_core)
    )
    yield Sentence(f"A rigid core would give {rigid}, and no core {loose}.", "note")


def joint_calibration_blocks(joint: JointCalibration) -> Iterator[Block]:
    units = SYSTEMS[joint.units]
    yield Heading(f"All {len(joint.tests)} tests together: {_core(joint)}")
    yield Sentence(f"That core misses the readings by {100 * joint.rms_error:.2f}%, as a root mean square.")
    rows = (
        (
            test.label or f"row {test.row}",
            units.show(test.deflection, LENGTH),
            units.show(test.fit.shear_modulus or test.fit.stiffness, STRESS) if test.fit else NONE,
            _range(test.fit) if test.fit else NONE,
            units.show(test.predicted, LENGTH),
        )
        for test in joint.tests
    )
    own = "Its own c" if joint.shear_modulus is None else "Its own G"
    yield grid(("Test", "Measured", own, "With a 1% error", "With the joint fit"), rows)
    yield from (Sentence(f"Row {test.row}: {test.reason}", "bad") for test in joint.tests if test.reason)


def inertia_method(fit: InertiaCalibration) -> str:
    if fit.load == "sine":
        return "EN 14024's effective inertia, for a sine load"
    ramps = "" if fit.ramp is None else f" with ramps of {SYSTEMS[fit.units].show(fit.ramp, LENGTH)}"
    return f"TIR-A8's effective inertia, for a {fit.load} load{ramps}"


def inertia_calibration_blocks(fit: InertiaCalibration) -> Iterator[Block]:
    units = SYSTEMS[fit.units]
    yield Heading(f"Fitted {_core(fit)}")
    yield Sentence(f"The table is read as {inertia_method(fit)}, {'with' if fit.face_shear else 'without'} face shear.")
    yield Sentence(f"That core misses it by {100 * fit.rms_error:.2f}%, as a root mean square.")
    yield Sentence(
        f"A 1% error in the table would put {'c' if fit.shear_modulus is None else 'G'} anywhere from {_range(fit)}."
    )
    rows = (
        (
            str(row.row),
            units.show(row.span, LENGTH),
            units.show(row.inertia, INERTIA),
            units.show(row.predicted, INERTIA),
            f"{round(100 * row.error, 2) + 0:+.2f}%",
        )
        for row in fit.rows
    )
    yield grid(("Row", "Span", "In the table", "With the fit", "Misfit"), rows)
    yield from (Sentence(f"Row {row.row}: {row.reason}", "bad") for row in fit.rows if row.reason)
    yield Sentence(
        f"Section {fit.section} has I = {units.show(fit.inertia_with_rigid_core, INERTIA)} with a rigid core,"
        f" Io = {units.show(fit.inertia_with_no_core, INERTIA)} with none,"
        f" and E = {units.show(float(fit.curve.section.interior.modulus), STRESS)}.",
        "note",
    )
