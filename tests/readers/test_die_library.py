"""Generated makers' dies: most are read with no option but units and side, and none is read wrongly."""

import pytest
from die_generator import TURNS, random_die
from shapely import box
from shapely.affinity import translate

from tbfem.errors import InputError
from tbfem.readers.drawing import read_drawing


def read(die, folder, **options):
    """Return the drawing if it gives a section, which must then be the true one."""
    die.save(folder / "die.dxf")
    try:
        drawing = read_drawing(folder / "die.dxf", **{"drawing_units": "mm", "exterior": die.side, **options})
    except InputError:
        return None
    if (section := drawing.section) is None:
        return None
    faces = [value for face in (section.exterior, section.interior) for value in (face.area, face.inertia)]
    found = [*faces, section.centroid_distance, section.core_depth, section.core_width]
    assert found == pytest.approx(die.truth(), rel=2e-4)
    return drawing


@pytest.mark.parametrize("first", [0, 100])
def test_nine_in_ten_are_read_and_none_wrongly(tmp_path, first):
    count = 0
    for die in map(random_die, range(first, first + 100)):
        if drawing := read(die, tmp_path):
            count += 1
            assert sum("left out as foam" in note for note in drawing.notes) == die.foams
            assert sum("may slide" in note for note in drawing.notes) == 2 * die.jointed
            assert not any("unlikely" in note for note in drawing.notes)
    assert count >= 90


def test_a_side_at_right_angles_gives_no_section(tmp_path):
    for die in map(random_die, range(300, 320)):
        across = next(side for side, turn in TURNS.items() if turn == 1j * TURNS[die.side])
        assert read(die, tmp_path, exterior=across) is None


def test_the_layer_of_the_cores_contours_may_be_named(tmp_path):
    dies = [die for die in map(random_die, range(400, 420)) if die.layers]
    count = sum(bool(read(die, tmp_path, core_layer=f"{die.layers['plastic']} {die.drawn_as[0]}")) for die in dies)
    assert count >= 0.9 * len(dies)


def _between(die, left, right):
    """Return a block that fills the break's whole depth."""
    block = box(left, -2.5, right, die.gap + 2.5)
    for part, _, shape in die.shapes:
        block = block - shape if part else block
    return block


def _extent(die):
    bounds = [shape.bounds for _, _, shape in die.shapes]
    return min(each[1] for each in bounds), max(each[2] for each in bounds), max(each[3] for each in bounds)


def _copy(die, right, up, without=None):
    return [(material, translate(shape, right, up)) for part, material, shape in die.shapes if part != without]


INTRUDERS = {
    "metal bridge": lambda die: [("metal", _between(die, 2, 4))],
    "gasket across the break": lambda die: [("rubber", _between(die, -die.width / 2 + 0.9, -die.width / 2 + 1.9))],
    "foam against both faces": lambda die: [("foam", _between(die, -4.5, 4.5))],
    "foam against one face": lambda die: [("foam", box(-4.5, -2.5, 4.5, die.gap / 2))],
    "cover": lambda die: [("metal", box(-10, _extent(die)[2], 10, _extent(die)[2] + 2))],
    "bead": lambda die: [("metal", box(-10, _extent(die)[0] - 12, -8, _extent(die)[0]))],
    "sash that touches": lambda die: _copy(die, _extent(die)[1] + die.width / 2, 0),
    "sash apart": lambda die: _copy(die, 200, 9),
    "sash in series": lambda die: _copy(die, 0, _extent(die)[2] - _extent(die)[0]),
}


@pytest.mark.parametrize("kind", INTRUDERS)
def test_what_does_not_belong_is_refused_or_left_out(tmp_path, kind):
    for seed in range(500, 508):
        die = random_die(seed)
        die.shapes = [each for each in die.shapes if each[0]]
        die.shapes += [(None, material, shape) for material, shape in INTRUDERS[kind](die)]
        drawing = read(die, tmp_path)
        assert drawing is None or kind.startswith("foam")
