"""Histories: the order in which cases act on a beam."""

from __future__ import annotations

from collections.abc import Mapping

from tbfem import limits
from tbfem.model.document import UNLOADED, Model
from tbfem.model.member import LoadSet
from tbfem.model.messages import entry_path
from tbfem.resolve.cases import require_cases
from tbfem.resolve.scope import Scope


def resolve_histories(model: Model, sets: Mapping[str, LoadSet], scope: Scope) -> dict[str, tuple[str, ...]]:
    """Return the steps of each history: cases, combinations and `UNLOADED`."""
    if (steps := sum(map(len, model.histories.values()))) > limits.HISTORY_STEPS:
        scope.complain("histories", f"has {steps} steps in all. The limit is {limits.HISTORY_STEPS}.")
        return {}
    known = {**sets, UNLOADED: LoadSet(UNLOADED, {})}
    for name, names in model.histories.items():
        entry = entry_path(["histories", name])
        if set(names) <= {UNLOADED} - sets.keys():
            scope.complain(entry, f'has no load. List its cases in order, as in ["summer", "{UNLOADED}", "winter"].')
        elif UNLOADED in names and UNLOADED in sets:
            scope.complain(entry, f'names "{UNLOADED}", which is built in, but a case has that name. Rename the case.')
        else:
            require_cases(names, known, entry, scope)
    return {name: tuple(names) for name, names in model.histories.items()}
