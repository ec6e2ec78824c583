"""The studies, each as its command prints and plots it."""

from __future__ import annotations

from collections.abc import Iterable

from tbfem.analysis.buckling import buckle
from tbfem.analysis.vibration import modes
from tbfem.app.draft import Draft
from tbfem.app.jobs.beam import html, warning_blocks
from tbfem.studies.bow import bow
from tbfem.studies.hand_span import on_typed_span
from tbfem.studies.handcalc import handcalc
from tbfem.studies.schedule import Schedule, schedule
from tbfem.writers.blocks import Block, Sentence
from tbfem.writers.html import picture
from tbfem.writers.plots.any_result import Plottable, plot
from tbfem.writers.plots.shapes import draw_buckling
from tbfem.writers.text.bow import bow_blocks
from tbfem.writers.text.handcalc import handcalc_blocks
from tbfem.writers.text.schedule import all_warnings, schedule_blocks
from tbfem.writers.text.shapes import buckling_blocks, vibration_blocks


def _page(study: Plottable, description: str, blocks: Iterable[Block], warnings: Iterable[str]) -> str:
    return html([picture(plot(study), description), *warning_blocks(warnings), *blocks])


def of_bow(draft: Draft) -> str:
    study = bow(draft.load())
    return _page(study, "The thermal bow", bow_blocks(study), study.warnings)


def by_hand(draft: Draft, case: str, span: str, shape: str, size: str, ramp: str) -> str:
    """With a `span`, the section stands alone on it."""
    model, notes = draft.load(), list[str]()
    if span and not size:
        return html([Sentence("Give the size of the load too.", "note")])
    if span:
        # The span has loads of its own, so nothing that speaks of the model's cases or its length can stay.
        bare = model.replace(
            segments=(), joints=(), connectors=(), masses=(), climate=None, design=None, cases={}, combinations={},
            envelopes={}, histories={},
        )  # fmt: skip
        model = on_typed_span(bare, span, f"{shape}={size}", ramp or None, notes)
    worked = handcalc(model, None if span else case)
    blocks = [*warning_blocks((*notes, *worked.warnings)), *handcalc_blocks(worked)]
    return html([*blocks, picture(plot(worked), "Effective inertia against span")])


def of_buckling(draft: Draft) -> str:
    found = buckle(draft.load())
    buckles = any(case.factors for case in found.values())
    shapes = [picture(draw_buckling(found, most=1), "The buckled shapes")] if buckles else []
    return html([*shapes, *warning_blocks(found.warnings), *buckling_blocks(found)])


def of_vibration(draft: Draft) -> str:
    found = modes(draft.load())
    return _page(found, "The shapes of vibration", vibration_blocks(found), found.warnings)


def checked_marks(draft: Draft, select: bool) -> Schedule:
    return schedule(draft.load(), draft.locate(draft.schedule or ""), select=select, open_model=draft.open_model)


def of_schedule(draft: Draft, select: bool) -> str:
    job = checked_marks(draft, select)
    outcome, *rest = schedule_blocks(job)
    return html([outcome, *warning_blocks(all_warnings(job)), *rest])
