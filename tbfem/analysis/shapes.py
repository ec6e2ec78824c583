"""What buckling and vibration share: the shape of a mode, and a beam whose open gaps hold nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral

from tbfem import limits
from tbfem.analysis.results import Field
from tbfem.errors import InputError, listing, quote
from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats
from tbfem.quantities.lazy import lazy
from tbfem.solver import Solution
from tbfem.solver.stations import drawing_stations
from tbfem.solver.subdivided.eigen import Modes
from tbfem.solver.subdivided.spectrum import NotSettledError


@dataclass(frozen=True, eq=False, repr=False)
class Shape:
    """A mode, scaled so that its peak deflection is +1. Its `deflection` and `rotation` are each a `Field`."""

    _modes: Modes
    _index: int

    def __repr__(self) -> str:
        return f"<Shape of mode {self._index + 1}>"

    @lazy
    def _solution(self) -> Solution:
        peak = Field("deflection", self._modes.shape(self._index)).peak.value
        return self._modes.flexibility.solution(self._modes.loads[:, self._index] / peak)

    @lazy
    def deflection(self) -> Field:
        return Field("deflection", self._solution)

    @lazy
    def rotation(self) -> Field:
        return Field("rotation", self._solution)

    def stations(self) -> Floats:
        """Return enough positions to draw the shape."""
        return drawing_stations(self._solution, (self.deflection.min.at, self.deflection.max.at))


def shapes_of(modes: Modes) -> tuple[Shape, ...]:
    return tuple(Shape(modes, index) for index in range(len(modes.values)))


def checked_count(count: object) -> int:
    if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= int(count) <= limits.MODES:
        raise InputError(f"--count {quote(count)} should be a whole number from 1 to {limits.MODES}.")
    return int(count)


def places_of(member: Member, supports: Iterable[int]) -> tuple[float, ...]:
    return tuple(sorted(float(member.supports[index].at) for index in supports))


def gaps_at(places: tuple[float, ...], member: Member) -> str:
    return f"the open gap{'s' * (len(places) > 1)} at {listing(map(member.units.exact, places))}"


@contextmanager
def refusing_unsettled(subject: str, source: str | None) -> Iterator[None]:
    try:
        yield
    except NotSettledError:
        advice = "Ask for fewer, and look for values that are far apart in size."
        raise InputError(f"{subject} could not be found to 1e-6. {advice}", source) from None
