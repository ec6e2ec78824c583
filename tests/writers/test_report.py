"""The calculation report, as text and in a real browser."""

import hashlib
import html
import re
import subprocess

import pytest
from beams import MODELS, heat, line, mullion
from programs import program

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.writers.report import build_report, checks, mark_chapter, render

SCRIPT = "<script>document.title = 'ran'</script>"
OUT_OF_CSS = '"}</style><b>\\a é'
A4_TEXT_WIDTH = 680  # in CSS pixels; Letter's is wider
SHIPPED = ("from_drawing", "huang_b", "open_mullion", "rafter", "storefront", "terrace_door", "transom")
DESIGN = {"code": "ADM", "alloy": "6063-T6", "deflection_limit": "L/175", "core_shear_strength": 43}

# One span of 3 m under 1 N/mm, which the combination raises by half.
SPAN = """
units = "mm-N"
[parameters]
w = 1
[sections.box]
area = 900
inertia = 4e6
to_exterior = 75
to_interior = 75
E = 70000
[beam]
length = 3000
[[supports]]
at = 0
type = "pin"
[[supports]]
at = 3000
type = "roller"
[[loads]]
case = "wind"
type = "line"
intensity = "w"
[[loads]]
case = "dead"
type = "axial_line"
intensity = -0.2
[combinations]
ultimate = { wind = 1.5, dead = 1.35 }
service = { wind = 1, dead = 1 }
[design]
allowable_stress = 1e4
deflection_limit = 1e3
serviceability = ["service"]
strength = ["ultimate"]
"""
PLATE = '[[design.plates]]\nat = [0, 3000]\nfile = "plate.toml"\n'


def text_of(page):
    page = page if isinstance(page, str) else page.read_text("utf-8")
    return " ".join(html.unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]+>", " ", page)).split())


def page_of(model, full=False):
    return build_report(prepare(model), full).html


def chapters_of(page):
    parts = re.split(r"<h2>\d+\. (.*?)</h2>", page)
    return dict(zip(parts[1::2], map(text_of, parts[2::2]), strict=True))


def figure_after(words, text):
    return float(re.search(re.escape(words) + r" (-?[\d.]+)", text)[1])


@pytest.fixture(scope="module")
def curtain_wall():
    return page_of(tbfem.load(MODELS / "curtain_wall.toml"))


@pytest.fixture
def with_plate(write):
    write((MODELS / "brackets" / "aluhd40.toml").read_text("utf-8"), "plate.toml")
    return lambda text=SPAN + PLATE: write(text, "m.toml")


@pytest.mark.parametrize("name", SHIPPED)
def test_each_kind_of_model_gives_a_report_that_holds_its_file_and_hash(run, tmp_path, name):
    path = MODELS / f"{name}.toml"
    assert run("report", path, "-o", "r.html").code == 0
    text = text_of(tmp_path / "r.html")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in text
    assert " ".join(path.read_text("utf-8").split()) in text
    assert not re.search(r"\b(nan|None)\b", text)


def test_an_overridden_parameter_and_section_are_declared(run, write, tmp_path):
    other = "[sections.deep]\narea = 900\ninertia = 8e6\nto_exterior = 100\nto_interior = 100\n"
    path = write(SPAN.replace("[beam]", other + '[beam]\nsection = "box"'), "m.toml")
    run("report", path, "-o", "r.html", "--set", "w=2", "--section", "deep")
    text = text_of(tmp_path / "r.html")
    assert "overrides the file's parameters with w = 2" in text
    assert "beam.section with deep" in text


def test_page_one_has_service_deflections_and_design_forces(write):
    chapters = chapters_of(page_of(tbfem.load(write(SPAN, "m.toml"))))
    greatest = chapters["Summary"].partition("Greatest results")[2]
    assert figure_after("deflection", greatest) == pytest.approx(5 * 3000**4 / (384 * 70000 * 4e6), rel=1e-3)
    assert figure_after("shear", greatest) == 1.5 * 3000 / 2
    design, _, service = chapters["Anchors"].partition("service level")
    assert [figure_after(f"0 mm {part}", design) for part in ("force", "axial")] == [2250, -810]
    assert [figure_after(f"0 mm {part}", service) for part in ("force", "axial")] == [1500, -600]


