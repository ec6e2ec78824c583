"""What a design check needs to know: limits, strengths, and the role of each case."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from tbfem.model.entry import Entry, Items, Name, Names, Value, ValueOrPair, Values, keyword
from tbfem.model.plate import SupportPlate
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, RATIO, STRESS, Dimension

Code = Literal["ADM", "EC9"]
CombinationRule = Literal["ASD", "EN 1990"]
CaseKind = Literal["dead", "live", "snow", "wind", "thermal"]
WindLevel = Literal["strength", "allowable"]
Purpose = Literal["both", "strength", "deflection"]

CORE_STRENGTHS = ("core_shear_strength", "core_tension_strength")


@dataclass(frozen=True)
class Amount:
    """Marks a key that is a positive amount, so that it is resolved without more ado."""

    dimension: Dimension
    is_safety_factor: bool = False


class OverSpan:
    """Marks a key that is a deflection limit: a named rule, a length, or a formula in the span L."""


class Case(Entry):
    """Settings of one load case or combination: its kind, and a core of its own with its strengths."""

    kind: Annotated[CaseKind, keyword(CaseKind)] | None = None
    reversible: bool | None = None
    shear_modulus: ValueOrPair | None = None
    stiffness: ValueOrPair | None = None
    core_shear_strength: Value | None = None
    core_tension_strength: Value | None = None
    slip_strength: Value | None = None


class FaceStrength(Entry):
    """One face's own alloy or allowable stress."""

    alloy: Name | None = None
    allowable_stress: Value | None = None


class Design(Entry):
    """The rules of `tbfem check`. A check whose input is left out is listed as not made."""

    code: Annotated[Code, keyword(Code)] | None = None
    alloy: Name | None = None
    allowable_stress: Value | None = None
    exterior: FaceStrength | None = None
    interior: FaceStrength | None = None
    insert_allowable_stress: Annotated[Value | None, Amount(STRESS)] = None
    deflection_limit: Annotated[Value | None, OverSpan] = None
    cantilever_factor: Annotated[Value, Amount(RATIO)] = 2.0
    pane_deflection_limit: Annotated[Value | None, OverSpan] = None
    lateral_deflection_limit: Annotated[Value | None, OverSpan] = None
    core_shear_strength: Annotated[Value | None, Amount(LINE_LOAD)] = None
    core_safety_factor: Annotated[Value | None, Amount(RATIO, is_safety_factor=True)] = None
    core_tension_strength: Annotated[Value | None, Amount(LINE_LOAD)] = None
    core_tension_safety_factor: Annotated[Value | None, Amount(RATIO, is_safety_factor=True)] = None
    joint_travel: Annotated[Value | None, Amount(LENGTH)] = None
    connector_strength: Annotated[Value | None, Amount(FORCE)] = None
    braces: Values | None = None
    serviceability: Names | None = None
    strength: Names | None = None
    combinations: Annotated[CombinationRule, keyword(CombinationRule)] | None = None
    generate_for: Annotated[Purpose, keyword(Purpose)] = "both"
    wind_level: Annotated[WindLevel, keyword(WindLevel)] = "strength"
    thermal_factor: Value | None = None
    live_factor: Value | None = None
    snow_factor: Value | None = None
    allow_slip: bool = False
    slip_limit: Annotated[Value | None, Amount(LENGTH)] = None
    plates: Items[SupportPlate] | None = None
