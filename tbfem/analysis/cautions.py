"""Warnings about what is legal but probably not meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from tbfem.analysis.cases import has_range
from tbfem.analysis.results import CaseResult
from tbfem.errors import Kind, Message, about, listing, quote
from tbfem.model.document import entries_of, repeated
from tbfem.model.loads import GravityLoad, Load, SelfWeight, TableLoad
from tbfem.model.member import LoadSet, Member
from tbfem.model.messages import entry_path
from tbfem.model.properties import CoreProperties, SectionProperties
from tbfem.quantities.arrays import Number, pick
from tbfem.quantities.units import EXPANSION, LENGTH, LINE_LOAD, STRESS, UnitSystem, figure
from tbfem.resolve import Problem
from tbfem.resolve.pitch import resolve_pitch
from tbfem.resolve.sections import deep_insert_message, is_insert_too_deep
from tbfem.resolve.structure import overruled_axial_key

# In MPa. Each is wide enough for any real material, and narrow enough to catch a slip of a thousand.
_PLAUSIBLE_SHEAR_MODULUS = (3.0, 10_000.0)
_PLAUSIBLE_STIFFNESS = (0.6, 5_000.0)
_PLAUSIBLE_YOUNGS_MODULUS = (3_000.0, 500_000.0)
_GREATEST_EXPANSION = 5e-4
_SMALL_DEFLECTION = 50
# Below this buckling factor, the axial force adds more than a tenth.
NOTABLE_FACTOR = 11.0
# Centimetres taken as millimetres cover a tenth of the beam, and feet taken as inches a twelfth.
_SLIVER = 0.1

LOW_END = Message(
    "the core is given as a range, and its low end is used here. `tbfem check` covers the whole range.", Kind.LOW_END
)


def input_cautions(problem: Problem) -> Iterator[str]:
    member, model = problem.member, problem.model
    yield from model.source.notes
    if not member.points and not member.strips:
        yield "there are no loads, so every result is zero."
    if member.second_order and member.has_lateral_loads:
        yield "second order applies across the wall. Bending in the plane of the wall is first order."
    if any(has_range(member, case) for case in problem.cases.values()):
        yield LOW_END
    if several := [case for case in problem.cases.values() if _has_several_cores(case)]:
        first, giver = several[0], several[0].cores[0].giver
        yield Message(
            f"in {listing(quote(case.name) for case in several)}, the cases bring different cores. Each is solved"
            f" with one here ({quote(first.name)} with that of {quote(giver)}). `tbfem check` tries them all.",
            Kind.ONE_CORE,
        )
    yield from _sections_cautions(problem)
    for name in model.cases:
        if (core := problem.cases[name].core) and problem.cases[name].cores[0].giver == name:
            own = member.section.core._replace(stiffness=core.low[0], high=core.high[0] if core.high else None)
            yield from _core_cautions(own, entry_path(["cases", name]), member.units)
    yield from _unused_sections(problem, member)
    yield from _sliver_tables(problem)
    yield from dict.fromkeys(_idle_support_keys(problem))
    yield from _overruled_holds(problem)
    yield from _idle_gravity(problem)


def _has_several_cores(case: LoadSet) -> bool:
    return len({(id(core.stiffness), id(core.slip_strengths)) for core in case.cores}) > 1


def elastic_cautions(problem: Problem, consequence: str) -> tuple[str, ...]:
    """Say that a study leaves out the model's slip strengths, if it has any."""
    if not problem.member.can_slip:
        return ()
    return (f"the core is taken as elastic here, whatever its slip_strength. {consequence}",)


def beam_cautions(problem: Problem) -> Iterator[str]:
    """Those of `input_cautions` that hold with no load."""
    yield from problem.model.source.notes
    yield from _sections_cautions(problem)
    yield from _unused_sections(problem, problem.member)
    yield from _overruled_holds(problem)


def _sections_cautions(problem: Problem) -> Iterator[str]:
    for section in problem.member.sections:
        if not section.is_own_with_insert:
            yield from _section_cautions(section, entry_path(["sections", section.name]), problem.member.units)
        yield from _insert_cautions(section, problem)


def _insert_cautions(section: SectionProperties, problem: Problem) -> Iterator[str]:
    if (insert := section.insert) is None:
        return
    units, own = problem.member.units, problem.member.section.insert
    if insert.weight is None and any(load.type == "self_weight" for load in problem.model.loads):
        yield f"{insert.entry} has no weight, so self-weight leaves it out. Add one in {units.label(LINE_LOAD)}."
    if is_insert_too_deep(section):
        cause = deep_insert_message(section, units, lambda number: pick(number, 0))
        yield Message(f"{cause} Do not rely on these results until it fits.", entry=insert.entry)
    if section.is_own_with_insert:
        yield from _modulus_cautions([insert.modulus], insert.entry, units)
        if own:
            yield about(insert.entry, f"takes the place of {own.entry} over its length. The two do not add.")


