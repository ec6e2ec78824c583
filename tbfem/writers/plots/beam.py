"""A sketch of the beam with its supports, joints, segments and loads. The exterior is on top."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from tbfem.model.member import LoadSet, Member, PointKind, Restraint, StripKind
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, figure
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.writers.plots.dimensions import draw_dimensions
from tbfem.writers.plots.style import EXTERIOR, GREY, INK, INTERIOR, fit
from tbfem.writers.text.result import extent, place

_TOP, _CORE_TOP, _CORE_BOTTOM, _BOTTOM = 0.16, 0.08, 0.0, -0.16
_LAYERS = ((_TOP, _CORE_TOP, EXTERIOR), (_CORE_TOP, _CORE_BOTTOM, "#c9c9c9"), (_CORE_BOTTOM, _BOTTOM, INTERIOR))
_LOAD_HEIGHT, _ARROW_HEIGHT = 0.42, 0.72
_MOST_SYMBOLS, _MOST_IN_WORDS = 60, 4
_GLYPHS = {
    PointKind.MOMENT: "↻↺",
    PointKind.AXIAL_EXTERIOR: "→←",
    PointKind.AXIAL_INTERIOR: "→←",
    PointKind.AXIAL_SETTLEMENT: "⇒⇐",
    PointKind.LATERAL: "⊗⊙",
}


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


def draw_beam(axes: Axes, member: Member) -> None:
    length = float(member.length)
    axes.set_axis_off()
    axes.set_ylim(-1.6, 1.25)
    draw_dimensions(axes, member, -1.27)
    for top, bottom, colour in ((_TOP, _BOTTOM, INTERIOR),) if member.is_one_piece else _LAYERS:
        axes.fill_between([0, length], bottom, top, color=colour, linewidth=0)
    for stretch in [s for s in member.stretches if not member.sections[s.section].is_own_with_insert][:_MOST_SYMBOLS]:
        ends = [float(stretch.start), float(stretch.end)]
        axes.fill_between(ends, _BOTTOM, _TOP, facecolor="none", edgecolor="white", hatch="////", linewidth=1)
    inserts = _inserts(member)[:_MOST_SYMBOLS]
    for tips in inserts:
        axes.fill_between(tips, -0.12, -0.03, facecolor=INK, edgecolor="white", linewidth=0.6)
    gapped = {gap.support for gap in member.gaps}
    symbols: dict[tuple[str, bool], list[float]] = {}
    for index, support in enumerate(member.supports):
        symbols.setdefault((_symbol_of(support), index in gapped), []).append(float(support.at))
    for (name, has_gap), at in symbols.items():
        _mark(
            axes, at, _BOTTOM - 0.1 * has_gap, marker=_SYMBOLS[name], markersize=30 if len(member.supports) < 25 else 10
        )
    for kind, marker in (("splice", "o"), ("hinge", "o"), ("sleeve", "s")):
        _mark(
            axes, [float(joint.at) for joint in member.joints if joint.kind == kind], 0.0, marker=marker, markersize=8
        )
    _mark(axes, [float(tie.at) for tie in member.connectors], 0.03, marker="|", markersize=10, markeredgewidth=2)
    notes = [
        *((float(member.supports[index].at), "gap") for index in sorted(gapped)),
        *((float(joint.at), f"{joint.kind} at {figure(float(joint.at), 5)}") for joint in member.joints),
        *(
            (float(s.at), f"offset {member.units.show(float(s.offset), LENGTH, 3)}")
            for s in member.supports
            if s.offset
        ),
        *(
            (float(s.start + s.end) / 2, fit(member.sections[s.section].name, 14))
            for s in member.stretches
            if not member.sections[s.section].is_own_with_insert
        ),
        *(((start + end) / 2, "insert") for start, end in inserts),
    ]
    _write_apart(axes, notes, -0.97, length, GREY)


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


def _mark(axes: Axes, at: Sequence[float] | Floats, y: float, **style: object) -> None:
    style = {"markeredgewidth": 0.9, "markerfacecolor": "white", "markeredgecolor": INK} | style
    if len(at):
        axes.plot(at, np.full(len(at), y), linestyle="", clip_on=False, **style)  # type: ignore[arg-type]


def _write_apart(
    axes: Axes, labels: Iterable[tuple[float, str]], y: float, length: float, colour: str, **style: Any
) -> list[tuple[float, str]]:
    """Write each label that has room, in the order given, and return the rest. Those at one place share a line."""
    left_out = []
    taken: list[tuple[float, float]] = []
    together: dict[float, list[str]] = {}
    for x, text in list(labels)[: 4 * _MOST_SYMBOLS]:
        together.setdefault(x, []).append(text)
    for x, texts in together.items():
        text = ", ".join(texts)
        half = (0.0075 * len(text) + 0.006) * length
        middle = min(max(x, half - 0.04 * length), 1.04 * length - half)
        if all(abs(middle - other) > half + reach for other, reach in taken):
            taken.append((middle, half))
            axes.text(middle, y, text, ha="center", va="bottom", fontsize=8, color=colour, **style)
        else:
            left_out.append((x, text))
    return left_out


def draw_loads(axes: Axes, mesh: Mesh, loading: Loading) -> str:
    """Draw and label the loads. Return in words the point loads whose labels found no room."""
    length, units = float(mesh.x[-1]), mesh.member.units
    mean, rise = loading.transverse[:, :-1]
    x, intensity = (
        np.column_stack((mesh.x[:-1], mesh.x[1:])).ravel(),
        np.column_stack((mean - rise, mean + rise)).ravel(),
    )
    if peak := np.abs(intensity).max():
        axes.fill_between(
            x, _TOP, _TOP + _LOAD_HEIGHT * np.abs(intensity) / peak, facecolor="#ececec", edgecolor=GREY, linewidth=0.8
        )
        at = np.linspace(0, length, 41)[1:-1]
        share = np.interp(at, x, intensity) / peak
        _arrows(axes, at[np.abs(share) > 0.35], _LOAD_HEIGHT * share[np.abs(share) > 0.35], GREY, 0.6)
        crests = [(middle, units.show(value, LINE_LOAD, 3)) for middle, value in _crests(x, intensity)]
        _write_apart(axes, crests, _TOP + 0.09, length, INK, bbox={"facecolor": "white", "linewidth": 0, "pad": 0.6})
    if loading.axial:
        for loads, y in ((loading.axial.exterior, 0.12), (loading.axial.interior, -0.08)):
            at = np.linspace(0, length, 21)[1:] - length / 40
            along = loads[0][mesh.x.searchsorted(at) - 1]
            for marker, chosen in (("4", along > 0), ("3", along < 0)):
                _mark(axes, at[chosen], y, marker=marker, markersize=5, markeredgecolor="white")
    points, labels = loading.points.copy(), []
    if mesh.member.is_one_piece:
        points[PointKind.AXIAL_INTERIOR] += points[PointKind.AXIAL_EXTERIOR]
        points[PointKind.AXIAL_EXTERIOR] = 0.0
    for kind, dimension, words in (
        (PointKind.FORCE, FORCE, "{}"),
        (PointKind.MOMENT, MOMENT, "{}"),
        (PointKind.AXIAL_EXTERIOR, FORCE, "{}"),
        (PointKind.AXIAL_INTERIOR, FORCE, "{}"),
        (PointKind.SETTLEMENT, LENGTH, "settles {}"),
        (PointKind.AXIAL_SETTLEMENT, LENGTH, "moves {} along"),
        (PointKind.LATERAL, FORCE, "{} lateral"),
    ):
        values = points[kind]
        nodes = np.argsort(-np.abs(values), kind="stable")[: min(np.count_nonzero(values), _MOST_SYMBOLS)]
        _point_symbols(axes, kind, mesh.x[nodes], values[nodes])
        labels += [(float(mesh.x[node]), words.format(units.show(values[node], dimension, 3))) for node in nodes]
    places: dict[str, list[str]] = {}
    for position, text in _write_apart(axes, labels, _TOP + _ARROW_HEIGHT + 0.04, length, INK):
        places.setdefault(text, []).append(place(position, units))
    words_for = [
        f"{text} at {', '.join(at) if len(at) < 4 else f'{len(at)} more places'}" for text, at in places.items()
    ]
    return "; ".join(words_for[:_MOST_IN_WORDS] + ["other point loads"] * (len(words_for) > _MOST_IN_WORDS))


def _crests(x: Floats, intensity: Floats) -> list[tuple[float, float]]:
    """Return the middle and value of each level stretch and each summit of a line load, the greatest first."""
    shares = np.round(intensity / np.abs(intensity).max(), 9)
    first = np.flatnonzero(np.diff(shares, prepend=np.inf))
    last = np.append(first[1:], len(x)) - 1
    size = np.pad(np.abs(shares[first]), 1)
    is_crest = (size[1:-1] > 0) & ((x[last] > x[first]) | ((size[1:-1] >= size[:-2]) & (size[1:-1] >= size[2:])))
    crests = [
        (float(x[a] + x[b]) / 2, float(intensity[a])) for a, b in zip(first[is_crest], last[is_crest], strict=True)
    ]
    return sorted(dict(crests).items(), key=lambda crest: -abs(crest[1]))


def _point_symbols(axes: Axes, kind: PointKind, at: Floats, values: Floats) -> None:
    if kind == PointKind.FORCE:
        _arrows(axes, at, _ARROW_HEIGHT * np.sign(values), INK, 1.2)
    glyphs = _GLYPHS.get(kind)
    height = {PointKind.AXIAL_EXTERIOR: 0.28, PointKind.AXIAL_INTERIOR: -0.3}.get(kind, 0.45)
    for x, value in zip(at, values, strict=True) if glyphs else ():
        axes.text(x, height, str(glyphs)[int(value < 0)], ha="center", va="center", fontsize=15, color=INK)


def _arrows(axes: Axes, at: Floats, heights: Floats, colour: str, width: float) -> None:
    """Draw arrows above the beam, which point at it where the height is positive."""
    axes.vlines(at, _TOP + 0.03, _TOP + np.abs(heights), color=colour, linewidth=width)
    for marker, chosen, tips in (("v", heights > 0, np.full(len(at), 0.07)), ("^", heights < 0, -heights - 0.05)):
        axes.plot(at[chosen], _TOP + tips[chosen], marker, color=colour, markersize=2 + 2.5 * width, markeredgewidth=0)


def loads_caption(mesh: Mesh, loading: Loading, case: LoadSet) -> str:
    """Put in words the loads that are spread along the beam."""
    member, parts = mesh.member, []
    spread = [("line load", loading.transverse, LINE_LOAD)]
    if axial := loading.axial:
        spread += [("axial load", axial.exterior + axial.interior, LINE_LOAD), ("its moment", axial.couple, FORCE)]
    if loading.lateral is not None:
        spread.append(("lateral load", loading.lateral, LINE_LOAD))
    for name, (mean, rise), dimension in spread:
        ends = np.array((mean - rise, mean + rise))[:, mesh.length > 0]
        if peak := ends.flat[np.abs(ends).argmax()]:
            shown = member.units.show(peak, dimension, 3)
            if dimension == FORCE:
                per = "m" if member.units.metric else "in"
                shown = f"{member.units.show(peak * member.units.value(1, per), MOMENT, 3)}/{per}"
            parts.append(f"{name} {'up to ' * bool(np.ptp(ends) > 1e-9 * abs(peak))}{shown}")
    return "; ".join(parts + _heat_captions(member, case))


def _heat_captions(member: Member, case: LoadSet) -> list[str]:
    """Give the rise of each air side above the reference, for each length that is heated."""
    rises: dict[tuple[float, float], list[float]] = {}
    for strip in member.strips:
        if strip.case in case.factors and strip.kind in (StripKind.HEAT_EXTERIOR, StripKind.HEAT_INTERIOR):
            faces = rises.setdefault((float(strip.start), float(strip.end)), [0.0, 0.0])
            faces[strip.kind - StripKind.HEAT_EXTERIOR] += float(strip.first * case.factors[strip.case])
    if len(rises) > _MOST_IN_WORDS:
        return [f"temperatures on {len(rises)} lengths"]
    degrees = member.units.temperature
    return [
        f"ΔT {figure(outer, 3)} {degrees} exterior, {figure(inner, 3)} {degrees} interior"
        + f" from {extent(start, end, member.units)}" * bool(end - start < member.length)
        for (start, end), (outer, inner) in rises.items()
    ]
