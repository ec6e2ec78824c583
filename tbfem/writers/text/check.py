"""The design check."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from tbfem.design.anchors import PARTS, AnchorForces
from tbfem.design.checks import RULES
from tbfem.design.connections import CONNECTION_PARTS
from tbfem.design.envelopes import Bounds
from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict
from tbfem.errors import plural
from tbfem.quantities.units import FORCE, LINE_LOAD, STRESS, SYSTEMS, TEMPERATURE, Dimension, UnitSystem, figure
from tbfem.standards.combinations import name_of
from tbfem.writers.blocks import Block, Bullets, Grid, Heading, Sentence, grid
from tbfem.writers.text.result import place


def utilisation_text(utilisation: float) -> str:
    """Never round a failure down to 1.000."""
    if utilisation >= 1000:
        return figure(utilisation)
    return f"{math.ceil(utilisation * 1000) / 1000 if 1 < utilisation < 1.001 else utilisation:.3f}"


def check_name(check: Check) -> str:
    return check.check.replace("_", " ")


def verdict_sentence(verdict: Verdict) -> Sentence:
    failed, worst = sum(check.utilisation > 1 for check in verdict.checks), verdict.checks[0]
    made = plural(len(verdict.checks), "check")
    outcome = (
        f"FAIL: {failed} of {made} {'fails' if failed == 1 else 'fail'}"
        if failed
        else f"PASS: {made} made, and none fails"
    )
    outcome += ", with the core allowed to slip" * verdict.slip_allowed
    governs = f"{check_name(worst).capitalize()} governs, at {utilisation_text(worst.utilisation)}"
    return Sentence(
        f"{outcome}. {governs}. {plural(len(verdict.unchecked), 'item')} not checked.", "bad" if failed else "good"
    )


def governing_checks(verdict: Verdict) -> list[Check]:
    """Return the worst case of each check at each place."""
    worst: dict[tuple[str, str], Check] = {}
    for check in verdict.checks:
        worst.setdefault((check.check, check.place), check)
    return list(worst.values())


def core_text(check: Check, units: UnitSystem) -> str:
    """Name the end of a range, or else give the value in each section: its shear modulus if that is known."""
    state: str = check.core or ""
    if check.core in ("between", "mixed"):
        is_modulus = None not in check.shear_modulus
        cores = [value or 0.0 for value in (check.shear_modulus if is_modulus else check.core_stiffness)]
        unit = units.written(STRESS, max(cores, default=0.0))
        values = dict.fromkeys(unit.figure(core, 3) for core in cores)
        state = f"{'G' if is_modulus else 'k'} = {', '.join(values)} {unit.label}"
    return ", ".join(filter(None, (check.core_case and f"of {check.core_case}", state)))


def climate_text(check: Check, units: UnitSystem) -> str:
    """Give the exterior's and the interior's temperature."""
    return "; ".join(f"{figure(s.exterior, 3)}/{units.show(s.interior, TEMPERATURE, 3)}" for s in check.climate)


def _bounds_cells(bounds: Bounds, dimension: Dimension, units: UnitSystem) -> Iterator[str]:
    for end in (bounds.min, bounds.max):
        yield from (units.show(end.value, dimension), end.case)


def anchors_grid(anchors: Iterable[AnchorForces], units: UnitSystem) -> Grid:
    rows = (
        (place(anchor.at, units), part, *_bounds_cells(bounds, dimension, units))
        for anchor in anchors
        for part, dimension in (PARTS | {"lateral": FORCE}).items()
        if (bounds := getattr(anchor, part)) and (bounds.min.value or bounds.max.value)
    )
    return grid(("Support at", "Reaction", "Least", "Case", "Greatest", "Case"), rows)


def connections_grid(verdict: Verdict, units: UnitSystem) -> Grid:
    kinds = {"connector": verdict.connectors, "joint": verdict.joints, "insert tip": verdict.inserts}
    rows = (
        (kind, place(each.at, units), part, *_bounds_cells(bounds, CONNECTION_PARTS[part], units))
        for kind, connections in kinds.items()
        for each in connections
        for part, bounds in each.parts.items()
        if bounds.min.value or bounds.max.value
    )
    return grid(("Connection", "At", "Passes", "Least", "Case", "Greatest", "Case"), rows)


def anchors_blocks(verdict: Verdict) -> Iterator[Block]:
    """Give the forces that someone has to design for: those of the anchors, and of the connections."""
    units = SYSTEMS[verdict.units]
    if (anchors := anchors_grid(verdict.reactions, units)).rows:
        yield Heading(f"Anchor forces, {_over(verdict)}")
        yield anchors
    yield from connection_blocks(verdict)


def _over(verdict: Verdict) -> str:
    return "over the strength cases" + " and every core" * any(check.core_stiffness for check in verdict.checks)


def connection_blocks(verdict: Verdict) -> Iterator[Block]:
    if (connections := connections_grid(verdict, SYSTEMS[verdict.units])).rows:
        yield Heading(f"Connection forces, {_over(verdict)}")
        yield connections
        if any(tip.parts["moment"].min.value or tip.parts["moment"].max.value for tip in verdict.inserts):
            yield Sentence(
                "An insert is taken as clamped at its tips, so its fasteners must pass these moments.", "note"
            )


def checks_grid(checks: Iterable[Check], units: UnitSystem) -> Grid:
    listed = list(checks)
    rows = (
        (
            check_name(check), check.place, units.show(check.demand, RULES[check.check].dimension),
            units.show(check.limit, RULES[check.check].dimension), utilisation_text(check.utilisation),
            "FAIL" if check.utilisation > 1 else "", place(check.at, units), check.case, core_text(check, units),
            climate_text(check, units),
        )
        for check in listed
    )  # fmt: skip
    failed = (index for index, check in enumerate(listed) if check.utilisation > 1)
    return grid(
        ("Check", "Place", "Demand", "Limit", "Utilisation", "Result", "At", "Case", "Core", "Faces"), rows, failed
    )


def mean_flow_sentences(verdict: Verdict) -> Iterator[Sentence]:
    units = SYSTEMS[verdict.units]
    for check in governing_checks(verdict):
        if check.mean_over_test_length is not None:
            peak, mean = (units.show(value, LINE_LOAD) for value in (check.demand, check.mean_over_test_length))
            yield Sentence(
                f"Shear flow is judged at its peak of {peak}. Its mean over a 100 mm test length there is {mean}."
            )


def combinations_blocks(verdict: Verdict) -> Iterator[Block]:
    if verdict.combinations:
        yield Heading("Combinations")
        uses = {"deflection": verdict.serviceability, "strength": verdict.strength}
        rows = (
            (
                name,
                name_of(factors) * (name_of(factors) != name),
                " and ".join(u for u in uses if name in uses[u]) or "joint travel",
            )
            for name, factors in verdict.combinations.items()
        )
        yield grid(("Combination", "Factors", "Used for"), rows)


def check_blocks(verdict: Verdict, every_case: bool = False, has_flags: bool = True) -> Iterator[Block]:
    yield verdict_sentence(verdict)
    shown = verdict.checks if every_case else governing_checks(verdict)
    yield checks_grid(shown, SYSTEMS[verdict.units])
    if len(shown) < len(verdict.checks):
        yield Sentence("Each row is the worst case at its place." + " --all lists every case." * has_flags, "note")
    yield from mean_flow_sentences(verdict)
    yield from anchors_blocks(verdict)
    yield Heading("Limits")
    yield Bullets(sorted({f"{check_name(check)}: {check.rule}" for check in verdict.checks}))
    yield from combinations_blocks(verdict)
    yield Heading("Not checked")
    yield Bullets(verdict.unchecked)
