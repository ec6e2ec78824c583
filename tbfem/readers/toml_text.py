"""Parse TOML within limits, and explain a syntax error with its line and the likely fix."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from tbfem import limits
from tbfem.errors import InputError, Message, entry_of, kind_of, printable

_STRINGS_AND_COMMENTS = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:""")?|\'\'\'(?:[^']++|'(?!''))*+(?:\'\'\')?|"(?:[^"\\\n]++|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+''',
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[\w\- \t]*+){{{limits.NESTING}}}")
_ASSIGNMENT = re.compile(r"([\w-]+)\s*=\s*((?:[^,{}\[\]#=]|(?<=\d),(?=\d))+)")
_LOOKALIKES = {
    "“": '"',
    "”": '"',
    "„": '"',
    "‘": "'",
    "’": "'",
    "−": "-",
    "–": "-",
    "\u00a0": "a space",
    "\u202f": "a space",
}


def parse_toml(text: str) -> dict[str, Any]:
    structure = _STRINGS_AND_COMMENTS.sub("s", text)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.sub(r"[^\[\]{}]+", "", structure))
    if any(depth > limits.NESTING for depth in depths) or _LONG_KEY.search(structure):
        raise InputError(f"is nested more than the limit of {limits.NESTING} deep.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text.split("\n"))) from None
    except RecursionError:
        raise InputError(f"is nested more than the limit of {limits.NESTING} deep.") from None
    except ValueError:
        raise InputError("has a number with too many digits.") from None


def _explain(message: str, lines: list[str]) -> str:
    place = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)$", message)
    if place is None:
        return message
    number = int(place[1] or max((n for n, line in enumerate(lines, 1) if line.strip()), default=1))
    line = lines[number - 1]
    column = int(place[2]) - 1 if place[2] else len(line)
    start = max(column - 70, 0)
    shown = line[start : column + 50]
    cause = message[: place.start()]
    cause = _fix(shown, column - start, cause) or f"{cause[0].lower()}{printable(cause[1:200])}."
    return f"line {number}: {cause}\n    {printable(shown)}\n    {' ' * len(printable(shown[: column - start]))}^"


def _fix(line: str, column: int, cause: str) -> str | None:
    """Recognise the usual slips."""
    for character in line[column : column + 1] or line[-1:]:
        if character in _LOOKALIKES:
            return (
                f"{character!r} (U+{ord(character):04X}) comes from a word processor."
                f" Type {_LOOKALIKES[character]} instead."
            )
    if path := re.search(r'"([^"]*\\[^"]*)"', line):
        return (
            f"a backslash is special between double quotes. Write \"{path[1].replace(chr(92), '/')}\" or '{path[1]}'."
        )
    if "overwrite" in cause or "twice" in cause:
        return (
            "this key or table is given twice. Keep one; for several supports or loads,"
            " write [[supports]] or [[loads]]."
        )
    if inches := re.search(r'=\s*"([^"=]*\d)""', line):
        return f'the inch mark ends the text early. Write "{inches[1]} in".'
    for assignment in _ASSIGNMENT.finditer(line):
        key, value = assignment[1], assignment[2].strip()
        if value and assignment.start(2) <= column <= assignment.end(2) + 1 and value[0] not in "\"'":
            return _fix_value(key, value)
    return None


def _fix_value(key: str, value: str) -> str | None:
    if value.lower() in ("true", "false", "inf"):
        return None if value.islower() else f"write {key} = {value.lower()}, in lower case."
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", value):
        return (
            f"a number takes no comma. Write {key} = {value.replace(',', '')} or {key} ="
            f" {value.replace(',', '.')}, whichever you mean."
        )
    if re.fullmatch(r"[+-]?\d+,\d+([eE][+-]?\d+)?", value):
        return f"a number takes a decimal point, not a decimal comma. Write {key} = {value.replace(',', '.')}."
    if re.fullmatch(r"[+-]?(\.\d+|\d+\.|0\d+(\.\d+)?)", value):
        return f"write {key} = {float(value):.12g}."
    if re.fullmatch(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?", value):
        return None
    quoted = value.replace('"', " in").replace("\\", "/")
    return f'a unit, a formula or a word needs quotes. Write {key} = "{printable(quoted)}".'


def with_line_numbers(problems: Iterable[str], text: str) -> list[str]:
    """Add to each problem of a list's entry the line where that entry starts, since entries count from 0."""
    starts: dict[str, list[int]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[\[\s*(\w+)\s*\]\]", line):
            starts.setdefault(header[1].lower(), []).append(number)
    numbered = []
    for problem in problems:
        entry = re.match(r"(\w+)\[(\d+)\]", entry_of(problem))
        lines = starts.get(entry[1], [])[int(entry[2]) :] if entry else []
        numbered.append(
            Message(f"{problem} (The entry starts on line {lines[0]}.)", kind_of(problem), entry_of(problem))
            if lines and "\n" not in problem
            else problem
        )
    return numbered
