"""The factors on each case's first-order axial forces at which the beam buckles in plane."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from tbfem.analysis.cases import describe_fault, prepare, skipped_warning, without_slip
from tbfem.analysis.cautions import elastic_cautions, input_cautions
from tbfem.analysis.results import CaseResult, Extreme, Field
from tbfem.analysis.shapes import Shape, checked_count, gaps_at, places_of, refusing_unsettled, shapes_of
from tbfem.analysis.solve import Result, solve_problem
from tbfem.errors import Kind, Message, UnstableError, quote, suggest
from tbfem.model.document import Model
from tbfem.quantities.lazy import lazy
from tbfem.quantities.units import figure
from tbfem.resolve import Problem
from tbfem.solver import Structure
from tbfem.solver.subdivided.compression import Compression
from tbfem.solver.subdivided.eigen import AT_CEILING, let_go
from tbfem.solver.subdivided.spectrum import NotSettledError


@dataclass(frozen=True, eq=False)
class CaseBuckling:
    """`factors`, least first, with their `shapes`. Both are empty, and `compression` is None, if there is none.

    `compression` is the greatest, and `open_gaps` has the positions of the supports that hold nothing.
    `shear_limit` is the factor at which the compression reaches GA, if any of `factors` does.
    """

    name: str
    is_combination: bool
    open_gaps: tuple[float, ...]
    factors: tuple[float, ...] = ()
    shapes: tuple[Shape, ...] = ()
    compression: Extreme | None = None
    shear_limit: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Buckling(Mapping[str, CaseBuckling]):
    """The buckling of each load case and combination, by name."""

    _first_order: Result
    _cases: dict[str, CaseBuckling]

    def __getitem__(self, name: str) -> CaseBuckling:
        if name not in self._cases:
            raise KeyError(f"{quote(name)} is not a case that was solved. {suggest(str(name), self._cases)}")
        return self._cases[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return f"<Buckling: {', '.join(self._cases)}>"

    @property
    def problem(self) -> Problem:
        return self._first_order.problem

    @property
    def model(self) -> Model:
        return self.problem.model

    @property
    def units(self) -> str:
        return self._first_order.units

    @lazy
    def warnings(self) -> tuple[str, ...]:
        skipped = map(skipped_warning, self._first_order._skipped.values())
        return (*input_cautions(self.problem), *skipped, *self._cautions())

    def _cautions(self) -> Iterator[str]:
        yield from elastic_cautions(self.problem, "A beam whose core slides may buckle at a much lower factor.")
        for name, case in self.items():
            if case.factors and case.open_gaps:
                yield f"under {quote(name)}, nothing is held by {gaps_at(case.open_gaps, self.problem.member)}."
            if case.shear_limit:
                yield (
                    f"under {quote(name)}, the greatest compression reaches the webs' GA at a factor of"
                    f" {figure(case.shear_limit, 5)}. No factor is higher, and the shapes there are local kinks."
                )

    def to_dict(self) -> dict[str, Any]:
        """Return what `tbfem buckle --json` prints."""
        from tbfem.writers.json_shapes import buckling_data

        return buckling_data(self)


def buckle(model: Model, count: int = 3, cases: str | Iterable[str] | None = None) -> Buckling:
    """Find the least `count` buckling factors in plane, for every case or the named ones.

    A gap that is open in a case's first-order solution holds nothing. Raise `UnstableError` if a beam in compression
    is then a mechanism.
    """
    count, problem = checked_count(count), prepare(model)
    elastic = without_slip(problem)
    first_order = solve_problem(replace(elastic, member=replace(elastic.member, second_order=False)), cases)
    known: dict[Hashable, CaseBuckling] = {}
    found = {name: _buckle(case, count, problem.source, known) for name, case in first_order.items()}
    stated = replace(problem, member=replace(problem.member, second_order=False))
    return Buckling(replace(first_order, problem=stated), found)


def _buckle(case: CaseResult, count: int, source: str | None, known: dict[Hashable, CaseBuckling]) -> CaseBuckling:
    """Many combinations differ only in their transverse loads, and share an answer through `known`."""
    solution, member = case.solution, case.solution.mesh.member
    sides = () if solution.contact is None else solution.contact[:, 0].tolist()
    loose = {gap.support for gap, side in zip(member.gaps, sides, strict=True) if side == 0}
    bare, compression = CaseBuckling(case.name, case.is_combination, places_of(member, loose)), Compression(solution)
    if not compression.exists:
        return bare
    if (key := (id(case._case.core), bare.open_gaps, compression.signature)) in known:
        return replace(known[key], name=bare.name, is_combination=bare.is_combination)
    mesh = replace(solution.mesh, member=let_go(member, loose))
    if loose and (mechanisms := Structure(mesh).mechanisms):
        cause = f"has no buckling factor, since nothing is held by {gaps_at(bare.open_gaps, member)}: {mechanisms[0]}"
        advice = "\n  Or combine the case with a load that closes the gap, and pick that with --case."
        raise UnstableError(describe_fault(case._case, Message(cause + advice, Kind.MECHANISM)), source)
    with refusing_unsettled(f"the buckling factors of {quote(case.name)}", source):
        found = compression.modes(mesh, count)
        if len(found.values) < count:
            raise NotSettledError
    least = Field("axial_force", solution).min
    known[key] = replace(
        bare,
        factors=tuple(found.values.tolist()),
        shapes=shapes_of(found),
        compression=Extreme(-least.value, least.at),
        shear_limit=compression.ceiling if found.values[-1] >= AT_CEILING * compression.ceiling else None,
    )
    return known[key]
