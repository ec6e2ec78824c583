"""Blocks and figures as HTML. Every piece of text is escaped by the templates."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined

from tbfem.errors import printable
from tbfem.writers.plots.style import svg_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Picture:
    """A figure as an image of its own, which can run no script and load nothing."""

    source: str
    description: str
    caption: str = ""


@dataclass(frozen=True)
class Listing:
    text: str


@dataclass(frozen=True)
class Roll:
    """Many short items, set in columns."""

    items: Sequence[str]


def picture(figure: Figure, description: str, caption: str = "") -> Picture:
    return Picture("data:image/svg+xml;base64," + base64.b64encode(svg_of(figure)).decode(), description, caption)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("tbfem.writers"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"kind": lambda block: type(block).__name__, "plain": printable}
    environment.tests["long"] = lambda text: any(len(word) > 12 for word in text.split())
    return environment


def render(template: str, **values: object) -> str:
    return _templates().get_template(template).render(values)
