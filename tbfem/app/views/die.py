"""The regions of the beam's drawing, which are given their parts by clicks."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.editing.starters import Changes, beam_section, starter
from tbfem.app.editing.toml_edits import Path, find, parse, put
from tbfem.app.jobs.beam import html
from tbfem.app.jobs.die import Die, read_die
from tbfem.app.jobs.job import Job, Refusal
from tbfem.app.views.view import View, blocks_box
from tbfem.app.widgets import complain, menu_button
from tbfem.app.workers import Follower
from tbfem.errors import InputError
from tbfem.readers.drawing.results import PARTS
from tbfem.writers.blocks import Sentence

_BRUSHES = {"exterior": "Exterior", "core": "Core", "interior": "Interior", "none": "Leave out", "piece": "One piece"}
_PICKS = (*(f"{part}_region" for part in PARTS), "region")
_OF_THE_DRAWING = (
    "drawing",
    "exterior_side",
    "drawing_units",
    "ignore_layers",
    *(f"{p}_layer" for p in PARTS),
    *_PICKS,
)
_REGION_CLICKED = (
    "event => { const part = event.target.closest('[data-region]'); if (part) emit(+part.dataset.region); }"
)


def _section_in(text: str) -> tuple[Path, Any]:
    with suppress(InputError):
        data = parse(text).unwrap()
        if name := beam_section(data):
            return ("sections", name), find(data, ("sections", name))
    return (), None


def picking(section: Any, shown: dict[int, str | None], number: int, brush: str) -> dict[str, Any]:
    """Return the keys that give one region a part, and leave the others as they are picked or shown."""
    if brush == "piece":
        return dict.fromkeys(_PICKS) | {"region": number, "core": None}
    given = {part: find(section, (f"{part}_region",)) for part in PARTS}
    picked = {
        n: part for part, own in given.items() for n in (own if isinstance(own, list) else [own]) if type(n) is int
    }
    parts = {n: part for n, part in shown.items() if part in PARTS and given[part] is None} | picked | {number: brush}
    keys: dict[str, Any] = {f"{part}_region": sorted(n for n in parts if parts[n] == part) or None for part in PARTS}
    return keys | {"region": None} | ({} if find(section, ("core",)) is not None else {"core": starter("core")})


class Drawing(View):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._empty = ui.label("Drop a DXF drawing or a mesh on the page, and the beam takes its section from that.")
        self._empty.classes("note")
        with ui.element() as self._whole:
            with ui.element().classes("controls"):
                ui.label("Click a region to make it")
                self._brush = ui.toggle(_BRUSHES, value="exterior").props("dense no-caps unelevated").classes("brushes")
                menu_button("Forget my picks", partial(self._write, dict.fromkeys(_PICKS)), icon="restart_alt")
            with ui.element().classes("die") as box:
                self._outcome = blocks_box()
                with ui.element().classes("beside"):
                    self._picture = ui.html().classes("regions")
                    self._picture.on("click", lambda event: self._pick(event.args), js_handler=_REGION_CLICKED)
                    with ui.element():
                        self._list, self._details = ui.element().classes("region-list"), blocks_box()
        self._parts: dict[int, str | None] = {}
        self._asked: tuple[object, Job | None] = None, None
        self._follower = Follower(box, self._wanted, self._show)

    def _wanted(self) -> Job | None:
        """The job has only what bears on the drawing, so that other edits do not read it again."""
        if (draft := self.desk.draft) != self._asked[0]:
            section = _section_in(draft.text)[1]
            keys = {key: value for key in _OF_THE_DRAWING if (value := find(section, (key,))) is not None}
            self._asked = draft, Job(read_die, replace(draft, text=""), (keys,)) if "drawing" in keys else None
        return self._asked[1]

    def follow(self) -> None:
        self._whole.set_visibility(has_drawing := self._wanted() is not None)
        self._empty.set_visibility(not has_drawing)
        self._follower.follow()

    def _show(self, _: Job, found: Die | Refusal) -> None:
        die = (
            Die("", (), None, html([Sentence(each, "bad") for each in found.problems]), "")
            if isinstance(found, Refusal)
            else found
        )
        self._parts = {number: part for number, part, _ in die.regions}
        self._picture.set_content(die.svg)
        self._outcome.set_content(die.outcome)
        self._details.set_content(die.details)
        self._list.clear()
        with self._list:
            for number, part, words in die.regions:
                with ui.element("button").classes(part or "none").on("click", partial(self._pick, number), []):
                    ui.label(f"Region {number}: {_BRUSHES[part].lower() if part else 'left out'}")
                    ui.label(words).classes("note")

    def _pick(self, number: int) -> None:
        keys = picking(_section_in(self.desk.draft.text)[1], self._parts, number, str(self._brush.value))
        if (former := self._parts.get(number)) in PARTS and not (keys["region"] or keys[f"{former}_region"]):
            ui.notify(f"No region is picked for the {former} now, so it is worked out from the drawing if it can be.")
        self._write(keys)

    def _write(self, keys: dict[str, Any]) -> None:
        path, text = _section_in(self.desk.draft.text)[0], self.desk.draft.text
        changes: Changes = {(*path, key): value for key, value in keys.items()}
        try:
            self.desk.edit(put(text, changes))
        except InputError as error:
            complain(error)
