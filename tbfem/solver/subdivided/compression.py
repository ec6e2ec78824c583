"""The axial force of a first-order solution, as the load that buckles a beam."""

from __future__ import annotations

import numpy as np

from tbfem.quantities.arrays import Floats, Indices
from tbfem.quantities.units import FORCE
from tbfem.solver.curves import CONSTANT
from tbfem.solver.mesh import Mesh
from tbfem.solver.solution import Solution
from tbfem.solver.subdivided.eigen import AT_CEILING, Modes, find_modes, first_mesh
from tbfem.solver.subdivided.sampled import XI, Form, form_of_slope

# With face shear the beam's stiffness is in proportion to 1 − λ·P/GA, which may vary by this share in an element.
_STIFFNESS_CHANGE = 0.15


class Compression:
    """P = −N of a single beam, on its own mesh or any finer one.

    With face shear no factor is above `ceiling`, the least GA/P, at which the webs have no stiffness left.
    """

    def __init__(self, solution: Solution) -> None:
        self._fields, self._noise = solution.fields, float(solution.round_off(FORCE)[0])
        greatest = self._range(solution.mesh)[1]
        self.exists = bool(greatest.max() > 0)
        share = float((greatest * _shear_compliance(solution.mesh)).max())
        self.ceiling = 1 / share if share > 0 else np.inf

    @property
    def signature(self) -> tuple[str, bytes]:
        """The same for two solutions on one mesh only if their axial forces differ by no more than round-off."""
        force = self._fields.axial_force[CONSTANT : CONSTANT + 3]
        size = np.abs(force).max()
        return f"{size:.10e}", (np.round(force / size, 11) + 0.0).tobytes()

    def modes(self, mesh: Mesh, count: int) -> Modes:
        return find_modes(
            first_mesh(mesh, count),
            self._form,
            count,
            lambda on, factors: self._parts(on, factors, count),
            self.ceiling,
        )

    def _at(self, mesh: Mesh, xi: Floats) -> Floats:
        """Return P by (link, point)."""
        fields, half = self._fields, mesh.length[:, None] / 2
        starts = fields.mesh.x[fields.links]
        element = starts.searchsorted(mesh.x, side="right") - 1
        own = (mesh.x[:, None] - starts[element, None] + half * (1 + xi)) / fields.half[element, None] - 1
        constant, linear, square = fields.axial_force[CONSTANT : CONSTANT + 3, element, None]
        force = constant + own * (linear + own * square)
        return np.where((np.abs(force) > self._noise) & (half > 0), -force, 0.0)

    def _range(self, mesh: Mesh) -> tuple[Floats, Floats]:
        """Return the least and the greatest P of each link."""
        left, middle, right = self._at(mesh, np.array([-1.0, 0.0, 1.0])).T
        bend = left - 2 * middle + right
        vertex = np.clip((left - right) / np.where(bend == 0, np.inf, 2 * bend), -1.0, 1.0)
        values = np.array((left, right, self._at(mesh, vertex[:, None])[:, 0]))
        return values.min(axis=0), values.max(axis=0)

    def _form(self, mesh: Mesh) -> Form:
        return form_of_slope(mesh, self._at(mesh, XI))

    def _parts(self, mesh: Mesh, factors: Floats, count: int) -> Indices:
        """Divide a short stretch in compression until it has the modes, and grade toward where the webs give way."""
        least, greatest = self._range(mesh)
        if len(factors) < count or (least > 0).sum() < 2 * count:
            return np.where(greatest > 0, 4, 1)
        share = factors[-1] * _shear_compliance(mesh)
        # The margin at the ceiling is what the factors that lie there are found to.
        margin = np.maximum(1 - share * greatest, (1 - AT_CEILING) / _STIFFNESS_CHANGE)
        parts = np.ceil(share * (greatest - least) / (_STIFFNESS_CHANGE * margin))
        return np.asarray(np.clip(parts, 1, 8), dtype=np.intp)


def _shear_compliance(mesh: Mesh) -> Floats:
    has_shear = mesh.member.face_shear
    compliance: Floats = mesh.on_links(
        lambda s: (1 / s.shear_stiffness if has_shear and s.shear_stiffness is not None else 0.0,)
    )[0]
    return compliance
