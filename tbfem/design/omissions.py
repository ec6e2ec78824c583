"""What a verdict does not cover. Whatever the user wrote is either used or named here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tbfem.design.plan import Plan, Use
from tbfem.design.rule import Rule
from tbfem.design.slipping import slip_omissions
from tbfem.errors import listing, quote
from tbfem.model.design import CORE_STRENGTHS, Design
from tbfem.model.entry import Entry
from tbfem.model.member import Member, PointKind, StripKind
from tbfem.model.messages import entry_path
from tbfem.resolve.generated import reversible_cases

_CORE_KEYS = (*CORE_STRENGTHS, "core_safety_factor", "core_tension_safety_factor")
_NO_CORE = "it has no effect, since the section is one piece"
_LISTS = {Use.DEFLECTION: "design.serviceability", Use.STRENGTH: "design.strength"}


def never_checked(member: Member) -> Iterator[str]:
    yield "distortional buckling, web crippling, and the interaction of local with overall buckling"
    if member.has_lateral_loads:
        yield "twist, from a lateral load that stands off the shear centre"
    if member.is_one_piece:
        yield "local effects: bearing at anchors, fasteners and transom connections"
        return
    if member.has_lateral_loads:
        yield "the glass's load on the core, which carries it from one face to the other (TIR-A8 §7.5.9)"
    yield "local effects: bearing at anchors, fasteners, transom connections and eccentric load on the core"
    yield "creep of the core under lasting load"


def omissions(plan: Plan, rules: Sequence[Rule]) -> Iterator[str]:
    for rule in rules:
        yield from rule.unchecked
    yield from _left_out(plan)
    accounted = {key for rule in rules for key in rule.keys} | set(_keys_of_the_plan(plan))
    for key in _given_keys(plan.limits.design):
        if plan.problem.member.is_one_piece and key in _CORE_KEYS:
            yield f"design.{key}: {_NO_CORE}"
        elif key not in accounted:
            yield f"design.{key}: it has no effect, since no check or combination that is made takes it"
    if plan.limits.braced_at_transoms and not plan.problem.panes:
        yield 'design.braces = "transoms": it has no effect, since no wind load has transoms'
    yield from _idle_settings(plan)
    yield from slip_omissions(plan.problem)


def _left_out(plan: Plan) -> Iterator[str]:
    for name in dict.fromkeys(name for names in plan.left_out.values() for name in names):
        what = f"the {'combination' if plan.problem.cases[name].is_combination else 'case'} {quote(name)}"
        uses = [use for use in _LISTS if name in plan.left_out[use]]
        if len(uses) == len(_LISTS):
            yield f"{what}: it is in neither design.serviceability nor design.strength"
        else:
            yield f"{what} for {uses[0].value}: it is in no {uses[0].value} case. Add it to {_LISTS[uses[0]]}"


def _given_keys(table: Entry, prefix: str = "") -> Iterator[str]:
    for key, value in table:
        if isinstance(value, Entry):
            yield from _given_keys(value, f"{key}.")
        elif value is not None and key in table.model_fields_set:
            yield prefix + key


def _keys_of_the_plan(plan: Plan) -> Iterator[str]:
    design: Design = plan.limits.design
    kinds = set(plan.problem.generated.kinds.values())
    yield from ("code", "serviceability", "strength", "combinations")
    if design.combinations:
        yield "generate_for"
        yield from ["wind_level"] if "wind" in kinds else ()
        companions = ("thermal", "live", "snow") if design.combinations == "EN 1990" else ("thermal",)
        yield from (f"{kind}_factor" for kind in companions if kind in kinds and kinds - {kind, "dead"})


def _idle_settings(plan: Plan) -> Iterator[str]:
    problem, strength = plan.problem, frozenset(plan.cases[Use.STRENGTH])
    tried = {name for case, core in plan.variants if case.name in strength for name in (case.name, core.giver)}
    for name, settings in problem.model.cases.items():
        entry = entry_path(["cases", name])
        is_reversed = plan.limits.design.combinations and problem.generated.kinds.get(name) in ("wind", "live")
        if settings.reversible is not None and not is_reversed:
            yield f"{entry}.reversible: it has an effect only on wind and live cases, in generated combinations"
        for key in ("shear_modulus", "stiffness", "slip_strength", *CORE_STRENGTHS):
            if getattr(settings, key) is None:
                continue
            if problem.member.is_one_piece:
                yield f"{entry}.{key}: {_NO_CORE}"
            elif key in CORE_STRENGTHS and name not in tried:
                yield f"{entry}.{key}: no strength case is checked with that case's core"


def plan_cautions(plan: Plan) -> Iterator[str]:
    problem, design = plan.problem, plan.limits.design
    if not design.combinations:
        return
    kinds = problem.generated.kinds
    thrusts = {name: _thrust(problem.member, name) for name, kind in kinds.items() if kind == "wind"}
    turned = [name for name in reversible_cases(problem.model, kinds) if thrusts.get(name)]
    if turned and min(thrusts.values()) < 0 < max(thrusts.values()):
        yield (
            f"there are wind cases of both signs, and {listing(map(quote, turned))} will be reversed as well. If each"
            " acts one way only, add reversible = false under its [cases.NAME]."
        )
    other = {"strength": "serviceability", "deflection": "strength"}.get(design.generate_for)
    if other and getattr(design, other) is None:
        yield f"design.{other} is left out, so each of your own cases and combinations serves it as it stands."


def _thrust(member: Member, name: str) -> float:
    """Return a single beam's total transverse load in a load case."""
    case = member.load_cases.index(name)
    strips = (s for s in member.strips if s.case == case and s.kind == StripKind.TRANSVERSE)
    points = (p.value for p in member.points if p.case == case and p.kind == PointKind.FORCE)
    return float(sum((s.first + s.last) / 2 * (s.end - s.start) for s in strips) + sum(points))
