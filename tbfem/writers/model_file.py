"""Write a model as a model file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from tbfem.model.document import Model
from tbfem.model.entry import Entry
from tbfem.readers.attachments import attach_files
from tbfem.writers.files import write_text

_TABLES_OF_TABLES = ("sections", "cases")


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model file that needs no other: a table load or a drawn section is written out in numbers.

    A file that the model was read from is never overwritten, since its comments would be lost.
    """
    model = attach_files(model)
    write_text(Path(path), model_text(model), model.source.paths)


def model_text(model: Model) -> str:
    data = {"format": model.format} | _plain(model)
    # An empty [design] still asks for a verdict.
    tables = {
        key: value for key, value in data.items() if isinstance(value, dict | list) and (value or key == "design")
    }
    blocks = [_pairs({key: value for key, value in data.items() if not isinstance(value, dict | list)})]
    for key, value in tables.items():
        blocks.extend(_blocks(key, value))
    return "\n".join(blocks)


def table_text(path: tuple[str, ...], keys: Mapping[str, Any]) -> str:
    return f"[{'.'.join(map(_key, path))}]\n{_pairs(keys)}"


def _blocks(key: str, value: Any) -> Iterator[str]:
    if isinstance(value, list):
        yield from (f"[[{key}]]\n{_pairs(entry)}" for entry in value)
    elif key in _TABLES_OF_TABLES:
        yield from (table_text((key, name), entry) for name, entry in value.items())
    else:
        yield table_text((key,), value)


def _plain(value: Any) -> Any:
    """Return entries as dicts and lists, without the keys that are at their defaults."""
    if isinstance(value, Entry):
        given = {name: getattr(value, name) for name in type(value).model_fields}
        return {
            name.rstrip("_"): _plain(item)
            for name, item in given.items()
            if name == "type" or item != type(value).model_fields[name].default
        }
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _pairs(keys: Mapping[str, Any]) -> str:
    return "".join(f"{_key(key)} = {_inline(value)}\n" for key, value in keys.items())


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _inline(value: Any) -> str:
    """tomli-w spells and escapes each value; only the layout, with small tables on one line, is ours."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return tomli_w.dumps({"value": value}).removeprefix("value = ").removesuffix("\n")
