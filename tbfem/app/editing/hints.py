"""What the forms say of each key, and which keys they show before they are asked for."""

from __future__ import annotations

from typing import Any, NamedTuple

from tbfem.app.editing.shapes import fields_of
from tbfem.app.editing.toml_edits import Path, find
from tbfem.model.climate import SEASONS
from tbfem.model.entry import fold
from tbfem.model.structure import FREEDOMS
from tbfem.quantities import units
from tbfem.quantities.units import Dimension
from tbfem.readers.drawing.scale import DRAWING_UNITS
from tbfem.standards.cores import UNTESTED_MODULUS_KSI
from tbfem.standards.design_limits import DEFLECTION_RULES, STRESS_RULES


class Hint(NamedTuple):
    """`dimension` is that of a bare number. `words` explain, and `example` stands in the empty field."""

    dimension: Dimension | None = None
    words: str = ""
    example: str = ""
    label: str = ""


_LIST = "Part several with semicolons."
_HOLD = '"fixed", "free" or a spring stiffness, in place of what the type gives.'
_LIMIT = "A named rule, a length, or a formula in the span L."
_DIMENSIONS = {
    units.LENGTH: "length centroid_distance air_side core_side to_exterior to_interior lateral_side monosymmetry"
    " shear_centre load_height width depth least_width thickness extreme_fibre offset from to ramp inward outward"
    " joint_travel slip_limit braces at transoms widths",
    units.AREA: "area web_area",
    units.INERTIA: "inertia lateral_inertia torsion_constant",
    units.MODULUS: "plastic_modulus",
    units.WARPING: "warping_constant",
    units.STRESS: "E shear_modulus stiffness pressure allowable_stress insert_allowable_stress",
    units.FORCE: "force connector_strength",
    units.MOMENT: "moment",
    units.LINE_LOAD: "intensity weight slip_strength core_shear_strength core_tension_strength",
    units.TEMPERATURE: "reference summer winter",
    units.EXPANSION: "expansion",
    units.UNIT_WEIGHT: "unit_weight",
    units.HEAT_FLUX: "irradiance long_wave",
    units.CONDUCTANCE: "conductance",
}
_DIMENSION_OF = {key: dimension for dimension, keys in _DIMENSIONS.items() for key in keys.split()}
# By key, or by its table's name and the key.
_HINTS = {
    "units": Hint(words="Bare numbers are read in these units. Changing them converts nothing."),
    "output_units": Hint(words="The units of the results, if they are others.", label="Results in"),
    "length": Hint(example="3.5 m"),
    "pitch": Hint(words="Degrees above the horizontal. 90 is a mullion.", example="90"),
    "face_shear": Hint(words="Add the shear deformation of the metal. It needs the web area."),
    "second_order": Hint(words="Let axial force add to the bending."),
    "at": Hint(words=f"From the start of the beam. {_LIST}", example="1.2 m, or H/2"),
    "from": Hint(example="the start"),
    "to": Hint(example="the end"),
    "Segment.from": Hint(),
    "Segment.to": Hint(),
    "offset": Hint(words="An arm from the face's centroid, positive toward the interior."),
    "gap": Hint(words="Free travel each way before the support bears."),
    "Support.type": Hint(words="A roller holds deflection, a pin also one face along the beam, and fixed holds all."),
    "Joint.type": Hint(words="A splice passes shear, a hinge also axial force, and a sleeve shear and moment."),
    **dict.fromkeys((*FREEDOMS, "lateral"), Hint(words=_HOLD)),
    "Settlement.deflection": Hint(units.LENGTH, "The support's movement toward the interior."),
    "Settlement.axial": Hint(units.LENGTH, "The support's movement along the beam."),
    "Connector.stiffness": Hint(units.LINE_LOAD, "Leave it empty for a connector that stops all slip."),
    "Mass.weight": Hint(units.FORCE),
    "centroid_distance": Hint(words="D, between the centroids of the two faces."),
    "inertia": Hint(words="About its own centroid."),
    "air_side": Hint(words="From the face's centroid to its outer surface.", label="To air side"),
    "core_side": Hint(words="From the face's centroid to its surface at the core.", label="To core side"),
    **dict.fromkeys(("FaceTemperature.air_side", "FaceTemperature.core_side"), Hint(units.TEMPERATURE)),
    **dict.fromkeys(("TemperatureLoad.exterior", "TemperatureLoad.interior"), Hint(units.TEMPERATURE, example="60 °C")),
    "shear_modulus": Hint(
        words='G: a value, a range as "low; high", or "strut" or "poured" for the range of an untested core.',
        example="160 MPa",
    ),
    "stiffness": Hint(words="The c of EN 14024, in place of the modulus, width and depth."),
    "slip_strength": Hint(words="The shear flow at which the core slides."),
    "exterior_side": Hint(words="Where the exterior is in the drawing."),
    "drawing_units": Hint(example="as the file states"),
    "case": Hint(words="Loads with the same case act together."),
    "pressure": Hint(words="Positive toward the interior.", example="1.5 kPa"),
    "widths": Hint(words=f"One on each side; a jamb has one. {_LIST}", example="1.2 m; 1.5 m", label="Bay widths"),
    "transoms": Hint(words=f"Their positions. {_LIST}"),
    "intensity": Hint(example="1.5 kN/m"),
    "force": Hint(example="1 kN"),
    "reference": Hint(words="The temperature at which the beam is free of stress.", label="Stress-free at"),
    "outside": Hint(label="Outside air"),
    "inside": Hint(label="Inside air"),
    **dict.fromkeys((f"{of}deflection_limit" for of in ("", "pane_", "lateral_")), Hint(units.LENGTH, _LIMIT)),
    "core_shear_strength": Hint(words="From tests. Without it, shear flow is not checked.", example="not checked"),
    "core_tension_strength": Hint(words="From tests. Without it, the pull is not checked.", example="not checked"),
    "Design.combinations": Hint(words="Make this code's load combinations, with wind both ways."),
    "wind_level": Hint(words="The level of the wind that you typed. ASD takes 0.6 of a wind at strength level."),
    "reversible": Hint(words="Whether the case acts both ways. By default wind does, and no other."),
    "kind": Hint(words="Its role in the code's load combinations."),
    "cases": Hint(label="Case settings"),
}  # fmt: skip
EVERYDAY = {
    "Beam": "second_order",
    "Segment": "section",
    "Section": "web_area",
    "Face": "core_side",
    "Core": "shear_modulus",
    "DrawnSection": "core exterior_side drawing_units",
    "Insert": "extreme_fibre",
    "Gap": "inward outward",
    "Connector": "stiffness",
    "Settlement": "deflection axial",
    "WindLoad": "shape",
    "TableLoad": "file",
    "Mass": "intensity at weight",
    "Case": "kind",
    "SurfaceTemperatures": "summer winter",
    "FaceStrength": "alloy allowable_stress",
    "SupportPlate": "file",
    "Design": "code alloy combinations wind_level deflection_limit core_shear_strength core_tension_strength",
    "Project": "name number client engineer checker revision date",
}


