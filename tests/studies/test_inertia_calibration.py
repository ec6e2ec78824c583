"""Tables are made from the textbook forms for two layers with an elastic joint."""

import math

import openpyxl
import pytest

import tbfem

E, C = 70_000, 40.0
OWN, COUPLE = 20_000 + 600_000, 300 * 600 / 900 * 80**2
SECTION = """units = "mm-N"
[sections.mullion]
E = 70000
centroid_distance = 80
web_area = 400
exterior = { area = 300, inertia = 20000, air_side = 10 }
interior = { area = 600, inertia = 600000, air_side = 50 }
core = { width = 4, depth = 24 }
"""
SPANS = (1000, 2000, 3000, 4500)


def effective(span, load="sine", core=C):
    if load == "sine":  # the γ-method
        return OWN + COUPLE / (1 + math.pi**2 * E * 200 / (core * span**2))
    r = span / 2 * 80 * math.sqrt(core / E * (1 / OWN + 1 / COUPLE))
    slip = {"point": 3 * (r - math.tanh(r)) / r**3, "uniform": 4.8 * (r**2 / 2 - 1 + 1 / math.cosh(r)) / r**4}[load]
    return (OWN + COUPLE) / (1 + COUPLE / OWN * slip)


@pytest.fixture
def fit(run, write):
    def command(inertias, *options, spans=SPANS, section=SECTION, heading="Span (cm),Ieff (cm4)"):
        rows = "".join(f"{span / 10},{inertia / 1e4:.12f}\n" for span, inertia in zip(spans, inertias, strict=True))
        return run("calibrate", write(section), "--inertias", write(f"{heading}\n{rows}", "table.csv"), *options)

    return command


@pytest.mark.parametrize("load", ["sine", "point", "uniform"])
def test_the_core_comes_back(fit, load):
    data = fit([effective(span, load) for span in SPANS], "--json", "--load", load).json
    assert (data["stiffness"], data["shear_modulus"]) == pytest.approx((C, C * 6), rel=1e-8)
    assert (data["load"], data["warnings"], data["rms_error"] < 1e-9) == (load, [], True)
    assert [row["span"] for row in data["rows"]] == pytest.approx(SPANS)


def test_face_shear_adds_the_webs_deflection(fit):
    inertias = [1 / (1 / effective(span, "point") + 12 / (0.375 * 400 * span**2)) for span in SPANS]
    assert fit(inertias, "--json", "--load", "point", "--face-shear").json["stiffness"] == pytest.approx(C, rel=1e-8)


def test_the_range_is_that_of_a_table_one_percent_off(fit):
    data = fit([effective(2000)], "--json", spans=[2000]).json
    ends = [effective(2000, core=data[end] / 6) / effective(2000) for end in ("low", "high")]
    assert ends == pytest.approx([0.99, 1.01])


def test_other_units_and_a_core_of_unknown_shape(fit):
    section = SECTION.replace("width = 4, depth = 24", "") + "insert = { E = 200000, inertia = 1e5 }"
    data = fit(map(effective, SPANS), "--json", "--units", "m-kN", section=section).json
    assert (data["shear_modulus"], data["stiffness"]) == (None, pytest.approx(C * 1000))
    assert "insert is left out" in data["warnings"][0]


def test_a_workbook_from_python(write, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Ix [cm⁴]", "L [m]"), *((effective(span) / 1e4, span / 1000) for span in SPANS)]:
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    found = tbfem.calibrate_inertias(write(SECTION), tmp_path / "table.xlsx")
    assert found.stiffness == pytest.approx(C)
    assert "EN 14024" in tbfem.plot(found).axes[0].get_title("left")


@pytest.mark.parametrize(("inertia", "words"), [(2e6, "above the"), (6e5, "below the"), (0, "must be positive")])
def test_a_table_that_no_core_meets(fit, inertia, words):
    done = fit([inertia] * 4)
    assert (done.code, done.out) == (2, "")
    assert words in done.err


def test_doubts_are_told(fit):
    done = fit([*map(effective, SPANS[:3]), 2e6])
    assert "no core can meet row 5" in done.err
    assert "misfit is large" in done.err
    assert "ill-determined" in fit([effective(span, core=3000) for span in SPANS[1:]], spans=SPANS[1:]).err
    assert "span has no unit" in fit(map(effective, SPANS), heading="Span,I (cm4)").err


@pytest.mark.parametrize(
    "options", [("--at", 1), ("--face-shear",), ("--load", "trapezoidal"), ("--section", "no"), ("--deflection", 1)]
)
def test_options_that_do_not_apply_are_refused(fit, options):
    assert fit(map(effective, SPANS), *options).code == 2
