"""Fit the core to a table of tests: to each one, and to all of them together."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tbfem import limits
from tbfem.errors import InputError, closest, quote
from tbfem.model.document import Model
from tbfem.model.entry import fold
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LENGTH, SYSTEMS
from tbfem.readers.attachments import attach_files
from tbfem.readers.headings import Column, unit_named
from tbfem.readers.tables import Table, read_table
from tbfem.resolve import resolve
from tbfem.studies.calibrate import Calibration, DeflectionCurve, deflection_curve, fit_core

_LABELS = ("test", "specimen", "sample", "beam", "name", "id", "no", "no.", "number", "#")
_DEFLECTION = Column("deflection", LENGTH, ("measured deflection", "net deflection", "measured"))


@dataclass(frozen=True)
class FittedTest:
    """One row of a table of tests: its own fit or the `reason` for none, and what the joint fit predicts for it."""

    row: int
    label: str | None
    deflection: float
    fit: Calibration | None
    reason: str | None
    predicted: float


@dataclass(frozen=True)
class JointCalibration:
    """The one core that makes the sum of the squared relative errors in deflection least."""

    units: str
    shear_modulus: float | None
    stiffness: float
    rms_error: float
    tests: tuple[FittedTest, ...]
    warnings: tuple[str, ...]


def calibrate_tests(
    model: Model,
    path: str | os.PathLike[str],
    *,
    at: float | str | None = None,
    case: str | None = None,
    face_shear: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
) -> JointCalibration:
    """Fit each row of a CSV or xlsx file, and all of them together. A row has a `deflection`, and any parameters."""
    model = attach_files(model)
    table = _read_tests(model, Path(path), sheet, decimal)
    curves, measured = [], []
    for index, row in enumerate(table.rows):
        try:
            problem = resolve(model.with_parameters(dict(_parameters_of(table, index, model))))
            curves.append(deflection_curve(problem, at, case, face_shear))
            measured.append(float(problem.scope.convert(float(table.columns["deflection"][index]), LENGTH)))
            if measured[-1] == 0:
                raise InputError("the deflection is zero, which fits no core.")
        except InputError as error:
            raise InputError([f"row {row}: {line}" for line in str(error).split("\n")], str(path)) from None
    best = _joint_fit(curves, np.array(measured), str(path))
    labels = table.texts.get("test label", [None] * len(curves))
    tests = tuple(
        FittedTest(row, label, reading, *_fit_or_reason(curve, reading), curve.one(math.log(best)))
        for row, label, curve, reading in zip(table.rows, labels, curves, measured, strict=True)
    )
    scan, rms = curves[0].scan, math.sqrt(np.mean([(test.predicted / test.deflection - 1) ** 2 for test in tests]))
    modulus = best if scan.is_modulus else None
    warnings = (*table.notes, *curves[0].warnings)
    return JointCalibration(scan.member.units.name, modulus, scan.stiffness(best), rms, tests, warnings)


def _read_tests(model: Model, path: Path, sheet: str | None, decimal: str | None) -> Table:
    parameters = [Column(name, None, required=False) for name in model.parameters if name != "deflection"]
    taken = set(map(fold, model.parameters))
    label = Column(
        "test label", None, tuple(name for name in _LABELS if name not in taken), required=False, is_text=True
    )
    table = read_table(path, [_DEFLECTION, *parameters, label], SYSTEMS[model.units], sheet=sheet, decimal=decimal)
    problems = [
        f"the column {quote(heading)} is not a parameter of the model, so its numbers would be ignored. "
        + (f'Did you mean "{meant}"?' if (meant := closest(heading, model.parameters)) else "Rename it or remove it.")
        for heading in table.other_numeric_headings
    ]
    for name, values in table.columns.items():
        problems += [f"row {table.rows[index]}: {name} is empty." for index in np.flatnonzero(np.isnan(values))[:5]]
    if len(table.rows) > limits.TEST_ROWS:
        problems.append(f"has more than the limit of {limits.TEST_ROWS} tests.")
    if problems:
        raise InputError(problems, str(path))
    return table


def _parameters_of(table: Table, index: int, model: Model) -> Iterator[tuple[str, float | str]]:
    """A value whose column stated a unit keeps its dimension, so that the model can refuse a wrong one."""
    for name in table.columns.keys() - {"deflection"}:
        value, unit = float(table.columns[name][index]), unit_named(table.stated_units.get(name, ""))
        yield name, f"{value!r} {SYSTEMS[model.units].label(unit.dimension)}" if unit else value


def _fit_or_reason(curve: DeflectionCurve, measured: float) -> tuple[Calibration | None, str | None]:
    try:
        return fit_core(curve, measured), None
    except InputError as error:
        return None, error.problems[0]


def _joint_fit(curves: Sequence[DeflectionCurve], measured: Floats, source: str) -> float:
    from scipy.optimize import minimize_scalar

    def misfit(values: Floats) -> Floats:
        errors: Floats = (np.array([curve(values) for curve in curves]) / measured[:, None] - 1) ** 2
        return errors.sum(axis=0)  # type: ignore[no-any-return]

    grid = curves[0].samples[0]
    misfits = misfit(grid)
    best = int(misfits.argmin())
    if misfits[best] >= min(misfits[0], misfits[-1]) * (1 - 1e-7):
        side = "more than with no core at all" if misfits[0] < misfits[-1] else "less than with a rigid core"
        raise InputError(f"no one core fits these tests: on the whole they deflect {side}.", source)
    bounds = (math.log(grid[best - 1] / grid[best]), math.log(grid[best + 1] / grid[best]))
    found = minimize_scalar(
        lambda step: misfit(grid[best] * np.exp([step]))[0], bounds=bounds, method="bounded", options={"xatol": 1e-10}
    )
    return float(grid[best] * math.exp(found.x))
