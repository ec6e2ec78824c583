"""Where each limit comes from: its code, edition and clause."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.design.rule import Check
from tbfem.design.verdict import Verdict
from tbfem.standards.design_limits import DEFLECTION_RULES, PANE_EDGE_RULE
from tbfem.writers.blocks import Block, Sentence, grid
from tbfem.writers.text.check import check_name, governing_checks

SECONDARY = Sentence(
    "The codes' rules and clause numbers were read from secondary sources, not from the printed codes."
    " Confirm each against the edition that governs the job before you sign."
)
# By how a rule is headed in tbfem.standards.
_CITED = {
    DEFLECTION_RULES["AAMA"][1]: "AAMA TIR-A11-15, as in IBC 2021 §2403.3",
    DEFLECTION_RULES["EN 13830"][1]: "EN 13830:2015 §5.7",
    PANE_EDGE_RULE[1]: "IBC 2018 §2403.3",
    "ADM, ": "ADM 2020 D.2 and F.2, with the strengths of Table A.4.3",
    "EC9, ": "EN 1999-1-1:2007 6.1.3 and 6.2.5, with the strengths of Table 3.2b",
}
_ON_THE_CORE = {
    "shear_flow": "The strength is the model's. AAMA TIR-A8-16 §6.7.1 sets the least safety factor, 2.5",
    "core_tension": "The strength is the model's. AAMA TIR-A8-16 §6.7.2 sets the least safety factor, 3",
}


def citation(check: Check) -> str:
    if check.steps:  # a member check's rule is itself a citation
        return "as stated"
    cited = (clause for heading, clause in _CITED.items() if check.rule.startswith(heading))
    return _ON_THE_CORE.get(check.check) or next(cited, "the model's own limit")


def limit_blocks(verdict: Verdict) -> Iterator[Block]:
    rows = ((check_name(check), check.rule, citation(check)) for check in governing_checks(verdict))
    yield grid(("Check", "Limit", "Code, edition and clause"), sorted(set(rows)))
