"""One small diagram of what a check judges."""

from __future__ import annotations

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tbfem.analysis.results import CaseResult, Field, is_zero
from tbfem.design.rule import Check
from tbfem.model.fields import FIELDS, SURFACES, FieldKind
from tbfem.quantities.units import LENGTH, LINE_LOAD
from tbfem.writers.plots.scales import mark_supports, read_as
from tbfem.writers.plots.style import EXTERIOR, GREY, line_style, styled

_FIELDS = {
    "joint_travel": ("axial_exterior", "axial_interior", "axial_displacement"),
    "shear_flow": ("shear_flow",),
    "slip": ("slip",),
    "core_tension": ("line_load",),
    "connector": ("force_exterior",),
    "insert_stress": ("moment_insert",),
    "column_buckling": ("force_exterior", "force_interior", "axial_force"),
    "local_buckling": tuple(SURFACES),
    "plate": ("shear",),
    "web_shear": ("shear",),
}
# Their limits bound the curve itself, and not a difference or a sum.
_BOUNDED = ("stress", "shear_flow", "slip")
_KINDS = FIELDS | {"line_load": FieldKind(LINE_LOAD, "line load")}


def judged_fields(check: Check, case: CaseResult) -> list[str]:
    if check.location and check.location.field:
        return [check.location.field]
    named = _FIELDS.get(check.check, ())
    return [field for field in named if field in (*case.field_names, "moment_insert", "line_load")] or ["moment"]


@styled
def draw_governing(check: Check, case: CaseResult) -> Figure:
    """Every label stands outside the axes, so that none crosses a curve."""
    member, fields, x = case.solution.mesh.member, judged_fields(check, case), case.stations()
    picture = Figure(figsize=(6.9, 1.3))
    axes = picture.add_axes((0.09, 0.18, 0.82, 0.62))
    for index, field in enumerate(fields):
        is_naught = field in case.field_names and is_zero(case, field)
        values = 0 * x if is_naught else Field(field, case.solution)(x)
        label = _KINDS[field].title.rpartition(", ")[2] if len(fields) > 1 else None
        axes.plot(x, values, label=label, linewidth=1.1, **line_style(index))
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=1)
    is_summed = check.check == "stress" and member.has_lateral_loads
    if check.check in _BOUNDED and not is_summed and check.utilisation > 0.3:
        bounds = (-check.limit, check.limit)
        axes.hlines(bounds, 0, x[-1], color=EXTERIOR, linewidth=0.8, linestyles="dashed", label="limit")
    if check.location and (datum := check.location.datum) and check.extent:
        heights = [case[fields[0]](case.just_left(end)) for end in datum]
        axes.plot(check.extent, heights, color=EXTERIOR, linewidth=0.9, linestyle="dashed", label="measured from")
    axes.axvline(check.at, color=EXTERIOR, linewidth=3, alpha=0.3, label="checked here")
    dimension, title = _KINDS[fields[0]]
    title = (title if len(fields) == 1 else title.partition(",")[0]) + ", without lateral" * is_summed
    if fields == ["deflection"]:
        axes.invert_yaxis()
        title += ", inward drawn down"
    axes.set_title(f"{title.capitalize()} ({read_as(axes.yaxis, dimension, member.units)})", fontsize=8, y=1, pad=5)
    axes.set_xlim(-0.01 * x[-1], 1.01 * x[-1])
    axes.margins(y=0.12)
    mark_supports(axes, member)
    axes.text(1.01, 0, f"x ({member.units.label(LENGTH)})", transform=axes.transAxes, fontsize=8, va="center")
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], min_n_ticks=3))
    axes.legend(
        loc="lower right", bbox_to_anchor=(1.1, 1), ncols=6, borderpad=0, borderaxespad=0.4, columnspacing=0.8,
        handletextpad=0.4, handlelength=1.5, fontsize=6.5 if len(fields) > 2 else 7.5,
    )  # fmt: skip
    return picture
