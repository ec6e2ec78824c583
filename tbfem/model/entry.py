"""The base of every table in a model file, and the kinds of value that it holds."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, NoReturn, Self, TypeAlias, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from tbfem.errors import InputError, closest, quote, suggest
from tbfem.model.messages import StrayKey, explain

# In this context, validation mends or drops unknown keys, so that the rest of a faulty file can still be checked.
FORGIVING = "forgiving"


def fold(word: str) -> str:
    """Return a key or keyword without the differences that do not matter: case, separators and spelling."""
    return re.sub(r"[\s_-]+", "", word.lower()).replace("center", "centre").replace("fiber", "fibre")


def choice(value: str, choices: Sequence[str], option: str) -> str:
    """Return the choice that a word names, in any letter case."""
    for known in choices:
        if value == known or (fold(value) and fold(value) == fold(known)):
            return known
    raise InputError(f"{option} {quote(value)} is not a known choice. {suggest(value, choices)}")


class Entry(BaseModel):
    """A frozen table of a model. Keys work in any letter case, and an unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, serialize_by_alias=True, use_attribute_docstrings=False
    )

    if not TYPE_CHECKING:

        def __init__(self, /, **data: Any) -> None:
            try:
                self.__pydantic_validator__.validate_python(data, self_instance=self)
            except ValidationError as error:
                raise InputError(explain(error), type(self).__name__) from None

        # Nested tables need not go through this wrapper, which would hide their paths.
        __init__.__pydantic_base_init__ = True

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict) or data.keys() <= _keys(cls):
            return data
        return tidy_keys(cls, data, forgiving=info.context == FORGIVING)

    def replace(self, **changes: Any) -> Self:
        """Return a checked copy with some keys changed."""
        kept = {name: getattr(self, name) for name in self.model_fields_set}
        return type(self)(**(kept | changes))


@cache
def _keys(entry: type[Entry]) -> frozenset[str]:
    return frozenset(name.rstrip("_") for name in entry.model_fields)


def tidy_keys(entry: type[Entry], data: dict[Any, Any], forgiving: bool) -> dict[Any, Any]:
    """Spell each key as `entry` does, and mark those that it lacks."""
    known = {fold(name): name.rstrip("_") for name in entry.model_fields}
    given = {known.get(fold(str(key))) for key in data}
    absent = [name for name in known.values() if name not in given]
    tidy: dict[Any, Any] = {}
    for key, value in data.items():
        name = known.get(fold(str(key)))
        if name and name not in tidy and (name == key or name not in data):
            tidy[name] = value
        elif name:
            if not forgiving:
                tidy[f"{key} "] = StrayKey(f'repeats "{name}". Keep one of them.', None)
        elif not forgiving:
            meant = closest(str(key), absent)
            tidy[key] = StrayKey(
                f"is not a known key. {suggest(str(key), [meant] if meant else known.values())}", meant
            )
        elif meant := closest(str(key), absent):
            tidy[meant] = value
    return tidy


def check_value(value: object) -> float | str:
    if type(value) is float and value == value:
        return value
    if isinstance(value, str):
        return value
    if type(value) is not int and (isinstance(value, bool) or not isinstance(value, numbers.Real)):
        raise ValueError('should be a number, or text such as "3.5 m".')
    try:
        number = float(value)
    except OverflowError:
        raise ValueError("is too large.") from None
    if math.isnan(number):
        raise ValueError("is not a number.")
    return number


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1


def _value_or_pair(value: Any) -> object:
    if not is_list(value):
        return check_value(value)
    if len(value) != 2:
        raise ValueError("should be one value or a list of two.")
    return check_value(value[0]), check_value(value[1])


def _value_or_list(value: Any) -> object:
    if type(value) is float or not is_list(value):
        return check_value(value)
    if not len(value):
        raise ValueError("is an empty list. Give it a position, or several.")
    return _listed_values().validate_python(tuple(value))


@cache
def _listed_values() -> TypeAdapter[tuple[float | str, ...]]:
    """Its findings name the place in the list."""
    return TypeAdapter(tuple[Value, ...])


def _name(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("should be a name in quotes.")
    if not value.strip():
        raise ValueError("is an empty name.")
    return value


def keyword(choices: Any) -> PlainValidator:
    """Accept the words of a `Literal` in any letter case."""
    words = get_args(choices)
    by_folded = {fold(word): word for word in words}

    def check(value: object) -> str:
        if isinstance(value, str) and (word := value if value in words else by_folded.get(fold(value))):
            return str(word)
        raise ValueError(f"is not a known choice. {suggest(str(value), words)}")

    return PlainValidator(check, json_schema_input_type=choices)


class FrozenDict(dict[str, Any]):
    """A dict that cannot change, so that a model can be hashed and shared."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A model is frozen. Use replace() or with_parameters() to get a changed copy.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return FrozenDict, (dict(self),)


def empty_table() -> Any:
    return Field(default_factory=FrozenDict)


def from_key(default: Any = None) -> Any:
    """Declare `from_`, which the file spells `from`."""
    return Field(default, validation_alias="from", serialization_alias="from")


Value: TypeAlias = Annotated[float | str, PlainValidator(check_value, json_schema_input_type=float | str)]
Name: TypeAlias = Annotated[str, PlainValidator(_name, json_schema_input_type=str)]

Item = TypeVar("Item")
if TYPE_CHECKING:
    Items: TypeAlias = Sequence[Item]
    Table: TypeAlias = Mapping[str, Item]
    ValueOrPair: TypeAlias = float | str | Sequence[float | str]
    Positions: TypeAlias = float | str | Sequence[float | str]
    Values: TypeAlias = Sequence[float | str]
    Names: TypeAlias = Sequence[str]
else:
    _alone_or_listed = BeforeValidator(lambda value: tuple(value) if is_list(value) else (value,))
    Items = Annotated[tuple[Item, ...], Field()]
    Table = Annotated[dict[Name, Item], AfterValidator(FrozenDict)]
    ValueOrPair = Annotated[
        Any, PlainValidator(_value_or_pair, json_schema_input_type=float | str | tuple[float | str, float | str])
    ]
    Positions = Annotated[
        Any,
        PlainValidator(
            _value_or_list, json_schema_input_type=float | str | Annotated[list[float | str], Field(min_length=1)]
        ),
    ]
    Values = Annotated[tuple[Value, ...], _alone_or_listed]
    Names = Annotated[tuple[Name, ...], _alone_or_listed]
