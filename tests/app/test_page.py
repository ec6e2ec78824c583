"""The page, driven in Chromium. What it shows is held against the command line, or against a closed form."""

import re
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

import openpyxl
import pytest
from beams import MODELS
from drawings import HOLLOW, PLATE, STRUTS, TUBE, box
from playwright.sync_api import expect
from serving import serving

import tbfem

expect.set_options(timeout=90_000)
MARKUP = '<img src=x onerror="window.ran = 1"><b id=bold>{{ 7*7 }}</b>`${alert(1)}`</script>'
WALL = "Three-storey curtain-wall mullion"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("page"), "--port", 0) as address:
        yield address


class Tab:
    def __init__(self, page):
        self.page = page
        self.verdict = page.locator(".verdict.fresh:visible")
        self.diagrams = page.locator(".diagrams.fresh")
        self.view = page.locator(".view .blocks.fresh")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def go(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        expect(self.page.get_by_role("tab", name=name, exact=True)).to_have_attribute("aria-selected", "true")

    def choose(self, name):
        self.page.locator(".q-menu").get_by_text(name, exact=True).click()
        expect(self.page.locator(".q-menu")).to_have_count(0)

    def row(self, entry):
        return self.page.locator(f'[data-entry="{entry}"]')

    def fill(self, entry, text):
        self.row(entry).locator("input").fill(text)

    def drop(self, *paths):
        files = [[Path(path).name, list(Path(path).read_bytes())] for path in paths]
        self.page.evaluate(
            """files => {
              const dataTransfer = new DataTransfer();
              for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
              document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            }""",
            files,
        )

    def download(self, what, form=None):
        with self.page.expect_download() as coming:
            self.press(f"Download {what}")
            if form:
                self.press(form)
        coming.value.save_as(path := Path(coming.value.suggested_filename).resolve())
        return path

    def agrees_with(self, done):
        expect(self.verdict).to_contain_text(done.out.splitlines()[0])


@pytest.fixture
def open_tab(browser, tmp_path, monkeypatch):
    """No tab may meet an error, or ask for anything from elsewhere."""
    monkeypatch.chdir(tmp_path)
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(90_000)

    def opened(address, start=None):
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith((address, "data:", "blob:")) or faults.append(sent.url))
        page.goto(address)
        tab = Tab(page)
        expect(page.locator(".welcome, header")).to_be_visible()
        if start:
            tab.press(start)
            expect(tab.verdict).to_be_visible()
        return tab

    yield opened
    context.close()
    assert faults == []


def test_a_newcomer_gets_from_a_makers_die_to_a_report(open_tab, address, run):
    tab = open_tab(address)
    with tab.page.expect_file_chooser() as chooser:
        tab.press("Open a model or a die drawing")
    chooser.value.set_files(MODELS / "makers_die.dxf")
    expect(tab.page.locator(".die.fresh")).to_contain_text("Region 2: left out")
    tab.fill("sections.makers_die.core.shear_modulus", "160 MPa")
    tab.go("Beam")
    tab.fill("parameters.H", "3.2 m")
    tab.go("Loads")
    tab.fill("loads[0].pressure", "1.25 kPa")
    tab.go("Design")
    tab.fill("design.core_shear_strength", "43")
    tab.go("Project")
    tab.fill("project.number", "24.10")

    # The shipped model of this die has the same span and the same 1.5 kN/m, typed another way.
    peak = tbfem.solve(tbfem.load(MODELS / "makers_die.toml"))["wind"].deflection.peak.value
    tab.go("Diagrams")
    expect(tab.diagrams).to_contain_text(f"{peak:.4g} mm")
    done = run("check", tab.download("model", "One file"))
    assert "shear flow" in done.out
    tab.agrees_with(done)
    report = tab.download("report").read_text("utf-8")
    assert done.out.splitlines()[0] in report
    assert "24.10" in report
    rows = (row for sheet in openpyxl.load_workbook(tab.download("workbook")) for row in sheet.values)
    assert any(cell == pytest.approx(peak) for row in rows for cell in row if isinstance(cell, float))


