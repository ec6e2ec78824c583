"""Small controls that several parts of the page use. Text goes into them as text, never as markup."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Mapping, Sequence
from functools import partial
from typing import Any

from nicegui import ui

from tbfem.errors import InputError

Action = Callable[[], Any]

_CLOSE = {"label": "Close", "color": "white", "noCaps": True}


def icon_button(icon: str, words: str, action: Action) -> ui.button:
    button = ui.button(icon=icon, on_click=action, color="grey-7").props("flat dense round size=sm")
    button.props.update({"title": words, "aria-label": words})
    return button


def menu_button(words: str, action: Action | Mapping[str, Action], icon: str | None = "add") -> ui.button:
    """Make a quiet button that does one thing, or offers several."""
    button = ui.button(words, icon=icon, on_click=None if isinstance(action, Mapping) else action)
    if isinstance(action, Mapping):
        with button, ui.menu():
            for name, each in action.items():
                ui.menu_item(name, each).props("dense")
    return button.props("flat dense no-caps")


def complain(problem: InputError | str) -> None:
    ui.notify(str(problem), type="negative", multi_line=True, actions=[_CLOSE], timeout=15_000)


async def choose(question: str, answers: Mapping[str, str]) -> str | None:
    """Offer some answers, each with what it means."""
    with ui.context.client.content, ui.dialog() as dialog, ui.card():
        ui.label(question)
        for answer, meaning in answers.items():
            ui.button(answer, on_click=partial(dialog.submit, answer)).props("no-caps unelevated")
            ui.label(meaning).classes("note")
    chosen: str | None = await dialog
    dialog.delete()
    return chosen


async def ask_for_name(offered: Sequence[str], taken: Container[str]) -> str | None:
    def submit() -> None:
        if (name := (box.value or "").strip()) in taken:
            box.error = "That name is in use."
        elif name:
            dialog.submit(name)

    with ui.context.client.content, ui.dialog() as dialog, ui.card():
        box = ui.input("Name", validation={}).props("autofocus dense outlined").on("keydown.enter", submit)
        with ui.row():
            for each in offered:
                ui.button(each, on_click=partial(dialog.submit, each)).props("no-caps outline")
            ui.button("Add", on_click=submit).props("no-caps unelevated")
    chosen: str | None = await dialog
    dialog.delete()
    return chosen


class TabBar:
    def __init__(self, names: Sequence[str], on_choice: Callable[[str], object]) -> None:
        with ui.element().classes("tabs").props("role=tablist"):
            self._tabs = {name: ui.html(name, tag="button").props("role=tab") for name in names}
        for name, tab in self._tabs.items():
            tab.on("click", partial(on_choice, name), [])
        self._state: object = None

    def show(self, chosen: str, flagged: Collection[str] = ()) -> None:
        if (chosen, flagged) != self._state:
            self._state = chosen, flagged
            for name, tab in self._tabs.items():
                tab.props(f"aria-selected={str(name == chosen).lower()}")
                tab.classes(replace="flagged" * (name in flagged))
