"""Every row of a seeded schedule equals a single check, whatever its neighbours in the batch are."""

import random

import pytest
from beams import MODELS
from random_designs import random_design, section
from single_checks import assert_equals_check

import tbfem
from tbfem.studies import summaries
from tbfem.studies.schedule import schedule

STABILITY = {"lateral_inertia": 5e5, "lateral_side": 30, "torsion_constant": 4e4}
WALLS = [{"width": 100, "thickness": 2, "edges": 2, "role": "web"}]


def table_of(rows):
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [";".join([f"R-{n}", *(str(row.get(name, "")) for name in names)]) for n, row in enumerate(rows)]
    return "\n".join([";".join(["mark", *names]), *lines])


def assert_rows_equal_checks(write, model, rows, tolerance=1e-8, others=None):
    job = schedule(model, write(table_of(rows), "marks.csv"), decimal=".", open_model=(others or {}).get)
    for found, row in zip(job.rows, rows, strict=True):
        values = dict(row)
        own = (others or {}).get(values.pop("model", None), model)
        if name := values.pop("section", None):
            own = own.replace(beam=own.beam.replace(section=name))
        assert_equals_check(found, own.with_parameters(values), tolerance)
    return job


@pytest.mark.parametrize("seed", [2, 3, 4, 6, 7])
def test_springs_gaps_joints_ranges_and_climate(seed, write):
    draw, design = random.Random(seed), random_design(seed)
    rows = [
        {"p": draw.choice([0, -1e-3, *(draw.uniform(2e-4, 3e-3) for _ in range(4))]), "B": draw.uniform(600, 1800)}
        | {"f": draw.choice([0, 0.7, 1.3]), "k": draw.choice([0, *(10 ** draw.uniform(1, 4) for _ in range(3))])}
        for _ in range(5)
    ]
    assert_rows_equal_checks(write, tbfem.Model(**design), rows)


def standing_mullion(seed):
    """One span and an overhang, in either kind of section, with the keys that the member checks need."""
    draw = random.Random(seed)
    broken = section(["G", "3*G"]) | {"web_area": 600}
    broken["exterior"] |= STABILITY
    broken["interior"] |= STABILITY | {"walls": WALLS}
    tube = {"area": 1224, "inertia": 3.4e6, "to_exterior": 75, "to_interior": 75, "web_area": 900, "walls": WALLS}
    lists = draw.choice(
        [
            {"combinations": "ASD"},
            {"combinations": "EN 1990", "code": "EC9", "core_safety_factor": 1.5},
            {"serviceability": ["wind"], "strength": ["both"]},
            {"serviceability": ["both"], "strength": ["wind"]},
        ]
    )
    loads = [
        {"case": "wind", "type": "wind", "pressure": "p", "widths": ["B", "B"], "transoms": ["t"]},
        {"case": "dead", "type": "axial", "at": "H", "force": "-N", "face": "interior"},
        {"case": "dead", "type": "line", "intensity": "side", "direction": "lateral"},
    ]
    return tbfem.Model(
        units="mm-N",
        parameters={"H": 3000, "tip": 300, "B": 1200, "p": 1e-3, "N": 3000, "G": 20, "side": 0.05, "t": "H/3"},
        sections={"broken": broken, "tube": tube | STABILITY},
        beam={"length": "H + tip", "section": "broken", "second_order": seed % 3 == 0},
        supports=[{"at": 0, "type": "pin"}, {"at": "H", "type": "roller"}],
        loads=loads[: draw.choice([2, 3])],
        cases={"dead": {"kind": "dead"}},
        combinations={"both": {"wind": 1.2, "dead": 1}},
        design={"code": "ADM", "alloy": "6063-T6", "deflection_limit": "AAMA", "core_shear_strength": 90}
        | draw.choice([{}, {"braces": "transoms"}])
        | lists,
    )


@pytest.mark.parametrize("seed", range(9))
def test_stability_second_order_zeros_and_blanks(seed, write):
    draw, model = random.Random(seed), standing_mullion(seed)
    ranges = {"H": (1500, 4200), "tip": (100, 900), "B": (500, 1600), "p": (3e-4, 2e-3), "G": (5, 60)}
    ranges |= {"N": (-5e3, 3e4), "side": (0, 0.2), "t": (300, 1400)}
    rows = [
        {name: draw.uniform(*ends) for name, ends in ranges.items() if draw.random() < 0.8}
        | {name: 0 for name in ("tip", "p", "N", "G", "side") if draw.random() < 0.15}
        | {"section": draw.choice(["broken", "tube"])}
        for _ in range(10)
    ]
    rows.append({"H": 4200, "N": 4e5, "section": "tube"})
    # Buckling factors and second order come from a subdivision, which is good to 1e-5.
    job = assert_rows_equal_checks(write, model, rows, 1e-5)
    assert not job.rows[-1].passed


def test_models_made_from_one_another_are_not_mixed_in_a_batch(write):
    tower = tbfem.load(MODELS / "tower.toml")
    others = {"strict": tower.replace(design=tower.design.replace(deflection_limit="L/2000"))}
    rows = [{"H": 3000}, {"H": 3100, "model": "strict"}, {"H": 3200}, {"H": 3300, "model": "strict"}]
    job = assert_rows_equal_checks(write, tower, rows, others=others)
    assert [row.passed for row in job.rows] == [True, False, True, False]


@pytest.mark.parametrize("seed", [1, 5, 7])
def test_ordinary_rows_are_judged_in_the_batch(seed, write, monkeypatch):
    """Otherwise the tests above would only compare `check` with itself."""
    monkeypatch.setattr(summaries, "check_problem", None)
    rows = [{"H": 2000 + 50 * step, "N": 500} for step in range(4)]
    assert_rows_equal_checks(write, standing_mullion(seed), rows, 1e-5)


def test_progress_only_rises_and_reaches_the_total(write):
    calls, rows = [], [{"H": height} for height in (2500, 4600, 2500, -1, 9000)]
    table = write(table_of(rows), "marks.csv")
    schedule(tbfem.load(MODELS / "tower.toml"), table, select=True, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert len(set(calls)) > 2
    assert calls[-1] == (5, 5)
