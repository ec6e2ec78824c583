"""The loads on a sketch of the beam. Each is labelled where it acts, or else in the sketch's key."""

from __future__ import annotations

from collections.abc import Iterator
from string import ascii_uppercase

import numpy as np
from matplotlib.axes import Axes

from tbfem.model.member import PointKind
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, UnitSystem
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.solver.solution import ROUND_OFF
from tbfem.writers.plots.beam import TOP, mark
from tbfem.writers.plots.dimensions import position, positions
from tbfem.writers.plots.labels import Row, with_minus
from tbfem.writers.plots.style import GREY, INK

_LOAD_HEIGHT, _ARROW_HEIGHT = 0.36, 0.78
_MOST_SYMBOLS, _MOST_CORNERS = 60, 16
_POINT_WORDS = {
    PointKind.FORCE: (FORCE, "{}"),
    PointKind.MOMENT: (MOMENT, "{}"),
    PointKind.AXIAL_EXTERIOR: (FORCE, "{} axial on the exterior"),
    PointKind.AXIAL_INTERIOR: (FORCE, "{} axial"),
    PointKind.SETTLEMENT: (LENGTH, "settles {}"),
    PointKind.AXIAL_SETTLEMENT: (LENGTH, "moves {} along"),
    PointKind.LATERAL: (FORCE, "{} lateral"),
}
_GLYPHS = {
    PointKind.MOMENT: "↻↺",
    PointKind.AXIAL_EXTERIOR: "→←",
    PointKind.AXIAL_INTERIOR: "→←",
    PointKind.AXIAL_SETTLEMENT: "⇒⇐",
    PointKind.LATERAL: "⊗⊙",
}


def draw_loads(axes: Axes, mesh: Mesh, loading: Loading) -> list[str]:
    """Return the entries for the key."""
    points = loading.points.copy()
    points[np.abs(points) < ROUND_OFF * np.abs(points).max(axis=1, keepdims=True)] = 0.0
    if mesh.member.is_one_piece:
        points[PointKind.AXIAL_INTERIOR] += points[PointKind.AXIAL_EXTERIOR]
        points[PointKind.AXIAL_EXTERIOR] = 0.0
    over_the_load = Row(axes, TOP + _LOAD_HEIGHT + 0.12)
    for kind in PointKind:
        nodes = np.flatnonzero(points[kind])
        _point_symbols(axes, kind, mesh.x[nodes], points[kind][nodes], over_the_load)
    if loading.axial:
        length = float(mesh.x[-1])
        for loads, y in ((loading.axial.exterior, 0.12), (loading.axial.interior, -0.08)):
            at = np.linspace(0, length, 21)[1:] - length / 40
            along = loads[0][mesh.x.searchsorted(at) - 1]
            for marker, chosen in (("4", along > 0), ("3", along < 0)):
                mark(axes, at[chosen], y, marker=marker, markersize=5, markeredgecolor="white")
    return _label_points(axes, mesh, points) + _line_load(axes, mesh, loading, over_the_load)


def _label_points(axes: Axes, mesh: Mesh, points: Floats) -> list[str]:
    """Write each load with its place if all have room. Otherwise letter them, alike loads alike."""
    places: dict[str, list[float]] = {}
    for node in np.flatnonzero(points.any(axis=0)):
        parts = (
            words.format(with_minus(mesh.member.units.show(value, dimension)))
            for kind, (dimension, words) in _POINT_WORDS.items()
            if (value := points[kind][node])
        )
        places.setdefault(", ".join(parts), []).append(float(mesh.x[node]))
    row, letters = (Row(axes, TOP + _ARROW_HEIGHT + 0.12) for _ in range(2))
    if all(row.add(f"{text} at {position(x)}", x) for text, each in places.items() for x in each):
        row.write()
        return []
    key = []
    for index, (text, each) in enumerate(places.items()):
        letter = ascii_uppercase[index] if index < len(ascii_uppercase) else ""
        is_lettered = sum(letters.add(letter, x) for x in each[:_MOST_SYMBOLS] if letter) > 0
        key.append(f"{letter}: " * is_lettered + f"{text} {positions(each)}")
    letters.write()
    return key


