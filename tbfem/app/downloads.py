"""Hand files to the browser. The server writes none of the user's."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.draft import files_named
from tbfem.app.jobs import files
from tbfem.app.jobs.job import Job, Refusal
from tbfem.app.widgets import choose, complain, menu_button
from tbfem.app.workers import perform

_ONE_FILE, _WITH_FILES, _ALONE = "One file", "With its files, as a zip", "The text alone"
_FORMS = {
    _ONE_FILE: "It needs no other: drawings and tables are written out in numbers. It has no comments.",
    _WITH_FILES: "The text as it stands, and each file that it names.",
    _ALONE: "For a folder that has those files already.",
}


def download_button(words: str, action: Callable[[], object]) -> ui.button:
    button = menu_button(words, action, icon="download")
    button.props["aria-label"] = f"Download {words.lower()}"
    return button


async def download(desk: Desk, work: Callable[..., files.File], *arguments: object) -> None:
    desk.look_at_files()
    draft, client = desk.draft, ui.context.client
    with client.content:
        notice = ui.notification("Making the file", spinner=True, timeout=None)
        made = await perform(Job(work, draft, arguments))
        notice.dismiss()
        if isinstance(made, Refusal):
            complain(" ".join(("There is no file, because of this:", *made.problems[:3])))
            return
        ui.download.content(made.content, made.name)
        if draft != desk.draft:
            complain(f"{made.name} is of the model as it was when you asked for it, and not as it is now.")


async def _download_model(desk: Desk) -> None:
    """A model with a mistake can be had too, so that no edit is lost."""
    names_files = files_named(desk.draft.text)
    form = await choose("This model names other files. How do you want it?", _FORMS) if names_files else _ALONE
    if form == _ALONE:
        ui.download.content(desk.draft.text.encode(errors="replace"), f"{desk.draft.stem}.toml")
    elif form:
        await download(desk, files.model_in_one_file if form == _ONE_FILE else files.model_with_its_files)


def add_downloads(desk: Desk) -> None:
    download_button("Model", partial(_download_model, desk))
    download_button("Workbook", partial(download, desk, files.workbook))
    download_button("Report", partial(download, desk, files.report)).props("unelevated", remove="flat")
