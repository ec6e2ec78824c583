"""A schedule's workbook: the verdicts, the anchor forces, and all that qualifies them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

from tbfem.design.anchors import PARTS
from tbfem.design.checks import RULES
from tbfem.quantities.units import FORCE, SYSTEMS
from tbfem.studies.schedule import Schedule
from tbfem.studies.selection import exclusions
from tbfem.writers.sheets import Cell, Sheet
from tbfem.writers.text.schedule import outcome_of, parameter_columns, ruled_out_text, section_of

_DIRECTIONS = {**PARTS, "lateral": FORCE}
_ENDS = ("min", "max")


def schedule_sheets(job: Schedule) -> list[Sheet]:
    units = SYSTEMS[job.units]
    made = {name for row in job.rows for name in row.utilisations}
    checks = [name for name in RULES if name in made]
    columns = parameter_columns(job)
    verdicts = ["mark", "row", "section", "verdict", "utilisation", "governing", "case", *checks, *columns]
    verdicts += ["model"] * any(row.file for row in job.rows)
    anchors = ["mark", "verdict", "level", f"at ({units.length})"]
    for part, dimension in _DIRECTIONS.items():
        anchors += [
            text for end in _ENDS for text in (f"{part} {end} ({units.label(dimension)})", f"{part} {end} case")
        ]
    bad: list[list[Cell]] = [[row.mark, row.row, row.reason] for row in job.rows if row.reason]
    return [
        Sheet("Verdicts", [*verdicts, "reason", *["ruled out"] * job.selected], partial(_verdicts, job, checks)),
        Sheet("Anchor forces", anchors, partial(_anchors, job)),
        Sheet("Bad rows", ["mark", "row", "reason"], lambda: bad),
        Sheet("Notes", ["mark", "kind", "note"], partial(_notes, job)),
    ]


def _finite(value: float | None) -> Cell:
    """A workbook has no infinity, and an empty cell would hide a failure."""
    return "infinite" if value is not None and math.isinf(value) else value


def _verdicts(job: Schedule, checks: list[str]) -> Iterator[list[Cell]]:
    columns, has_files = parameter_columns(job).values(), any(row.file for row in job.rows)
    for index, row in enumerate(job.rows):
        yield [
            row.mark, row.row, section_of(row), outcome_of(row), _finite(row.utilisation), row.governing, row.case,
            *(_finite(row.utilisations.get(name)) for name in checks), *(column[index] for column in columns),
            *[row.file] * has_files, row.reason, *[ruled_out_text(row)] * job.selected,
        ]  # fmt: skip


def _anchors(job: Schedule) -> Iterator[list[Cell]]:
    for row in job.rows:
        for level, anchors in (("service", row.service_reactions), ("design", row.reactions)):
            for anchor in anchors:
                cells: list[Cell] = [row.mark, outcome_of(row), level, anchor.at]
                for bounds in (getattr(anchor, part) for part in _DIRECTIONS):
                    for end in _ENDS:
                        cells += (getattr(bounds, end).value, getattr(bounds, end).case) if bounds else (None, None)
                yield cells


def _notes(job: Schedule) -> Iterator[Sequence[Cell]]:
    yield [
        None,
        "anchor forces",
        "What the beam puts on each support, signed as loads are: force is across the wall, axial along the beam, and"
        " lateral in the plane of the wall. Service is over the deflection cases, and design over the strength cases.",
    ]
    yield from ([None, "warning", warning] for warning in job.warnings)
    for row in job.rows:
        kinds = {"warning": row.warnings, "not checked": row.unchecked, "not tried": exclusions(row.excluded)}
        yield from ([row.mark, kind, item] for kind, items in kinds.items() for item in items)
