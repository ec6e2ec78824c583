"""Derive a section from a die drawing: a DXF, or a 2-D mesh with named groups. See docs/reference/drawing-rules.md."""

from tbfem.readers.drawing.read import read_drawing
from tbfem.readers.drawing.refusal import UnclearPartsError
from tbfem.readers.drawing.results import (
    DerivedFace,
    DerivedPiece,
    DerivedSection,
    DerivedStability,
    Drawing,
    Part,
    Region,
    Ring,
    Side,
    Stability,
)

__all__ = [
    "DerivedFace",
    "DerivedPiece",
    "DerivedSection",
    "DerivedStability",
    "Drawing",
    "Part",
    "Region",
    "Ring",
    "Side",
    "Stability",
    "UnclearPartsError",
    "read_drawing",
]
