"""The check of an anchor plate."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.bracket import BracketCheck
from tbfem.quantities.units import FORCE, MOMENT, SYSTEMS, figure
from tbfem.writers.blocks import Block, Heading, Sentence, grid
from tbfem.writers.text.check import utilisation_text

_RESISTANCES = {
    "gross_tension": "No,Rd  gross section in tension",
    "gross_shear": "Vo,Rd  gross section in shear",
    "gross_moment": "Mo,Rd  gross section in bending",
    "net_tension": "Nu,Rd  net section in tension",
    "net_shear": "Vu,Rd  net section in shear",
    "net_moment": "Mu,Rd  net section in bending",
    "bolt_shear": "Fv,Rd  one bolt in shear",
    "bolt_bearing": "Fb,Rd  one bolt in bearing",
    "neck_tension": "No2,Rd neck in tension",
    "tension_alone": "N alone, with its eccentricity",
    "shear_alone": "V alone, with its eccentricity",
}
_CHECKS = {
    "gross_shear": "gross section, shear",
    "gross_section": "gross section, N and M (I)",
    "net_shear": "net section, shear",
    "net_section": "net section, N and M (II)",
    "bolts": "the farthest bolt",
    "neck_tension": "neck, tension",
}


def bracket_blocks(check: BracketCheck) -> Iterator[Block]:
    show, plate = SYSTEMS[check.units].show, check.plate
    yield Heading(check.title or "Anchor plate")
    if check.loads:
        worst = check.loads[0]
        forces = f"N = {show(worst.tension, FORCE)} and V = {show(worst.shear, FORCE)}" + (
            f" in {worst.case}" if worst.case else ""
        )
        outcome = (
            f"{'PASS' if check.passed else 'FAIL'}: utilisation {utilisation_text(worst.utilisation)} under {forces}."
        )
        yield Sentence(outcome, "good" if check.passed else "bad")
        ordered = sorted(worst.utilisations.items(), key=lambda item: -item[1])
        rows = ((_CHECKS[name], utilisation_text(used), "FAIL" if used > 1 else "") for name, used in ordered)
        yield grid(("Check", "Utilisation", "Result"), rows, (i for i, (_, used) in enumerate(ordered) if used > 1))
    if len(check.loads) > 1:
        cases = (
            (str(load.case), show(load.tension, FORCE), show(load.shear, FORCE), utilisation_text(load.utilisation))
            for load in check.loads
        )
        yield grid(("Case", "N", "V", "Utilisation"), cases)
    yield Sentence(
        f"The section is class {check.section_class}, with β/ε = {figure(plate.slenderness(plate.width), 3)}."
    )
    resistances = (
        (name, show(check.resistances[key], MOMENT if "moment" in key else FORCE)) for key, name in _RESISTANCES.items()
    )
    yield grid(("Resistance", "Value"), resistances)
    yield Sentence(
        "Not checked: buckling, block tearing, and the fasteners and material on the other side of the plate.", "note"
    )
