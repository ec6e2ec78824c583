"""Drawings and meshes as files: formats, units, damage and limits."""

import contextlib
import math

import meshio
import numpy as np
import pytest
from drawings import areas, assert_is_the_mullion, box, gmsh_text, mullion_mesh
from hypothesis import given, settings, strategies as st

from tbfem import limits
from tbfem.errors import InputError
from tbfem.readers.drawing import read_drawing


def read_content(path, content, **options):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_drawing(path, **options)


def bare_dxf(entities, header=""):
    return f"{header}0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"


CIRCLE = "0\nCIRCLE\n8\n{}\n10\n0\n20\n0\n40\n20\n"


def test_a_binary_dxf_is_read(sketch):
    sketch.mullion()
    sketch.document.saveas(sketch.path, fmt="bin")
    drawing = read_drawing(sketch.path)
    assert_is_the_mullion(drawing)
    assert drawing.unit == "mm"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \n"])
def test_a_dxf_is_read_however_it_was_saved(sketch, encoding, line_end):
    sketch.mullion(("außen", "innen", "Steg"))
    sketch.document.saveas(sketch.path)
    content = sketch.path.read_text("utf-8").replace("\n", line_end).encode(encoding)
    assert_is_the_mullion(read_content(sketch.path, content, exterior_layer="AUSSEN"))


@pytest.mark.parametrize("name", ["Мост", r"\U+041C\U+043E\U+0441\U+0442"])
def test_an_old_dxf_names_layers_in_its_code_page(tmp_path, name):
    header = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n0\nENDSEC\n"
    content = bare_dxf(CIRCLE.format(name), header).encode("cp1251")
    assert read_content(tmp_path / "a.dxf", content, drawing_units="mm", core_layer="мост").regions[0].part == "core"


def test_a_drawing_without_units_asks_for_them(sketch):
    sketch.document.units = 0
    sketch.outline(box(0, 0, 2, 4))
    with pytest.raises(InputError, match="--drawing-units"):
        sketch.read()
    assert sketch.read(drawing_units="Inches").unit == "in"


def test_a_drawing_without_a_header_is_not_taken_for_metres(tmp_path):
    with pytest.raises(InputError, match="--drawing-units"):
        read_content(tmp_path / "a.dxf", bare_dxf(CIRCLE.format(0)))


@pytest.mark.parametrize("variables", [None, "9\n$INSUNITS\n70\n4\n", "9\n$ACADVER\n1\nAC1009\n"])
def test_a_new_entity_under_an_old_header_keeps_its_layer_and_stays_closed(tmp_path, variables):
    header = f"0\nSECTION\n2\nHEADER\n{variables}0\nENDSEC\n" if variables else ""
    polyline = "0\nLWPOLYLINE\n100\nAcDbEntity\n8\ncore\n100\nAcDbPolyline\n90\n4\n70\n1\n"
    polyline += "".join(f"10\n{x}\n20\n{y}\n" for x, y in box(0, 0, 50, 100))
    (region,) = read_content(tmp_path / "a.dxf", bare_dxf(polyline, header), drawing_units="mm").regions
    assert (region.part, region.area) == ("core", 5000)


def test_a_doubtful_or_overridden_unit_is_pointed_out(sketch):
    sketch.document.units = 1
    sketch.mullion()
    assert "measures 110 in, which is unusual" in sketch.read().notes[-1]
    assert "although its header says in" in sketch.read(drawing_units="mm").notes[0]


@pytest.mark.parametrize("names", [("exterior", "interior", "core"), ("cap", "box", "strut")])
def test_a_gmsh_mesh_gives_the_section_and_needs_units(tmp_path, names):
    path = tmp_path / "die.msh"
    assert_is_the_mullion(read_content(path, gmsh_text(names).encode("utf-16"), drawing_units="mm"))
    with pytest.raises(InputError, match="--drawing-units"):
        read_drawing(path)


def test_a_binary_gmsh_mesh_is_read(tmp_path):
    meshio.gmsh.write(tmp_path / "die.msh", mullion_mesh(), "2.2", binary=True)
    assert_is_the_mullion(read_drawing(tmp_path / "die.msh", drawing_units="mm"))


def test_gmsh_4_names_groups_and_curves_second_order_edges(tmp_path):
    """A parabolic edge adds two thirds of its chord × its rise."""
    text = (
        '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 7 "core"\n$EndPhysicalNames\n'
        "$Entities\n0 0 1 0\n1 0 -3 0 30 60 0 1 7 0\n$EndEntities\n$Nodes\n1 6 1 6\n2 1 0 6\n1\n2\n3\n4\n5\n6\n"
        "0 0 0\n30 0 0\n0 60 0\n15 -3 0\n15 30 0\n0 30 0\n$EndNodes\n"
        "$Elements\n1 1 1 1\n2 1 9 1\n1 1 2 3 4 5 6\n$EndElements\n"
    )
    (region,) = read_content(tmp_path / "die.msh", text, drawing_units="mm").regions
    assert (region.part, region.area) == ("core", pytest.approx(900 + 2 / 3 * 30 * 3, rel=1e-4))


