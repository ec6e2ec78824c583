"""Figures for the calibration, the hand calculation and the anchor plate."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbfem.design.bracket import BracketCheck
from tbfem.quantities.units import FORCE, INERTIA, LENGTH, STRESS, SYSTEMS
from tbfem.standards import en14024
from tbfem.studies.calibrate import READING_ERROR, Calibration
from tbfem.studies.handcalc import HandCalculation
from tbfem.writers.plots.bow import core_axis
from tbfem.writers.plots.scales import read_as
from tbfem.writers.plots.style import EXTERIOR, GREY, INK, INTERIOR, fit, label_axes, line_style, styled

_MOST_CURVES = 8


def _single() -> tuple[Figure, Axes]:
    picture = Figure(figsize=(6.75, 4.4), layout="constrained")
    return picture, picture.add_subplot()


@styled
def draw_calibration(fits: Sequence[tuple[str, Calibration]], joint: float | None = None) -> Figure:
    """Draw deflection against the core, as TIR-A8's Figure 35 does, with each reading and its 1% band."""
    picture, axes = _single()
    units, cores = SYSTEMS[fits[0][1].units], [each.shear_modulus or each.stiffness for _, each in fits]
    values = np.geomspace(min(cores) / 100, max(cores) * 100, 120)
    for index, ((label, each), core) in enumerate(list(zip(fits, cores, strict=True))[:_MOST_CURVES]):
        style = line_style(index)
        axes.semilogx(values, each.curve(values), label=f" {fit(label, 20)}: {units.show(core, STRESS)}", **style)
        axes.plot(core, each.deflection, "o", color=style["color"], markersize=5)
    if len(fits) == 1:
        only = fits[0][1]
        axes.axhspan(
            only.deflection * (1 - READING_ERROR),
            only.deflection * (1 + READING_ERROR),
            color=EXTERIOR,
            alpha=0.3,
            linewidth=0,
            label="the reading ± 1%",
        )
        axes.axvspan(
            max(only.low, values[0]),
            min(only.high, values[-1]),
            color=INTERIOR,
            alpha=0.15,
            linewidth=0,
            label="cores within that",
        )
        bounds = {"no core": only.deflection_with_no_core, "rigid core": only.deflection_with_rigid_core}
        for index, (name, bound) in enumerate(bounds.items(), 1):
            axes.axhline(bound, linewidth=1, label=name, color=GREY, linestyle=line_style(index)["linestyle"])
    if joint is not None:
        axes.axvline(joint, color=GREY, linewidth=2, alpha=0.6, label=f"all together: {units.show(joint, STRESS)}")
    label_axes(
        axes,
        core_axis(axes, fits[0][1].shear_modulus is not None, units),
        ("deflection", read_as(axes.yaxis, LENGTH, units)),
    )
    axes.set_title("Calibration of the core")
    picture.legend(loc="outside lower center", ncols=3)
    return picture


@styled
def draw_inertia(worked: HandCalculation) -> Figure:
    """Draw the hand method's Ie against span, as TIR-A8's Figure 33 does, with the solver's as points."""
    picture, axes = _single()
    simple, units = worked.simple_span, SYSTEMS[worked.units]
    section = simple.section
    spans = [(span.end - span.start, span.figures["Ie"]) for span in worked.spans if span.figures["Ie"]]
    lengths = np.linspace(0.05, 2.0, 80) * simple.span
    beams = [replace(simple, span=length, ramp=simple.ramp * length / simple.span) for length in lengths.tolist()]
    axes.plot(lengths, [beam.effective_inertia for beam in beams], label=f"Ie, {simple.shape} load", **line_style(0))
    if section.web_area is not None:
        axes.plot(
            lengths,
            np.array([beam.effective_inertia_with_face_shear for beam in beams]),
            label="I′e, with face shear",
            **line_style(1),
        )
    axes.plot(
        lengths,
        [en14024.effective_inertia(section, beam.span) for beam in beams],
        label="Ie of EN 14024",
        **line_style(2),
    )
    for name, stiffness in (("I", section.total_stiffness), ("Io", section.own_stiffness)):
        inertia = float(section.inertia(stiffness))
        axes.axhline(inertia, color=GREY, linewidth=0.8)
        axes.annotate(name, (1, inertia), (3, 0), ("axes fraction", "data"), "offset points", va="center")
    if spans:
        axes.plot(
            *zip(*spans, strict=True),
            "o",
            color=INK,
            markerfacecolor="white",
            label="Ie of this model, by finite elements",
        )
    axes.set(xlim=(0, lengths[-1]), ylim=(0, None))
    axes.set_title("Effective inertia of a simple span")
    label_axes(axes, ("span", units.length), ("inertia", read_as(axes.yaxis, INERTIA, units)))
    picture.legend(loc="outside lower center", ncols=2)
    return picture


@styled
def draw_domain(check: BracketCheck) -> Figure:
    picture, axes = _single()
    (plate, published), unit = (check.plate, check.domain), SYSTEMS[check.units].label(FORCE)
    rays = [(math.sin(angle), math.cos(angle)) for angle in np.linspace(0, math.pi / 2, 61)]

    def boundary(*checks: str) -> list[tuple[float, ...]]:
        return list(
            zip(
                *((shear * (reach := plate.reach(tension, shear, checks)), tension * reach) for tension, shear in rays),
                strict=True,
            )
        )

    shear, tension = boundary()
    axes.fill((0, *shear), (0, *tension), color=INTERIOR, alpha=0.18, linewidth=0, label="passes every check")
    for index, (name, label) in enumerate(
        (("gross_section", "gross section (I)"), ("net_section", "net section (II)"), ("bolts", "bolts")), 1
    ):
        axes.plot(*boundary(name), label=label, **line_style(index))
    if plate.neck_share:
        axes.axhline(plate.neck / plate.neck_share, label="neck", **line_style(4))
    if published:
        corner = published.tension_alone
        axes.plot(
            (published.shear, published.shear - published.slope * corner, 0),
            (0, corner, corner),
            label="published domain",
            **line_style(0),
        )
    for passes, marker, label in ((True, "o", "load that passes"), (False, "X", "load that fails")):
        if points := [
            (abs(load.shear), abs(load.tension)) for load in check.loads if (load.utilisation <= 1) == passes
        ]:
            axes.plot(*zip(*points, strict=True), marker, color=INK, markersize=6, clip_on=False, label=label)
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.set_title(fit(f"Strength domain: {check.title or 'anchor plate'}", 75))
    label_axes(axes, ("shear |V|", unit), ("tension N", unit))
    picture.legend(loc="outside lower center", ncols=4)
    return picture
