"""Break every load down into point actions and linear strips."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, assert_never

import numpy as np

from tbfem.errors import Message
from tbfem.model import loads
from tbfem.model.document import positions_of
from tbfem.model.entry import Positions, ValueOrPair
from tbfem.model.member import SAME_POSITION, PointAction, PointKind, Restraint, Stretch, Strip, StripKind
from tbfem.model.messages import entry_path
from tbfem.model.properties import SectionProperties
from tbfem.model.structure import FaceName
from tbfem.quantities.arrays import Condition, Number, choose, stack
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, STRESS
from tbfem.resolve.pitch import Downward
from tbfem.resolve.scope import NOT_NEGATIVE, Scope
from tbfem.resolve.sections import CHOOSE_SECTIONS


class Heating(NamedTuple):
    """A temperature load as the user gave it. Each face is (air side, core side)."""

    case: str
    start: Number
    end: Number
    reference: Number
    exterior: tuple[Number, Number]
    interior: tuple[Number, Number]


class Actions:
    """Gathers the actions of each load case, and the ends of the panes that transoms make."""

    def __init__(
        self,
        scope: Scope,
        sections: Sequence[SectionProperties],
        stretches: Sequence[Stretch],
        supports: Sequence[Restraint],
        downward: Downward,
    ) -> None:
        self.scope, self.sections, self.stretches, self.supports = scope, sections, stretches, supports
        self.downward = downward
        self.is_one_piece = bool(sections) and sections[0].is_one_piece
        self.first_lateral: str | None = None
        self.cases: dict[str, int] = {}
        self.points: list[PointAction] = []
        self.strips: list[Strip] = []
        self.heatings: list[Heating] = []
        self.panes: list[tuple[Number, ...]] = []
        self._case = 0

    def add(self, load: loads.Load, entry: str) -> None:
        scope = self.scope
        self._case = self.cases.setdefault(load.case, len(self.cases))
        match load:
            case loads.PointLoad():
                kind = PointKind.FORCE
                if load.direction == "lateral":
                    kind, self.first_lateral = PointKind.LATERAL, self.first_lateral or entry
                for at in self._positions(load.at, entry):
                    self._point(kind, at, scope.number(load.force, FORCE, f"{entry}.force"))
            case loads.SpreadLoad():
                self._add_spread(load, *scope.extent(load.from_, load.to, entry), entry)
            case loads.TableLoad():
                self._table(load, entry)
            case loads.MomentLoad():
                for at in self._positions(load.at, entry):
                    self._point(PointKind.MOMENT, at, scope.number(load.moment, MOMENT, f"{entry}.moment"))
            case loads.AxialLoad():
                self._axial(load, entry)
            case loads.Settlement():
                self._settlement(load, entry)
            case _:
                assert_never(load)

    def heat(self, heating: Heating, entry: str) -> None:
        self._case = self.cases.setdefault(heating.case, len(self.cases))
        self.heatings.append(heating)
        for face in ("exterior", "interior"):
            air, core = getattr(heating, face)
            self._strip(StripKind[f"HEAT_{face.upper()}"], heating.start, heating.end, air - heating.reference)
            if core is not air and self.is_one_piece:
                self._refuse_gradient(abs(core - air) > 0, f"{entry}.{face}")
            elif core is not air:
                self._require_core_side(face, abs(core - air) > 0, heating, entry)
                self._strip(StripKind[f"GRADIENT_{face.upper()}"], heating.start, heating.end, core - air)

    def _add_spread(self, load: loads.SpreadLoad, start: Number, end: Number, entry: str) -> None:
        scope = self.scope
        match load:
            case loads.LineLoad():
                self._strip(self._across(load.direction, entry), start, end, *self._intensities(load.intensity, entry))
            case loads.AxialLineLoad():
                self._axial_strip(load, start, end, self._intensities(load.intensity, entry), entry)
            case loads.GravityLoad():
                self._gravity(load, start, end, entry)
            case loads.TriangularLoad():
                kind = self._across(load.direction, entry)
                self._trapezoid(kind, start, end, (end - start) / 2, self._intensities(load.intensity, entry)[0])
            case loads.TrapezoidalLoad():
                ramp, show = scope.number(load.ramp, LENGTH, f"{entry}.ramp", NOT_NEGATIVE), scope.units.exact
                scope.refuse(
                    (end > start) & (2 * ramp > end - start + SAME_POSITION * scope.length),
                    lambda of: (
                        f"{entry}.ramp = {show(of(ramp))} is over half the load's length ({show(of(end - start))})."
                    ),
                    f"{entry}.ramp",
                )
                kind = self._across(load.direction, entry)
                self._trapezoid(kind, start, end, ramp, self._intensities(load.intensity, entry)[0])
            case loads.TemperatureLoad():
                reference = scope.temperature(load.reference, f"{entry}.reference")
                exterior = self._surfaces(load.exterior, f"{entry}.exterior")
                interior = self._surfaces(load.interior, f"{entry}.interior")
                self.heat(Heating(load.case, start, end, reference, exterior, interior), entry)
            case loads.WindLoad():
                self._wind(load, start, end, entry)
            case loads.SelfWeight():
                self._self_weight(load.direction, start, end, entry)

    def _positions(self, at: Positions, entry: str) -> Sequence[Number]:
        if isinstance(at, float):
            return (self.scope.position(at, f"{entry}.at"),)
        return [self.scope.position(*position) for position in positions_of(at, entry)]

    def _across(self, direction: str, entry: str) -> StripKind:
        if direction != "lateral":
            return StripKind.TRANSVERSE
        self.first_lateral = self.first_lateral or entry
        return StripKind.LATERAL

    def _along(self, face: FaceName) -> str:
        """Name the kind of an axial action. One piece takes them all where it is held."""
        return "AXIAL_INTERIOR" if self.is_one_piece or face == "interior" else "AXIAL_EXTERIOR"

    def _axial(self, load: loads.AxialLoad, entry: str) -> None:
        positions = self._positions(load.at, entry)
        force = self.scope.number(load.force, FORCE, f"{entry}.force")
        offset = self.scope.optional(load.offset, LENGTH, f"{entry}.offset")
        for at in positions:
            self._point(PointKind[self._along(load.face)], at, force)
            if offset is not None:
                self._point(PointKind.MOMENT, at, -force * offset)

    def _axial_strip(
        self, load: loads.AxialLineLoad | loads.GravityLoad, start: Number, end: Number, ends: list[Number], entry: str
    ) -> None:
        self._strip(StripKind[self._along(load.face)], start, end, *ends)
        if (offset := self.scope.optional(load.offset, LENGTH, f"{entry}.offset")) is not None:
            self._strip(StripKind.MOMENT, start, end, *(-intensity * offset for intensity in ends))

    def _gravity(self, load: loads.GravityLoad, start: Number, end: Number, entry: str) -> None:
        along, across = self.downward
        share = choose(across < 0, -across, across) if load.projected else 1.0
        ends = [share * intensity for intensity in self._intensities(load.intensity, entry)]
        self._axial_strip(load, start, end, [along * intensity for intensity in ends], entry)
        if np.any(across):
            self._strip(StripKind.TRANSVERSE, start, end, *(across * intensity for intensity in ends))

    def _settlement(self, load: loads.Settlement, entry: str) -> None:
        scope = self.scope
        at = scope.position(load.at, f"{entry}.at")
        if load.deflection is None and load.axial is None:
            scope.complain(f"{entry}.deflection", "is missing. A settlement needs it, or axial, or both.", ["loads"])
        if load.deflection is not None:
            self._require_support(at, [support.deflection for support in self.supports], "deflection", entry)
            self._point(PointKind.SETTLEMENT, at, scope.number(load.deflection, LENGTH, f"{entry}.deflection"))
        if load.axial is not None:
            holds = [support.axial_exterior + support.axial_interior for support in self.supports]
            self._require_support(at, holds, "the beam axially", entry)
            self._point(PointKind.AXIAL_SETTLEMENT, at, scope.number(load.axial, LENGTH, f"{entry}.axial"))

    def _point(self, kind: PointKind, at: Number, value: Number) -> None:
        self.points.append(PointAction(self._case, kind, at, value))

    def _strip(self, kind: StripKind, start: Number, end: Number, first: Number, last: Number | None = None) -> None:
        self.strips.append(Strip(self._case, kind, start, end, first, first if last is None else last))

    def _trapezoid(self, kind: StripKind, start: Number, end: Number, ramp: Number, peak: Number) -> None:
        self._strip(kind, start, start + ramp, 0.0, peak)
        self._strip(kind, start + ramp, end - ramp, peak)
        self._strip(kind, end - ramp, end, peak, 0.0)

    def _intensities(self, intensity: ValueOrPair, entry: str) -> list[Number]:
        if isinstance(intensity, float | int | str):
            return [self.scope.number(intensity, LINE_LOAD, f"{entry}.intensity")]
        return [self.scope.number(end, LINE_LOAD, f"{entry}.intensity[{side}]") for side, end in enumerate(intensity)]

    def _surfaces(self, temperature: loads.Temperature, entry: str) -> tuple[Number, Number]:
        if isinstance(temperature, loads.FaceTemperature):
            air = self.scope.temperature(temperature.air_side, f"{entry}.air_side")
            return air, self.scope.temperature(temperature.core_side, f"{entry}.core_side")
        uniform = self.scope.temperature(temperature, entry)
        return uniform, uniform

    def _wind(self, load: loads.WindLoad, start: Number, end: Number, entry: str) -> None:
        scope = self.scope
        pressure = scope.number(load.pressure, STRESS, f"{entry}.pressure")
        widths = [scope.number(w, LENGTH, f"{entry}.widths[{i}]", NOT_NEGATIVE) for i, w in enumerate(load.widths)]
        if not 1 <= len(widths) <= 2:
            scope.complain(f"{entry}.widths", "needs the bay on each side of the mullion, or one bay for a jamb.")
        cuts = [self._transom(at, start, end, f"{entry}.transoms[{i}]") for i, at in enumerate(load.transoms)]
        ordered = np.sort(stack(cuts, scope.count), axis=0)
        edges = (start, *(ordered if scope.count > 1 else ordered[:, 0].tolist()), end)
        if cuts:
            self.panes.append(edges)
        if load.shape == "uniform":
            self._strip(StripKind.TRANSVERSE, start, end, pressure * sum(widths) / 2)
            return
        for low, high in pairwise(edges):
            height = high - low
            for width in widths:
                ramp = choose(width < height, width, height) / 2
                self._trapezoid(StripKind.TRANSVERSE, low, high, ramp, pressure * ramp)
                through_transoms = pressure * (width * height / 2 - ramp * (height - ramp))
                self._point(PointKind.FORCE, low, through_transoms / 2)
                self._point(PointKind.FORCE, high, through_transoms / 2)

    def _transom(self, value: float | str, start: Number, end: Number, entry: str) -> Number:
        at, slack, show = (
            self.scope.number(value, LENGTH, entry),
            SAME_POSITION * self.scope.length,
            self.scope.units.exact,
        )
        self.scope.refuse(
            (at < start - slack) | (at > end + slack),
            lambda of: f"{entry} = {show(of(at))} lies outside the load, from {show(of(start))} to {show(of(end))}.",
            entry,
        )
        return at

    def _self_weight(self, direction: loads.Gravity, start: Number, end: Number, entry: str) -> None:
        sign = -1.0 if direction in ("up", "outward") else 1.0
        along, across = self.downward if direction in ("down", "up") else (0.0, 1.0)
        if np.any(along):
            kinds = [StripKind[self._along("exterior")], StripKind[self._along("interior")]]
            self._weigh(kinds, sign * along, start, end)
        if np.any(across):
            self._weigh([self._across(direction, entry)] * 2, sign * across, start, end)

    def _weigh(self, kinds: Sequence[StripKind], share: Number, start: Number, end: Number) -> None:
        """Load the whole range with the beam's own section, and each segment with its difference from that."""
        if not self.sections:
            return
        weights = [_face_weights(section) for section in self.sections]
        for face, kind in enumerate(kinds):
            self._strip(kind, start, end, share * weights[0][face])
            for stretch in self.stretches:
                extra = weights[stretch.section][face] - weights[0][face]
                self._strip(kind, *_overlap(stretch, start, end), share * extra)

    def _table(self, load: loads.TableLoad, entry: str) -> None:
        scope = self.scope
        if load.file is not None and not load.points:
            return  # not read, and the reader has said why
        if load.file is not None or len(load.points) < 2:
            scope.complain(entry, "needs either a file, or at least two points of [position, intensity].")
            return
        positions, intensities = np.array(load.points).T
        if (backward := np.flatnonzero(np.diff(positions) < 0)).size:
            scope.complain(f"{entry}.points[{backward[0] + 1}]", "lies before the point above it.")
        scope.extent(float(positions[0]), float(positions[-1]), entry)
        scope.number(
            float(np.abs(intensities).max()), LINE_LOAD, Message(f"{entry}: the greatest intensity", entry=entry)
        )
        x = (positions * scope.convert(1.0, LENGTH)).tolist()
        q = (intensities * scope.convert(1.0, LINE_LOAD)).tolist()
        case, kind = self._case, StripKind.TRANSVERSE
        self.strips.extend(Strip(case, kind, *row) for row in zip(x, x[1:], q, q[1:], strict=False))

    def _require_support(self, at: Number, holds: Sequence[Number], what: str, entry: str) -> None:
        scope = self.scope
        positions = stack([support.at for support in self.supports], scope.count)
        free = stack(holds, scope.count) == 0
        scope.refuse(
            ((np.abs(positions - at) > SAME_POSITION * scope.length) | free).all(axis=0),
            lambda of: (
                f"{entry}.at = {scope.units.exact(of(at))} is at no support that holds {what}, so nothing can settle."
            ),
            f"{entry}.at",
            relies_on=("supports",),
        )

    def _refuse_gradient(self, graded: Condition, entry: str) -> None:
        self.scope.refuse(
            graded,
            lambda _: f"{entry} has a core side, but the section is one piece. Give the temperature of its surface.",
            entry,
            relies_on=CHOOSE_SECTIONS,
        )

    def _require_core_side(self, face: str, graded: Number, heating: Heating, entry: str) -> None:
        covered: list[Number] = [heating.end - heating.start, *([0.0] * len(self.sections))]
        for stretch in self.stretches:
            low, high = _overlap(stretch, heating.start, heating.end)
            covered[0] = covered[0] - (high - low)
            covered[stretch.section] = covered[stretch.section] + (high - low)
        for section, length in zip(self.sections, covered, strict=False):
            if getattr(section, face).core_side is None:
                lacking = entry_path(["sections", section.name, face, "core_side"])
                self.scope.refuse(
                    np.logical_and(graded, length > SAME_POSITION * self.scope.length),
                    lambda _, lacking=lacking: f"{entry}.{face} varies across the face, which needs {lacking}.",  # type: ignore[misc]
                    f"{entry}.{face}",
                    relies_on=CHOOSE_SECTIONS,
                )


def _overlap(stretch: Stretch, start: Number, end: Number) -> tuple[Number, Number]:
    return np.clip(stretch.start, start, end), np.clip(stretch.end, start, end)


def _face_weights(section: SectionProperties) -> tuple[Number, Number]:
    """Return the weight per length on each face. The faces share the core's, and the interior carries the insert."""
    insert = section.insert.weight if section.insert and section.insert.weight is not None else 0.0
    exterior, interior = (
        face.area * face.unit_weight + section.core.weight / 2 for face in (section.exterior, section.interior)
    )
    return exterior, interior + insert
