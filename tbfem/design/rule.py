"""What every design check has: its inputs, its places, its demand and limit, and its working."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

from tbfem.analysis.results import CaseResult
from tbfem.design.gauge import Gauge
from tbfem.design.plan import Plan, Use, Variant
from tbfem.model.member import Member
from tbfem.quantities.arrays import Floats, Indices
from tbfem.quantities.units import Dimension, UnitSystem

CoreState = Literal["low", "high", "between", "mixed"]
# Takes the numbers of some checks, and gives their trials as `Ranges.trials` does.
TrialsOf = Callable[[Indices], tuple[Member, Indices, Floats]]


class Place(NamedTuple):
    """Where a check is made: a named part of the section, or a stretch of the beam.

    `field` is the one that is judged. `datum` has the two positions that a deflection is measured from.
    """

    kind: str
    extent: tuple[float, float] | None = None
    field: str | None = None
    datum: tuple[float, float] | None = None

    def words(self, units: UnitSystem) -> str:
        if self.extent is None:
            return self.kind
        start, end = self.extent
        return f"{self.kind} {f'at {start:.7g}' if start == end else f'{start:.7g} to {end:.7g}'} {units.length}"


class Season(NamedTuple):
    """The temperatures, within the chart's ranges, at which a climate's case is worst for a check."""

    case: str
    exterior: float
    interior: float


@dataclass(frozen=True)
class Check:
    """One check at one place in one case, with the core and the climate that are worst for it.

    `demand` is a magnitude. `core` says where in its range the core is, if it has one: "mixed" is one section high
    and another low. `core_stiffness` and `shear_modulus` are by section, and `core_case` is the case that brings them.
    One piece of metal has none of these. `steps` is the working of a member check, and ends with what its demand is.
    `slip_strengths` is by section, and empty unless the core was allowed to slip.
    """

    check: str
    case: str
    at: float
    demand: float
    limit: float
    utilisation: float
    place: str
    rule: str
    core: CoreState | None = None
    mean_over_test_length: float | None = None
    extent: tuple[float, float] | None = None
    core_stiffness: tuple[float, ...] = ()
    shear_modulus: tuple[float | None, ...] = ()
    core_case: str | None = None
    climate: tuple[Season, ...] = ()
    location: Place | None = None
    steps: tuple[str, ...] = ()
    slip_strengths: tuple[float | None, ...] = ()


class Rule(Gauge):
    """One kind of check. It has no rows where it lacks its input or has nothing to judge.

    `keys` are those of [design] that it uses, or that it names in `unchecked`.
    """

    name: ClassVar[str]
    dimension: ClassVar[Dimension]
    use: ClassVar[Use]
    # If set, a demand of 0 throughout is no check at all, and this says why.
    idle: ClassVar[str | None] = None

    def __init__(self, plan: Plan) -> None:
        self.plan, self.limits, self.member = plan, plan.limits, plan.problem.member
        self.cases = plan.cases[self.use]
        self.rows = 0
        self.keys: set[str] = set()
        self.unchecked: list[str] = []
        self.prepare()

    @abstractmethod
    def prepare(self) -> None:
        """Find the inputs and the places, and set `rows`, `keys` and `unchecked`."""

    @abstractmethod
    def place(self, row: int) -> Place:
        """Return a row's place on a single beam."""

    @abstractmethod
    def source(self, row: int, variant: Variant) -> str:
        """Say where a row's limit comes from."""

    @abstractmethod
    def working(self, check: Check, case: CaseResult) -> str:
        """Return the demand's formula with its numbers, from the case as it was solved for the check."""

    def cautions(self) -> Iterator[str]:
        """Warn of what is doubtful in a single beam's inputs."""
        return iter(())

    def expect_cautions(self) -> None:
        """Read, from now on, what only `result_cautions` needs."""

    def result_cautions(self, found: Floats) -> Iterator[str]:
        """Warn of what a single beam's scores show. They are by (row, variant, beam), as the search found them."""
        return iter(())

    def scores(self, found: Floats) -> Floats:
        """Return those scores with −inf where they are no check."""
        return found

    def counts(self, check: Check) -> bool:
        """Say whether the verdict rests on a check. Any other was made only for a warning."""
        return check.case not in self.plan.left_out[self.use]

    def complete(self, checks: list[Check], trials_of: TrialsOf) -> list[Check]:
        """Add to the checks whatever is worked out only for the trials that govern."""
        return checks
