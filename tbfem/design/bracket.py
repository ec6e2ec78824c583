"""Check an anchor plate for given forces, or for a support's reactions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tbfem.analysis.cases import describe_fault
from tbfem.analysis.solve import Result
from tbfem.design.anchors import lateral_reactions_of, plate_forces, plate_utilisations, reactions_of
from tbfem.design.gauge import Focus, Gauge, Reading, Trials
from tbfem.design.plan import Plan
from tbfem.design.search import search
from tbfem.design.slipping import ALLOWED, has_slip_strength, lets_slip
from tbfem.errors import InputError, Kind, UnstableError, kind_of, quote
from tbfem.model.plate import Plate
from tbfem.quantities.units import FORCE, SYSTEMS
from tbfem.resolve.plate import Domain, resolve_plate
from tbfem.resolve.scope import Scope
from tbfem.resolve.typed import typed_value
from tbfem.solver.superposition import Responses
from tbfem.standards.anchor_plate import AnchorPlate


@dataclass(frozen=True)
class BracketLoad:
    """One pair of forces, with the utilisation of each check."""

    case: str | None
    tension: float
    shear: float
    utilisations: Mapping[str, float]

    @property
    def utilisation(self) -> float:
        return max(self.utilisations.values())


@dataclass(frozen=True)
class BracketCheck:
    """A plate's resistances, and its `loads` with the governing one first."""

    units: str
    title: str | None
    section_class: int
    resistances: Mapping[str, float]
    loads: tuple[BracketLoad, ...]
    warnings: tuple[str, ...]
    plate: AnchorPlate
    domain: Domain | None

    @property
    def passed(self) -> bool:
        return all(load.utilisation <= 1 for load in self.loads)


def check_bracket(
    plate: Plate, tension: float | str | None = None, shear: float | str | None = None, *, units: str | None = None
) -> BracketCheck:
    """Check a plate for factored forces N and V, typed in the plate's units. With neither, give its resistances."""
    scope = Scope(plate.units, units)
    forces: dict[str | None, tuple[float, float]] = {}
    if tension is not None or shear is not None:
        forces[None] = (
            typed_value(scope, tension or 0, FORCE, "--tension"),
            typed_value(scope, shear or 0, FORCE, "--shear"),
        )
    pushes = ["N is a compression. It is checked by its magnitude, and buckling is not checked."]
    return _check(plate, scope.units.name, forces, pushes if forces and forces[None][0] < 0 else [])


def check_support(plate: Plate, result: Result, at: float | str, swap: bool = False) -> BracketCheck:
    """Check a plate for one support's reactions in every case of a result: `force` as N and `axial` as V.

    Each case is taken with the core and the climate, of those that `check` covers, that are worst for the plate.
    """
    problem, units = result.problem, result.system
    x, positions = problem.position(at, "--at"), [float(support.at) for support in problem.member.supports]
    index = min(range(len(positions)), key=lambda i: abs(positions[i] - x))
    if abs(positions[index] - x) > 1e-9 * problem.member.length:
        listed = ", ".join(map(units.exact, sorted(positions)))
        raise InputError(f"--at = {units.exact(x)} is at no support. They stand at {listed}.", problem.source)
    gauge = _PlateUse(resolve_plate(plate, units.name)[0], index, swap, list(result))
    responses = _worst_responses(Plan(problem), gauge)
    reactions = dict(zip(gauge.cases, reactions_of(responses)[:, index].T.tolist(), strict=True))
    warnings = [
        "the reactions are taken as factored design forces, and by their magnitudes:"
        " buckling under a push is not checked.",
        *(warning for warning in result.warnings if kind_of(warning) not in (Kind.LOW_END, Kind.ONE_CORE)),
    ]
    if has_slip_strength(problem):
        warnings.append(ALLOWED if lets_slip(problem) else "the reactions are those of a core that does not slip.")
    if turning := [name for name, (_, _, moment) in reactions.items() if moment]:
        warnings.append(f"the support also takes a moment in {quote(turning[0])}, which this check leaves out.")
    if problem.member.has_lateral_loads and (lateral := np.abs(lateral_reactions_of(responses)[index])).any():
        force, case = units.show(lateral.max(), FORCE), quote(list(reactions)[lateral.argmax()])
        warnings.append(f"the support also takes a lateral force of {force} in {case}, which this check leaves out.")
    return _check(plate, units.name, {name: plate_forces(each, swap) for name, each in reactions.items()}, warnings)


