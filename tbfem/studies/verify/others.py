"""Two bimetal strips, which check the limit of a rigid core, and the ALUHD40/SH18 anchor plate."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import solve
from tbfem.design.bracket import check_bracket
from tbfem.model.document import Model
from tbfem.model.loads import TemperatureLoad
from tbfem.model.sections import Core, Face, Section
from tbfem.model.structure import Beam, Support
from tbfem.quantities.units import SystemName
from tbfem.readers.plate_file import load_plate
from tbfem.studies.verify.figure import Comparison, as_printed

_RESISTANCES = (
    ("gross_tension", "No,Rd", "kN", "72.73"),
    ("gross_shear", "Vo,Rd", "kN", "41.99"),
    ("gross_moment", "Mo,Rd", "kN·m", "3.64"),
    ("net_tension", "Nu,Rd", "kN", "113.54"),
    ("net_shear", "Vu,Rd", "kN", "34.85"),
    ("net_moment", "Mu,Rd", "kN·m", "4.26"),
    ("bolt_shear", "Fv,Rd", "kN", "14.05"),
    ("bolt_bearing", "Fb,Rd", "kN", "14.07"),
    ("neck_tension", "No2,Rd", "kN", "29.09"),
)


def comparisons() -> Iterator[Comparison]:
    simple = [Support(at=0, type="pin"), Support(at=10, type="roller")]
    strip = _bimetal("in-lbf", 10, 0.05, 0.5, ((1e7, 14.5e-6), (1e7, 2.5e-6)), 400, simple)
    yield as_printed("Ansys VM174", "bimetal simple span: midspan deflection", "in", "0.900", abs(strip.deflection(5)))
    strip = _bimetal("mm-N", 100, 1, 5, ((137e3, 20e-6), (130e3, 1.2e-6)), 100, [Support(at=0, type="fixed")])
    yield as_printed("MathWorks", "bimetal cantilever: tip deflection", "mm", "7.0488", strip.deflection(100))
    resistances = check_bracket(load_plate(), units="m-kN").resistances
    for key, symbol, unit, printed in _RESISTANCES:
        yield as_printed("ALUHD40/SH18", symbol, unit, printed, resistances[key])


def _bimetal(
    units: SystemName,
    length: float,
    thickness: float,
    width: float,
    metals: tuple[tuple[float, float], ...],
    rise: float,
    supports: list[Support],
) -> CaseResult:
    exterior, interior = (
        Face(
            area=width * thickness,
            inertia=width * thickness**3 / 12,
            air_side=thickness / 2,
            E=modulus,
            expansion=expansion,
        )
        for modulus, expansion in metals
    )
    section = Section(exterior=exterior, interior=interior, centroid_distance=thickness, core=Core(stiffness=1e18))
    model = Model(
        units=units,
        sections={"strip": section},
        beam=Beam(length=length),
        supports=supports,
        loads=[TemperatureLoad(reference=0, exterior=rise, interior=rise)],
    )
    return solve(model)["default"]
