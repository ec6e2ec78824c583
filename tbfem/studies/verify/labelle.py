"""J. LaBelle, "Aluminum Beams with Composite Thermal Barriers (Part 2)", Eng. Proc. 2023, 43, 34: Tables 1 to 7."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tbfem.analysis.solve import solve
from tbfem.model.document import Model
from tbfem.model.sections import Core, Face, Section
from tbfem.standards.cores import core_shear_modulus
from tbfem.standards.tir_a8 import shear_flow_upper_bound
from tbfem.studies.calibrate import calibrate
from tbfem.studies.handcalc import handcalc, on_simple_span
from tbfem.studies.verify.figure import Comparison, as_printed, shipped

# By strip thickness, for c = 24, 46 and 33 N/mm².
_TABLE_1 = {2.02: ("1.4e2", "2.7e2", "2.0e2"), 2.494: ("1.2e2", "2.2e2", "1.6e2")}

# Each row is (table, quantity, unit, the figures of beams B to E).
_HUANG = (
    (2, "deflection", "mm", "9.647 9.723 9.787 9.844"),
    (2, "face-shear deflection", "mm", "0.354 0.279 0.212 0.156"),
    (2, "G fitted to that deflection", "MPa", "75.0 223 344 255"),
    (3, "I", "mm⁴", "6.05e6 6.05e6 6.05e6 6.05e6"),
    (3, "Ie", "mm⁴", "4.37e6 5.23e6 5.57e6 5.57e6"),
    (3, "I′e", "mm⁴", "4.22e6 5.08e6 5.46e6 5.49e6"),
    (3, "Ie/I", "", "0.723 0.864 0.921 0.921"),
    (3, "I′e/I", "", "0.697 0.840 0.902 0.907"),
    (4, "moment", "kN·m", "6.077 4.795 3.630 2.681"),
    (4, "stress", "MPa", "114.5 83.21 61.15 45.17"),
    (4, "Se2", "mm³", "5.31e4 5.76e4 5.94e4 5.94e4"),
    (5, "shear flow", "N/mm", "13.5 15.5 11.8 7.59"),
    (5, "VQ/I", "N/mm", "37.50 23.94 15.22 9.64"),
    (5, "shear flow over VQ/I", "", "0.361 0.650 0.777 0.788"),
)

# By (G in ksi, span in inches): Ie and the Ie of EN 14024, in in⁴, under a uniform load.
_TABLE_6 = {
    (20, 48): "1.0288 1.0272", (20, 72): "1.1470 1.1453", (20, 96): "1.2072 1.2056",
    (80, 48): "1.2072 1.2056", (80, 72): "1.2594 1.2583", (80, 96): "1.2799 1.2792",
}  # fmt: skip
_TABLE_7 = {
    (20, 48): "0.7765 0.7738", (20, 72): "0.9612 0.9578", (20, 96): "1.0654 1.0623",
    (80, 48): "1.0654 1.0623", (80, 72): "1.1623 1.1602", (80, 96): "1.2022 1.2008",
}  # fmt: skip


def comparisons() -> Iterator[Comparison]:
    for thickness, printed in _TABLE_1.items():
        for stiffness, modulus in zip((24, 46, 33), printed, strict=True):
            ours = float(core_shear_modulus(stiffness, 2 * thickness, 24))
            yield as_printed("LaBelle Table 1", f"G for c = {stiffness}, t = {thickness}", "MPa", modulus, ours)
    beams = {letter: shipped(f"huang_{letter.lower()}") for letter in "BCDE"}
    figures = {letter: _huang_figures(model) for letter, model in beams.items()}
    for table, quantity, unit, row in _HUANG:
        for letter, value in zip(beams, row.split(), strict=True):
            compared = as_printed(
                f"LaBelle Table {table}", f"{letter}: {quantity}", unit, value, figures[letter][quantity]
            )
            slack = _stress_from_rounded_modulus(beams[letter], compared.ours) if quantity == "stress" else 0.0
            yield replace(compared, tolerance=compared.tolerance + slack)
    yield from _side_studies(beams)
    k1 = shipped("k1")
    for table, model, rows in ((6, k1, _TABLE_6), (7, _profile_f1(k1), _TABLE_7)):
        for (ksi, span), pair in rows.items():
            worked = handcalc(on_simple_span(model.with_parameters(G=f"{ksi} ksi"), span, "uniform", 1.0, None))
            source, case, (ie, european) = f"LaBelle Table {table}", f"G = {ksi} ksi, L = {span} in", pair.split()
            yield as_printed(source, f"{case}: Ie", "in⁴", ie, worked.finite_element["Ie"])
            yield as_printed(source, f"{case}: Ie of EN 14024", "in⁴", european, (worked.hand or {}).get("Ie_en14024"))


def _huang_figures(model: Model) -> dict[str, float]:
    result, worked = solve(model), handcalc(model).finite_element
    case, sheared = result["default"], solve(model.replace(beam=model.beam.replace(face_shear=True)))["default"]
    deflection, bound = (
        case.deflection.max.value,
        shear_flow_upper_bound(result.problem.member.section, case.shear.max.value),
    )
    total, effective, with_shear = (worked[key] or 0.0 for key in ("I", "Ie", "Ie_face_shear"))
    # The paper fits G to its printed deflection, which is the measured 10 mm less its figure for face shear.
    published = {row[1]: row[3].split() for row in _HUANG}["deflection"]["BCDE".index(str(model.title)[-1])]
    # TB-FEM gave values at the nodes of 24 elements a span, so its greatest can fall short of the true peak.
    flow = float(case.shear_flow(np.linspace(case.reactions[0].at, case.reactions[1].at, 25)).max())
    return {
        "deflection": deflection,
        "face-shear deflection": sheared.deflection.max.value - deflection,
        "G fitted to that deflection": calibrate(model, float(published)).shear_modulus or 0.0,
        "I": total,
        "Ie": effective,
        "I′e": with_shear,
        "Ie/I": effective / total,
        "I′e/I": with_shear / total,
        "moment": case.moment.max.value / 1e6,
        "stress": case.stress_interior_air.max.value,
        "Se2": worked["Se_interior"] or 0.0,
        "shear flow": flow,
        "VQ/I": bound,
        "shear flow over VQ/I": flow / bound,
    }


def _stress_from_rounded_modulus(model: Model, stress: float) -> float:
    """The stresses are printed to four digits, but the G that gave them to only three. Return what that can do."""
    modulus = float(str(model.parameters["G"]).split()[0])
    softer = model.with_parameters(G=modulus - (0.05 if modulus < 100 else 0.5))
    return abs(solve(softer)["default"].stress_interior_air.max.value - stress)


def _side_studies(beams: dict[str, Model]) -> Iterator[Comparison]:
    for letter, deflection, printed in (("B", 9.647, "107"), ("C", 9.723, "379")):
        section = beams[letter].sections["mullion"]
        assert isinstance(section, Section)
        thinner = {
            name: face.replace(area=0.95 * float(face.area), inertia=0.95 * float(face.inertia))
            for name, face in (("exterior", section.exterior), ("interior", section.interior))
        }
        fit = calibrate(beams[letter].replace(sections={"mullion": section.replace(**thinner)}), deflection)
        yield as_printed("LaBelle §2.3.1", f"{letter}: G with 95% of the faces", "MPa", printed, fit.shear_modulus)

    model = beams["B"].with_parameters(G=110)
    bare = model.replace(
        beam=model.beam.replace(length="L"),
        supports=[support.replace(at=f"{support.at} - 180") for support in model.supports],
        loads=[load.replace(at=f"{load.at} - 180") for load in model.loads if load.type == "point"],
    )
    with_overhangs, without = (solve(each)["default"].deflection.max.value for each in (model, bare))
    yield as_printed(
        "LaBelle §2.3", "B at G = 110: stiffening by the overhangs", "%", "3.2", 100 * (1 - with_overhangs / without)
    )
    own_weight = handcalc(on_simple_span(beams["E"], "L", "uniform", "42.8 N/m", None)).finite_element
    yield as_printed("LaBelle §2.4", "E: Se2 under its own weight", "mm³", "6.065e4", own_weight["Se_interior"])


def _profile_f1(like: Model) -> Model:
    """F-1 has no printed dimensions. Its I is 1.2590 in⁴; Ic/I = 0.754 and b·D²/Dc = 1.9445 in² are fitted."""
    inertia, share = 1.2590, 0.754
    face = Face(area=2 * share * inertia, inertia=(1 - share) * inertia / 2, air_side=1)
    core = Core(shear_modulus="G", width=1.9445, depth=1)
    return like.replace(sections={"f1": Section(E=1e7, exterior=face, interior=face, centroid_distance=1, core=core)})
