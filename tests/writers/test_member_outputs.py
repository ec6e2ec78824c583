"""One piece, offsets, inserts and lateral loads in each output, against statics and beam formulas."""

import csv
import json
import re

import meshio
import openpyxl
import pytest

import tbfem

LENGTH, E, INERTIA, LATERAL_INERTIA, WIND, GLASS = 2000, 70000, 2e6, 5e5, 1.5, 0.4
PIECE = f"""
units = "mm-N"
[sections.box]
area = 900
inertia = {INERTIA}
to_exterior = 60
to_interior = 50
lateral_inertia = {LATERAL_INERTIA}
lateral_side = 25
E = {E}
expansion = 2e-5
"""
BROKEN = """
units = "mm-N"
[sections.box]
exterior = { area = 300, inertia = 2e4, air_side = 10, lateral_inertia = 1e5, lateral_side = 25 }
interior = { area = 600, inertia = 6e5, air_side = 45, lateral_inertia = 3e5, lateral_side = 25 }
centroid_distance = 70
core = { stiffness = 60 }
"""
SPAN = f"""
[beam]
length = {LENGTH}
[[supports]]
at = 0
type = "pin"
offset = 80
[[supports]]
at = {LENGTH}
type = "roller"
[[loads]]
type = "line"
intensity = {WIND}
"""
LATERAL = f'[[loads]]\ntype = "line"\nintensity = {GLASS}\ndirection = "lateral"\n'
HEAT = '[[loads]]\ntype = "temperature"\nreference = 20\nexterior = -10\ninterior = 20\n'
INSERT = "[[segments]]\nfrom = 500\nto = 1500\ninsert = { E = 210000, inertia = 2e5 }\n"
CORE_WORDS = re.compile(r"\bcore\b|slip|shear.flow|barrier", re.IGNORECASE)
MOMENT, LATERAL_MOMENT = WIND * LENGTH**2 / 8, GLASS * LENGTH**2 / 8


@pytest.fixture
def run_on(run, write):
    def on_model(text, command, *options, code=0):
        done = run(*command.split(), write(text, "m.toml"), *options)
        assert done.code == code, done.err
        return done.err if code else done.out

    return on_model


def test_a_transom_has_both_planes_in_every_file(run_on, tmp_path):
    options = ("--json", "--envelope", "--csv", "r.csv", "--xlsx", "r.xlsx", "--vtu", "r.vtu")
    data = json.loads(run_on(PIECE + SPAN + LATERAL, "solve", *options))
    case, half = data["cases"]["default"], pytest.approx(GLASS * LENGTH / 2)
    summed = pytest.approx(MOMENT * 60 / INERTIA + LATERAL_MOMENT * 25 / LATERAL_INERTIA)
    assert [reaction["lateral"] for reaction in case["reactions"]] == [half, half]
    assert abs(case["stresses_with_lateral"]["stress_exterior_air"]["value"]) == summed
    assert next(iter(data["envelopes"].values()))["reactions"][0]["lateral"]["max"]["value"] == half

    rows = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert [float(row["reaction_lateral (N)"]) for row in rows if row["record"] == "reaction"] == [half, half]
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    headings, first, _ = workbook["reactions"].values
    assert (headings[-2:], first[-1]) == (("gap", "lateral (N)"), half)
    assert abs(workbook["stresses with lateral"]["C2"].value) == summed

    mesh = meshio.read(tmp_path / "r.vtu")
    assert set(mesh.points[:, 1]) == {0, 110}
    sag = 5 * GLASS * LENGTH**4 / (384 * E * LATERAL_INERTIA)
    assert mesh.point_data["default/displacement"][:, 2].max() == pytest.approx(sag)


