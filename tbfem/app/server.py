"""Serve the page on loopback, until the user stops it."""

from __future__ import annotations

import errno
import os
import shutil
import socket
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui

from tbfem.app.draft import from_file
from tbfem.app.guard import Guard
from tbfem.app.page import build_page
from tbfem.app.workers import warm_up
from tbfem.errors import InputError

USUAL_PORT = 8361
_LOOPBACK = "127.0.0.1"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="none" stroke-width="3">'
    '<path d="M1 3Q8 9 15 3" stroke="#D55E00"/><path d="M1 8Q8 14 15 8" stroke="#0072B2"/></svg>'
)


def serve(model_file: Path | None, port: int | None, on_listening: Callable[[str], object]) -> None:
    """With no `port`, take the usual one or else any that is free. `on_listening` gets the address."""
    # A worker is started with `python -m`, which would import any module that lies in the user's folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    with tempfile.TemporaryDirectory(prefix="tbfem-", ignore_cleanup_errors=True) as store:
        (nothing_dropped := Path(store, "none")).mkdir()
        if model_file:
            from_file(model_file, nothing_dropped)  # refuses a file that cannot be read, before anything listens

        @ui.page("/", response_timeout=30)
        async def page() -> None:
            await build_page(model_file, nothing_dropped)

        with _listen(port) as listener:
            port = int(listener.getsockname()[1])
            site = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
            ui.run_with(
                site, title="tbfem", favicon=_ICON, tailwind=False, binding_refresh_interval=None,
                reconnect_timeout=30, gzip_middleware_factory=None, show_welcome_message=False,
            )  # fmt: skip
            app.on_startup(lambda: on_listening(f"http://{_LOOPBACK}:{port}/"))
            app.on_startup(lambda: warm_up(nothing_dropped))
            # uvicorn ends by raising again the signal that stopped it, so nothing after it need run.
            app.on_shutdown(lambda: shutil.rmtree(store, ignore_errors=True))
            config = uvicorn.Config(
                Guard(site, port), log_level="error", lifespan="on", proxy_headers=False, timeout_graceful_shutdown=2
            )
            with suppress(KeyboardInterrupt):
                uvicorn.Server(config).run([listener])


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = "is taken" if error.errno == errno.EADDRINUSE else f"cannot be used: {os.strerror(error.errno or 0)}"
        raise InputError(f"--port {port} {cause}. Give another, or leave --port out.") from None
