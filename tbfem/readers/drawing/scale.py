"""The unit that a drawing is in."""

from __future__ import annotations

from tbfem.errors import InputError, Kind, Message, quote, suggest
from tbfem.quantities.units import UNITS, figure

DRAWING_UNITS = ("mm", "cm", "m", "in", "ft")
# Few presses extrude more than 400 mm, and millimetres read as inches make even a bead larger than that.
USUAL_SIZE_METRES = (0.01, 0.4)
ASK_FOR_UNITS = "Give --drawing-units (mm, cm, m, in or ft)."


def named_unit(name: str) -> str:
    """Return the short name of a unit of length, however it is spelt."""
    for unit in DRAWING_UNITS:
        if UNITS.get(name.strip().lower()) == UNITS[unit]:
            return unit
    raise InputError(f"--drawing-units {quote(name)} is not a unit of length. {suggest(name, DRAWING_UNITS)}")


def doubts_about_size(size: float, unit: str) -> list[str]:
    """Return a warning if the profile's size suggests that the unit is wrong, as headers often are."""
    least, most = USUAL_SIZE_METRES
    if least <= size * UNITS[unit].size <= most:
        return []
    words = f"The profile measures {figure(size)} {unit}, which is unusual. If the unit is wrong, give --drawing-units."
    return [Message(words, Kind.ODD_SIZE)]
