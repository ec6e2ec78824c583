"""What kind of field or table each key needs. It comes from the model's schema, so a new key gets its field unasked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from tbfem.app.editing.toml_edits import Path, spelling
from tbfem.model.entry import fold
from tbfem.writers.schema import model_schema

Schema: TypeAlias = Mapping[str, Any]


class Form(Enum):
    VALUE = auto()
    TEXT = auto()
    NAMES = auto()
    CHOICE = auto()
    FLAG = auto()
    TABLE = auto()
    LIST = auto()
    NAMED = auto()
    ONLY_AS_TEXT = auto()


@dataclass(frozen=True)
class Shape:
    """A table has a `name` and `keys`. A list, or a table of the user's own names, has an `item`."""

    form: Form
    name: str = ""
    keys: Mapping[str, Schema] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    item: Schema = field(default_factory=dict)
    choices: tuple[str | int, ...] = ()
    default: Any = None
    takes_formulas: bool = False
    takes_lists: bool = False


class Found(NamedTuple):
    """A value in a model. `table` is the name of the shape that holds it."""

    path: Path
    table: str
    shape: Shape
    value: Any


@cache
def whole_model() -> Schema:
    return model_schema()


def shape_of(schema: Schema, value: Any = None) -> Shape:
    """Where a key may hold one of several kinds of table, its value decides."""
    options, default = _options(schema), schema.get("default")
    types = {option.get("type") for option in options}
    tables = [option for option in options if "properties" in option]
    items = [option["items"] for option in options if "items" in option]
    if tables and (len(tables) == len(options) or isinstance(value, Mapping)):
        table = max(tables, key=lambda table: _likeness(table, value))
        return Shape(Form.TABLE, table["title"], table["properties"], tuple(table.get("required", ())))
    if "additionalProperties" in schema:
        return Shape(Form.NAMED, item=schema["additionalProperties"])
    if "enum" in schema or "const" in schema:
        return Shape(Form.CHOICE, choices=tuple(schema.get("enum") or [schema["const"]]), default=default)
    inner = {option.get("type") for item in items for option in _options(item)}
    if "object" in inner:
        return Shape(Form.LIST, item=items[0])
    if "array" in inner:
        return Shape(Form.ONLY_AS_TEXT)
    if types == {"boolean"}:
        return Shape(Form.FLAG, default=default)
    if types <= {"string", "array"} and inner <= {"string"}:
        return Shape(Form.NAMES if inner else Form.TEXT, default=default)
    return Shape(Form.VALUE, default=default, takes_formulas="string" in types, takes_lists="array" in types)


def load_types() -> list[str]:
    return [table["properties"]["type"]["const"] for table in _options(whole_model()["properties"]["loads"]["items"])]


def _options(schema: Schema) -> list[Schema]:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return [whole_model()["$defs"][name] | {"title": name}]
    branches = schema.get("anyOf") or schema.get("oneOf")
    return [option for branch in branches for option in _options(branch)] if branches else [schema]


def _likeness(table: Schema, value: Any) -> tuple[bool, bool, int]:
    given = {fold(key): item for key, item in value.items()} if isinstance(value, Mapping) else {}
    own_type = table["properties"].get("type", {}).get("const", "")
    is_drawn = "drawing" in table["properties"]
    shared = sum(fold(key) in given for key in table["properties"])
    return fold(own_type) == fold(str(given.get("type", ""))), is_drawn == ("drawing" in given), shared


def fields_of(value: Any, schema: Schema | None = None, path: Path = (), table: str = "") -> Iterator[Found]:
    """Walk a model's data, and pass over whatever is not where it belongs."""
    shape = shape_of(schema or whole_model(), value)
    if shape.form is Form.TABLE and isinstance(value, Mapping):
        for key, inner in shape.keys.items():
            if (spelt := spelling(value, (*path, key))) in value:
                yield from fields_of(value[spelt], inner, (*path, key), shape.name)
    elif shape.form is Form.NAMED and isinstance(value, Mapping):
        for name, item in value.items():
            yield from fields_of(item, shape.item, (*path, name))
    elif shape.form is Form.LIST and isinstance(value, list):
        for index, item in enumerate(value):
            yield from fields_of(item, shape.item, (*path, index))
    else:
        yield Found(path, table, shape, value)
