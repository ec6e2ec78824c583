"""Hold matplotlib's settings, which are global, at our values for as short a time as can be."""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, cast

import matplotlib

# These concern the user's windows and files, and cannot spoil a figure.
_LEFT_ALONE = (
    "backend", "interactive", "toolbar", "timezone", "date.", "docstring.", "keymap.", "animation.", "webagg.", "tk.",
    "macosx.", "figure.max_open_warning", "figure.raise_window", "figure.hooks", "savefig.directory", "savefig.dpi",
    "savefig.format", "pdf.fonttype", "ps.fonttype", "pgf.", "_internal.",
)  # fmt: skip
_DEFAULTS: dict[str, Any] = {
    key: value for key, value in dict.items(matplotlib.rcParamsDefault) if not key.startswith(_LEFT_ALONE)
}
_NO_GLYPH: Any = ("ignore", re.compile("Glyph .* missing from"), UserWarning, None, 0)

_turn = threading.RLock()
_held = False


@contextmanager
def settings(changes: Mapping[str, Any]) -> Iterator[None]:
    """Use matplotlib's defaults with some changes, one thread at a time. Of nested uses, the outermost holds.

    `rc_context` and `catch_warnings` put back everything as it was on entry, which would undo what another thread did
    meanwhile. This takes back only its own changes.
    """
    global _held
    with _turn:
        if _held:
            yield
            return
        current: Any = matplotlib.rcParams
        filters: Any = warnings.filters
        ours = {key: value for key, value in {**_DEFAULTS, **changes}.items() if current[key] != value}
        theirs = {key: current[key] for key in ours}
        try:
            _held = True
            filters.insert(0, _NO_GLYPH)
            current.update(ours)
            ours = {key: current[key] for key in ours}
            yield
        finally:
            _held = False
            dict.update(current, {key: value for key, value in theirs.items() if current[key] == ours[key]})
            for held_in in (filters, cast(Any, warnings.filters)):
                with suppress(ValueError):
                    held_in.remove(_NO_GLYPH)
