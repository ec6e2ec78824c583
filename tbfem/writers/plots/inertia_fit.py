"""A maker's table of effective inertia, beside the curve of the fitted core."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from tbfem.quantities.units import INERTIA, STRESS, SYSTEMS
from tbfem.studies.inertia_calibration import InertiaCalibration
from tbfem.writers.plots.scales import read_as
from tbfem.writers.plots.style import GREY, INK, label_axes, line_style, styled
from tbfem.writers.text.calibration import inertia_method


@styled
def draw_inertia_fit(fit: InertiaCalibration) -> Figure:
    picture = Figure(figsize=(6.75, 5.4), layout="constrained")
    above, below = picture.subplots(2, sharex=True, height_ratios=(3, 1))
    units, spans = SYSTEMS[fit.units], np.array([row.span for row in fit.rows])
    along = np.linspace(0.02, 1.1, 80) * spans.max()
    core = f"{'G' if fit.shear_modulus else 'c'} = {units.show(fit.shear_modulus or fit.stiffness, STRESS)}"
    above.plot(along, fit.curve(along, fit.stiffness), label=f"the fit, {core}", **line_style(0))
    above.plot(spans, [row.inertia for row in fit.rows], "o", color=INK, markersize=4, label="the table")
    for index, (name, stiffness) in enumerate((("rigid core", np.inf), ("no core", 0.0)), 1):
        dashes = line_style(index)["linestyle"]
        above.plot(along, fit.curve(along, stiffness), color=GREY, linewidth=1, linestyle=dashes, label=name)
    above.set_title(inertia_method(fit))
    errors = np.array([100 * row.error for row in fit.rows])
    reach = max(1.0, 1.25 * np.abs(errors).max())
    below.axhline(0, color=GREY, linewidth=1)
    below.vlines(spans, 0, errors, color=INK, linewidth=1)
    below.plot(spans, errors, "o", color=INK, markersize=4)
    below.set(xlim=(0, along[-1]), ylim=(-reach, reach))
    label_axes(above, ("span", units.length), ("effective inertia", read_as(above.yaxis, INERTIA, units)))
    label_axes(below, ("span", units.length), ("misfit", "%"))
    above.set_xlabel("")
    picture.legend(loc="outside lower center", ncols=4)
    return picture