def test_a_drawing_is_picked_by_clicks(open_tab, address, sketch, run):
    sketch.outline(PLATE, TUBE, HOLLOW, *STRUTS)
    # A second, smaller profile beside it leaves the drawing in doubt.
    sketch.outline(box(70, 40, 100, 45), box(84, 25, 86, 40), box(70, 15, 100, 25))
    with pytest.raises(tbfem.UnclearPartsError) as doubt:
        sketch.read()
    number = {(round(each.area), each.centroid[0] < 0): each.number for each in doubt.value.drawing.regions}
    tab = open_tab(address)
    tab.drop(doubt.value.source)
    expect(tab.page.locator(".die.fresh")).to_contain_text("There is no section yet")
    expect(tab.verdict).to_have_count(0)
    for part, areas in (("Exterior", [600]), ("Interior", [744]), ("Core", [40])):
        tab.press(part)
        for picked in (n for (area, _), n in number.items() if area in areas):
            tab.page.locator(f'.die.fresh g[data-region="{picked}"]').click()
            expect(tab.page.locator(f'.die.fresh path[data-region="{picked}"]')).to_have_class(part.lower())
    expect(tab.page.locator(".die.fresh")).to_contain_text("make a thermally broken section")
    expect(tab.verdict).to_be_visible()
    path = tab.download("model", "The text alone")
    (section,) = tbfem.load(path).sections.values()
    assert (
        section.exterior.area,
        section.interior.area,
        section.centroid_distance,
        section.core.width,
    ) == pytest.approx((600, 744, 65, 4))
    tab.agrees_with(run("check", path))


def test_a_bad_value_is_marked_at_its_field_and_nothing_looks_current(open_tab, address):
    tab = open_tab(address, WALL)
    expect(tab.diagrams).to_be_visible()
    tab.go("Supports")
    tab.fill("supports[1].at", "12 kN")
    expect(tab.row("supports[1].at")).to_contain_text("is a force, but a length is needed")
    expect(tab.row("supports[1].at").locator("input")).to_have_attribute("aria-invalid", "true")
    expect(tab.page.locator(".faulty")).to_have_count(1)
    expect(tab.page.locator(".verdict:visible, .view .fresh")).to_have_count(0)
    assert tab.page.locator(".diagrams").evaluate("box => getComputedStyle(box, '::before').content") == '"Out of date"'
    tab.fill("supports[1].at", "H/2")
    expect(tab.verdict).to_contain_text("1.894")
    expect(tab.page.locator(".faulty")).to_have_count(0)


def test_the_downloaded_model_keeps_its_comments_and_gives_the_same_verdict(open_tab, address, run):
    tab, before = open_tab(address, WALL), (MODELS / "curtain_wall.toml").read_text("utf-8")
    tab.fill("parameters.H", "")
    tab.row("parameters.H").locator("input").press_sequentially("4.1 m")
    tab.go("Design")
    tab.fill("design.core_shear_strength", "")
    tab.row("design.core_shear_strength").locator("input").press_sequentially("95")
    expect(tab.verdict).to_contain_text("PASS")
    path = tab.download("model")
    assert path.read_text("utf-8") == before.replace('"3.5 m"', '"4.1 m"').replace("= 43 ", "= 95 ")
    tab.agrees_with(run("check", path))


def test_markup_in_a_title_or_a_name_stays_text(open_tab, address):
    tab = open_tab(address, "Blank beam")
    tab.fill("title", MARKUP)
    expect(tab.page.locator("header")).to_contain_text(MARKUP)
    tab.go("Loads")
    tab.fill("loads[0].case", MARKUP)
    expect(tab.page.locator(".case")).to_contain_text(MARKUP)
    tab.page.locator('.checks.fresh [data-check="0"]').click()
    expect(tab.diagrams).to_contain_text(MARKUP)
    for view in ("Verdict", "Hand calculation", "Buckling", "Vibration"):
        tab.go(view)
        expect(tab.view).to_contain_text(MARKUP)
    tab.page.reload()
    expect(tab.view).to_contain_text(MARKUP)
    assert tab.page.title().startswith(MARKUP)
    tab.fill("loads[0].pressure", "<b id=bold>1</b>")
    expect(tab.page.locator(".problem")).to_contain_text("<b id=bold>1</b>")
    assert tab.page.evaluate("[window.ran, document.querySelectorAll('#bold, img[src=x]').length]") == [None, 0]
    tab.press("Undo")
    assert "<b id=bold>" not in tab.download("report").read_text("utf-8")


