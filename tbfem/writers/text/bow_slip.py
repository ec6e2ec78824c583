"""The bow study's slipping core, locks and histories."""

from __future__ import annotations

import math
from collections.abc import Iterator

from tbfem.model.fields import FIELDS
from tbfem.quantities.units import FORCE, LENGTH, LINE_LOAD, MOMENT, STRESS, UnitSystem, figure
from tbfem.studies.bow import ThermalCase
from tbfem.studies.locks import WIDEST_DIFFERENCE
from tbfem.studies.seasons import Seasons
from tbfem.writers.blocks import NONE, Block, Heading, Sentence, grid
from tbfem.writers.text.result import extent, place


def slipping_blocks(case: ThermalCase, units: UnitSystem) -> Iterator[Block]:
    if not (slipping := case.slipping) or not slipping.unloaded:
        return
    columns = [dict(_figures(each, units)) for each in (case, slipping, slipping.unloaded)]
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    set_slips = (units.show(each.result.set_slip.peak.value, LENGTH) for each in (slipping, slipping.unloaded))
    yield grid(("Core", "Elastic", "Slipping", "Then unloaded"), [*rows, ("set slip, peak", NONE, *set_slips)])
    lengths = [extent(length.start, length.end, units) for length in slipping.result.sliding]
    yield Sentence(f"The core slides from {', and from '.join(lengths)}." if lengths else "The core is not sliding.")


def _figures(case: ThermalCase, units: UnitSystem) -> Iterator[tuple[str, str]]:
    if case.bow_over_locks is not None:
        yield "bow over the locks", units.show(case.bow_over_locks, LENGTH)
    for span in case.spans:
        yield f"bow, {extent(span.start, span.end, units)}", units.show(span.bow, LENGTH)
    if case.shear_flow:
        yield "shear flow, peak", units.show(abs(case.shear_flow.value), LINE_LOAD, 3)
    for name, peak in sorted(case.stresses.items()):
        yield FIELDS[name].title, units.show(peak.value, STRESS)
    supports = sorted(case.result.solution.mesh.member.supports, key=lambda support: float(support.at))
    holds_axially = sum(bool(s.axial_exterior) + bool(s.axial_interior) for s in supports) > 1
    for reaction, support in zip(case.reactions, supports, strict=True):
        at = place(reaction.at, units)
        yield f"reaction at {at}", units.show(reaction.force, FORCE)
        if holds_axially and (support.axial_exterior or support.axial_interior):
            yield f"axial reaction at {at}", units.show(reaction.axial, FORCE)
        if support.rotation or (support.axial_exterior and support.axial_interior):
            yield f"moment at {at}", units.show(reaction.moment, MOMENT)


def lock_blocks(case: ThermalCase, units: UnitSystem) -> Iterator[Block]:
    if not case.locks:
        return
    cores = {"elastic": case, "slipping": case.slipping} if case.slipping else {"": case}
    rows = (
        (
            place(lock.at, units), core, units.show(lock.force, FORCE),
            *(units.show(p, LENGTH) if p < math.inf else "no stop" for p in (lock.play_inward, lock.play_outward)),
        )
        for core, each in cores.items()
        for lock in each.locks
    )  # fmt: skip
    yield grid(("Lock or gap at", "Core", "Force", "Play left inward", "Play left outward"), rows)
    if case.bow_over_locks is not None and not case.slipping:
        yield Sentence(f"The bow over the locks is {units.show(case.bow_over_locks, LENGTH)}.")
    if not case.difference:
        yield Sentence("The faces are equally warm, so there is no difference to scale until a lock bears.", "note")
    for core, each in cores.items():
        if (limit := each.bearing_difference) is None:
            continue
        if limit < math.inf:
            bears = f"a lock first bears when the faces differ by {_difference(limit, units)}"
        else:
            bears = f"no lock bears up to a difference of {_difference(units.value(WIDEST_DIFFERENCE, 'K'), units)}"
        opening = f"With the {core} core," if core else "As the temperatures grow,"
        yield Sentence(f"{opening} {bears}. This case has {_difference(case.difference, units)}.")


def _difference(value: float, units: UnitSystem) -> str:
    return f"{figure(value, 3)} {'K' if units.value(1, 'K') == 1 else '°F'}"


def seasons_blocks(seasons: Seasons, units: UnitSystem) -> Iterator[Block]:
    yield Heading(f"History {seasons.name}")
    if seasons.has_other_loads:
        yield Sentence("This history keeps its loads other than temperature, since they too move the slip.", "note")
    count, last = len(seasons.cycles), seasons.cycles[-1]
    steps = (
        (
            step.name, str(step.cycle), units.show(step.bow, LENGTH), units.show(step.set_slip, LENGTH),
            "" if step.lock_force is None else units.show(step.lock_force, FORCE),
        )
        for step in seasons.steps
        if step.cycle == 1 or (step.cycle == count and seasons.trend != "never slips")
    )  # fmt: skip
    yield grid(("Step", "Cycle", "Bow", "Set slip", "Greatest lock force"), steps)
    if seasons.trend != "never slips":
        cycles = (
            (str(number), units.show(c.dissipation, MOMENT), *(units.show(v, LENGTH, 3) for v in (c.travel, c.drift)))
            for number, c in enumerate(seasons.cycles, 1)
        )  # fmt: skip
        yield grid(("Cycle", "Dissipation", "Slides by", "Set slip changes by"), cycles)
    drift, travel = (units.show(value, LENGTH, 3) for value in (last.drift, last.travel))
    yield Sentence(
        {
            "never slips": "The core never slips, so every cycle is the same.",
            "settles": f"The slip settles: by cycle {count} the core no longer slides.",
            "goes to and fro": f"The slip goes to and fro: the core slides {travel} a cycle, and ends where it began.",
            "keeps growing": f"The slip keeps growing: by {drift} in cycle {count}, with no sign of slowing.",
            "not yet settled": f"The slip has not yet settled after {count} cycles: the last changed it by {drift}.",
        }[seasons.trend],
        "bad" if seasons.trend == "keeps growing" else "plain",
    )
