"""Reduce shear or tension tests to an allowable value."""

from __future__ import annotations

import os
import statistics
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tbfem.errors import InputError, quote, suggest
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD
from tbfem.readers.headings import Column, unit_named
from tbfem.readers.tables import Table, read_table
from tbfem.resolve.scope import POSITIVE
from tbfem.resolve.typed import typed_value
from tbfem.standards import specimens as rules
from tbfem.standards.specimens import StrengthKind
from tbfem.studies.specimens.readings import SPECIMEN, scope_in

_STRENGTH_COLUMNS = (
    Column("strength", None, ("failure load", "peak load", "load", "P", "force", "result")),
    Column("length", LENGTH, ("L", "specimen length"), required=False),
    SPECIMEN,
)


@dataclass(frozen=True)
class StrengthTests:
    """Strengths are forces per length if `per_length`, and otherwise forces on a specimen."""

    units: str
    kind: StrengthKind
    per_length: bool
    count: int
    mean: float
    cv: float
    calculated_safety_factor: float
    safety_factor: float
    allowable: float
    warnings: tuple[str, ...]


def _ignored(table: Table) -> list[str]:
    return [*table.notes, *(f"the column {quote(heading)} is not used." for heading in table.other_numeric_headings)]


def reduce_strength_tests(
    path: str | os.PathLike[str],
    units: str,
    kind: StrengthKind = "shear",
    *,
    length: float | str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> StrengthTests:
    """Reduce a column of failure loads. With the specimens' `length`, here or in a column, they are per length."""
    scope = scope_in(units)
    if kind not in rules.RELIABILITY:
        raise InputError(f"{quote(kind)} is not a kind of test. {suggest(kind, rules.RELIABILITY)}")
    table = read_table(Path(path), _STRENGTH_COLUMNS, scope.units, sheet=sheet, decimal=decimal)
    unit = unit_named(table.stated_units.get("strength", ""))
    dimension, lengths = unit.dimension if unit else FORCE, table.columns.get("length")
    if dimension not in (FORCE, LINE_LOAD):
        raise InputError(
            f"the strength is {dimension.describe()}, but a force or a force per length is needed.", str(path)
        )
    if length is not None and (lengths is not None or dimension == LINE_LOAD):
        raise InputError("has its own lengths, or is per length already. Leave out --length.", str(path))
    if length is not None:
        lengths = np.full(len(table.rows), typed_value(scope, length, LENGTH, "--length", POSITIVE))
    divisor = lengths if lengths is not None and dimension == FORCE else np.ones(len(table.rows))
    if len(unusable := np.flatnonzero(~((table.columns["strength"] > 0) & (divisor > 0)))):
        raise InputError(
            [f"row {table.rows[i]}: the strength and the length must be above zero." for i in unusable], str(path)
        )
    results = (table.columns["strength"] / divisor).tolist()
    if len(results) < rules.FEWEST_STRENGTH_TESTS:
        raise InputError(
            f"has {len(results)} results, and the safety factor needs {rules.FEWEST_STRENGTH_TESTS} or more.", str(path)
        )
    mean = statistics.fmean(results)
    variation, (index, least) = statistics.stdev(results) / mean, rules.RELIABILITY[kind]
    if variation > 1:
        raise InputError(
            f"has results that scatter by {variation:.0%} of their mean. Look for a mistyped one.", str(path)
        )
    calculated = rules.calculated_safety_factor(len(results), variation, index)
    factor, per_length = max(calculated, least), dimension == LINE_LOAD or lengths is not None
    return StrengthTests(
        units,
        kind,
        per_length,
        len(results),
        mean,
        variation,
        calculated,
        factor,
        mean / factor,
        tuple(_ignored(table)),
    )
