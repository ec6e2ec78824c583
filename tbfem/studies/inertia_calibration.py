"""Fit the core to a maker's table of effective inertia against span."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from tbfem.analysis.cautions import elastic_cautions
from tbfem.errors import InputError, listing, quote, suggest
from tbfem.model.document import Model, with_source
from tbfem.model.properties import SectionProperties
from tbfem.model.sections import Section
from tbfem.model.structure import Beam
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import INERTIA, LENGTH, STRESS, SYSTEMS, UnitSystem
from tbfem.readers.attachments import attach_files
from tbfem.readers.headings import Column
from tbfem.readers.model_file import load_section
from tbfem.readers.tables import Table, read_table
from tbfem.resolve import Problem, resolve
from tbfem.resolve.scope import POSITIVE
from tbfem.resolve.typed import typed_value
from tbfem.standards import en14024
from tbfem.standards.tir_a8 import LoadShape, SimpleSpan
from tbfem.studies.calibrate import READING_ERROR
from tbfem.studies.core_scan import require_web_area

InertiaLoad = Literal["sine"] | LoadShape
LOADS: tuple[InertiaLoad, ...] = ("sine", *get_args(LoadShape))

MOST_ROWS = 200
# Rounding to two figures seldom costs more, so a larger misfit has another cause.
LARGE_MISFIT = 0.03
# The core is ill-determined if a 1% error in the table lets it range over more than this factor.
WIDEST_RANGE = 2.0

_SPAN = Column("span", LENGTH, ("l", "length", "span length", "spans", "stützweite", "portée"))
_INERTIA = Column(
    "inertia",
    INERTIA,
    (
        *("effective inertia", "effective moment of inertia", "moment of inertia"),
        *(f"{symbol}{end}" for symbol in ("i", "ix", "ixx") for end in ("", "e", "ef", "eff", ",eff", ",ef")),
    ),
)


@dataclass(frozen=True)
class InertiaCurve:
    """The effective inertia of a section on a simple span, as a function of the span and the core's stiffness."""

    section: SectionProperties
    load: InertiaLoad
    ramp: float | None
    face_shear: bool

    def __call__(self, spans: Floats, stiffness: float) -> Floats:
        section = replace(self.section, core=self.section.core._replace(stiffness=stiffness))
        if self.load == "sine":
            return np.array([en14024.effective_inertia(section, span) for span in spans.tolist()])
        beams = (SimpleSpan(section, span, self.load, 1.0, min(self.ramp or 0, span / 2)) for span in spans.tolist())
        return np.array(
            [b.effective_inertia_with_face_shear if self.face_shear else b.effective_inertia for b in beams]
        )

    def cores_to_try(self, spans: Floats) -> Floats:
        """Return stiffnesses that run from no composite action to all of it: α·L from 0.01 to 10,000."""
        decay = float(replace(self.section, core=self.section.core._replace(stiffness=1.0)).slip_decay)
        return np.geomspace(1e-2 / (decay * spans.max()), 1e4 / (decay * spans.min()), 40) ** 2


@dataclass(frozen=True)
class FittedInertia:
    """One row of the table. `error` is `predicted`/`inertia` − 1, and `reason` says why no core gives the row."""

    row: int
    span: float
    inertia: float
    predicted: float
    error: float
    reason: str | None


@dataclass(frozen=True)
class InertiaCalibration:
    """The core that makes the sum of the squared relative errors in inertia least.

    `shear_modulus` is None if the core has no width and depth, and `low` and `high` are then stiffnesses. They are the
    cores that fit a table 1% smaller or larger: 0 or inf where no core would do.
    """

    units: str
    section: str
    load: InertiaLoad
    ramp: float | None
    face_shear: bool
    shear_modulus: float | None
    stiffness: float
    low: float
    high: float
    rms_error: float
    inertia_with_no_core: float
    inertia_with_rigid_core: float
    rows: tuple[FittedInertia, ...]
    warnings: tuple[str, ...]
    curve: InertiaCurve


