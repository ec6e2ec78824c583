"""Published figures beside ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tbfem.quantities.units import figure
from tbfem.studies.verify import Comparison
from tbfem.writers.blocks import Block, Grid, Sentence, grid


def comparisons_grid(rows: Sequence[Comparison]) -> Grid:
    cells = (
        (
            row.source, row.quantity, row.unit, row.printed, figure(row.ours, 2 if row.unit == "relative" else 6),
            figure(row.difference, 2), figure(row.tolerance, 2), "" if row.passed else "MISS",
        )
        for row in rows
    )  # fmt: skip
    missed = (index for index, row in enumerate(rows) if not row.passed)
    return grid(("Source", "Quantity", "Unit", "Published", "Ours", "Difference", "Allowed", "Result"), cells, missed)


def verification_blocks(rows: Sequence[Comparison]) -> Iterator[Block]:
    yield comparisons_grid(rows)
    if missed := sum(not row.passed for row in rows):
        yield Sentence(f"FAIL: {missed} of {len(rows)} figures miss.", "bad")
    else:
        yield Sentence(f"PASS: all {len(rows)} figures agree.", "good")
