"""The summary of a solved model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tbfem.analysis.envelope import Envelope, Governing
from tbfem.analysis.results import CaseResult, Span, tidy, whole_spans
from tbfem.analysis.solve import Result
from tbfem.model.fields import FIELDS, LATERAL_FIELDS, is_main, stresses_of
from tbfem.quantities.units import FORCE, LENGTH, MOMENT, Dimension, UnitSystem, Written
from tbfem.standards.combinations import name_of
from tbfem.writers.blocks import NONE, Block, Grid, Heading, Sentence, grid
from tbfem.writers.forces import INSERTS, Carrier, carriers_in, stresses_with_lateral, supports_of

SIGNS = "Deflections and loads are positive toward the interior, and stresses in tension."
INSERT_NOTE = "An insert is clamped to the beam at its tips, so its fasteners must pass the moment at each tip."


def place(x: float, units: UnitSystem) -> str:
    return Written(units.length, 1.0).show(x, 5 if units.length == "m" else 4)


def extent(start: float, end: float, units: UnitSystem) -> str:
    return f"{place(start, units).split()[0]} to {place(end, units)}"


def field_digits(field: str) -> int:
    """Shear flow gets three digits, as test strengths do."""
    return 3 if field == "shear_flow" else 4


def field_figure(case: CaseResult, field: str, value: float, digits: int | None = None) -> str:
    dimension = FIELDS[field].dimension
    shown = case.solution.mesh.member.units.show(tidy(case, value, dimension), dimension, digits or field_digits(field))
    return shown + " rad" * (field == "rotation")


def case_title(case: CaseResult) -> str:
    if not case.is_combination:
        return f"Case {case.name}"
    terms = name_of(dict(case.factors))
    return f"Combination {case.name}" + ("" if terms == case.name else f" = {terms}")


def result_blocks(result: Result, stations: Sequence[float] = ()) -> Iterator[Block]:
    from tbfem.writers.text.slip import history_blocks, slip_blocks  # it is built from this module's grids

    if result.model.title:
        yield Heading(result.model.title)
    yield Sentence(SIGNS, "note")
    if any(section.insert for section in result.problem.member.sections):
        yield Sentence(INSERT_NOTE, "note")
    yield from lateral_notes(next(iter(result.values())))
    for case in result.values():
        yield Heading(case_title(case))
        yield peaks_grid(case)
        yield reactions_grid(case)
        yield from (forces_grid(case, carrier) for carrier in carriers_in(case))
        yield residual_sentence(case)
        if len(stations):
            yield stations_grid(case, stations)
        yield from slip_blocks(case)
    for name, envelope in result.envelopes.items():
        yield from envelope_blocks(name, envelope)
    for name, steps in result.histories.items():
        yield from history_blocks(name, steps, stations)


def lateral_notes(case: CaseResult) -> Iterator[Sentence]:
    if case.solution.mesh.member.has_lateral_loads:
        is_known = len(stresses_with_lateral(case)) == len(stresses_of(case.solution.mesh.member))
        rest = "." if is_known else ", which needs lateral_side."
        yield Sentence(f"A stress leaves out lateral bending unless it is “with lateral”{rest}", "note")


def peaks_grid(case: CaseResult, more: Sequence[str] = (), digits: int | None = None) -> Grid:
    units, open_gaps = case.solution.mesh.member.units, {r.at for r in case.reactions if r.gap == "open"}
    rows = [_span_row(case, span, has_ratio=open_gaps.isdisjoint((span.start, span.end))) for span in case.spans]
    rows += [_span_row(case, span, is_whole=True) for span in whole_spans(case)]
    stresses = sorted(name for name in case.field_names if name.startswith("stress"))
    slips = ("slip", "set_slip") if case.solution.mesh.member.can_slip else ()
    others = [name for name in ("shear_flow", *slips, *LATERAL_FIELDS) if name in case.field_names]
    for field in (*stresses, *others, *more):
        shown = field_figure(case, field, case[field].peak.value, digits)
        rows.append((FIELDS[field].title, shown, where(shown, case[field].peak.at, units), ""))
    rows += [(*row, "") for row in summed_stress_rows(case).values()]
    return grid(("Peak", "Value", "At", "Ratio"), rows)


def summed_stress_rows(case: CaseResult) -> dict[str, tuple[str, str, str]]:
    """Return the name, value and place of each surface's greatest stress with that of lateral bending added."""
    units, rows = case.solution.mesh.member.units, {}
    for field, peak in stresses_with_lateral(case).items():
        shown = field_figure(case, field, peak.value)
        rows[field] = (f"{FIELDS[field].title}, with lateral", shown, where(shown, peak.at, units))
    return rows


def summed_stress_peaks(cases: Sequence[CaseResult]) -> list[tuple[str, str, str, str]]:
    """Return those rows for the case that governs each, with its name."""
    peaks = {case: stresses_with_lateral(case) for case in cases}
    governing = {field: max(cases, key=lambda case: abs(peaks[case][field].value)) for field in peaks[cases[0]]}
    return [(*summed_stress_rows(case)[field], case.name) for field, case in governing.items()]


