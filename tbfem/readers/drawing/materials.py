"""What a layer's name says of the material drawn on it."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Literal, TypeAlias

Material: TypeAlias = Literal["metal", "plastic", "foam", "rubber", "glass"]

_WORDS: dict[Material, str] = {
    "metal": r"alu|alum\w*|steel|stahl|metall?|inox|screws?|bolts?|fasteners?",
    "plastic": r"pa|polyamide?|plastics?|nylon|kunststoff|polyurethane",
    "foam": r"foams?|schaum\w*|mousse|xps|eps",
    "rubber": r"epdm|rubber|gaskets?|seals?|sealant|silicone?|dichtung\w*",
    "glass": r"glass?|glazing",
}


def material_of(layers: Collection[str]) -> Material | None:
    """Return the material that a region's layers name, unless they name none or several."""
    names = " ".join(layers).casefold()
    found = [material for material, words in _WORDS.items() if re.search(rf"(?<![a-z])({words})(?![a-z])", names)]
    return found[0] if len(found) == 1 else None
