"""The ALUHD40/SH18 plate. Its resistances are in `verify`; these figures come from its corrected formulas."""

import pytest
from beams import line, mullion, problems_of
from pytest import approx

import tbfem


def test_each_force_alone_reaches_the_corrected_figure():
    resistances = tbfem.check_bracket(tbfem.load_plate(), units="m-kN").resistances
    assert (resistances["shear_alone"], resistances["tension_alone"]) == approx((18.03, 22.97), abs=0.01)


def test_each_utilisation_follows_its_formula():
    """A shear of over half the resistance leaves 1 − (2·V/Vrd − 1)² of the strength."""
    tension, shear = 5, 25
    moment = 0.123 * shear + 0.0603 * tension
    expected = {
        "gross_shear": shear / 41.99,
        "gross_section": (tension / 72.73 + moment / 3.636) / (1 - (2 * shear / 41.99 - 1) ** 2),
        "net_shear": shear / 34.85,
        "net_section": (tension / 113.54 + moment / 4.26) / (1 - (2 * shear / 34.85 - 1) ** 2),
        "bolts": ((tension / 4 + moment * 0.075 / 0.0125) ** 2 + (shear / 4) ** 2) ** 0.5 / 14.05,
        "neck_tension": tension / 29.09,
    }
    assert tbfem.check_bracket(tbfem.load_plate(), "5 kN", "-25 kN").loads[0].utilisations == approx(expected, rel=2e-3)


def test_the_user_is_told_where_the_published_domain_is_less_safe(run):
    finished = run("bracket", "-N", "30 kN", "--units", "m-kN")
    assert (finished.code, "FAIL" in finished.out) == (1, True)
    for words in (
        "22.97 kN on the bolts",
        "32.97 kN on the gross section",
        "inside the published domain, and yet fails",
    ):
        assert words in finished.err
    assert run("bracket", "-N", "10 kN", "-V", "5 kN").code == 0


@pytest.mark.parametrize(("swap", "forces"), [((), [3000, -500]), (("--swap",), [-500, 3000])])
def test_a_supports_reactions_can_be_checked(run, write, swap, forces):
    path = write(mullion(loads=[line(2), {"type": "axial", "at": 3000, "force": -500}]))
    (load,) = run("bracket", "--model", path, "--at", 0, *swap, "--json").json["loads"]
    assert [load["tension"], load["shear"]] == approx(forces)
    assert "is at no support" in run("bracket", "--model", path, "--at", 10).err


def test_a_plate_outside_the_method_is_refused():
    assert "class 4" in problems_of(tbfem.check_bracket, tbfem.load_plate().replace(thickness=2))
