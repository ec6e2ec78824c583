"""Find the support of each anchor plate that a model names."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tbfem.errors import InputError
from tbfem.model.design import Design
from tbfem.model.document import positions_of
from tbfem.model.member import SAME_POSITION, Member
from tbfem.model.plate import Plate
from tbfem.resolve.plate import resolve_plate
from tbfem.resolve.scope import Scope


class PlacedPlate(NamedTuple):
    support: int
    plate: Plate
    swap: bool


def resolve_plates(design: Design, member: Member, scope: Scope) -> Iterator[PlacedPlate]:
    if design.plates and (design.code == "ADM" or design.combinations == "ASD"):
        scope.complain(
            "design.plates",
            "needs factored forces, and allowable-stress design gives none."
            " Check the plate with `tbfem bracket` and a factored combination.",
        )
    for index, given in enumerate(design.plates or ()):
        entry = f"design.plates[{index}]"
        if (given.file is None) == (given.plate is None):
            scope.complain(entry, "needs either file, the name of a plate's file, or plate, a table of its keys.")
        try:
            if given.plate:
                resolve_plate(given.plate)
        except InputError as error:
            for problem in error.problems:
                scope.complain(f"{entry}.plate", f"is faulty: {problem}")
        for at, path in positions_of(given.at, entry):
            support = _support_at(at, path, member, scope)
            if given.plate:
                yield PlacedPlate(support, given.plate, given.swap)


def _support_at(at: float | str, entry: str, member: Member, scope: Scope) -> int:
    x = scope.position(at, entry)
    misses = [np.abs(support.at - x) > SAME_POSITION * scope.length for support in member.supports]
    misses = misses or [np.ones(scope.count, bool)]
    index = int(np.argmin([np.sum(miss) for miss in misses]))
    scope.refuse(
        misses[index], lambda of: f"{entry} = {scope.units.exact(of(x))} is at no support.", entry, ["supports"]
    )
    return index
