"""Input past a limit is refused clearly, also with little memory."""

import os
import subprocess
import sys
import zipfile

import pytest
from beams import MODELS

resource = pytest.importorskip("resource", reason="this system cannot cap a process's memory")

HUANG_B = (MODELS / "huang_b.toml").read_text()
WITH_TABLE = HUANG_B + '[[loads]]\ntype = "table"\nfile = "load.dat"\n'


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(120):
            member.write(b" " * 1_000_000)


def sparse(size):
    def make(path):
        with path.open("wb") as file:
            file.truncate(size)

    return make


def text(make_text):
    return lambda path: path.write_text(make_text())


CASES = {
    "a huge model": ("model.toml", sparse(3 * 10**9), "limit of 16 MB"),
    "deep lists": ("model.toml", text(lambda: "a = " + "[" * 1_000_000), "limit of 20 deep"),
    "a long key": ("model.toml", text(lambda: "a." * 1_000_000 + "a = 1"), "limit of 20 deep"),
    "a long value": ("model.toml", text(lambda: HUANG_B.replace("L/3", "1+" * 10**6 + "1")), "limit of 500 characters"),
    "many parameters": (
        "model.toml",
        text(lambda: HUANG_B.replace("[parameters]", "[parameters]" + "".join(f"\np{n} = 1" for n in range(2000)))),
        "The limit is 1000",
    ),
    "a huge table": ("load.dat", sparse(3 * 10**9), "limit of 32 MB"),
    "many rows": ("load.dat", text(lambda: "x,q\n" + "1,1\n" * 5_000_000), "limit of 250000 rows"),
    "many columns": ("load.dat", text(lambda: "1," * 10_000_000), "limit of 200 columns"),
    "a workbook that unpacks hugely": ("load.dat", zip_bomb, "limit of 100 MB"),
}


@pytest.mark.parametrize("case", CASES)
def test_input_past_a_limit_is_refused_under_a_1_gb_cap(tmp_path, case):
    name, make, message = CASES[case]
    (tmp_path / "model.toml").write_text(WITH_TABLE)
    make(tmp_path / name)
    finished = subprocess.run(
        [sys.executable, "-m", "tbfem", "solve", tmp_path / "model.toml"],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves address space, which the cap counts
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert (finished.returncode, finished.stdout) == (2, "")
    assert message in finished.stderr


def test_a_sweep_past_its_limit_is_refused(run):
    refused = run("sweep", MODELS / "huang_b.toml", "--vary", "L=2000:3000:100000", "--vary", "G=1:2:100000")
    assert (refused.code, "The limit is 10,000,000" in refused.err) == (2, True)
