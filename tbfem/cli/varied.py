"""Read --vary, so that each of its values means what it would after --set."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tbfem.cli.ranges import read_values, typed_items
from tbfem.errors import InputError, quote
from tbfem.model.document import Model, require_parameters
from tbfem.quantities.arrays import Floats
from tbfem.quantities.expressions import names_in, parse
from tbfem.quantities.quantity import Quantity
from tbfem.quantities.units import FORCE, HEAT_FLUX, LENGTH, TEMPERATURE, UNITS, Angle, UnitSystem
from tbfem.resolve import scope_of


def read_varied(model: Model, typed: Mapping[str, str]) -> tuple[Model, dict[str, Floats]]:
    """Return the values, and the model with each varied parameter written in the form that was typed for it.

    A sweep passes plain numbers, so it is this form that lets the model refuse what it would refuse of --set.
    """
    require_parameters(model, typed)
    scope = scope_of(model)
    values, forms = {}, {}
    for name, text in typed.items():
        own = scope.parameters[name]
        values[name], quantities = read_values(text, own.dimension, scope, f"--vary {name}")
        if moving := sorted(_used_by(typed_items(text, "--vary")[0], model) & typed.keys() - {name}):
            raise InputError(
                f"--vary {name}: {quote(text)} depends on {moving[0]}, which is varied too."
                f" Define {name} under [parameters] by a ratio, and vary the ratio."
            )
        if (form := _in_form_of(quantities, own, scope.typed_units)) is not None:
            forms[name] = form
    return model.with_parameters(forms), values


def _used_by(texts: Sequence[str], model: Model) -> set[str]:
    """Return the parameters that some values use, directly or through others."""
    names, waiting = frozenset(model.parameters), list(texts)
    used: set[str] = set()
    while waiting:
        found = names_in(parse(waiting.pop(), names)) - used
        used |= found
        waiting += [value for name in found if isinstance(value := model.parameters[name], str)]
    return used


def _in_form_of(typed: Sequence[Quantity], own: Quantity, units: UnitSystem) -> str | None:
    """Write a parameter's own value as the typed ones are written, unless it already is."""
    value, angle = float(own.value), max(quantity.angle for quantity in typed)
    if any(quantity.converted for quantity in typed):
        return f"{(value - units.freezing) * units.size(TEMPERATURE) + UNITS['k'].freezing!r} K"
    dimension = next((each.dimension for each in typed if each.dimension and not each.bare), None)
    if angle == own.angle and dimension in (None, own.dimension):
        return None
    factors = [repr(value)]
    if dimension:
        bases = zip((FORCE, LENGTH, TEMPERATURE, HEAT_FLUX), dimension, strict=True)
        factors += [f"(1 {units.label(base)})^({power})" for base, power in bases if power] or ["(100 %)"]
    if angle:
        factors.append("(1 rad)" if angle is Angle.RADIANS else f"({1 / UNITS['deg'].size!r} deg)")
    return " * ".join(factors)
