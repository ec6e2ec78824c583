"""Between what is typed in a field and the value in the model's text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any

import tomlkit
from tomlkit.items import Array, Item

_NUMBER = re.compile(r"[+-]?(?:(?:0|[1-9]\d{0,17})(?:\.\d+)?(?:[eE][+-]?\d{1,2})?|inf)", re.ASCII)
# A comma between digits may be a decimal mark, and one inside brackets belongs to a function.
_SEPARATOR = re.compile(r";|,\s")


def shown(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(map(shown, value))
    if value is None or isinstance(value, str):
        return str(value or "")
    return (value if isinstance(value, Item) else tomlkit.item(value)).as_string()


def fits_a_field(value: Any) -> bool:
    """Say whether a value would come back from a field as it went in."""
    if isinstance(value, Array) and "#" in value.as_string():
        return False  # it would lose the comments between its items
    if isinstance(value, list):
        return bool(value) and all(
            fits_a_field(item) and not isinstance(item, list) and ";" not in shown(item) for item in value
        )
    return not isinstance(value, Mapping) and "\n" not in shown(value)


def as_value(text: str) -> Any:
    """Return a number as it was typed, a list, or else the text, for the model to read its units and arithmetic."""
    text = text.strip()
    is_listed = text.startswith("[") and text.endswith("]")
    items = _items(text[1:-1] if is_listed else text)
    values = [tomlkit.value(item) if _NUMBER.fullmatch(item) else item for item in items if item]
    return None if not text else values if is_listed or len(values) != 1 else values[0]


def _items(text: str) -> list[str]:
    depths = depths_in(text)
    cuts = [found.start() for found in _SEPARATOR.finditer(text) if not depths[found.start()]]
    return [text[start + 1 : end].strip() for start, end in pairwise((-1, *cuts, len(text)))]


def depths_in(text: str) -> list[int]:
    """Return how many brackets are open after each letter."""
    return list(accumulate((letter == "(") - (letter == ")") for letter in text))


def as_names(text: str) -> list[str] | None:
    return [name for item in text.split(";") if (name := item.strip())] or None


def has_doubtful_comma(text: str) -> bool:
    """1200,1500 is one number to the model, though two may be meant."""
    return bool(re.search(r"\d,\d", text)) and ";" not in text


def is_bare(text: str) -> bool:
    """Say whether a field holds only numbers, which are then in the model's units."""
    return all(_NUMBER.fullmatch(item) or re.fullmatch(r"[-+\d.,]*", item) for item in map(str.strip, text.split(";")))
