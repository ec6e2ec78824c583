"""Surface temperatures of a frame, by TIR-A8 §6.5 and §8.1. All are in °C."""

from __future__ import annotations

import numpy as np

from tbfem.model.climate import Finish, Glazing, Season
from tbfem.quantities.arrays import Number, choose

Range = tuple[Number, Number]

STEFAN_BOLTZMANN = 5.670374419e-8
KELVIN = 273.15

# Chart 1: the least and greatest rise of the metal above the air beside it.
_INTERIOR_RISE = {
    "coated insulating": {"summer": (11, 17), "winter": (-11, -6)},
    "clear insulating": {"summer": (17, 22), "winter": (-28, -6)},
    "coated monolithic": {"summer": (28, 33), "winter": (-11, -6)},
    "clear monolithic": {"summer": (39, 44), "winter": (-11, -6)},
}
_EXTERIOR_SUMMER_RISE = {"shaded": (6, 11), "light": (17, 22), "medium": (22, 28), "dark": (28, 33)}


def interior_range(air: Number, glazing: Glazing, season: Season) -> Range:
    low, high = _INTERIOR_RISE[glazing][season]
    return air + low, air + high


def exterior_range(air: Number, finish: Finish, season: Season) -> Range:
    low, high = _EXTERIOR_SUMMER_RISE[finish] if season == "summer" else (0, 0)
    return air + low, air + high


def furthest_apart(exterior: Range, interior: Range) -> tuple[Number, Number]:
    """Return the exterior and interior temperatures, within their ranges, that differ most."""
    exterior_is_hotter = exterior[1] - interior[0] >= interior[1] - exterior[0]
    return choose(exterior_is_hotter, exterior[1], exterior[0]), choose(exterior_is_hotter, interior[0], interior[1])


def barrier_temperature(exterior: Range, interior: Range) -> Number:
    """Return the mean of the two faces at their hottest, as the examples of §6.5.3 do."""
    return (exterior[1] + interior[1]) / 2


def sol_air_temperature(
    air: Number, absorbed: Number, conductance: Number, emissivity: Number, long_wave: Number | None = None
) -> Number:
    """Return the temperature T of a surface that loses no heat inward: h·(T − air) = a·S + ε·L − ε·σ·T⁴.

    Fluxes are in W/m². `absorbed` is a·S. Without `long_wave`, the surroundings radiate at the air's temperature.
    """
    ambient = air + KELVIN
    incoming = STEFAN_BOLTZMANN * ambient**4 if long_wave is None else long_wave
    gain = conductance * ambient + absorbed + emissivity * incoming
    # The balance is convex and this start lies above its root, so Newton's method falls straight to it.
    surface = gain / conductance
    for _ in range(1000):
        emitted = emissivity * STEFAN_BOLTZMANN * surface**4
        step = (conductance * surface + emitted - gain) / (conductance + 4 * emitted / surface)
        surface = surface - step
        if not np.any(step > 1e-14 * surface):
            break
    return surface - KELVIN
