"""Run each page's examples in order, in an empty folder, so that the docs say what the program does.

A block whose fence names a file is written to it. In a `console` block, each line below a command must be in its
output. A `pycon` block is a doctest, and any other `toml` block must fit into a model.
"""

import doctest
import re
import shlex
import tomllib

import pytest
import typer.main
from beams import MODELS, ROOT

import tbfem
from tbfem.cli import app
from tbfem.design.checks import RULES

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


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_or_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("python.md", tbfem.__all__),
        ("commands.md", typer.main.get_command(app).commands),
        ("design-rules.md", [*RULES, *tbfem.Design.model_fields]),
    ],
    ids=["Python names", "commands", "checks and design keys"],
)
def test_every_public_name_is_in_the_reference(page, names):
    text = (ROOT / "docs" / "reference" / page).read_text("utf-8")
    assert [name for name in names if not re.search(rf"(?m)(`|^|design\.){name}\b", text)] == []
