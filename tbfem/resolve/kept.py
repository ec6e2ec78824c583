"""A loaded model keeps what it resolved to, so that solving or checking it need not resolve it again."""

from __future__ import annotations

from tbfem.model.document import Model
from tbfem.resolve import Problem


def keep(problem: Problem) -> Model:
    object.__setattr__(problem.model, "_resolved", problem)
    return problem.model


def kept(model: Model) -> Problem | None:
    return getattr(model, "_resolved", None)
