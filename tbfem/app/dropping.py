"""Take in the files that the user drops on the page or picks, and put each to its use."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from nicegui import events, ui

from tbfem import limits
from tbfem.app.desk import Desk
from tbfem.app.draft import Draft, blank, data_of, files_named, text_of
from tbfem.app.editing import starters
from tbfem.app.editing.toml_edits import parse, put
from tbfem.app.guard import LARGEST_FILE
from tbfem.app.jobs.die import Die, read_die
from tbfem.app.jobs.job import Job
from tbfem.app.widgets import choose, complain
from tbfem.app.workers import perform
from tbfem.errors import InputError, quote
from tbfem.readers.drawing.read import MESH_SUFFIXES

_DRAWINGS, _TABLES = (".dxf", ".dwg", *MESH_SUFFIXES), (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_LIMITS = {".toml": limits.MODEL_BYTES} | dict.fromkeys(_DRAWINGS, limits.DRAWING_BYTES)
_LIMITS |= dict.fromkeys(_TABLES, limits.TABLE_BYTES)
_LOAD_TABLE, _SCHEDULE = "A load table", "A schedule"
_USES = {
    _LOAD_TABLE: "Positions and intensities, to add as a line load.",
    _SCHEDULE: "A row for each mark, to check with this model as the template.",
}
_DROP_ANYWHERE = """
for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  document.body.classList.toggle("dropping", type === "dragover");
  if (type === "drop") getElement(UPLOAD).$refs.qRef.addFiles([...event.dataTransfer.files]);
}, true);
"""


class Inbox:
    def __init__(self, desk: Desk, nothing_dropped: Path) -> None:
        self._desk, self._nothing_dropped = desk, nothing_dropped
        too_large = f"Files of more than {LARGEST_FILE // limits.MEGABYTE} MB in all cannot be taken in at once."
        self._upload = ui.upload(
            multiple=True, auto_upload=True, max_total_size=LARGEST_FILE, on_multi_upload=self._receive,
            on_rejected=lambda: complain(too_large),
        ).classes("inbox")  # fmt: skip
        ui.run_javascript(_DROP_ANYWHERE.replace("UPLOAD", str(self._upload.id)))

    def add_opener(self, words: str) -> ui.button:
        """A browser opens its file dialog only from the click itself."""
        button = ui.button(words, icon="folder_open").props("flat dense no-caps")
        return button.on("click", js_handler=f"() => getElement({self._upload.id}).$refs.qRef.pickFiles()")

    async def _receive(self, event: events.MultiUploadEventArguments) -> None:
        self._upload.reset()
        opens = True
        # A model comes first, since it may name the others.
        for file in sorted(event.files, key=lambda file: (not file.name.lower().endswith(".toml"), -file.size())):
            try:
                suffix = PurePath(file.name).suffix.lower()
                if suffix not in _LIMITS:
                    raise InputError(f"is no model, drawing or table. Use one of: {', '.join(_LIMITS)}.", file.name)
                if file.size() > _LIMITS[suffix]:
                    raise InputError(f"is larger than the limit of {_LIMITS[suffix] // limits.MEGABYTE} MB.", file.name)
                opens &= not await self._take(file.name, suffix, await file.read(), opens)
            except InputError as error:
                complain(error)

    async def _take(self, name: str, suffix: str, content: bytes, may_open: bool) -> bool:
        """Say whether the file was opened as the model."""
        desk = self._desk
        draft = desk.draft if "draft" in desk.kept else blank(self._nothing_dropped)
        is_named = name in (draft.schedule, *files_named(data_of(draft.text)))
        if suffix == ".toml" and not is_named and may_open and "bolts" not in data_of(text := text_of(content, name)):
            desk.change(Draft(name, text, self._nothing_dropped))
            return True
        desk.change(draft.with_file(name, content))
        if is_named or suffix == ".toml":
            ui.notify(f"The model now reads the {name} that you dropped, wherever it names that file.")
        elif suffix in _DRAWINGS:
            await self._use_drawing(name)
        else:
            await self._use_table(name)
        return False

    async def _use_drawing(self, name: str) -> None:
        desk, notice = self._desk, ui.notification(f"Reading {name}", spinner=True, timeout=None)
        die = await perform(Job(read_die, desk.draft, ({"drawing": name},)))
        notice.dismiss()
        core = die.core if isinstance(die, Die) else "strut"
        section: dict[str, Any] = {"drawing": name} | ({"core": {"shear_modulus": core}} if core else {})
        desk.edit(put(desk.draft.text, starters.new_section(parse(desk.draft.text), PurePath(name).stem, section)))
        desk.keep(pane="Section", view="Drawing")

    async def _use_table(self, name: str) -> None:
        desk, use = self._desk, await choose(f"What is {quote(name)}?", _USES)
        if use == _SCHEDULE:
            desk.change(replace(desk.draft, schedule=name))
            desk.keep(view="Schedule")
        elif use == _LOAD_TABLE:
            desk.edit(put(desk.draft.text, starters.new_load(parse(desk.draft.text), "table", file=name)))
            desk.keep(pane="Loads", view="Diagrams", case="table", check=None)
