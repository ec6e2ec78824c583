"""Mechanisms, and contact in gaps."""

from itertools import product
from math import inf

import numpy as np
import pytest
from beams import assert_fields_agree, fields_at, forces, line, mullion, plain_beam, point, solved, supports
from pytest import approx

import tbfem
from tbfem.errors import Kind, kind_of


def refusal(model, cases=None):
    with pytest.raises(tbfem.UnstableError) as caught:
        tbfem.solve(model, cases)
    return str(caught.value)


@pytest.mark.parametrize("core", [0, 1e-9, 33, 1e15])
@pytest.mark.parametrize(("units", "unit"), [("mm-N", "mm"), ("m-kN", "m"), ("in-lbf", "in"), ("in-kip", "in")])
def test_a_mechanism_is_refused_with_what_moves(core, units, unit):
    one_pin = mullion(core=core, units=units, supports=supports(500))
    assert f"the beam can turn about the support at 500 {unit}" in refusal(one_pin)
    pins = [{"at": at, "type": "pin"} for at in (0, 3000)]
    hinged = mullion(core=core, units=units, supports=pins, joints=[{"at": 1000, "type": "hinge"}])
    assert f"the piece from 0 to 1000 {unit} can turn about the support at 0 {unit}" in refusal(hinged)


def test_a_loose_end_piece_is_named_with_its_cure():
    model = mullion(7600, supports=supports(0, 3500), joints=[{"at": 4100, "type": "splice"}])
    assert refusal(model) == (
        "the piece from 4100 to 7600 mm can turn about the splice at 4100 mm.\n"
        "  Give it a support, or make the joint a sleeve."
    )
    assert forces(solved(model.replace(joints=[{"at": 4100, "type": "sleeve"}])))[1] == approx(7600**2 / 2 / 3500)


def test_a_beam_with_no_support_is_refused():
    assert "can move inward and outward" in refusal(mullion(supports=[]))


def test_an_axial_load_that_nothing_holds_is_refused():
    pull = {"type": "axial", "at": 1000, "force": 50, "face": "exterior"}
    assert "pushes the beam from 0 to 3000 mm along x with 50 N" in refusal(
        mullion(supports=supports(0, 3000, first="roller"), loads=[pull])
    )
    assert "pushes the exterior face" in refusal(mullion(core=0, loads=[pull]))


def gapped(at, inward=0.0, outward=0.0, **keys):
    return {"at": at, "type": "roller", "gap": {"inward": inward, "outward": outward}, **keys}


@pytest.mark.parametrize(
    ("force", "state", "reaction"), [(1, "open", 0), (3, "closed inward", 1.5), (-5, "closed outward", -2)]
)
def test_a_gap_bears_only_after_its_travel(force, state, reaction):
    """The span's stiffness at its middle is 48·EI/L³ = 150, so the gaps close under 1.5 and −3."""
    case = solved(plain_beam(4, supports=[*supports(0, 4), gapped(2, 0.01, 0.02)], loads=[point(2, force)]))
    assert (case.reactions[1].gap, case.reactions[1].force) == (state, approx(reaction))


def test_a_settlement_moves_the_middle_of_a_gap():
    settlement = {"type": "settlement", "at": 2, "deflection": 0.03}
    case = solved(plain_beam(4, supports=[*supports(0, 4), gapped(2, 0.01, 0.01)], loads=[settlement]))
    assert (case.deflection(2), case.reactions[1].force) == approx((0.02, -3))


def one_sided(**tables):
    loads = [line(1, case="dead"), line(-0.5, case="suction")]
    return plain_beam(4, supports=[gapped(0, outward=inf), gapped(4, outward=inf)], loads=loads, **tables)


def test_a_case_that_lifts_off_only_on_its_own_is_skipped_with_a_warning():
    result = tbfem.solve(one_sided(combinations={"both": {"dead": 1, "suction": 1}}))
    assert list(result) == ["dead", "both"]
    assert forces(result["both"]) == approx([1, 1])
    assert any('"suction" lifts the beam off' in warning for warning in result.warnings)
    assert '"suction" lifts the beam off' in refusal(result.model, "suction")


def test_a_combination_that_lifts_off_is_refused_by_name():
    assert 'combination "storm" lifts the beam off' in refusal(
        one_sided(combinations={"storm": {"dead": 1, "suction": 3}})
    )


def test_a_beam_whose_loads_cancel_floats_on_its_supports_with_a_warning():
    result = tbfem.solve(one_sided(combinations={"calm": {"dead": 1, "suction": 2}}), "calm")
    assert [(reaction.force, reaction.gap) for reaction in result["calm"].reactions] == [(0, "open")] * 2
    assert result["calm"].deflection.peak.value == 0
    assert [kind_of(warning) for warning in result.warnings].count(Kind.FLOATS) == 1


def random_gapped_beam(seed):
    rng = np.random.default_rng(seed)
    positions = np.cumsum([0, *rng.uniform(500, 2000, 4)]).tolist()
    held = [
        gapped(at, *(float(rng.choice([0, inf, *rng.uniform(0, 3, 3)])) for _ in range(2)))
        | ({"deflection": 2000} if rng.random() < 0.2 else {})
        for at in positions
    ]
    for index in rng.choice(5, rng.integers(1, 3), replace=False):
        del held[index]["gap"]
    loads = [point(float(at), float(rng.normal() * 4000)) for at in rng.uniform(0, positions[-1], 4)]
    return mullion(positions[-1], supports=held, loads=loads)


def states_that_hold(model):
    """Solve every state as a beam without gaps, and keep those in which no support pulls and none is passed."""
    with_gaps = [support for support in model.supports if support.gap]
    for sides in product((-1, 0, 1), repeat=len(with_gaps)):
        closed = {
            s: s.gap.inward if side > 0 else -s.gap.outward for s, side in zip(with_gaps, sides, strict=True) if side
        }
        if inf in map(abs, closed.values()):
            continue
        trial = model.replace(
            supports=[s.replace(gap=None) for s in model.supports if s in closed or not s.gap],
            loads=[*model.loads, *({"type": "settlement", "at": s.at, "deflection": d} for s, d in closed.items())],
        )
        try:
            case = solved(trial)
        except tbfem.UnstableError:
            continue
        force = {reaction.at: reaction.force for reaction in case.reactions}
        if all(
            side * force[s.at] > 0 if side else -s.gap.outward < case.deflection(s.at) < s.gap.inward
            for s, side in zip(with_gaps, sides, strict=True)
        ):
            yield sides, case


@pytest.mark.parametrize("seed", range(60))
def test_contact_ends_at_the_one_state_that_trying_them_all_finds(seed):
    model = random_gapped_beam(seed)
    holding = list(states_that_hold(model))
    if not holding:
        assert "lifts the beam off" in refusal(model)
        return
    ((sides, expected),), case = holding, solved(model)
    names = {1: "closed inward", 0: "open", -1: "closed outward"}
    assert [reaction.gap for reaction in case.reactions if reaction.gap] == [names[side] for side in sides]
    x = np.linspace(0, model.beam.length, 41)
    assert_fields_agree(fields_at(case, x), fields_at(expected, x))
