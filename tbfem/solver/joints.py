"""Movement across joints."""

from __future__ import annotations

import numpy as np

from tbfem.quantities.arrays import Floats
from tbfem.solver.solution import Solution


def joint_jumps(solution: Solution) -> Floats:
    """Return (freedom, joint, beam): the jumps in deflection, rotation and each face's axial displacement."""
    nodes, motion = solution.mesh.joints, solution.state.motion
    jumps: Floats = np.einsum("jbfd,jbd->fjb", solution.system.to_faces[nodes], motion[nodes + 1] - motion[nodes])
    return jumps
