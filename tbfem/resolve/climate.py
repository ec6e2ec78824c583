"""The thermal cases that a climate makes."""

from __future__ import annotations

from typing import NamedTuple

from tbfem.model.climate import SEASONS, Climate, Season, SolAir, SurfaceTemperatures
from tbfem.quantities.arrays import Number, choose
from tbfem.quantities.units import CONDUCTANCE, HEAT_FLUX, RATIO
from tbfem.resolve.loads import Heating
from tbfem.resolve.scope import FRACTION, Bounds, Scope
from tbfem.standards import climate as chart

_FLUX = Bounds(0.0, 1e5, "must lie from 0 to 100000.")
_CONDUCTANCE = Bounds(1e-3, 1e5, "must lie from 0.001 to 100000.")


class ChartRange(NamedTuple):
    """A season's case, and for each face how far the chart's other end lies from the temperature that it takes."""

    heating: Heating
    reach: tuple[Number, Number]


def resolve_climate(climate: Climate, scope: Scope) -> tuple[ChartRange, ...]:
    """Return `summer` and `winter`, each with the largest difference between the faces that the chart allows."""
    reference = scope.temperature(climate.reference, "climate.reference")
    seasons = []
    for season in SEASONS:
        outside, inside = (
            scope.to_celsius(scope.temperature(getattr(getattr(climate, side), season), f"climate.{side}.{season}"))
            for side in ("outside", "inside")
        )
        exterior = _given(climate.exterior, season, "exterior", scope)
        if climate.sol_air and season == "summer":
            if exterior:
                scope.complain("climate.sol_air", "and climate.exterior.summer both set one temperature. Keep one.")
            exterior = (_sol_air(climate.sol_air, outside, scope),) * 2
        ranges = (
            exterior or chart.exterior_range(outside, climate.finish, season),
            _given(climate.interior, season, "interior", scope)
            or chart.interior_range(inside, climate.glazing, season),
        )
        taken = chart.furthest_apart(*ranges)
        outer, inner = map(scope.from_celsius, taken)
        outer_reach, inner_reach = (
            (choose(end == low, high, low) - end) * scope.units.value(1, "K")
            for end, (low, high) in zip(taken, ranges, strict=True)
        )
        heating = Heating(season, 0.0, scope.length, reference, (outer, outer), (inner, inner))
        seasons.append(ChartRange(heating, (outer_reach, inner_reach)))
    return tuple(seasons)


def _given(surfaces: SurfaceTemperatures | None, season: Season, face: str, scope: Scope) -> chart.Range | None:
    if surfaces is None or (value := getattr(surfaces, season)) is None:
        return None
    celsius = scope.to_celsius(scope.temperature(value, f"climate.{face}.{season}"))
    return celsius, celsius


def _sol_air(sun: SolAir, air: Number, scope: Scope) -> Number:
    entry, watts = "climate.sol_air", scope.units.size(HEAT_FLUX)
    irradiance = scope.number(sun.irradiance, HEAT_FLUX, f"{entry}.irradiance", _FLUX) * watts
    long_wave = scope.optional(sun.long_wave, HEAT_FLUX, f"{entry}.long_wave", _FLUX)
    conductance = scope.number(sun.conductance, CONDUCTANCE, f"{entry}.conductance", _CONDUCTANCE)
    return chart.sol_air_temperature(
        air,
        irradiance * scope.number(sun.absorptivity, RATIO, f"{entry}.absorptivity", FRACTION),
        conductance * scope.units.size(CONDUCTANCE),
        scope.number(sun.emissivity, RATIO, f"{entry}.emissivity", FRACTION),
        None if long_wave is None else long_wave * watts,
    )
