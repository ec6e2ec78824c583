"""Keep the model's text in the browser's tab as well, so that it outlives the server."""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path

from nicegui import ui

from tbfem import limits
from tbfem.app.desk import Desk
from tbfem.app.draft import Draft


def back_up(desk: Desk) -> None:
    client, sent = ui.context.client, None

    def send() -> None:
        nonlocal sent
        if "draft" in desk.kept and (now := [desk.draft.name, desk.draft.text]) != sent:
            sent = now
            kept = json.dumps(now if len(desk.draft.text) <= limits.FORM_CHARACTERS else None)
            client.run_javascript(f"sessionStorage.tbfem = JSON.stringify({kept})")

    desk.listen(send)


async def restore(desk: Desk, nothing_dropped: Path) -> None:
    with suppress(TimeoutError):
        match await ui.run_javascript("JSON.parse(sessionStorage.tbfem ?? null) ?? []", timeout=20):
            case [str(name), str(text)]:
                desk.change(Draft(name, text, nothing_dropped))
                ui.notify(f"tbfem was started again. This tab's {name} is kept: if another is shown, click Undo.")
