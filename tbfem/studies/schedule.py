"""Check every mark of a job: a template model, and a table with a row for each."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from tbfem.analysis.cases import prepare
from tbfem.design.anchors import AnchorForces
from tbfem.design.plan import Plan
from tbfem.errors import InputError, listing, quote
from tbfem.model.document import Model
from tbfem.readers.marks import MarkRow, MarkTable, read_marks
from tbfem.readers.model_file import load, with_section
from tbfem.resolve import Problem, resolve
from tbfem.studies.schedule_columns import BareNumbers, stranger_cautions
from tbfem.studies.selection import Contest, Trial, contest_of, decide, fitted_with, reason_of

_ROWS_AT_A_TIME = 500


@dataclass(frozen=True)
class Mark:
    """One row of a schedule. A bad one has a `reason`, and has not `passed`.

    `values` are the row's own, and `defaults` the model's for its blank cells. Where a selection finds no section
    that passes, `section` is None and the figures are those of the `nearest`. `file` is its `model` cell.
    """

    mark: str
    row: int
    values: Mapping[str, float | str]
    reason: str | None = None
    section: str | None = None
    passed: bool = False
    utilisation: float | None = None
    governing: str | None = None
    case: str | None = None
    utilisations: Mapping[str, float] = field(default_factory=dict)
    reactions: tuple[AnchorForces, ...] = ()
    service_reactions: tuple[AnchorForces, ...] = ()
    unchecked: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    defaults: Mapping[str, float | str] = field(default_factory=dict)
    nearest: str | None = None
    ruled_out: tuple[Trial, ...] = ()
    excluded: Mapping[str, str] = field(default_factory=dict)
    file: str | None = None
    problem: Problem | None = field(default=None, repr=False, compare=False)

    @property
    def model(self) -> Model | None:
        """The model that was checked, for `check`, `solve` or `report`."""
        return self.problem.model if self.problem else None


@dataclass(frozen=True)
class Schedule:
    """`parameters` are those that have a column. `warnings` are about the table.

    `inputs` are the files read, the table first, and `unused` the headings that match nothing.
    """

    units: str
    rows: tuple[Mark, ...]
    parameters: tuple[str, ...]
    unused: tuple[str, ...]
    selected: bool
    warnings: tuple[str, ...]
    inputs: tuple[Path, ...]
    template: Model = field(repr=False)
    other_models: Mapping[str, Model] = field(repr=False)

    @property
    def passed(self) -> bool:
        return all(row.passed for row in self.rows)


def schedule(
    model: Model,
    table: str | os.PathLike[str],
    *,
    select: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    open_model: Callable[[str], Model] | None = None,
) -> Schedule:
    """Check each row of a CSV file or a workbook as `check` would. `progress` gets the marks done, and the total.

    `open_model` gets the text of a `model` cell, and returns that model or raises `InputError`, which makes the row
    bad. By default it loads the file, from the table's folder. No other file is opened on a cell's word.
    """
    template, path = prepare(model), Path(table)
    model, units = template.model, template.member.units.name
    marks = read_marks(path, model.parameters, sheet, decimal)
    files = dict.fromkeys(row.model for row in marks.rows)
    if "" in files:
        Plan(template).limits  # noqa: B018 (a template with no [design] is refused once, not in every row)
    opener = open_model or partial(open_beside, path)
    bases = {name: _other_model(opener, name, units) if name else model for name in files}
    models = {name: each for name, each in bases.items() if isinstance(each, Model)}
    if any(files):
        names = (name for each in (model, *models.values()) for name in each.parameters)
        marks = read_marks(path, dict.fromkeys(names), sheet, decimal)
    bare = {name: BareNumbers(each) for name, each in models.items()}
    try:
        warnings = list(stranger_cautions(marks, models.values()))
    except InputError as error:
        raise error.within(str(path)) from None
    for name, each in models.items():
        own = [row for row in marks.rows if row.model == name]
        cautions = (*bare[name].cautions(own), *(() if select else _idle_sections(each, own)))
        warnings += (f"{name}: {caution}" if name else caution for caution in cautions)
    if select and any(row.section for row in marks.rows):
        warnings.append("a row's section sets only the kind of section to select, and the checks that it must get.")

    fitted: dict[tuple[str, str], Model] = {}

    def contest_for(row: MarkRow) -> Contest | str:
        base = bases[row.model]
        if row.fault or isinstance(base, str):
            return row.fault or str(base)
        try:
            bare[row.model].refuse_slips(row.values)
            if (key := (row.model, row.section)) not in fitted:
                own = with_section(base, row.section) if row.section else base
                fitted[key] = own if select else fitted_with(own, None)
            own = fitted[key].with_parameters(row.values)
            return contest_of(own, row.model) if select else Contest([resolve(own)], row.model)
        except InputError as error:
            return reason_of(error)

    contests = _decided(marks.rows, contest_for, progress or (lambda done, total: None))
    rows = tuple(_mark(row, contest, marks, select) for row, contest in zip(marks.rows, contests, strict=True))
    read = (path, *(file for each in (model, *models.values()) for file in each.source.paths))
    unused = tuple(heading.text for heading in marks.strangers)
    others = {name: each for name, each in models.items() if name}
    return Schedule(units, rows, marks.parameters, unused, select, (*warnings, *marks.notes), read, model, others)


def file_beside(table: Path, name: str) -> Path:
    """Return the file that a `model` cell names. The table may have been made on Windows."""
    return table.parent / name.replace("\\", "/")


def open_beside(table: Path, name: str) -> Model:
    return load(file_beside(table, name))


def _other_model(open_model: Callable[[str], Model], name: str, units: str) -> Model | str:
    try:
        return prepare(open_model(name)).model.replace(output_units=units)
    except InputError as error:
        return f"{name}: {reason_of(error)}"


def _idle_sections(model: Model, rows: Sequence[MarkRow]) -> Iterator[str]:
    used = {row.section or model.beam.section for row in rows} | {segment.section for segment in model.segments}
    if None not in {row.section or model.beam.section for row in rows} and (idle := model.sections.keys() - used):
        yield f"no mark uses these sections: {listing(map(quote, sorted(idle)), 50)}."


def _decided(
    rows: Sequence[MarkRow], contest_for: Callable[[MarkRow], Contest | str], progress: Callable[[int, int], object]
) -> list[Contest | str]:
    """Rows that are alike but for their marks share one contest."""
    known: dict[object, Contest | str] = {}
    contests: list[Contest | str] = []
    for start in range(0, len(rows), _ROWS_AT_A_TIME):
        running = []
        for row in rows[start : start + _ROWS_AT_A_TIME]:
            if (key := (row.model, row.section, row.fault, *row.values.items())) not in known:
                known[key] = contest = contest_for(row)
                running += [contest] if isinstance(contest, Contest) else []
            contests.append(known[key])
        for done, _ in enumerate(decide(running), start):
            progress(done, len(rows))
        progress(len(contests), len(rows))
    return contests


def _mark(row: MarkRow, contest: Contest | str, marks: MarkTable, select: bool) -> Mark:
    if isinstance(contest, str) or not contest.best:
        reason = contest if isinstance(contest, str) else " ".join(contest.refusals)
        return Mark(row.mark, row.number, row.values, reason, row.section or None, file=row.model or None)
    problem, found = contest.best
    name, known = problem.member.section.name, problem.model.parameters
    defaults = {key: known[key] for key in marks.parameters if key in known and key not in row.values}
    blanks = listing((f"{key} = {value}" for key, value in defaults.items()), 50)
    warnings = [f"blank cells take the model's own values: {blanks}."] if defaults else []
    return Mark(
        row.mark, row.number, row.values, None, name if found.passed or not select else None, found.passed,
        found.utilisation, found.governing, found.case, found.utilisations, found.reactions, found.service_reactions,
        found.unchecked, (*warnings, *contest.warnings, *found.warnings), defaults, name,
        tuple(contest.ruled_out) if select else (), contest.excluded, row.model or None, problem,
    )  # fmt: skip
