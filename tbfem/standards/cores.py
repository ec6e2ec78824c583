"""Published facts about thermal breaks, and the two ways of stating their stiffness."""

from __future__ import annotations

from typing import NamedTuple

from tbfem.quantities.arrays import Number

# TIR-A8 §6.7.1, Note 5: the effective shear modulus of an untested core, in ksi.
UNTESTED_MODULUS_KSI = {"strut": (10.0, 80.0), "poured": (20.0, 100.0)}


class Cavity(NamedTuple):
    """A standard pour cavity, in mm."""

    depth: float
    least_width: float
    area: float

    @property
    def width(self) -> float:
        return self.area / self.depth


# TIR-A8 Figure 9, columns E, F and area. The rows past EE disagree between their two units, so they are left out.
CAVITIES = {
    "AA": Cavity(10.77, 4.83, 70.96),
    "BB": Cavity(14.48, 4.86, 100.85),
    "CC": Cavity(15.90, 5.38, 123.23),
    "DD": Cavity(18.90, 5.74, 165.81),
    "EE": Cavity(21.01, 6.39, 199.35),
}


def core_stiffness(shear_modulus: Number, width: Number, depth: Number) -> Number:
    """Return the c of EN 14024 from the G of TIR-A8: c = G·b/Dc (LaBelle 2023, equation 3)."""
    return shear_modulus * width / depth


def core_shear_modulus(stiffness: Number, width: Number, depth: Number) -> Number:
    """Return the G of TIR-A8 from the c of EN 14024: G = c·Dc/b."""
    return stiffness * depth / width
