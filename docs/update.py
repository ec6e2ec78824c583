"""Make the parts of the docs that come from the program: the README's picture, the schema and the verified figures."""

from __future__ import annotations

import json
import runpy
from pathlib import Path

import tbfem
from tbfem.writers.schema import model_schema
from tbfem.writers.text.verification import comparisons_grid

DOCS = Path(__file__).parent
MODELS = DOCS.parent / "models"

INTRODUCTION = """# Verified figures

This is the list that `tbfem verify` prints and the tests assert. `python docs/update.py` writes it.
[Verification](verification.md) gives the sources, the tolerances, the inferred inputs and the misprints.

"""


def verified_figures() -> str:
    table = comparisons_grid(tbfem.verify())
    headings, *rows = (f"| {' | '.join(cells)} |" for cells in (table.headings, *table.rows))
    return INTRODUCTION + "\n".join((headings, "|---" * len(table.headings) + "|", *rows, ""))


def photograph_the_page(path: Path) -> None:
    opened = runpy.run_path(str(DOCS.parent / "benchmarks" / "browser.py"))["opened"]
    with opened(MODELS / "curtain_wall.toml") as page:
        page.wait_for_timeout(1000)
        page.screenshot(path=path)


if __name__ == "__main__":
    (DOCS / "theory" / "verified-figures.md").write_text(verified_figures(), "utf-8")
    (DOCS / "model.schema.json").write_text(json.dumps(model_schema(), indent=1) + "\n", "utf-8")
    photograph_the_page(DOCS / "images" / "page.png")
