"""Dimensions, the closed table of units, and the four unit systems."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple


class Dimension(NamedTuple):
    """Exponents of the base quantities. Heat flux is a base because nothing here depends on time."""

    force: float = 0
    length: float = 0
    temperature: float = 0
    flux: float = 0

    def times(self, other: Dimension, power: float = 1) -> Dimension:
        return Dimension(*(mine + power * theirs for mine, theirs in zip(self, other, strict=True)))

    def describe(self) -> str:
        return _DESCRIPTIONS.get(self, "another kind of quantity")


RATIO = Dimension()
LENGTH = Dimension(length=1)
AREA = Dimension(length=2)
MODULUS = Dimension(length=3)
INERTIA = Dimension(length=4)
WARPING = Dimension(length=6)
FORCE = Dimension(force=1)
MOMENT = Dimension(force=1, length=1)
LINE_LOAD = Dimension(force=1, length=-1)
STRESS = Dimension(force=1, length=-2)
UNIT_WEIGHT = Dimension(force=1, length=-3)
TEMPERATURE = Dimension(temperature=1)
EXPANSION = Dimension(temperature=-1)
HEAT_FLUX = Dimension(flux=1)
CONDUCTANCE = Dimension(flux=1, temperature=-1)

_DESCRIPTIONS = {
    RATIO: "a plain number",
    LENGTH: "a length",
    AREA: "an area",
    MODULUS: "a length cubed",
    INERTIA: "an inertia (length⁴)",
    WARPING: "a warping constant (length⁶)",
    FORCE: "a force",
    MOMENT: "a moment",
    LINE_LOAD: "a force per length",
    STRESS: "a stress or pressure",
    UNIT_WEIGHT: "a weight per volume",
    TEMPERATURE: "a temperature",
    EXPANSION: "a strain per degree",
    HEAT_FLUX: "a heat flux",
    CONDUCTANCE: "a heat flux per degree",
}


class Angle(IntEnum):
    """An angle is a plain number of radians, but how it was typed shows what was meant."""

    NONE = 0
    RADIANS = 1
    DEGREES = 2


class Unit(NamedTuple):
    """A size in N, m, K and W/m². `freezing` is what a temperature scale reads at 0 °C."""

    size: float
    dimension: Dimension
    freezing: float = 0.0
    angle: Angle = Angle.NONE


GRAVITY = 9.80665
INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237 * GRAVITY
KIP = 1000 * POUND
BTU_PER_HOUR = 1055.05585262 / 3600
_POWER = Dimension(length=2, flux=1)

# Names are matched in any letter case. A mass stands for its weight, as engineers use it.
_NAMES = {
    "mm millimetre millimetres millimeter millimeters": Unit(1e-3, LENGTH),
    "cm centimetre centimetres centimeter centimeters": Unit(1e-2, LENGTH),
    "m metre metres meter meters": Unit(1.0, LENGTH),
    'in inch inches "': Unit(INCH, LENGTH),
    "ft foot feet '": Unit(FOOT, LENGTH),
    "n newton newtons": Unit(1.0, FORCE),
    "dan": Unit(10.0, FORCE),
    "kn": Unit(1e3, FORCE),
    "kg kgf": Unit(GRAVITY, FORCE),
    "lb lbs lbf pound pounds": Unit(POUND, FORCE),
    "kip kips": Unit(KIP, FORCE),
    "nmm": Unit(1e-3, MOMENT),
    "nm": Unit(1.0, MOMENT),
    "knmm": Unit(1.0, MOMENT),
    "kncm": Unit(10.0, MOMENT),
    "knm": Unit(1e3, MOMENT),
    "pa": Unit(1.0, STRESS),
    "kpa": Unit(1e3, STRESS),
    "mpa": Unit(1e6, STRESS),
    "gpa": Unit(1e9, STRESS),
    "psi": Unit(POUND / INCH**2, STRESS),
    "ksi": Unit(KIP / INCH**2, STRESS),
    "psf": Unit(POUND / FOOT**2, STRESS),
    "ksf": Unit(KIP / FOOT**2, STRESS),
    "pli": Unit(POUND / INCH, LINE_LOAD),
    "plf": Unit(POUND / FOOT, LINE_LOAD),
    "klf": Unit(KIP / FOOT, LINE_LOAD),
    "pcf": Unit(POUND / FOOT**3, UNIT_WEIGHT),
    "°c c degc celsius": Unit(1.0, TEMPERATURE),
    "°f f degf fahrenheit": Unit(5 / 9, TEMPERATURE, 32.0),
    "k kelvin": Unit(1.0, TEMPERATURE, 273.15),
    "rad": Unit(1.0, RATIO, angle=Angle.RADIANS),
    "° deg degree degrees": Unit(math.pi / 180, RATIO, angle=Angle.DEGREES),
    "%": Unit(0.01, RATIO),
    "w": Unit(1.0, _POWER),
    "btuh": Unit(BTU_PER_HOUR, _POWER),
}
UNITS = {name: unit for names, unit in _NAMES.items() for name in names.split()}

SystemName = Literal["mm-N", "m-kN", "in-lbf", "in-kip"]


class Written(NamedTuple):
    """A unit that people read, with its size in a system's own unit."""

    label: str
    size: float

    def figure(self, value: float, digits: int = 4) -> str:
        return figure(value / self.size, digits)

    def show(self, value: float, digits: int = 4) -> str:
        return f"{self.figure(value, digits)} {self.label}".rstrip()


