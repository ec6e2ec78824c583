"""Laws that every linear beam obeys, on seeded random models."""

import numpy as np
import pytest
from beams import KINDS, assert_fields_agree, fields_at, point
from random_models import POSITIONS, random_tables, sample_points, solve_tables

import tbfem

pytestmark = pytest.mark.parametrize("seed", range(25))


def resultants(load, tables):
    """Return a load's transverse force, its axial force, and their moment about x = 0 at the exterior air side."""
    kind = load["type"]
    if kind in ("settlement", "temperature"):
        return np.zeros(3)
    if kind == "moment":
        return np.array([0, 0, load["moment"]])
    if "at" in load:
        x, force = np.array([load["at"]]), np.array([load["force"]])
    else:
        start, end = load["from"], load["to"]
        ramp = load.get("ramp", (end - start) / 2)
        corners, heights = (
            ([start, end], load["intensity"])
            if kind.endswith("line")
            else ([start, start + ramp, end - ramp, end], [0, load["intensity"], load["intensity"], 0])
        )
        segment = tables["segments"][0]
        cuts = np.unique(np.clip([*corners, segment["from"], segment["to"]], start, end))
        half = np.diff(cuts)[:, None] / 2
        x = (cuts[:-1, None] + half * (1 + np.array([-1, 1]) / 3**0.5)).ravel()  # two-point Gauss is exact here
        force = np.interp(x, corners, heights) * half.repeat(2)
    if not kind.startswith("axial"):
        return np.array([force.sum(), 0, force @ x])
    return np.array([0, force.sum(), -force @ [depth_of(load["face"], at, tables) for at in x]])


def depth_of(face, x, tables):
    segment = tables["segments"][0]
    section = tables["sections"]["other" if segment["from"] < x < segment["to"] else "main"]
    return section["exterior"]["air_side"] + section["centroid_distance"] * (face == "interior")


def test_the_reactions_balance_the_loads(seed):
    tables = random_tables(seed)
    case = solve_tables(tables)["a"]
    applied = sum(resultants(load, tables) for load in tables["loads"] if load["case"] == "a")
    held = np.array(
        [
            (r.force, r.axial, r.force * r.at + r.moment - r.axial * depth_of(support["face"], r.at, tables))
            for r, support in zip(case.reactions, sorted(tables["supports"], key=lambda s: s["at"]), strict=True)
        ]
    )
    allowed = 1e-10 * np.abs(held[:, :2]).max() * np.array([1, 1, tables["beam"]["length"]])
    assert (np.abs(held.sum(axis=0) - applied) <= allowed).all()
    assert (np.abs(list(vars(case.applied).values()) - applied) <= allowed).all()
    assert (np.abs(list(vars(case.residual).values())) <= allowed).all()


def test_influence_coefficients_are_reciprocal(seed):
    """Maxwell and Betti."""
    tables = random_tables(seed)
    actions = {
        "deflection": {"type": "point", "force": 1},
        "rotation": {"type": "moment", "moment": 1},
        "axial_exterior": {"type": "axial", "force": 1, "face": "exterior"},
        "axial_interior": {"type": "axial", "force": 1, "face": "interior"},
    }
    probes = list(zip([*actions] * 2, sample_points(tables)[:8], strict=True))
    loads = [actions[field] | {"at": x, "case": str(index)} for index, (field, x) in enumerate(probes)]
    cases = solve_tables(tables, loads=loads).values()
    flexibility = np.array([[case[field](x) for field, x in probes] for case in cases])
    assert (flexibility.diagonal() > 0).all()
    scale = np.sqrt(np.outer(flexibility.diagonal(), flexibility.diagonal()))
    assert (np.abs(flexibility - flexibility.T) <= 1e-9 * scale).all()


def test_a_combination_is_the_sum_of_its_cases_solved_apart(seed):
    tables = random_tables(seed)
    x = sample_points(tables)
    a, b = (
        fields_at(solve_tables(tables, loads=[load for load in tables["loads"] if load["case"] == name])[name], x)
        for name in "ab"
    )
    combined = solve_tables(tables, combinations={"c": {"a": 1.35, "b": -0.6}})["c"]
    assert_fields_agree(fields_at(combined, x), {field: 1.35 * a[field] - 0.6 * b[field] for field in a})


def mirrored(entry, length):
    image = entry | {
        key: length - entry[other] for key, other in zip(POSITIONS, ("at", "to", "from"), strict=True) if key in entry
    }
    kind = entry.get("type", "")
    if kind.endswith("line"):
        image["intensity"] = [end * (-1 if kind == "axial_line" else 1) for end in entry["intensity"][::-1]]
    key = {"moment": "moment", "axial": "force"}.get(kind)
    return image | ({key: -entry[key]} if key else {})


