"""Which way gravity acts on the beam."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tbfem.model.structure import Beam
from tbfem.quantities.arrays import Number, choose
from tbfem.resolve.scope import Scope

# What rounding leaves of the cosine of a right angle, or of a half turn that was typed in radians.
_ROUNDING = 1e-14


class Downward(NamedTuple):
    """The parts of a unit load that acts straight down: along x, and toward the interior."""

    along: Number = -1.0
    across: Number = 0.0


def resolve_pitch(beam: Beam, scope: Scope) -> Downward:
    if beam.pitch is None:
        return Downward()
    pitch = scope.degrees(beam.pitch, "beam.pitch")
    scope.refuse(
        np.abs(pitch) > 180 * (1 + _ROUNDING),
        lambda of: f"beam.pitch = {of(pitch):.12g}° must lie from -180° to 180°.",
        "beam.pitch",
    )
    angle = np.radians(pitch)
    return Downward(_exact(-np.sin(angle)), _exact(np.cos(angle)))


def _exact(part: Number) -> Number:
    part = part if isinstance(part, np.ndarray) else float(part)
    return choose(np.abs(part) < _ROUNDING, 0.0, part)
