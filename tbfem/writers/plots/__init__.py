"""Figures. Each function returns a matplotlib `Figure`, and none needs a display."""

import os
import sys
from contextlib import suppress

from tbfem.errors import InputError


def _load_matplotlib() -> None:
    """matplotlib will not load if MPLBACKEND names a backend that it lacks, though these figures use none."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except UnicodeDecodeError:
        raise InputError("is not in UTF-8, so matplotlib cannot start. Save it as UTF-8.", "matplotlibrc") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


_load_matplotlib()
