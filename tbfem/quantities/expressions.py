"""Arithmetic on numbers, units and parameters, by a small strict grammar. Nothing typed is ever run."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from tbfem import limits
from tbfem.errors import InputError, Kind, Message, quote, suggest
from tbfem.quantities.functions import call, require_count
from tbfem.quantities.quantity import Quantity as Quantity, common_dimension, no_reading
from tbfem.quantities.tokens import Amount, Call, Token, tokenize
from tbfem.quantities.units import RATIO, TEMPERATURE, UNITS, UnitSystem

NEGATE = "~"
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, NEGATE: 3, "^": 4}


@lru_cache(maxsize=4096)
def parse(text: str, parameters: frozenset[str]) -> tuple[Token, ...]:
    """Return the tokens in postfix order, by the shunting-yard algorithm."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters.")
    output: list[Token] = []
    waiting: list[str] = []
    brackets: list[Call | None] = []
    wants_value = True
    for token in tokenize(text, parameters, degrees=True):
        if wants_value:
            if isinstance(token, Call) or token == "(":
                brackets.append(token if isinstance(token, Call) else None)
            wants_value = _take_value("(" if isinstance(token, Call) else token, output, waiting, parameters)
        elif token == ",":
            _release(output, waiting, 0)
            if (called := brackets.pop()) is None:
                raise InputError("has a comma between brackets that belong to no function.")
            brackets.append(Call(called.name, called.arguments + 1))
            wants_value = True
        elif token == ")":
            _release(output, waiting, 0)
            if not waiting:
                raise InputError('has a ")" with no "(" before it.')
            waiting.pop()
            if called := brackets.pop():
                require_count(*called)
                output.append(called)
        elif isinstance(token, str) and token in _BINDING:
            _release(output, waiting, _BINDING[token] + (token == "^"))
            waiting.append(token)
            wants_value = True
        else:
            found = quote(
                token.number if isinstance(token, Amount) else token.name if isinstance(token, Call) else token
            )
            raise InputError(f"needs an operator (+ - * / ^) before {found}.")
    if wants_value:
        raise InputError("ends where a number should follow." if output or waiting else "is empty.")
    _release(output, waiting, 0)
    if waiting:
        raise InputError('has a "(" that is never closed.')
    return tuple(output)


def _take_value(token: Amount | str, output: list[Token], waiting: list[str], parameters: frozenset[str]) -> bool:
    """Take a token where a value should start, and say whether one still has to."""
    if isinstance(token, Amount):
        # The sign belongs to the reading: -40 °F is not minus the conversion of 40 °F.
        if token.unit and token.unit.dimension == TEMPERATURE and waiting[-1:] == [NEGATE]:
            waiting.pop()
            token = Amount(-token.number, token.unit)
        output.append(token)
        return False
    if token in parameters:
        output.append(token)
        return False
    if token in ("(", "-"):
        waiting.append(NEGATE if token == "-" else token)
        if len(waiting) > 3 * limits.NESTING or waiting.count("(") > limits.NESTING:
            raise InputError(f"is nested more than the limit of {limits.NESTING} deep.")
    elif token in _BINDING or token in (")", ","):
        if token != "+":
            raise InputError(f'has "{token}" where a number should be.')
    else:
        hint = suggest(token, sorted(parameters)) if parameters else "Give a number, or define it under [parameters]."
        raise InputError(Message(f"uses {quote(token)}, which is not a parameter. {hint}", Kind.UNKNOWN_NAME))
    return True


def _release(output: list[Token], waiting: list[str], binding: int) -> None:
    while waiting and waiting[-1] != "(" and _BINDING[waiting[-1]] >= binding:
        output.append(waiting.pop())


def names_in(postfix: tuple[Token, ...]) -> set[str]:
    return {token for token in postfix if isinstance(token, str) and token not in _BINDING}


def evaluate(postfix: tuple[Token, ...], parameters: Mapping[str, Quantity], units: UnitSystem) -> Quantity:
    """Work out a parsed value. Parameters may be arrays. Overflow gives inf or nan, for the caller to refuse."""
    stack: list[Quantity] = []
    for index, token in enumerate(postfix):
        if isinstance(token, Amount):
            is_step = token.unit == UNITS["k"] and postfix[index + 1 : index + 2] in (("+",), ("-",))
            stack.append(_quantity(token, units, is_step))
        elif isinstance(token, Call):
            with np.errstate(all="ignore"):
                stack[-token.arguments :] = [call(token.name, stack[-token.arguments :])]
        elif token == NEGATE:
            operand = no_reading(stack.pop())
            stack.append(operand._replace(value=-operand.value))
        elif token in _BINDING:
            right, left = no_reading(stack.pop()), stack.pop()
            with np.errstate(all="ignore"):
                result = _add(left, right, token) if token in "+-" else _multiply(no_reading(left), right, token)
            angle = max(left.angle, right.angle)
            stack.append(result._replace(angle=angle) if angle else result)
        else:
            stack.append(parameters[token])
    return stack[0]


def _quantity(amount: Amount, units: UnitSystem, is_step: bool) -> Quantity:
    if amount.unit is None:
        return Quantity(amount.number, RATIO, bare=True)
    size, dimension, freezing, angle = amount.unit
    scale = size / units.size(dimension)
    if dimension != TEMPERATURE or is_step or freezing == units.freezing:
        return Quantity(amount.number * scale, dimension, angle=angle)
    return Quantity((amount.number - freezing) * scale + units.freezing, dimension, converted=True)


def _add(left: Quantity, right: Quantity, operator: str) -> Quantity:
    value = left.value + right.value if operator == "+" else left.value - right.value
    return Quantity(value, common_dimension((left, right), "adds"), left.bare and right.bare, left.converted)


def _multiply(left: Quantity, right: Quantity, operator: str) -> Quantity:
    bare = left.bare and right.bare
    if operator == "^":
        if right.dimension not in (None, RATIO):
            raise InputError("has an exponent with a unit.")
        power = np.power(left.value, right.value)
        if left.dimension in (None, RATIO) or not right.bare or np.ndim(right.value):
            return Quantity(power, RATIO if left.dimension == RATIO else None, bare)
        assert left.dimension is not None
        return Quantity(power, RATIO.times(left.dimension, float(right.value)))
    value = left.value * right.value if operator == "*" else np.divide(left.value, right.value)
    if left.dimension is None or right.dimension is None:
        return Quantity(value)
    return Quantity(value, left.dimension.times(right.dimension, 1 if operator == "*" else -1), bare)