def test_the_published_beam_is_shown_to_four_figures_and_read_under_the_pointer(open_tab, address):
    tab = open_tab(address, "Huang beam B")
    for figure in ("9.647 mm", "114.5 MPa"):
        expect(tab.diagrams.locator("table").first).to_contain_text(figure)
    expect(tab.diagrams.locator(".nicegui-echart")).to_contain_text("9.647 mm at 1240 mm")
    chart = tab.page.locator(".nicegui-echart").bounding_box()
    for step in (-2, 0):
        tab.page.mouse.move(chart["x"] + 0.525 * chart["width"] + step, chart["y"] + 55)
    expect(tab.page.locator(".readout")).to_contain_text(re.compile(r"x1240 mmdeflection9\.647 mm"))


def test_a_click_on_a_check_shows_its_case_with_its_core(open_tab, address):
    tab = open_tab(address, WALL)
    tab.page.locator('.checks.fresh [data-check="0"]').click()
    expect(tab.diagrams).to_contain_text("Case dead + 0.6 wind + winter, core high")
    expect(tab.diagrams.locator(".nicegui-echart")).to_contain_text("32.58 N/mm at 4100 mm")
    tab.fill("parameters.H", "4 m")
    worst = tbfem.check(tbfem.load(MODELS / "curtain_wall.toml", {"H": "4 m"})).checks[0]
    expect(tab.diagrams.locator(".nicegui-echart")).to_contain_text(f"{worst.demand:.4g} N/mm at {worst.at:.0f} mm")


def test_a_value_gets_a_slider_which_the_results_follow(open_tab, address):
    tab = open_tab(address, "Blank beam")
    tab.go("Section")
    tab.fill("sections.placeholder.core.shear_modulus", "100 MPa")
    tab.row("sections.placeholder.core.shear_modulus").get_by_label("Give it a slider").click()
    slider = tab.page.get_by_label("Slider for core_shear_modulus")
    slider.click(position={"x": slider.bounding_box()["width"] / 4, "y": 10})
    field = tab.row("parameters.core_shear_modulus").locator("input")
    expect(field).to_have_value(re.compile(r"(49|50|51) MPa"))
    model = tbfem.load(tab.download("model"))
    assert model.parameters["core_shear_modulus"] == field.input_value()
    expect(tab.diagrams).to_contain_text(f"{tbfem.solve(model)['wind'].deflection.peak.value:.4g} mm")


def test_entries_are_added_and_removed_by_forms_and_the_text_stays_in_step(open_tab, address, run):
    tab = open_tab(address, "Blank beam")
    tab.go("Supports")
    tab.press("Add support")
    expect(tab.row("supports[2].at")).to_contain_text("is missing")
    tab.fill("supports[2].at", "H/3; 2*H/3")
    tab.row("supports[2]").get_by_role("button", name="More").click()
    tab.choose("Gap")
    tab.fill("supports[2].gap.inward", "1")
    tab.go("Loads")
    tab.press("Add load")
    tab.choose("point")
    tab.fill("loads[1].at", "1 m")
    tab.fill("loads[1].force", "0,5 kN")
    expect(tab.row("cases.point.kind")).to_contain_text("needs the kind")
    tab.row("cases.point.kind").locator(".q-select").click()
    tab.choose("live")
    tab.go("Climate")
    tab.press("Add climate")
    for key, value in {"outside.summer": 35, "outside.winter": -10, "inside.summer": 22, "inside.winter": 20}.items():
        tab.fill(f"climate.{key}", str(value))
    tab.fill("climate.reference", "59 °F")
    tab.go("Text")
    tab.page.locator(".cm-content").click()
    tab.page.keyboard.press("Control+End")
    tab.page.keyboard.insert_text('\n[[joints]]\nat = "H/2"\ntype = "sleeve"\n')
    tab.go("Joints")
    expect(tab.row("joints[0].at").locator("input")).to_have_value("H/2")
    data = tomllib.loads((path := tab.download("model")).read_text("utf-8"))
    assert data["supports"][2] == {"type": "roller", "at": ["H/3", "2*H/3"], "gap": {"inward": 1}}
    assert (data["loads"][1]["force"], data["cases"]["point"]) == ("0,5 kN", {"kind": "live"})
    tab.agrees_with(run("check", path))
    tab.press("Remove joints[0]")
    expect(tab.row("joints[0]")).to_have_count(0)
    assert "joints" not in tomllib.loads(tab.download("model").read_text("utf-8"))


