"""Write outputs whole or not at all, and never over an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from tbfem.errors import InputError

Writer = Callable[[Path], object]


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, an output that is an input, a folder, or named twice."""
    sources = [path for path in inputs if path.exists()]
    seen: set[str] = set()
    for path in outputs:
        try:
            _check_output(path, sources)
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}.", str(path)) from None
        if (real := os.path.realpath(path)) in seen:
            raise InputError("is named for two outputs. Give each its own file.", str(path))
        seen.add(real)


def _check_output(path: Path, inputs: Sequence[Path]) -> None:
    if not path.parent.is_dir():
        raise InputError(f"cannot be written: the folder {path.parent} does not exist.", str(path))
    if not path.exists():
        return
    if not path.is_file():
        raise InputError("cannot be written: it is a folder or a device. Give a file name.", str(path))
    if any(path.samefile(source) for source in inputs):
        raise InputError("is an input, and is never overwritten. Choose another name.", str(path))
    if not os.access(path, os.W_OK):
        raise InputError("cannot be written: it is read-only.", str(path))


def write_all(outputs: Sequence[tuple[Path, Writer]], inputs: Iterable[Path] = ()) -> None:
    """Have each writer fill a draft beside its target, and only then put all the drafts in place."""
    check_outputs((path for path, _ in outputs), inputs)
    drafts: list[tuple[Path, Path, Path]] = []
    try:
        for path, writer in outputs:
            target = Path(os.path.realpath(path))
            draft = _beside(target, path.suffix)
            drafts.append((path, draft, target))
            writer(draft)
            if target.exists():
                shutil.copymode(target, draft)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}.", str(path)) from None
    except InputError as error:
        raise error.within(str(path)) from None
    else:
        _put_in_place(drafts)
    finally:
        _remove(draft for _, draft, _ in drafts)


def _put_in_place(drafts: Sequence[tuple[Path, Path, Path]]) -> None:
    """Replace every target, or put back those already replaced: a locked file shows itself only when it is tried."""
    copies: dict[Path, Path] = {}
    replaced: list[Path] = []
    try:
        for path, _, target in drafts[:-1]:
            if target.exists():
                copies[target] = _beside(target, path.suffix)
                shutil.copy2(target, copies[target])
        for path, draft, target in drafts:  # noqa: B007 (the message below names `path`)
            os.replace(draft, target)
            replaced.append(target)
    except BaseException as error:
        left = "".join(_put_back(target, copies.pop(target, None)) for target in replaced)
        if not isinstance(error, OSError):
            raise
        advice = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
        raise InputError(f"cannot be written: {error.strerror or error}.{advice}{left}", str(path)) from None
    finally:
        _remove(copies.values())


def _put_back(target: Path, copy: Path | None) -> str:
    """Undo a replacement, or say what is left."""
    try:
        if copy:
            os.replace(copy, target)
        else:
            target.unlink()
    except OSError:
        return f" {target} was written all the same" + (f", and its old content is in {copy.name}." if copy else ".")
    return ""


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f".tbfem-{secrets.token_hex(6)}{suffix}")


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def write_text(path: Path, text: str, inputs: Iterable[Path] = ()) -> None:
    write_all([(path, lambda draft: draft.write_bytes(text.encode()))], inputs)