def test_an_insert_shows_its_share_and_its_tip_moments(run_on, tmp_path):
    model, share = PIECE + SPAN + INSERT, 210000 * 2e5 / (210000 * 2e5 + E * INERTIA)
    assert "fasteners must pass" in run_on(model, "solve", "--csv", "r.csv")
    rows = csv.DictReader((tmp_path / "r.csv").read_text().splitlines())
    tips = {float(row["x (mm)"]): abs(float(row["insert_moment (N*mm)"])) for row in rows if row["record"] == "insert"}
    assert tips == pytest.approx(dict.fromkeys((500, 1500), share * WIND * 500 * 1500 / 2))
    figure = tbfem.solve(tbfem.load("m.toml")).plot()
    (line,) = (line for axes in figure.axes for line in axes.lines if line.get_label() == "insert")
    assert line.get_ydata().max() == pytest.approx(share * MOMENT)


def test_a_joint_gives_the_shear_that_it_passes(run_on):
    model = PIECE + SPAN.replace('"pin"', '"fixed"') + '[[joints]]\nat = 800\ntype = "hinge"\n'
    (joint,) = json.loads(run_on(model, "solve", "--json"))["cases"]["default"]["joints"]
    assert joint == pytest.approx({"at": 800, "shear": WIND * 1200 / 2, "moment": 0, "axial": 0}, abs=1e-6)
    assert re.search(r"Joint at[^\d]*800 mm +900 N", run_on(model, "solve"))


def test_one_piece_bows_by_its_curvature_alone(run_on):
    (case,) = json.loads(run_on(PIECE + SPAN + LATERAL + HEAT, "bow", "--json"))["cases"].values()
    assert case["spans"][0]["bow"] == pytest.approx(2e-5 * 30 / 110 * LENGTH**2 / 8)
    assert not CORE_WORDS.search(json.dumps(case).replace("_", " "))


def test_one_piece_is_never_shown_with_a_core(run_on, tmp_path):
    model = PIECE + SPAN + LATERAL + HEAT + INSERT
    texts = [
        run_on(model, "solve", "--envelope", "--at", "100", "--csv", "r.csv"),
        run_on(model, "bow", "--plot", "b.png"),
    ]
    run_on(model, "report", "-o", "r.html")
    loaded = tbfem.load("m.toml")
    texts += [(tmp_path / name).read_text(encoding="utf-8") for name in ("r.csv", "r.html")]
    texts += [loaded._repr_html_(), tbfem.solve(loaded)._repr_html_()]
    assert [CORE_WORDS.findall(re.sub(r'src="[^"]*"', "", text)) for text in texts] == [[]] * len(texts)


@pytest.mark.parametrize(
    ("command", "options"), [("handcalc", ()), ("test plan", ()), ("calibrate", ("--deflection", "3"))]
)
def test_studies_of_the_core_refuse_one_piece(run_on, command, options):
    assert "one piece" in run_on(PIECE + SPAN, command, *options, code=2)


def test_the_hand_method_names_what_it_leaves_out(run_on):
    worked = json.loads(run_on(BROKEN + SPAN + LATERAL, "handcalc", "--json"))
    assert worked["hand"]["moment"] == pytest.approx(MOMENT)
    assert all(any(word in note for note in worked["notes"]) for word in ("lateral", "offsets"))
    assert json.loads(run_on(BROKEN + SPAN + INSERT, "handcalc", "--json"))["hand"] is None


def test_the_inputs_give_the_new_keys_with_units(run_on, tmp_path):
    snow = '[[loads]]\ntype = "gravity"\nintensity = 2\nprojected = true\noffset = -70\n'
    slab = '[[loads]]\ntype = "settlement"\nat = 0\naxial = -4\n'
    points = '[[loads]]\ntype = "point"\nat = [400, 1600]\nforce = 300\ndirection = "lateral"\n'
    run_on(
        BROKEN + SPAN.replace("[beam]", "[beam]\npitch = 25") + snow + slab + points + INSERT, "report", "-o", "r.html"
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    for words in ("25°", "per length of plan", "offset -70 mm", "axial -4 mm", "[400 mm, 1600 mm]", "80 mm from the"):
        assert words in page
