"""Run jobs in other processes, so that slow work freezes no page and can be stopped."""

from __future__ import annotations

import asyncio
import logging
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from anyio import BrokenWorkerProcess, CapacityLimiter, to_process
from nicegui import background_tasks, ui

from tbfem.app.draft import blank
from tbfem.app.jobs import beam
from tbfem.app.jobs.job import Job, Refusal

# Seconds. Work that an edit has overtaken may still finish within this, since a new worker takes as long to start.
_PATIENCE = 2.5
_WORKERS = CapacityLimiter(12)


async def perform(job: Job) -> Any:
    """Return the job's answer, or else a `Refusal`. Cancelling this ends the worker."""
    try:
        answer = await to_process.run_sync(job.run, cancellable=True, limiter=_WORKERS)
    except (BrokenWorkerProcess, KeyboardInterrupt):  # Ctrl+C reaches the workers too, and they pass it on
        return Refusal(("The work was stopped, perhaps for want of memory.",))
    except Exception:
        answer = Refusal.of_our_fault(traceback.format_exc())
    if isinstance(answer, Refusal) and answer.traceback:
        logging.getLogger("tbfem").error(answer.traceback)
    return answer


async def warm_up(dropped: Path) -> None:
    """Start a worker for the verdict and one for the diagrams, while the browser opens."""
    await asyncio.gather(*(perform(Job(beam.warm_up, blank(dropped))) for _ in range(2)))


class Follower:
    """Keeps one part of the page in step with the job that it wants, and marks it whenever it is not.

    `want` gives None while there is nothing to ask. `is_current` says whether that job is for what the user sees now.
    """

    def __init__(
        self, box: ui.element, want: Callable[[], Job | None], show: Callable[[Job, Any], object],
        is_current: Callable[[], bool] = lambda: True,
    ) -> None:  # fmt: skip
        self._box, self._want, self._show, self._is_current = box, want, show, is_current
        self._is_running = False
        self.shown: Job | None = None

    def follow(self) -> None:
        wanted = self._want()
        state = "stale" if wanted is None or not self._is_current() else "fresh" if wanted == self.shown else "working"
        self._box.classes(state, remove=" ".join({"stale", "fresh", "working"} - {state}))
        if wanted and wanted != self.shown and not self._is_running:
            self._is_running = True
            background_tasks.create(self._catch_up(wanted), name="follow")

    async def _catch_up(self, job: Job) -> None:
        task = asyncio.ensure_future(perform(job))
        try:
            while not (await asyncio.wait([task], timeout=_PATIENCE))[0]:
                if self._box.is_deleted or self._want() != job:
                    break
            if task.done() and not self._box.is_deleted:
                with self._box:
                    self._show(job, task.result())
                self.shown = job
        finally:
            task.cancel()
            self._is_running = False
        if not self._box.is_deleted:
            self.follow()
