"""A 2-D mesh as every format's reader gives it."""

from __future__ import annotations

from typing import NamedTuple

from tbfem.errors import InputError
from tbfem.quantities.arrays import Floats, Indices


class Block(NamedTuple):
    """Elements of one shape. `nodes` is indexed by (element, node, axis), with the corners first.

    `groups` may share elements, and come in the order in which they are likely to stand for a material.
    Elements of different bodies are never merged.
    """

    nodes: Floats
    groups: list[tuple[str, Indices]]
    body: int = 0

    @property
    def corners(self) -> int:
        return 3 if self.nodes.shape[1] in (3, 6, 7) else 4


def wrong_elements(kind: str) -> InputError:
    return InputError(f"has {kind} elements. Export a 2-D mesh of triangles or quadrilaterals, of order 1 or 2.")


def undefined_node() -> InputError:
    return InputError("is damaged: an element has a node that is not defined. Export it again.")