def test_page_one_agrees_with_check_and_drops_nothing(curtain_wall):
    verdict, summary = tbfem.check(tbfem.load(MODELS / "curtain_wall.toml")), chapters_of(curtain_wall)["Summary"]
    for name in ("deflection", "stress", "shear_flow"):
        greatest = max(check.demand for check in verdict.checks if check.check == name)
        shown = figure_after(name.replace("_", " "), summary.partition("Greatest results")[2])
        assert shown == pytest.approx(greatest, rel=1e-3)
    assert all(item in summary for item in verdict.unchecked)
    assert "secondary sources" in summary
    assert curtain_wall.count("Utilisation: ") == len({check.check for check in verdict.checks})


def test_the_greatest_stress_is_shown_where_only_the_other_face_is_checked():
    model = mullion(loads=[line(1)], design={"exterior": {"allowable_stress": 100}})
    (case,) = tbfem.solve(model).values()
    peaks = {name: abs(case[name].peak.value) for name in case.field_names if name.startswith("stress")}
    assert "interior" in max(peaks, key=peaks.get)
    greatest = chapters_of(page_of(model))["Summary"].partition("Greatest results")[2]
    assert figure_after("stress", greatest) == pytest.approx(max(peaks.values()), rel=1e-3)


def test_a_check_is_plotted_with_the_core_and_climate_that_govern(monkeypatch):
    figures, problem = [], prepare(tbfem.load(MODELS / "hung_wall.toml"))
    monkeypatch.setattr(checks, "picture", lambda figure, _: figures.append(figure))
    check = next(check for check in tbfem.check(problem.model).checks if check.check == "shear_flow")
    list(checks.plot_of(check, checks.Workings(problem)))
    assert check.core == "high"
    assert abs(figures[0].axes[0].lines[0].get_ydata()).max() == pytest.approx(check.demand, rel=1e-6)


def test_a_limit_is_cited_only_if_it_is_the_codes(curtain_wall, write):
    limits = chapters_of(curtain_wall)["Design checks"]
    assert all(clause in limits for clause in ("TIR-A11-15", "IBC 2018 §2403.3", "ADM 2020", "§6.7.1"))
    own = chapters_of(page_of(tbfem.load(write(SPAN, "m.toml"))))["Design checks"]
    assert own.count("the model's own limit") == 2


def test_more_combinations_lengthen_only_their_lists(write):
    more = "".join(f"c{n} = {{ wind = {n / 50}, dead = 1 }}\n" for n in range(1, 41))
    listed = 'strength = ["ultimate", ' + ", ".join(f'"c{n}"' for n in range(1, 41)) + "]"
    texts = (SPAN, SPAN.replace("[design]", more + "[design]").replace('strength = ["ultimate"]', listed))
    few, many = (page_of(tbfem.load(write(text, "m.toml"))) for text in texts)
    assert [many.count(tag) - few.count(tag) for tag in ("<img", "<h3", "<tr", "<li")] == [
        0,
        0,
        40,
        40,
    ]  # factors, and uses


def test_a_case_that_buckles_fails_and_still_has_a_report(run, write, tmp_path):
    stable = "lateral_inertia = 4e6\ntorsion_constant = 4e6\nE = 70000"
    text = SPAN.replace("-0.2", "-400").replace("E = 70000", stable).replace("[beam]", "[beam]\nsecond_order = true")
    path = write(text + 'code = "EC9"\nalloy = "6063-T6"\n', "m.toml")
    assert run("check", path).code == run("report", path, "-o", "r.html").code == 1
    assert "FAIL: " in text_of(tmp_path / "r.html")


@pytest.mark.parametrize(("w", "code"), [(1, 0), (11, 1)])
def test_a_plate_is_checked_at_design_level_and_counts_in_the_verdict(run, with_plate, tmp_path, w, code):
    done = run("report", with_plate(), "-o", "r.html", "--set", f"w={w}")
    summary = chapters_of((tmp_path / "r.html").read_text("utf-8"))["Summary"]
    expected = tbfem.check_bracket(tbfem.load_plate(), 1.5 * w * 1500, 810).loads[0].utilisation
    assert done.code == code
    assert f" {expected:.3f} " in summary.partition("Plate at")[2]
    assert "supports that name no plate" not in summary
    assert ("PASS" in summary + done.out) == (not code)
    assert hashlib.sha256((tmp_path / "plate.toml").read_bytes()).hexdigest() in text_of(tmp_path / "r.html")


