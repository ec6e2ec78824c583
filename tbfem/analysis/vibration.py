"""The natural frequencies of a beam with no load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbfem.analysis.cases import prepare
from tbfem.analysis.cautions import beam_cautions, elastic_cautions
from tbfem.analysis.shapes import Shape, checked_count, gaps_at, places_of, refusing_unsettled, shapes_of
from tbfem.errors import InputError, Kind, Message, UnstableError, about, plural
from tbfem.model.document import Model
from tbfem.quantities.lazy import lazy
from tbfem.resolve import Problem
from tbfem.solver import Structure
from tbfem.solver.subdivided.eigen import find_modes, first_mesh, let_go
from tbfem.solver.subdivided.mass import mass_form, mesh_for_masses, weights_on


@dataclass(frozen=True, eq=False, repr=False)
class Vibration:
    """`frequencies` in Hz, least first, with their `shapes`.

    `weight` is that of all that moves, and `open_gaps` has the positions of the supports that hold nothing.
    """

    problem: Problem
    frequencies: tuple[float, ...]
    shapes: tuple[Shape, ...]
    weight: float
    open_gaps: tuple[float, ...]
    _asked: int

    def __repr__(self) -> str:
        return f"<Vibration: {', '.join(f'{hertz:.6g}' for hertz in self.frequencies)} Hz>"

    @property
    def model(self) -> Model:
        return self.problem.model

    @property
    def units(self) -> str:
        return self.problem.member.units.name

    @lazy
    def warnings(self) -> tuple[str, ...]:
        return (*beam_cautions(self.problem), *self._cautions())

    def _cautions(self) -> Iterator[str]:
        member = self.problem.member
        if member.core.high is not None:
            yield Message("the core is given as a range, and its low end is used here.", Kind.LOW_END)
        yield from elastic_cautions(self.problem, "The frequencies are those of a motion too small to make it slide.")
        if any(case.core for case in self.problem.cases.values()):
            yield "the sections' own cores are used here, and not those that cases bring."
        if self.open_gaps:
            yield f"with no load, nothing is held by {gaps_at(self.open_gaps, member)}."
        for entry in dict.fromkeys(s.insert.entry for s in member.sections if s.insert and s.insert.weight is None):
            yield about(entry, "has no weight, so its mass is left out and the frequencies are too high.")
        if not member.masses:
            yield "only the beam's own weight moves. Loads have no mass: give glass and panels as [[masses]]."
        if len(self.frequencies) < self._asked:
            yield f"the masses give only {plural(len(self.frequencies), 'mode')}."

    def to_dict(self) -> dict[str, Any]:
        """Return what `tbfem modes --json` prints."""
        from tbfem.writers.json_shapes import vibration_data

        return vibration_data(self)


def modes(model: Model, count: int = 3) -> Vibration:
    """Find the lowest `count` natural frequencies in plane, with no load. A gap with any play holds nothing.

    Raise `UnstableError` for a beam that is then a mechanism.
    """
    count, problem = checked_count(count), prepare(model)
    member = problem.member.with_slip_strengths(None)
    loose = {gap.support for gap in member.gaps if gap.inward + gap.outward > 0}
    mesh, open_gaps = first_mesh(mesh_for_masses(let_go(member, loose)), count), places_of(member, loose)
    if mechanisms := Structure(mesh).mechanisms:
        cause = f"has no natural frequency, since nothing is held by {gaps_at(open_gaps, member)}: " if loose else ""
        raise UnstableError(Message(cause + mechanisms[0], Kind.MECHANISM), problem.source)
    with refusing_unsettled("the frequencies", problem.source):
        found = find_modes(mesh, mass_form, count)
    if not len(found.values):
        raise InputError(
            "has no mass that can move. Give the section a unit_weight, or add [[masses]].", problem.source
        )
    by_link, by_node = weights_on(mesh)
    frequencies = tuple((np.sqrt(found.values) / (2 * np.pi)).tolist())
    weight = float(by_link @ mesh.length + by_node.sum())
    return Vibration(problem, frequencies, shapes_of(found), weight, open_gaps, count)
