"""Numbers as they stand in a table's cells, and which decimal mark they use."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.quantities.tokens import Amount, plain, read_digits, tokenize
from tbfem.readers.cells import UNSAVED, Cell, Labelled
from tbfem.readers.headings import unit_named

_NUMBER = re.compile(r"([+-]?) ?((?:\d+(?:[ '.,]\d+)*[.,]?)|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_FEET_AND_INCHES = re.compile(r"\d+ ?(?:'|ft)[ -]*\d[\d ./-]*(?:\"|in)", re.ASCII | re.IGNORECASE)
_ACCOUNTING = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]+)-")


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or _split_number(cell) is not None


def _split_number(text: str) -> tuple[str, str, str, str] | None:
    """Return a cell's sign, digits, exponent and unit."""
    if len(text) > 100:
        return None
    number = _NUMBER.fullmatch(text)
    if number is None:
        text = plain(text)
        if (inches := _in_inches(text)) is not None:
            # With an exponent, it says nothing of the table's decimal mark.
            return "", str(round(inches * 1e9)), "e-9", "in"
        if negative := _ACCOUNTING.fullmatch(text):
            text = "-" + (negative[1] or negative[2])
        number = _NUMBER.match(text)
    if number is None or ((unit := text[number.end() :].strip()) and not unit_named(unit)):
        return None
    return number[1], number[2], number[3] or "", unit


def _in_inches(text: str) -> float | None:
    """Read feet and inches, as in 10'-6"."""
    try:
        tokens = list(tokenize(text, ())) if _FEET_AND_INCHES.fullmatch(text) else []
    except InputError:
        return None
    return tokens[0].number if len(tokens) == 1 and isinstance(tokens[0], Amount) else None


def decimal_mark_of(cells: Iterable[tuple[int, str]], separator: str | None) -> str:
    """Tell the decimal mark from the numbers that can be read only one way."""
    proof: dict[str, tuple[int, str]] = {}
    doubt = None
    for number, text in cells:
        if ("." not in text and "," not in text) or (parts := _split_number(text)) is None:
            continue
        digits = parts[1]
        marks = [mark for mark in ".," if _reads(digits, mark)]
        if len(marks) == 1:
            proof.setdefault(marks[0], (number, text))
        elif marks and ("," in digits or ("." in digits and separator not in (",", " ", "|", "\0"))):
            doubt = doubt or (number, digits)
    if len(proof) == 2:
        (one, point), (other, comma) = proof["."], proof[","]
        raise InputError(
            f"mixes decimal marks: {quote(point)} in row {one} and {quote(comma)} in row {other}. Use one."
        )
    if doubt and not proof:
        whole, fraction = re.sub("[.,]", "", doubt[1]), doubt[1].replace(",", ".")
        raise InputError(
            f"row {doubt[0]}: {doubt[1]} is ambiguous: it may mean {whole} or {float(fraction):g}."
            ' State the decimal mark, with decimal = "," or "." in the load, or with --decimal.'
        )
    return next(iter(proof), ".")


def _ungrouped(digits: str, mark: str) -> str:
    """Spaces and apostrophes group digits in threes. Anything else, such as 5'6 or 4 5, is not one number."""
    grouped = rf"(\d+|\d{{1,3}}([ ']\d{{3}})+)(\{mark}(\d{{3}}[ '])*\d*)?"
    if (" " in digits or "'" in digits) and not re.fullmatch(grouped, digits):
        raise InputError(f"has {digits}, which is not a number.")
    return read_digits(digits, mark)


def _reads(digits: str, mark: str) -> bool:
    try:
        _ungrouped(digits, mark)
    except InputError:
        return False
    return True


def cell_value(cell: Cell, mark: str) -> tuple[float, str]:
    """Return a cell's number, and the unit that its text or its number format gives it."""
    if cell in ("", UNSAVED):
        raise InputError("is empty. If it is a formula, open and save the workbook so that it has a value.")
    if isinstance(cell, float):
        value, unit = float(cell), cell.unit if isinstance(cell, Labelled) else ""
    elif parts := _split_number(cell):
        sign, digits, exponent, unit = parts
        value = float(sign + "0" + _ungrouped(digits, mark) + exponent)
    else:
        raise InputError(f"is {quote(cell)}, which is not a number.")
    if not abs(value) <= limits.LARGEST_VALUE:
        raise InputError(f"is {quote(cell)}, which is too large to be meant.")
    return value, unit