def calibrate_inertias(
    model: Model | str | os.PathLike[str],
    path: str | os.PathLike[str],
    *,
    section: str | None = None,
    load: InertiaLoad = "sine",
    ramp: float | str | None = None,
    face_shear: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
) -> InertiaCalibration:
    """Fit a section's core to a CSV or xlsx file that has a `span` and an `inertia` on each row.

    `model` may be the path of a file with only a section. The inertia is EN 14024's, or TIR-A8's for another `load`.
    """
    problem = _section_alone(model if isinstance(model, Model) else load_section(Path(model), section), section)
    curve, units = _curve(problem, load, ramp, face_shear), problem.member.units
    table = _read(Path(path), SYSTEMS[problem.model.units], sheet, decimal)
    spans, inertias = (
        np.asarray(problem.scope.convert(table.columns[column.name], dimension))
        for column, dimension in ((_SPAN, LENGTH), (_INERTIA, INERTIA))
    )
    doubts = list(_doubts_about_input(problem, table))
    low, best, high = _best_cores(curve, spans, [inertias * (1 + sign * READING_ERROR) for sign in (-1, 0, 1)])
    columns = spans, inertias, curve(spans, best), curve(spans, 0.0), curve(spans, math.inf)
    rows = tuple(
        FittedInertia(row, span, given, fitted, fitted / given - 1, _out_of_reach(given, loose, rigid, units))
        for row, (span, given, fitted, loose, rigid) in zip(table.rows, np.transpose(columns).tolist(), strict=True)
    )
    if not 0 < best < math.inf or all(row.reason for row in rows):
        causes = [f"row {row.row}: {row.reason}" for row in rows if row.reason][:5] or [
            f"its inertias are those of the section with {'a rigid' if best else 'no'} core."
        ]
        advice = "no core fits this table. Check its units, and that the faces are those of the maker's profile."
        raise InputError([advice, *causes, *doubts], str(path))
    bare = curve.section
    per_stiffness = bare.core.shear_modulus(1.0)
    scale = float(per_stiffness or 1)
    fit = InertiaCalibration(
        units.name, bare.name, load, curve.ramp, face_shear, best * scale if per_stiffness else None, best,
        low * scale, high * scale, math.sqrt(np.mean([row.error**2 for row in rows])),
        float(bare.inertia(bare.own_stiffness)), float(bare.inertia(bare.total_stiffness)), rows, (), curve,
    )  # fmt: skip
    return replace(fit, warnings=(*doubts, *_doubts_about_fit(fit, units)))


def _section_alone(model: Model, name: str | None) -> Problem:
    """Resolve one section. Its core is the unknown, so it needs no stiffness of its own."""
    name = name or model.beam.section or (next(iter(model.sections)) if len(model.sections) == 1 else None)
    if name not in model.sections or name is None:
        cause = f"has no section {quote(name)}." if name else "does not say which section to fit."
        raise InputError(f"{cause} Choose one with --section: {', '.join(model.sections)}.", model.source.name)
    alone = Model(
        units=model.units, output_units=model.output_units, parameters=model.parameters,
        sections={name: model.sections[name]}, beam=Beam(length=1),
    )  # fmt: skip
    alone = attach_files(with_source(alone, model.source))
    if not isinstance(section := alone.sections[name], Section):
        raise InputError(f"section {quote(name)} is one piece of metal, so it has no core to fit.", model.source.name)
    core = section.core.replace(shear_modulus=None, stiffness=1.0)
    return resolve(alone.replace(sections={name: section.replace(core=core)}))


def _curve(problem: Problem, load: InertiaLoad, ramp: float | str | None, face_shear: bool) -> InertiaCurve:
    if load not in LOADS:
        raise InputError(f"--load {quote(load)} is not a known choice. {suggest(load, LOADS)}")
    if (load == "trapezoidal") != (ramp is not None):
        raise InputError("--ramp, the length of each slope, goes with --load trapezoidal, which needs it.")
    if face_shear and load == "sine":
        raise InputError("EN 14024's inertia has no face shear. For TIR-A8's I′e, give its load too, with --load.")
    if face_shear:
        require_web_area(problem.member, problem.source)
    slope = None if ramp is None else typed_value(problem.scope, ramp, LENGTH, "--ramp", POSITIVE)
    return InertiaCurve(replace(problem.member.section, insert=None), load, slope, face_shear)


