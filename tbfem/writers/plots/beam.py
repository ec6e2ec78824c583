"""A sketch of the beam with its supports, joints, segments and dimensions. The exterior is on top."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from tbfem.model.member import Member, Restraint
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import LENGTH
from tbfem.writers.plots.dimensions import draw_dimensions, position, positions
from tbfem.writers.plots.labels import Row, with_minus
from tbfem.writers.plots.style import EXTERIOR, GREY, INK, INTERIOR, fit

TOP, _CORE_TOP, _CORE_BOTTOM, _BOTTOM = 0.16, 0.08, 0.0, -0.16
_LAYERS = ((TOP, _CORE_TOP, EXTERIOR), (_CORE_TOP, _CORE_BOTTOM, "#c9c9c9"), (_CORE_BOTTOM, _BOTTOM, INTERIOR))
_MOST_SYMBOLS = 60
BOTTOM_EDGE, INCHES_PER_UNIT = -1.55, 0.43


def _shape(*strokes: Sequence[tuple[float, float]]) -> Path:
    """Return a marker that hangs from (0, 0). The lone point at (0, 2) gives all of them one scale."""
    return Path.make_compound_path(*(Path(stroke) for stroke in (*strokes, [(0, 2)])))


_TRIANGLE = [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]
_HATCH = [[(x, -1), (x - 0.3, -1.35)] for x in (-0.6, -0.15, 0.3, 0.75)]
_SYMBOLS = {
    "pin": _shape(_TRIANGLE, [(-0.9, -1), (0.9, -1)], *_HATCH),
    "roller": _shape(_TRIANGLE, [(-0.9, -1.35), (0.9, -1.35)]),
    "spring": _shape(
        [(0, 0), (0, -0.2)],
        *([(x, -0.2 - 0.25 * n), (-x, -0.45 - 0.25 * n)] for n, x in enumerate((0.35, -0.35) * 2)),
        [(-0.7, -1.3), (0.7, -1.3)],
    ),
    "clamp": _shape([(0, 2), (0, -1)], *([(-0.4, y - 0.25), (0.4, y + 0.25)] for y in (1.7, 1.1, 0.5, -0.1, -0.7))),
    "guide": _shape([(-0.25, 2), (-0.25, -1)], [(0.25, 2), (0.25, -1)]),
    "other": _shape([(0, 0), (-0.5, -0.5), (0, -1), (0.5, -0.5), (0, 0)]),
}


def draw_beam(axes: Axes, member: Member, top: float = 0.45) -> list[str]:
    """Return the entries for the key. The axes should have `INCHES_PER_UNIT` from `BOTTOM_EDGE` up to `top`."""
    length = float(member.length)
    axes.set_axis_off()
    axes.set(xlim=(-0.02 * length, 1.02 * length), ylim=(BOTTOM_EDGE, top))
    key = draw_dimensions(axes, member, -1.35)
    for upper, lower, colour in ((TOP, _BOTTOM, INTERIOR),) if member.is_one_piece else _LAYERS:
        axes.fill_between([0, length], lower, upper, color=colour, linewidth=0)
    for stretch in [s for s in member.stretches if not member.sections[s.section].is_own_with_insert][:_MOST_SYMBOLS]:
        ends = [float(stretch.start), float(stretch.end)]
        axes.fill_between(ends, _BOTTOM, TOP, facecolor="none", edgecolor="white", hatch="////", linewidth=1)
    inserts = _inserts(member)
    for tips in inserts[:_MOST_SYMBOLS]:
        axes.fill_between(tips, -0.12, -0.03, facecolor=INK, edgecolor="white", linewidth=0.6)
    gapped = {gap.support for gap in member.gaps}
    symbols: dict[tuple[str, bool], list[float]] = {}
    for index, support in enumerate(member.supports):
        symbols.setdefault((_symbol_of(support), index in gapped), []).append(float(support.at))
    for (name, has_gap), at in symbols.items():
        mark(
            axes, at, _BOTTOM - 0.1 * has_gap, marker=_SYMBOLS[name], markersize=30 if len(member.supports) < 25 else 10
        )
    for kind, marker in (("splice", "o"), ("hinge", "o"), ("sleeve", "s")):
        mark(axes, [float(joint.at) for joint in member.joints if joint.kind == kind], 0.0, marker=marker, markersize=8)
    mark(axes, [float(tie.at) for tie in member.connectors], 0.03, marker="|", markersize=10, markeredgewidth=2)
    return key + _write_notes(Row(axes, -0.9, GREY), member, inserts)


def _write_notes(row: Row, member: Member, inserts: list[tuple[float, float]]) -> list[str]:
    """Name the lengths, joints and special supports under the beam. Return those that find no room, for the key."""
    units, key = member.units, []
    lengths = [
        (fit(member.sections[s.section].name, 24), float(s.start), float(s.end))
        for s in member.stretches
        if not member.sections[s.section].is_own_with_insert
    ] + [("insert", *tips) for tips in inserts]
    points = [
        *((joint.kind, float(joint.at), True) for joint in member.joints),
        *(("gap", float(member.supports[gap.support].at), False) for gap in member.gaps),
        *(
            (f"offset {with_minus(units.show(float(s.offset), LENGTH))}", float(s.at), False)
            for s in member.supports
            if s.offset
        ),
    ]
    left = {"connector": [float(tie.at) for tie in member.connectors]}
    for name, x, needs_place in points:
        if not row.add(name + f" at {position(x)}" * needs_place, x):
            left.setdefault(name, []).append(x)
    for name, start, end in lengths:
        if not row.add(text := f"{name}, {position(start)} to {position(end)}", start, end):
            key.append(text)
    row.write()
    return [f"{name} {positions(places)}" for name, places in left.items() if places] + key


def _inserts(member: Member) -> list[tuple[float, float]]:
    """Return where each run of a section with an insert starts and ends."""
    runs, reached = [], 0.0
    for start, end, section in sorted((float(s.start), float(s.end), s.section) for s in member.stretches):
        runs += [(reached, start, 0), (start, end, section)]
        reached = end
    runs.append((reached, float(member.length), 0))
    return [(start, end) for start, end, section in runs if end > start and member.sections[section].insert]


def _symbol_of(support: Restraint) -> str:
    if support.rotation == inf:
        return "clamp" if support.deflection > 0 else "guide"
    if support.deflection == inf:
        return "pin" if support.axial_exterior + support.axial_interior > 0 else "roller"
    return "spring" if support.deflection > 0 else "other"


def mark(axes: Axes, at: Sequence[float] | Floats, y: float, **style: object) -> None:
    style = {"markeredgewidth": 0.9, "markerfacecolor": "white", "markeredgecolor": INK} | style
    if len(at):
        axes.plot(at, np.full(len(at), y), linestyle="", clip_on=False, **style)  # type: ignore[arg-type]
