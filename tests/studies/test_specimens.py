"""Planning and reducing tests, by the formulas of TIR-A8 §6.7 and §7.2."""

import pytest
from beams import MODELS, problems_of
from pytest import approx

import tbfem


def test_the_plan_gives_the_largest_span_and_load(run):
    """K-1 has I = 1.3082 in⁴, and its farther fibre is the interior's."""
    fibre = 1.2763 + 1.9046 * 0.2377 / (0.2377 + 0.8222)
    plan = run("test", "plan", MODELS / "k1.toml", "--span", "48", "--json").json
    assert plan["largest_span"] == approx(12 * 1e7 * fibre * 0.9**0.5 / (175 * 16_000))
    assert plan["largest_load"] == approx(4 * 16_000 * 1.3082 * 0.9 / (48 * fibre), rel=1e-4)
    assert run("test", "plan", MODELS / "k1.toml", "--span", "10 ft").code == 2


READINGS = """Specimen,Load (lbf),Centre (in),Left (in),Right (in),Set (in)
A,0,0,0,0,
,100,0.023,0.002,0.004,
,200,0.044,0.003,0.005,
,300,0.066,0.005,0.007,
,400,0.098,0.007,0.009,0.001
B,400,0.2,0,0,0.1
"""


def test_flexural_readings_are_reduced_and_flagged(run, write):
    path = write(READINGS, "readings.csv")
    test = run("test", "flexure", path, "--units", "in-lbf", "--span", "48", "--modulus", "1e7", "--json").json
    inertias = [load * 48**3 / (48e7 * net) for load, net in ((100, 0.02), (200, 0.04), (300, 0.06), (400, 0.09))]
    assert [reading["net_deflection"] for reading in test["readings"]] == approx([0.02, 0.04, 0.06, 0.09, 0.2])
    assert [reading["inertia"] for reading in test["readings"][:4]] == approx(inertias)
    assert test["spans"] == [{"span": 48, "mean_inertia": approx(sum(inertias) / 4)}]
    assert [reading["flags"] for reading in test["readings"]] == [[], [], [], ["scatter"], ["permanent set", "scatter"]]
    assert "scatter" in run("test", "flexure", path, "--units", "in-lbf", "--span", "48").out


def results(count, variation):
    """Loads with a mean of 4300 N and this sample coefficient of variation."""
    step = 4300 * variation * ((count - 1) / count) ** 0.5
    return "failure load (N)\n" + "".join(f"{4300 + step * (-1) ** index!r}\n" for index in range(count))


@pytest.mark.parametrize(
    ("kind", "count", "variation", "calculated", "required"),
    [("shear", 18, 0.1196, approx(2.5002, abs=1e-4), 2.5002), ("tension", 10, 0.12, approx(2.92, abs=5e-3), 3.0)],
)
def test_strength_results_give_the_published_safety_factors(run, write, kind, count, variation, calculated, required):
    arguments = ("test", "strength", write(results(count, variation), "r.csv"), "--units", "mm-N", "--kind", kind)
    tests = run(*arguments, "--length", "100", "--json").json
    assert (tests["mean"], tests["cv"], tests["calculated_safety_factor"]) == (
        approx(43),
        approx(variation),
        calculated,
    )
    assert (tests["safety_factor"], tests["allowable"]) == approx((required, 43 / required), rel=1e-4)
    assert "mean 4300 N" in run(*arguments).words


def test_too_few_results_are_refused(write):
    assert "needs 4 or more" in problems_of(tbfem.reduce_strength_tests, write(results(3, 0.1), "r.csv"), "mm-N")
