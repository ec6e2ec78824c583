"""The calculation report, as text and in a real browser."""

import hashlib
import html
import os
import re
import shutil

import pytest
from beams import MODELS, heat, line, mullion

import tbfem

SCRIPT = "<script>document.title = 'ran'</script>"
A4_TEXT_WIDTH = 680  # in CSS pixels; Letter's is wider


def text_of(path):
    page = re.sub(r"(?s)<style>.*?</style>|<[^>]+>", " ", path.read_text("utf-8"))
    return " ".join(html.unescape(page).split())


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_shipped_model_gives_a_report_that_holds_its_file_and_hash(run, tmp_path, path):
    assert run("report", path, "-o", "r.html").code == (path.stem in ("curtain_wall", "hung_wall"))
    text = text_of(tmp_path / "r.html")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in text
    assert " ".join(path.read_text("utf-8").split()) in text
    assert not re.search(r"\b(nan|None)\b", text)


def test_an_overridden_parameter_is_declared(run, tmp_path):
    run("report", MODELS / "huang_b.toml", "-o", "r.html", "--set", "G=110")
    assert "overrides the file's parameters with G = 110" in text_of(tmp_path / "r.html")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A report with every chapter, whose names all try to be markup."""
    path = tmp_path_factory.mktemp("report") / "r.html"
    design = {"code": "ADM", "alloy": "6063-T6", "deflection_limit": "L/175", "core_shear_strength": 43}
    loads = [line(1, case='"><img src=x>'), heat(70, 30, case="sun_" + "long" * 20)]
    tbfem.report(mullion(title=SCRIPT, loads=loads, design=design), path, full=True)
    return path


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        if os.environ.get("CI"):
            pytest.fail("chromium is not installed, and CI has to run this test")
        pytest.skip("chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


def test_the_verdict_comes_first_and_each_chapter_follows(report):
    titles = [
        re.sub(r"<[^>]+>|^[\d. ]+", "", title).strip()
        for title in re.findall(r"(?s)<h2[^>]*>(.*?)</h2>", report.read_text("utf-8"))
    ]
    assert titles == [
        "Summary", "Inputs", "Design checks", "Anchors", "Thermal bow", "Hand calculation", "Results by case", "Method",
        "Model file",
    ]  # fmt: skip
    assert re.search("(PASS|FAIL): ", text_of(report)[:900])


@pytest.mark.parametrize(("width", "media"), [(360, "screen"), (1280, "screen"), (A4_TEXT_WIDTH, "print")])
def test_a_browser_shows_it_with_no_error_request_or_sideways_scroll(browser, report, width, media):
    page, errors, requests = browser.new_page(viewport={"width": width, "height": 800}), [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.emulate_media(media=media)
    page.goto(report.as_uri())
    assert errors == []
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert (page.title(), page.inner_text("h1")) == (SCRIPT, SCRIPT)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate("document.images.length > 4 && [...document.images].every(image => image.naturalWidth > 0)")
    page.close()
