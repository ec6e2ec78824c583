"""Every field of a solved case, as an exact curve over each element."""

from __future__ import annotations

from math import factorial

import numpy as np

from tbfem.model.member import SAME_POSITION
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Indices, Number
from tbfem.quantities.lazy import lazy
from tbfem.solver.curves import CONSTANT, derivatives, integral, mean_and_rise
from tbfem.solver.element import BEND, SHORT, SLIP, STRETCH, SWAY, Elements, Rigidity
from tbfem.solver.extremes import find_candidates
from tbfem.solver.loading import Loading, set_slip_drive
from tbfem.solver.mesh import Mesh
from tbfem.solver.system import State

# A short element's slip is a Taylor series. Each step of two degrees scales a term by r² and these factors.
_STEPS = 7
_EVEN_TAIL = np.array([[factorial(4) / factorial(4 + 2 * step)] for step in range(_STEPS)])
_ODD_TAIL = np.array([[factorial(3) / factorial(3 + 2 * step)] for step in range(_STEPS)])
_ONE_TO_THREE = np.array([[1.0], [2.0], [3.0]])
_LONG_TERMS = 8  # two exponentials and a quintic


class Fields:
    """Each public attribute that is named after a field is its curve. They are worked out on first use."""

    def __init__(
        self, mesh: Mesh, elements: Elements, loading: Loading, state: State, lateral: Fields | None = None
    ) -> None:
        self._lateral = lateral
        self.mesh, self._elements, self._loading, self._state = mesh, elements, loading, state
        self.links: Indices = mesh.length.nonzero()[0]
        self.half = elements.half[self.links]
        self._true_r = elements.r[self.links]
        self.r = np.maximum(self._true_r, SHORT)
        self._rigidity = Rigidity(*[values[self.links] for values in elements.rigidity])
        self._forces = state.forces.take(self.links, axis=0).T
        self._left = state.motion.take(self.links, axis=0).T
        self._short = (self._true_r < SHORT).nonzero()[0]
        self._steps = 1
        if len(self._short):
            reach = _ODD_TAIL[:, 0] * self._true_r[self._short].max() ** (2 * np.arange(_STEPS))
            self._steps = int((reach > 1e-17).sum())
        self._shape = (_LONG_TERMS + 2 * (self._steps - 1), len(self.links))

    def positions(self, element: Indices, xi: Floats) -> Floats:
        """Return x at points of the elements. It is exactly a node's position at either end."""
        link = self.links[element]
        reach = self.half[element]
        return np.where(xi < 0, self.mesh.x[link] + (1 + xi) * reach, self.mesh.x[link + 1] - (1 - xi) * reach)

    def locate(self, x: Floats) -> tuple[Indices, Floats]:
        """Return the element and ξ of positions on a single beam: just right of a node, or left of the last."""
        starts = self.mesh.x[self.links]
        element = np.maximum(starts.searchsorted(x + SAME_POSITION * self.mesh.x[-1], side="right") - 1, 0)
        return element, np.clip((x - starts[element]) / self.half[element] - 1.0, -1.0, 1.0)

    @lazy
    def line_load(self) -> Floats:
        curve = np.zeros(self._shape)
        curve[CONSTANT : CONSTANT + 2] = self._loading.transverse[:, self.links]
        return curve

    @lazy
    def shear(self) -> Floats:
        linear, quadratic = (term[self.links] for term in self._loading.shear)
        curve = np.zeros(self._shape)
        curve[CONSTANT], curve[CONSTANT + 1], curve[CONSTANT + 2] = self._forces[SWAY] - quadratic, linear, quadratic
        return curve

    @lazy
    def moment(self) -> Floats:
        slope = self.shear[CONSTANT : CONSTANT + 3]
        if axial := self._loading.axial:
            slope = slope.copy()
            slope[:2] += axial.moment[:, self.links]
        return self._from_slope(slope, -self._forces[BEND])

    @lazy
    def axial_force(self) -> Floats:
        slope = np.zeros((3, len(self.links)))
        if axial := self._loading.axial:
            slope[:2] = -(axial.exterior + axial.interior)[:, self.links]
        return self._from_slope(slope, self._forces[STRETCH])

    def _from_slope(self, slope: Floats, mean_of_ends: Floats) -> Floats:
        curve = np.zeros(self._shape)
        curve[CONSTANT + 1 : CONSTANT + 4] = slope * (self.half / _ONE_TO_THREE)
        curve[CONSTANT] = mean_of_ends - curve[CONSTANT + 2]
        return curve

    @lazy
    def slip_angle(self) -> Floats:
        """γ = s/D, from γ'' − r²·γ = g0 + g1·ξ + g2·ξ²."""
        if self.mesh.member.is_one_piece:
            return np.zeros(self._shape)
        rigidity, square = self._rigidity, self.half * self.half
        drive = self.shear[CONSTANT : CONSTANT + 3] * (-square / rigidity.own)
        if axial := self._loading.axial:
            drive[:2] += axial.slip[:, self.links] * square
        if self._loading.set_slip is not None:
            drive[:2] += set_slip_drive(rigidity, self._loading.set_slip[:, self.links]) * square
        left, right = self._left[2] / rigidity.distance, self._state.motion[self.links + 1, 2] / rigidity.distance
        middle, rise = 0.5 * (right + left), 0.5 * (right - left)

        curve, inverse = np.zeros(self._shape), -1 / (self.r * self.r)
        curve[CONSTANT : CONSTANT + 3] = drive * inverse
        curve[CONSTANT] -= 2 * curve[CONSTANT + 2] * inverse
        far = np.exp(-2 * self.r)
        even = (middle - curve[CONSTANT] - curve[CONSTANT + 2]) / (1 + far)
        odd = (rise - curve[CONSTANT + 1]) / (1 - far)
        curve[0], curve[1] = even - odd, even + odd
        if len(short := self._short):
            curve[:, short] = self._slip_series(drive[:, short], middle[short], rise[short])
        return curve

    def _slip_series(self, drive: Floats, middle: Floats, rise: Floats) -> Floats:
        """Take the slope from the mode's force, since the ends of a very short element cannot give it."""
        short = self._short
        links, r = self.links[short], self._true_r[short]
        square, gradient = r * r, self._forces[SLIP, short] / self._rigidity.series[short]
        if thermal := self._loading.thermal:
            gradient = gradient + thermal.slip_gradient[links]
        end_slope = self.half[short] * gradient + square * self._elements.t0[links] * rise
        powers = square ** np.arange(self._steps)[:, None]
        even_tail, odd_tail = _EVEN_TAIL[: self._steps] * powers, _ODD_TAIL[: self._steps] * powers
        tail, cosh = even_tail.sum(axis=0), np.cosh(r)

        curve = np.zeros((self._shape[0], len(short)))
        series = curve[CONSTANT:]
        series[0] = (middle - drive[0] / 2 - tail * (square * drive[0] / 24 + drive[2] / 12)) / cosh
        series[1] = (end_slope - drive[1] * (0.5 + square * tail / 24)) / cosh
        series[2] = (square * series[0] + drive[0]) / 2
        series[3:-1:2] = odd_tail * ((square * series[1] + drive[1]) / 6)
        series[4::2] = even_tail * ((square * series[2] + drive[2]) / 12)
        return curve

    @lazy
    def _mean_rotation(self) -> Floats:
        """ψ = φ − ν·γ."""
        rigidity = self._rigidity
        slope = self.moment * (-self.half / rigidity.total)
        if thermal := self._loading.thermal:
            slope[CONSTANT] -= self.half * thermal.curvature[self.links]
        return integral(slope, self.r, self._left[1] - rigidity.share * self._left[2] / rigidity.distance)

    @lazy
    def rotation(self) -> Floats:
        return self._mean_rotation + self._rigidity.share * self.slip_angle

    @lazy
    def slope(self) -> Floats:
        """w′, which is the faces' rotation and their shear strain."""
        return (
            self.rotation + self.shear * self._rigidity.shear_compliance
            if self.mesh.member.face_shear
            else self.rotation
        )

    @lazy
    def deflection(self) -> Floats:
        return integral(self.slope * self.half, self.r, self._left[0])

    @lazy
    def slip(self) -> Floats:
        return self.slip_angle * self._rigidity.distance

    @lazy
    def set_slip(self) -> Floats:
        curve = np.zeros(self._shape)
        if self._loading.set_slip is not None:
            curve[CONSTANT : CONSTANT + 2] = self._loading.set_slip[:, self.links]
        return curve

    @lazy
    def elastic_slip(self) -> Floats:
        return self.slip if self._loading.set_slip is None else self.slip - self.set_slip

    @lazy
    def elastic_flow(self) -> Floats:
        return self.elastic_slip * self._rigidity.core

    @lazy
    def shear_flow(self) -> Floats:
        """A set slip is linear in each element, so where the core slides the elastic law ripples about the flow."""
        if (state := self.mesh.core_state) is None or self._loading.set_slip is None:
            return self.elastic_flow
        found, peak = find_candidates(self.elastic_flow[None], self.r), np.zeros(len(self.links))
        np.maximum.at(peak, found.element, np.abs(found.value))
        strength, nodal = state.strength[0, self.links], np.zeros(self._shape)
        nodal[CONSTANT : CONSTANT + 2] = mean_and_rise(state.flow[:, self.links])
        is_nodal = (state.is_nodal[0, self.links] > 0) | ((strength > 0) & (peak > strength))
        return np.where(is_nodal, nodal, self.elastic_flow)

    @lazy
    def mean_axial(self) -> Floats:
        """u0, the EA-weighted mean of the faces' axial displacements."""
        slope = self.axial_force * (self.half / self._rigidity.axial)
        if thermal := self._loading.thermal:
            slope[CONSTANT] += self.half * thermal.stretch[self.links]
        return integral(slope, self.r, (self._elements.to_element[self.links, STRETCH].T * self._left).sum(axis=0))

    @lazy
    def axial_exterior(self) -> Floats:
        (offset,) = self.mesh.on_links(lambda section: (section.exterior_offset,), self.links)
        curve: Floats = self.mean_axial - offset * (self.slip_angle - self.rotation)
        return curve

    @lazy
    def axial_interior(self) -> Floats:
        (distance,) = self.mesh.on_links(lambda section: (section.distance,), self.links)
        curve: Floats = self.axial_exterior + distance * (self.slip_angle - self.rotation)
        return curve

    @property
    def axial_displacement(self) -> Floats:
        return self.mean_axial

    @lazy
    def moment_couple(self) -> Floats:
        rigidity = self._rigidity
        gradient: Floats = derivatives(self.slip_angle, self.r, 1)[1] / self.half
        if thermal := self._loading.thermal:
            gradient[CONSTANT] -= thermal.slip_gradient[self.links]
        return rigidity.series * gradient + rigidity.share * self.moment

    @lazy
    def curvature(self) -> Floats:
        """−φ', which the faces and the insert share."""
        curve = (self.moment - self.moment_couple) / self._rigidity.own
        if thermal := self._loading.thermal:
            curve[CONSTANT] += thermal.own_curvature[self.links]
        return curve

    @lazy
    def moment_insert(self) -> Floats:
        (stiffness,) = self.mesh.on_links(
            lambda s: (s.insert.modulus * s.insert.inertia if s.insert else 0.0,), self.links
        )
        curve: Floats = self.curvature * stiffness
        return curve

    def _from_the_wall(self, field: str) -> Floats:
        """That plane has no core, so its curves are short polynomials, which fit these elements as they are."""
        assert self._lateral
        curve = np.zeros(self._shape)
        curve[:_LONG_TERMS] = self._lateral.curve(field)
        return curve

    @lazy
    def lateral_deflection(self) -> Floats:
        return self._from_the_wall("deflection")

    @lazy
    def lateral_moment(self) -> Floats:
        return self._from_the_wall("moment")

    def lateral_stress(self, face: int) -> Floats:
        """E·c·M/ΣEI at a face's furthest point in the plane of the wall, or nan where that is not known."""

        def per_moment(section: SectionProperties) -> tuple[Number]:
            own, stiffness = (section.exterior, section.interior)[face], section.lateral_stiffness
            return (
                np.nan if own.lateral_side is None or stiffness is None else own.modulus * own.lateral_side / stiffness,
            )

        curve: Floats = self.lateral_moment * self.mesh.on_links(per_moment, self.links)[0]
        return curve

    @lazy
    def _faces(self) -> Floats:
        """(face, value, element): the share of N, area, E, inertia, and the distances to the air and core sides."""
        return self.mesh.on_links(
            lambda section: [
                value
                for face in (section.exterior, section.interior)
                for value in (
                    face.axial_stiffness / section.axial_stiffness, face.area, face.modulus, face.inertia,
                    face.air_side, np.nan if face.core_side is None else face.core_side,
                )
            ],
            self.links,
        ).reshape(2, 6, -1)  # fmt: skip

    @lazy
    def _face_forces(self) -> tuple[Floats, Floats]:
        pair = self.moment_couple / self._rigidity.distance
        return self.axial_force * self._faces[0, 0] - pair, self.axial_force * self._faces[1, 0] + pair

    def _stress_gradient(self, face: int) -> Floats:
        """Return E times the part of the curvature that temperature does not account for."""
        modulus = self._faces[face, 2]
        curve: Floats = self.curvature * modulus
        if thermal := self._loading.thermal:
            curve[CONSTANT] -= modulus * thermal[face][self.links]
        return curve

    def _stress(self, face: int, toward_interior: Floats) -> Floats:
        stress: Floats = self._face_forces[face] / self._faces[face, 1] + self._stress_gradient(face) * toward_interior
        return stress

    def curve(self, field: str) -> Floats:
        """Return any field of the result by its name."""
        kind, _, place = field.partition("_")
        face = int(place.startswith("interior"))
        inward = 1.0 if face else -1.0
        curve: Floats
        if kind == "force":
            curve = self._face_forces[face]
        elif kind == "moment" and place in ("exterior", "interior"):
            curve = self._stress_gradient(face) * self._faces[face, 3]
        elif kind == "stress":
            curve = self._stress(
                face, inward * self._faces[face, 4] if place.endswith("air") else -inward * self._faces[face, 5]
            )
        else:
            curve = getattr(self, field)
        return curve
