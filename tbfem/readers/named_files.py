"""Find the files that a model names, without reading or checking the model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tbfem.model.entry import fold


def files_in(data: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """Yield each file that a model's unchecked data names, with the path of its key."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        if len(path) > 1 and isinstance(value, str) and fold(str(key)) in ("drawing", "file"):
            yield (*path, key), value
        else:
            yield from files_in(value, (*path, key))
