"""The command line as a script or a Windows user meets it: pipes, full disks, locked files and code pages."""

import io
import os
import subprocess
import sys
import tomllib
from contextlib import redirect_stdout

import pytest
from beams import MODELS

from tbfem.cli import main
from tbfem.writers.blocks import grid
from tbfem.writers.plain_letters import plain_letters
from tbfem.writers.terminal import show

HUANG_B = MODELS / "huang_b.toml"
PASSING, FAILING = ("bracket", "-N", "1 kN"), ("bracket", "-N", "900 kN")


def process(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
    command = [sys.executable, "-m", "tbfem", *arguments]
    return subprocess.run(command, stdout=stdout, stderr=stderr, cwd=MODELS.parent, text=True)


@pytest.mark.parametrize(
    ("arguments", "code"), [(PASSING, 0), (FAILING, 1), ((*FAILING, "--json"), 1), (("--help",), 0), (("nothing",), 2)]
)
def test_a_closed_pipe_leaves_the_exit_code_alone(arguments, code):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert process(*arguments, stdout=pipe, stderr=pipe).returncode == code


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [("solve", HUANG_B), ("--version",)])
def test_a_full_disk_gives_one_line_and_code_2(arguments):
    with open("/dev/full", "wb") as full:
        finished = process(*arguments, stdout=full)
        assert process(*arguments, stdout=full, stderr=full).returncode == 2
    assert (finished.returncode, finished.stderr) == (2, "The output cannot be written: No space left on device.\n")


@pytest.mark.parametrize("locked", ["old.csv", "old.xlsx", "new.vtu"])
def test_a_locked_output_leaves_the_others_as_they_were(run, tmp_path, monkeypatch, locked):
    before = {"old.csv": b"one", "old.xlsx": b"two"}
    for name, content in before.items():
        (tmp_path / name).write_bytes(content)

    def replace(source, target, really=os.replace):
        if os.path.basename(target) == locked:
            raise PermissionError(13, "Access is denied")
        really(source, target)

    monkeypatch.setattr(os, "replace", replace)
    finished = run("solve", HUANG_B, "--plot", "new.svg", "--csv", "old.csv", "--xlsx", "old.xlsx", "--vtu", "new.vtu")
    assert (finished.code, finished.out) == (2, "")
    assert finished.err.startswith(f"{locked}: cannot be written: Access is denied. If it is open")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_sweep_too_long_for_a_workbook_is_not_solved(run, monkeypatch):
    monkeypatch.setattr("tbfem.studies.sweep.sweep", lambda *_, **__: pytest.fail("It was solved."))
    finished = run("sweep", HUANG_B, "--vary", "L=2000:3000:1024", "--vary", "G=50:90:1024", "--xlsx", "long.xlsx")
    assert finished.code == 2
    assert finished.err.startswith("long.xlsx: would have more than the 1,048,576 rows")


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        ("in⁴ I′e α −1 mm² N·mm", "cp1252", "in4 I'e alpha -1 mm² N·mm"),
        ("23·10⁻³ 10⁴", "cp1252", "23·10^-3 10^4"),
        ("ΔT 5 °C 1½ in α", "ascii", "DeltaT 5 degC 1 1/2 in alpha"),
        ("Łódź α 风", "cp437", "Lódz α \\u98ce"),
    ],
)
def test_what_an_encoding_lacks_is_spelled(text, encoding, expected):
    assert plain_letters(text, encoding) == expected


def test_a_table_with_spelled_cells_stays_aligned():
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)) as out:
        show([grid(["name", "remark"], [["α", "first"], ["b", "second"]])])
    heading, rule, first, second = out.buffer.getvalue().decode("cp1252").splitlines()
    assert first.split() == ["alpha", "first"]
    assert set(rule) == {" ", "-"}
    assert heading.index("remark") == first.index("first") == second.index("second")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_section_is_valid_toml_in_any_code_page(encoding):
    name = "Süd 2″ α 风"
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding)) as out, pytest.raises(SystemExit):
        main(["section", str(MODELS / "strut_mullion.dxf"), "--name", name])
    assert list(tomllib.loads(out.buffer.getvalue().decode())["sections"]) == [name]
