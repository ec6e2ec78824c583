"""The JSON of `tbfem buckle` and `tbfem modes`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from tbfem.analysis.buckling import Buckling
from tbfem.analysis.shapes import Shape
from tbfem.analysis.vibration import Vibration
from tbfem.model.document import FORMAT


def buckling_data(result: Buckling) -> dict[str, Any]:
    cases = {
        name: {
            "factors": list(case.factors),
            "compression": asdict(case.compression) if case.compression else None,
            "open_gaps": list(case.open_gaps),
            "shapes": list(map(_shape_data, case.shapes)),
        }
        for name, case in result.items()
    }
    return {"format": FORMAT, "units": result.units, "cases": cases, "warnings": list(result.warnings)}


def vibration_data(result: Vibration) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "units": result.units,
        "frequencies": list(result.frequencies),
        "weight": result.weight,
        "open_gaps": list(result.open_gaps),
        "shapes": list(map(_shape_data, result.shapes)),
        "warnings": list(result.warnings),
    }


def _shape_data(shape: Shape) -> dict[str, Any]:
    x, deflection = shape.stations(), shape.deflection
    return {
        "stations": {"x": x.tolist(), "deflection": deflection(x).tolist()},
        "extremes": {"deflection": {"min": asdict(deflection.min), "max": asdict(deflection.max)}},
    }
