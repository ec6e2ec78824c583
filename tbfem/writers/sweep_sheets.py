"""A sweep and a span table as tables."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import INERTIA, LENGTH, LINE_LOAD, MOMENT, STRESS, SYSTEMS, UnitSystem, Written
from tbfem.studies.span_table import SpanTable
from tbfem.studies.sweep import Sweep
from tbfem.writers.blocks import Block, Sentence, grid
from tbfem.writers.sheets import Cell, Sheet
from tbfem.writers.terminal import MOST_ROWS
from tbfem.writers.text.check import utilisation_text

PEAKS = {"max_deflection": LENGTH, "max_stress": STRESS, "max_shear_flow": LINE_LOAD}

_ROWS_AT_ONCE = 20_000


class Axis(NamedTuple):
    values: Floats
    unit: str


def parameter_axes(sweep: Sweep) -> dict[str, Axis]:
    """Return each parameter in the units of the results. One that the model gives bare has no unit to convert."""
    scope, axes = sweep.problem.scope, {}
    for name, values in sweep.parameters.items():
        dimension = scope.parameters[name].dimension
        is_converted = dimension is not None and scope.units is not scope.typed_units
        converted = np.asarray(scope.convert(values, dimension)) if dimension and is_converted else values
        axes[name] = Axis(converted, scope.units.label(dimension) if dimension else "")
    return axes


def as_written(axis: Axis, units: UnitSystem) -> Axis:
    unit = _unit_of(axis, units)
    return Axis(axis.values / unit.size, unit.label)


def _unit_of(axis: Axis, units: UnitSystem) -> Written:
    """A parameter's stress that is far too small for a material is a pressure."""
    most = float(np.abs(axis.values).max())
    for dimension in (STRESS, MOMENT, INERTIA, LINE_LOAD):
        if axis.unit == units.label(dimension):
            is_pressure = dimension == STRESS and most < units.value(50, "kPa")
            return units.pressure if is_pressure else units.written(dimension, most)
    return Written(axis.unit, 1.0)


def sweep_sheet(sweep: Sweep) -> Sheet:
    axes, is_checked = parameter_axes(sweep), sweep.problem.limits is not None
    figures = [*PEAKS, *["utilisation", "governing"] * is_checked]
    columns = {name: [getattr(case, key).ravel() for key in figures] for name, case in sweep.items()}
    reasons = {
        name: {int(np.ravel_multi_index(at, sweep.shape)): why for at, why in case.reasons.items()}
        for name, case in sweep.items()
    }

    def rows() -> Iterator[list[Cell]]:
        for start in range(0, math.prod(sweep.shape), _ROWS_AT_ONCE):
            block = slice(start, start + _ROWS_AT_ONCE)
            points = zip(*(axis.values.flat[block].tolist() for axis in axes.values()), strict=True)
            results = [zip(*(column[block].tolist() for column in columns[name]), strict=True) for name in sweep]
            for index, (point, *by_case) in enumerate(zip(points, *results, strict=True), start):
                for name, values in zip(sweep, by_case, strict=True):
                    yield [*point, name, *values, sweep.units, reasons[name].get(index)]

    texts = [*sweep, *(why for by_point in reasons.values() for why in by_point.values())]
    return Sheet("sweep", [*axes, "case", *figures, "units", "reason"], rows, texts)


def sweep_blocks(sweep: Sweep, sheet: Sheet, with_rows: bool) -> Iterator[Block]:
    beams, faulty = math.prod(sweep.shape), len({at for case in sweep.values() for at in case.reasons})
    counted = f"{beams:,} beams, {beams * len(sweep):,} rows."
    yield Sentence(
        counted + (f" {faulty:,} of the beams are invalid or unstable; their rows say why." if faulty else "")
    )
    if not with_rows:
        return
    units = SYSTEMS[sweep.units]
    varied = [_unit_of(axis, units) for axis in parameter_axes(sweep).values()]
    peaks = dict(enumerate(PEAKS.values(), len(varied) + 1))

    def text(column: int, cell: Cell) -> str:
        if not isinstance(cell, float):
            return "" if cell is None or column == len(sheet.headings) - 2 else cell
        if math.isnan(cell):
            return ""
        if column < len(varied):
            return varied[column].show(cell, 6)
        return units.show(cell, peaks[column]) if column in peaks else utilisation_text(cell)

    shown = [
        [text(column, cell) for column, cell in enumerate(row)]
        for _, row in zip(range(MOST_ROWS), sheet.rows(), strict=False)
    ]
    yield grid(sheet.headings, shown)
    if len(shown) < beams * len(sweep):
        yield Sentence(f"These are the first {len(shown)} rows. --csv or --xlsx writes them all.", "note")


def span_sheet(table: SpanTable) -> Sheet:
    def rows() -> Iterator[list[Cell]]:
        for (row, column), span in np.ndenumerate(table.spans):
            remark = "some shorter spans fail" if table.shorter_fails[row, column] else None
            yield [
                float(table.pressures[row]),
                float(table.widths[column]),
                float(span),
                str(table.governing[row, column]),
                table.units,
                remark,
            ]

    return Sheet(
        "spans",
        ["pressure", "width", "span", "governing", "units", "remark"],
        rows,
        list(map(str, table.governing.flat)),
    )


def sheet_records(sheet: Sheet) -> list[dict[str, Cell]]:
    return [
        {key: None if cell != cell else cell for key, cell in zip(sheet.headings, row, strict=True)}
        for row in sheet.rows()
    ]