def _line_load(axes: Axes, mesh: Mesh, loading: Loading, row: Row) -> list[str]:
    length, (mean, rise) = float(mesh.x[-1]), loading.transverse[:, :-1]
    is_link = np.diff(mesh.x) > 0
    x = np.column_stack((mesh.x[:-1], mesh.x[1:]))[is_link].ravel()
    intensity = np.column_stack((mean - rise, mean + rise))[is_link].ravel()
    if not (peak := np.abs(intensity).max()):
        return []
    # Either sign is drawn above the beam, so the outline needs a corner where the load passes through zero.
    i = np.flatnonzero(intensity[:-1] * intensity[1:] < 0)
    zeros = x[i] + (x[i + 1] - x[i]) * intensity[i] / (intensity[i] - intensity[i + 1])
    outline = np.insert(x, i + 1, zeros), TOP, TOP + _LOAD_HEIGHT * np.abs(np.insert(intensity, i + 1, 0)) / peak
    axes.fill_between(*outline, facecolor="#ececec", edgecolor=GREY, linewidth=0.8, gid="line load")
    at = np.linspace(0, length, 41)[1:-1]
    share = np.interp(at, x, intensity) / peak
    _arrows(axes, at[np.abs(share) > 0.35], _LOAD_HEIGHT * share[np.abs(share) > 0.35], GREY, 0.6)
    key = list(_label_corners(_corners(x, intensity), length, mesh.member.units, row))
    row.write()
    return key


def _corners(x: Floats, intensity: Floats) -> list[tuple[float, float, float]]:
    """Return the start, end and value of each level stretch of a line load, and of each other corner off the beam."""
    shares = np.round(intensity / np.abs(intensity).max(), 9)
    first = np.flatnonzero(np.diff(shares, prepend=np.inf))
    starts, ends, values = x[first], x[np.append(first[1:], len(x)) - 1], shares[first]
    slopes = np.arctan2(np.diff(values), (starts[1:] - ends[:-1]) / x[-1])
    turns = np.abs(np.diff(slopes, prepend=np.inf, append=-np.inf)) > 1e-5
    is_kept = (values != 0) & (turns | (ends > starts))
    return list(zip(starts[is_kept], ends[is_kept], intensity[first][is_kept], strict=True))


def _label_corners(
    corners: list[tuple[float, float, float]], length: float, units: UnitSystem, row: Row
) -> Iterator[str]:
    """Of a load with very many corners, such as a table, only the least and the greatest are labelled."""
    if len({round(value, 12) for *_, value in corners}) > _MOST_CORNERS:
        ordered = sorted(corners, key=lambda corner: corner[2])
        yield "the line load is labelled at its least and greatest"
        corners = [ordered[0], ordered[-1]]
    left: dict[str, list[tuple[float, float]]] = {}
    for start, end, value in sorted(corners, key=lambda corner: -abs(corner[2])):
        text = with_minus(units.show(value, LINE_LOAD, 3))
        if end - start == length:
            is_placed = row.add(text, start, end)
        elif end > start:
            is_placed = row.add(f"{text}, {position(start)} to {position(end)}", start, end)
        else:
            is_placed = row.add(f"{text} at {position(start)}", start)
        if not is_placed:
            row.add(text, start, end if end > start else None)
            left.setdefault(text, []).append((start, end))
    for text, each in left.items():
        if summits := [start for start, end in each if start == end]:
            yield f"{text} {positions(summits)}"
        levels = [f"{position(start)} to {position(end)}" for start, end in sorted(each) if start < end]
        if levels:
            yield f"{text} over {', '.join(levels) if len(levels) <= _MOST_CORNERS else f'{len(levels)} lengths'}"


def _point_symbols(axes: Axes, kind: PointKind, at: Floats, values: Floats, row: Row) -> None:
    if kind == PointKind.FORCE:
        _arrows(axes, at, _ARROW_HEIGHT * np.sign(values), INK, 1.2)
        for x in at:
            row.block(x, 3)
    elif glyphs := _GLYPHS.get(kind):
        height = {PointKind.AXIAL_EXTERIOR: 0.28, PointKind.AXIAL_INTERIOR: -0.3}.get(kind, 0.45)
        for x, value in zip(at[:_MOST_SYMBOLS], values, strict=False):
            axes.text(x, height, glyphs[int(value < 0)], ha="center", va="center", fontsize=14, color=INK, gid="symbol")
            if height > 0:
                row.block(x, 14)


def _arrows(axes: Axes, at: Floats, heights: Floats, colour: str, width: float) -> None:
    """Draw arrows above the beam, which point at it where the height is positive."""
    if not len(at):
        return
    axes.vlines(at, TOP + 0.03, TOP + np.abs(heights), color=colour, linewidth=width)
    for marker, chosen, tips in (("v", heights > 0, np.full(len(at), 0.07)), ("^", heights < 0, -heights - 0.05)):
        if chosen.any():
            size = 2 + 2.5 * width
            axes.plot(at[chosen], TOP + tips[chosen], marker, color=colour, markersize=size, markeredgewidth=0)
