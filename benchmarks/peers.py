"""The same beam in tbfem and in each peer, from building the model to having the answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

import tbfem
from tbfem.quantities.arrays import Floats

SPAN, LOAD, THRUST = 3000.0, 1.0, 100e3
E, DISTANCE, CORE = 68_950.0, 93.99, 160 * 4.988 / 24
AREAS, INERTIAS = (364.11, 1225.67), (8258.0, 3.562e6)
# A cycle of line loads, in N/mm, under which the core slides one way and then the other.
CYCLE, SLIP_STRENGTH = (6.0, 0.0, -4.8, 0.0), 10.0
# Aluminium of 2700 kg/m³, in tonnes a millimetre.
MASS = 2.7e-9 * sum(AREAS)
SHARES: dict[Literal["exterior", "interior"], float] = {
    "exterior": AREAS[0] / sum(AREAS),
    "interior": AREAS[1] / sum(AREAS),
}
RIGID_INERTIA = sum(INERTIAS) + DISTANCE**2 * AREAS[0] * AREAS[1] / sum(AREAS)


def model(
    spans: int = 2, core: float | str = CORE, span: float | str = SPAN, loads: int = 0, thrust: float = 0.0
) -> tbfem.Model:
    """The Huang section on equal spans under a line load. `loads` point loads of zero add as many nodes.

    A `thrust` on both ends, shared by the faces so that it bends nothing by itself, makes it a second-order model.
    """

    def times(count: int) -> float | str:
        return f"{count} * {span}" if isinstance(span, str) else count * span

    section = tbfem.Section(
        centroid_distance=DISTANCE,
        exterior=tbfem.Face(area=AREAS[0], inertia=INERTIAS[0], air_side=10.55, core_side=7.45),
        interior=tbfem.Face(area=AREAS[1], inertia=INERTIAS[1], air_side=74.46, core_side=68.54),
        core=tbfem.Core(stiffness=core),
    )
    ends = ((0.0, 1), (times(spans), -1)) if thrust else ()
    return tbfem.Model(
        units="mm-N",
        parameters={"L": SPAN, "k": CORE} if isinstance(span, str) else {},
        sections={"huang": section},
        beam=tbfem.Beam(length=times(spans), second_order=bool(thrust)),
        supports=[tbfem.Support(at=times(index), type="roller" if index else "pin") for index in range(spans + 1)],
        loads=[
            tbfem.LineLoad(intensity=LOAD),
            *(
                tbfem.AxialLoad(at=at, force=sign * thrust * share, face=face)
                for at, sign in ends
                for face, share in SHARES.items()
            ),
            *(tbfem.PointLoad(at=spans * SPAN * (index + 0.5) / loads, force=0.0) for index in range(loads)),
        ],
    )


def with_tbfem(spans: int = 2, core: float = CORE, loads: int = 0) -> float:
    return tbfem.solve(model(spans, core, loads=loads))["default"].deflection.max.value


def with_table(elements: int) -> float:
    """Give the line load as a table, each row of which makes a node."""
    table = tbfem.TableLoad(points=[(x, LOAD) for x in np.linspace(0, 2 * SPAN, elements + 1).tolist()])
    return tbfem.solve(model().replace(loads=[table]))["default"].deflection.max.value


def with_sweep(beams: int) -> tbfem.Sweep:
    """Vary the span and the core. The first beam is the one that the peers solve."""
    values = {"L": np.linspace(SPAN, 4000, beams // 100), "k": np.linspace(CORE, 80, 100)}
    return tbfem.sweep(model(core="k", span="L"), values)


def frequencies_with_tbfem(spans: int = 2) -> Sequence[float]:
    return tbfem.modes(model(spans), count=3).frequencies


def second_order_with_tbfem(spans: int = 2) -> float:
    """Return the deflection at the middle of the first span."""
    return float(tbfem.solve(model(spans, thrust=THRUST))["default"].deflection(SPAN / 2))


def cycle_with_tbfem() -> Floats:
    """Return, at the end of each step, the deflection at the middle of the first span and the slip at its start."""
    elastic = model()
    section = elastic.sections["huang"].replace(core=tbfem.Core(stiffness=CORE, slip_strength=SLIP_STRENGTH))
    steps = [f"load {load}" if load else "unloaded" for load in CYCLE]
    loads = [tbfem.LineLoad(intensity=load, case=step) for load, step in zip(CYCLE, steps, strict=True) if load]
    # `solve` solves each case alone as well, which the peer does not; but a user has no other way to a history.
    cycled = elastic.replace(sections={"huang": section}, loads=loads, histories={"cycle": steps})
    ends = tbfem.solve(cycled).histories["cycle"]
    return np.array([(end.deflection(SPAN / 2), end.slip(0.0)) for end in ends])


def _opensees_beam(per_span: int, solver: str = "BandSPD", transformation: str = "Linear", slips: bool = False) -> Any:
    """Two chains of beam elements that share w and φ, tied by a slip spring at each node.

    Putting both chains on one line and giving the exterior a rigid offset keeps the slip u2 − u1 + D·φ exact.
    """
    import openseespy.opensees as ops

    count, step = 2 * per_span, SPAN / per_span
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf(transformation, 1)
    ops.geomTransf(transformation, 2, "-jntOffset", 0.0, DISTANCE, 0.0, DISTANCE)
    for tag, stiffness in ((1, CORE * step), (2, CORE * step / 2)):
        if slips:
            ops.uniaxialMaterial("ElasticPP", tag, stiffness, SLIP_STRENGTH / CORE)
        else:
            ops.uniaxialMaterial("Elastic", tag, stiffness)
    for index in range(count + 1):
        inner, outer = 2 * index + 1, 2 * index + 2
        ops.node(inner, index * step, 0.0)
        ops.node(outer, index * step, 0.0)
        ops.equalDOF(inner, outer, 2, 3)
        ops.element("zeroLength", 3 * index + 1, inner, outer, "-mat", 2 if index in (0, count) else 1, "-dir", 1)
        if index:
            ops.element("elasticBeamColumn", 3 * index + 2, inner - 2, inner, AREAS[1], E, INERTIAS[1], 1)
            ops.element("elasticBeamColumn", 3 * index + 3, outer - 2, outer, AREAS[0], E, INERTIAS[0], 2)
        if index % per_span == 0:
            ops.fix(inner, int(index == 0), 1, 0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(solver)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    return ops


def _load(ops: Any, per_span: int) -> None:
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *range(5, 6 * per_span + 3, 3), "-type", "-beamUniform", -LOAD)


def with_opensees(per_span: int = 48) -> float:
    ops = _opensees_beam(per_span)
    _load(ops, per_span)
    ops.analyze(1)
    return max(float(-ops.nodeDisp(2 * index + 1, 2)) for index in range(2 * per_span + 1))


def frequencies_with_opensees(per_span: int, solver: str = "BandSPD") -> Sequence[float]:
    """Lump the mass on w alone. ARPACK then works on the solver's factors."""
    ops = _opensees_beam(per_span, solver)
    for index in range(1, 2 * per_span):
        ops.mass(2 * index + 1, 0.0, MASS * SPAN / per_span, 0.0)
    return [value**0.5 / (2 * np.pi) for value in ops.eigen("-genBandArpack", 3)]


