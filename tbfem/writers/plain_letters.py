"""Spell text for an encoding that lacks some of its characters, as a redirected stream on Windows does."""

from __future__ import annotations

import re
import unicodedata

# Nothing becomes a double quote, which would end a quoted name.
_SIGNS = {
    **dict.fromkeys("−–—‒‑‐─•", "-"), **dict.fromkeys("′‘’", "'"), **dict.fromkeys("″“”„", "''"),
    **dict.fromkeys("·⋅∙", "*"), **dict.fromkeys("°˚", "deg"),
    "×": "x", "÷": "/", "⁄": "/", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "←": "<-", "√": "sqrt",
    "§": "sec. ", "λ": "lambda", "ᵀ": "^T", "ß": "ss", "æ": "ae", "Æ": "Ae", "œ": "oe", "ı": "i", "€": "EUR",
}  # fmt: skip
_PIECE = re.compile(r"(?P<power>[⁺⁻]?[⁰¹²³⁴-⁹]+)|(?P<fraction>[¼-¾⅐-⅞])|[^\x00-\x7f]")
_LETTER = re.compile(r"(?:GREEK|LATIN) (SMALL|CAPITAL) LETTER (?:FINAL )?([A-Z]+)(?: WITH .*)?")


def plain_letters(text: str, encoding: str | None) -> str:
    """Keep what the encoding has, and spell the rest: in4, I'e, alpha. What has no spelling is given by its code."""
    if text.isascii() or _fits(text, encoding):
        return text

    def spelled(piece: re.Match[str]) -> str:
        if _fits(piece[0], encoding):
            return piece[0]
        # 10⁴ must not read as 104, nor 1½ as 11/2.
        before = text[piece.start() - 1 : piece.start()]
        joint = (
            "^" if piece["power"] and not before.isalpha() else " " if piece["fraction"] and before.isdigit() else ""
        )
        return joint + "".join(map(_spelling, piece[0]))

    return _PIECE.sub(spelled, text)


def escaped(text: str) -> str:
    """Give each character beyond ASCII by its code, as TOML reads it."""
    return "".join(c if c.isascii() else f"\\u{ord(c):04x}" if c <= "\uffff" else f"\\U{ord(c):08x}" for c in text)


def _fits(text: str, encoding: str | None) -> bool:
    try:
        text.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _spelling(character: str) -> str:
    if character in _SIGNS or character.isascii():
        return _SIGNS.get(character, character)
    if letter := _LETTER.fullmatch(unicodedata.name(character, "")):
        return letter[2].lower() if letter[1] == "SMALL" else letter[2].capitalize()
    if (parts := unicodedata.normalize("NFKC", character)) != character:
        return "".join(map(_spelling, parts))
    return escaped(character)
