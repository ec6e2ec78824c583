"""Torsion, warping, plastic and shear-centre properties, against closed forms and sectionproperties."""

import json
import math
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import ezdxf
import pytest
import shapely
from pytest import approx
from shapely import Point, Polygon, box
from shapely.affinity import rotate, translate

import tbfem
from tbfem.quantities.units import SYSTEMS
from tbfem.readers.drawing import torsion
from tbfem.resolve import resolve
from tbfem.writers.drawn_section import drawing_data, drawing_text

MODELS = Path(__file__).parents[2] / "models"
TEE = box(-30, -0.5, 30, 0.5) | box(-0.5, -100, 0.5, 0)
BEAM = """units = "mm-N"
beam = { length = 3000 }
supports = [{ at = 0, type = "pin" }, { at = 3000, type = "roller" }]
loads = [{ type = "line", intensity = 1 }]
"""
DESIGN = '[design]\ncode = "ADM"\nalloy = "6063-T6"\n'


@pytest.fixture
def draw(tmp_path):
    def draw(*shapes, **layers):
        document = ezdxf.new(units=4)
        for layer, drawn in ({"0": shapes} | layers).items():
            for ring in shapely.get_rings(list(drawn)) if drawn else ():
                document.modelspace().add_lwpolyline(ring.coords[:-1], close=True, dxfattribs={"layer": layer})
        document.saveas(tmp_path / "die.dxf")
        return tmp_path / "die.dxf"

    return draw


def piece(path, **options):
    return tbfem.read_drawing(path, region=1, **options).stability.one_piece


def load(path, keys="", design=DESIGN):
    path.with_name("model.toml").write_text(f'{BEAM}[sections.die]\ndrawing = "die.dxf"\n{keys}\n{design}')
    return tbfem.load(path.with_name("model.toml"))


@pytest.mark.parametrize("depth", [10, 20, 100, 400])
def test_a_bar_is_just_below_the_series(draw, depth):
    series = sum(math.tanh(n * math.pi * depth / 20) / n**5 for n in range(1, 200, 2))
    true = depth * 10**3 / 3 * (1 - 192 / math.pi**5 * 10 / depth * series)
    found = piece(draw(box(0, 0, 10, depth)))
    assert 0.995 * true < found.torsion_constant <= true
    assert found.plastic_modulus == approx(10 * depth**2 / 4)
    assert (found.shear_centre, found.monosymmetry) == (0, 0)


def test_a_round_tube_and_the_same_with_a_slit(draw):
    tube = Point(0, 0).buffer(30, 256) - Point(0, 0).buffer(28, 256)
    closed = piece(draw(tube))
    assert closed.torsion_constant == approx(math.pi / 2 * (30**4 - 28**4), rel=2e-3)
    assert closed.plastic_modulus == approx(4 / 3 * (30**3 - 28**3), rel=1e-4)
    slit = piece(draw(tube - box(-0.02, -40, 0.02, 0)))
    assert slit.torsion_constant == approx(2 * math.pi * 29 * 2**3 / 3, rel=0.015)
    assert slit.shear_centre == approx(2 * 29, rel=5e-3)
    assert slit.warping_constant == approx(2 * math.pi * 2 * 29**5 * (math.pi**2 / 3 - 2), rel=5e-3)


def test_a_thin_channel(draw):
    path = draw(box(-0.5, -50.5, 40, 50.5) - box(0.5, -49.5, 40, 49.5))
    found = piece(path, exterior="left")
    assert found.torsion_constant == approx(180 / 3, rel=0.01)
    assert found.warping_constant == approx(40**3 * 100**2 / 12 * (120 + 200) / (240 + 100), rel=5e-3)
    assert found.shear_centre == approx(3 * 40**2 / (240 + 100) + 40**2 / 180, rel=2e-3)
    assert "lies 23 mm to one side" in tbfem.read_drawing(path).stability.notes[0]


def test_a_thin_i_with_its_larger_flange_outside(draw):
    found = piece(draw(TEE | box(-15, -100.5, 15, -99.5)))
    large, small, centroid = 60**3 / 12, 30**3 / 12, (100 * 50 + 30 * 100) / 190
    assert found.warping_constant == approx(100**2 * large * small / (large + small), rel=5e-3)
    assert found.shear_centre == approx(centroid - 100 * small / (large + small), rel=2e-3)
    assert found.monosymmetry > 0


