"""Supports, joints and connectors, as stiffnesses at positions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations
from math import inf

import numpy as np

from tbfem.errors import about
from tbfem.model.document import Model, entries_of, positions_of
from tbfem.model.member import SAME_POSITION, Play, Restraint, Tie
from tbfem.model.structure import FREEDOMS, Joint, Support
from tbfem.quantities.arrays import Number, choose, stack
from tbfem.quantities.units import LENGTH, LINE_LOAD, MOMENT, Dimension
from tbfem.resolve.scope import UP_TO_INFINITY, Scope
from tbfem.resolve.sections import CHOOSE_SECTIONS

_SPRING_DIMENSIONS = (LINE_LOAD, MOMENT, LINE_LOAD, LINE_LOAD)
_PRESETS = {
    "roller": (inf, 0.0, 0.0, 0.0),
    "pin on exterior": (inf, 0.0, inf, 0.0),
    "pin on interior": (inf, 0.0, 0.0, inf),
    "fixed": (inf, inf, inf, inf),
    "guided": (0.0, inf, inf, inf),
    "free": (0.0, 0.0, 0.0, 0.0),
    "splice": (inf, 0.0, 0.0, 0.0),
    "hinge": (inf, 0.0, 0.0, inf),
    "sleeve": (inf, inf, 0.0, 0.0),
}
_WORDS = {"fixed": inf, "inf": inf, "free": 0.0}


def resolve_supports(model: Model, is_one_piece: bool, scope: Scope) -> tuple[tuple[Restraint, ...], tuple[Play, ...]]:
    supports: list[Restraint] = []
    gaps, names = [], []
    for entry, support in zip(entries_of(model, "supports"), model.supports, strict=True):
        holds = _holds(support, is_one_piece, entry, scope)
        on_interior = is_one_piece or support.face == "interior"
        offset = 0.0 if support.offset is None else scope.number(support.offset, LENGTH, f"{entry}.offset")
        lateral = (
            choose(holds[0] > 0, inf, 0.0)
            if support.lateral is None
            else _unbounded(support.lateral, LINE_LOAD, f"{entry}.lateral", scope)
        )
        positions = positions_of(support.at, entry)
        for at, path in positions:
            supports.append(Restraint(scope.position(at, path), *holds, support.type, on_interior, offset, lateral))
            names.append(path if len(positions) > 1 else entry)
        if support.gap:
            inward, outward = (
                _unbounded(getattr(support.gap, side), LENGTH, f"{entry}.gap.{side}", scope)
                for side in ("inward", "outward")
            )
            gaps += [Play(index, inward, outward) for index in range(len(supports) - len(positions), len(supports))]
            scope.refuse(
                holds[0] == 0,
                lambda _, entry=entry: f"{entry} has a gap, but does not hold deflection.",  # type: ignore[misc]
                entry,
            )
    known = len(scope.problems)
    _refuse_repeats([support.at for support in supports], names, scope)
    if len(scope.problems) > known:
        scope.spoilt.add("supports")  # one of them was meant to stand elsewhere
    return tuple(supports), tuple(gaps)


def resolve_joints(model: Model, is_one_piece: bool, scope: Scope) -> tuple[Restraint, ...]:
    joints, names = [], []
    for entry, joint in zip(entries_of(model, "joints"), model.joints, strict=True):
        holds, positions = _holds(joint, is_one_piece, entry, scope), positions_of(joint.at, entry)
        for at, path in positions:
            joints.append(Restraint(scope.position(at, path), *holds, joint.type))
            names.append(path if len(positions) > 1 else entry)
            _refuse_end(joints[-1].at, path, scope)
    _refuse_repeats([joint.at for joint in joints], names, scope)
    return tuple(joints)


def resolve_connectors(model: Model, is_one_piece: bool, scope: Scope) -> tuple[Tie, ...]:
    ties = []
    for entry, connector in zip(entries_of(model, "connectors"), model.connectors, strict=True):
        if is_one_piece:
            scope.complain(entry, "has no slip to stop, since the section is one piece. Remove it.", CHOOSE_SECTIONS)
        positions = [scope.position(*position) for position in positions_of(connector.at, entry)]
        given = connector.stiffness
        stiffness = inf if given is None else _unbounded(given, LINE_LOAD, f"{entry}.stiffness", scope)
        ties += [Tie(at, stiffness) for at in positions]
    return tuple(ties)


def overruled_axial_key(item: Support | Joint) -> str | None:
    """Return the axial key that does nothing on one piece, because the type holds the other face rigidly."""
    for key, other in permutations(FREEDOMS[2:]):
        given = getattr(item, key)
        is_eased = given is not None and _WORDS.get(str(given).strip().lower()) != inf
        if is_eased and getattr(item, other) is None and _preset(item)[FREEDOMS.index(other)] == inf:
            return key
    return None


def _preset(item: Support | Joint) -> tuple[float, ...]:
    return _PRESETS[f"pin on {item.face}" if item.type == "pin" else item.type]


def _holds(
    item: Support | Joint, is_one_piece: bool, entry: str, scope: Scope
) -> tuple[Number, Number, Number, Number]:
    """Return the stiffness of each freedom. On one piece, the two axial holds act side by side on its centroid."""
    deflection, rotation, exterior, interior = (
        usual if (own := getattr(item, key)) is None else _unbounded(own, dimension, f"{entry}.{key}", scope)
        for key, dimension, usual in zip(FREEDOMS, _SPRING_DIMENSIONS, _preset(item), strict=True)
    )
    if is_one_piece:
        return deflection, rotation, 0.0, exterior + interior
    return deflection, rotation, exterior, interior


def _unbounded(value: float | str, dimension: Dimension, entry: str, scope: Scope) -> Number:
    """Return a stiffness or a travel, which may be infinite or given by a word."""
    if isinstance(value, str) and value not in scope.names:
        word = value.strip().lower()
        if word == "inf" or (word in _WORDS and dimension != LENGTH):
            return _WORDS[word]
        if word.isalpha() and dimension != LENGTH:
            scope.complain(entry, f'= "{value[:60]}" is not a known choice. Use "fixed", "free" or a stiffness.')
            return np.nan
    return scope.number(value, dimension, entry, UP_TO_INFINITY)


def _refuse_end(at: Number, entry: str, scope: Scope) -> None:
    near = 2 * SAME_POSITION * scope.length
    scope.refuse(
        (np.abs(at) <= near) | (np.abs(scope.length - at) <= near),
        lambda of: f"{entry} = {scope.units.exact(of(at))} is an end of the beam, where there is nothing to join.",
        entry,
    )


def _refuse_repeats(positions: Sequence[Number], entries: Sequence[str], scope: Scope) -> None:
    if len(positions) < 2:
        return
    at = stack(positions, scope.count)
    ordered = np.sort(at, axis=0)
    repeats = ordered[1:] - ordered[:-1] <= SAME_POSITION * scope.length
    if not repeats.any():
        return
    order = np.argsort(at, axis=0, kind="stable").astype(float)
    for rank in np.flatnonzero(repeats.any(axis=1)):
        scope.refuse(
            repeats[rank],
            lambda of, rank=rank: about(  # type: ignore[misc]
                entries[int(of(order[rank + 1]))],
                f"stands where {entries[int(of(order[rank]))]} does, at "
                f"{scope.units.exact(of(ordered[rank]))}. Make them one.",
            ),
        )