# Each unit, the largest first, with its size in N and m, and the least amount that is written in it.
# The usual unit is the first that takes an amount below 1.
_Ladder = tuple[tuple[str, float, float], ...]
_HUGE = 999.0  # such a unit only stands in for a power of ten
_METRIC: dict[Dimension, _Ladder] = {
    MOMENT: (("kN·m", 1e3, 0.01), ("N·m", 1.0, 0.01), ("N·mm", 1e-3, 0)),
    STRESS: (("GPa", 1e9, _HUGE), ("MPa", 1e6, 0.01), ("kPa", 1e3, 0)),
    INERTIA: (("cm⁴", 1e-8, 0.01), ("mm⁴", 1e-12, 0)),
    WARPING: (("cm⁶", 1e-12, 0.01), ("mm⁶", 1e-18, 0)),
    MODULUS: (("cm³", 1e-6, _HUGE), ("mm³", 1e-9, 0)),
    AREA: (("cm²", 1e-4, _HUGE), ("mm²", 1e-6, 0)),
}
_KIP_INCHES = (("kip·in", KIP * INCH, 0.1), ("lbf·in", POUND * INCH, 0))
_KSI, _PSI = UNITS["ksi"].size, UNITS["psi"].size
_LADDERS: dict[SystemName, dict[Dimension, _Ladder]] = {
    "mm-N": _METRIC | {FORCE: (("kN", 1e3, 100), ("N", 1.0, 0)), LINE_LOAD: (("kN/mm", 1e6, _HUGE), ("N/mm", 1e3, 0))},
    "m-kN": _METRIC
    | {LENGTH: (("m", 1.0, 0.3), ("mm", 1e-3, 0)), LINE_LOAD: (("kN/mm", 1e6, _HUGE), ("kN/m", 1e3, 0))},
    "in-lbf": {
        MOMENT: _KIP_INCHES,
        STRESS: (("ksi", _KSI, _HUGE), ("psi", _PSI, 0)),
        FORCE: (("kip", KIP, 100), ("lbf", POUND, 0)),
        LINE_LOAD: (("kip/in", KIP / INCH, _HUGE), ("lbf/in", POUND / INCH, 0)),
    },
    "in-kip": {
        MOMENT: _KIP_INCHES,
        STRESS: (("ksi", _KSI, 0.01), ("psi", _PSI, 0)),
        FORCE: (("kip", KIP, 0.01), ("lbf", POUND, 0)),
        LINE_LOAD: (("kip/in", KIP / INCH, 0.1), ("lbf/in", POUND / INCH, 0)),
    },
}


