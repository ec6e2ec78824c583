"""Where each limit comes from: its code, edition and clause."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict
from tbfem.model.fields import SURFACES
from tbfem.resolve import Problem
from tbfem.resolve.design import Limits
from tbfem.writers.blocks import Block, Sentence, grid
from tbfem.writers.text.check import check_name

SECONDARY = Sentence(
    "The codes' rules and clause numbers are from secondary sources, not from the printed codes."
    " Confirm each against the edition that governs the job before you sign."
)
_OWN = "the model's own limit"
_OF_DEFLECTION = {
    "AAMA": "AAMA TIR-A11-15, to which IBC 2018 Table 1604.3 refers",
    "EN 13830": "EN 13830:2015 §5.7",
}
_OF_A_PANE = "IBC 2018 §2403.3"
_OF_STRESS = {
    "ADM": "ADM 2020 D.2 and F.2, with the strengths of Table A.4.3",
    "EC9": "EN 1999-1-1:2007 6.1.3 and 6.2.5, with the strengths of Table 3.2b",
}
_OF_THE_CORE = {
    "shear_flow": ("core_safety_factor", "§6.7.1"),
    "core_tension": ("core_tension_safety_factor", "§6.7.2"),
}


def _citation(check: Check, problem: Problem, limits: Limits) -> str:
    if span := limits.spans.get(f"{check.check}_limit"):
        return _OF_DEFLECTION.get(span.name or "", _OWN)
    if check.check == "pane_deflection":
        return _OF_A_PANE
    if check.check == "stress" and check.location:
        own = limits.stress[SURFACES[str(check.location.field)].face]
        given = [limit for limit in (limits.stress.values() if problem.member.is_one_piece else [own]) if limit]
        is_of_alloy = min(given, key=lambda limit: float(limit.value)).key.rpartition(".")[2] == "alloy"
        return _OF_STRESS[str(limits.design.code)] if is_of_alloy else _OWN
    if check.check in _OF_THE_CORE:
        key, clause = _OF_THE_CORE[check.check]
        if key not in limits.amounts and limits.design.code != "EC9" and limits.design.combinations != "EN 1990":
            return f"the model's strength; any safety factor is that of AAMA TIR-A8 (draft 3, 2026) {clause}"
    return _OWN


def limit_blocks(problem: Problem, verdict: Verdict) -> Iterator[Block]:
    assert problem.limits
    # A member check works its limit out step by step, and its rule is the citation.
    rows = {
        (check_name(check), "worked for each place", check.rule)
        if check.steps or check.check == "plate"
        else (check_name(check), check.rule, _citation(check, problem, problem.limits))
        for check in verdict.checks
    }
    yield grid(("Check", "Limit", "Code, edition and clause"), sorted(rows))