def _idle_support_keys(problem: Problem) -> Iterator[Message]:
    model, member = problem.model, problem.member
    if all(given.offset is None and given.lateral is None for given in model.supports):
        return
    for (entry, given), support in zip(repeated(model, "supports"), member.supports, strict=True):
        if support.offset != 0 and (support.axial_interior if support.on_interior else support.axial_exterior) == 0:
            held = "the beam" if member.is_one_piece else f"its {given.face} face"
            yield about(f"{entry}.offset", f"has no effect, since the support does not hold {held} axially.")
        if given.lateral is not None and not member.has_lateral_loads:
            yield about(f"{entry}.lateral", 'has no effect, since no load has direction = "lateral".')


def _overruled_holds(problem: Problem) -> Iterator[Message]:
    for table in ("supports", "joints") if problem.member.is_one_piece else ():
        for entry, item in zip(entries_of(problem.model, table), getattr(problem.model, table), strict=True):
            if key := overruled_axial_key(item):
                yield about(
                    f"{entry}.{key}",
                    f"has no effect: the section is one piece, and type = {quote(item.type)} holds it by the other"
                    " face. Give both axial_exterior and axial_interior.",
                )


def _idle_gravity(problem: Problem) -> Iterator[Message]:
    model = problem.model
    along, across = resolve_pitch(model.beam, problem.scope.apart())
    gravity = {index: load for index, load in enumerate(model.loads) if type(load) is GravityLoad}
    entries = entries_of(model, "loads") if gravity else []
    for index, load in gravity.items():
        if load.projected and across == 0:
            yield about(entries[index], "is zero, since an upright beam has no length on plan. Give beam.pitch.")
        elif load.offset is not None and along == 0:
            yield about(f"{entries[index]}.offset", "has no effect, since gravity has no part along a level beam.")
    follows = gravity or model.beam.pitch is None or any(_falls(load) for load in model.loads)
    if not follows:
        yield about("beam.pitch", 'has no effect, since there is no gravity load, and no self-weight "down" or "up".')


def _falls(load: Load) -> bool:
    return isinstance(load, SelfWeight) and load.direction in ("down", "up")


def _sliver_tables(problem: Problem) -> Iterator[Message]:
    units, length = problem.member.units, float(np.max(problem.member.length))
    for load, entry in zip(problem.model.loads, entries_of(problem.model, "loads"), strict=True):
        if isinstance(load, TableLoad) and load.points:
            covered = float(np.max(problem.scope.convert(load.points[-1][0] - load.points[0][0], LENGTH)))
            if covered <= _SLIVER * length * (1 + 1e-9):
                yield Message(
                    f"{entry} is a table that covers only {units.show(covered, LENGTH)} of the beam's"
                    f" {units.show(length, LENGTH)}. Check the unit of its positions.",
                    entry=entry,
                )


def _unused_sections(problem: Problem, member: Member) -> Iterator[str]:
    used = {section.name for section in member.sections}
    for name in problem.model.sections:
        if name not in used:
            yield f"{entry_path(['sections', name])} is not used by the beam or by any segment."


def _section_cautions(section: SectionProperties, entry: str, units: UnitSystem) -> Iterator[str]:
    yield from _core_cautions(section.core, f"{entry}.core", units)
    faces = (section.exterior, section.interior)
    yield from _modulus_cautions([part.modulus for part in (*faces, section.insert) if part], entry, units)
    for expansion in dict.fromkeys(float(face.expansion) for face in faces):
        if abs(expansion) * units.value(1, "K") > _GREATEST_EXPANSION:
            yield (
                f"{entry} has an expansion of {units.show(expansion, EXPANSION)}, beyond any metal's."
                " Check its exponent."
            )
    parts = {f"{entry}.exterior": section.exterior, f"{entry}.interior": section.interior}
    for name, face in ({entry: section.piece} if section.is_one_piece else parts).items():
        # No shape between two surfaces has more inertia than two flanges at those surfaces.
        if face.core_side is not None and face.inertia > 1.01 * face.area * face.air_side * face.core_side:
            depth = units.show(float(face.air_side + face.core_side), LENGTH)
            yield (
                f"{name} has more inertia than its area can have within a depth of {depth}."
                f" Is it about the {'section' if section.is_one_piece else 'face'}'s own centroid?"
            )
        reach = face.lateral_side
        if (
            reach is not None
            and face.lateral_inertia is not None
            and face.lateral_inertia > 1.01 * face.area * reach**2
        ):
            yield (
                f"{name} has more lateral_inertia than its area can have within {units.show(float(reach), LENGTH)}"
                " of its centroid. Check both."
            )


