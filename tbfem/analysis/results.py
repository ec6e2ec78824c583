"""What one solved case offers: its fields at any x, their extremes, the reactions and the spans."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from tbfem.analysis.connections import ConnectorForce, JointForce, TipMoment, connectors_of, joints_of, tips_of
from tbfem.errors import InputError, UnstableError, quote
from tbfem.model.fields import FIELDS, SURFACES, fields_of, unit_of
from tbfem.model.member import SAME_POSITION, LoadSet
from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import Dimension
from tbfem.solver import Solution
from tbfem.solver.balance import applied_totals, reaction_totals
from tbfem.solver.curves import value_at
from tbfem.solver.extremes import find_candidates
from tbfem.solver.solution import Sliding
from tbfem.solver.spans import TIE, Bays, bay_deflections, peak_by_group, rigid_nodes, supporting_nodes
from tbfem.solver.stations import drawing_stations

_ALWAYS = ("deflection", "rotation", "shear", "moment", "moment_insert")


@dataclass(frozen=True)
class Extreme:
    """A value of a field, and where it occurs."""

    value: float
    at: float


@dataclass(frozen=True)
class Reaction:
    """What the beam puts on a support, signed as loads are. `gap` and `lateral` are None where there is none."""

    at: float
    force: float
    axial: float
    moment: float
    gap: Literal["open", "closed inward", "closed outward"] | None = None
    lateral: float | None = None


@dataclass(frozen=True)
class Span:
    """The run between two supports, or a cantilever, with its deflection of greatest magnitude."""

    start: float
    end: float
    is_cantilever: bool
    deflection: Extreme


@dataclass(frozen=True)
class Resultant:
    """A sum of forces. The moment is about x = 0 at the exterior air side."""

    force: float
    axial: float
    moment: float


@dataclass(frozen=True, eq=False, repr=False)
class Field:
    """One field of one case. Call it with a position or an array of them."""

    name: str
    solution: Solution

    def __repr__(self) -> str:
        return f"<{self.name}: {self.min.value:.6g} to {self.max.value:.6g} {self.unit}>"

    @overload
    def __call__(self, x: float) -> float: ...
    @overload
    def __call__(self, x: ArrayLike) -> Floats: ...
    def __call__(self, x: ArrayLike) -> float | Floats:
        """Return the value just right of x, and just left of it at the far end."""
        fields, mesh = self.solution.fields, self.solution.mesh
        at, length = np.asarray(x, dtype=float), mesh.x[-1]
        flat, slack = at.ravel(), SAME_POSITION * length
        if len(outside := flat[~((flat >= -slack) & (flat <= length + slack))]):
            show = mesh.member.units.exact
            raise InputError(f"x = {show(outside[0])} is not on the beam, which runs from 0 to {show(length)}.")
        element, xi = fields.locate(flat)
        values = value_at(fields.curve(self.name)[:, element], fields.r[element], xi) + 0.0
        return values.reshape(at.shape) if at.ndim else float(values[0])

    @property
    def unit(self) -> str:
        return unit_of(self.name, self.solution.mesh.member.units)

    @lazy
    def min(self) -> Extreme:
        """The least value. Of equal extremes, the first along the beam is given."""
        return self._greatest(-self._candidates[1])

    @lazy
    def max(self) -> Extreme:
        """The greatest value."""
        return self._greatest(self._candidates[1])

    @lazy
    def peak(self) -> Extreme:
        """The value of greatest magnitude, with its sign."""
        return self._greatest(np.abs(self._candidates[1]))

    @lazy
    def _candidates(self) -> tuple[Floats, Floats]:
        fields = self.solution.fields
        found = find_candidates(fields.curve(self.name)[None], fields.r)
        return fields.positions(found.element, found.xi), found.value

    def _greatest(self, score: Floats) -> Extreme:
        x, values = self._candidates
        equal = (score >= score.max() - TIE * np.abs(values).max()).nonzero()[0]
        first = equal[x[equal].argmin()]
        return Extreme(float(values[first]) + 0.0, float(x[first]))


class _FieldOfCase:
    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, case: CaseResult | None, owner: type | None = None) -> Field:
        if case is None:
            return self  # type: ignore[return-value]
        if self.name not in _ALWAYS and self.name not in case.field_names:
            if self.name in SURFACES and not case.solution.mesh.member.is_one_piece:
                raise AttributeError(f"{self.name} needs core_side on that face of every section.")
            raise AttributeError(
                f"{self.name} is not a field of this model. Use one of: {', '.join(case.field_names)}."
            )
        field = case.__dict__[self.name] = Field(self.name, case.solution)
        return field


@dataclass(frozen=True, eq=False, repr=False)
class CaseResult:
    """One load case or combination. Every field is a `Field`; `case["shear"]` is `case.shear`."""

    _case: LoadSet
    solution: Solution

    deflection = _FieldOfCase()
    rotation = _FieldOfCase()
    axial_exterior = _FieldOfCase()
    axial_interior = _FieldOfCase()
    slip = _FieldOfCase()
    shear = _FieldOfCase()
    force_exterior = _FieldOfCase()
    force_interior = _FieldOfCase()
    shear_flow = _FieldOfCase()
    moment = _FieldOfCase()
    moment_exterior = _FieldOfCase()
    moment_interior = _FieldOfCase()
    moment_couple = _FieldOfCase()
    stress_exterior_air = _FieldOfCase()
    stress_interior_air = _FieldOfCase()
    stress_exterior_core = _FieldOfCase()
    stress_interior_core = _FieldOfCase()
    axial_displacement = _FieldOfCase()
    axial_force = _FieldOfCase()
    moment_insert = _FieldOfCase()
    set_slip = _FieldOfCase()
    lateral_deflection = _FieldOfCase()
    lateral_moment = _FieldOfCase()

    def __getitem__(self, name: str) -> Field:
        if name not in _ALWAYS and name not in self.field_names:
            raise KeyError(f"{name} is not a field of this model. Use one of: {', '.join(self.field_names)}.")
        field: Field = getattr(self, name)
        return field

    def __repr__(self) -> str:
        return f"<CaseResult {self.name!r}>"

    @property
    def name(self) -> str:
        return self._case.name

    @property
    def is_combination(self) -> bool:
        return self._case.is_combination

    @property
    def factors(self) -> Mapping[str, float]:
        """The factor on each load case. A load case has itself alone."""
        names = self.solution.mesh.member.load_cases
        return {names[index]: float(factor) for index, factor in self._case.factors.items()}

    @lazy
    def field_names(self) -> tuple[str, ...]:
        return tuple(fields_of(self.solution.mesh.member))

    @lazy
    def reactions(self) -> tuple[Reaction, ...]:
        """In order of position."""
        solution, mesh = self.solution, self.solution.mesh
        sides = () if solution.contact is None else solution.contact[:, 0].tolist()
        states: tuple[Literal["open", "closed inward", "closed outward"], ...] = (
            "open",
            "closed inward",
            "closed outward",
        )
        gaps = {gap.support: states[side] for gap, side in zip(mesh.member.gaps, sides, strict=True)}
        x, values = mesh.x[mesh.supports[:, 0]], (solution.reactions[:, :, 0].T + 0.0).tolist()
        sideways = dict(enumerate((solution.lateral.reactions[0, :, 0] + 0.0).tolist())) if solution.lateral else {}
        return tuple(
            Reaction(float(x[i]), values[i][0], values[i][1], values[i][2], gaps.get(i), sideways.get(i))
            for i in x.argsort().tolist()
        )

    @lazy
    def connectors(self) -> tuple[ConnectorForce, ...]:
        return connectors_of(self.solution)

    @lazy
    def joints(self) -> tuple[JointForce, ...]:
        return joints_of(self.solution)

    @lazy
    def inserts(self) -> tuple[TipMoment, ...]:
        """The moment at each tip. An insert bends with the faces all along, so it is clamped to them there."""
        return tips_of(self.solution)

    @lazy
    def sliding(self) -> tuple[Sliding, ...]:
        """The lengths over which the core slides under this load."""
        return self.solution.slid.lengths if self.solution.slid else ()

    @property
    def dissipation(self) -> float:
        """The work that the core's friction does in this case, or in this step of a history."""
        return self.solution.slid.dissipation if self.solution.slid else 0.0

    @lazy
    def unloaded(self) -> CaseResult:
        """What remains when this case's loads are put on a beam that has never slipped, and taken off again."""
        from tbfem.solver.subdivided.slipping import Step, follow

        left = follow([Step(self.solution.mesh.member, self._case.factors), Step(None, {})], self.sliding)[-1]
        if left.faults:
            raise UnstableError(f"unloading from {quote(self.name)} {left.faults[0]}")
        return CaseResult(LoadSet(f"{self.name}, unloaded", {}), left)

    def stress_with_lateral(self, field: str) -> Extreme | None:
        """Return a surface's peak stress with that of lateral bending added, if there is any and it is known."""
        fields = self.solution.fields
        if (
            not self.solution.lateral
            or np.isnan(added := fields.lateral_stress(int(SURFACES[field].face == "interior"))).any()
        ):
            return None
        found = find_candidates(np.array((fields.curve(field) + added, fields.curve(field) - added)), fields.r)
        (value,), (at,) = peak_by_group(found.value, fields.positions(found.element, found.xi), 0 * found.element, 1)
        return Extreme(float(value) + 0.0, float(at))

    @lazy
    def spans(self) -> tuple[Span, ...]:
        return _spans(bay_deflections(self.solution, supporting_nodes(self.solution), from_chord=False))

    @lazy
    def applied(self) -> Resultant:
        """The sum of the loads."""
        return Resultant(*applied_totals(self.solution))

    @lazy
    def residual(self) -> Resultant:
        """The loads less the reactions, which is zero but for round-off."""
        totals = zip(applied_totals(self.solution), reaction_totals(self.solution), strict=True)
        return Resultant(*(load - reaction for load, reaction in totals))

    def just_left(self, x: float) -> float:
        """Return a position at which the fields have their values from before any jump at x."""
        return max(x - 2 * SAME_POSITION * float(self.solution.mesh.x[-1]), 0.0)

    def side_of_peak(self, field: str, x: float) -> float:
        """Return x or the position just left of it, whichever has the greater magnitude of a field."""
        return max((x, self.just_left(x)), key=lambda at: abs(self[field](at)))

    def section_at(self, x: float) -> SectionProperties:
        fields = self.solution.fields
        (link,) = fields.links[fields.locate(np.array([x]))[0]]
        return fields.mesh.member.sections[int(fields.mesh.link_section[link])]

    def stations(self) -> Floats:
        """Return enough positions to draw every field: both sides of each jump, the boundary layers and the peaks."""
        peaks = [extreme.at for name in self.field_names for extreme in (self[name].min, self[name].max)]
        return drawing_stations(self.solution, peaks)


