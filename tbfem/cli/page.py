import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from tbfem.errors import InputError

_EXTRA = ("nicegui", "tomlkit")


def app(
    model_file: Annotated[Path | None, typer.Argument(metavar="[MODEL]", help="A model file to open.")] = None,
    port: Annotated[
        int | None, typer.Option("--port", metavar="N", min=0, max=65535, help="The port. 0 takes any that is free.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the address, and open nothing.")] = False,
) -> None:
    """Open a page in your browser, to build a model and watch it bend."""
    if not all(map(find_spec, _EXTRA)):
        raise InputError(
            'tbfem app needs the extra tbfem[app]. In the folder that tbfem came from, run: pip install ".[app]"'
        )
    import threading
    import webbrowser

    from tbfem.app.server import serve

    def announce(address: str) -> None:
        print(address, flush=True)
        print("Press Ctrl+C to stop. Download your model first: nothing is saved by itself.", file=sys.stderr)
        if not no_browser:
            # Some browsers keep their caller waiting until they close.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(model_file, port, announce)
