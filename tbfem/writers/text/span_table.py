"""The table of longest spans."""

from __future__ import annotations

import math
from collections.abc import Iterator

from tbfem.errors import Message
from tbfem.quantities.units import LENGTH, SYSTEMS, UnitSystem
from tbfem.studies.span_table import SpanTable
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence, grid


def rounded_down(span: float) -> float:
    """Keep four digits, and never more span than passes."""
    places = 3 - math.floor(math.log10(span))
    return round(math.floor(span * 10.0**places) / 10.0**places, places)


def pressure_text(pressure: float, units: UnitSystem) -> str:
    return units.pressure.show(pressure)


def span_table_blocks(table: SpanTable) -> Iterator[Block]:
    units = SYSTEMS[table.units]
    invalid: dict[str, None] = {}

    def cell(row: int, column: int) -> str:
        span, cause = float(table.spans[row, column]), table.governing[row, column]
        if isinstance(cause, Message):
            invalid[cause], cause = None, "the model's layout"
        found = "none" if math.isnan(span) else units.show(rounded_down(span), LENGTH)
        return f"{found}{'*' * bool(table.shorter_fails[row, column])} ({cause.replace('_', ' ')})"

    yield Heading("The longest span that passes, and what governs")
    yield Sentence(f"The span is {table.span_meaning}. Each column is a bay width.", "note")
    rows = [
        (pressure_text(p, units), *(cell(row, column) for column in range(len(table.widths))))
        for row, p in enumerate(table.pressures)
    ]
    yield grid(("Pressure", *(units.show(width, LENGTH) for width in table.widths)), rows)
    if table.shorter_fails.any():
        yield Sentence("* Some shorter spans fail. Check the span that you will use.", "bad")
    if invalid:
        yield Sentence(f"Where the layout governs, a longer span is invalid: {next(iter(invalid))}")
    yield Heading("Not checked")
    yield Bullets(table.unchecked)
