"""What the tables of readings have in common."""

from __future__ import annotations

from tbfem.errors import InputError, quote, suggest
from tbfem.quantities.units import SYSTEMS
from tbfem.readers.headings import Column
from tbfem.resolve.scope import Scope

SPECIMEN = Column("specimen", None, ("test", "sample", "name", "id", "no"), required=False, is_text=True)


def scope_in(units: str) -> Scope:
    if units not in SYSTEMS:
        raise InputError(f"{quote(units)} is not a system of units. {suggest(units, SYSTEMS)}")
    return Scope(units)
