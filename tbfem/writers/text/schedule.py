"""A schedule's summary, and the choice of a section."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from tbfem.errors import listing, plural, quote
from tbfem.quantities.units import LINE_LOAD, SYSTEMS
from tbfem.readers.headings import unit_named
from tbfem.studies.selection import exclusions
from tbfem.writers.blocks import Block, Bullets, Grid, Heading, Sentence, grid
from tbfem.writers.terminal import MOST_ROWS
from tbfem.writers.text.check import utilisation_text

if TYPE_CHECKING:
    from tbfem.studies.schedule import Mark, Schedule
    from tbfem.studies.selection import Selection, Trial

_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)


def outcome_of(row: Mark) -> str:
    return "BAD ROW" if row.reason else "PASS" if row.passed else "FAIL"


def name_of(row: Mark) -> str:
    return row.mark or f"(row {row.row})"


def section_of(row: Mark) -> str:
    return row.section or (f"none passes; nearest {row.nearest}" if row.nearest else "")


def cause_of(trial: Trial) -> str:
    if trial.utilisation is None:
        return str(trial.reason)
    return f"{str(trial.governing).replace('_', ' ')} {utilisation_text(trial.utilisation)}"


def ruled_out_text(row: Mark) -> str:
    return "; ".join(f"{trial.section}: {cause_of(trial)}" for trial in row.ruled_out)


def schedule_sentence(job: Schedule) -> Sentence:
    bad, passed = sum(bool(row.reason) for row in job.rows), sum(row.passed for row in job.rows)
    failed = len(job.rows) - bad - passed
    words = f"{'FAIL' if failed else 'INCOMPLETE' if bad else 'PASS'}: {plural(len(job.rows), 'mark')}."
    words += f" Passed: {passed}. Failed: {failed}." + f" Bad rows, which are not checked: {bad}." * bool(bad)
    if checked := [(row.utilisation, name_of(row)) for row in job.rows if row.utilisation is not None]:
        used, name = max(checked, key=lambda each: each[0])
        words += f" The greatest utilisation is {utilisation_text(used)}, in {name}."
    if job.unused:
        words += f" Columns not used: {listing(map(quote, job.unused), 12)}."
    return Sentence(words, "good" if job.passed else "bad")


def parameter_columns(job: Schedule) -> dict[str, list[float | str | None]]:
    """Return each row's value by heading. A unit that a whole column shares goes into its heading."""
    columns = {}
    for name in job.parameters:
        cells = [row.values.get(name, row.defaults.get(name)) for row in job.rows]
        amounts = [_amount(cell) for cell in cells]
        units = {unit for amount, unit in amounts if amount is not None}
        if len(units) == 1 and (unit := units.pop()):
            columns[f"{name} ({unit})"] = [amount for amount, _ in amounts]
        else:
            columns[name] = cells
    return columns


def _amount(cell: float | str | None) -> tuple[float | str | None, str]:
    number, _, unit = cell.partition(" ") if isinstance(cell, str) else ("", "", "")
    return (float(number), unit) if _PLAIN_NUMBER.fullmatch(number) and unit_named(unit) else (cell, "")


def summary_grid(rows: Sequence[Mark], columns: Mapping[str, Sequence[float | str | None]] | None = None) -> Grid:
    columns = columns or {}
    headings = ["Mark", *columns, "Model", "Section", "Verdict", "Utilisation", "Governs", "Case", "Ruled out"]
    cells = (
        [
            name_of(row), *(_typed(column[index]) for column in columns.values()), row.file or "",
            section_of(row), outcome_of(row), "" if row.utilisation is None else utilisation_text(row.utilisation),
            (row.governing or "").replace("_", " "), row.case or "", ruled_out_text(row),
        ]
        for index, row in enumerate(rows)
    )  # fmt: skip
    return grid(headings, cells, (index for index, row in enumerate(rows) if not row.passed))


def _typed(value: float | str | None) -> str:
    return f"{value:.12g}" if isinstance(value, float) else value or ""


def gathered(job: Schedule, items_of: Callable[[Mark], Iterable[str]], most: int) -> list[str]:
    """Give each item once, with the marks that it is about."""
    marks: dict[str, list[str]] = {}
    for row in job.rows:
        for item in items_of(row):
            marks.setdefault(item, []).append(name_of(row))
    checked = sum(not row.reason for row in job.rows)
    return [item if len(names) == checked > 1 else f"{listing(names, most)}: {item}" for item, names in marks.items()]


def all_warnings(job: Schedule, most: int = 6) -> list[str]:
    return [*job.warnings, *gathered(job, lambda row: row.warnings, most)]


def remarks(job: Schedule, most: int = 6) -> Iterator[Block]:
    for title, items in (
        ("Bad rows", [f"Row {row.row}, {row.mark or 'no mark'}: {row.reason}" for row in job.rows if row.reason]),
        ("Sections not tried", gathered(job, lambda row: exclusions(row.excluded), most)),
        ("Not checked", gathered(job, lambda row: row.unchecked, most)),
    ):
        if items:
            yield from (Heading(title), Bullets(items))


def schedule_blocks(job: Schedule) -> Iterator[Block]:
    yield schedule_sentence(job)
    for start in range(0, len(job.rows), MOST_ROWS):
        yield summary_grid(job.rows[start : start + MOST_ROWS])
    yield from remarks(job)


def selection_blocks(chosen: Selection) -> Iterator[Block]:
    units = SYSTEMS[chosen.verdict.units]
    if chosen.section:
        weight = units.show(chosen.weight, LINE_LOAD)
        yield Sentence(f"The lightest section that passes is {quote(chosen.section)}, at {weight}.", "good")
    else:
        yield Sentence(f"No section passes. The nearest is {quote(chosen.nearest)}, whose check follows.", "bad")
    if chosen.ruled_out:
        rows = ([t.section, units.show(t.weight, LINE_LOAD), cause_of(t), t.case or ""] for t in chosen.ruled_out)
        yield grid(["Ruled out", "Weight", "By", "Case"], rows)
    heavier = [f"No lighter, and so not checked: {listing(map(quote, chosen.heavier), 50)}."] * bool(chosen.heavier)
    if others := [*exclusions(chosen.excluded), *heavier]:
        yield Bullets(others)
    yield Heading(f"The check of {quote(chosen.nearest)}")
