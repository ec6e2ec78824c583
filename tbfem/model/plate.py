"""An aluminium anchor plate with one row of bolts across its width."""

from __future__ import annotations

from typing import Annotated, Literal

from tbfem.model.entry import Entry, Positions, Value, Values, keyword
from tbfem.quantities.units import SystemName


class Bolts(Entry):
    """`positions` are across the plate, from its middle. The three factors are those of EN 1993-1-8, Table 3.4."""

    positions: Values
    diameter: Value
    hole: Value
    stress_area: Value
    ultimate_strength: Value
    alpha_b: Value
    k1: Value
    alpha_v: Value = 0.6


class PublishedDomain(Entry):
    """A maker's simple rule to compare with: |V| + `slope`·N ≤ `shear`, and N ≤ `tension`."""

    shear: Value
    tension: Value
    slope: Value


class Plate(Entry):
    """The moment on the bolts is |V|·`shear_eccentricity` + |N|·`tension_eccentricity`.

    `neck_share` of the tension passes through the narrowest part, which is `neck_width` wide.
    """

    format: Literal[1] = 1
    title: str | None = None
    units: Annotated[SystemName, keyword(SystemName)]
    width: Value
    thickness: Value
    neck_width: Value | None = None
    neck_share: Value = 1.0
    proof_strength: Value
    ultimate_strength: Value
    shear_eccentricity: Value
    tension_eccentricity: Value
    gamma_m1: Value = 1.10
    gamma_m2: Value = 1.25
    bolts: Bolts
    published_domain: PublishedDomain | None = None


class SupportPlate(Entry):
    """The plate of the supports `at`: the name of its `file`, or else the `plate` itself.

    N is a support's force and V its axial reaction, unless they `swap`.
    """

    at: Positions
    file: str | None = None
    plate: Plate | None = None
    swap: bool = False