def test_a_failing_plate_fails_a_mark_and_a_check(with_plate):
    model = tbfem.load(with_plate(), {"w": 11})
    verdict = tbfem.check(model)
    assert (verdict.passed, verdict.checks[0].check) == (False, "plate")
    text = text_of(render(model, "Schedule", [mark_chapter(prepare(model), verdict, "M1")]))
    assert "Plate governs" in text
    assert "PASS" not in text


def test_a_support_with_no_plate_is_named(with_plate):
    model = tbfem.load(with_plate(SPAN + PLATE.replace("[0, 3000]", "0")))
    assert "supports that name no plate (1)" in chapters_of(page_of(model))["Summary"]


def test_a_saved_model_holds_its_plate(with_plate, tmp_path):
    model = tbfem.load(with_plate())
    tbfem.save(model, tmp_path / "saved.toml")
    (tmp_path / "plate.toml").unlink()
    assert tbfem.load(tmp_path / "saved.toml") == model


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[0, 3000]", "1500", "design.plates[0].at = 1500 mm is at no support"),
        ("plate.toml", "lost.toml", "design.plates[0].file"),
        ('file = "plate.toml"', "", "needs either file"),
        ("[design]", '[design]\ncode = "ADM"', "needs factored forces"),
        ('strength = ["ultimate"]', "strength = []", "no case for strength"),
    ],
)
def test_a_plate_that_cannot_be_checked_is_refused(run, with_plate, old, new, words):
    done = run("report", with_plate((SPAN + PLATE).replace(old, new)), "-o", "r.html")
    assert (done.code, "PASS" in done.out) == (2, False)
    assert words in done.err


def test_a_report_is_not_written_over_a_plate(run, with_plate):
    assert "is an input" in run("report", with_plate(), "-o", "plate.toml").err


@pytest.fixture(scope="module")
def hostile():
    """A full report, whose names all try to be markup."""
    loads = [line(1, case='"><img src=x>'), heat(70, 30, case="sun_" + "long" * 20)]
    project = {"name": OUT_OF_CSS, "number": 2417, "revision": "</style>", "client": SCRIPT}
    return page_of(mullion(title=SCRIPT, loads=loads, design=DESIGN, project=project), full=True)


def test_the_verdict_comes_first_and_full_adds_every_case(hostile, curtain_wall):
    short = ["Summary", "Inputs", "Design checks", "Anchors", "Method", "Model file"]
    assert list(chapters_of(curtain_wall)) == short
    assert list(chapters_of(hostile)) == [*short[:4], "Thermal bow", "Hand calculation", "Results by case", *short[4:]]
    assert re.match("(PASS|FAIL): ", chapters_of(hostile)["Summary"])


@pytest.fixture
def page(browser):
    page = browser.new_page()
    yield page
    page.close()


def test_a_browser_shows_it_with_no_error_request_or_sideways_scroll(page, hostile, tmp_path):
    errors, requests, path = [], [], tmp_path / "r.html"
    path.write_text(hostile, "utf-8")
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    assert errors == []
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert (page.title(), page.inner_text("h1"), page.inner_text(".client dd")) == (SCRIPT,) * 3
    assert page.evaluate("document.images.length > 4 && [...document.images].every(image => image.naturalWidth > 0)")
    for width, media in ((360, "screen"), (1280, "screen"), (A4_TEXT_WIDTH, "print")):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(media=media)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_every_printed_page_has_the_job_the_revision_and_its_number(page, hostile, tmp_path):
    page.set_content(hostile)
    page.pdf(path=tmp_path / "r.pdf")
    command = [program("pdftotext"), "-layout", "-enc", "UTF-8", tmp_path / "r.pdf", "-"]
    sheets = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout.split("\f")[:-1]
    assert len(sheets) > 4
    for number, sheet in enumerate(sheets, 1):
        assert f"2417 · {OUT_OF_CSS} Revision </style> · Page {number} of {len(sheets)}" in " ".join(sheet.split())


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_curtain_wall_prints_on_eight_pages_and_as_a_mark_on_two(page, curtain_wall, paper):
    def sheets(text):
        page.set_content(text)
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))

    assert 4 <= sheets(curtain_wall) <= 8
    model = tbfem.load(MODELS / "curtain_wall.toml")
    mark = mark_chapter(prepare(model), tbfem.check(model), "M1")
    assert sheets(render(model, "Schedule", [mark])) <= 1 + 2
