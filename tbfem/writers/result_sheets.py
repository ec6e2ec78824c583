"""A result's stations, reactions and extremes as tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.model.fields import unit_of
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, MOMENT
from tbfem.writers.sheets import Cell, Sheet

_REACTIONS = {"force": FORCE, "axial": FORCE, "moment": MOMENT}
_NO_REACTION = (None,) * (len(_REACTIONS) + 1)


def _headed(name: str, unit: str) -> str:
    return f"{name} ({unit.replace('·', '*')})"


def _field_headings(result: Result) -> list[str]:
    units, fields = result.system, next(iter(result.values())).field_names
    return [_headed("x", units.label(LENGTH)), *(_headed(name, unit_of(name, units)) for name in fields)]


def _reaction_headings(result: Result, prefix: str = "") -> list[str]:
    return [*(_headed(prefix + name, result.system.label(dimension)) for name, dimension in _REACTIONS.items()), "gap"]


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

    def reaction_envelopes() -> Iterator[tuple[Cell, ...]]:
        for name, envelope in result.envelopes.items():
            for part, dimension in _REACTIONS.items():
                for low, high in envelope.reactions(part):
                    yield name, low.at, part, units.label(dimension), low.value, high.value, low.case, high.case

    if result.envelopes:
        governing = ["min case", "max case"]
        sheets += [
            Sheet("envelopes", ["envelope", *bounds, *governing], envelopes),
            Sheet(
                "reaction envelopes", ["envelope", at, "reaction", "unit", "min", "max", *governing], reaction_envelopes
            ),
        ]
    return sheets


def single_sheet(result: Result, stations: Floats | None) -> Sheet:
    """Put everything in one rectangular table, in which `record` says what each row is."""
    headings = ["case", "record", *_field_headings(result), *_reaction_headings(result, "reaction_")]
    has_envelopes = bool(result.envelopes)

    def rows() -> Iterator[list[Cell]]:
        for case in result.values():
            yield from (row + [None] * has_envelopes for row in _case_rows(case, stations))
        for name, envelope in result.envelopes.items():
            yield from ([*row, name] for row in _envelope_rows(envelope, stations))

    return Sheet("results", headings + ["envelope"] * has_envelopes, rows, [*result, *result.envelopes])


def _case_rows(case: CaseResult, stations: Floats | None) -> Iterator[list[Cell]]:
    fields = case.field_names
    yield from ([case.name, "station", *row, *_NO_REACTION] for row in _stations(case, stations))
    for r in case.reactions:
        yield [case.name, "reaction", r.at, *[None] * len(fields), r.force, r.axial, r.moment, r.gap]
    for name in fields:
        for record, extreme in (("min", case[name].min), ("max", case[name].max)):
            yield [case.name, record, extreme.at, *_only(name, extreme.value, fields), *_NO_REACTION]


def _envelope_rows(envelope: Envelope, stations: Floats | None) -> Iterator[list[Cell]]:
    """A row's case is the one that governs. At a station each field has its own, so none is named."""
    fields, x = envelope.field_names, envelope.stations() if stations is None else stations
    bands = [envelope.band(name, x) for name in fields]
    for end, values in (("min", [band.min for band in bands]), ("max", [band.max for band in bands])):
        yield from ([None, f"envelope station {end}", *row.tolist(), *_NO_REACTION] for row in np.array([x, *values]).T)
    for part in _REACTIONS:
        for bounds in envelope.reactions(part):
            for end, bound in zip(("min", "max"), bounds, strict=True):
                cells = [*[None] * len(fields), *_only(part, bound.value, _REACTIONS), None]
                yield [bound.case, f"envelope reaction {end}", bound.at, *cells]
    for name in fields:
        for end, bound in (("min", envelope.min(name)), ("max", envelope.max(name))):
            yield [bound.case, f"envelope {end}", bound.at, *_only(name, bound.value, fields), *_NO_REACTION]


def _only(name: str, value: float, columns: Iterable[str]) -> list[Cell]:
    return [value if column == name else None for column in columns]
