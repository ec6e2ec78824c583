"""What was read from a drawing: as a block to paste into a model, or as JSON."""

from __future__ import annotations

from typing import Any

from tbfem.errors import printable
from tbfem.model.document import FORMAT
from tbfem.quantities.units import UnitSystem, figure
from tbfem.readers.drawing import Drawing
from tbfem.readers.drawing.refusal import on_layers
from tbfem.readers.drawn_section import POWERS, one_piece_keys, section_keys
from tbfem.writers.model_file import table_text


def _scale(drawing: Drawing, units: UnitSystem | None) -> tuple[float, str]:
    return (units.value(1, drawing.unit), units.length) if units else (1.0, drawing.unit)


def drawing_data(drawing: Drawing, units: UnitSystem | None) -> dict[str, Any]:
    scale, unit = _scale(drawing, units)
    regions = [
        {
            "number": r.number,
            "area": r.area * scale**2,
            "inertia": r.inertia * scale**4,
            "centroid": [c * scale for c in r.centroid],
            "part": r.part,
            "holes": len(r.holes),
            "layers": list(r.layers),
        }
        for r in drawing.regions
    ]
    return {
        "format": FORMAT,
        "unit": unit,
        "exterior": drawing.exterior,
        "regions": regions,
        "section": section_keys(drawing, scale),
        "one_piece": one_piece_keys(drawing, scale),
        "notes": [*drawing.notes, *drawing.stability.notes],
        "left_out": list(drawing.left_out),
    }


def kind_of_core(drawing: Drawing) -> str:
    """Name the range of TIR-A8 that suits an untested core."""
    return "poured" if sum(region.part == "core" for region in drawing.regions) == 1 else "strut"


def drawing_text(drawing: Drawing, units: UnitSystem | None, name: str) -> str:
    """Return valid TOML. Every value carries its unit, so the block is right in a model of any system."""
    scale, unit = _scale(drawing, units)
    remarks = [*drawing.notes, *drawing.stability.notes]
    remarks += [f"Left out: {', '.join(drawing.left_out)}."] if drawing.left_out else []
    for region in drawing.regions:
        x, y = (figure(round(value * scale, 7), 6) for value in region.centroid)
        area, inertia = figure(region.area * scale**2, 6), figure(region.inertia * scale**4, 6)
        part = f" ({region.part})" if region.part else ""
        remarks.append(
            f"Region {region.number}{part}: area {area} {unit}2, inertia {inertia} {unit}4, "
            f"centroid at ({x}, {y}){on_layers(region)}."
        )
    comments = "".join(f"# {printable(remark)}\n" for remark in remarks)
    if (keys := section_keys(drawing, scale) or one_piece_keys(drawing, scale)) is None:
        return comments

    def typed(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {inner: typed(inner, item) for inner, item in value.items()}
        power = POWERS.get(key, 1)
        return f"{figure(value, 6)} {unit}{'' if power == 1 else power if power <= 4 else f'^{power}'}"

    block = typed("", keys)
    if drawing.section:
        block["core"] = {"shear_modulus": kind_of_core(drawing)} | block["core"]
    asides = {"web_area": "an estimate", "core": "TIR-A8's range for an untested core: put in your own modulus"}
    lines = table_text(("sections", name), block).splitlines()
    return comments + "".join(
        f"{line}  # {asides[key]}\n" if (key := line.split()[0]) in asides else f"{line}\n" for line in lines
    )
