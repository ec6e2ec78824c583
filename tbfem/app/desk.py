"""What one browser tab is working on."""

from __future__ import annotations

from collections.abc import Callable, Hashable, MutableMapping
from dataclasses import replace
from typing import Any

from tbfem.app.draft import Draft
from tbfem.app.jobs.beam import Reading
from tbfem.design.verdict import Verdict

_UNDO_STEPS = 100


class Desk:
    """`kept` outlives a reload. A duplicated tab starts with a copy of it, so it holds nothing that can change.

    `sound` is the last draft that had no mistake, and `reading` is of that. `problems` are those of the last one read.
    `awaited` counts the dropped drawings that are still being read, each of which will change the draft.
    """

    def __init__(self, kept: MutableMapping[str, Any]) -> None:
        self.kept = kept
        self.sound: Draft | None = None
        self.reading: Reading | None = None
        self.problems: tuple[str, ...] = ()
        self.verdict: tuple[Draft, Verdict | None] | None = None
        self.awaited = 0
        self._listeners: list[Callable[[], object]] = []
        self._run: Hashable = None

    @property
    def draft(self) -> Draft:
        draft: Draft = self.kept["draft"]
        return draft

    @property
    def history(self) -> tuple[Draft, ...]:
        history: tuple[Draft, ...] = self.kept.get("history", ())
        return history

    @property
    def is_sound(self) -> bool:
        return self.sound == self.draft and not self.awaited

    def listen(self, listener: Callable[[], object]) -> None:
        self._listeners.append(listener)

    def announce(self) -> None:
        for listener in self._listeners:
            listener()

    def keep(self, **values: object) -> None:
        self.kept.update(values)
        self.announce()

    def text_before(self, run: Hashable) -> str:
        """Return the text from before this run, so that a field that is emptied on the way keeps its comment."""
        return self.history[-1].text if run is not None and run == self._run else self.draft.text

    def edit(self, text: str, run: Hashable = None) -> None:
        """Edits of one `run`, such as the keystrokes in one field, are undone together."""
        self.change(replace(self.draft, text=text), run)

    def change(self, draft: Draft, run: Hashable = None) -> None:
        if (draft := draft.stamped()) == self.kept.get("draft"):
            return
        if "draft" in self.kept and (run is None or run != self._run):
            self.kept["history"] = (*self.history, self.draft)[-_UNDO_STEPS:]
        self._run = run
        self.keep(draft=draft)

    def look_at_files(self) -> None:
        if "draft" in self.kept and (stamped := self.draft.stamped()) != self.draft:
            self.keep(draft=stamped)

    def undo(self) -> None:
        if self.history:
            self._run = None
            self.keep(draft=self.history[-1].stamped(), history=self.history[:-1])
