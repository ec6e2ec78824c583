"""The results of a plain solve: in brief for a model with no verdict, and case by case for the full report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from tbfem.analysis.envelope import Envelope
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.design.verdict import Verdict
from tbfem.errors import InputError
from tbfem.model.fields import FIELDS, is_main
from tbfem.resolve import Problem
from tbfem.studies.bow import study_bow
from tbfem.studies.hand_case import hand_case
from tbfem.studies.handcalc import compare
from tbfem.writers.blocks import Block, Heading, Sentence, grid
from tbfem.writers.forces import carriers_in
from tbfem.writers.html import picture
from tbfem.writers.plots.bow import draw_bow
from tbfem.writers.plots.diagrams import draw_diagrams
from tbfem.writers.report.page import Part
from tbfem.writers.text import result as result_text
from tbfem.writers.text.bow import bow_blocks
from tbfem.writers.text.handcalc import handcalc_blocks
from tbfem.writers.text.slip import history_blocks, slip_blocks


def peak_blocks(result: Result) -> Iterator[Block]:
    cases = list(result.values())
    yield Heading("Greatest results" + f", over {len(cases)} cases and combinations" * (len(cases) > 1))
    rows = []
    for field in filter(is_main, cases[0].field_names):
        case = max(cases, key=lambda case: abs(case[field].peak.value))
        peak = case[field].peak
        shown = result_text.field_figure(case, field, peak.value)
        rows.append((FIELDS[field].title, shown, result_text.where(shown, peak.at, result.system), case.name))
    yield grid(("Peak", "Value", "At", "Case"), [*rows, *result_text.summed_stress_peaks(cases)])
    yield from result_text.lateral_notes(cases[0])


def brief_parts(result: Result) -> Iterator[Part]:
    """Give the only case, or else the envelope of all, and the case that slides the furthest."""
    cases = list(result.values())
    if len(cases) == 1:
        yield from _case_parts(result, cases[0])
        return
    yield from _envelope_parts(result, "of all cases", result.envelope())
    if slid := [case for case in cases if case.solution.slid is not None]:
        case = max(slid, key=lambda each: abs(each["set_slip"].peak.value))
        yield Heading(f"{result_text.case_title(case)}, which slides the furthest")
        yield from slip_blocks(case)


def history_parts(result: Result) -> Iterator[Part]:
    for name, steps in result.histories.items():
        yield from history_blocks(name, steps)


def bow_parts(problem: Problem) -> Iterator[Part]:
    if not problem.heatings:
        return
    try:
        study = study_bow(problem)
    except InputError as error:
        yield Sentence(f"There is no bow study, because {error.problems[0]}")
        return
    yield Sentence("Temperature acts alone in each case here. Bow is measured from the chord of each span's supports.")
    yield picture(draw_bow(study), "Thermal bow")
    yield from bow_blocks(study)


def hand_parts(result: Result) -> Iterator[Part]:
    """Work each load case to which a closed form applies."""
    problem = result.problem
    for case in result.values():
        if not case.is_combination and not isinstance(hand_case(case.solution), str):
            yield from handcalc_blocks(compare(problem, problem.cases[case.name]))


def case_pages(result: Result, verdict: Verdict | None) -> Iterator[Iterable[Part]]:
    # A bare load case may be at another level than those that are checked.
    names = [name for name in result if not verdict or name in (*verdict.serviceability, *verdict.strength)]
    overall = {"of the checked cases" if verdict else "of all cases": result.envelope(*names)} if len(names) > 2 else {}
    for name, envelope in (dict(result.envelopes) or overall).items():
        yield _envelope_parts(result, name, envelope)
    for case in result.values():
        yield _case_parts(result, case)


def _envelope_parts(result: Result, name: str, envelope: Envelope) -> Iterator[Part]:
    heading, *tables = result_text.envelope_blocks(name, envelope)
    yield heading
    yield picture(draw_diagrams(result, envelope.cases, as_envelope=True, titled=False), f"Envelope {name}")
    yield from tables


def _case_parts(result: Result, case: CaseResult) -> Iterator[Part]:
    yield Heading(result_text.case_title(case))
    yield picture(draw_diagrams(result, [case.name], titled=False), f"Diagrams of {case.name}")
    yield result_text.extremes_grid(case)
    yield result_text.reactions_grid(case)
    yield from (result_text.forces_grid(case, carrier) for carrier in carriers_in(case))
    yield result_text.residual_sentence(case)
    yield from slip_blocks(case)
