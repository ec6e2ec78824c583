"""What a file holds, before it is understood, and the record of what is left out of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np
from shapely import LineString, Polygon

from tbfem import limits
from tbfem.errors import InputError, plural
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import UNITS

# Ends nearer than this are joined. It is well below any die tolerance, and above the rounding of CAD exports.
JOINING_MM = 0.01
# Beyond this a double no longer resolves the smallest features of a profile.
FARTHEST_MM = 1e11


class Islands(Enum):
    """How a hatch treats the boundaries within its outer one. The values are DXF's hatch styles."""

    ALTERNATE = 0
    OUTERMOST = 1
    IGNORED = 2


class Stroke(NamedTuple):
    """A line or a flattened curve. The boundaries of one hatch share a number above zero."""

    layer: str
    line: LineString
    hatch: int = 0
    islands: Islands = Islands.ALTERNATE


@dataclass
class Sheet:
    """A DXF gives strokes; a mesh gives solids, and its groups stand for layers."""

    unit: str
    layers: set[str] = field(default_factory=set)
    strokes: list[Stroke] = field(default_factory=list)
    solids: list[tuple[str, Polygon]] = field(default_factory=list)
    text_positions: list[tuple[float, float]] = field(default_factory=list)
    # For each layer, why something on it that might be part of the profile cannot be read.
    unreadable: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_for_model: bool = False
    left_out: Counter[tuple[str, str]] = field(default_factory=Counter)
    left_out_lines: list[LineString] = field(default_factory=list)
    points: int = 0

    @property
    def millimetre(self) -> float:
        return UNITS["mm"].size / UNITS[self.unit].size

    @property
    def tolerance(self) -> float:
        return JOINING_MM * self.millimetre

    def admit(self, points: Floats) -> None:
        """Count points against the limit, and refuse those that cannot be computed with."""
        self.points += len(points)
        check_point_count(self.points)
        if not np.abs(points).max(initial=0) <= FARTHEST_MM * self.millimetre:
            raise InputError(
                "has a coordinate that is not a number, or is too far from the origin. "
                "Move the profile to the origin and erase stray objects."
            )

    def note(self, words: str) -> None:
        """Add a note once, however often the same lines are looked at."""
        if words not in self.notes:
            self.notes.append(words)

    def leave_out(self, noun: str, where: str = "", lines: Iterable[LineString] = (), count: int = 1) -> None:
        if count:
            self.left_out[noun, where] += count
        self.left_out_lines.extend(lines)

    def list_left_out(self) -> tuple[str, ...]:
        return tuple(f"{plural(count, noun)} {where}".rstrip() for (noun, where), count in self.left_out.items())


def check_point_count(count: float) -> None:
    if count > limits.DRAWING_POINTS:
        raise InputError(
            f"has more than the limit of {limits.DRAWING_POINTS:,} points once its curves are flattened. "
            "Save the profile in a file of its own."
        )


def position(point: Iterable[float]) -> str:
    """Show a point as drawn, so that it can be typed into a CAD program."""
    return "({}, {})".format(*(f"{round(float(value), 4) + 0.0:.12g}" for value in point))
