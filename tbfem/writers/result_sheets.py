"""A result's stations, reactions and extremes as tables."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.model.fields import unit_of
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, MOMENT
from tbfem.writers.sheets import Cell, Sheet


def _headed(name: str, unit: str) -> str:
    return f"{name} ({unit.replace('·', '*')})"


def _field_headings(result: Result) -> list[str]:
    units, fields = result.system, next(iter(result.values())).field_names
    return [_headed("x", units.label(LENGTH)), *(_headed(name, unit_of(name, units)) for name in fields)]


def _reaction_headings(result: Result, prefix: str = "") -> list[str]:
    parts = (("force", FORCE), ("axial", FORCE), ("moment", MOMENT))
    return [*(_headed(prefix + name, result.system.label(dimension)) for name, dimension in parts), "gap"]


def _stations(case: CaseResult, stations: Floats | None) -> Iterator[list[float]]:
    x = case.stations() if stations is None else stations
    return (row.tolist() for row in np.array([x, *(case[name](x) for name in case.field_names)]).T)


def workbook_sheets(result: Result, stations: Floats | None) -> list[Sheet]:
    cases, units = list(result.values()), result.system
    at = _headed("at", units.length)
    bounds = ["field", "unit", "min", f"min {at}", "max", f"max {at}"]
    sheets = [
        Sheet(
            "stations",
            ["case", *_field_headings(result)],
            lambda: ([c.name, *row] for c in cases for row in _stations(c, stations)),
        ),
        Sheet(
            "reactions",
            ["case", at, *_reaction_headings(result)],
            lambda: ((c.name, r.at, r.force, r.axial, r.moment, r.gap) for c in cases for r in c.reactions),
        ),
        Sheet(
            "extremes",
            ["case", *bounds],
            lambda: (
                (c.name, f.name, f.unit, f.min.value, f.min.at, f.max.value, f.max.at)
                for c in cases
                for f in map(c.__getitem__, c.field_names)
            ),
        ),
    ]

    def envelopes() -> Iterator[tuple[Cell, ...]]:
        for name, envelope in result.envelopes.items():
            for field in envelope.field_names:
                low, high = envelope.min(field), envelope.max(field)
                yield name, field, unit_of(field, units), low.value, low.at, high.value, high.at, low.case, high.case

    return sheets + [Sheet("envelopes", ["envelope", *bounds, "min case", "max case"], envelopes)] * bool(
        result.envelopes
    )


def single_sheet(result: Result, stations: Floats | None) -> Sheet:
    """Put everything in one rectangular table, in which `record` is station, reaction, min or max."""

    def rows() -> Iterator[list[Cell]]:
        for case in result.values():
            fields, no_reaction = case.field_names, [None] * 4
            yield from ([case.name, "station", *row, *no_reaction] for row in _stations(case, stations))
            for r in case.reactions:
                yield [case.name, "reaction", r.at, *[None] * len(fields), r.force, r.axial, r.moment, r.gap]
            for name in fields:
                for record, extreme in (("min", case[name].min), ("max", case[name].max)):
                    yield [
                        case.name,
                        record,
                        extreme.at,
                        *(extreme.value if f == name else None for f in fields),
                        *no_reaction,
                    ]

    return Sheet(
        "results",
        ["case", "record", *_field_headings(result), *_reaction_headings(result, "reaction_")],
        rows,
        list(result),
    )
