"""Chapters as one page of HTML, with a title block and a running foot."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from tbfem.errors import printable
from tbfem.model.document import Model
from tbfem.model.project import Project
from tbfem.version import __version__
from tbfem.writers import html
from tbfem.writers.blocks import NONE, Block

Part: TypeAlias = Block | html.Picture | html.Listing | html.Roll


class Chapter(NamedTuple):
    """In print, each of several `pages` starts a new sheet, and so does a chapter that is `apart`."""

    title: str
    pages: Sequence[Sequence[Part]]
    apart: bool = False


def name_of(model: Model) -> str:
    return model.source.file.path.name if model.source.file else "a model built in Python"


def render(model: Model, title: str, chapters: Sequence[Chapter]) -> str:
    """Return a self-contained page, headed by the model's `[project]`."""
    project = model.project or Project()
    job = " · ".join(filter(None, (_cut(project.number or "", 24), _cut(project.name or title, 56))))
    return html.render(
        "report.html",
        title=title,
        byline=f"Calculated with tbfem {__version__} on {datetime.date.today().isoformat()}, from {name_of(model)}.",
        project={key: value or "" for key, value in project},
        job=_css_text(job),
        revision=_css_text(f"Revision {_cut(project.revision or NONE, 16)}"),
        version=__version__,
        chapters=chapters,
    )


def _cut(text: str, width: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= width else line[: width - 1].rstrip() + "…"


def _css_text(text: str) -> str:
    """Spell out all but letters and digits, so that nothing can end the string or the style sheet."""
    return "".join(each if each.isalnum() or each in " -." else f"\\{ord(each):06x} " for each in printable(text))
