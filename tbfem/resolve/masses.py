"""The weights that move with the beam."""

from __future__ import annotations

from tbfem.model.document import Model, entries_of, positions_of
from tbfem.model.member import Weight
from tbfem.quantities.units import FORCE, LINE_LOAD
from tbfem.resolve.scope import NOT_NEGATIVE, Scope


def resolve_masses(model: Model, scope: Scope) -> tuple[Weight, ...]:
    if not model.masses:
        return ()
    weights = []
    for entry, mass in zip(entries_of(model, "masses"), model.masses, strict=True):
        is_spread = any(key is not None for key in (mass.intensity, mass.from_, mass.to))
        if mass.at is not None and mass.weight is not None and not is_spread:
            weight = scope.number(mass.weight, FORCE, f"{entry}.weight", NOT_NEGATIVE)
            weights += [Weight(weight, scope.position(*position)) for position in positions_of(mass.at, entry)]
        elif mass.intensity is not None and mass.at is None and mass.weight is None:
            intensity = scope.number(mass.intensity, LINE_LOAD, f"{entry}.intensity", NOT_NEGATIVE)
            weights.append(Weight(intensity, *scope.extent(mass.from_, mass.to, entry)))
        else:
            scope.complain(
                entry, 'needs either "at" and "weight", or "intensity" with any "from" and "to".', ["masses"]
            )
    return tuple(weights)