class _PlateUse(Gauge):
    rows = 1

    def __init__(self, plate: AnchorPlate, support: int, swap: bool, cases: list[str]) -> None:
        self._plate, self.support, self._swap, self.cases = plate, support, swap, cases

    def read(self, trials: Trials) -> Reading:
        reactions = reactions_of(trials.responses)[:, self.support]
        return Reading(np.array([plate_utilisations(self._plate, reactions, self._swap)]))


def _worst_responses(plan: Plan, gauge: _PlateUse) -> Responses:
    """Return a trial for each case, where it is worst for the plate."""
    findings = search(plan, {gauge: Focus.ROW_IN_CASE})
    if faults := [describe_fault(plan.variants[index].case, fault) for (index, _), fault in findings.faults.items()]:
        raise UnstableError(dict.fromkeys(faults), plan.problem.source)
    worst = findings.worst[gauge]
    governing = {plan.variants[index].case.name: index for index in worst.score[0, :, 0].argsort().tolist()}
    variants = np.array([governing[name] for name in gauge.cases])
    return findings.ranges.respond(variants, np.zeros_like(variants), worst.point[0, variants, 0])


def _check(
    plate: Plate, units: str, forces: Mapping[str | None, tuple[float, float]], warnings: list[str]
) -> BracketCheck:
    anchor, domain = resolve_plate(plate, units)
    loads = [BracketLoad(case, *pair, anchor.utilisations(*pair)) for case, pair in forces.items()]
    loads.sort(key=lambda load: -load.utilisation)
    resistances = {
        **{f"gross_{part}": value for part, value in anchor.gross._asdict().items()},
        **{f"net_{part}": value for part, value in anchor.net._asdict().items()},
        "bolt_shear": anchor.bolt_shear,
        "bolt_bearing": anchor.bolt_bearing,
        "neck_tension": anchor.neck,
        "tension_alone": anchor.reach(1, 0),
        "shear_alone": anchor.reach(0, 1),
    }
    if domain:
        warnings = [*_where_published_is_less_safe(anchor, domain, loads, units), *warnings]
    return BracketCheck(
        units, plate.title, anchor.section_class, resistances, tuple(loads), tuple(warnings), anchor, domain
    )


def _where_published_is_less_safe(
    plate: AnchorPlate, domain: Domain, loads: list[BracketLoad], units: str
) -> Iterator[str]:
    def show(force: float) -> str:
        return SYSTEMS[units].show(force, FORCE)

    claimed = domain.tension_alone
    if plate.reach(1, 0) < claimed:
        yield (
            f"the published domain is less safe than these formulas. It allows a tension of {show(claimed)},"
            " but with its"
            f" eccentricity tension alone reaches {show(plate.reach(1, 0, ('bolts',)))} on the bolts,"
            f" {show(plate.reach(1, 0, ('gross_section',)))} on the gross section (I) and {show(plate.neck)} in"
            " the neck."
        )
    if plate.reach(0, 1) < domain.shear:
        yield (
            f"the published domain allows a shear of {show(domain.shear)},"
            f" and these formulas {show(plate.reach(0, 1))}."
        )
    for load in loads:
        if load.utilisation > 1 and domain.allows(load.tension, load.shear):
            yield (
                f"N = {show(load.tension)} with V = {show(load.shear)} lies inside the published domain, and yet fails."
            )