@pytest.mark.parametrize(
    ("side", "turn", "sign"), [("top", 0, 1), ("bottom", 0, -1), ("left", 90, 1), ("right", 90, -1)]
)
def test_a_thin_tee_whichever_way_it_is_drawn(draw, side, turn, sign):
    found = piece(draw(translate(rotate(TEE, turn), 1e5, -3e4)), exterior=side)
    up, down = 5000 / 160, 100 - 5000 / 160
    inertia = 60 * up**2 + (up**3 + down**3) / 3
    wagner = (down**4 - up**4) / 4 - 60 * up**3 - up * 60**3 / 12
    assert found.shear_centre == approx(sign * up, rel=5e-3)
    assert found.monosymmetry == approx(sign * (wagner / inertia + 2 * up), rel=5e-3)
    assert found.plastic_modulus == approx(60 * 20 + 20**2 / 2 + 80**2 / 2, rel=5e-3)


@pytest.mark.parametrize(("die", "face"), [("strut_mullion", "exterior"), ("poured_mullion", "interior")])
def test_the_shipped_dies_against_sectionproperties(die, face):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry

    drawing = tbfem.read_drawing(MODELS / f"{die}.dxf")
    (region,) = (region for region in drawing.regions if region.part == face)
    shape = Polygon(region.outline, region.holes)
    peer = Section(Geometry(shape.simplify(1e-3 * shape.area / shape.length)).create_mesh(shape.area / 500))
    peer.calculate_geometric_properties()
    peer.calculate_warping_properties()
    peer.calculate_plastic_properties()
    found, near = getattr(drawing.stability, face), 2e-3 * math.sqrt(shape.envelope.area)
    assert 0.985 * peer.get_j() < found.torsion_constant < 1.001 * peer.get_j()
    assert found.warping_constant == approx(peer.get_gamma(), rel=0.01)
    assert found.plastic_modulus == approx(peer.get_s()[0], rel=1e-3)
    assert found.shear_centre == approx(peer.get_sc_t()[1] - peer.get_c()[1], abs=near)
    assert found.monosymmetry == approx(peer.get_beta()[0], abs=2 * near)


def test_no_cell_is_closed_by_the_core_or_by_a_snapped_part(draw):
    channel, lid = box(0, 0, 60, 40) - box(2, 0, 58, 38), box(0, -2, 60, 0)
    struts = [box(0, -22, 2, -2), box(58, -22, 60, -2)]
    inner = box(0, -62, 60, -22) - box(2, -60, 58, -22)
    path = draw(outer=[channel], lid=[lid], struts=struts, inner=[inner])
    found = tbfem.read_drawing(path, exterior_region=[1, 3], interior_region=2, core_region=[4, 5]).stability
    assert found.interior.torsion_constant == approx(136 * 2**3 / 3, rel=0.01)
    assert found.exterior.torsion_constant == approx((136 + 60) * 2**3 / 3, rel=0.015)
    assert "may slide" in found.notes[0]


def test_the_json_the_block_and_a_model_agree(draw):
    path = draw(TEE)
    drawing = tbfem.read_drawing(path)
    found, inches = asdict(drawing.stability.one_piece), SYSTEMS["in-lbf"]
    data = json.loads(json.dumps(drawing_data(drawing, inches)))["one_piece"]
    path.with_name("pasted.toml").write_text(BEAM + drawing_text(drawing, inches, "die"))
    pasted = resolve(tbfem.load(path.with_name("pasted.toml"))).member.sections[0].interior.stability
    section = load(path).sections["die"]
    for (key, value), power in zip(found.items(), (4, 6, 3, 1, 1), strict=True):
        assert data[key] == approx(value / 25.4**power)
        assert getattr(pasted, key) == approx(value, rel=1e-5)
        assert getattr(section, key) == approx(value)


def test_a_model_overrides_them(draw):
    model = load(draw(TEE), "torsion_constant = 7\nshear_centre = 0\ninertia = 1e5")
    section = model.sections["die"]
    assert (section.torsion_constant, section.shear_centre, section.plastic_modulus) == (7, 0, None)
    assert any("plastic_modulus" in note for note in model.source.notes)


def test_a_failure_to_mesh_is_a_note(draw, monkeypatch):
    monkeypatch.setattr(torsion, "MOST_TRIANGLES", 10)
    model = load(draw(TEE))
    assert model.sections["die"].torsion_constant is None
    assert any("too intricate" in note for note in model.source.notes)


def test_a_model_with_no_code_is_not_meshed(draw):
    path = draw(TEE)
    assert load(path, design="").sections["die"].torsion_constant is None
    code = f"import sys, tbfem; tbfem.read_drawing({str(path)!r}); assert 'skfem' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=MODELS.parent)
