"""Cut a typed value into numbers with their units, names and operators."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from itertools import accumulate
from typing import NamedTuple

from tbfem.errors import InputError, closest, quote, suggest
from tbfem.quantities.functions import FUNCTIONS
from tbfem.quantities.units import FOOT, INCH, LENGTH, RATIO, UNITS, Angle, Unit


class Amount(NamedTuple):
    """A number as typed, with its unit if it has one."""

    number: float
    unit: Unit | None


class Call(NamedTuple):
    """A function with its opening bracket. Parsing counts its arguments."""

    name: str
    arguments: int = 1


Token = Amount | Call | str

# East Asian keyboards type a wide twin of each ASCII character.
NARROW = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)} | {0x3000: " "}
_PLAIN = NARROW | str.maketrans(
    dict.fromkeys("−–‒‑", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\t\r\n", " ")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("×·⋅∙•", "*")
    | dict.fromkeys("º˚", "°")
    | {"℃": "°C", "℉": "°F", "⁄": "/", "÷": "/"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")

_INCH_MARK = r"""\s*(?:"|(?:in|inch|inches)\b)"""
_GROUPED = r"[1-9]\d{0,2}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?"
_NUMERAL = re.compile(rf"(?P<digits>{_GROUPED}|\d+(?:[.,]\d+)*\.?|\.\d+)(?P<exponent>[eE][+-]?\d+)?", re.ASCII)
_MIXED = re.compile(rf"(\d+)(?: +|-(?=\d+/\d+{_INCH_MARK}))(\d+)/(\d+)(?![\d.]|,\d)", re.ASCII | re.IGNORECASE)
_FRACTION = re.compile(r"""()(\d+)/(\d+)(?= *(?:[A-Za-z"']|°(?! ?[A-Za-z])))(?![eE][+-]?\d)""", re.ASCII)
_FOOT_MARK_THEN_INCHES = re.compile(r"'\d[\d ./-]*\"", re.ASCII)
_INCHES_FOLLOW = re.compile(r" *(?:-(?=\d))?(?=\d)| - (?=\d)", re.ASCII)
_NAME = re.compile(r"[^\W\d]\w*")
_CALL = re.compile(r"([^\W\d]\w*) ?\(")
_UNIT = re.compile(r"""(°? ?[A-Za-z]+|["'%]|°(?! ?[A-Za-z]))(?:\^(-?\d)|\^\((-?\d)\)|([2346]))?(?![\w.])""", re.ASCII)
_UNIT_JOIN = re.compile(r" *(/|\*|(?<= )per ) *|[-.]| +")
_BRACKETED_UNITS = re.compile(r"/ *\(([^()]+)\)")


def tokenize(text: str, parameters: Container[str], degrees: bool = False) -> Iterator[Token]:
    """Yield the tokens of a value. `parameters` tells `kN/H`, a division, from `kN/m`, a unit.

    Angles in `degrees` must be asked for: over a table's column, ° is more likely a temperature.
    """
    text = plain(text)
    at, previous, calls_end = 0, "", 0
    while at < len(text):
        character = text[at]
        if character == " ":
            at += 1
        elif character in "+-*/^()" or (character == "," and at < calls_end):
            yield character
            at, previous = at + 1, character
        elif _NUMERAL.match(text, at):
            amount, at = _amount(text, at, parameters, may_be_fraction=previous not in ("/", "^"))
            if amount.unit and amount.unit.angle is Angle.DEGREES and not degrees:
                raise InputError("has degrees of angle, which have no place here.")
            yield amount
            previous = ""
        elif (called := _CALL.match(text, at)) and (function := _function(called[1], parameters)):
            calls_end = max(calls_end, _end_of_call(text, called.end()))
            yield Call(function)
            at, previous = called.end(), "("
        elif name := _NAME.match(text, at):
            yield name[0]
            at, previous = name.end(), ""
        else:
            raise InputError(f"has an unexpected character, {quote(character)} (U+{ord(character):04X}).")


def _function(name: str, parameters: Container[str]) -> str | None:
    """Return the function that a name before a bracket calls. A parameter keeps its meaning."""
    is_function = name.lower() in FUNCTIONS
    if name not in parameters and not is_function:
        raise InputError(f"calls {quote(name)}, which is not a parameter or a function. {suggest(name, FUNCTIONS)}")
    if name in parameters and is_function:
        raise InputError(f"uses the parameter {name} as a function. Rename the parameter, or put a * after it.")
    return name.lower() if is_function else None


def _end_of_call(text: str, start: int) -> int:
    depths = accumulate((character == "(") - (character == ")") for character in text[start:])
    end = next((at for at, depth in enumerate(depths, start) if depth < 0), len(text))
    if comma := re.search(r"\d+,\d+", text[start:end]):
        raise InputError(
            f"is ambiguous: inside a function, {comma[0]} may be one number or two."
            " Put a space after a comma that parts values, and write decimals with a point."
        )
    return end


def plain(text: str) -> str:
    """Undo what word processors do to typed values."""
    text = text.translate(_PLAIN).replace("**", "^").replace("''", '"')
    text = re.sub("[⁰¹²³⁴-⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(?i)(?<![a-z_])deg(?:rees?)? ?([cf])\b", r"°\1", text)
    return re.sub(" +", " ", text).strip()


def read_digits(digits: str, decimal: str | None = None) -> str:
    """Return digits with a decimal point and no grouping. `decimal` is the decimal mark, if that is known."""
    if " " in digits or "'" in digits:
        return re.sub("[ ']", "", digits).replace(",", ".")
    readings = {mark: _with_decimal_mark(digits, mark) for mark in (decimal or ".,")}
    valid = [reading for reading in readings.values() if reading is not None]
    if not valid:
        raise InputError(f"has {digits}, which is not a number.")
    if len(valid) == 2 and "," in digits:
        raise InputError(f"is ambiguous: {digits} may mean {valid[0]} or {float(valid[1]):g}. Write the one you mean.")
    return valid[0]


def _with_decimal_mark(digits: str, mark: str) -> str | None:
    grouping = "," if mark == "." else "."
    whole, _, fraction = digits.partition(mark)
    if not (fraction == "" or fraction.isdigit()):
        return None
    if grouping in whole and not re.fullmatch(rf"[1-9]\d{{0,2}}(\{grouping}\d{{3}})+", whole):
        return None
    return whole.replace(grouping, "") + (f".{fraction}" if fraction else "")


def _number(text: str, at: int, may_be_fraction: bool) -> tuple[float, int]:
    fraction = _MIXED.match(text, at) or _FRACTION.match(text, at)
    if fraction and may_be_fraction:
        if float(fraction[3]) == 0:
            raise InputError("divides by zero.")
        return float(fraction[1] or 0) + float(fraction[2]) / float(fraction[3]), fraction.end()
    numeral = _NUMERAL.match(text, at)
    assert numeral
    return float(read_digits(numeral["digits"]) + (numeral["exponent"] or "")), numeral.end()


def _amount(text: str, at: int, parameters: Container[str], may_be_fraction: bool) -> tuple[Amount, int]:
    number, at = _number(text, at, may_be_fraction)
    # In 8'6", the 6 is no power.
    unit, at = (UNITS["ft"], at + 1) if _FOOT_MARK_THEN_INCHES.match(text, at) else _unit(text, at, parameters)
    if unit == UNITS["ft"] and (gap := _INCHES_FOLLOW.match(text, at)):
        inches, after = _number(text, gap.end(), may_be_fraction=True)
        inch, after = _unit(text, after, parameters)
        if inch == UNITS["in"] and gap[0] == " - ":
            raise InputError("is ambiguous: write 6 ft 6 in for feet and inches, or 6 ft - (6 in) for a difference.")
        if inch == UNITS["in"]:
            return Amount(number * round(FOOT / INCH) + inches, Unit(INCH, LENGTH)), after
        if gap[0] == "-" and inch is None:
            raise InputError("""is ambiguous: mark the inches, as in 6'-6".""")
    return Amount(number, unit), at


def _unit(text: str, at: int, parameters: Container[str]) -> tuple[Unit | None, int]:
    """Read the unit that follows a number: named units multiplied, divided and raised to small powers."""
    factors: list[tuple[Unit, int]] = []
    if text.startswith(" 1/", at):
        at += 2
    while at < len(text):
        if (bracket := _BRACKETED_UNITS.match(text, at)) and (divisor := _whole_unit(bracket[1], parameters)):
            factors.append((divisor, -1))
            at = bracket.end()
            continue
        join = _UNIT_JOIN.match(text, at)
        operator = join[0].strip() if join else ""
        word = _UNIT.match(text, join.end() if join else at)
        if not word or (operator in ("*", "-", ".") and not factors):
            break
        name = word[1].replace(" ", "")
        unit = UNITS.get(name.lower())
        if unit and unit.angle is Angle.DEGREES and (word[0] in parameters or name in parameters):
            unit = None  # a parameter called deg keeps its meaning
        if operator in ("*", "/", "-") and (word[0] in parameters or name in parameters):
            if unit and factors and join and " " not in join[0]:
                raise InputError(
                    f"is ambiguous: {name} is both a parameter and a unit. For the parameter, write ({name})."
                )
            break
        if unit is None and operator in ("", ".") and name.lower() != "per":
            raise InputError(_unknown_unit(word[0].strip(), parameters))
        if unit is None:
            break
        power = int(word[2] or word[3] or word[4] or 1)
        # "W/m2 K" is read as engineers read it: all that follows the stroke divides.
        divides = operator in ("/", "per") or (operator != "*" and bool(factors) and factors[-1][1] < 0)
        factors.append((unit, -power if divides else power))
        at = word.end()
    return (_product(factors) if factors else None), at


def _whole_unit(text: str, parameters: Container[str]) -> Unit | None:
    if any(name in parameters for name in _NAME.findall(text)):
        return None
    unit, end = _unit(text, 0, parameters)
    return unit if end == len(text) else None


def _product(factors: list[tuple[Unit, int]]) -> Unit:
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    size, dimension = 1.0, RATIO
    if len(factors) > 6:
        raise InputError("has a unit of too many parts.")
    for unit, power in factors:
        if not 1e-30 < unit.size < 1e30:
            raise InputError("has a unit of too many parts.")
        size *= unit.size**power
        dimension = dimension.times(unit.dimension, power)
    return Unit(size, dimension, angle=max(unit.angle for unit, _ in factors))


def _unknown_unit(word: str, parameters: Container[str]) -> str:
    if word in parameters:
        return f"needs a * before the parameter {word}."
    if word.lower() in FUNCTIONS:
        return f"needs a * before the function {word}."
    match = closest(word, UNITS)
    return f"has an unknown unit, {quote(word)}." + (f' Did you mean "{match}"?' if match else "")