def _span_row(case: CaseResult, span: Span, has_ratio: bool = True, is_whole: bool = False) -> tuple[str, ...]:
    units, length = case.solution.mesh.member.units, span.end - span.start
    peak = tidy(case, span.deflection.value, LENGTH)
    kind, datum = ("cantilever", "its support") if span.is_cantilever else ("span", "its chord")
    name = f"deflection, {kind} {extent(span.start, span.end, units)}" + f", from {datum}" * is_whole
    ratio = ""
    if peak and has_ratio:
        ratio = f"L/{length / abs(peak):.0f}" + f" (L = its length, {place(length, units)})" * span.is_cantilever
    return name, units.show(peak, LENGTH), place(span.deflection.at, units) if peak else NONE, ratio


def where(shown: str, at: float, units: UnitSystem) -> str:
    return NONE if shown.startswith("0 ") else place(at, units)


def extremes_grid(case: CaseResult) -> Grid:
    units, rows = case.solution.mesh.member.units, []
    for name in case.field_names:
        low, high = (field_figure(case, name, extreme.value) for extreme in (case[name].min, case[name].max))
        rows.append(
            (FIELDS[name].title, low, where(low, case[name].min.at, units), high, where(high, case[name].max.at, units))
        )
    return grid(("Field", "Least", "At", "Greatest", "At"), rows)


def reactions_grid(case: CaseResult) -> Grid:
    return forces_grid(case, supports_of(case))


def forces_grid(case: CaseResult, carrier: Carrier) -> Grid:
    return grid(force_headings(carrier), force_rows(case, carrier))


def force_headings(carrier: Carrier) -> tuple[str, ...]:
    return _place_heading(carrier), *map(str.capitalize, carrier.parts), "Gap"


def force_rows(case: CaseResult, carrier: Carrier) -> Iterator[tuple[str, ...]]:
    units = case.solution.mesh.member.units
    return (
        (
            place(item.at, units),
            *(_force(case, getattr(item, part), kind) for part, kind in carrier.parts.items()),
            getattr(item, "gap", None) or "",
        )
        for item in getattr(case, carrier.group)
    )


def _place_heading(carrier: Carrier) -> str:
    return "Insert's tip at" if carrier is INSERTS else f"{carrier.noun.capitalize()} at"


def _force(case: CaseResult, value: float, dimension: Dimension) -> str:
    return case.solution.mesh.member.units.show(tidy(case, value, dimension), dimension)


def _forces(case: CaseResult, force: float, axial: float, moment: float) -> list[str]:
    return [_force(case, force, FORCE), _force(case, axial, FORCE), _force(case, moment, MOMENT)]


def residual_sentence(case: CaseResult) -> Sentence:
    across, along, _ = _forces(case, case.applied.force, case.applied.axial, 0.0)
    force, axial, moment = _forces(case, case.residual.force, case.residual.axial, case.residual.moment)
    return Sentence(f"Loads: {across} across, {along} along. Equilibrium residual: {force}, {axial}, {moment}.")


def stations_grid(case: CaseResult, stations: Sequence[float]) -> Grid:
    units = case.solution.mesh.member.units
    rows = (
        (FIELDS[name].title, *(field_figure(case, name, case[name](x)) for x in stations)) for name in case.field_names
    )
    return grid(("At", *(units.exact(x) for x in stations)), rows)


def envelope_blocks(name: str, envelope: Envelope) -> Iterator[Block]:
    cases = {case.name: case for case in envelope.results}
    units = envelope.results[0].solution.mesh.member.units
    yield Heading(f"Envelope {name}" + f", over {'; '.join(cases)}" * (len(cases) <= 8))
    rows = []
    for field in envelope.field_names:
        if is_main(field):
            for word, bound in (("least", envelope.min(field)), ("greatest", envelope.max(field))):
                shown = field_figure(cases[bound.case], field, bound.value)
                rows.append((f"{word} {FIELDS[field].title}", shown, where(shown, bound.at, units), bound.case))
    rows += summed_stress_peaks(envelope.results)
    yield grid(("Extreme", "Value", "At", "Governing case"), rows)

    def cells(bound: Governing, dimension: Dimension) -> tuple[str, str]:
        return _force(cases[bound.case], bound.value, dimension), bound.case

    for carrier in (supports_of(envelope.results[0]), *carriers_in(envelope.results[0])):
        for part, kind in carrier.parts.items():
            bounds = envelope.forces(carrier.group, part)
            acts = any(tidy(cases[bound.case], bound.value, kind) for pair in bounds for bound in pair)
            if acts or (carrier.group, part) == ("reactions", "force"):
                forces = ((place(low.at, units), *cells(low, kind), *cells(high, kind)) for low, high in bounds)
                yield grid((_place_heading(carrier), f"Least {part}", "Case", f"Greatest {part}", "Case"), forces)