def test_a_mirrored_beam_gives_mirrored_fields(seed):
    tables = random_tables(seed)
    length, x = tables["beam"]["length"], sample_points(tables)
    lists = {
        key: [mirrored(entry, length) for entry in value] for key, value in tables.items() if isinstance(value, list)
    }
    odd = ("rotation", "axial_exterior", "axial_interior", "slip", "shear", "shear_flow")
    expected = {
        name: -values if name in odd else values for name, values in fields_at(solve_tables(tables)["a"], x).items()
    }
    assert_fields_agree(fields_at(solve_tables(tables, **lists)["a"], length - x), expected)


# By key, the powers of force and length; and by system, its units of those in N and mm.
POWERS = {
    **dict.fromkeys((*POSITIONS, "length", "ramp", "centroid_distance", "air_side", "core_side"), (0, 1)),
    **dict.fromkeys(("area", "web_area"), (0, 2)),
    **dict.fromkeys(("intensity", "axial_exterior", "axial_interior"), (1, -1)),
    **dict.fromkeys(("moment", "rotation"), (1, 1)),
    "inertia": (0, 4),
    "E": (1, -2),
    "force": (1, 0),
}
KIND_POWERS = {
    "displacement": (0, 1), "rotation": (0, 0), "force": (1, 0), "shear flow": (1, -1), "moment": (1, 1),
    "stress": (1, -2),
}  # fmt: skip
SYSTEMS = {"m-kN": (1000, 1000), "in-lbf": (4.4482216152605, 25.4), "in-kip": (4448.2216152605, 25.4)}


def converted(value, system, path=(), is_temperature=False):
    if isinstance(value, dict):
        is_temperature = is_temperature or value.get("type") == "temperature"
        return {key: converted(item, system, (*path, key), is_temperature) for key, item in value.items()}
    if isinstance(value, list):
        return [converted(item, system, path, is_temperature) for item in value]
    if not isinstance(value, float):
        return value
    key, in_fahrenheit = path[-1], system != "m-kN"
    if is_temperature and key not in POSITIONS:
        return value * 1.8 + 32 if in_fahrenheit else value
    if key == "expansion":
        return value / 1.8 if in_fahrenheit else value
    by_place = {"sections": (1, -2), "connectors": (1, -1), "supports": (1, -1), "loads": (0, 1)}
    return value / np.prod(np.power(SYSTEMS[system], POWERS.get(key) or by_place[path[0]], dtype=float))


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_unit_system_gives_the_same_answer(seed, system):
    tables = random_tables(seed)
    x, sizes = sample_points(tables), np.array(SYSTEMS[system], dtype=float)
    expected = {
        name: values / np.prod(sizes ** KIND_POWERS[KINDS[name]])
        for name, values in fields_at(solve_tables(tables)["a"], x).items()
    }
    typed_in_system = solve_tables(converted(tables, system), units=system)
    for result in (typed_in_system, solve_tables(tables, output_units=system)):
        assert_fields_agree(fields_at(result["a"], x / sizes[1]), expected)


def test_added_nodes_change_nothing_however_close(seed):
    tables = random_tables(seed)
    x = sample_points(tables)
    beside = [entry["at"] + gap for entry in tables["supports"] + tables["joints"] for gap in (-1e-7, 1e-4, 1.0)]
    loads = tables["loads"] + [point(at, 0, case="a") for at in (*beside, *(0.99 * x))]
    assert_fields_agree(fields_at(solve_tables(tables, loads=loads)["a"], x), fields_at(solve_tables(tables)["a"], x))


def test_extremes_are_reached_and_no_sample_lies_beyond_them(seed):
    tables = random_tables(seed)
    case, length = tbfem.solve(tbfem.Model(**tables))["a"], tables["beam"]["length"]
    x = np.concatenate((np.linspace(0, length, 20_001), case.stations()))
    for name, values in fields_at(case, x).items():
        field = case[name]
        size = abs(field.peak.value)
        assert field.min.value - 1e-10 * size <= values.min(), name
        assert values.max() <= field.max.value + 1e-10 * size, name
        for extreme in (field.min, field.max):
            both_sides = field([max(extreme.at - 2e-12 * length, 0), extreme.at])
            assert np.abs(both_sides - extreme.value).min() <= 1e-7 * size, name
