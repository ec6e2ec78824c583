"""Recompute every published figure on this installation. The command, the tests and the docs share this list."""

from __future__ import annotations

from tbfem.studies.verify import closed_forms, labelle, member_strength, others, slipping, stability, tir_a8
from tbfem.studies.verify.figure import Comparison

__all__ = ["Comparison", "verify"]


def verify() -> tuple[Comparison, ...]:
    """Return each published figure beside ours. All should have `passed`."""
    sources = (labelle, tir_a8, others, member_strength, closed_forms, stability, slipping)
    return tuple(row for source in sources for row in source.comparisons())
