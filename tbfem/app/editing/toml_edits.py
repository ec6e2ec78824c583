"""Change one entry of a model's text, and leave the rest as its author wrote it."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, Item, Table

from tbfem import limits
from tbfem.errors import InputError, printable
from tbfem.model.entry import fold
from tbfem.readers.toml_text import parse_toml

Path: TypeAlias = tuple[str | int, ...]

# Under these, the keys are the user's own names, in which letter case counts.
_NAMED = ("parameters", "sections", "cases", "combinations", "envelopes", "histories")
_HEADED = ("sections", "cases")
_MARK = "\ue000"
_HEADER = rf"[ \t]*\[[^\n=#]*\][ \t]*(?:#[^\n{_MARK}]*)?"
_LEAD_AND_HEADER = re.compile(rf"(?m)^((?:[ \t]*+(?:#[^\n]*+)?\n)*+)({_HEADER})$")
_MARKED_HEADER = re.compile(rf"(?m)^(?:[ \t]*+\n)*+({_HEADER})(?: #{_MARK}(\d+))?$")
_NOT_FOR_FORMS = "A form cannot change that entry, as the text is laid out. Change it under Text."


def parse(text: str) -> tomlkit.TOMLDocument:
    """Raise `InputError` for text that the forms cannot show."""
    if len(text) > limits.FORM_CHARACTERS:
        raise InputError("This model is too long for the forms. Edit it under Text.")
    try:
        parse_toml(text)
        return tomlkit.parse(text)
    except (InputError, TOMLKitError):
        raise InputError("The forms wait until the text can be read. Mend it under Text, or undo.") from None


def spelling(table: Mapping[str, Any], path: Path) -> str:
    """Return the last key of a path as its table spells it."""
    key = str(path[-1])
    if key in table or has_own_name(path):
        return key
    return next((given for given in table if fold(given) == fold(key)), key)


def has_own_name(path: Path) -> bool:
    return (len(path) == 2 and path[0] in _NAMED) or (len(path) == 3 and path[0] == "combinations")


def find(data: Any, path: Path) -> Any:
    """Return what stands at a path, or None."""
    for depth, key in enumerate(path, 1):
        if isinstance(key, int):
            data = data[key] if isinstance(data, list) and key < len(data) else None
        else:
            data = data.get(spelling(data, path[:depth])) if isinstance(data, Mapping) else None
    return data


def with_comment(key: str, value: Any) -> str:
    """Return a key with what its author says of it."""
    comment = value.trivia.comment.strip("# \t") if isinstance(value, Item) else ""
    return f"{key}, {comment}" if comment else key


def put(text: str, changes: Mapping[Path, Any]) -> str:
    """Give each path its value, making the tables on the way. None takes an entry out; a list's length appends."""
    parse(text)
    text += "\n" * (text[-1:] not in ("", "\n"))  # tomlkit would go on in the same line
    leads: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        leads.append(match[1])
        return f"{match[2]} #{_MARK}{len(leads) - 1}"

    # tomlkit counts the comments above a header as the end of the table before. These have to stay with their own.
    document, expected = tomlkit.parse(_LEAD_AND_HEADER.sub(set_aside, text)), tomllib.loads(text)
    try:
        for path, value in changes.items():
            _put(document, path, 0, value, styled=True)
            _put(expected, path, 0, value, styled=False)
        edited = _MARKED_HEADER.sub(lambda at: (leads[int(at[2])] if at[2] else "\n") + at[1], document.as_string())
        is_right = _sorted(tomllib.loads(edited)) == _sorted(expected)
    except (TOMLKitError, ValueError, TypeError, LookupError, AttributeError):
        is_right = False
    if not is_right:
        raise InputError(_NOT_FOR_FORMS)
    return edited


def _sorted(data: Any) -> Any:
    """Make data comparable whatever the order of its keys, and even if it holds nan."""
    if isinstance(data, dict):
        return {key: _sorted(value) for key, value in data.items() if value != {}}
    return [_sorted(item) for item in data] if isinstance(data, list) else repr(data)


def _put(table: Any, path: Path, depth: int, value: Any, styled: bool) -> None:
    here, rest = path[: depth + 1], path[depth + 1 :]
    key = here[-1] if isinstance(here[-1], int) else spelling(table, here)
    is_there = key < len(table) if isinstance(key, int) else key in table
    if rest and is_there:
        keys = len(table[key])
        _put(table[key], path, depth + 1, value, styled)
        if value is None and len(rest) == 1 and isinstance(rest[0], int) and not table[key]:
            del table[key]
        elif isinstance(table[key], InlineTable) and len(table[key]) != keys:
            table[key] = _inline(table[key])  # tomlkit leaves its spaces uneven
    elif value is None:
        if is_there:
            gone = table[key]
            del table[key]
            if isinstance(table, Table) and isinstance(gone, Item) and not isinstance(gone, Table | AoT):
                _keep_comment(table, str(key), gone)
    else:
        for inner in reversed(rest):
            value = [value] if isinstance(inner, int) else {inner: value}
        value = _styled(value, here, isinstance(table, InlineTable | Array)) if styled else _plain(value)
        if isinstance(key, int) and not is_there:
            table.append(value)
        else:
            table[key] = value


def _keep_comment(table: Table, key: str, gone: Item) -> None:
    if comment := gone.trivia.comment.strip("# \t"):
        table.add(tomlkit.comment(f"{printable(key)}: {comment}"))


def _plain(value: Any) -> Any:
    if isinstance(value, Item):
        return value.unwrap()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value


def _styled(value: Any, path: Path, is_inline: bool) -> Any:
    """Lay a new entry out as the examples do: a header for each main table, and small ones on one line."""
    if is_inline or not (len(path) == 1 or (len(path) == 2 and (path[0] in _HEADED or isinstance(path[1], int)))):
        return _inline(value)
    if isinstance(value, Mapping):
        table = tomlkit.table(is_super_table=len(path) == 1 and path[0] in _HEADED)
        for key, item in value.items():
            table[key] = _styled(item, (*path, key), is_inline=False)
        return table
    if len(path) == 1 and isinstance(value, list) and all(isinstance(item, Mapping) for item in value):
        return AoT([_styled(item, (*path, index), is_inline=False) for index, item in enumerate(value)])
    return _inline(value)


def _inline(value: Any) -> Any:
    return tomlkit.value(_source(value)) if isinstance(value, Mapping | list) else value


def _source(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{tomlkit.key(key).as_string()} = {_source(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, Sequence) and not isinstance(value, str | Array):
        return f"[{', '.join(map(_source, value))}]"
    return (value if isinstance(value, Item) else tomlkit.item(value)).as_string()
