"""The errors that bad input raises."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from enum import Enum, auto
from typing import Self

MOST_PROBLEMS_SHOWN = 50


class Kind(Enum):
    """What a message is about, where logic has to know. Logic never reads the words."""

    OTHER = auto()
    UNKNOWN_NAME = auto()
    MILD_DOUBT = auto()
    LOW_END = auto()
    ONE_CORE = auto()
    LARGE_DEFLECTION = auto()
    MECHANISM = auto()
    UNBALANCED = auto()
    LIFTS_OFF = auto()
    UNSETTLED = auto()
    FLOATS = auto()
    UNSOLVABLE = auto()
    BUCKLES = auto()
    SLIDES_AWAY = auto()
    AMPLIFIED = auto()
    HOW_TO_PICK = auto()
    ODD_SIZE = auto()


class Message(str):
    """A problem, a fault or a warning. `entry` is the path of the key that it is about, such as loads[2].at."""

    kind: Kind
    entry: str

    def __new__(cls, words: str, kind: Kind = Kind.OTHER, entry: str = "") -> Self:
        message = super().__new__(cls, words)
        message.kind, message.entry = kind, entry
        return message


def kind_of(words: str) -> Kind:
    return words.kind if isinstance(words, Message) else Kind.OTHER


def entry_of(words: str) -> str:
    return words.entry if isinstance(words, Message) else ""


def about(entry: str, cause: str) -> Message:
    """Return a problem whose sentence starts with its entry."""
    return Message(f"{entry} {cause}", entry=entry)


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` names an entry and a cause; `source` names the file."""

    def __init__(self, problems: str | Iterable[str], source: str | None = None) -> None:
        self.problems = (problems,) if isinstance(problems, str) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    @property
    def entries(self) -> tuple[str, ...]:
        """The path of the key that each problem is about, such as loads[2].at, or "" if it is about no one key."""
        return tuple(map(entry_of, self.problems))

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [prefix + problem for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if hidden := len(self.problems) - len(lines):
            lines.append(f"{prefix}and {hidden} more.")
        return "\n".join(lines)

    def within(self, source: str | None) -> Self:
        """Return this error with its file named, unless it names one already."""
        return type(self)(self.problems, self.source or source)


class UnstableError(InputError):
    """A beam that can move without resistance: a mechanism, or one that lifts off its supports."""


def closest(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that a misspelt word most likely means."""
    by_lower = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word.lower()[:80], by_lower, n=1, cutoff=0.6)
    return by_lower[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that offers the closest choice, or else lists the choices."""
    known = list(choices)
    if match := closest(word, known):
        return f'Did you mean "{match}"?'
    if not known:
        return "None is defined."
    return f"Use one of: {', '.join(known[:20])}{', …' if len(known) > 20 else ''}."


def quote(value: object) -> str:
    """Show a user's value in a message: text in quotes, and nothing at great length."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge integer"
    text = printable(value) if isinstance(value, str) else f"{value:.12g}" if isinstance(value, float) else str(value)
    if len(text) > 60:
        text = text[:57] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listing(items: Iterable[str], most: int = 4) -> str:
    """Join a few items in a sentence, and count the rest."""
    shown = list(items)
    shown = [*shown[: most - 1], f"{len(shown) - most + 1} more"] if len(shown) > most else shown
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey and a workbook would refuse."""
    if text.isprintable():
        return text
    return "".join(
        character if character.isprintable() else " " if character.isspace() else ascii(character)[1:-1]
        for character in text
    )
