"""Put into a model the content of the load tables, drawings and plates that it names."""

from __future__ import annotations

import hashlib
import os
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from tbfem import limits
from tbfem.errors import InputError, Message, kind_of, printable
from tbfem.model.document import Model, Source, SourceFile, entries_of, with_source
from tbfem.model.loads import TableLoad
from tbfem.model.messages import entry_path
from tbfem.model.sections import DrawnSection, OnePieceSection, Section
from tbfem.quantities.units import SYSTEMS, UnitSystem
from tbfem.readers.text import read_bytes


def attach_files(model: Model) -> Model:
    """Return a model that needs no other file."""
    attached, problems = read_attachments(model)
    if problems:
        raise InputError(problems, model.source.name)
    return attached


def read_attachments(model: Model) -> tuple[Model, list[str]]:
    """Return the model with what could be read, and the problems of what could not."""
    model, of_plates = _read_plates(model)
    model, problems = _read_tables_and_drawings(model)
    return model, problems + of_plates


def _read_plates(model: Model) -> tuple[Model, list[str]]:
    if not (model.design and model.design.plates and any(given.file is not None for given in model.design.plates)):
        return model, []
    from tbfem.readers.plate_file import load_plate

    source, plates = model.source, list(model.design.plates)
    files = list(source.attachments)
    problems: list[str] = []
    for index, given in enumerate(plates):
        if given.file is None or given.plate:
            continue
        try:
            path = _locate(source, given.file)
            plates[index] = given.replace(file=None, plate=load_plate(path))
            files.append(SourceFile(path, hashlib.sha256(read_bytes(path, limits.MODEL_BYTES)).hexdigest()))
        except InputError as error:
            entry = f"design.plates[{index}].file"
            problems += _problems_of(entry, error)
    attached = model.replace(design=model.design.replace(plates=plates))
    return with_source(attached, replace(source, attachments=tuple(dict.fromkeys(files)))), problems


def _read_tables_and_drawings(model: Model) -> tuple[Model, list[str]]:
    drawn = {name: section for name, section in model.sections.items() if isinstance(section, DrawnSection)}
    tables = {
        index: load
        for index, load in enumerate(model.loads)
        if isinstance(load, TableLoad) and load.file and not load.points
    }
    if not drawn and not tables:
        return model, []
    from tbfem.readers.load_table import read_load_table

    source, units = model.source, SYSTEMS[model.units]
    sections, loads = dict(model.sections), list(model.loads)
    files, notes = list(source.attachments), list(source.notes)
    problems: list[str] = []
    for_buckling = model.design is not None and model.design.code is not None
    rows, load_entries = 0, entries_of(model, "loads")
    named: list[tuple[str | int, DrawnSection | TableLoad]] = [*drawn.items(), *tables.items()]
    for key, item in named:
        entry = entry_path(["sections", key, "drawing"]) if isinstance(key, str) else f"{load_entries[key]}.file"
        try:
            path = _locate(source, item.drawing if isinstance(item, DrawnSection) else str(item.file))
            content = read_bytes(path, max(limits.TABLE_BYTES, limits.DRAWING_BYTES))
            file = SourceFile(path, hashlib.sha256(content).hexdigest())
            if isinstance(item, DrawnSection):
                sections[str(key)], remarks = _drawn_section(
                    file, item, units, for_buckling, frozenset(item.model_fields_set)
                )
            else:
                points, remarks = read_load_table(path, item, units)
                loads[int(key)] = TableLoad(case=item.case, points=points)
                rows += len(points)
            files.append(file)
            notes += [f"{path.name}: {remark}" for remark in remarks]
        except InputError as error:
            problems += _problems_of(entry, error)
        if rows > 4 * limits.TABLE_ROWS:
            raise InputError(
                f"names tables with more than the limit of {4 * limits.TABLE_ROWS} rows in all.", source.name
            )
    attached = model.replace(sections=sections, loads=loads)
    return with_source(attached, replace(source, attachments=tuple(dict.fromkeys(files)), notes=tuple(notes))), problems


# A page reads its model again at each edit, and a drawing takes longer than a whole check.
@lru_cache(maxsize=8)
def _drawn_section(
    file: SourceFile, drawn: DrawnSection, units: UnitSystem, for_buckling: bool, _keys_given: frozenset[str]
) -> tuple[Section | OnePieceSection, tuple[str, ...]]:
    from tbfem.readers.drawn_section import read_drawn_section

    return read_drawn_section(file.path, drawn, units, for_buckling)


def _problems_of(entry: str, error: InputError) -> list[Message]:
    return [
        Message(f"{entry}: {line}", kind_of(problem), entry)
        for problem in error.problems
        for line in str(InputError(problem, error.source)).split("\n")
    ]


def _locate(source: Source, name: str) -> Path:
    """Find a file relative to the model, whichever system's slashes it is written with."""
    if not name.isprintable():
        raise InputError(
            f"a backslash is special between double quotes, and made the name {printable(repr(name))}. Use / instead."
        )
    if source.locate:
        return source.locate(name)
    folder = source.file.path.parent if source.file else Path()
    return folder / name if os.path.exists(folder / name) else folder / name.replace("\\", "/")
