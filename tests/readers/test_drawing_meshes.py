"""Meshes as Abaqus and Gmsh write them: faces of 60 × 10 and a core of 20 × 20."""

import struct
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import meshio
import pytest

from tbfem import InputError, read_drawing

CORNERS = [
    (0, 30), (60, 30), (60, 40), (0, 40), (20, 10), (40, 10), (40, 30), (20, 30), (0, 0), (60, 0), (60, 10), (0, 10),
    (30, 30), (30, 40),
]  # fmt: skip
NODES = "*Heading\nA die, 2\n*Node\n" + "".join(f"{n}, {x}., {y}\n" for n, (x, y) in enumerate(CORNERS, 1))
LEFT, RIGHT, CORE, INNER = "1, 1, 13, 14, 4\n", "2, 13, 2, 3, 14\n", "3, 5, 6, 7, 8\n", "4, 9, 10, 11, 12\n"
PLAIN = f"{NODES}*Element, type=CPS4\n{LEFT}{RIGHT}{CORE}{INNER}"
SETS = "*Elset, elset=core\n3\n*Elset, elset=interior\n4,\n"
PART = "*Part, name={}\n*Node\n1,0,0\n2,{w},0\n3,{w},{h}\n4,0,{h}\n*Element, type=CPE4R, elset=Set-1\n"
PART += "1,1,2,3,4\n*End Part\n"
ASSEMBLY = (
    PART.format("flat", w=60, h=10) + PART.format("bar", w=20, h=20) + "*Assembly, name=A\n"
    "*Instance, name=a, part=flat\n*End Instance\n*Instance, name=b, part=BAR\n20, 10, 0\n*End Instance\n"
    "*Instance, name=c, part=flat\n60, 40, 0\n60, 40, 0, 60, 40, 1, 180\n*End Instance\n"
)  # fmt: skip
INP = {
    "named twice": f"{NODES}*Element, type=CPS4, elset=exterior\n{LEFT}*Element, type=CPS4\n{CORE}{INNER}"
    f"*element,\n TYPE=cpe4, ELSET=Exterior\n{RIGHT}{SETS}",
    "generated": f"{PLAIN}{SETS}*Elset, elset=exterior, generate\n1, 2\n*Elset, elset=all, generate\n1, 99999999999\n",
    "nested": f'{PLAIN}{SETS}*Elset, elset="a, b"\n1\n** note\n*Elset, elset=exterior\n"a, b", 2\n',
    "continued": PLAIN.replace("13, 14, 4", "13,\n14, 4") + f"{SETS}*Elset, elset=exterior\n1,\n2\n",
    "gmsh": NODES
    + "*ELEMENT, type=T3D2, ELSET=Line1\n9, 1, 2\n"
    + "".join(f"*ELEMENT, type=CPS4, ELSET=Surface{row[0]}\n{row}" for row in (LEFT, RIGHT, CORE, INNER))
    + "*ELSET,ELSET=alu\n1, 2, 4, \n*ELSET,ELSET=pa\n3, \n*ELSET,ELSET=edge\n9\n",
    "instances": ASSEMBLY + "*End Assembly\n",
    "assembly sets": ASSEMBLY + "*Elset, elset=exterior, instance=c\n1\n*Elset, elset=core\nb.Set-1\n*End Assembly\n",
}


def read(path, content, **options):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_drawing(path, drawing_units="mm", **options)


def assert_is_the_die(drawing):
    section = drawing.section
    found = (section.exterior.area, section.interior.area, section.centroid_distance, section.core_width)
    assert found == pytest.approx((600, 600, 30, 20))
    assert len(drawing.regions) == 3


@pytest.mark.parametrize("name", INP)
def test_abaqus_sets_and_parts_are_read(tmp_path, name):
    assert_is_the_die(read(tmp_path / "die.inp", INP[name]))


