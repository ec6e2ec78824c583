"""The files that can be downloaded."""

from __future__ import annotations

import io
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import solve
from tbfem.app.draft import Draft
from tbfem.app.jobs.studies import checked_marks
from tbfem.writers.model_file import model_text
from tbfem.writers.report import build_report
from tbfem.writers.result_sheets import workbook_sheets
from tbfem.writers.schedule_report import schedule_report
from tbfem.writers.schedule_sheets import schedule_sheets
from tbfem.writers.sheets import Sheet, write_workbook


class File(NamedTuple):
    name: str
    content: bytes


def model_in_one_file(draft: Draft) -> File:
    return File(f"{draft.stem}.toml", model_text(draft.load()).encode())


def model_with_its_files(draft: Draft) -> File:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{draft.stem}.toml", draft.text)
        for path in dict.fromkeys(file.path for file in draft.load().source.attachments):
            inner = path.relative_to(draft.folder) if draft.folder and path.is_absolute() else path
            archive.writestr(inner.as_posix(), path.read_bytes())
    return File(f"{draft.stem}.zip", packed.getvalue())


def report(draft: Draft) -> File:
    return File(f"{draft.stem}.html", build_report(prepare(draft.load())).html.encode())


def workbook(draft: Draft) -> File:
    return _workbook(draft.stem, workbook_sheets(solve(draft.load()), None))


def report_of_marks(draft: Draft, select: bool) -> File:
    return File(f"{draft.stem}_schedule.html", schedule_report(checked_marks(draft, select)).encode())


def workbook_of_marks(draft: Draft, select: bool) -> File:
    return _workbook(f"{draft.stem}_schedule", schedule_sheets(checked_marks(draft, select)))


def _workbook(stem: str, sheets: Sequence[Sheet]) -> File:
    with tempfile.TemporaryDirectory() as folder:
        write_workbook(sheets, path := Path(folder, "results.xlsx"))
        return File(f"{stem}.xlsx", path.read_bytes())
