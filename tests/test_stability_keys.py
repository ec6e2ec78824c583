"""The keys of a section that the buckling checks read."""

import pytest

import tbfem
from tbfem.quantities.units import SYSTEMS
from tbfem.writers.text.inputs import section_blocks

WEB = {"width": "5 in", "thickness": "0.1 in", "edges": 2, "role": "Web"}
KEYS = {
    "torsion_constant": "1 in4",
    "warping_constant": "2 in^6",
    "plastic_modulus": "3 in3",
    "monosymmetry": "-1 in",
    "shear_centre": "2 in",
    "load_height": "-3 in",
    "walls": [WEB],
}
PIECE = {"area": 1150, "inertia": 3.2e6, "to_exterior": 72, "to_interior": 78}
FACE = {"area": 400, "inertia": 9000, "air_side": 10}
IN_MM = (25.4**4, 2 * 25.4**6, 3 * 25.4**3, -25.4, 50.8, -76.2)


def model_of(section):
    return tbfem.Model(
        units="mm-N",
        sections={"s": section},
        beam={"length": 3000},
        supports=[{"at": 0, "type": "fixed"}],
        loads=[{"type": "point", "at": 3000, "force": 1}],
    )


def resolved(section):
    return tbfem.solve(model_of(section)).problem.member.section


def test_one_piece_keeps_the_whole_of_each_property():
    *numbers, (wall,) = resolved(PIECE | KEYS).piece.stability
    assert numbers == pytest.approx(IN_MM)
    assert wall == (pytest.approx(127), pytest.approx(2.54), 2, "web")


def test_each_face_has_its_own():
    section = resolved({"exterior": FACE, "interior": FACE | KEYS, "centroid_distance": 50, "core": {"stiffness": 9}})
    assert section.exterior.stability == (*[None] * 6, ())
    assert section.interior.stability[:6] == pytest.approx(IN_MM)
    shown = str(list(section_blocks(section, SYSTEMS["mm-N"])))
    assert "537.072 cm⁶" in shown
    assert "interior walls[0]" in shown


def test_they_survive_saving(tmp_path):
    model = model_of(PIECE | KEYS)
    tbfem.save(model, tmp_path / "m.toml")
    assert tbfem.load(tmp_path / "m.toml").sections == model.sections


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"torsion_constant": 0}, "torsion_constant.*greater than zero"),
        ({"warping_constant": "1 in4"}, "warping_constant"),
        ({"walls": [WEB | {"edges": 3}]}, r"walls\[0\].edges.*1 or 2"),
        ({"walls": [WEB | {"edges": True}]}, "1 or 2"),
        ({"walls": [WEB | {"role": "lip"}]}, "role"),
        ({"walls": [WEB | {"width": 1}]}, r"walls\[0\] is thicker"),
    ],
)
def test_bad_values_are_refused(change, words):
    with pytest.raises(tbfem.InputError, match=words):
        resolved(PIECE | change)
