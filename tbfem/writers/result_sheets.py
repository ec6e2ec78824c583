"""A result's stations, reactions, forces and extremes as tables."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.model.fields import unit_of
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import STRESS
from tbfem.writers.forces import Carrier, carriers_in, stresses_with_lateral, supports_of
from tbfem.writers.sheets import Cell, Sheet

Record = dict[str, Cell]
# A case, what remains of one, or a step of a history, with the cells that name it.
_State = tuple[tuple[Cell, ...], CaseResult]
_STEP_KEYS = ["history", "step", "case"]

# These stand after all other columns, so that a column's place does not depend on them.
_TRAILING = ("lateral_deflection", "lateral_moment", "lateral", "reaction_lateral")


def _headed(name: str, unit: str) -> str:
    return f"{name} ({unit.replace('·', '*')})"


def _first(result: Result) -> CaseResult:
    return next(iter(result.values()))


def _in_order(columns: dict[str, str]) -> dict[str, str]:
    return dict(sorted(columns.items(), key=lambda column: column[0] in _TRAILING))


def _field_columns(result: Result) -> dict[str, str]:
    units = result.system
    fields = {name: _headed(name, unit_of(name, units)) for name in _first(result).field_names}
    return {"x": _headed("x", units.length)} | fields


def _force_columns(result: Result, carrier: Carrier, prefix: str = "") -> dict[str, str]:
    columns = {prefix + part: _headed(prefix + part, result.system.label(kind)) for part, kind in carrier.parts.items()}
    return columns | ({"gap": "gap"} if carrier.group == "reactions" else {})


def _stations(case: CaseResult, stations: Floats | None) -> Iterator[list[float]]:
    x = case.stations() if stations is None else stations
    return (row.tolist() for row in np.array([x, *(case[name](x) for name in case.field_names)]).T)


def workbook_sheets(result: Result, stations: Floats | None) -> list[Sheet]:
    cases, units = list(result.values()), result.system
    supports, carriers = supports_of(cases[0]), carriers_in(cases[0])
    at = _headed("at", units.length)
    bounds, governing = _bounds_headings(at), ["min case", "max case"]

    def envelopes() -> Iterator[tuple[Cell, ...]]:
        for name, envelope in result.envelopes.items():
            for field in envelope.field_names:
                low, high = envelope.min(field), envelope.max(field)
                yield name, field, unit_of(field, units), low.value, low.at, high.value, high.at, low.case, high.case

    def force_bounds(carrier: Carrier) -> Iterator[tuple[Cell, ...]]:
        for name, envelope in result.envelopes.items():
            for part, dimension in carrier.parts.items():
                for low, high in envelope.forces(carrier.group, part):
                    yield name, low.at, part, units.label(dimension), low.value, high.value, low.case, high.case

    def force_envelopes(carrier: Carrier) -> Sheet:
        headings = ["envelope", at, carrier.noun, "unit", "min", "max", *governing]
        return Sheet(f"{carrier.noun} envelopes", headings, partial(force_bounds, carrier))

    own = _state_sheets(result, "", ["case"], [((case.name,), case) for case in cases], stations)
    sheets = own[:3]
    if result.envelopes:
        sheets += [Sheet("envelopes", ["envelope", *bounds, *governing], envelopes), force_envelopes(supports)]
    sheets += own[3:]
    if result.envelopes:
        sheets += map(force_envelopes, carriers)
    if summed := [(c.name, f, peak.value, peak.at) for c in cases for f, peak in stresses_with_lateral(c).items()]:
        headings = ["case", "field", _headed("peak", units.label(STRESS)), at]
        sheets.append(Sheet("stresses with lateral", headings, lambda: summed))
    return sheets + _slip_sheets(result, stations)


def _bounds_headings(at: str) -> list[str]:
    return ["field", "unit", "min", f"min {at}", "max", f"max {at}"]


def _state_sheets(
    result: Result, prefix: str, keys: list[str], states: list[_State], stations: Floats | None
) -> list[Sheet]:
    """Return the stations, reactions and extremes of some states, and then any other forces."""
    at = _headed("at", result.system.length)

    def forces(carrier: Carrier) -> Sheet:
        columns = _in_order({"at": at} | _force_columns(result, carrier))
        return Sheet(
            prefix + carrier.group,
            [*keys, *columns.values()],
            lambda: (
                [*label, *(getattr(item, key) for key in columns)]
                for label, case in states
                for item in getattr(case, carrier.group)
            ),
        )

    def extremes() -> Iterator[tuple[Cell, ...]]:
        for label, case in states:
            for f in map(case.__getitem__, case.field_names):
                yield *label, f.name, f.unit, f.min.value, f.min.at, f.max.value, f.max.at

    return [
        Sheet(
            f"{prefix}stations",
            [*keys, *_field_columns(result).values()],
            lambda: ([*label, *row] for label, case in states for row in _stations(case, stations)),
        ),
        forces(supports_of(_first(result))),
        Sheet(f"{prefix}extremes", [*keys, *_bounds_headings(at)], extremes),
        *map(forces, carriers_in(_first(result))),
    ]


def _slip_sheets(result: Result, stations: Floats | None) -> list[Sheet]:
    units, can_slip, sheets = result.system, result.problem.member.can_slip, []

    def sliding(prefix: str, keys: list[str], states: list[_State]) -> Sheet:
        ends = [_headed(end, units.length) for end in ("from", "to")]
        headings = [*keys, *ends, _headed("shear_flow", unit_of("shear_flow", units))]
        return Sheet(
            f"{prefix}sliding", headings, lambda: ([*label, *each] for label, case in states for each in case.sliding)
        )

    if can_slip:
        sheets.append(sliding("", ["case"], [((name,), case) for name, case in result.items()]))
        remains: list[_State] = [((name,), case.unloaded) for name, case in result.items()]
        sheets += _state_sheets(result, "unloaded ", ["case"], remains, stations)
    if steps := _steps(result):
        sheets += _state_sheets(result, "history ", _STEP_KEYS, steps, stations)
        sheets += [sliding("history ", _STEP_KEYS, steps)] * can_slip
    return sheets


def _steps(result: Result) -> list[_State]:
    histories = result.histories.items()
    return [((name, number, step.name), step) for name, steps in histories for number, step in enumerate(steps, 1)]


def single_sheet(result: Result, stations: Floats | None) -> Sheet:
    """Put everything in one rectangular table, in which `record` says what each row is."""
    columns = _in_order(
        {"case": "case", "record": "record"}
        | _field_columns(result)
        | _force_columns(result, supports_of(_first(result)), "reaction_")
        | ({"envelope": "envelope"} if result.envelopes else {})
    )
    for carrier in carriers_in(_first(result)):
        columns |= _force_columns(result, carrier, f"{carrier.noun}_")
    can_slip = result.problem.member.can_slip
    columns |= {"sliding_to": _headed("sliding_to", result.system.length)} if can_slip else {}
    columns |= {"history": "history", "step": "step"} if result.histories else {}

    def marked(prefix: str, case: CaseResult, label: Record) -> Iterator[Record]:
        return (each | label | {"record": f"{prefix} {each['record']}"} for each in _case_records(case, stations))

    def records() -> Iterator[Record]:
        for case in result.values():
            yield from (record | {"case": case.name} for record in _case_records(case, stations))
        for name, envelope in result.envelopes.items():
            yield from (record | {"envelope": name} for record in _envelope_records(envelope, stations))
        for case in result.values() if can_slip else ():
            yield from marked("unloaded", case.unloaded, {"case": case.name})
        for label, step in _steps(result):
            yield from marked("history", step, dict(zip(_STEP_KEYS, label, strict=True)))

    return Sheet(
        "results",
        list(columns.values()),
        lambda: (list(map(record.get, columns)) for record in records()),
        [*result, *result.envelopes, *result.histories],
    )


def _case_records(case: CaseResult, stations: Floats | None) -> Iterator[Record]:
    keys = ("record", "x", *case.field_names)
    for row in _stations(case, stations):
        cells: list[Cell] = ["station", *row]
        yield dict(zip(keys, cells, strict=True))
    for carrier in (supports_of(case), *carriers_in(case)):
        for item in getattr(case, carrier.group):
            forces = {f"{carrier.noun}_{part}": getattr(item, part) for part in carrier.parts}
            yield {"record": carrier.noun, "x": item.at, "gap": getattr(item, "gap", None), **forces}
    for name in case.field_names:
        for record, extreme in (("min", case[name].min), ("max", case[name].max)):
            yield {"record": record, "x": extreme.at, name: extreme.value}
    for name, peak in stresses_with_lateral(case).items():
        yield {"record": "peak with lateral", "x": peak.at, name: peak.value}
    for each in case.sliding:
        yield {"record": "sliding", "x": each.start, "sliding_to": each.end, "shear_flow": each.shear_flow}


def _envelope_records(envelope: Envelope, stations: Floats | None) -> Iterator[Record]:
    """A row's case is the one that governs. At a station each field has its own, so none is named."""
    fields, x = envelope.field_names, envelope.stations() if stations is None else stations
    bands, keys = [envelope.band(name, x) for name in fields], ("record", "x", *fields)
    for end, values in (("min", [band.min for band in bands]), ("max", [band.max for band in bands])):
        for row in np.array([x, *values]).T:
            yield dict(zip(keys, (f"envelope station {end}", *row.tolist()), strict=True))
    for group, noun, parts in (supports_of(envelope.results[0]), *carriers_in(envelope.results[0])):
        for part in parts:
            for bounds in envelope.forces(group, part):
                for end, b in zip(("min", "max"), bounds, strict=True):
                    yield {"case": b.case, "record": f"envelope {noun} {end}", "x": b.at, f"{noun}_{part}": b.value}
    for name in fields:
        for end, bound in (("min", envelope.min(name)), ("max", envelope.max(name))):
            yield {"case": bound.case, "record": f"envelope {end}", "x": bound.at, name: bound.value}