@pytest.mark.parametrize("suffix", [".inp", ".vtu", ".vtk"])
def test_other_mesh_formats_keep_their_named_sets(tmp_path, suffix):
    tagged = mullion_mesh()
    tags = tagged.cell_data["gmsh:physical"][0]
    sets = {name: [np.flatnonzero(tags == tag)] for name, (tag, _) in tagged.field_data.items()}
    meshio.write(tmp_path / f"die{suffix}", meshio.Mesh(tagged.points, tagged.cells, cell_sets=sets))
    drawing = read_drawing(tmp_path / f"die{suffix}", drawing_units="mm")
    assert_is_the_mullion(drawing)
    assert drawing.notes == ()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 -30.0 100.0 0", "1 -30.0 100.0 5", "not flat"),
        ("1 -30.0 100.0 0", "1 nan 100.0 0", "not a number"),
        ("1 -30.0 100.0 0", "2000000000 -30.0 100.0 0", "Renumber"),
        ("1 -30.0 100.0 0", "29 -30.0 100.0 0", "node that is not defined"),
        ("1 3 2 1 1 1 2 3 4", "1 4 2 1 1 1 2 3 4", "tetra elements"),
        ("1 3 2 1 1 1 2 3 4", "1 3 2 1 1 1 3 2 4", "twisted"),
        ("$Elements\n7", "$Elements\n6", "announces 6 elements but has 7"),
        ("$EndElements\n", "", "cut short"),
    ],
)
def test_a_mesh_that_is_no_cross_section_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_content(tmp_path / "die.msh", gmsh_text().replace(old, new), drawing_units="mm")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dxf", b"", "not a DXF"),
        ("a.dwg", b"AC1032\0\0\0\0", "Save it as DXF"),
        ("a.pdf", b"%PDF-1.7", "Use .dxf, .msh"),
        ("a.dxf", bare_dxf(""), "no closed outline"),
        ("a.dxf", bare_dxf(CIRCLE.format(0))[:-12], "damaged DXF"),
        ("a.dxf", bare_dxf(CIRCLE.format(0).replace("40\n20", "40\n20,5")), "damaged DXF"),
        ("a.dxf", bare_dxf(CIRCLE.format(0).replace("10\n0", "10\n1e200")), "too far from the origin"),
        ("a.vtu", b"<VTKFile", "damaged .vtu mesh"),
        ("a.inp", b"*INCLUDE, INPUT=b.inp\n", "includes another file"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_in_silence(tmp_path, capfd, caplog, name, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_content(tmp_path / name, content, drawing_units="mm")
    assert refusal.value.source == str(tmp_path / name)
    assert (*capfd.readouterr(), caplog.text) == ("", "", "")


def nest_blocks(sketch, depth, copies):
    sketch.document.blocks.new("0").add_circle((0, 0), 20)
    for level in range(1, depth):
        block = sketch.document.blocks.new(str(level))
        for _ in range(copies):
            block.add_blockref(str(level - 1), (0, 0))
    return sketch.space.add_blockref(str(depth - 1), (0, 0))


def test_blocks_nest_to_the_limit(sketch):
    nest_blocks(sketch, limits.BLOCK_DEPTH, 1)
    assert areas(sketch.read()) == pytest.approx([math.pi * 400], rel=1e-4)


@pytest.mark.parametrize(
    ("depth", "copies", "grid", "message"),
    [(limits.BLOCK_DEPTH + 1, 1, 1, "nested deeper"), (15, 10, 1, "expand to more"), (1, 1, 30_000, "expand to more")],
)
def test_blocks_past_a_limit_are_refused(sketch, depth, copies, grid, message):
    nest_blocks(sketch, depth, copies).grid((grid, grid), (1, 1))
    with pytest.raises(InputError, match=message):
        sketch.read()


def test_a_block_that_contains_itself_is_refused(sketch):
    nest_blocks(sketch, 2, 1)
    sketch.document.blocks["0"].add_blockref("1", (0, 0))
    with pytest.raises(InputError, match='block "1" contains itself'):
        sketch.read()


@pytest.mark.parametrize(
    ("entity", "count", "message"),
    [
        ("0\nPOINT\n", limits.DRAWING_ENTITIES, "limit of .* entities"),
        (CIRCLE.format(0), 1000, "limit of .* points"),
        ("0\nLINE\n10\n{0}\n20\n0\n11\n-{0}\n21\n9\n", 3000, "too many lines"),
    ],
)
def test_too_much_is_refused(tmp_path, entity, count, message):
    with pytest.raises(InputError, match=message):
        read_content(tmp_path / "a.dxf", bare_dxf("".join(map(entity.format, range(count)))), drawing_units="in")


POINTS = st.tuples(*[st.sampled_from([0, 1e-6, 0.02, 10, 20, 30, 40])] * 2)
SHAPES = st.tuples(st.lists(POINTS, min_size=1, max_size=5), st.booleans(), st.sampled_from(["0", "0", "core"]))


@settings(max_examples=100)
@given(shapes=st.lists(SHAPES, max_size=6))
def test_any_lines_give_regions_or_our_own_error(tmp_path_factory, shapes):
    entities = "".join(
        f"0\nPOLYLINE\n8\n{layer}\n66\n1\n70\n{closed:d}\n"
        + "".join(f"0\nVERTEX\n10\n{x}\n20\n{y}\n" for x, y in points)
        + "0\nSEQEND\n"
        for points, closed, layer in shapes
    )
    with contextlib.suppress(InputError):
        drawing = read_content(tmp_path_factory.getbasetemp() / "any.dxf", bare_dxf(entities), drawing_units="mm")
        assert all(0 < region.area <= 40**2 and region.inertia > 0 for region in drawing.regions)


@settings(max_examples=100)
@given(line=st.integers(0, 47), words=st.lists(st.sampled_from(["0", "-1", "3", "99", "1e999", "x", "$Nodes"])))
def test_a_damaged_mesh_gives_regions_or_our_own_error(tmp_path_factory, line, words):
    lines = gmsh_text().split("\n")
    lines[line] = " ".join(words)
    with contextlib.suppress(InputError):
        drawing = read_content(tmp_path_factory.getbasetemp() / "any.msh", "\n".join(lines), drawing_units="mm")
        assert all(0 < region.inertia < math.inf for region in drawing.regions)
