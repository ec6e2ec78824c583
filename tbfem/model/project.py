"""The job that a calculation belongs to."""

from __future__ import annotations

import datetime
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from tbfem.model.entry import Entry


def _as_text(value: object) -> str:
    if isinstance(value, datetime.date):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("should be text in quotes, a number or a date.")
    return str(value)


Label: TypeAlias = Annotated[str, PlainValidator(_as_text, json_schema_input_type=str | float)]


class Project(Entry):
    """The report's title block. A number or a date is kept as text."""

    name: Label | None = None
    number: Label | None = None
    client: Label | None = None
    engineer: Label | None = None
    checker: Label | None = None
    revision: Label | None = None
    date: Label | None = None
