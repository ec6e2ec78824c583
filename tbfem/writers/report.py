"""The calculation report: one HTML file that a checking engineer can follow without the program."""

from __future__ import annotations

import datetime
import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tbfem.analysis.cases import prepare
from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result, solve_problem
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError, Kind, kind_of
from tbfem.model.document import Model
from tbfem.model.fields import FIELDS, is_main
from tbfem.quantities.units import LENGTH
from tbfem.resolve import Problem
from tbfem.studies.bow import study_bow
from tbfem.studies.hand_case import hand_case
from tbfem.studies.handcalc import compare
from tbfem.version import __version__
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence, grid
from tbfem.writers.files import check_outputs, write_text
from tbfem.writers.forces import carriers_in
from tbfem.writers.html import Listing, Picture, picture, render
from tbfem.writers.model_file import model_text
from tbfem.writers.plots.bow import draw_bow
from tbfem.writers.plots.diagrams import draw_diagrams, draw_model
from tbfem.writers.plots.section import draw_section
from tbfem.writers.text import check as check_text, result as result_text
from tbfem.writers.text.bow import bow_blocks
from tbfem.writers.text.handcalc import handcalc_blocks
from tbfem.writers.text.inputs import layout_blocks, load_blocks, section_blocks, section_title
from tbfem.writers.text.method import method_blocks
from tbfem.writers.text.worked_checks import worked_checks

Part = Block | Picture | Listing


class Chapter(NamedTuple):
    """In print, each of several `pages` starts a new sheet."""

    title: str
    pages: Sequence[Sequence[Part]]


class Report(NamedTuple):
    html: str
    verdict: Verdict | None
    warnings: tuple[str, ...]
    refusal: InputError | None


def report(model: Model, path: str | os.PathLike[str]) -> None:
    """Write the report as one self-contained HTML file."""
    problem = prepare(model)
    inputs = problem.model.source.paths
    check_outputs([Path(path)], inputs)
    write_text(Path(path), build_report(problem).html, inputs)


def build_report(problem: Problem) -> Report:
    result, source = solve_problem(problem), problem.model.source
    refusal, verdict, no_verdict = None, None, "The model has no [design] table, so no design check is made."
    try:
        verdict = check_problem(problem) if problem.limits else None
    except InputError as error:
        refusal, no_verdict = error, "No verdict: " + " ".join(error.problems)
    warnings = tuple(dict.fromkeys((*result.warnings, *(verdict.warnings if verdict else ()))))
    contents: dict[str, Iterable[Part]] = {
        "Summary": _summary(result, verdict, no_verdict, warnings),
        "Inputs": _inputs(problem),
        "Design checks": _design(verdict, problem) if verdict else (),
        "Thermal bow": _bow(problem),
        "Hand calculation": _hand(result),
    }
    chapters = [Chapter(title, [page]) for title, parts in contents.items() if (page := list(parts))]
    chapters += [
        Chapter("Results by case", [list(page) for page in _cases(result, verdict)]),
        Chapter("Method", [list(method_blocks(problem.member))]),
        Chapter("Model file", [list(_record(problem.model))]),
    ]
    name = source.file.path.name if source.file else "a model built in Python"
    byline = (
        f"Calculated with tbfem {__version__} on {datetime.date.today().isoformat()}, from {name}. Units:"
        f" {result.units}."
    )
    html = render(
        "report.html", title=problem.model.title or name, byline=byline, version=__version__, chapters=chapters
    )
    return Report(html, verdict, warnings, refusal)


def _summary(result: Result, verdict: Verdict | None, no_verdict: str, warnings: Sequence[str]) -> Iterator[Part]:
    units = result.system
    if verdict:
        yield check_text.verdict_sentence(verdict)
        worst = {check.check: check for check in reversed(verdict.checks)}
        yield check_text.checks_grid([check for check in verdict.checks if worst[check.check] is check], units)
        yield from check_text.mean_flow_sentences(verdict)
        yield Heading("Not checked")
        yield Bullets(verdict.unchecked)
    else:
        yield Sentence(no_verdict, "bad" if result.problem.limits else "note")
    cases = _governing_cases(result, verdict)
    yield Heading("Greatest results" + f", over {len(cases)} cases and combinations" * (len(cases) > 1))
    if Kind.LOW_END in map(kind_of, warnings):
        yield Sentence(
            "These, and the diagrams, are for the low end of the core's range. The checks cover all of it.", "note"
        )
    rows = []
    for field in result.envelope().field_names:
        if is_main(field):
            case = max(cases, key=lambda case: abs(case[field].peak.value))
            peak = case[field].peak
            shown = result_text.field_figure(case, field, peak.value)
            rows.append((FIELDS[field].title, shown, result_text.where(shown, peak.at, units), case.name))
    rows += result_text.summed_stress_peaks(cases)
    yield grid(("Peak", "Value", "At", "Case"), rows)
    yield from result_text.lateral_notes(cases[0])
    if warnings := [warning for warning in warnings if kind_of(warning) is not Kind.LOW_END]:
        yield Heading("Warnings and notes")
        yield Bullets(
            [(warning[0].upper() if warning.split()[0].isalpha() else warning[0]) + warning[1:] for warning in warnings]
        )


