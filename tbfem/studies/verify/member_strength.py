"""The Aluminum Design Manual's allowable stresses and its Examples 20 and 28, and Eurocode 9's buckling curves."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tbfem.analysis.solve import solve
from tbfem.model.document import Model
from tbfem.model.loads import LineLoad
from tbfem.model.sections import OnePieceSection
from tbfem.model.structure import Beam, Support
from tbfem.quantities.arrays import Number
from tbfem.quantities.units import SYSTEMS
from tbfem.standards import adm, eurocode9
from tbfem.studies.verify.figure import Comparison, as_printed

_OMEGA = adm.SAFETY_FACTOR
_T5, _T6 = (adm.buckling_constants(strength, adm.MODULUS_KSI, SYSTEMS["in-kip"]) for strength in (16.0, 35.0))

_WALL_FIGURES = {
    "plateau": ("plateau", "ksi"),
    "plateau_end": ("b/t at the plateau's end", ""),
    "intercept": ("intercept", "ksi"),
    "slope": ("slope", "ksi"),
    "tail_start": ("b/t at the tail's start", ""),
    "tail": ("tail × b/t", "ksi"),
}
_WALLS = {
    "6063-T5": {
        "B.5.4.1": {"plateau_end": "8.2", "intercept": "11.8", "slope": "0.260", "tail_start": "15.9"},
        "B.5.4.2": {"plateau": "9.7", "plateau_end": "25.6"},
        "B.5.5.1": {
            "plateau": "14.5", "plateau_end": "36.1", "intercept": "17.2", "slope": "0.072", "tail_start": "119",
        },
        "G.2": {"plateau": "5.8", "plateau_end": "43.6"},
    },
    "6061-T6": {
        "B.5.4.1": {"plateau_end": "6.7", "intercept": "27.3", "slope": "0.910", "tail_start": "10.5", "tail": "186"},
        "B.5.4.2": {"intercept": "27.3", "slope": "0.291", "tail_start": "32.8", "tail": "580"},
        "B.5.5.1": {"plateau": "31.8", "plateau_end": "33.1", "intercept": "40.5", "slope": "0.262"},
    },
}  # fmt: skip

# Each unbraced length with its Cb and demand. Then, for wind in and out: Sc, βx, g0, Me and the allowable moment.
_EXAMPLE_28 = (
    (0, 24, "1.61", "11.7", (3.82, 2.43, -1.69, "395.0", "37.8"), (3.70, -2.48, 1.69, "468.6", "38.0")),
    (24, 126, "1.21", "17.4", (3.82, 2.43, -1.69, "36.6", "24.7"), (3.70, -2.48, 1.69, "40.7", "25.2")),
    (126, 150, "1.49", "30.9", (3.70, -2.48, -1.69, "257.1", "36.3"), (3.82, 2.43, 1.69, "720.4", "38.8")),
)  # fmt: skip


def comparisons() -> Iterator[Comparison]:
    yield from _allowable_stresses()
    yield from _example_20()
    yield from _example_28()
    for name, curve, printed in (
        ("columns of class A", eurocode9.COLUMN_CURVES["A"], "0.6563"),
        ("columns of class B", eurocode9.COLUMN_CURVES["B"], "0.5721"),
        ("beams", eurocode9.BEAM_CURVE, "0.7084"),
    ):
        yield _figure("EN 1999-1-1 §6.3", f"χ at λ = 1, {name}", "", printed, eurocode9.reduction(1.0, curve).chi)


def _figure(source: str, quantity: str, unit: str, printed: str, ours: Number) -> Comparison:
    return as_printed(source, quantity, unit, printed, float(ours))


def _allowable_stresses() -> Iterator[Comparison]:
    for alloy, constants, cc in (("6063-T5", _T5, "99"), ("6061-T6", _T6, "66")):
        source = f"ADM, {alloy}"
        yield _figure(source, "Cc", "", cc, constants.Cc)
        for wall in (
            adm.wall_in_compression(1.0, 1, constants),
            adm.wall_in_compression(1.0, 2, constants),
            adm.wall_in_bending(1.0, -1.0, constants),
            adm.wall_in_shear(1.0, constants),
        ):
            for key, printed in _WALLS[alloy].get(wall.clause, {}).items():
                name, unit = _WALL_FIGURES[key]
                ours = getattr(wall, key) / (_OMEGA if unit else 1.0)
                yield _figure(source, f"{wall.clause}: {name}", unit, printed, ours)
    column = adm.column_strength(1.0, 1.0, _T6)
    elastic = column.stress * column.slenderness**2 / _OMEGA
    yield _figure("ADM, 6061-T6", "E.2: elastic stress × λ²", "ksi", "51352", elastic)


def _example_20() -> Iterator[Comparison]:
    slenderness = adm.closed_shape_slenderness(144.0, 1.0, 2.11, 1.37, 3.19)
    strength = adm.lateral_torsional_strength(slenderness, adm.plastic_moment(2.67, 2.11, 2.11, _T5.Fcy), 2.11, _T5)
    yield _figure("ADM Example 20", "λ", "", "27.7", slenderness)
    yield _figure("ADM Example 20", "allowable moment", "kip·in", "22.3", strength / _OMEGA)


def _example_28() -> Iterator[Comparison]:
    source = "ADM Example 28"
    # The moments of a prismatic beam do not depend on its area.
    section = OnePieceSection(area=1, inertia=11.28, to_exterior=11.28 / 3.82, to_interior=11.28 / 3.70)
    mullion = Model(
        units="in-kip",
        sections={"mullion": section},
        beam=Beam(length=300),
        supports=[Support(at=0, type="pin"), Support(at=[150, 300], type="roller")],
        loads=[LineLoad(intensity=0.011)],
    )
    moment, plastic = solve(mullion)["default"].moment, adm.plastic_moment(4.374, 3.82, 3.70, _T5.Fcy)
    for start, end, printed_cb, demand, *winds in _EXAMPLE_28:
        moments, place = np.abs(moment(np.linspace(start, end, 401))), f"{start} to {end} in"
        cb = adm.moment_gradient_factor(moments.max(), moments[100], moments[200], moments[300])
        yield _figure(source, f"{place}: moment", "kip·in", demand, moments.max())
        yield _figure(source, f"{place}: Cb", "", printed_cb, cb)
        for wind, (compressed, monosymmetry, g0, printed_elastic, allowable) in zip(("in", "out"), winds, strict=True):
            elastics = adm.elastic_moment(
                modulus=_T5.E,
                length=end - start,
                lateral_inertia=0.92,
                torsion_constant=0.0293,
                warping_constant=6.11,
                g0=g0,
                monosymmetry=monosymmetry + np.array([0.0, -0.005, 0.005]),
            ).moment
            elastic = np.asarray(elastics)[0]
            slenderness = adm.beam_slenderness(elastic, cb, compressed, _T5.E)
            strength = adm.lateral_torsional_strength(slenderness, plastic, compressed, _T5)
            # Me is printed to more digits than the βx that it comes from, so it is also allowed βx's rounding.
            row = _figure(source, f"{place}, wind {wind}: Me", "kip·in", printed_elastic, elastic)
            yield replace(row, tolerance=row.tolerance + float(np.ptp(elastics)) / 2)
            yield _figure(source, f"{place}, wind {wind}: allowable moment", "kip·in", allowable, strength / _OMEGA)