def test_a_reload_loses_no_edit_and_tabs_share_nothing_and_the_file_stays(open_tab, tmp_path, write):
    path = write(text := (MODELS / "huang_b.toml").read_text("utf-8"))
    with serving(tmp_path, path.name, "--port", 0) as address:
        first, second = open_tab(address), open_tab(address)
        first.fill("title", "Mine")
        first.fill("beam.length", "half typed")
        expect(first.row("beam.length")).to_have_class(re.compile("faulty"))
        with first.page.expect_popup() as opening:
            first.page.evaluate("open(location.href)")  # this copies the tab's storage, as duplicating it does
        twin = Tab(opening.value)
        twin.fill("title", "Theirs")
        for tab, title in ((first, "Mine"), (second, "Huang beam B"), (twin, "Theirs")):
            tab.page.reload()
            expect(tab.row("title").locator("input")).to_have_value(title)
        expect(first.row("beam.length").locator("input")).to_have_value("half typed")
        first.press("Undo")
        expect(first.diagrams).to_contain_text("9.647 mm")
        for tab in (first, second, twin):
            tab.page.close()
    assert path.read_text("utf-8") == text


def test_slow_work_freezes_nothing_and_gives_way_to_the_next_edit(open_tab, address, write):
    wall = (MODELS / "curtain_wall.toml").read_text("utf-8").replace("depth = 24 }", "depth = 24, slip_strength = 2 }")
    tab = open_tab(address)
    tab.drop(write(wall.replace("[120, 220]", "[1, 2e5]") + "allow_slip = true\nslip_limit = 1\n"))
    expect(tab.diagrams).to_be_visible()
    expect(tab.page.locator(".verdict.working")).to_be_visible()
    tab.go("Design")
    tab.row("design.allow_slip").locator(".q-checkbox").click()
    expect(tab.verdict).to_contain_text("FAIL")
    expect(tab.verdict).not_to_contain_text("allowed to slip")


def test_a_load_table_and_a_schedule_are_dropped_in(open_tab, address, write, run):
    tab = open_tab(address, "Huang beam B")
    tab.drop(write("x (m);q (kN/m)\n0,18;1,5\n2,3;1,5\n", "wind.csv"))
    tab.press("A load table")
    expect(tab.diagrams.locator("table").last).to_contain_text(f"{1.5 * 2120 / 2:.0f} N")
    tab.drop(MODELS / "tower.toml", MODELS / "tower_marks.csv")
    tab.press("A schedule")
    done = run("schedule", MODELS / "tower.toml", MODELS / "tower_marks.csv")
    expect(tab.view).to_contain_text(done.out.splitlines()[0])
    assert openpyxl.load_workbook(tab.download("schedule workbook"))["Verdicts"].max_row == 41


def test_a_file_that_cannot_be_used_is_named_and_changes_nothing(open_tab, address, write):
    tab = open_tab(address, "Huang beam B")
    for content, name, cause in (
        (b"%PDF", "die.pdf", "is no model"),
        (b"#" * 16_000_001, "big.toml", "limit of 16 MB"),
    ):
        tab.page.locator("input[type=file]").set_input_files(write(content, name))
        expect(tab.page.locator(".q-notification", has_text=name)).to_contain_text(cause)
    expect(tab.diagrams).to_contain_text("9.647 mm")


