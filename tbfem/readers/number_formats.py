"""What a workbook's number format says of a number: its unit, or that it is a date."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from tbfem.readers.cells import Cell, Labelled

# The formats that a workbook names by number alone (ECMA-376, 18.8.30), where they change the meaning.
BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), "d"),
}
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "general")


class _Section(NamedTuple):
    label: str
    scale: float
    is_date: bool


def as_shown(value: float, code: str) -> Cell:
    """Return a number with its format's unit. A date, or a number whose meaning is in doubt, becomes text."""
    sections, is_conditional = _parse(code)
    if not sections:
        return value
    if is_conditional and len(set(sections)) > 1:
        return f"{value:.12g}, in a format whose unit varies"
    label, scale, is_date = sections[1] if value < 0 and len(sections) > 1 and sections[1].label else sections[0]
    if is_date:
        try:
            return str(datetime(1899, 12, 30) + timedelta(days=value))
        except (OverflowError, ValueError):
            return f"{value:.12g}, shown as a date"
    if scale != 1 and not label:
        return f"{value:.12g}, shown as {value * scale:.12g}"
    return Labelled(value * scale, label) if label else value


@lru_cache(maxsize=256)
def _parse(code: str) -> tuple[tuple[_Section, ...], bool]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    is_conditional = any(re.match(r"\[[<>=]", token) for group in groups for token in group)
    return tuple(section for group in groups[:3] if (section := _section(group))), is_conditional


def _section(tokens: list[str]) -> _Section | None:
    if any(re.fullmatch(r"[dmyhs]|\[(h+|m+|s+)\]", token, re.IGNORECASE) for token in tokens):
        return _Section("", 1, True)
    digits = [index for index, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return None
    before, within, after = tokens[: digits[0]], tokens[digits[0] : digits[-1]], tokens[digits[-1] + 1 :]
    scale = 100.0 ** tokens.count("%")
    while after and after[0] in (",", "."):
        scale /= 1000 if after.pop(0) == "," else 1
    prefix, suffix = _literal(before), _literal(after)
    middle = _literal([token for token in within if token[0] in '"\\']).strip(".,/")
    label = suffix or ("" if prefix.endswith(("=", ":", ".")) else prefix)
    return _Section(f"{middle} … {label}" if middle else label, scale, False)


def _literal(tokens: list[str]) -> str:
    text = ""
    for token in tokens:
        if token.startswith("[$"):
            text += token[2:-1].partition("-")[0]
        elif token[0] not in "[_*":
            text += token.strip('"') if token[0] == '"' else token[-1]
    return text.strip(" \u00a0\u202f()[]+-−")
