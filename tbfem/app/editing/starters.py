"""The changes that add something to a model. What only the user can know is left out, so that its field asks for it."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable
from itertools import count
from typing import Any, TypeAlias

from tbfem.app.draft import BLANK
from tbfem.app.editing.toml_edits import Path, find

Changes: TypeAlias = dict[Path, Any]

BROKEN = {"exterior": {}, "interior": {}, "core": {"shear_modulus": "strut", "width": "", "depth": ""}}
ONE_PIECE = {"area": "", "inertia": "", "to_exterior": "", "to_interior": ""}
_BLANK = tomllib.loads(BLANK.read_text("utf-8"))
_BY_KEY: dict[str, Any] = {
    "supports": {"type": "roller"},
    "joints": {"type": "splice"},
    "core": {"shear_modulus": "strut"},
    "design": _BLANK["design"],
    "climate": {"outside": {}, "inside": {}, "glazing": "coated insulating", "finish": "dark"},
}
# Each type's usual case, and the kind that a code's combinations need for it unless the type implies one.
_CASES = {
    "wind": ("wind", None),
    "self_weight": ("dead", "dead"),
    "gravity": ("dead", "dead"),
    "axial_line": ("dead", "dead"),
    "temperature": ("thermal", None),
}


def starter(key: str | int) -> dict[str, Any]:
    return dict(_BY_KEY.get(str(key), {}))


def free_name(wanted: str, taken: Iterable[str]) -> str:
    stem, used = re.sub(r"\W+", "_", wanted).strip("_") or "new", set(taken)
    return next(name for n in count(1) if (name := stem + f"_{n}" * (n > 1)) not in used)


def beam_section(data: Any) -> str | None:
    sections = find(data, ("sections",))
    return (
        str(find(data, ("beam", "section")) or next(iter(sections)))
        if isinstance(sections, dict) and sections
        else None
    )


def appended(data: Any, path: Path, entry: dict[str, Any]) -> Changes:
    listed = find(data, path)
    return {(*path, len(listed) if isinstance(listed, list) else 0): entry}


def new_load(data: Any, type_: str, **keys: str) -> Changes:
    case, kind = _CASES.get(type_, (type_, None))
    changes = appended(data, ("loads",), {"case": case, "type": type_, **keys})
    if (
        find(data, ("design", "combinations"))
        and find(data, ("cases", case)) is None
        and (kind or case == type_ != "wind")
    ):
        changes["cases", case] = {"kind": kind} if kind else {}
    return changes


def new_section(data: Any, wanted: str, section: dict[str, Any], replacing: str | None = None) -> Changes:
    """The beam takes it. The others stay, but for the one that it is `replacing` and a blank model's untouched one."""
    sections = given if isinstance(given := find(data, ("sections",)), dict) else {}
    name = free_name(wanted, sections)
    spare = [old for old in sections if old == replacing or sections[old] == _BLANK["sections"].get(old)]
    gone: Changes = {} if find(data, ("segments",)) else {("sections", old): None for old in spare}
    return {("sections", name): section, ("beam", "section"): name, **gone}


def as_parameter(data: Any, path: Path) -> Changes:
    """Move a value to a parameter of its own, which has a slider."""
    words = [part for part in path[-2:] if isinstance(part, str) and part not in ("beam", "loads", "design")]
    name = free_name("_".join(words), find(data, ("parameters",)) or ())
    return {("parameters", name): find(data, path), path: name}