@pytest.mark.parametrize(
    ("view", "command"),
    [
        ("Bow", ["bow"]),
        ("Hand calculation", ["handcalc", "--case", "wind"]),
        ("Buckling", ["buckle"]),
        ("Vibration", ["modes"]),
    ],
)
def test_a_study_has_the_figures_of_its_command_and_fits_a_laptop(open_tab, address, run, view, command):
    tab = open_tab(address, WALL)
    tab.go(view)
    expect(tab.view.locator("img")).to_be_visible()
    printed = re.findall(r"\d+\.\d+", run(*command, MODELS / "curtain_wall.toml").out)
    assert printed
    assert set(printed) <= set(re.findall(r"\d+\.\d+", tab.view.inner_text()))
    assert tab.page.locator(".view").evaluate("box => box.scrollWidth <= box.clientWidth")


def test_the_hand_method_takes_a_span_of_its_own(open_tab, address, run):
    tab = open_tab(address, WALL)
    tab.go("Hand calculation")
    tab.page.get_by_label("Or one simple span").fill("H")
    tab.page.get_by_label("Size").fill("2 kN/m")
    done = run("handcalc", MODELS / "curtain_wall.toml", "--span", "H", "--load", "uniform=2 kN/m", "--json")
    expect(tab.view).to_contain_text(f"{done.json['hand']['deflection']:.5g} mm")


def test_a_slip_of_units_or_of_a_comma_does_not_pass_quietly(open_tab, address):
    tab = open_tab(address, "Blank beam")
    tab.fill("parameters.B", "1.5")
    expect(tab.row("parameters.B").locator(".unit:visible")).to_have_text("mm")
    expect(tab.verdict).to_contain_text("check the units")
    tab.go("Loads")
    tab.fill("loads[0].widths", "1200,1500")
    expect(tab.row("loads[0].widths").locator(".doubt")).to_be_visible()


def test_a_flag_that_is_left_out_is_not_shown_as_false(open_tab, address):
    tab = open_tab(address, "Blank beam")
    tab.go("Loads")
    tab.press("Add case")
    tab.press("wind")
    tab.row("cases.wind").get_by_role("button", name="More").click()
    tab.choose("Reversible")
    for word, checks in (("false", 5), ("–", 10)):
        tab.row("cases.wind.reversible").locator(".q-select").click()
        tab.choose(word)
        expect(tab.verdict).to_contain_text(f"{checks} checks")


def test_a_drawing_that_lay_in_a_folder_keeps_its_section_and_its_core(open_tab, address, write, run):
    text = (MODELS / "makers_die.toml").read_text("utf-8").replace('"makers_die.dxf"', '"dies/Makers_Die.DXF"')
    tab = open_tab(address)
    tab.drop(MODELS / "makers_die.dxf", write(text))
    tab.agrees_with(run("check", MODELS / "makers_die.toml"))


def test_a_file_that_changes_on_disk_is_followed_and_the_text_outlives_the_server(open_tab, tmp_path, write, run):
    text = (MODELS / "window_mullion.toml").read_text("utf-8") + '\n[[loads]]\ntype = "table"\nfile = "q.csv"\n'
    path = write(text)
    write("x (mm),q (N/mm)\n0,0.1\n900,0.1\n", "q.csv")
    with serving(tmp_path, path.name, "--port", 0) as address:
        tab = open_tab(address)
        tab.agrees_with(before := run("check", path))
        write("x (mm),q (N/mm)\n0,90\n900,90\n", "q.csv")
        tab.agrees_with(after := run("check", path))
        assert (before.code, after.code) == (0, 1)
        tab.fill("title", "Kept")
        expect(tab.page.locator("header")).to_contain_text("Kept")
        tab.page.goto("about:blank")
    with serving(tmp_path, "--port", urlsplit(address).port):
        tab.page.goto(address)
        expect(tab.row("title").locator("input")).to_have_value("Kept")
        tab.page.close()
