"""Turn pydantic's findings into sentences that name the entry and say what to do."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from tbfem.errors import Message, about, closest, quote, suggest


class StrayKey(NamedTuple):
    """Stands in for the value of a key that its table does not have."""

    complaint: str
    meant: str | None


_EXPECTED = {
    "model_type": "should be a table of keys, such as { key = value }.",
    "dict_type": "should be a table of keys, such as { key = value }.",
    "tuple_type": "should be a list.",
    "string_type": "should be text in quotes.",
    "bool_type": "should be true or false.",
    "bool_parsing": "should be true or false.",
}
_HINTS = {
    "units": ' Add units = "mm-N" (or "m-kN", "in-lbf", "in-kip") at the top of the file.',
    "beam": " Add a [beam] table with its length.",
    "sections": " Add a [sections.NAME] table.",
}


def tag(kind: str) -> str:
    """Name one branch of a union, so that the name can be told from a key and left out of paths."""
    return f"\0{kind}"


def entry_path(parts: Iterable[str | int]) -> str:
    """Return a path such as loads[2].at."""
    path = ""
    for part in parts:
        if isinstance(part, int):
            path += f"[{part}]"
        elif not part.startswith("\0") and part != "[key]":
            key = part.rstrip(" ")
            path += ("." if path else "") + (key if re.fullmatch(r"[\w-]{1,60}", key) else quote(key))
    return path


def explain(error: ValidationError) -> list[str]:
    findings = error.errors(include_url=False)
    meant = {
        (*finding["loc"][:-1], finding["input"].meant) for finding in findings if isinstance(finding["input"], StrayKey)
    }
    return [_message(finding) for finding in findings if finding["type"] != "missing" or finding["loc"] not in meant]


def _message(finding: ErrorDetails) -> Message:
    path = entry_path(finding["loc"])
    if finding["type"].startswith("union_tag") and not isinstance(finding["input"], StrayKey):
        return _bad_type(path, finding["input"], finding)
    return Message(_sentence(path, finding), entry=path)


def _sentence(path: str, finding: ErrorDetails) -> str:
    given, kind = finding["input"], finding["type"]
    if isinstance(given, StrayKey):
        return f"{path} {given.complaint}"
    if kind == "missing":
        return f"{path} is missing.{_HINTS.get(path, '')}"
    if kind == "tuple_type" and isinstance(given, dict):
        return f"{path} should be a list of tables. Write [[{path}]], with double brackets, above each."
    cause = str(finding["ctx"]["error"]) if kind == "value_error" else _EXPECTED.get(kind)
    cause = cause or finding["msg"].removeprefix("Input ").lower() + "."
    return f"{path} {cause}".strip() if isinstance(given, dict) else f"{path} = {quote(given)} {cause}"


def _bad_type(path: str, given: object, finding: ErrorDetails) -> Message:
    if not isinstance(given, dict):
        return about(path, f"= {quote(given)} {_EXPECTED['dict_type']}")
    kinds = re.findall(r"\w+", re.sub(r"\\x00|\0", " ", finding.get("ctx", {}).get("expected_tags", "")))
    for key, value in given.items():
        if str(key).lower() == "type":
            return about(f"{path}.type", f"= {quote(value)} is not a known choice. {suggest(str(value), kinds)}")
    if key := closest("type", map(str, given)):
        return about(entry_path([*finding["loc"], key]), 'is not a known key. Did you mean "type"?')
    return about(f"{path}.type", f"is missing. Use one of: {', '.join(kinds)}.")
