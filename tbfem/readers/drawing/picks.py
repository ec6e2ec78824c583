"""Take the parts from the numbers that the user picked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import TypeAlias

import numpy as np
from shapely import Polygon

from tbfem.errors import InputError, listing, plural, quote
from tbfem.readers.drawing.geometry import clusters, near_pairs
from tbfem.readers.drawing.parts import assign_parts
from tbfem.readers.drawing.results import PARTS, Part, Side
from tbfem.readers.drawing.sheet import Sheet

Numbers: TypeAlias = int | Sequence[int] | None

# Picked regions this near each other are joined: a strut is often drawn loose in its pocket.
REACH_MM = 1.0


def check_picks(numbers: Mapping[Part, Numbers], count: int) -> dict[int, Part]:
    """Return the part of each picked region, by its index."""
    picks: dict[int, Part] = {}
    for part, given in numbers.items():
        if given is None:
            continue
        for number in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
            if isinstance(number, bool) or not isinstance(number, Integral) or not 1 <= int(number) <= count:
                raise InputError(
                    f"--{part}-region {quote(number)} is not a region: "
                    f"the drawing has {plural(count, 'region')}, numbered from 1."
                )
            if earlier := picks.get(index := int(number) - 1):
                roles = f"the {part}" if earlier == part else f"the {earlier} and for the {part}"
                raise InputError(f"region {number} is picked twice, for {roles}. Pick it once.")
            picks[index] = part
    return picks


def parts_from_picks(
    shapes: Sequence[Polygon],
    named: Sequence[Part | None],
    layers: Sequence[tuple[str, ...]],
    picks: Mapping[int, Part],
    exterior: Side,
    sheet: Sheet,
) -> list[Part | None]:
    """Return each region's part. A picked part is its picks and no more; the others come from layers or geometry."""
    picked = set(picks.values())
    parts = [picks.get(index, None if part in picked else part) for index, part in enumerate(named)]
    if not set(parts) >= set(PARTS):
        kept = _candidates(shapes, parts, sheet)
        inferred = assign_parts(
            [shapes[i] for i in kept], [parts[i] for i in kept], exterior, sheet, [layers[i] for i in kept]
        )
        for index, part in zip(kept, inferred, strict=True):
            if part in picked and index not in picks:
                raise InputError(
                    f"region {index + 1} seems to belong to the {part} too. "
                    "Pick it as well or, to leave it out, pick all three parts."
                )
            parts[index] = picks.get(index, part)
    if missing := [part for part in PARTS if part not in parts]:
        raise InputError(f"the {listing(missing)} cannot be inferred from the regions that are picked.")
    _refuse_loose(shapes, parts, sheet)
    chosen = (f"{_regions(i for i in picks if picks[i] == part)} as the {part}" for part in PARTS if part in picked)
    sheet.notes.append(f"Picked: {'; '.join(chosen)}.")
    if others := [index for index, part in enumerate(parts) if part is None]:
        sheet.notes.append(f"Not picked, and so left out of the section: {_regions(others)}.")
    return parts


def _candidates(shapes: Sequence[Polygon], parts: Sequence[Part | None], sheet: Sheet) -> list[int]:
    """Return the regions that have a part, and those that could complete the profile."""
    pairs = near_pairs(shapes, shapes, REACH_MM * sheet.millimetre)
    touched: list[set[Part | None]] = [set() for _ in shapes]
    for first, second in pairs.T.tolist():
        if first != second:
            touched[first].add(parts[second])
    if "core" in parts:
        return [index for index, part in enumerate(parts) if part or "core" in touched[index]]
    known = {part for part in parts if part}
    is_free = np.array([part is None for part in parts])
    kept = np.flatnonzero(~is_free).tolist()
    for group in clusters(len(shapes), pairs[:, is_free[pairs].all(axis=0)]):
        # What is missing reaches every known face, and has a region for each missing part. A bead does not.
        reached = {part for index in group for part in touched[index]}
        if is_free[group[0]] and reached >= known and len(group) + len(known) >= len(PARTS):
            kept += group.tolist()
    return sorted(kept)


def _refuse_loose(shapes: Sequence[Polygon], parts: Sequence[Part | None], sheet: Sheet) -> None:
    used = [index for index, part in enumerate(parts) if part]
    profile = [shapes[index] for index in used]
    groups = clusters(len(used), near_pairs(profile, profile, REACH_MM * sheet.millimetre))
    if len(groups) > 1:
        first, second = (_regions(used[member] for member in group) for group in groups[:2])
        raise InputError(f"the picks do not make one connected profile: nothing picked joins {first} to {second}.")


def _regions(indices: Iterable[int]) -> str:
    numbers = [str(index + 1) for index in sorted(indices)]
    return f"region{'s' if numbers[1:] else ''} {listing(numbers, 12)}"
