"""Whether a check lets the core slip, and at what shear flow. The standards assume a core that does not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tbfem.errors import listing, quote
from tbfem.model.member import CaseCore, Member
from tbfem.quantities.arrays import Floats, stack
from tbfem.resolve import Problem

LIMIT_KEY = "slip_limit"
ALLOWED = "the core was allowed to slip (design.allow_slip), which the standards' checks do not assume."


def has_slip_strength(problem: Problem) -> bool:
    cores = (core for case in problem.cases.values() for core in case.cores)
    return not problem.member.is_one_piece and (problem.member.can_slip or any(c.slip_strengths for c in cores))


def lets_slip(problem: Problem) -> bool:
    """Slip counts only where it is both allowed and limited."""
    limits = problem.limits
    return bool(limits and limits.design.allow_slip and LIMIT_KEY in limits.amounts and has_slip_strength(problem))


def slip_strengths(member: Member, cores: Sequence[CaseCore]) -> Floats:
    """Return (core, beam, section), with inf where nothing slides."""
    own = [np.inf if section.core.slip_strength is None else section.core.slip_strength for section in member.sections]
    tables = [stack(core.slip_strengths or own, member.count).T for core in cores]
    return np.array(tables).reshape(len(cores), member.count, len(own))


def slip_omissions(problem: Problem) -> Iterator[str]:
    if problem.histories:
        names = listing(map(quote, problem.histories))
        yield f"[histories] ({names}): each case is checked on a beam that has never slipped. `tbfem bow` follows them"
    elif lets_slip(problem):
        yield "slip that builds up over cycles: each case is checked on a beam that has never slipped"
