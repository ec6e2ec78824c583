"""AAMA TIR-A8 (2026 draft): the K-1 example, the climate examples and the safety factor."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.analysis.solve import solve
from tbfem.model.climate import SEASONS, Finish, Glazing
from tbfem.standards import climate
from tbfem.standards.specimens import calculated_safety_factor
from tbfem.standards.tir_a8 import LoadShape
from tbfem.studies.handcalc import handcalc, on_simple_span
from tbfem.studies.verify.figure import Comparison, as_printed, shipped

_COLUMNS = (
    (8, "I′e/Ie", ""),
    (8, "I′e", "in⁴"),
    (9, "Se1", "in³"),
    (9, "Se2", "in³"),
    (10, "R", ""),
    (10, "Vc", "lbf"),
    (10, "qc", "lbf/in"),
)

# By (span in inches, G in ksi), under 100 lb in all.
_K1: dict[LoadShape, dict[tuple[int, int], str]] = {
    "point": {
        (48, 20): "0.9566 0.9765 1.221 0.640 0.439 21.9 11.5",
        (48, 80): "0.9494 1.1381 0.988 0.698 0.506 25.3 13.3",
        (72, 20): "0.9779 1.1128 1.056 0.677 0.492 24.6 12.9",
        (72, 80): "0.9758 1.2231 0.927 0.720 0.511 25.5 13.4",
        (96, 20): "0.9868 1.1830 0.988 0.698 0.506 25.3 13.3",
        (96, 80): "0.9860 1.2578 0.900 0.731 0.511 25.5 13.4",
    },
    "uniform": {
        (48, 20): "0.9647 0.9924 1.049 0.679 0.320 16.0 8.4",
        (48, 80): "0.9587 1.1574 0.880 0.740 0.414 20.7 10.9",
        (72, 20): "0.9822 1.1266 0.924 0.721 0.382 19.1 10.0",
        (72, 80): "0.9805 1.2348 0.849 0.755 0.447 22.3 11.7",
        (96, 20): "0.9893 1.1943 0.880 0.740 0.414 20.7 10.9",
        (96, 80): "0.9887 1.2654 0.839 0.761 0.463 23.1 12.2",
    },
}

# Outside and inside air (summer, winter), glazing and finish; then the printed temperatures, in °C.
_CLIMATES: dict[int, tuple[tuple[float, float], tuple[float, float], Glazing, Finish, str]] = {
    1: ((41, -32), (21, 21), "coated insulating", "light", "32 38 58 63 50.5 10 15 -32 -32 -8.5"),
    2: ((37, -16), (24, 18), "clear insulating", "medium", "41 46 59 65 55.5 -10 12 -16 -16 -2"),
    3: ((48, -9), (18, 24), "clear monolithic", "dark", "57 62 76 81 71.5 13 18 -9 -9 4.5"),
}
_TEMPERATURES = ("interior, least", "interior, greatest", "exterior, least", "exterior, greatest", "barrier")


def comparisons() -> Iterator[Comparison]:
    yield from sorted(_tables(), key=lambda row: int(row.source.split()[-1]))
    yield from _k1_figures()
    yield from _climates()
    yield as_printed(
        "TIR-A8 §6.7.1",
        "safety factor for n = 18, Cv = 0.1196",
        "",
        "2.5002",
        calculated_safety_factor(18, 0.1196, 3.5),
    )


def _tables() -> Iterator[Comparison]:
    k1 = shipped("k1")
    for shape, rows in _K1.items():
        for (span, ksi), printed in rows.items():
            model = on_simple_span(
                k1.with_parameters(G=f"{ksi} ksi"), span, shape, 100 / (1 if shape == "point" else span), None
            )
            found = {key: value or 0.0 for key, value in handcalc(model).finite_element.items()}
            ours = (
                *(
                    found["Ie_face_shear"] / found["Ie"],
                    found["Ie_face_shear"],
                    found["Se_exterior"],
                    found["Se_interior"],
                ),
                *(found["core_shear_ratio"], found["core_shear_ratio"] * found["shear"], found["shear_flow"]),
            )
            for (table, name, unit), theirs, value in zip(_COLUMNS, printed.split(), ours, strict=True):
                yield as_printed(
                    f"TIR-A8 Table {table}", f"{shape}, L = {span} in, G = {ksi} ksi: {name}", unit, theirs, value
                )


def _k1_figures() -> Iterator[Comparison]:
    k1 = shipped("k1")
    hand = handcalc(k1.with_parameters(P=100)).hand or {}
    for key, printed in (("Ic", "0.6689"), ("Io", "0.6393"), ("I", "1.3082")):
        yield as_printed("TIR-A8 §7.5.8", key, "in⁴", printed, hand.get(key))
    yield as_printed("TIR-A8 §7.5.8", "VQ/I under 100 lbf", "lbf/in", "13.43", hand.get("shear_flow_upper_bound"))
    for ksi, printed in ((0, "0.148"), (67.6, "0.082"), (1e12, "0.074")):
        deflection = solve(k1.with_parameters(L=48, G=f"{ksi} ksi"))["default"].deflection(24)
        core = "a rigid core" if ksi > 1e9 else f"G = {ksi} ksi"
        yield as_printed("TIR-A8 Figure 35", f"400 lbf on 48 in, {core}: deflection", "in", printed, deflection)
    sheared, plain = solve(k1)["default"], solve(k1.replace(beam=k1.beam.replace(face_shear=False)))["default"]
    yield as_printed(
        "TIR-A8 Figure 39", "face-shear deflection", "in", "0.0062", sheared.deflection(36) - plain.deflection(36)
    )
    yield as_printed(
        "TIR-A8 Figure 41", "the exterior face's greatest moment", "lbf·in", "12", plain.moment_exterior.max.value
    )


def _climates() -> Iterator[Comparison]:
    for example, (outside, inside, glazing, finish, printed) in _CLIMATES.items():
        figures = iter(printed.split())
        for index, season in enumerate(SEASONS):
            interior = climate.interior_range(inside[index], glazing, season)
            exterior = climate.exterior_range(outside[index], finish, season)
            for name, ours in zip(
                _TEMPERATURES, (*interior, *exterior, climate.barrier_temperature(exterior, interior)), strict=True
            ):
                # These are sums of whole degrees, so nothing is rounded.
                yield Comparison(f"TIR-A8 §6.5.3.{example}", f"{season}: {name}", "°C", next(figures), float(ours), 0.0)
    altered = climate.barrier_temperature((88, 88), climate.interior_range(18, "clear monolithic", "summer"))
    yield Comparison("TIR-A8 §6.5.3.3", "summer, exterior at 88 °C: barrier", "°C", "75", float(altered), 0.0)
