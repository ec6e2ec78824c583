import math

import pytest
from beams import E_ALUMINIUM, INERTIA, MODELS, OWN_INERTIA, heat, mullion, problems_of, solved, supports
from pytest import approx

import tbfem

HUANG_B = MODELS / "huang_b.toml"


@pytest.mark.parametrize(("beam", "modulus"), [("b", 75), ("c", 223), ("d", 344), ("e", 255)])
def test_the_measured_10_mm_gives_huangs_moduli(run, beam, modulus):
    """LaBelle (2023), Table 2. The model's own G is set far off, so that it cannot help."""
    fit = run(
        "calibrate", MODELS / f"huang_{beam}.toml", "--deflection", "10", "--face-shear", "--set", "G=1", "--json"
    ).json
    assert fit["shear_modulus"] == approx(modulus, rel=0.005)
    assert fit["stiffness"] == approx(fit["shear_modulus"] * 4.988 / 24)


def test_the_range_is_where_the_reading_is_off_by_1_percent():
    model = tbfem.load(HUANG_B)
    fit = tbfem.calibrate(model, "0.38 in")
    deflections = [solved(model.with_parameters(G=g)).deflection(1240) for g in (fit.low, fit.shear_modulus, fit.high)]
    assert deflections == approx([0.38 * 25.4 * share for share in (1.01, 1, 0.99)], rel=1e-9)


def test_on_a_long_span_the_range_runs_up_to_rigid():
    model = mullion(20_000)
    fit = tbfem.calibrate(model, solved(model).deflection(10_000))
    assert (fit.shear_modulus, fit.high) == (approx(160), math.inf)


def test_any_model_can_be_fitted_at_any_point():
    def beam(core):
        return mullion(6000, core=core, supports=supports(0, 3000, 6000), loads=[heat(70, 30)])

    fit = tbfem.calibrate(beam(1), solved(beam(21)).deflection(1000), at="1 m")
    assert (fit.shear_modulus, fit.stiffness) == (None, approx(21))


@pytest.mark.parametrize("deflection", [2, 5, -3])
def test_an_impossible_deflection_is_refused_with_the_possible_range(deflection):
    rigid, loose = (5 * 3000**4 / (384 * E_ALUMINIUM * inertia) for inertia in (INERTIA, OWN_INERTIA))
    assert f"range is {rigid:.5g} to {loose:.5g} mm" in problems_of(tbfem.calibrate, mullion(), deflection)


def test_a_table_of_tests_is_fitted_row_by_row_and_together(run, write):
    spans, loads = (2120, 2620, 3120, 3640), (8600, 5490, 3490, 2210)
    rows = "".join(f"{name};{L / 1000};{P};10\n" for name, L, P in zip("BCDE", spans, loads, strict=True))
    tests = write("Beam;L (m);P;Deflection (mm)\n" + rows.replace(".", ","), "tests.csv")
    joint = run("calibrate", HUANG_B, "--tests", tests, "--face-shear", "--json").json
    assert [test["label"] for test in joint["tests"]] == list("BCDE")
    assert [test["shear_modulus"] for test in joint["tests"]] == approx([75, 223, 344, 255], rel=0.005)

    model = tbfem.load(HUANG_B)
    model = model.replace(beam=model.beam.replace(face_shear=True))

    def misfit(modulus):
        beams = (model.with_parameters(L=L, P=P, G=modulus) for L, P in zip(spans, loads, strict=True))
        return sum((solved(beam).deflection.max.value / 10 - 1) ** 2 for beam in beams)

    best = joint["shear_modulus"]
    assert misfit(best) < min(misfit(0.999 * best), misfit(1.001 * best))
    assert joint["rms_error"] == approx(math.sqrt(misfit(best) / 4))


def test_a_column_that_would_be_ignored_is_refused(write):
    tests = write("Span,deflection\n2620,10\n", "tests.csv")
    assert '"Span" is not a parameter' in problems_of(tbfem.calibrate_tests, tbfem.load(HUANG_B), tests)
