"""Split an Abaqus input file into its keywords, each with its parameters and data lines."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field

from tbfem.errors import InputError, printable, quote

# These make or move nodes and elements, so passing over them would give another shape.
UNREAD = ("system", "nmap", "ngen", "nfill", "ncopy", "elgen", "elcopy", "import", "parametershapevariation")


@dataclass
class Card:
    """`keyword` and the keys of `parameters` are in lower case, without spaces."""

    line: int
    keyword: str
    parameters: dict[str, str]
    rows: list[list[str]] = field(default_factory=list)

    def error(self, cause: str) -> InputError:
        return InputError(f"*{printable(self.keyword.upper()[:40])} at line {self.line} {cause}")

    def required(self, parameter: str) -> str:
        if not (value := self.parameters.get(parameter)):
            raise self.error(f"has no {parameter.upper()}. Export the mesh again.")
        return value

    def whole(self, word: str) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,18}", word):
            raise self.error(f"has {quote(word)} where a whole number belongs. Export the mesh again.")
        return int(word)

    def reals(self, words: list[str], count: int) -> list[float]:
        """Return so many numbers. One that is blank or missing is zero."""
        try:
            values = [float(word.lower().replace("d", "e") or 0) for word in words[:count]]
        except ValueError:
            values = [math.nan]
        if not all(map(math.isfinite, values)):
            raise self.error(f"has {quote(', '.join(words))} where numbers belong. Export the mesh again.")
        return values + [0.0] * (count - len(values))


def cards_in(text: str) -> list[Card]:
    cards: list[Card] = []
    is_continued = False
    for number, written in enumerate(text.splitlines(), 1):
        if not (line := written.strip()) or line.startswith("**"):
            continue
        words = _words(line)
        if line.startswith("*"):
            cards.append(Card(number, _folded(words[0][1:]), _parameters(words[1:])))
            is_continued = line.endswith(",")
        elif is_continued and ("=" in line or _folded(words[0]) in ("generate", "internal", "unsorted")):
            cards[-1].parameters |= _parameters(words)
            is_continued = line.endswith(",")
        elif cards:
            cards[-1].rows.append(words)
            is_continued = False
    for card in cards:
        if card.keyword == "include" or (card.keyword in ("node", "element", "elset") and "input" in card.parameters):
            raise card.error("includes another file. Export the mesh as one file.")
        if card.keyword in UNREAD and (card.rows or card.keyword != "system"):
            raise card.error("cannot be read. Export the mesh with every node and element written out in x and y.")
    return cards


def _words(line: str) -> list[str]:
    if '"' not in line:
        return [word.strip() for word in line.split(",")]
    return [word.replace('"', "").strip() for word in re.findall(r'(?:"[^"]*"|[^,])+', line)]


def _parameters(words: list[str]) -> dict[str, str]:
    return {_folded(key): value.strip() for key, _, value in (word.partition("=") for word in words)}


def _folded(word: str) -> str:
    return "".join(word.lower().split())
