"""A fault in one key is told once, with its entry, and brings no complaint about any other."""

import json

import pytest
import tomli_w
from beams import HUANG

import tbfem
from tbfem.model.messages import entry_path

BARE_FACE = {"area": 364, "inertia": 8258, "air_side": 10, "lateral_inertia": 1e5}
LATERAL = {"lateral_inertia": 4e5, "lateral_side": 30}
SIDEWAYS = HUANG | {face: HUANG[face] | LATERAL for face in ("exterior", "interior")}
RICH = {
    "title": "Every table",
    "units": "mm-N",
    "output_units": "m-kN",
    "parameters": {"H": "3 m", "L": "2*H"},
    "sections": {
        "plain": {"area": 900, "inertia": 2e6, "to_exterior": 60, "to_interior": 70} | LATERAL,
        "light": SIDEWAYS | {"exterior": BARE_FACE, "core": {"cavity": "CC", "shear_modulus": "poured"}},
        "main": SIDEWAYS | {"insert": {"E": 210e3, "inertia": 1e6, "extreme_fibre": 40}},
    },
    "beam": {"length": "L", "section": "light", "face_shear": True, "pitch": "60 deg"},
    "segments": [
        {"from": 0, "to": 1000, "section": "main"}, {"from": 1000, "to": 2000, "section": "main"},
        {"from": 4000, "to": 5000, "insert": {"E": 210e3, "inertia": 1e6, "extreme_fibre": 40}},
    ],
    "supports": [
        {"at": 0, "type": "pin", "face": "interior", "offset": 80, "lateral": 900},
        {"at": "H", "type": "free", "deflection": 500, "gap": {"inward": 1, "outward": 2}},
        {"at": [5000, "L"], "type": "pin"},
    ],
    "joints": [{"at": 3300, "type": "sleeve", "rotation": "fixed"}],
    "connectors": [{"at": [100, 200], "stiffness": 1000}],
    "loads": [
        {"case": "wind", "type": "wind", "pressure": "1 kPa", "widths": [1200, 1500], "transoms": [900]},
        {"case": "dead", "type": "self_weight", "direction": "down"},
        {"case": "rail", "type": "point", "at": 1100, "force": 500},
        {"case": "sink", "type": "settlement", "at": "H", "deflection": 2},
        {"case": "sink", "type": "settlement", "at": "L", "axial": -3},
        {"case": "rail", "type": "axial", "at": [900, 1800], "force": -400, "offset": -60},
        {"case": "rail", "type": "gravity", "intensity": 1, "projected": True, "offset": -60},
        {"case": "rail", "type": "line", "intensity": 0.1, "direction": "lateral"},
        {"case": "gust", "type": "table", "points": [[0, 1], [500, 2]]},
        {"case": "gust", "type": "trapezoidal", "from": 100, "to": 900, "intensity": 1, "ramp": 100},
        {
            "case": "sun", "type": "temperature", "to": 2000, "reference": 20, "interior": 20,
            "exterior": {"air_side": 60, "core_side": 50},
        },
    ],
    "climate": {
        "outside": {"summer": 35, "winter": -10}, "inside": {"summer": 24, "winter": 20},
        "glazing": "clear insulating", "finish": "dark", "reference": 20,
    },
    "cases": {
        "rail": {"kind": "dead"}, "sink": {"kind": "dead"}, "gust": {"kind": "wind"},
        "summer": {"shear_modulus": 100}, "sun": {"shear_modulus": 90},
        "both": {"stiffness": [10, 20]}, "own": {"shear_modulus": 80},
    },
    "combinations": {"both": {"summer": 1, "sun": 1}, "own": {"wind": 1.5, "rail": 1}},
    "envelopes": {"all": ["own", "winter", "sink"]},
    "design": {
        "code": "EC9", "alloy": "6063-T6", "combinations": "EN 1990", "thermal_factor": 0.5,
        "deflection_limit": "min(L/200, H/150)", "exterior": {"alloy": "6060-T6"},
        "core_shear_strength": 60, "core_safety_factor": 1.5, "strength": ["own", "both"], "serviceability": ["wind"],
    },
}  # fmt: skip
NAMING_TABLES = ("parameters", "sections", "cases", "combinations", "envelopes")


def places(value, place=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*place, key)
        yield from places(child, (*place, key))


def corruptions(place):
    """Yield faulty models, with the places that may be blamed. A name that is changed is no fault of its own key."""
    *parents, key = place

    def changed(new_key, new_value):
        table = data = json.loads(json.dumps(RICH))
        for parent in parents:
            table = table[parent]
        old = table.pop(key) if new_key != key else table[key]
        table[new_key] = new_value(old)
        return data, (*parents, new_key)

    yield changed(key, lambda old: 7 if isinstance(old, bool) else [[True]] if "points" in parents else True)
    if key != "case":
        yield changed(key, lambda old: old + "qq" if isinstance(old, str) else "qq")
        if parents != ["parameters"]:  # a parameter may have any unit and size
            yield changed(key, lambda _: "3 W")
            if "at" in place:
                yield changed(key, lambda _: "30 m")
    if isinstance(key, str) and not (len(parents) == 1 and parents[0] in NAMING_TABLES):
        yield changed(key + key[-1], lambda old: old)
        yield changed("zzzz", lambda old: old)


def owner(place):
    """The entry of a list, the named table or the top-level table that a key belongs to."""
    return entry_path(place[:2] if isinstance(RICH.get(place[0]), list) or place[0] in NAMING_TABLES else place[:1])


def test_the_rich_model_is_sound(write):
    assert tbfem.solve(tbfem.load(write(tomli_w.dumps(RICH))))


@pytest.mark.parametrize("table", [table for table in RICH if table != "title"])
def test_a_fault_in_one_key_brings_no_complaint_about_another(write, table):
    strays = []
    for place in (place for place in places(RICH) if place[0] == table):
        for data, new_place in corruptions(place):
            with pytest.raises(tbfem.InputError) as caught:
                tbfem.load(write(tomli_w.dumps(data)))
            strays += [
                f"{entry_path(new_place)}: [{entry}] {problem}"
                for entry, problem in zip(caught.value.entries, caught.value.problems, strict=True)
                if not entry.startswith((owner(place), owner(new_place)))
            ]
    assert not strays, "\n".join(strays)
