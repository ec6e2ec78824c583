"""Run each page's examples in order, in an empty folder, so that the docs say what the program does.

A block whose fence names a file is written to it. In a `console` block, each line below a command must be in its
output. A `pycon` block is a doctest, and any other `toml` block must fit into a model.
"""

import doctest
import re
import shlex
import tomllib

import pytest
from beams import MODELS, ROOT

import tbfem

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```")


def run_console(run, text):
    for command, shown in re.findall(r"(?m)^\$ tbfem (.*)\n((?:[^$].*\n|\n)*)", text):
        finished = run(*shlex.split(command))
        assert finished.code == ("FAIL" in finished.out), finished.err
        output = " ".join((finished.out + finished.err).split())
        for part in re.split("[\n…]", shown):
            assert " ".join(part.split()) in output, command


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda page: page.name
)
def test_the_examples_work_as_shown(page, run, write):
    names = {}
    for language, file, text in BLOCK.findall(page.read_text("utf-8")):
        if file:
            write(text, file)
        elif language == "console":
            run_console(run, text)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed == 0
            names = example.globs
        elif language == "toml":
            tbfem.Model(**tomllib.loads((MODELS / "huang_b.toml").read_text("utf-8")) | tomllib.loads(text))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_the_readme_leads_to_the_page(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    assert page.name == "README.md" or f"({page.relative_to(ROOT).as_posix()})" in (ROOT / "README.md").read_text(
        "utf-8"
    )


def test_every_public_name_is_in_the_manual():
    page = (ROOT / "docs" / "reference" / "python.md").read_text("utf-8")
    assert [name for name in tbfem.__all__ if not re.search(rf"`{name}\b", page)] == []
