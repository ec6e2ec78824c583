"""Each design check with its formula and its numbers."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tbfem.analysis.cases import member_for, solve_alone
from tbfem.analysis.results import CaseResult, tidy
from tbfem.design.verdict import DIMENSIONS, Check, Verdict
from tbfem.model.member import SAME_POSITION, Member
from tbfem.model.properties import SectionProperties
from tbfem.quantities.units import AREA, FORCE, INERTIA, LENGTH, LINE_LOAD, MOMENT, STRESS
from tbfem.resolve import Problem
from tbfem.writers.blocks import Block, Bullets, Heading
from tbfem.writers.text.check import check_name, governing_checks, utilisation_text
from tbfem.writers.text.result import place

_IN_WORDS = {
    "insert_stress": "|σ| = E·c·|φ′| in the insert",
    "core_tension": "the greatest outward line load",
    "joint_travel": "the greater axial movement of the two faces",
}


def worked_checks(verdict: Verdict, problem: Problem) -> Iterator[Block]:
    """Work through the worst case of each check at each place."""
    units = problem.member.units
    solved: dict[tuple[str, str | None], CaseResult] = {}
    for check in governing_checks(verdict):
        if (check.case, check.core) not in solved:
            loads = problem.cases[check.case]
            member = member_for(problem.member, loads, check.core or "low")
            solved[check.case, check.core] = CaseResult(loads, solve_alone(member, loads, problem.source))
        demand, limit = (units.show(value, DIMENSIONS[check.check]) for value in (check.demand, check.limit))
        core = f", with the core's {check.core} end" if check.core else ""
        length = units.show(check.extent[1] - check.extent[0], LENGTH, 6) if check.extent else ""
        over = f" for a length of {length}" if "deflection" in check.check else ""
        outcome = "fails" if check.utilisation > 1 else "passes"
        yield Heading(f"{check_name(check).capitalize()}: {check.place}")
        yield Bullets(
            (
                f"Case {check.case}{core}, at x = {place(check.at, units)}.",
                f"Demand: {_formula(check, solved[check.case, check.core])} = {demand}.",
                f"Limit: {limit}{over} ({check.rule}).",
                f"Utilisation: {demand} / {limit} = {utilisation_text(check.utilisation)}, which {outcome}.",
            )
        )


def _formula(check: Check, case: CaseResult) -> str:
    if check.check in _IN_WORDS:
        return _IN_WORDS[check.check]
    member = case.solution.mesh.member
    show = member.units.show
    if check.extent:
        return _deflection(check, check.extent, case, member)
    face, _, side = check.place.removesuffix(" side").partition(" ")
    field = "shear_flow" if check.check == "shear_flow" else f"stress_{face}_{side}"
    # The peak may be on either side of a jump.
    x = max((check.at, _just_left(check.at, member)), key=lambda at: abs(case[field](at)))
    section = _section_at(x, case)
    if check.check == "shear_flow":
        core, slip = show(float(section.core.stiffness), STRESS), show(abs(case.slip(x)), LENGTH)
        return (
            "|q| = k·|s| at its peak, where the mean over 100 mm is"
            f" {show(check.mean_over_test_length or 0, LINE_LOAD)}: {core} × {slip}"
        )
    own, sign = getattr(section, face), "+" if (face == "interior") == (side == "air") else "−"
    force, moment = tidy(case, case[f"force_{face}"](x), FORCE), tidy(case, case[f"moment_{face}"](x), MOMENT)
    return (
        f"|N/a {sign} M·c/I| of this face = |{show(force, FORCE)} / {show(own.area, AREA)} {sign}"
        f" ({show(moment, MOMENT)}) × {show(getattr(own, f'{side}_side'), LENGTH)} / {show(own.inertia, INERTIA)}|"
    )


def _deflection(check: Check, extent: tuple[float, float], case: CaseResult, member: Member) -> str:
    # A joint at a support belongs to the piece before it, so each end is read from the left.
    ends = [case.deflection(_just_left(x, member)) for x in extent]
    name, datum = "chord", float(np.interp(check.at, extent, ends))
    if check.place.startswith("cantilever"):
        held = member.held_positions
        root = min(
            (0, 1), key=lambda end: (min(abs(extent[end] - x) for x in held), abs(extent[end] - member.length / 2))
        )
        name, datum = "support", ends[root]
    w = max((case.deflection(x) for x in (check.at, _just_left(check.at, member))), key=lambda w: abs(w - datum))
    at_peak, at_datum = (member.units.show(value * (abs(value) > 1e-7 * abs(w)), LENGTH) for value in (w, datum))
    return f"|w − w of the {name}| = |{at_peak} − ({at_datum})|"


def _just_left(x: float, member: Member) -> float:
    return max(x - 2 * SAME_POSITION * float(member.length), 0.0)


def _section_at(x: float, case: CaseResult) -> SectionProperties:
    fields = case.solution.fields
    (link,) = fields.links[fields.locate(np.array([x]))[0]]
    return fields.mesh.member.sections[int(fields.mesh.link_section[link])]
