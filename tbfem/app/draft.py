"""The model that a tab is editing: its text, and the only files that it may name."""

from __future__ import annotations

import os
import shutil
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.model.document import Model
from tbfem.readers.model_file import load_text
from tbfem.readers.named_files import files_in
from tbfem.readers.text import decode, read_bytes
from tbfem.readers.toml_text import parse_toml

BLANK = Path(__file__).with_name("blank.toml")


@dataclass(frozen=True)
class Draft:
    """`dropped` holds the files that were dropped in, and is never changed: a further file makes a new folder.

    `folder` is that of the opened model, if it came from one. `schedule` names a dropped table of marks.
    `stamps` tell the state of the folder's files, so that a draft differs when one of those has changed.
    """

    name: str
    text: str
    dropped: Path
    folder: Path | None = None
    schedule: str | None = None
    stamps: tuple[tuple[int, int], ...] = ()

    @property
    def stem(self) -> str:
        return Path(self.name).stem

    def load(self) -> Model:
        return load_text(self.text, self.name, self.locate)

    def open_model(self, name: str) -> Model:
        """Load another model, which is held to the same files as this one."""
        path = self.locate(name)

        def beside_it(inner: str) -> Path:
            return self.locate(os.path.join(os.path.dirname(name.replace("\\", "/")), inner))

        return load_text(text_of(read_bytes(path, limits.MODEL_BYTES), name), name, beside_it)

    def locate(self, name: str) -> Path:
        """Find a file. One that was dropped in comes back as its bare name, since jobs run in that folder."""
        if name in os.listdir(self.dropped):
            return Path(name)
        if self.folder and name.isprintable():
            # The name is judged first, so that nothing outside the folder is so much as looked at.
            path = Path(os.path.abspath(self.folder / name.replace("\\", "/")))
            if path.is_relative_to(self.folder) and _is_file_within(path, self.folder):
                return path
        where = "has not been dropped in" + ", and is not in the model's folder" * bool(self.folder)
        raise InputError(f"{quote(name)} {where}. Drop the file on the page, and give its name with no folder.")

    def stamped(self) -> Draft:
        """A schedule's rows may name any model in the folder."""
        if not self.folder:
            return self
        others = sorted(path.name for path in self.folder.glob("*.toml")) if self.schedule else []
        stamps = []
        for name in (*files_named(self.text).values(), *others):
            with suppress(InputError, OSError):
                if (path := self.locate(name)).is_absolute():
                    stamps.append((path.stat().st_mtime_ns, path.stat().st_size))
        return replace(self, stamps=tuple(stamps))

    def with_file(self, name: str, content: bytes) -> Draft:
        if not name.isprintable() or name.strip(". ") == "" or set(name) & set("/\\:"):
            raise InputError("is not a possible file name.", ascii(name))
        others = [file for file in self.dropped.iterdir() if file.name != name]
        if sum(file.stat().st_size for file in others) + len(content) > limits.DROPPED_BYTES:
            most = limits.DROPPED_BYTES // limits.MEGABYTE
            raise InputError(f"would bring this tab's files over the limit of {most} MB. Use a new tab.", name)
        try:
            folder = Path(tempfile.mkdtemp(dir=self.dropped.parent))
            for file in others:
                shutil.copyfile(file, folder / file.name)
            (folder / name).write_bytes(content)
        except OSError as error:
            raise InputError(f"cannot be kept: {error.strerror or error}.", name) from None
        return replace(self, dropped=folder)


def _is_file_within(path: Path, folder: Path) -> bool:
    real = os.path.realpath(path)
    return Path(real).is_relative_to(folder) and os.path.isfile(real)


def text_of(content: bytes, name: str) -> str:
    try:
        return decode(content)[0]
    except InputError as error:
        raise error.within(name) from None


def from_file(path: Path, dropped: Path) -> Draft:
    text = text_of(read_bytes(path, limits.MODEL_BYTES), str(path))
    return Draft(path.name, text, dropped, Path(os.path.realpath(path.parent)))


def blank(dropped: Path) -> Draft:
    return Draft("mullion.toml", BLANK.read_text("utf-8"), dropped)


def data_of(text: str) -> dict[str, Any]:
    with suppress(InputError):
        return parse_toml(text)
    return {}


@lru_cache(maxsize=32)
def files_named(text: str) -> dict[tuple[str | int, ...], str]:
    """Return each file that a model's text names, by the path of its key. The model may have any mistake."""
    return dict(files_in(data_of(text)))
