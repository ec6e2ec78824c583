"""List the commands under headings in plain text. Typer does so only through rich, which is slow to start."""

from __future__ import annotations

from typing import Any

from typer.core import TyperGroup

WHOLE_SENTENCE = 200  # characters: a summary is wrapped, not cut short


class GroupedHelp(TyperGroup):
    """Each command stands under its `rich_help_panel`."""

    # The arguments' classes are click's in old versions of typer, and private ones in new.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        groups: dict[str, list[tuple[str, str]]] = {}
        for name, command in self.commands.items():
            heading = getattr(command, "rich_help_panel", None) or "Commands"
            groups.setdefault(heading, []).append((name.ljust(width), command.get_short_help_str(WHOLE_SENTENCE)))
        for heading, rows in groups.items():
            with formatter.section(heading):
                formatter.write_dl(rows)
