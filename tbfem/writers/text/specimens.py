"""Test plans and reduced readings."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.quantities.units import FORCE, INERTIA, LENGTH, LINE_LOAD, STRESS, SYSTEMS, figure
from tbfem.studies.specimens import FlexuralPlan, FlexuralTest, StrengthTests
from tbfem.writers.blocks import Block, Heading, Sentence, grid


def plan_blocks(plan: FlexuralPlan) -> Iterator[Block]:
    show = SYSTEMS[plan.units].show
    yield Heading("Flexural test, by TIR-A8 §7.2.2")
    rows = [
        ("largest span", show(plan.largest_span, LENGTH), ""),
        (f"largest load on {show(plan.span, LENGTH)}", show(plan.largest_load, FORCE), ""),
        ("predicted deflection", show(plan.predicted_deflection, LENGTH), show(plan.deflection_limit, LENGTH)),
        ("predicted stress", show(plan.predicted_stress, STRESS), show(plan.yield_strength, STRESS)),
    ]
    yield grid(("Quantity", "Value", "Limit"), rows)
    yield Sentence(
        "The specimen is the beam's own section on a simple span, without the model's segments, supports or loads.",
        "note",
    )


def flexure_blocks(test: FlexuralTest) -> Iterator[Block]:
    show = SYSTEMS[test.units].show
    yield Heading("Flexural test, by TIR-A8 §7.2")
    rows = (
        (
            str(r.row),
            r.specimen or "",
            show(r.span, LENGTH),
            show(r.load, FORCE),
            show(r.net_deflection, LENGTH),
            show(r.inertia, INERTIA),
            ", ".join(r.flags),
        )
        for r in test.readings
    )
    flagged = (index for index, reading in enumerate(test.readings) if reading.flags)
    yield grid(("Row", "Specimen", "Span", "Load", "Net deflection", "Tested inertia", "Flags"), rows, flagged)
    for span, mean in test.mean_inertia.items():
        yield Sentence(
            f"Mean tested inertia on {show(span, LENGTH)}: {'none is valid' if mean is None else show(mean, INERTIA)}."
        )


def strength_blocks(tests: StrengthTests) -> Iterator[Block]:
    units, dimension = SYSTEMS[tests.units], LINE_LOAD if tests.per_length else FORCE
    yield Heading(f"{tests.kind.capitalize()} tests, by TIR-A8 §6.7")
    rows = [
        ("specimens", str(tests.count)),
        ("mean", units.show(tests.mean, dimension)),
        ("coefficient of variation, Cv", f"{100 * tests.cv:.2f}%"),
        ("calculated safety factor", figure(tests.calculated_safety_factor)),
        ("required safety factor", figure(tests.safety_factor)),
        ("allowable value", units.show(tests.allowable, dimension)),
    ]
    yield grid(("Quantity", "Value"), rows)
    if not tests.per_length:
        yield Sentence(
            "These are forces on a specimen. Give --length for the strength per length that `tbfem check` takes.",
            "note",
        )
