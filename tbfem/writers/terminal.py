"""Print blocks on a terminal. Users' text is never taken for markup."""

from __future__ import annotations

import sys
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from tbfem.errors import printable
from tbfem.writers.blocks import Block, Bullets, Grid, Heading, Sentence
from tbfem.writers.plain_letters import plain_letters

MOST_ROWS = 400

_STYLES = {"plain": "", "note": "dim", "good": "bold green", "bad": "bold red"}
_RULED = "    \n    \n ── \n    \n    \n    \n    \n    \n"


def show(blocks: Iterable[Block]) -> None:
    # Output that goes to a file or a pipe is never wrapped.
    console = Console(width=None if sys.stdout.isatty() else 1000, highlight=False, markup=False, emoji=False)
    previous: Block | None = None
    for block in blocks:
        if previous and (isinstance(block, Heading | Grid) or isinstance(previous, Grid)):
            console.print()
        match block:
            case Heading():
                console.print(Text(printable(block.text), "bold"))
            case Sentence():
                console.print(Text(printable(block.text), _STYLES[block.tone]), soft_wrap=True)
            case Bullets():
                for item in block.items:
                    console.print(Text(f"  - {printable(item)}"), soft_wrap=True)
            case Grid():
                console.print(Padding.indent(_table(block, console.encoding), 2))
        previous = block


def _table(grid: Grid, encoding: str) -> Table:
    def text(cell: str) -> Text:
        # Spelled before the columns are measured, since a spelling is longer than its sign.
        return Text(plain_letters(printable(cell), encoding))

    # Marked as ASCII, or rich would put a box of its own in the place of this one.
    ruled = box.Box(plain_letters(_RULED, encoding), ascii=True)
    hidden = len(grid.rows) - MOST_ROWS
    table = Table(box=ruled, show_edge=False, pad_edge=False, collapse_padding=True, caption_justify="left")
    for heading, numeric in zip(grid.headings, grid.numeric, strict=True):
        table.add_column(text(heading), justify="right" if numeric else "left", overflow="fold")
    for index, row in enumerate(grid.rows[:MOST_ROWS]):
        table.add_row(*map(text, row), style="red" if index in grid.flagged else None)
    if hidden > 0:
        table.caption = f"… and {hidden} more rows, which --json or a file would hold."
    return table
