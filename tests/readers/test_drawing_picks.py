"""Parts picked by number, from two profiles that a gasket joins. The first has a bead on its interior face."""

import json
import pickle
import subprocess
import sys

import ezdxf
import pytest

from tbfem import InputError, UnclearPartsError, read_drawing
from tbfem.model.sections import DrawnSection
from tbfem.readers.drawn_section import read_model_drawing

BOXES = [
    ("alu", 0, 0, 50, 10), ("alu", 56, 0, 106, 10), ("alu", 0, 34, 50, 42), ("alu", 56, 34, 106, 42),
    ("pa", 5, 10, 7, 34), ("pa", 43, 10, 45, 34), ("pa", 61, 10, 63, 34), ("pa", 99, 10, 101, 34),
    ("epdm", 50, 35, 56, 41), ("alu", -3, 0, 0, 10),
]  # fmt: skip
FIRST = {"exterior_region": 3, "interior_region": 1, "core_region": [5, 6]}


def draw(path, boxes):
    document = ezdxf.new(units=4)
    for layer, left, bottom, right, top in boxes:
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    document.saveas(path)
    return path


@pytest.fixture
def detail(tmp_path):
    return draw(tmp_path / "detail.dxf", BOXES)


@pytest.mark.parametrize("options", [{}, {"exterior": "bottom"}, {"core_layer": "pa"}, {"core_region": 99}])
@pytest.mark.parametrize("step", [1, -1])
def test_a_refusal_holds_the_regions_under_the_same_numbers(tmp_path, options, step):
    with pytest.raises(UnclearPartsError, match=r'region 9: 36 mm², on layer "epdm"') as refusal:
        read_drawing(draw(tmp_path / "a.dxf", BOXES[::step]), **options)
    regions = pickle.loads(pickle.dumps(refusal.value)).drawing.regions
    assert [(region.number, region.layers, region.centroid) for region in regions] == [
        (number, (layer,), pytest.approx(((left + right) / 2, (bottom + top) / 2)))
        for number, (layer, left, bottom, right, top) in enumerate(BOXES, 1)
    ]


@pytest.mark.parametrize("keys", [list(FIRST), ["core_region"], ["exterior_region", "interior_region"]])
def test_whole_and_partial_picks_give_the_profile(detail, keys):
    drawing = read_drawing(detail, **{key: FIRST[key] for key in keys})
    section = drawing.section
    found = (section.exterior.area, section.interior.area, section.centroid_distance, section.core_width)
    assert found == pytest.approx((400, 500, 33, 4))
    assert "left out of the section: regions 2, 4, 7, 8, 9 and 10." in " ".join(drawing.notes)


@pytest.mark.parametrize(
    ("picks", "message"),
    [
        ({"core_region": 0}, "0 is not a region"),
        ({"core_region": [5, 11]}, "has 10 regions"),
        ({"core_region": "5"}, "is not a region"),
        ({"core_region": [5, 5]}, "picked twice"),
        ({"core_region": 3}, "picked twice, for the exterior and for the core"),
        ({"exterior_region": [3, 4], "interior_region": [1, 2], "core_region": [5, 7]}, "one connected profile"),
        ({"interior_region": 2}, "one connected profile"),
        ({"exterior_region": 1, "interior_region": 3}, "--exterior bottom"),
        ({"exterior_region": [3, 6], "core_region": 5}, "faces touch"),
    ],
)
def test_bad_picks_are_refused(detail, picks, message):
    with pytest.raises(InputError, match=message):
        read_drawing(detail, **FIRST | picks)


def test_a_model_picks_and_is_advised_by_its_keys(detail):
    keys = {"drawing": detail.name, "core": {"shear_modulus": "160 MPa"}}
    assert read_model_drawing(detail, DrawnSection(**keys, **FIRST)).section.core_width == pytest.approx(4)
    with pytest.raises(UnclearPartsError, match="exterior_region, interior_region and core_region"):
        read_model_drawing(detail, DrawnSection(**keys))
    with pytest.raises(InputError, match='exterior_side = "top"'):
        read_model_drawing(detail, DrawnSection(**keys, **FIRST, exterior_side="bottom"))


def test_a_refused_command_still_plots_and_prints_the_regions(detail):
    plot = detail.with_suffix(".svg")
    command = [sys.executable, "-m", "tbfem", "section", detail, "--json", "--plot", plot]
    done = subprocess.run(command, capture_output=True, check=False)
    data = json.loads(done.stdout)
    assert (done.returncode, data["section"], data["regions"][8]["layers"]) == (2, None, ["epdm"])
    assert b"--core-region" in done.stderr
    assert b"pick the parts by number" in plot.read_bytes()
