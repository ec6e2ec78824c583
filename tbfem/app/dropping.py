"""Take in the files that the user drops on the page or picks, and put each to its use."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any

from nicegui import events, ui

from tbfem import limits
from tbfem.app.desk import Desk
from tbfem.app.draft import Draft, blank, data_of, files_named, text_of
from tbfem.app.editing import starters
from tbfem.app.editing.toml_edits import find, parse, put
from tbfem.app.guard import LARGEST_FILE
from tbfem.app.jobs.die import Die, read_die
from tbfem.app.jobs.job import Job
from tbfem.app.widgets import choose, complain
from tbfem.app.workers import perform
from tbfem.errors import InputError, entry_of, listing, quote
from tbfem.model.messages import entry_path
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
        named = _naming(draft.text, name)
        is_model = suffix == ".toml" and "bolts" not in data_of(text := text_of(content, name))
        if is_model and may_open and not named:
            self._open(Draft(name, text, draft.dropped))
            return True
        draft = draft.with_file(name, content)
        if renamed := {path: name for path, given in named.items() if given != name}:
            draft = replace(draft, text=put(draft.text, renamed))
        desk.change(draft)
        if named or name == draft.schedule:
            ui.notify(f"The {name} that you dropped is now the one that is read.")
        elif suffix == ".toml":
            ui.notify(f"{name} is not opened. It is kept, for the model or a schedule to name.")
        elif suffix in _DRAWINGS:
            await self._use_drawing(name)
        else:
            await self._use_table(name)
        return False

    def _open(self, draft: Draft) -> None:
        if earlier := sorted(set(files_named(draft.text).values()) & set(os.listdir(draft.dropped))):
            ui.notify(f"{draft.name} reads what you dropped before it: {listing(earlier)}.")
        self._desk.change(draft if earlier else replace(draft, dropped=self._nothing_dropped))

    async def _use_drawing(self, name: str) -> None:
        desk, notice = self._desk, ui.notification(f"Reading {name}", spinner=True, timeout=None)
        desk.awaited += 1
        desk.announce()
        die = await perform(Job(read_die, desk.draft, ({"drawing": name},)))
        notice.dismiss()
        desk.awaited -= 1
        try:
            data, core = parse(desk.draft.text), die.core if isinstance(die, Die) else "strut"
            section: dict[str, Any] = {"drawing": name} | ({"core": {"shear_modulus": core}} if core else {})
            # A drawing that gave no section would stand in the way of any verdict.
            former = starters.beam_section(data)
            has_failed = entry_path(["sections", former or "", "drawing"]) in map(entry_of, desk.problems)
            changes = starters.new_section(data, PurePath(name).stem, section, former if has_failed else None)
            desk.edit(put(desk.draft.text, changes))
            desk.kept.update(pane="Section", view="Drawing")
            if find(data, ("segments",)):
                complain(f"A segment that names a section keeps it, so {name} is used only elsewhere on the beam.")
        finally:
            desk.announce()

    async def _use_table(self, name: str) -> None:
        desk, use = self._desk, await choose(f"What is {quote(name)}?", _USES)
        if use == _SCHEDULE:
            desk.change(replace(desk.draft, schedule=name))
            desk.keep(view="Schedule")
        elif use == _LOAD_TABLE:
            desk.edit(put(desk.draft.text, starters.new_load(parse(desk.draft.text), "table", file=name)))
            desk.keep(pane="Loads", view="Diagrams", case="table", check=None)


def _naming(text: str, name: str) -> dict[tuple[str | int, ...], str]:
    """Return the keys that mean a dropped file. It has lost its folder, and Windows takes it in any letter case."""
    named = files_named(text)
    alike = {path: given for path, given in named.items() if PureWindowsPath(given).name.lower() == name.lower()}
    if len(set(alike.values())) > 1 and name not in alike.values():
        raise InputError("could be any of several files that the model names. Give each a name of its own.", name)
    return {path: given for path, given in alike.items() if given == name} or alike
