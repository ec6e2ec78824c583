import numpy as np
import pytest
from beams import MODELS, heat, line, mullion, point
from pytest import approx

import tbfem


def curve(figure, title):
    (axes,) = (axes for axes in figure.axes if axes.get_title("left") == title)
    return axes.lines[0].get_xydata().T


def test_a_jump_is_drawn_as_a_jump_and_the_peak_is_labelled():
    figure = tbfem.solve(mullion(loads=[point(1000, 300)])).plot()
    x, shear = curve(figure, "Shear")
    assert shear[np.abs(x - 1000) < 1e-3] == approx([200, -100])
    assert "total 0.2 kN·m at 1000 mm" in {text.get_text() for axes in figure.axes for text in axes.texts}


def test_a_thin_boundary_layer_is_resolved():
    result = tbfem.solve(mullion(core=1e6, loads=[heat(70, 30)]))
    x, flow = curve(result.plot(), "Shear flow")
    fine = np.linspace(0, 20, 2001)
    assert np.abs(np.interp(fine, x, flow) - result["default"].shear_flow(fine)).max() < 0.01 * np.abs(flow).max()


@pytest.mark.parametrize(("suffix", "mark"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_each_format_is_written_whatever_the_names(run, write, tmp_path, suffix, mark):
    path = write(mullion(title=r"$\nonsense{$", loads=[line(1, case="$x^$"), line(2, case="_b")]))
    assert run("solve", path, "--plot", f"p.{suffix}").code == 0
    assert (tmp_path / f"p.{suffix}").read_bytes().startswith(mark)


@pytest.mark.parametrize(
    "arguments",
    [
        ("solve", MODELS / "three_storeys.toml", "--envelope"),
        ("bow", MODELS / "two_span_bow.toml"),
        ("calibrate", MODELS / "k1.toml", "--set", "L=48", "--deflection", "0.082"),
        ("handcalc", MODELS / "k1.toml"),
        ("bracket", "-N", "5 kN", "-V", "5 kN"),
        ("section", MODELS / "strut_mullion.dxf"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_each_study_draws_itself(run, tmp_path, arguments):
    assert run(*arguments, "--plot", "p.png").code == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_a_model_and_a_result_show_themselves_in_a_notebook():
    model = mullion(title="<b>bold</b>")
    for html in (model._repr_html_(), tbfem.solve(model)._repr_html_()):
        assert "&lt;b&gt;bold" in html
        assert "data:image/svg+xml" in html
    assert "lies beyond the end" in mullion(loads=[point(4000, 1)])._repr_html_()
