"""A result as plain data: the JSON of `tbfem solve`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.model.document import FORMAT
from tbfem.quantities.arrays import Floats
from tbfem.writers.forces import CARRIERS, Carrier, stresses_with_lateral, supports_of


def chosen_stations(result: Result, at: Iterable[float | str] | None) -> Floats | None:
    """Return the stations that the user named, in the order given."""
    if at is None:
        return None
    return np.array([result.problem.position(x if isinstance(x, str) else float(x), "--at") for x in at])


def result_data(result: Result, at: Iterable[float | str] | None = None) -> dict[str, Any]:
    stations = chosen_stations(result, at)
    data: dict[str, Any] = {"format": FORMAT, "units": result.units}
    data["cases"] = {name: _case_data(case, stations) | _remains(case, stations) for name, case in result.items()}
    if result.envelopes:
        data["envelopes"] = {name: _envelope_data(envelope, stations) for name, envelope in result.envelopes.items()}
    if result.histories:
        data["histories"] = {
            name: [{"case": step.name} | _case_data(step, stations) for step in steps]
            for name, steps in result.histories.items()
        }
    return data | {"warnings": list(result.warnings)}


def _case_data(case: CaseResult, stations: Floats | None) -> dict[str, Any]:
    x = case.stations() if stations is None else stations
    summed = {name: asdict(peak) for name, peak in stresses_with_lateral(case).items()}
    return {
        "stations": {"x": x.tolist()} | {name: case[name](x).tolist() for name in case.field_names},
        "reactions": [{key: value for key, value in vars(r).items() if value is not None} for r in case.reactions],
        "extremes": {name: {"min": asdict(case[name].min), "max": asdict(case[name].max)} for name in case.field_names},
        "factors": dict(case.factors),
        "residual": asdict(case.residual),
        **{carrier.group: list(map(asdict, getattr(case, carrier.group))) for carrier in CARRIERS},
        **({"stresses_with_lateral": summed} if summed else {}),
        **(_slip_data(case) if case.solution.mesh.member.can_slip else {}),
    }


def _slip_data(case: CaseResult) -> dict[str, Any]:
    sliding = [{"from": each.start, "to": each.end, "shear_flow": each.shear_flow} for each in case.sliding]
    return {"sliding": sliding, "dissipation": case.dissipation}


def _remains(case: CaseResult, stations: Floats | None) -> dict[str, Any]:
    return {"unloaded": _case_data(case.unloaded, stations)} if case.solution.mesh.member.can_slip else {}


def _envelope_data(envelope: Envelope, stations: Floats | None) -> dict[str, Any]:
    x = envelope.stations() if stations is None else stations
    bands = {name: envelope.band(name, x) for name in envelope.field_names}
    return {
        "cases": list(envelope.cases),
        "stations": {"x": x.tolist()}
        | {
            name: {
                "min": b.min.tolist(),
                "max": b.max.tolist(),
                "min_case": list(b.min_case),
                "max_case": list(b.max_case),
            }
            for name, b in bands.items()
        },
        "reactions": _force_bounds(envelope, supports_of(envelope.results[0])),
        "extremes": {name: {"min": asdict(envelope.min(name)), "max": asdict(envelope.max(name))} for name in bands},
        **{carrier.group: _force_bounds(envelope, carrier) for carrier in CARRIERS},
    }


def _force_bounds(envelope: Envelope, carrier: Carrier) -> list[dict[str, Any]]:
    places = zip(*(envelope.forces(carrier.group, part) for part in carrier.parts), strict=True)
    return [
        {"at": bounds[0][0].at}
        | {
            part: {"min": asdict(low), "max": asdict(high)}
            for part, (low, high) in zip(carrier.parts, bounds, strict=True)
        }
        for bounds in places
    ]
