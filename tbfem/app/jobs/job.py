"""A piece of work that can be sent to another process, and what comes back when it cannot be done."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from typing import Any

from tbfem.app.draft import Draft
from tbfem.errors import MOST_PROBLEMS_SHOWN, InputError


@dataclass(frozen=True)
class Refusal:
    problems: tuple[str, ...]
    traceback: str = ""

    @classmethod
    def of(cls, error: InputError) -> Refusal:
        hidden = len(error.problems) - MOST_PROBLEMS_SHOWN
        return cls((*error.problems[:MOST_PROBLEMS_SHOWN], *[f"and {hidden} more."] * (hidden > 0)))

    @classmethod
    def of_our_fault(cls, details: str) -> Refusal:
        words = "This is a fault in tbfem, not in your input. Please report it, with the model and the terminal's text."
        return cls((words,), details)


@dataclass(frozen=True)
class Job:
    """Two jobs that are equal have one answer."""

    work: Callable[..., Any]
    draft: Draft
    arguments: tuple[Any, ...] = ()

    def run(self) -> Any:
        """A worker does one job at a time, so it may change its folder. Messages then give dropped files' own names."""
        try:
            with chdir(self.draft.dropped):
                return self.work(self.draft, *self.arguments)
        except InputError as error:
            is_named = error.source in (None, self.draft.name)
            return Refusal.of(error) if is_named else Refusal(tuple(str(error).split("\n")))
        except MemoryError:
            return Refusal(("There is not enough memory for this input.",))
        except Exception:
            return Refusal.of_our_fault(traceback.format_exc())
