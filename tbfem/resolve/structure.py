"""Supports, joints and connectors, as stiffnesses at positions."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

import numpy as np

from tbfem.errors import about
from tbfem.model.document import Model, entries_of
from tbfem.model.member import SAME_POSITION, Play, Restraint, Tie
from tbfem.model.structure import FREEDOMS, Joint, Support
from tbfem.quantities.arrays import Number, stack
from tbfem.quantities.units import LENGTH, LINE_LOAD, MOMENT, Dimension
from tbfem.resolve.scope import UP_TO_INFINITY, Scope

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


def resolve_supports(model: Model, scope: Scope) -> tuple[tuple[Restraint, ...], tuple[Play, ...]]:
    supports, gaps, entries = [], [], entries_of(model, "supports")
    for index, (entry, support) in enumerate(zip(entries, model.supports, strict=True)):
        preset = f"pin on {support.face}" if support.type == "pin" else support.type
        supports.append(_restraint(support, preset, entry, scope, support.face == "interior"))
        if support.gap:
            inward, outward = (
                _unbounded(getattr(support.gap, side), LENGTH, f"{entry}.gap.{side}", scope)
                for side in ("inward", "outward")
            )
            gaps.append(Play(index, inward, outward))
            scope.refuse(
                supports[-1].deflection == 0,
                lambda _, entry=entry: f"{entry} has a gap, but does not hold deflection.",  # type: ignore[misc]
                entry,
            )
    known = len(scope.problems)
    _refuse_repeats([support.at for support in supports], entries, scope)
    if len(scope.problems) > known:
        scope.spoilt.add("supports")  # one of them was meant to stand elsewhere
    return tuple(supports), tuple(gaps)


def resolve_joints(model: Model, scope: Scope) -> tuple[Restraint, ...]:
    entries = entries_of(model, "joints")
    joints = [_restraint(joint, joint.type, entry, scope) for entry, joint in zip(entries, model.joints, strict=True)]
    for entry, joint in zip(entries, joints, strict=True):
        _refuse_end(joint.at, f"{entry}.at", scope)
    _refuse_repeats([joint.at for joint in joints], entries, scope)
    return tuple(joints)


def resolve_connectors(model: Model, scope: Scope) -> tuple[Tie, ...]:
    return tuple(
        Tie(
            scope.position(connector.at, f"{entry}.at"),
            inf
            if connector.stiffness is None
            else _unbounded(connector.stiffness, LINE_LOAD, f"{entry}.stiffness", scope),
        )
        for entry, connector in zip(entries_of(model, "connectors"), model.connectors, strict=True)
    )


def _restraint(item: Support | Joint, preset: str, entry: str, scope: Scope, on_interior: bool = True) -> Restraint:
    deflection, rotation, exterior, interior = (
        usual if (own := getattr(item, key)) is None else _unbounded(own, dimension, f"{entry}.{key}", scope)
        for key, dimension, usual in zip(FREEDOMS, _SPRING_DIMENSIONS, _PRESETS[preset], strict=True)
    )
    at = scope.position(item.at, f"{entry}.at")
    return Restraint(at, deflection, rotation, exterior, interior, item.type, on_interior)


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
