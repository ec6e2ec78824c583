"""Lay out the page of one tab."""

from __future__ import annotations

import tomllib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from nicegui import app, ui

from tbfem.app.backup import back_up, restore
from tbfem.app.desk import Desk
from tbfem.app.downloads import add_downloads
from tbfem.app.draft import Draft, blank, from_file
from tbfem.app.dropping import Inbox
from tbfem.app.editing.panes import Editor
from tbfem.app.views.results import Results
from tbfem.app.widgets import complain, menu_button
from tbfem.errors import InputError
from tbfem.readers.examples import examples

_STYLE = Path(__file__).with_name("page.css")
_SECONDS_BETWEEN_LOOKS = 1.0


@cache
def _examples() -> dict[str, Path]:
    """Return the models by their titles."""
    read = ((path, tomllib.loads(path.read_text("utf-8"))) for path in examples().values())
    return {data["title"]: path for path, data in read if "beam" in data}


async def build_page(model_file: Path | None, nothing_dropped: Path) -> None:
    ui.add_head_html(f"<style>{_STYLE.read_text('utf-8')}</style>")
    ui.colors(primary="#0072B2", negative="#B3261E")
    await ui.context.client.connected()  # only then is it known which tab this is
    desk = Desk(app.storage.tab)

    def start_from(make: Callable[[Path], Draft]) -> None:
        try:
            desk.kept.update(case=None, check=None)
            desk.change(make(nothing_dropped))
        except InputError as error:
            complain(error)

    if "draft" not in desk.kept:
        await restore(desk, nothing_dropped)
        if model_file:
            start_from(partial(from_file, model_file))
    back_up(desk)
    ui.timer(_SECONDS_BETWEEN_LOOKS, desk.look_at_files)
    starts: dict[str, Callable[[], None]] = {"Blank beam": partial(start_from, blank)}
    starts |= {title: partial(start_from, partial(from_file, path)) for title, path in _examples().items()}
    inbox, body = Inbox(desk, nothing_dropped), ui.element().classes("page")
    with body:
        if "draft" in desk.kept:
            _add_workplace(desk, inbox, starts)
        else:
            _add_welcome(desk, inbox, starts)
    desk.announce()


def _add_welcome(desk: Desk, inbox: Inbox, starts: dict[str, Callable[[], None]]) -> None:
    (first, from_blank), *others = starts.items()
    body = ui.context.slot.parent
    with ui.element().classes("welcome") as welcome:
        ui.html("tbfem", tag="h1")
        ui.label("Deflection, stress, thermal bow and a design verdict for a thermally broken mullion.")
        with ui.element().classes("ways"):
            ui.button(first, icon="straighten", on_click=from_blank).props("no-caps unelevated")
            inbox.add_opener("Open a model or a die drawing").props("outline", remove="flat dense")
        ui.label("You can also drop a file anywhere on the page. Nothing leaves this computer.").classes("note")
        ui.html("Or start from an example", tag="h2")
        with ui.element().classes("examples"):
            for title, start in others:
                menu_button(title, start, icon=None).props("align=left")

    def begin() -> None:
        if "draft" in desk.kept and not welcome.is_deleted:
            welcome.delete()
            with body:
                _add_workplace(desk, inbox, starts)

    desk.listen(begin)


def _add_workplace(desk: Desk, inbox: Inbox, starts: dict[str, Callable[[], None]]) -> None:
    with ui.element("header"):
        ui.label("tbfem").classes("brand")
        menu_button("New", starts, icon="note_add")
        inbox.add_opener("Open")
        undo = menu_button("Undo", desk.undo, icon="undo")
        name = ui.label().classes("name")
        add_downloads(desk)
    with ui.element("aside"):
        Editor(desk, inbox.add_opener)
    with ui.element("section"):
        Results(desk)

    def follow() -> None:
        title = desk.reading.title if desk.reading and not desk.problems else None
        name.set_text(f"{desk.draft.name} · {title}" if title else desk.draft.name)
        undo.set_enabled(bool(desk.history))

    desk.listen(follow)
