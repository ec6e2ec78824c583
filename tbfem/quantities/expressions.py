"""Arithmetic on numbers, units and parameters, by a small strict grammar. Nothing typed is ever run."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tbfem import limits
from tbfem.errors import InputError, quote, suggest
from tbfem.quantities.arrays import Number
from tbfem.quantities.tokens import Amount, Token, tokenize
from tbfem.quantities.units import RATIO, TEMPERATURE, UNITS, Dimension, UnitSystem

NEGATE = "~"
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, NEGATE: 3, "^": 4}


class Quantity(NamedTuple):
    """A value in the model's units, and what is known of its dimension.

    A `bare` number takes whatever dimension is asked of it. A parameter given as a bare number could be
    anything, so it has no `dimension`, and neither has a product that it is part of. A `converted`
    temperature came from another scale, so it is a reading and cannot serve as a difference.
    """

    value: Number
    dimension: Dimension | None = None
    bare: bool = False
    converted: bool = False

    def expect(self, dimension: Dimension) -> Number:
        """Return the value, if it can be of this dimension."""
        if self.bare or self.dimension is None or self.dimension == dimension:
            return self.value
        raise InputError(f"is {self.dimension.describe()}, but {dimension.describe()} is needed here.")


@lru_cache(maxsize=4096)
def parse(text: str, parameters: frozenset[str]) -> tuple[Token, ...]:
    """Return the tokens in postfix order, by the shunting-yard algorithm."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters.")
    output: list[Token] = []
    waiting: list[str] = []
    wants_value = True
    for token in tokenize(text, parameters):
        if wants_value:
            wants_value = _take_value(token, output, waiting, parameters)
        elif token == ")":
            _release(output, waiting, 0)
            if not waiting:
                raise InputError('has a ")" with no "(" before it.')
            waiting.pop()
        elif isinstance(token, str) and token in _BINDING:
            _release(output, waiting, _BINDING[token] + (token == "^"))
            waiting.append(token)
            wants_value = True
        else:
            found = quote(token.number if isinstance(token, Amount) else token)
            raise InputError(f"needs an operator (+ - * / ^) before {found}.")
    if wants_value:
        raise InputError("ends where a number should follow." if output or waiting else "is empty.")
    _release(output, waiting, 0)
    if waiting:
        raise InputError('has a "(" that is never closed.')
    return tuple(output)


def _take_value(token: Token, output: list[Token], waiting: list[str], parameters: frozenset[str]) -> bool:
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
    elif token in _BINDING or token == ")":
        if token != "+":
            raise InputError(f'has "{token}" where a number should be.')
    else:
        hint = suggest(token, sorted(parameters)) if parameters else "Give a number, or define it under [parameters]."
        raise InputError(f"uses {quote(token)}, which is not a parameter. {hint}")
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
        elif token == NEGATE:
            operand = _no_reading(stack.pop())
            stack.append(operand._replace(value=-operand.value))
        elif token in _BINDING:
            right, left = _no_reading(stack.pop()), stack.pop()
            with np.errstate(all="ignore"):
                stack.append(_add(left, right, token) if token in "+-" else _multiply(_no_reading(left), right, token))
        else:
            stack.append(parameters[token])
    return stack[0]


def _quantity(amount: Amount, units: UnitSystem, is_step: bool) -> Quantity:
    if amount.unit is None:
        return Quantity(amount.number, RATIO, bare=True)
    size, dimension, freezing = amount.unit
    scale = size / units.size(dimension)
    if dimension != TEMPERATURE or is_step or freezing == units.freezing:
        return Quantity(amount.number * scale, dimension)
    return Quantity((amount.number - freezing) * scale + units.freezing, dimension, converted=True)


def _no_reading(operand: Quantity) -> Quantity:
    if operand.converted:
        raise InputError(
            "does arithmetic with a temperature from another scale, which could be a reading or a difference."
            ' Write a difference as a bare number or in K, after the reading: "T + 10 K".'
        )
    return operand


def _add(left: Quantity, right: Quantity, operator: str) -> Quantity:
    value = left.value + right.value if operator == "+" else left.value - right.value
    known = [side.dimension for side in (left, right) if side.dimension is not None and not side.bare]
    if len(known) == 2 and known[0] != known[1]:
        raise InputError(f"adds {known[0].describe()} and {known[1].describe()}.")
    if left.bare and right.bare:
        return Quantity(value, RATIO, bare=True)
    return Quantity(value, known[0] if known else None, converted=left.converted)


def _multiply(left: Quantity, right: Quantity, operator: str) -> Quantity:
    bare = left.bare and right.bare
    if operator == "^":
        if right.dimension not in (None, RATIO):
            raise InputError("has an exponent with a unit.")
        power = np.power(left.value, right.value)
        if left.dimension in (None, RATIO) or not right.bare:
            return Quantity(power, RATIO if left.dimension == RATIO else None, bare)
        assert left.dimension is not None
        return Quantity(power, RATIO.times(left.dimension, float(right.value)))
    value = left.value * right.value if operator == "*" else np.divide(left.value, right.value)
    if left.dimension is None or right.dimension is None:
        return Quantity(value)
    return Quantity(value, left.dimension.times(right.dimension, 1 if operator == "*" else -1), bare)
