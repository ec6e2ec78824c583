"""The user's matplotlib settings do not reach our figures, and ours do not reach the user."""

import io
import os
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest
from beams import MODELS

import tbfem
from tbfem.readers.drawing import read_drawing
from tbfem.writers.plots.drawing import draw_drawing
from tbfem.writers.plots.settings import settings

UNUSUAL = {
    "axes.formatter.use_mathtext": True, "text.usetex": True, "figure.autolayout": True, "savefig.bbox": "tight",
    "savefig.facecolor": "black", "savefig.transparent": True, "axes.facecolor": "black", "text.color": "white",
    "xtick.color": "white", "font.size": 30,
}  # fmt: skip


def sketch():
    return tbfem.plot(tbfem.load(MODELS / "huang_b.toml"))


def die():
    return draw_drawing(read_drawing(MODELS / "strut_mullion.dxf"))


def pixels(draw):
    buffer = io.BytesIO()
    draw().savefig(buffer, format="raw", dpi=40)
    return buffer.getvalue()


@pytest.mark.parametrize("draw", [sketch, die])
def test_a_figure_saved_later_is_the_same_under_any_settings(draw):
    usual = pixels(draw)
    with matplotlib.rc_context(UNUSUAL):
        assert pixels(draw) == usual
        assert {key: matplotlib.rcParams[key] for key in UNUSUAL} == UNUSUAL


def test_threads_draw_alike_and_leave_nothing_changed():
    alone = pixels(sketch)
    before = dict(dict.items(matplotlib.rcParams)), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(pixels, [sketch] * 8)) == {alone}
    assert (dict(dict.items(matplotlib.rcParams)), warnings.filters) == before


def test_what_the_user_changes_meanwhile_is_kept():
    with matplotlib.rc_context():
        with settings({"font.size": 9}):
            matplotlib.rcParams["lines.linewidth"] = 7
            warnings.filterwarnings("ignore", "the user's own")
        assert matplotlib.rcParams["lines.linewidth"] == 7
        assert warnings.filters[0][1].pattern == "the user's own"


def test_a_backend_that_is_not_installed_does_not_stop_a_report(tmp_path):
    command = [sys.executable, "-m", "tbfem", "report", MODELS / "huang_b.toml", "-o", tmp_path / "report.html"]
    subprocess.run(command, cwd=MODELS.parent, env=os.environ | {"MPLBACKEND": "not_installed"}, check=True)
    assert "image/svg+xml" in (tmp_path / "report.html").read_text("utf-8")
