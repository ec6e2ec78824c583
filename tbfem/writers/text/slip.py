"""What a core's slip does: where it slides, what remains, and the steps of a history."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tbfem.analysis.results import CaseResult
from tbfem.model.fields import SURFACES
from tbfem.writers.blocks import NONE, Block, Heading, Sentence, grid
from tbfem.writers.forces import carriers_in, supports_of
from tbfem.writers.text.result import (
    extent,
    field_figure,
    force_headings,
    force_rows,
    forces_grid,
    peaks_grid,
    reactions_grid,
    stations_grid,
    where,
)


def slip_blocks(case: CaseResult) -> Iterator[Block]:
    """Say where a case's core slides, and what remains when its load is taken off. Nothing, if it cannot slip."""
    member = case.solution.mesh.member
    if not member.can_slip:
        return
    if case.solution.slid is None:
        yield Sentence("The core does not slide, so nothing remains when the load is taken off.")
        return
    rows = (
        (extent(each.start, each.end, member.units), field_figure(case, "shear_flow", each.shear_flow))
        for each in case.sliding
    )
    yield grid(("The core slides over", "Shear flow"), rows) if case.sliding else Sentence("The core has slid.")
    yield Sentence("When the load is taken off again, this remains:")
    yield peaks_grid(case.unloaded)
    yield reactions_grid(case.unloaded)
    yield from (forces_grid(case.unloaded, carrier) for carrier in carriers_in(case))


def history_blocks(name: str, steps: Sequence[CaseResult], stations: Sequence[float] = ()) -> Iterator[Block]:
    member = steps[0].solution.mesh.member
    labels = [f"{number}. {step.name}" for number, step in enumerate(steps, 1)]
    yield Heading(f"History {name}")
    remark = "" if member.can_slip or member.is_one_piece else " With no slip_strength, no step affects the next."
    yield Sentence(f"These are the peaks at the end of each step.{remark}", "note")
    fields = [field for field in ("shear_flow", "slip", "set_slip") if field in steps[0].field_names]
    headings = ("Step", "Deflection", "At", "Stress", *(field.replace("_", " ").capitalize() for field in fields))
    yield grid(headings, ((label, *_peaks(step, fields)) for label, step in zip(labels, steps, strict=True)))
    if any(step.sliding for step in steps):
        lengths = (", ".join(extent(s.start, s.end, member.units) for s in step.sliding) or NONE for step in steps)
        yield grid(("Step", "The core slides over"), zip(labels, lengths, strict=True))
    for carrier in (supports_of(steps[0]), *carriers_in(steps[0])):
        rows = [(label, *row) for label, step in zip(labels, steps, strict=True) for row in force_rows(step, carrier)]
        yield grid(("Step", *force_headings(carrier)), rows)
    for label, step in zip(labels, steps, strict=True) if len(stations) else ():
        yield Sentence(f"Step {label}:")
        yield stations_grid(step, stations)


def _peaks(step: CaseResult, fields: Sequence[str]) -> list[str]:
    stress = max((name for name in step.field_names if name in SURFACES), key=lambda name: abs(step[name].peak.value))
    deflection, *others = (field_figure(step, name, step[name].peak.value) for name in ("deflection", stress, *fields))
    return [deflection, where(deflection, step.deflection.peak.at, step.solution.mesh.member.units), *others]
