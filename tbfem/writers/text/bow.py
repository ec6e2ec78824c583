"""The thermal bow study."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.errors import quote
from tbfem.model.fields import FIELDS
from tbfem.model.member import Member
from tbfem.quantities.units import LENGTH, LINE_LOAD, STRESS, SYSTEMS, TEMPERATURE, UnitSystem, figure
from tbfem.studies.bow import TABULATED_MULTIPLES, BowStudy, Temperatures, ThermalCase, leading_section
from tbfem.writers.blocks import NONE, Block, Grid, Heading, Sentence, grid
from tbfem.writers.forces import JOINTS, carriers_in
from tbfem.writers.text.bow_slip import lock_blocks, seasons_blocks, slipping_blocks
from tbfem.writers.text.result import extent, forces_grid, place, reactions_grid

_DIRECTIONS = {"inward": "inward, to the interior", "outward": "outward, to the exterior", "none": "none"}


def bow_blocks(study: BowStudy) -> Iterator[Block]:
    for case in study.cases.values():
        yield from thermal_case_blocks(case, SYSTEMS[study.units])
    for seasons in study.histories.values():
        yield from seasons_blocks(seasons, SYSTEMS[study.units])


def thermal_case_blocks(case: ThermalCase, units: UnitSystem) -> Iterator[Block]:
    yield Heading(f"Thermal case {case.name}")
    is_one_piece = case.result.solution.mesh.member.is_one_piece
    whole = (case.spans[0].start, case.spans[-1].end)
    for heat in case.temperatures:
        part = "" if (heat.start, heat.end) == whole else f" from {extent(heat.start, heat.end, units)}"
        yield Sentence(f"Temperatures{part}: {temperatures_text(heat, units, is_one_piece)}.")
    yield from slipping_blocks(case, units)
    yield from lock_blocks(case, units)
    if case.slipping:
        yield Sentence("The rest of this case is for a core that does not slip, as are its rigid and scaled cores.")
    supports_move = any(abs(span.deflection - span.bow) > 1e-6 * abs(span.deflection) for span in case.spans)
    bows = (
        (
            f"{'cantilever' if span.is_cantilever else 'span'} {extent(span.start, span.end, units)}",
            units.show(span.bow, LENGTH), place(span.at, units) if span.bow else NONE, _DIRECTIONS[span.direction],
            units.show(span.rigid_core_bow, LENGTH) * (not is_one_piece),
            units.show(span.deflection, LENGTH) * supports_move,
        )
        for span in case.spans
    )  # fmt: skip
    yield grid(("Bow of", "Bow", "At", "Direction", "With a rigid core", "Deflection"), bows)
    yield reactions_grid(case.result)
    yield from (forces_grid(case.result, carrier) for carrier in carriers_in(case.result) if carrier is not JOINTS)
    yield _effects_grid(case, units)
    if case.joints:
        movements = (
            (
                place(j.at, units),
                units.show(j.axial_exterior, LENGTH) * (not is_one_piece),
                *(units.show(v, LENGTH) for v in (j.axial_interior, j.deflection)),
                f"{figure(j.rotation)} rad",
            )
            for j in case.joints
        )
        opens = "Opens at the centroid" if is_one_piece else "Interior opens"
        yield grid(("Joint at", "Exterior opens", opens, "Step", "Kink"), movements)
    if case.core_effects:
        yield _core_grid(case, units)
        yield from _core_notes(case.result.solution.mesh.member)


def temperatures_text(heat: Temperatures, units: UnitSystem, is_one_piece: bool) -> str:
    def face(air: float, core: float) -> str:
        on_air = units.show(air, TEMPERATURE)
        return on_air if air == core else f"{on_air} (air side) to {units.show(core, TEMPERATURE)} (core side)"

    barrier, reference = (units.show(value, TEMPERATURE) for value in (heat.barrier, heat.reference))
    if is_one_piece:
        outer, inner = (units.show(surfaces[0], TEMPERATURE) for surfaces in (heat.exterior, heat.interior))
        return f"exterior {outer}, interior {inner}; free of stress at {reference}"
    return (
        f"exterior {face(*heat.exterior)}, barrier {barrier}, interior {face(*heat.interior)};"
        f" free of stress at {reference}"
    )


def _effects_grid(case: ThermalCase, units: UnitSystem) -> Grid:
    peaks = [(FIELDS[name].title, units.show(peak.value, STRESS), peak) for name, peak in sorted(case.stresses.items())]
    if (flow := case.shear_flow) is not None and case.mean_shear_flow is not None:
        peaks.append(("shear flow, peak", units.show(flow.value, LINE_LOAD, 3), flow))
        peaks.append(("shear flow, mean over 100 mm there", units.show(case.mean_shear_flow, LINE_LOAD, 3), flow))
    rows = [(name, shown, place(peak.at, units) if peak.value else NONE) for name, shown, peak in peaks]
    for index, slip in enumerate(case.end_slip):
        name = (
            "end slip"
            if index in (0, len(case.end_slip) - 1)
            else f"end slip {'before' if index % 2 else 'after'} the joint"
        )
        rows.append((name, units.show(slip.value, LENGTH), place(slip.at, units)))
    return grid(("Effect", "Value", "At"), rows)


def _core_notes(member: Member) -> Iterator[Sentence]:
    leading = leading_section(member)
    if not leading.core.stiffness:
        yield Sentence("The beam has no core here, so there is none to scale.", "note")
    elif len(member.sections) > 1:
        yield Sentence(f"Each section's own core is scaled. The table shows that of {quote(leading.name)}.", "note")


def _core_grid(case: ThermalCase, units: UnitSystem) -> Grid:
    effects = [effect for effect in case.core_effects if effect.multiple in TABULATED_MULTIPLES]
    rows = (
        (
            f"× {effect.multiple:g}", units.show(effect.shear_modulus or effect.stiffness, STRESS),
            units.show(effect.bow, LENGTH), units.show(effect.shear_flow, LINE_LOAD, 3),
        )
        for effect in effects
    )  # fmt: skip
    return grid(
        (
            "Core",
            "Stiffness" if effects[0].shear_modulus is None else "Shear modulus",
            "Greatest bow",
            "Peak shear flow",
        ),
        rows,
    )