def _modulus_cautions(moduli: Iterable[Number], entry: str, units: UnitSystem) -> Iterator[str]:
    for modulus in dict.fromkeys(map(float, moduli)):
        if not _within(modulus, _PLAUSIBLE_YOUNGS_MODULUS, units):
            usual = units.show(units.value(68_950, "MPa"), STRESS, 5)
            yield f"{entry} has E = {units.show(modulus, STRESS)}, where aluminium has {usual}. Check its unit."


def _core_cautions(core: CoreProperties, entry: str, units: UnitSystem) -> Iterator[str]:
    for stiffness in (core.stiffness, core.high):
        if stiffness is None or stiffness == 0:
            continue
        modulus = core.shear_modulus(stiffness)
        name, value, plausible, usual = (
            ("stiffness", float(stiffness), _PLAUSIBLE_STIFFNESS, (10, 400))
            if modulus is None
            else ("shear modulus", float(modulus), _PLAUSIBLE_SHEAR_MODULUS, (70, 700))
        )
        if not _within(value, plausible, units):
            low, high = (units.value(end, "MPa") for end in usual)
            yield (
                f"{entry} has a {name} of {units.show(value, STRESS)}, far from the"
                f" {units.show_range(low, high, STRESS, 2)} of usual thermal breaks. Check its unit."
            )


def _within(stress: float, bounds: tuple[float, float], units: UnitSystem) -> bool:
    return bounds[0] <= stress / units.value(1, "MPa") <= bounds[1]


def result_cautions(cases: Iterable[CaseResult]) -> Iterator[Message]:
    floating, cases = [], list(cases)
    yield from _amplified(cases)
    for case in cases:
        solution = case.solution
        longest = max((span.end - span.start) * (1 + span.is_cantilever) for span in case.spans)
        deflection, rotation = case.deflection.peak.value, case.rotation.peak.value
        if caution := large_deflection_caution(case.name, deflection, rotation, longest, solution.mesh.member.units):
            yield caution
        if solution.floats is not None and solution.floats[0]:
            floating.append(case.name)
    if floating:
        yield floating_caution(floating)


def large_deflection_caution(
    case_name: str, deflection: float, rotation: float, longest: float, units: UnitSystem
) -> Message | None:
    """`longest` is the longest span, with a cantilever counted twice."""
    deflection, rotation = abs(deflection), abs(rotation)
    if deflection > longest / _SMALL_DEFLECTION or rotation > 0.1:
        return Message(
            f"{quote(case_name)} deflects {units.show(deflection, LENGTH)} and turns {figure(rotation, 2)} rad, which"
            f" is beyond small-deflection theory (L/{_SMALL_DEFLECTION}, or 0.1 rad). Check the loads and their units.",
            Kind.LARGE_DEFLECTION,
        )
    return None


def _amplified(cases: list[CaseResult]) -> Iterator[Message]:
    from tbfem.solver.subdivided.critical import solved_factors

    linear = [case for case in cases if not case.solution.mesh.member.second_order]
    factors = solved_factors([case.solution for case in linear], NOTABLE_FACTOR)
    for case, factor in zip(linear, factors, strict=True):
        if caution := amplification_caution(case.name, factor):
            yield caution


def amplification_caution(case_name: str, factor: float) -> Message | None:
    """Warn of a first-order case whose buckling factor is low. Bending grows by about 1/(factor − 1)."""
    if factor >= NOTABLE_FACTOR:
        return None
    effect = "so the beam buckles, and these results mean nothing"
    if factor > 1:
        effect = f"so its axial force would add about {100 / (factor - 1):.0f}% to the bending"
    return Message(
        f"{quote(case_name)} has a buckling factor of {figure(factor, 3)}, {effect}."
        + " Set second_order = true under [beam] to include that." * (factor > 1),
        Kind.AMPLIFIED,
    )


def floating_caution(case_names: Iterable[str]) -> Message:
    return Message(
        f"the beam floats in its gaps under {', '.join(map(quote, dict.fromkeys(case_names)))}. Its stresses and"
        " reactions are the same wherever it lies, and it is placed as near the middles of its gaps as it can be.",
        Kind.FLOATS,
    )
