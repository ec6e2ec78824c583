"""Reduce the readings of a flexural test."""

from __future__ import annotations

import os
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tbfem.errors import InputError, quote
from tbfem.quantities.units import FORCE, LENGTH, STRESS
from tbfem.readers.headings import Column
from tbfem.readers.tables import read_table
from tbfem.resolve.scope import POSITIVE
from tbfem.resolve.typed import typed_value
from tbfem.standards import specimens as rules
from tbfem.studies.specimens.readings import SPECIMEN, scope_in

_FLEXURE_COLUMNS = (
    Column("load", FORCE, ("P", "applied load", "force")),
    Column("centre", LENGTH, ("deflection", "midspan", "centre deflection", "measured deflection")),
    Column("left", LENGTH, ("left support",), required=False),
    Column("right", LENGTH, ("right support",), required=False),
    Column("span", LENGTH, ("L",), required=False),
    Column("set", LENGTH, ("permanent set", "permanent deformation"), required=False),
    SPECIMEN,
)


@dataclass(frozen=True)
class FlexuralReading:
    """`flags` may hold "scatter" (over 5% from the mean), "permanent set" (over 0.2%) and "over L/175"."""

    row: int
    specimen: str | None
    span: float
    load: float
    net_deflection: float
    inertia: float
    flags: tuple[str, ...]


@dataclass(frozen=True)
class FlexuralTest:
    """`mean_inertia` is by span, and leaves out specimens that took a permanent set. It is None if all did."""

    units: str
    readings: tuple[FlexuralReading, ...]
    mean_inertia: dict[float, float | None]
    warnings: tuple[str, ...]


def reduce_flexural_test(
    path: str | os.PathLike[str],
    units: str,
    *,
    span: float | str | None = None,
    modulus: float | str = "68950 MPa",
    sheet: str | None = None,
    decimal: str | None = None,
) -> FlexuralTest:
    """Reduce a table of `load` and `centre` readings, with `left`, `right`, `span`, `set` and `specimen` if known."""
    scope = scope_in(units)
    young = typed_value(scope, modulus, STRESS, "--modulus", POSITIVE)
    table = read_table(Path(path), _FLEXURE_COLUMNS, scope.units, sheet=sheet, decimal=decimal)
    columns, count = table.columns, len(table.rows)
    problems = [
        f"the column {quote(heading)} is not one of"
        f" {', '.join(column.name for column in _FLEXURE_COLUMNS)}. Rename or remove it."
        for heading in table.other_numeric_headings
    ]
    if ("span" in columns) == (span is not None):
        problems.append("needs the span once: in a column, or with --span.")
    if ("left" in columns) != ("right" in columns):
        problems.append("has readings at one support only. Give both left and right, or neither.")
    if problems:
        raise InputError(problems, str(path))
    spans = columns["span"] if span is None else np.full(count, typed_value(scope, span, LENGTH, "--span", POSITIVE))
    left, right, sets = (columns.get(name, np.zeros(count)) for name in ("left", "right", "set"))
    names: Sequence[str | None] = table.texts.get("specimen") or [None] * count
    # With no specimen column, the rows of one span are taken to be one specimen.
    specimens = [(name or None, length) for name, length in zip(_filled_down(names), spans.tolist(), strict=True)]
    yielded = {specimens[i] for i in np.flatnonzero(np.abs(sets) > rules.GREATEST_SET * spans * (1 + 1e-12))}

    readings = []
    for i, row in enumerate(table.rows):
        load, net = (
            float(columns["load"][i]),
            rules.net_deflection(float(columns["centre"][i]), float(left[i]), float(right[i])),
        )
        if load == 0 and net == 0:
            continue
        if not (spans[i] > 0 and load * net > 0):
            cause = "the reading at no load is not zero. Zero the gauges, and put a permanent set in its own column."
            problems.append(
                f"row {row}:"
                f" {cause if load == 0 else 'needs a span, every reading, and a net deflection the way of the load.'}"
            )
            continue
        raised = {"permanent set": specimens[i] in yielded, "over L/175": abs(net) > spans[i] / rules.DEFLECTION_RATIO}
        flags = [flag for flag in raised if raised[flag]]
        readings.append(
            FlexuralReading(
                row, *specimens[i], load, net, rules.tested_inertia(load, specimens[i][1], young, net), tuple(flags)
            )
        )
    if problems or not readings:
        raise InputError(problems or "has no reading under load.", str(path))
    return _with_means(readings, units, table.notes)


def _filled_down(names: Sequence[str | None]) -> list[str | None]:
    """A specimen's name often stands on its first row alone."""
    filled: list[str | None] = []
    for name in names:
        filled.append(name or (filled[-1] if filled else None))
    return filled


def _with_means(readings: Sequence[FlexuralReading], units: str, notes: Sequence[str]) -> FlexuralTest:
    sound: dict[float, list[float]] = {reading.span: [] for reading in readings}
    for reading in readings:
        if "permanent set" not in reading.flags:
            sound[reading.span].append(reading.inertia)
    means = {span: statistics.fmean(inertias) if inertias else None for span, inertias in sound.items()}
    flagged = tuple(
        replace(reading, flags=(*reading.flags, "scatter"))
        if (mean := means[reading.span]) and abs(reading.inertia / mean - 1) > rules.GREATEST_SCATTER
        else reading
        for reading in readings
    )
    advice = {
        "scatter": "a result is over 5% from its span's mean, so §7.2.3.1 calls for more tests.",
        "permanent set": (
            "a specimen took a set of over 0.2% of its span. It is left out; §7.2.2.5 calls for a new one at less load."
        ),
        "over L/175": "a deflection passed L/175, which §7.2.2.4 does not allow.",
    }
    warnings = [text for flag, text in advice.items() if any(flag in reading.flags for reading in flagged)]
    if any(0 < len(inertias) < 4 for inertias in sound.values()):
        warnings.append("§7.2.3.1 asks for readings at four loads or more on each span.")
    return FlexuralTest(units, flagged, means, (*notes, *warnings))
