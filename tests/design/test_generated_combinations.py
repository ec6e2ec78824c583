"""The generated combinations against the codes' own lists, written out by hand."""

from pathlib import Path

import pytest

import tbfem

BASE = tbfem.load(Path(__file__).parent / "verdicts" / "unfactored.toml")
KINDS = {"D": "dead", "L": "live", "S": "snow", "W": "wind", "T": "thermal"}


def made(cases, **design):
    """Return the combinations for deflection and for strength. Wind keeps its sign."""
    settings = {case: {"kind": KINDS[case[0]]} | ({"reversible": False} if case == "W" else {}) for case in cases}
    model = BASE.replace(
        loads=[{"case": case, "type": "line", "intensity": 1} for case in cases],
        cases=settings,
        design={"allowable_stress": 100, "deflection_limit": "L/200"} | design,
    )
    verdict = tbfem.check(model)
    return set(verdict.serviceability), set(verdict.strength)


def listed(text):
    return {name.strip() for name in text.split(";")}


def test_allowable_stress_design():
    deflection, strength = made("DLSW", combinations="ASD")
    assert deflection == listed("D; D + L; D + S; D + 0.6 W")
    assert strength == listed(
        """D; D + L; D + S; D + 0.75 L + 0.75 S; D + 0.6 W; 0.6 D + 0.6 W;
        D + 0.75 L + 0.75 S + 0.45 W; D + 0.75 L + 0.45 W; D + 0.75 S + 0.45 W"""
    )


def test_wind_at_allowable_level_loses_its_factor_and_temperature_accompanies():
    deflection, strength = made("LWT", combinations="ASD", wind_level="allowable", thermal_factor=0.5)
    assert deflection == listed("L; W; T")
    assert strength == listed("L; W; T; 0.75 L + 0.75 W; L + 0.5 T; W + 0.5 T; 0.75 L + 0.75 W + 0.5 T")


def test_each_variable_load_leads_in_turn_under_en_1990():
    deflection, strength = made("LSW", combinations="EN 1990")
    assert deflection == listed(
        """L; S; W; L + 0.5 S; L + 0.6 W; L + 0.5 S + 0.6 W; 0.7 L + S; S + 0.6 W; 0.7 L + S + 0.6 W;
        0.7 L + W; 0.5 S + W; 0.7 L + 0.5 S + W"""
    )
    assert len(strength) == len(deflection)
    assert listed("1.5 L + 0.75 S + 0.9 W; 1.05 L + 1.5 S + 0.9 W; 1.05 L + 0.75 S + 1.5 W") < strength


def test_a_companion_factor_can_be_given_and_cases_of_a_kind_are_alternatives():
    deflection, _ = made(["L1", "L2", "S"], combinations="EN 1990", live_factor=1, snow_factor=0.7)
    assert deflection == listed("L1; L2; S; L1 + 0.7 S; L2 + 0.7 S; L1 + S; L2 + S")


def test_too_many_combinations_are_refused_before_they_are_built():
    with pytest.raises(tbfem.InputError, match="combinations"):
        made([f"{kind}{number}" for kind in "LSWT" for number in range(100)], combinations="EN 1990")
