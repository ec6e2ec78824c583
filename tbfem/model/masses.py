"""What moves with the beam beside its own weight."""

from __future__ import annotations

from tbfem.model.entry import Entry, Positions, Value, from_key


class Mass(Entry):
    """A mass, given as its weight: a `weight` `at` a point, or an `intensity` from `from_` to `to`. It is no load."""

    at: Positions | None = None
    weight: Value | None = None
    intensity: Value | None = None
    from_: Value | None = from_key()
    to: Value | None = None
