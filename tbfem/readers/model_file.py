"""Read a model file, and report all of its errors at once."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tbfem import limits
from tbfem.errors import InputError, quote, suggest
from tbfem.model.document import Model, Source, SourceFile, with_source
from tbfem.model.entry import FORGIVING, tidy_keys
from tbfem.model.messages import entry_path, explain
from tbfem.model.structure import Beam
from tbfem.readers.attachments import attach_files, read_attachments
from tbfem.readers.text import decode, read_bytes
from tbfem.readers.toml_text import parse_toml, with_line_numbers
from tbfem.resolve import resolve
from tbfem.resolve.kept import keep

# ASCII and the signs of units say nothing of a code page, so they need no warning.
_PLAINLY_WESTERN = re.compile(r"[\x00-\x7f\xa0°²³·×]*")
_LISTS = ("segments", "supports", "joints", "connectors", "loads", "masses")
_ABOUT_SECTIONS = ("format", "title", "units", "output_units", "parameters", "sections")
_SOUND_FACE = {"area": 1, "inertia": 1, "air_side": 1, "core_side": 1}
_SOUND_SECTION = {
    "exterior": _SOUND_FACE,
    "interior": _SOUND_FACE,
    "centroid_distance": 1,
    "web_area": 1,
    "core": {"shear_modulus": 1, "width": 1, "depth": 1},
}


def load(path: str | os.PathLike[str], parameters: Mapping[str, float | str] | None = None) -> Model:
    """Read and check a model file, with the tables and drawings that it names. `parameters` override its own."""
    return load_in_units(Path(path), parameters, None)


def load_in_units(
    path: Path, parameters: Mapping[str, float | str] | None, output_units: str | None, section: str | None = None
) -> Model:
    """Do as `load` does, with the results in other units, or with another section."""
    model, problems = read_model(path)
    model = model if section is None else with_section(model, section)
    try:
        model = model.with_parameters(parameters)
        if output_units and not problems:
            # A faulty model is resolved again below, so that its problems are told in the file's own units.
            with suppress(InputError):
                return keep(resolve(model.replace(output_units=output_units)))
        keep(resolve(model))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(with_line_numbers(problems, model.source.text), str(path))
    return model.replace(output_units=output_units) if output_units else model


def with_section(model: Model, name: str) -> Model:
    """Return a copy whose beam has another of the model's sections."""
    if name not in model.sections:
        raise InputError(f"{quote(name)} is not a section. {suggest(name, model.sections)}", model.source.name)
    return model if name == model.beam.section else model.replace(beam=model.beam.replace(section=name))


def load_section(path: Path, section: str | None, parameters: Mapping[str, float | str] | None = None) -> Model:
    """Read one section of a file, which need not describe a beam. The model has no supports and no loads."""
    data, source = read_toml(path)
    data = tidy_keys(Model, data, forgiving=False)
    beam = data.get("beam")
    own = tidy_keys(Beam, beam, forgiving=True).get("section") if isinstance(beam, dict) else None
    kept = {key: value for key, value in data.items() if key in _ABOUT_SECTIONS or key not in Model.model_fields}
    try:
        model = Model.model_validate(kept | {"beam": {"length": 1, "section": section or own}})
    except ValidationError as error:
        raise InputError(explain(error), str(path)) from None
    if model.beam.section is None and len(model.sections) > 1:
        raise InputError(f"has several sections. Choose one with --section: {', '.join(model.sections)}.", str(path))
    return attach_files(with_source(model, source)).with_parameters(parameters)


def read_toml(path: Path) -> tuple[dict[str, Any], Source]:
    content = read_bytes(path, limits.MODEL_BYTES)
    notes: tuple[str, ...] = ()
    try:
        text, encoding = decode(content)
        if encoding == "cp1252" and not _PLAINLY_WESTERN.fullmatch(text):
            notes = (
                "the file is not UTF-8, and was read as Windows-1252. If its letters look wrong, save it as UTF-8.",
            )
        data = parse_toml(text)
    except InputError as error:
        raise InputError((*error.problems, *notes), str(path)) from None
    return data, Source(SourceFile(path, hashlib.sha256(content).hexdigest()), text, notes=notes)


def read_model(path: Path) -> tuple[Model, list[str]]:
    """Return a model whose values are not yet checked, and the problems of the files that it names."""
    data, source = read_toml(path)
    try:
        return _model_of(data, source)
    except InputError as error:
        raise InputError(with_line_numbers(error.problems, source.text), error.source) from None


def load_text(text: str, name: str, locate: Callable[[str], Path]) -> Model:
    """Do as `load` does, for text that is in no file yet. Its problems name their entries, but not their lines."""
    if len(content := text.encode(errors="replace")) > limits.MODEL_BYTES:
        raise InputError(f"is larger than the limit of {limits.MODEL_BYTES // limits.MEGABYTE} MB.", name)
    source = Source(SourceFile(Path(name), hashlib.sha256(content).hexdigest()), text, locate=locate)
    model, problems = _model_of(parse_toml(text), source)
    try:
        keep(resolve(model))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems, name)
    return model


def _model_of(data: dict[str, Any], source: Source) -> tuple[Model, list[str]]:
    if not data:
        raise InputError("is empty. `tbfem new` lists examples to start from.", source.name)
    try:
        model = Model.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error) + _problems_of_the_rest(data, source), source.name) from None
    model, problems = read_attachments(with_source(model, source))
    return with_source(model, replace(model.source, as_read=model)), problems


def _problems_of_the_rest(typed: dict[str, Any], source: Source) -> list[str]:
    """Check the values of a file whose shape is faulty, with its misspelt keys mended and its bad entries set aside."""
    data = tidy_keys(Model, typed, forgiving=True)
    spoilt = {str(place[0]) for place in _faulty(data, None)}
    if len(data) < len(typed):
        spoilt |= Model.model_fields.keys() - data.keys()  # an unknown table may have been meant as any of these
    faulty = _faulty(data, FORGIVING)
    if not _set_aside(faulty, data):
        return []
    source = replace(source, spoilt=frozenset(spoilt), set_aside=frozenset(map(entry_path, faulty)))
    problems: list[str] = []
    try:
        model, problems = read_attachments(with_source(Model.model_validate(data, context=FORGIVING), source))
        resolve(model)
    except ValidationError:
        return []
    except InputError as error:
        problems += error.problems
    return problems


def _faulty(data: dict[str, Any], context: str | None) -> set[tuple[int | str, ...]]:
    """Return the table and the entry of each fault of shape."""
    try:
        Model.model_validate(data, context=context)
    except ValidationError as error:
        return {finding["loc"][:2] for finding in error.errors() if finding["loc"]}
    return set()


def _set_aside(faulty: set[tuple[int | str, ...]], data: dict[str, Any]) -> bool:
    """Take faulty entries out of `data`. Say whether the rest can be checked."""
    for table in {str(place[0]) for place in faulty}:
        entries = data.get(table)
        if table in ("units", "format", "beam", "parameters") or entries is None:
            return False
        if table in _LISTS and isinstance(entries, list):
            data[table] = [entry for index, entry in enumerate(entries) if (table, index) not in faulty]
        elif table == "sections" and isinstance(entries, dict):
            data[table] = {name: _SOUND_SECTION if (table, name) in faulty else entries[name] for name in entries}
        else:
            del data[table]
    return True
