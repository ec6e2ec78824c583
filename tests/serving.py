"""Start `tbfem app` as a user does."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from beams import ROOT


def started(folder, *arguments):
    """CI names the folder in which it has installed the wheel. Otherwise the checkout serves."""
    site = os.environ.get("TBFEM_INSTALLED_IN")
    command = [str(Path(site, "bin", "tbfem"))] if site else [sys.executable, "-m", "tbfem"]
    (scratch := Path(folder, ".scratch")).mkdir(exist_ok=True)
    return subprocess.Popen(
        [*command, "app", "--no-browser", *map(str, arguments)], cwd=folder, text=True, stdout=subprocess.PIPE,
        stderr=subprocess.PIPE, start_new_session=True,
        env=os.environ | {"PYTHONPATH": site or str(ROOT), "TMPDIR": str(scratch)},
    )  # fmt: skip


@contextmanager
def serving(folder, *arguments):
    """Give the address. The server must stop with no fault in its output, and leave no file behind."""
    server = started(folder, *arguments)
    try:
        address = server.stdout.readline().strip()
        assert address.startswith("http://127.0.0.1:"), server.stderr.read()
        yield address
    finally:
        server.terminate()
        errors = server.communicate(timeout=60)[1]
    assert "Traceback" not in errors, errors
    assert not list(Path(folder, ".scratch").glob("tbfem-*"))