def _governing_cases(result: Result, verdict: Verdict | None) -> list[CaseResult]:
    """Return the cases that are checked, since a bare load case may be at another level; or else all."""
    checked = {*verdict.serviceability, *verdict.strength} if verdict else set(result)
    return [case for case in result.values() if case.name in checked]


def _inputs(problem: Problem) -> Iterator[Part]:
    units = problem.member.units
    yield Heading("Beam and supports")
    yield picture(draw_model(problem), "The beam, with its supports and joints")
    yield from layout_blocks(problem)
    yield Heading("Loads")
    yield from load_blocks(problem)
    for section in problem.member.sections:
        title = f"Section {section_title(section, problem.member)}"
        yield Heading(title)
        if not section.is_own_with_insert:
            outline = getattr(problem.model.sections[section.name], "outline", None)
            yield picture(draw_section(section, outline, float(problem.scope.convert(1.0, LENGTH)), units), title)
        yield from section_blocks(section, units)


def _design(verdict: Verdict, problem: Problem) -> Iterator[Part]:
    yield Sentence("Each row is the worst case at its place, with the governing one first.")
    yield check_text.checks_grid(check_text.governing_checks(verdict), problem.member.units)
    yield from check_text.anchors_blocks(verdict)
    yield from check_text.combinations_blocks(verdict)
    yield from worked_checks(verdict, problem)


def _bow(problem: Problem) -> Iterator[Part]:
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


def _hand(result: Result) -> Iterator[Part]:
    """Work each load case to which a closed form applies."""
    problem = result.problem
    for case in result.values():
        if not case.is_combination and not isinstance(hand_case(case.solution), str):
            yield from handcalc_blocks(compare(problem, problem.cases[case.name]))


def _cases(result: Result, verdict: Verdict | None) -> Iterator[Iterable[Part]]:
    names = [case.name for case in _governing_cases(result, verdict)]
    overall = {"of the checked cases" if verdict else "of all cases": result.envelope(*names)} if len(names) > 2 else {}
    envelopes = dict(result.envelopes) or overall
    for name, envelope in envelopes.items():
        heading, *tables = result_text.envelope_blocks(name, envelope)
        yield (
            heading,
            picture(draw_diagrams(result, envelope.cases, as_envelope=True, titled=False), f"Envelope {name}"),
            *tables,
        )
    for case in result.values():
        diagrams = picture(draw_diagrams(result, [case.name], titled=False), f"Diagrams of {case.name}")
        tables = [
            result_text.extremes_grid(case),
            result_text.reactions_grid(case),
            *(result_text.forces_grid(case, carrier) for carrier in carriers_in(case)),
            result_text.residual_sentence(case),
        ]
        yield Heading(result_text.case_title(case)), diagrams, *tables


def _record(model: Model) -> Iterator[Part]:
    """Show the file as it was read, unless the model has since changed in more than its parameters."""
    source, original = model.source, model.source.as_read
    if (
        source.file
        and original
        and original.replace(parameters=model.parameters, output_units=model.output_units) == model
    ):
        files = [(file.path.name, file.sha256) for file in (source.file, *source.attachments)]
        changed = [
            f"{name} = {value}" for name, value in model.parameters.items() if original.parameters.get(name) != value
        ]
        text = source.text
    else:
        text, changed = model_text(model), []
        files = [("the text below", hashlib.sha256(text.encode()).hexdigest())]
    yield Bullets([f"SHA-256 of {name}: {digest}" for name, digest in files])
    if changed:
        yield Sentence(f"This calculation overrides the file's parameters with {', '.join(changed)}.", "bad")
    yield Listing(text)
