"""The forces that a case passes through its supports, connectors, joints and inserts, as every writer names them."""

from __future__ import annotations

from typing import NamedTuple

from tbfem.analysis.results import CaseResult, Extreme
from tbfem.model.fields import SURFACES
from tbfem.quantities.units import FORCE, MOMENT, Dimension


class Carrier(NamedTuple):
    """`group` is the attribute of a case that lists them, and `parts` are the attributes of each."""

    group: str
    noun: str
    parts: dict[str, Dimension]


CONNECTORS = Carrier("connectors", "connector", {"force": FORCE})
JOINTS = Carrier("joints", "joint", {"shear": FORCE, "moment": MOMENT, "axial": FORCE})
INSERTS = Carrier("inserts", "insert", {"moment": MOMENT})
CARRIERS = (CONNECTORS, JOINTS, INSERTS)


def carriers_in(case: CaseResult) -> list[Carrier]:
    return [carrier for carrier in CARRIERS if getattr(case, carrier.group)]


def supports_of(case: CaseResult) -> Carrier:
    lateral = {"lateral": FORCE} if case.solution.mesh.member.has_lateral_loads else {}
    return Carrier("reactions", "reaction", {"force": FORCE, "axial": FORCE, "moment": MOMENT} | lateral)


def stresses_with_lateral(case: CaseResult) -> dict[str, Extreme]:
    """Return each surface's greatest stress with that of lateral bending added; nothing without a lateral load."""
    if not case.solution.mesh.member.has_lateral_loads:
        return {}
    peaks = {field: case.stress_with_lateral(field) for field in sorted(case.field_names) if field in SURFACES}
    return {field: peak for field, peak in peaks.items() if peak is not None}
