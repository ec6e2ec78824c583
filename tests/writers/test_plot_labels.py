"""Measure the drawn figures: no label lies on another, on a curve, or off the page."""

from itertools import combinations

import numpy as np
import pytest
from beams import MODELS, heat, line, mullion, point, supports
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from pytest import approx

import tbfem
from tbfem.writers.plots.diagrams import draw_model

AWKWARD = {
    "many supports": lambda: mullion(30_000, supports=supports(*range(0, 30_001, 400))),
    "close supports": lambda: mullion(12_000, supports=supports(20, 90, 150, 6000, 6040, 11_900, 11_980)),
    "many point loads": lambda: mullion(
        loads=[line(1), *(point(70 * n + n * n / 9, 97 * (n - 9.5)) for n in range(36))]
    ),
    "cantilever": lambda: mullion(
        1200,
        supports=[{"at": 0, "type": "fixed"}],
        loads=[line([2, -0.5]), point(1200, -1500), {"type": "moment", "at": 1150, "moment": 2.026e6}],
    ),
    "patches": lambda: mullion(
        loads=[line(2, **{"from": 400, "to": 700}), line([1, 3], **{"from": 1000, "to": 2600}), heat(70, 30, to=900)]
    ),
    "table": lambda: mullion(loads=[{"type": "table", "points": [(10 * n, np.sin(n / 40)) for n in range(301)]}]),
    "joints": lambda: mullion(
        9000,
        supports=supports(0, 3000, 3400, 6000, 9000),
        joints=[{"at": at, "type": "hinge"} for at in (3100, 3500)],
        connectors=[{"at": at} for at in (100, 200, 8000)],
        loads=[line(1), {"type": "axial", "at": 4000, "force": -900, "offset": 80}, point(4000, 500)],
    ),
    "metres": lambda: mullion(loads=[line(-1.5), point(1000, 300)], output_units="m-kN"),
    "kips": lambda: mullion(loads=[line(-1.5), point(1000, 300)], output_units="in-kip"),
}
MAKERS = AWKWARD | {path.stem: lambda path=path: tbfem.load(path) for path in sorted(MODELS.glob("*.toml"))}


def texts_in(axes):
    return [text.get_text() for text in axes.texts]


def strokes(axes):
    """Every drawn line in pixels, but for the faint ones behind the curves."""
    for each in axes.lines:
        if each.get_linestyle() != "None":
            yield each.get_transform().transform_path(each.get_path())
    for each in axes.collections:
        if (isinstance(each, LineCollection) and each.get_zorder() > 1) or each.get_gid() == "line load":
            yield from (each.get_transform().transform_path(path) for path in each.get_paths())


def clashes(figure):
    FigureCanvasAgg(figure).draw()
    found, boxes = [], []
    for owner in (figure, *figure.axes):
        texts = [child for child in owner.get_children() if isinstance(child, Text)]
        if owner is not figure and owner.axison:
            texts += [owner.xaxis.label, owner.yaxis.label, *(owner.get_legend().texts if owner.get_legend() else ())]
            for axis in (owner.xaxis, owner.yaxis):
                low, high = sorted(axis.get_view_interval())
                texts += [tick.label1 for tick in axis.get_major_ticks() if low <= tick.get_loc() <= high]
        # An upright box says nothing of slanted ticks, which lie side by side.
        for text in (text for text in texts if text.get_text() and text.get_visible() and not text.get_rotation() % 90):
            box, is_symbol = Text.get_window_extent(text).padded(-0.5), text.get_gid() == "symbol"
            boxes.append((text.get_text(), box, is_symbol))
            if Bbox.union([box, figure.bbox]).size.sum() > figure.bbox.size.sum() + 1e-6:
                found.append((text.get_text(), "the edge"))
            is_inside = owner is not figure and text in owner.texts and not is_symbol
            if is_inside and any(path.intersects_bbox(box, filled=False) for path in strokes(owner)):
                found.append((text.get_text(), "a line"))
    assert boxes
    pairs = combinations(boxes, 2)
    return found + [(a, b) for (a, one, i), (b, other, j) in pairs if not (i and j) and one.overlaps(other)]


def test_the_measure_sees_a_label_on_a_curve_on_a_label_and_off_the_page():
    figure = tbfem.solve(mullion()).plot()
    axes = figure.axes[1]
    for x, text in ((700, "one"), (700, "two"), (4000, "far")):
        axes.text(x, np.interp(x, *axes.lines[0].get_data()), text, ha="center", va="center")
    assert {("one", "a line"), ("one", "two"), ("far", "the edge")} <= set(clashes(figure))


@pytest.mark.parametrize("name", MAKERS)
def test_labels_keep_clear_and_every_diagram_marks_the_supports(name):
    model = MAKERS[name]()
    result = tbfem.solve(model)
    held = [support.at for support in result.problem.member.supports]
    last = list(result)[-1]
    for figure in (result.plot(last), *([result.plot()] if len(result) > 1 else [])):
        assert clashes(figure) == []
        for axes in (axes for axes in figure.axes if axes.axison):
            (marks,) = (each for each in axes.lines if each.get_gid() == "supports")
            assert marks.get_xdata() == approx(held)
    for case in list(result)[:3]:
        assert clashes(draw_model(result.problem, case)) == []


def sketch_of(name):
    return draw_model(tbfem.solve(MAKERS[name]()).problem, "default").axes[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cantilever", ["1200", "2 N/mm at 0", "−0.5 N/mm at 1200", "−1500 N at 1200", "2.026 kN·m at 1150"]),
        (
            "patches",
            [
                "2 N/mm",
                "400 to 700",
                "1 N/mm at 1000",
                "3 N/mm at 2600",
                "ΔT 50 °C exterior, 10 °C interior from 0 to 900",
            ],
        ),
        ("many supports", ["30000 in all", "supports every 400 from 0 to 30000"]),
        ("joints", ["hinge at 3100", "hinge at 3500", "connector at 100, 200, 8000", "500 N", "−900 N axial at 4000"]),
        ("many point loads", [f"{97 * abs(n - 9.5):.4g} N at {70 * n + n * n / 9:.5g}" for n in range(36)]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_load_and_dimension_is_on_the_sketch_or_in_its_key(name, expected):
    words = " ".join(texts_in(sketch_of(name)))
    assert [each for each in expected if each not in words] == []


def test_ticks_are_in_the_unit_that_the_axis_names():
    figure = tbfem.solve(mullion(loads=[line(2)])).plot()
    (axes,) = (axes for axes in figure.axes if axes.get_title("left") == "Moment")
    assert axes.get_ylabel() == "kN·m"
    assert axes.yaxis.get_major_formatter()(2e6) == "2"
    assert "total 2.25 kN·m at 1500 mm" in texts_in(axes)


@pytest.mark.parametrize(
    ("study", "name"),
    [("bow", "two_span_bow"), ("bow", "terrace_door"), ("buckle", "four_storeys"), ("modes", "curtain_wall")],
)
def test_a_study_along_the_beam_keeps_its_labels_clear_and_marks_the_supports(study, name):
    figure = tbfem.plot(getattr(tbfem, study)(MAKERS[name]()))
    assert clashes(figure) == []
    along = [axes for axes in figure.axes if axes.get_xlabel().startswith("x ")]
    assert {"supports" in {each.get_gid() for each in axes.lines} for axes in along} == {True}
