"""Find room for labels from the font's own widths, with no trial drawing."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from unicodedata import east_asian_width

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from tbfem.writers.plots.style import INK

SIZE = 7.5
# In points: between two labels, and how far one may reach past the axes.
_APART, _OVERHANG = 4.0, 8.0
_HINTING = 1.04  # a screen's text is up to this much wider than the font says


@cache
def _advance(letter: str) -> float:
    """Return a letter's width as a share of the font's size."""
    if east_asian_width(letter) in "WF":
        return 1.0
    font = FontProperties(family=["DejaVu Sans"], size=1)
    between, without = (
        text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{letter}|", "||")
    )
    return between - without


def width_of(text: str, size: float = SIZE) -> float:
    """In points."""
    return _HINTING * size * sum(map(_advance, text))


def points_across(axes: Axes) -> float:
    return 72 * axes.bbox.width / axes.figure.dpi


def with_minus(text: str) -> str:
    """Give a figure that leads the text a true minus sign."""
    return "−" + text[1:] if text.startswith("-") else text


class Row:
    """One line of labels along an x axis whose limits are set."""

    def __init__(self, axes: Axes, y: float, colour: str = INK) -> None:
        self._axes, self._y, self._colour = axes, y, colour
        low, high = axes.get_xlim()
        self._point = (high - low) / points_across(axes)
        self._ends = low - _OVERHANG * self._point, high + _OVERHANG * self._point
        self._taken: list[tuple[float, float]] = []
        self._labels: list[tuple[float, str]] = []

    def width_of(self, text: str) -> float:
        return width_of(text) * self._point

    def block(self, x: float, points: float) -> None:
        self._taken.append((x - points * self._point / 2, x + points * self._point / 2))

    def add(self, text: str, start: float, end: float | None = None) -> bool:
        """Take a label if there is room with its middle from `start` to `end`, or else with its text over `start`."""
        half, apart = self.width_of(text) / 2, _APART * self._point
        least, most = self._ends[0] + half, self._ends[1] - half
        if end is None:
            start, end = start - half / 2, start + half / 2
        wanted = min(max((start + end) / 2, least), most)
        beside = (x for low, high in self._taken for x in (low - apart - half, high + apart + half))
        middles = [wanted, *(x for x in beside if max(start, least) <= x <= min(end, most))]
        for x in sorted(middles, key=lambda x: abs(x - wanted)):
            if all(x + half + 0.99 * apart <= low or high <= x - half - 0.99 * apart for low, high in self._taken):
                self._taken.append((x - half, x + half))
                self._labels.append((x, text))
                return True
        return False

    def write(self) -> None:
        for x, text in self._labels:
            self._axes.text(x, self._y, text, ha="center", va="baseline", fontsize=SIZE, color=self._colour)


def wrapped(items: Iterable[str], points: float) -> list[str]:
    """Fill lines with items. Only an item that is longer than a line is broken."""
    lines: list[str] = []
    for item in items:
        pieces = [item] if width_of(item) <= points else item.split(" ")
        for index, piece in enumerate(pieces):
            if lines and width_of(joined := lines[-1] + (" " if index else ";   ") + piece) <= points:
                lines[-1] = joined
            else:
                lines.append(piece)
    return lines
