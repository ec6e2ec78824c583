"""What a command puts out: its files, its answer, and its warnings."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tbfem.errors import printable
from tbfem.writers.files import Writer, check_outputs, write_all

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tbfem.model.document import Model
    from tbfem.writers.blocks import Block
    from tbfem.writers.plots.any_result import Plottable
    from tbfem.writers.sheets import Sheet


class Output:
    """Checks the files' names at once, before any work. `finish` writes them all or none, and then prints."""

    def __init__(
        self, model: Model | None, *inputs: Path | None, plot: Path | None = None, others: Iterable[Path | None] = ()
    ) -> None:

        self._source = model.source.name if model else None
        self._inputs = [*(model.source.paths if model else ()), *filter(None, inputs)]
        self._plot = plot
        self._files: list[tuple[Path, Writer]] = []
        check_outputs(filter(None, (plot, *others)), self._inputs)
        if plot:
            from tbfem.writers.plots.style import format_of

            format_of(plot)

    def add(self, path: Path | None, writer: Writer) -> None:
        if path:
            self._files.append((path, writer))

    def draw(self, figure: Callable[[], Figure]) -> None:
        if self._plot:
            from tbfem.writers.plots.style import save_figure

            self.add(self._plot, partial(save_figure, figure()))

    def plot(self, subject: Plottable) -> None:
        if self._plot:
            from tbfem.writers.plots.any_result import plot

            self.draw(partial(plot, subject))

    def tabulate(self, sheet: Sheet, csv: Path | None, xlsx: Path | None) -> None:
        from tbfem.writers.sheets import write_csv, write_workbook

        self.add(csv, partial(write_csv, sheet))
        self.add(xlsx, partial(write_workbook, [sheet]))

    def finish(
        self, as_json: bool, data: Callable[[], Any], blocks: Iterable[Block], warnings: Iterable[str] = ()
    ) -> None:
        answer = json.dumps(data(), allow_nan=False) if as_json else list(blocks)
        write_all(self._files, self._inputs)
        if isinstance(answer, str):
            print(answer)
        else:
            from tbfem.writers.terminal import show

            show(answer)
        sys.stdout.flush()
        for warning in warnings:
            print(printable(f"{self._source + ': ' if self._source else ''}warning: {warning}"), file=sys.stderr)
        for path, _ in self._files:
            print(printable(f"Wrote {path}."), file=sys.stderr)