def second_order_with_opensees(per_span: int, solver: str = "BandSPD") -> float:
    """Two linear steps are enough: the first finds the axial force, whose total then stays the same."""
    ops = _opensees_beam(per_span, solver, "PDelta")
    _load(ops, per_span)
    # The exterior's node lies on the interior's line, so its force brings a moment.
    for inner, force in ((1, THRUST), (4 * per_span + 1, -THRUST)):
        ops.load(inner, force * SHARES["interior"], 0.0, -force * SHARES["exterior"] * DISTANCE)
        ops.load(inner + 1, force * SHARES["exterior"], 0.0, 0.0)
    ops.analyze(2)
    return float(-ops.nodeDisp(per_span + 1, 2))


def cycle_with_opensees(per_span: int, increments: int, algorithm: str = "Newton", solver: str = "BandSPD") -> Floats:
    """Take each step in equal increments. The answer is nan if one of them does not converge."""
    ops = _opensees_beam(per_span, solver, slips=True)
    ops.timeSeries("Path", 1, "-dt", 1.0, "-values", 0.0, *CYCLE, CYCLE[-1])
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *range(5, 6 * per_span + 3, 3), "-type", "-beamUniform", -1.0)
    ops.test("NormDispIncr", 1e-4, 50)
    ops.algorithm(algorithm)
    ops.integrator("LoadControl", 1 / increments)
    ends = []
    for _ in CYCLE:
        if ops.analyze(increments):
            return np.full((len(CYCLE), 2), np.nan)
        ends.append((-ops.nodeDisp(per_span + 1, 2), ops.nodeDisp(1, 1) - ops.nodeDisp(2, 1)))
    return np.array(ends)


def with_pycba(spans: int) -> float:
    """PyCBA has no slip, so its beam is the one with a rigid core."""
    import pycba

    loads = [[span + 1, 1, LOAD] for span in range(spans)]
    analysis = pycba.BeamAnalysis([SPAN] * spans, E * RIGID_INERTIA, [-1, 0] * (spans + 1), loads)
    analysis.analyze()
    return float(-analysis.beam_results.results.D.min())
