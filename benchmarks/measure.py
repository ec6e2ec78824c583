"""Clocks and memory gauges."""

from __future__ import annotations

import gc
import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

Work = Callable[[], object]


def _seconds(work: Work, least: float) -> float:
    gc.collect()
    start, calls = time.perf_counter(), 0
    while (spent := time.perf_counter() - start) < least or not calls:
        work()
        calls += 1
    return spent / calls


def side_by_side(*works: Work, rounds: int = 9, least: float = 0.2) -> list[float]:
    """Return each one's median time. They take turns, so that a busy spell on the machine slows them all alike."""
    for work in works:
        work()
    times = [[_seconds(work, least) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_allocation(work: Work) -> int:
    """Return the most bytes that Python and NumPy held at once."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def peak_resident(code: str) -> int:
    """Return the greatest resident memory of a fresh Linux process that runs some code, in bytes."""
    probe = f"{code}; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    return 1024 * int(subprocess.check_output([sys.executable, "-c", probe], cwd=Path(__file__).parent))


def process(*command: str | os.PathLike[str]) -> Work:
    def run() -> None:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        # A design that fails exits with 1. So does a crash, but that prints no result.
        if done.returncode and not (done.returncode == 1 and done.stdout.startswith("FAIL")):
            raise RuntimeError(done.stderr)

    return run