def _read(path: Path, units: UnitSystem, sheet: str | None, decimal: str | None) -> Table:
    table = read_table(path, [_SPAN, _INERTIA], units, sheet=sheet, decimal=decimal, by_order=True)
    if len(table.rows) > MOST_ROWS:
        raise InputError(f"has more than the limit of {MOST_ROWS} spans.", str(path))
    problems = [
        f"row {table.rows[index]}: the {name} {'is out of range' if values[index] > 0 else 'must be positive'}."
        for name, values in table.columns.items()
        for index in np.flatnonzero(~((values > 1e-20) & (values < 1e20)))[:5]
    ]
    if problems:
        raise InputError(problems, str(path))
    return table


def _best_cores(curve: InertiaCurve, spans: Floats, tables: Sequence[Floats]) -> list[float]:
    """Return the stiffness that fits each table best: 0 or inf if it lies beyond every core."""
    from scipy.optimize import least_squares

    cores = curve.cores_to_try(spans)
    tried = np.array([curve(spans, core) for core in cores])

    def best_for(inertias: Floats) -> float:
        best = int(((tried / inertias - 1) ** 2).sum(axis=1).argmin())
        if best in (0, len(cores) - 1):
            return math.inf if best else 0.0

        def errors(step: Floats) -> Floats:
            return curve(spans, cores[best] * math.exp(step[0])) / inertias - 1

        below, above = np.log(cores[[best - 1, best + 1]] / cores[best])
        found = least_squares(errors, [0.0], "3-point", (below, above), xtol=1e-12, ftol=None, gtol=None)
        return float(cores[best] * math.exp(found.x[0]))

    return [best_for(inertias) for inertias in tables]


def _out_of_reach(inertia: float, loose: float, rigid: float, units: UnitSystem) -> str | None:
    if loose <= inertia <= rigid:
        return None
    side, bound, core = ("above", rigid, "a rigid core") if inertia > rigid else ("below", loose, "no core")
    return f"{units.show(inertia, INERTIA, 5)} is {side} the {units.show(bound, INERTIA, 5)} that {core} gives."


def _doubts_about_input(problem: Problem, table: Table) -> Iterator[str]:
    yield from (*problem.model.source.notes, *table.notes)
    typed = SYSTEMS[problem.model.units]
    for name, dimension in ((_SPAN.name, LENGTH), (_INERTIA.name, INERTIA)):
        if name not in table.stated_units:
            yield f"the table's {name} has no unit, so it is read in {typed.label(dimension)}. Put one in the heading."
    if table.other_numeric_headings:
        yield f"the table's numbers under {listing(map(quote, table.other_numeric_headings))} are not used."
    yield from elastic_cautions(problem, "A maker's inertias are for a core that does not slide.")
    if problem.member.section.insert:
        yield "the section's insert is left out, since a maker's table is for the bare profile."


def _doubts_about_fit(fit: InertiaCalibration, units: UnitSystem) -> Iterator[str]:
    if beyond := [str(row.row) for row in fit.rows if row.reason]:
        yield (
            f"no core can meet row{'s' * (len(beyond) > 1)} {listing(beyond)} of the table."
            " Check that the faces are those of the maker's profile."
        )
    worst = max(fit.rows, key=lambda row: abs(row.error))
    if abs(worst.error) > LARGE_MISFIT:
        yield (
            f"the misfit is large: {worst.error:+.1%} in row {worst.row}. No one core explains this table, so check the"
            " faces, the units and the load that the maker assumed before you use this one."
        )
    if fit.high > WIDEST_RANGE * fit.low:
        stiffest = "rigid" if math.isinf(fit.high) else units.show(fit.high, STRESS)
        yield (
            f"the core is ill-determined: a 1% error in the table allows {units.show(fit.low, STRESS)} up to"
            f" {stiffest}. The inertia hardly depends on the core at these spans."
        )
    if len({row.span for row in fit.rows}) == 1:
        yield "the table has one span, so a small misfit does not show that the faces are right."
