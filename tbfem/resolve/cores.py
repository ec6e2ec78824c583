"""The cores that cases bring, and which of them each combination is solved and checked with."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from tbfem.model.design import CORE_STRENGTHS, Case
from tbfem.model.member import CaseCore, CoreRange, LoadSet, Member
from tbfem.model.messages import entry_path
from tbfem.quantities.arrays import Condition, Flags, Number, choose
from tbfem.quantities.units import LINE_LOAD
from tbfem.resolve.scope import POSITIVE, Scope
from tbfem.resolve.sections import CHOOSE_SECTIONS, modulus_range, value_range
from tbfem.standards.cores import core_stiffness


def own_core(name: str, settings: Case, member: Member, scope: Scope) -> CaseCore | None:
    """Return what `[cases.NAME]` says of the core, if anything."""
    entry = entry_path(["cases", name])
    if member.sections and member.is_one_piece:
        for key in ("shear_modulus", "stiffness", "slip_strength", *CORE_STRENGTHS):
            if getattr(settings, key) is not None:
                scope.complain(f"{entry}.{key}", "is for a core, and the section is one piece.", CHOOSE_SECTIONS)
        return None
    strengths = {
        key: scope.number(value, LINE_LOAD, f"{entry}.{key}", POSITIVE)
        for key in CORE_STRENGTHS
        if (value := getattr(settings, key)) is not None
    }
    stiffness = _own_stiffness(settings, member, entry, scope)
    slip = scope.optional(settings.slip_strength, LINE_LOAD, f"{entry}.slip_strength", POSITIVE)
    slips = None if slip is None else (slip,) * len(member.sections)
    return CaseCore(name, stiffness, strengths, {}, slip_strengths=slips) if stiffness or strengths or slips else None


def _own_stiffness(settings: Case, member: Member, entry: str, scope: Scope) -> CoreRange | None:
    if settings.shear_modulus is not None and settings.stiffness is not None:
        scope.complain(entry, "has both a shear_modulus and a stiffness. Keep one of them.")
        return None
    if settings.stiffness is not None:
        low, high = value_range(settings.stiffness, f"{entry}.stiffness", scope)
    elif settings.shear_modulus is not None:
        low, high = modulus_range(settings.shear_modulus, f"{entry}.shear_modulus", scope)
    else:
        return None
    scales: list[Number] = []
    for section in member.sections:
        stripped, core = member.is_stripped(section), section.core
        scale: Number = 1.0
        if settings.stiffness is None and core.width is not None and core.depth is not None:
            scale = core_stiffness(1.0, core.width, core.depth)
        elif settings.stiffness is None and not np.isnan(core.stiffness).all() and not np.all(stripped):
            scope.complain(
                f"{entry}.shear_modulus",
                f"needs the width and depth of {entry_path(['sections', section.name])}.core."
                " Add them, or give the case a stiffness instead.",
                relies_on=["sections"],
            )
        scales.append(choose(stripped, 0.0, scale))
    highs = None if high is None else tuple(high * scale for scale in scales)
    return CoreRange(tuple(low * scale for scale in scales), highs, together=True)


def with_cores(case: LoadSet, own: Mapping[str, CaseCore], thermal: Collection[str], member: Member) -> LoadSet:
    """A beam has one core at a time. Temperature settles it; each core that another case brings is tried too."""
    acts = {member.load_cases[index]: factor != 0 for index, factor in case.factors.items()}
    heated = [own[name]._replace(applies=acts[name]) for name in acts if name in own and name in thermal]
    is_settled = _any([core.applies for core in heated])
    others = [
        own[name]._replace(applies=acts[name] if own[name].stiffness else np.logical_and(acts[name], ~is_settled))
        for name in acts
        if name in own and name not in thermal
    ]
    brings_none = _any([acts[name] for name in acts if name not in own]) | ~_any(list(acts.values()))
    cores = [*heated, *others, CaseCore(None, None, {}, {}, np.logical_and(brings_none, ~is_settled))]
    if given := case.is_combination and own.get(case.name):
        cores = [given] if given.stiffness else [_with_strengths_of(given, core) for core in cores]
    ceilings: dict[str, Number] = dict.fromkeys(CORE_STRENGTHS, inf)
    for core in heated:
        for key, strength in core.strengths.items():
            ceilings[key] = np.minimum(ceilings[key], choose(core.applies, strength, inf))
    capped = _capped_slip_strengths(heated, member)
    cores = [
        core._replace(ceilings=ceilings, slip_strengths=core.slip_strengths or capped)
        for core in cores
        if np.any(core.applies)
    ]
    slip_strengths = _leading_slip_strengths(cores, member)
    return replace(case, core=_leading(cores, member), cores=tuple(cores), slip_strengths=slip_strengths)


def _with_strengths_of(given: CaseCore, core: CaseCore) -> CaseCore:
    return core._replace(
        strengths={**core.strengths, **given.strengths}, slip_strengths=given.slip_strengths or core.slip_strengths
    )


def _own_slip_strengths(member: Member) -> tuple[Number, ...]:
    return tuple(inf if (strength := each.core.slip_strength) is None else strength for each in member.sections)


def _capped_slip_strengths(heated: Sequence[CaseCore], member: Member) -> tuple[Number, ...] | None:
    """Return the sections' slip strengths, but no more than those of the thermal cases that act, if they have any."""
    ceiling: Number = inf
    for core in heated:
        if core.slip_strengths:
            ceiling = choose(core.applies & (core.slip_strengths[0] < ceiling), core.slip_strengths[0], ceiling)
    if np.all(ceiling == inf):
        return None
    return tuple(choose(own < ceiling, own, ceiling) for own in _own_slip_strengths(member))


def _leading_slip_strengths(cores: Sequence[CaseCore], member: Member) -> tuple[Number, ...] | None:
    """Return, beam by beam, those of the first core that applies."""
    first, *rest = cores
    if np.all(first.applies) or not rest:
        return first.slip_strengths
    here, otherwise, own = first.slip_strengths, _leading_slip_strengths(rest, member), _own_slip_strengths(member)
    if here is None and otherwise is None:
        return None
    return tuple(choose(first.applies, *pair) for pair in zip(here or own, otherwise or own, strict=True))


def _any(conditions: Sequence[Condition]) -> np.bool_ | Flags:
    return np.logical_or(False, sum(conditions))


def _leading(cores: Sequence[CaseCore], member: Member) -> CoreRange | None:
    """Return, beam by beam, the first core that applies."""
    first, *rest = cores
    if np.all(first.applies) or not rest:
        return first.stiffness
    here, otherwise = first.stiffness or member.core, _leading(rest, member) or member.core

    def either(mine: Sequence[Number], theirs: Sequence[Number]) -> tuple[Number, ...]:
        return tuple(choose(first.applies, *pair) for pair in zip(mine, theirs, strict=True))

    highs = either(here.high or here.low, otherwise.high or otherwise.low) if here.high or otherwise.high else None
    return CoreRange(either(here.low, otherwise.low), highs)