@pytest.mark.parametrize(
    ("kind", "nodes", "area"),
    [("cps6", "1,2,4,5,9,8", 200), ("CPS8R", "1,2,3,4,5,6,7,8", 400), ("M3D9", "1,2,3,4,5,6,7,8,9", 400)],
)
def test_second_order_abaqus_elements_are_read(tmp_path, kind, nodes, area):
    points = "1,0,0\n2,2d1,0\n3,20,20\n4,,20\n5,10\n6,20,10\n7,10,20\n8,0,10\n9,10,10\n"
    (region,) = read(tmp_path / "a.inp", f"*node\n{points}*element,type={kind}\n1,{nodes}\n").regions
    assert region.area == pytest.approx(area)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "*Ngen\n1, 5\n", r"\*NGEN at line 23 cannot be read"),
        (PLAIN.replace("*Node", "*Node, system=C"), "cylindrical"),
        (PLAIN.replace("CPS4", "C3D4"), '"C3D4" elements'),
        (PLAIN.replace("CPS4", "CPS3"), "3 nodes of a CPS3"),
        (PLAIN + "5, 1, 2, 3, 99\n", "node that is not defined"),
        (PLAIN + LEFT, "element 1 a second time"),
        (PLAIN + "*Elset, elset=a\n7\n", "neither an element nor"),
        (PLAIN + SETS + "*Elset, elset=exterior\n1, 2, 3\n", "share elements"),
    ],
)
def test_what_abaqus_input_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path / "a.inp", text)


def saved_all(binary):
    """Format 4.1, with a point that is in no physical group."""

    def row(kinds, *values):
        return struct.pack(f"={kinds}", *values) if binary else " ".join(map(str, values)).encode() + b"\n"

    entities = row("4Q", 1, 0, 3, 0) + row("i3dQ", 1, 0, 0, 0, 0)
    nodes = row("4Q", 1, 12, 1, 12) + row("3iQ", 2, 1, 0, 12) + row("12Q", *range(1, 13))
    nodes += b"".join(row("3d", x, y, 0) for x, y in CORNERS[:12])
    elements = row("4Q", 4, 4, 1, 4) + row("3iQ", 0, 1, 15, 1) + row("2Q", 4, 1)
    for tag in (1, 2, 3):
        entities += row("i6dQiQ", tag, *[0] * 6, 1, tag, 0)
        elements += row("3iQ", 2, tag, 3, 1) + row("5Q", tag, *range(4 * tag - 3, 4 * tag + 1))
    sections = {
        b"MeshFormat": b"4.1 1 8\n" + row("i", 1) if binary else b"4.1 0 8",
        b"PhysicalNames": b'3\n2 1 "exterior"\n2 2 "core"\n2 3 "interior"',
        b"Entities": entities, b"Nodes": nodes, b"Elements": elements,
    }  # fmt: skip
    return b"".join(b"$%b\n%b\n$End%b\n" % (name, data, name) for name, data in sections.items())


@pytest.mark.parametrize("binary", [False, True])
def test_gmsh_4_with_save_all_is_read(tmp_path, binary):
    assert_is_the_die(read(tmp_path / "die.msh", saved_all(binary)))


def test_gmsh_2_with_save_all_is_refused_with_that_cause(tmp_path):
    text = (
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "core"\n$EndPhysicalNames\n'
        "$Nodes\n3\n1 0 0 0\n2 9 0 0\n3 0 9 0\n$EndNodes\n$Elements\n1\n1 2 2 0 1 1 2 3\n$EndElements\n"
    )
    with pytest.raises(InputError, match=r"Mesh\.SaveAll"):
        read(tmp_path / "die.msh", text)


def test_a_binary_vtk_needs_no_last_line_break(tmp_path):
    quads = [("quad", [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11]])]
    mesh = meshio.Mesh([(x, y, 0.0) for x, y in CORNERS], quads, cell_data={"CellEntityIds": [[1, 2, 3]]})
    meshio.vtk.write(path := tmp_path / "die.vtk", mesh, "4.2", binary=True)
    assert_is_the_die(read(path, path.read_bytes().removesuffix(b"\n")))


def test_threads_that_read_meshes_change_no_global_state(tmp_path):
    def state():
        return sys.stdout, sys.stderr, list(warnings.filters)

    def work(number):
        suffix, content = (".inp", INP["gmsh"]) if number % 2 else (".msh", saved_all(binary=False))
        assert_is_the_die(read(tmp_path / f"{number}{suffix}", content))
        return state()

    before = work(0)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(32))) == [before] * 32
    assert state() == before