def hint_for(table: str, key: str) -> Hint:
    hint = _HINTS.get(f"{table}.{key}") or _HINTS.get(key) or Hint()
    label = hint.label or key[0].upper() + key[1:].replace("_", " ")
    return hint._replace(dimension=hint.dimension or _DIMENSION_OF.get(key), label=label)


def unit_of(dimension: Dimension | None, data: Any) -> str:
    given = fold(str(find(data, ("units",))))
    system = next((system for name, system in units.SYSTEMS.items() if fold(name) == given), None)
    return system.label(dimension) if system and dimension else ""


def units_of_parameters(data: Any) -> dict[str, str]:
    """A bare number takes the unit of the fields that hold just its name. Otherwise only the system can be told."""
    uses: dict[str, set[str]] = {}
    for path, table, _, value in fields_of(data):
        for name in map(str, value if isinstance(value, list) else [value]) if table else ():
            uses.setdefault(name, set()).add(unit_of(hint_for(table, str(path[-1])).dimension, data))
    names = given if isinstance(given := find(data, ("parameters",)), dict) else ()
    system = f"in {find(data, ('units',))}"
    return {name: (len(own := uses.get(name, set())) == 1 and own.pop()) or system for name in names}


def suggestions(path: Path, data: Any) -> list[str]:
    """Return what a field is likely to hold, though it takes other text too."""
    key = str(path[-1])
    if key == "alloy":
        return sorted({alloy for rule in STRESS_RULES.values() for alloy in rule.alloys})
    if key.endswith("deflection_limit"):
        return [*DEFLECTION_RULES, "L/175", "L/200", "min(L/175, 19 mm)"]
    if key == "section":
        return list(map(str, sections)) if isinstance(sections := find(data, ("sections",)), dict) else []
    if key == "case":
        return load_cases(data)
    if key in (*FREEDOMS, "lateral") and path[0] != "loads":
        return ["fixed", "free"]
    return {"shear_modulus": [*UNTESTED_MODULUS_KSI], "drawing_units": [*DRAWING_UNITS]}.get(key, [])


def load_cases(data: Any) -> list[str]:
    loads = given if isinstance(given := find(data, ("loads",)), list) else []
    named = (str(find(load, ("case",)) or "default") for load in loads)
    return list(dict.fromkeys((*named, *(SEASONS if find(data, ("climate",)) else ()))))
