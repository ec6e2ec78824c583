"""A report judges the anchor plates that `check` leaves out, so its summary has to as well."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tbfem.errors import InputError
from tbfem.studies.schedule import Mark, Schedule
from tbfem.studies.selection import reason_of
from tbfem.writers.report.judgement import judge

PLATE = "anchor_plate"


def with_plates(job: Schedule, progress: Callable[[int, int], object] | None = None) -> Schedule:
    """Return the schedule with each mark's plates in its verdict."""
    rows = []
    for row in job.rows:
        rows.append(_with_plates(row))
        if progress:
            progress(len(rows), len(job.rows))
    return replace(job, rows=tuple(rows))


def _with_plates(row: Mark) -> Mark:
    if not (row.problem and row.problem.plates) or PLATE in row.utilisations:
        return row
    try:
        judgement = judge(row.problem)
    except InputError as error:
        return Mark(row.mark, row.row, row.values, reason_of(error), row.section, file=row.file)
    warnings = tuple(dict.fromkeys((*row.warnings, *judgement.verdict.warnings)))
    row = replace(row, passed=judgement.passed, unchecked=judgement.verdict.unchecked, warnings=warnings)
    if not judgement.plates:
        return row
    worst = judgement.plates[0]
    if worst.utilisation > (row.utilisation or 0.0):
        row = replace(row, utilisation=worst.utilisation, governing=PLATE, case=worst.check.loads[0].case)
    return replace(row, utilisations={**row.utilisations, PLATE: worst.utilisation})
