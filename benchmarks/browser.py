"""Open `tbfem app` in Chromium, and time an edit there."""

from __future__ import annotations

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

# The clock runs in the page, from the keystroke to the frame after the verdict, the checks and the chart have changed.
_EDIT = """([entry, text]) => new Promise(resolve => {
  const parts = [".verdict.fresh", ".checks.fresh", ".diagrams.fresh .nicegui-echart", ".diagrams.fresh table"];
  const shown = () => parts.map(part => document.querySelector(part)?.textContent);
  const before = shown(), field = document.querySelector(`[data-entry="${entry}"] input`), start = performance.now();
  const watcher = new MutationObserver(() => {
    if (!shown().every((now, index) => now && now !== before[index])) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  });
  watcher.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
})"""


@contextmanager
def opened(model: Path) -> Iterator[Page]:
    """Give the page on a laptop's screen, once it shows the model's results."""
    command = [sys.executable, "-m", "tbfem", "app", str(model), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(server.stdout.readline().strip() if server.stdout else "")
                for part in (".verdict.fresh", ".diagrams.fresh .nicegui-echart svg"):
                    page.locator(part).wait_for()
                yield page
        finally:
            server.terminate()


def seconds_to_redraw(page: Page, entry: str, text: str) -> float:
    return float(page.evaluate(_EDIT, [entry, text]))