@dataclass(frozen=True)
class UnitSystem:
    """A consistent set of units, each given by its name in `UNITS`."""

    name: SystemName
    length: str
    force: str
    stress: str
    temperature: str

    @property
    def metric(self) -> bool:
        return self.temperature == "°C"

    @property
    def wind_pressure(self) -> str:
        """Wind is quoted in kPa or psf, whatever the unit of stress."""
        return "kPa" if self.metric else "psf"

    @property
    def freezing(self) -> float:
        return UNITS[self.temperature.lower()].freezing

    def size(self, dimension: Dimension) -> float:
        """Return the size of this system's unit of `dimension`, in N, m, K and W/m²."""
        return float(
            UNITS[self.force.lower()].size ** dimension.force
            * UNITS[self.length].size ** dimension.length
            * UNITS[self.temperature.lower()].size ** dimension.temperature
            * (1.0 if self.metric else BTU_PER_HOUR / FOOT**2) ** dimension.flux
        )

    def value(self, amount: float, unit: str) -> float:
        """Return an amount of a named unit in this system. A temperature is taken as a difference."""
        named = UNITS[unit.lower()]
        return amount * (named.size / self.size(named.dimension))

    def label(self, dimension: Dimension) -> str:
        """Return the unit's name, as it is printed and as it may be typed."""
        return {
            LENGTH: self.length,
            AREA: f"{self.length}²",
            MODULUS: f"{self.length}³",
            INERTIA: f"{self.length}⁴",
            WARPING: f"{self.length}⁶",
            FORCE: self.force,
            MOMENT: f"{self.force}·{self.length}",
            LINE_LOAD: f"{self.force}/{self.length}",
            STRESS: self.stress,
            UNIT_WEIGHT: f"{self.force}/{self.length}³",
            TEMPERATURE: self.temperature,
            EXPANSION: f"/{self.temperature}",
            HEAT_FLUX: "W/m²" if self.metric else "Btuh/ft²",
            CONDUCTANCE: "W/m²/K" if self.metric else "Btuh/ft²/°F",
        }.get(dimension, "")

    def written(self, dimension: Dimension, value: float) -> Written:
        """Return the unit in which engineers write a value of this size. Zero takes the usual one."""
        own, has_size = self.size(dimension), 0 < abs(value) < math.inf
        for label, size, least in _LADDERS[self.name].get(dimension, ()):
            if abs(value) * own >= least * size * (1 - 1e-9) if has_size else least < 1:
                return Written(label, 1.0 if label == self.label(dimension) else size / own)
        return Written(self.label(dimension), 1.0)

    @property
    def pressure(self) -> Written:
        return Written(self.wind_pressure, self.value(1, self.wind_pressure))

    def show(self, value: float, dimension: Dimension, digits: int = 4) -> str:
        """Return a rounded figure with its unit. That need not be the system's own, so never part the two."""
        return self.written(dimension, value).show(value, digits)

    def show_range(self, low: float, high: float, dimension: Dimension, digits: int = 4) -> str:
        """Return both ends in one unit."""
        unit = self.written(dimension, max(abs(low), abs(high)))
        return f"{unit.figure(low, digits)} to {unit.show(high, digits)}"

    def exact(self, value: float, dimension: Dimension = LENGTH) -> str:
        """Return a value with its unit and every digit that the user typed."""
        return f"{float(value) + 0.0:.12g} {self.label(dimension)}".rstrip()


SYSTEMS: dict[str, UnitSystem] = {
    system.name: system
    for system in (
        UnitSystem("mm-N", "mm", "N", "MPa", "°C"),
        UnitSystem("m-kN", "m", "kN", "kPa", "°C"),
        UnitSystem("in-lbf", "in", "lbf", "psi", "°F"),
        UnitSystem("in-kip", "in", "kip", "ksi", "°F"),
    )
}


def figure(value: float, digits: int = 4) -> str:
    """Round to significant digits, keeping whole numbers below a million whole: 9.647, 17200, 6.05e6."""
    rounded = f"{float(value) + 0.0:.{digits}g}"
    if "e" not in rounded:
        return rounded
    mantissa, exponent = rounded.split("e")
    return f"{value:.0f}" if 0 < int(exponent) < 6 else f"{mantissa}e{int(exponent)}"
