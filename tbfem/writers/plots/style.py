"""The look that all figures share, and how they are saved."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbfem.errors import InputError, printable
from tbfem.writers.plots.settings import settings

# Okabe and Ito's colours, which suit colour-blind readers. Lines differ in their dashes too, for grey print.
INK, GREY, FAINT = "#1a1a1a", "#6b6b6b", "#e4e4e4"
EXTERIOR, INTERIOR, CORE = "#D55E00", "#0072B2", "#009E73"
_COLOURS = (INK, EXTERIOR, INTERIOR, CORE, "#CC79A7", "#E69F00", "#56B4E9")
_DASHES = (
    "-",
    (0, (5, 2)),
    (0, (1, 1.3)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (3, 3)),
    (0, (9, 2)),
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (1, 3)),
)

FORMATS = ("png", "svg", "pdf")

_SETTINGS: Any = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "text.parse_math": False,
    "text.usetex": False,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "svg.hashsalt": "tbfem",
}

Arguments = ParamSpec("Arguments")


class StyledFigure(Figure):
    """Keeps its look when the user shows or saves it later: matplotlib makes ticks and their labels only then."""

    def draw(self, *args: Any, **kwargs: Any) -> None:
        with settings(_SETTINGS):
            super().draw(*args, **kwargs)

    def get_tightbbox(self, *args: Any, **kwargs: Any) -> Any:
        with settings(_SETTINGS):
            return super().get_tightbbox(*args, **kwargs)

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with settings(_SETTINGS):
            super().savefig(*args, **kwargs)


def _drawn_with(look: dict[str, Any], function: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    @wraps(function)
    def within_style(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Figure:
        with settings(look):
            figure = function(*args, **kwargs)
        figure.__class__ = StyledFigure
        return figure

    return within_style


def styled(function: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    """Draw with the shared look, whatever the user's own settings are, and leave those as they were."""
    return _drawn_with(_SETTINGS, function)


def unstyled(function: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    """As `styled`, for a picture that is no chart: it has a full frame and no grid."""
    return _drawn_with({"text.parse_math": False}, function)


def line_style(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def fit(text: str, width: int, lines: int = 1) -> str:
    """Wrap a user's text, and cut it short if it would not fit."""
    return "\n".join(textwrap.wrap(printable(text), width, max_lines=lines, placeholder=" …"))


def label_axes(axes: Axes, x: tuple[str, str], y: tuple[str, str]) -> None:
    """Label both axes, each from a name and a unit."""
    for set_label, (name, unit) in ((axes.set_xlabel, x), (axes.set_ylabel, y)):
        set_label(f"{name} ({unit})" if unit else name)


def format_of(path: Path) -> str:
    if (suffix := path.suffix.lower().lstrip(".")) not in FORMATS:
        raise InputError("is not a picture that can be written. End its name in .png, .svg or .pdf.", str(path))
    return suffix


def save_figure(figure: Figure, path: Path) -> None:
    with settings(_SETTINGS):
        figure.savefig(path, format=format_of(path), dpi=150)


def svg_of(figure: Figure) -> bytes:
    """Return a small SVG whose text is text."""
    buffer = io.BytesIO()
    with settings(_SETTINGS | {"svg.fonttype": "none"}):
        figure.savefig(buffer, format="svg", dpi=100, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return buffer.getvalue()
