"""What a sketch's key says of the loads that have no outline: pressures, loads along and beside the beam, and heat."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.model.member import LoadSet, Member, StripKind
from tbfem.quantities.units import FORCE, LINE_LOAD, MOMENT, STRESS, figure
from tbfem.resolve import Problem
from tbfem.resolve.typed import typed_value
from tbfem.solver.loading import Loading
from tbfem.solver.mesh import Mesh
from tbfem.writers.plots.dimensions import position
from tbfem.writers.plots.labels import with_minus
from tbfem.writers.plots.style import fit


def pressures(problem: Problem, case: str) -> list[str]:
    """Name the pressures behind a case's line loads, each with its factor."""
    member = problem.member
    factors = {member.load_cases[index]: float(factor) for index, factor in problem.cases[case].factors.items()}
    return list(
        dict.fromkeys(
            f"{fit(load.case, 24)}: "
            + f"{with_minus(figure(factor))} × " * (factor != 1)
            + with_minus(member.units.pressure.show(float(typed_value(problem.scope, load.pressure, STRESS, ""))))
            for load in problem.model.loads
            if load.type == "wind" and (factor := factors.get(load.case))
        )
    )


def spread_loads(mesh: Mesh, loading: Loading) -> Iterator[str]:
    units, spread = mesh.member.units, []
    if axial := loading.axial:
        spread += [("axial load", axial.exterior + axial.interior, LINE_LOAD), ("its moment", axial.couple, FORCE)]
    if loading.lateral is not None:
        spread.append(("lateral load", loading.lateral, LINE_LOAD))
    links = np.flatnonzero(mesh.length > 0)
    for name, (mean, rise), dimension in spread:
        ends = np.array((mean - rise, mean + rise))[:, links]
        if not (peak := ends.flat[np.abs(ends).argmax()]):
            continue
        shown = units.show(peak, dimension, 3)
        if dimension == FORCE:
            per = "m" if units.metric else "in"
            shown = f"{units.show(peak * units.value(1, per), MOMENT, 3)}/{per}"
        first, last = np.flatnonzero(np.abs(ends).max(axis=0) > 1e-9 * abs(peak))[[0, -1]]
        varies = bool(np.ptp(ends[:, first : last + 1]) > 1e-9 * abs(peak))
        over = _over(mesh.x[links[first]], mesh.x[links[last] + 1], mesh.member)
        yield f"{name} {'up to ' * varies}{with_minus(shown)}{over}"


def _over(start: float, end: float, member: Member) -> str:
    return f" from {position(start)} to {position(end)}" * bool(end - start < (1 - 1e-9) * member.length)


def temperatures(member: Member, case: LoadSet) -> Iterator[str]:
    """Give each face's rise above the reference, for each length that is heated."""
    rises: dict[tuple[float, float], list[float]] = {}
    for strip in member.strips:
        if strip.case in case.factors and strip.kind >= StripKind.HEAT_EXTERIOR:
            parts = rises.setdefault((float(strip.start), float(strip.end)), [0.0] * 4)
            parts[strip.kind - StripKind.HEAT_EXTERIOR] += float(strip.first * case.factors[strip.case])

    def face(air: float, gradient: float) -> str:
        outer, inner = (f"{with_minus(figure(rise, 3))} {member.units.temperature}" for rise in (air, air + gradient))
        return outer if outer == inner or member.is_one_piece else f"{outer} ({inner} at the core)"

    for (start, end), parts in rises.items():
        yield f"ΔT {face(*parts[::2])} exterior, {face(*parts[1::2])} interior{_over(start, end, member)}"