def _spans(bays: Bays) -> tuple[Span, ...]:
    rows = zip(*(column.tolist() for column in (bays.start, bays.end, bays.held_ends, bays.peak, bays.at)), strict=True)
    return tuple(Span(start, end, held < 2, Extreme(peak + 0.0, at)) for start, end, held, peak, at in rows)


def whole_spans(case: CaseResult) -> list[Span]:
    """Return the spans and cantilevers that pass over supports that yield, each measured from its own supports.

    They run between the supports that bear, and between the rigid ones; failing two of those, between the outermost.
    """
    solution = case.solution
    held, rigid = supporting_nodes(solution), rigid_nodes(solution)
    if len(rigid) == len(held):
        return []
    dividers = [supporting_nodes(solution, bearing_only=True), rigid]
    if len(rigid) < 2:
        dividers.append(np.append(rigid, (held.min(), held.max())))
    floats = solution.floats is not None and solution.floats[0]
    found = (span for nodes in dividers if len(nodes) for span in _spans(bay_deflections(solution, nodes)))
    # How far a floating cantilever's tip has moved depends on where the beam happens to lie.
    definite = (span for span in found if not (floats and span.is_cantilever))
    whole = {(span.start, span.end, span.is_cantilever): span for span in definite}
    return [whole[key] for key in sorted(whole.keys() - {(s.start, s.end, s.is_cantilever) for s in case.spans})]


def round_off(solution: Solution, dimension: Dimension) -> float:
    """Return the size below which a figure of a single beam's case is round-off."""
    return float(solution.round_off(dimension)[0])


def tidy(case: CaseResult, value: float, dimension: Dimension) -> float:
    """Return a figure for people to read: zero if it is only round-off."""
    return 0.0 if abs(value) <= round_off(case.solution, dimension) else value


def is_zero(case: CaseResult, field: str) -> bool:
    return tidy(case, case[field].peak.value, FIELDS[field].dimension) == 0
