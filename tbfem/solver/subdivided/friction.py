"""One increment of slip: the least of ½·Δᵀ·H·Δ − bᵀ·Δ + Σ c·|Δ|, by a method that lowers it at every step."""

from __future__ import annotations

import numpy as np

from tbfem.errors import Kind, Message
from tbfem.quantities.arrays import Floats
from tbfem.solver.subdivided.core_flow import CoreFlow, NoSolution

_MOST_STEPS, _BOLD_STEPS = 2000, 6
_SLIDES_AWAY = Message(
    "slides one face away along the other, since the core's slip strength cannot hold its load.\n"
    "  Hold that face at a support, or add a connector.",
    Kind.SLIDES_AWAY,
)
_UNSETTLED = Message("has a slip that could not be settled. Check the core's stiffness and strength.", Kind.UNSETTLED)


def slide(core: CoreFlow, trial: Floats, guess: Floats, noise: float) -> tuple[Floats, Floats]:
    """Return Δ and the weighted flow g, given what g would be with no new slip. Flows under `noise` are round-off."""
    can_slide = core.strength < np.inf
    limit: Floats = np.where(can_slide, core.strength, 0.0) * core.weight
    step: Floats = guess * can_slide
    slack = np.where(can_slide, 1e-10 * limit + noise * core.weight, np.inf)
    for count in range(_MOST_STEPS):
        flow: Floats = trial - core.relief(step) if step.any() else trial
        way: Floats = np.sign(np.where(step != 0, step, flow * (np.abs(flow) > limit + slack)))
        if (np.abs(flow * way - limit * np.abs(way)) <= slack).all():
            return step, flow
        if count >= _BOLD_STEPS and count % 2 and step.any():
            # A point that is freed as soon as it sticks can zigzag, so every other step frees none.
            way = np.sign(step)
        step = _better(core, flow, limit, step, way)
        if np.abs(step).max() > core.mesh.x[-1]:
            raise NoSolution(_SLIDES_AWAY)
    raise NoSolution(_UNSETTLED)


def _better(core: CoreFlow, flow: Floats, limit: Floats, step: Floats, way: Floats) -> Floats:
    """Take Newton's step with each point sliding its `way`. Those that would turn back stick, and it is retaken."""
    excess, free = flow - way * limit, way != 0
    change = newton = core.slip_for(excess, free)
    while (turns := free & ((step + change) * way < 0)).any():
        free &= ~turns
        change = -step * ~free
        if free.any():
            change += core.slip_for(excess - core.relief(change), free)
    if change is newton:
        return step + change

    def energy(moved: Floats) -> float:
        return float(moved @ (0.5 * core.relief(moved) - flow) + limit @ (np.abs(step + moved) - np.abs(step)))

    along = _least_along(core, flow, limit, step, newton * ((step != 0) | (newton * way > 0)))
    return step + change if energy(change) < energy(along - step) else along


def _least_along(core: CoreFlow, flow: Floats, limit: Floats, step: Floats, direction: Floats) -> Floats:
    """Return the best point on a ray. The energy's slope along it jumps wherever a point passes through zero."""
    curvature = max(float(direction @ core.relief(direction)), 1e-200)
    turning = np.flatnonzero(step * direction < 0)
    turning = turning[np.argsort(-step[turning] / direction[turning])]
    at = -step[turning] / direction[turning]
    slope = limit @ (np.where(step != 0, np.sign(step), np.sign(direction)) * direction) - flow @ direction
    rests = -(slope + np.append(0.0, 2 * np.cumsum(limit[turning] * np.abs(direction[turning])))) / curvature
    piece = int(np.argmax(rests <= np.append(at, np.inf)))
    if piece and rests[piece] <= at[piece - 1]:
        best: Floats = step + at[piece - 1] * direction
        best[turning[piece - 1]] = 0.0
        return best
    return step + max(float(rests[piece]), 0.0) * direction
