"""The model: everything that one file describes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import PlainValidator, PrivateAttr

from tbfem.errors import InputError, quote, suggest
from tbfem.model.climate import Climate
from tbfem.model.design import Case, Design
from tbfem.model.entry import Entry, Items, Names, Positions, Table, Value, empty_table, keyword
from tbfem.model.loads import Load
from tbfem.model.masses import Mass
from tbfem.model.project import Project
from tbfem.model.sections import AnySection
from tbfem.model.structure import Beam, Connector, Joint, Segment, Support
from tbfem.quantities.units import SystemName

FORMAT = 1
UNLOADED = "unloaded"  # the step of a history that takes every load off


def _check_format(value: object) -> int:
    if type(value) is not int or value != FORMAT:
        raise ValueError(f"is not a format that this version reads. It reads format {FORMAT}; try a newer tbfem.")
    return value


@dataclass(frozen=True)
class SourceFile:
    """A file that a model was read from, with the SHA-256 of its bytes."""

    path: Path
    sha256: str


@dataclass(frozen=True)
class Source:
    """Where a model came from. `as_read` is the model before any change made to it in Python or by an option.

    To check the rest of a faulty file, the entries `set_aside` were left out, and the `spoilt` tables are in doubt.
    If `locate` is given, it alone finds the files that the model names.
    """

    file: SourceFile | None = None
    text: str = ""
    as_read: Model | None = None
    attachments: tuple[SourceFile, ...] = ()
    notes: tuple[str, ...] = ()
    spoilt: frozenset[str] = frozenset()
    set_aside: frozenset[str] = frozenset()
    locate: Callable[[str], Path] | None = None

    @property
    def name(self) -> str | None:
        return str(self.file.path) if self.file else None

    @property
    def paths(self) -> list[Path]:
        return [file.path for file in (self.file, *self.attachments) if file]


class Model(Entry):
    """A thermally broken beam with its supports and loads. Bare numbers are in the system that `units` names."""

    # What `load` resolved. A slot belongs to this very object: it is not copied, pickled or compared.
    __slots__ = ("_resolved",)

    format: Annotated[int, PlainValidator(_check_format, json_schema_input_type=Literal[1])] = FORMAT
    title: str | None = None
    units: Annotated[SystemName, keyword(SystemName)]
    output_units: Annotated[SystemName, keyword(SystemName)] | None = None
    project: Project | None = None
    parameters: Table[Value] = empty_table()
    sections: Table[AnySection]
    beam: Beam
    segments: Items[Segment] = ()
    supports: Items[Support] = ()
    joints: Items[Joint] = ()
    connectors: Items[Connector] = ()
    loads: Items[Load] = ()
    masses: Items[Mass] = ()
    climate: Climate | None = None
    cases: Table[Case] = empty_table()
    combinations: Table[Table[Value]] = empty_table()
    envelopes: Table[Names] = empty_table()
    histories: Table[Names] = empty_table()
    design: Design | None = None

    _source: Source = PrivateAttr(default_factory=Source)

    @property
    def source(self) -> Source:
        return self._source

    def with_parameters(self, values: Mapping[str, float | str] | None = None, /, **named: float | str) -> Self:
        """Return a copy in which some parameters have other values."""
        changes = {**(values or {}), **named}
        require_parameters(self, changes)
        return self.replace(parameters={**self.parameters, **changes}) if changes else self

    def replace(self, **changes: Any) -> Self:
        """Return a checked copy with some keys changed."""
        copy = super().replace(**changes)
        copy._source = self._source
        return copy

    def __eq__(self, other: object) -> bool:
        """Compare what two models describe, wherever they came from."""
        return isinstance(other, Model) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))

    def _repr_html_(self) -> str:
        from tbfem.writers.notebook import model_html

        return model_html(self)


def with_source(model: Model, source: Source) -> Model:
    copy = model.model_copy()
    copy._source = source
    return copy


def entries_of(model: Model, table: str) -> list[str]:
    """Return the path of each entry of a list, numbered as in the file."""
    paths = (f"{table}[{index}]" for index in count())
    absent = model.source.set_aside
    return list(islice((path for path in paths if path not in absent), len(getattr(model, table))))


def positions_of(at: Positions, entry: str) -> list[tuple[float | str, str]]:
    """Return each position of an entry's `at`, with its path."""
    if isinstance(at, float | int | str):
        return [(at, f"{entry}.at")]
    return [(each, f"{entry}.at[{index}]") for index, each in enumerate(at)]


def repeated(model: Model, table: str) -> list[tuple[str, Any]]:
    """Return the path and the entry behind each support, joint or connector of the member, in the member's order."""
    listed = zip(entries_of(model, table), getattr(model, table), strict=True)
    return [(entry, item) for entry, item in listed for _ in range(count_of(item))]


def count_of(item: Entry) -> int:
    """Return how many times an entry stands on the beam."""
    at = item.__dict__.get("at")
    return len(at) if type(at) is tuple else 1


def require_parameters(model: Model, names: Mapping[str, object]) -> None:
    """Refuse names that are not parameters of the model."""
    advice = "The model has no [parameters] table."
    problems = [
        f"{quote(name)} is not a parameter. {suggest(name, model.parameters) if model.parameters else advice}"
        for name in names
        if name not in model.parameters
    ]
    if problems:
        raise InputError(problems, model.source.name)
