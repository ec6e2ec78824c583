"""The hand calculation, line by line."""

from __future__ import annotations

from collections.abc import Iterator

from tbfem.quantities.units import (
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MODULUS,
    MOMENT,
    RATIO,
    STRESS,
    SYSTEMS,
    Dimension,
    UnitSystem,
)
from tbfem.standards.tir_a8 import EQUATIONS
from tbfem.studies.handcalc import HandCalculation
from tbfem.writers.blocks import NONE, Block, Heading, Sentence, grid
from tbfem.writers.text.result import extent

# Each line: its key, its name, its dimension, and where TIR-A8 gives it.
_LINES = (
    ("Ic", "Ic, the couple of the faces", INERTIA, "eq. 1"),
    ("Io", "Io, the faces on their own", INERTIA, "eq. 2"),
    ("I", "I, with a rigid core", INERTIA, "eq. 3"),
    ("deflection", "y, deflection without face shear", LENGTH, "eq. 8"),
    ("Ie", "Ie, effective inertia", INERTIA, "eq. {0}"),
    ("Ie_face_shear", "I′e, with face shear", INERTIA, "eq. {1}"),
    ("Ie_en14024", "Ie for a sine load", INERTIA, "EN 14024"),
    ("moment", "M, greatest moment", MOMENT, "Table 6"),
    ("stress_exterior", "f11, exterior stress", STRESS, "eq. 19"),
    ("stress_interior", "f22, interior stress", STRESS, "eq. 20"),
    ("Se_exterior", "Se1, exterior section modulus", MODULUS, "eq. 22"),
    ("Se_interior", "Se2, interior section modulus", MODULUS, "eq. 23"),
    ("shear", "V, greatest shear", FORCE, "Table 7"),
    ("core_shear_ratio", "R, the core's share of V", RATIO, "eq. 27"),
    ("shear_flow", "qc, shear flow", LINE_LOAD, "eq. 28"),
    ("shear_flow_upper_bound", "VQ/I, its upper bound", LINE_LOAD, "eq. 28.a"),
    ("core_shear_stress", "fvc, core shear stress", STRESS, "eq. 29"),
)
_BY_SPAN = {
    "deflection": "y",
    "Ie": "Ie",
    "Ie_face_shear": "I′e",
    "Se_exterior": "Se1",
    "Se_interior": "Se2",
    "core_shear_ratio": "R",
    "shear_flow": "qc",
}


def handcalc_blocks(worked: HandCalculation) -> Iterator[Block]:
    units, hand = SYSTEMS[worked.units], worked.hand or {}
    load = f": a {worked.load_shape} load on a simple span" if worked.load_shape else ""
    yield Heading(f"Case {worked.case}{load}")
    yield from (Sentence(note) for note in worked.notes)
    rows = []
    for key, name, dimension, source in _LINES:
        theirs, ours = hand.get(key), worked.finite_element.get(key)
        if theirs is not None or key in worked.finite_element:
            by_hand = (
                (source.format(*EQUATIONS[worked.load_shape]), _show(theirs, dimension, units))
                if worked.load_shape
                else ("", "")
            )
            rows.append((name, *by_hand, _show(ours, dimension, units), _difference(theirs, ours)))
    yield grid(("Quantity", "TIR-A8", "Hand", "Finite element", "Difference"), rows)
    if len(worked.spans) > 1:
        yield Sentence("That is the span that deflects most. All the spans:")
        dimensions = {key: dimension for key, _, dimension, _ in _LINES}
        spans = (
            (
                extent(span.start, span.end, units),
                *(_show(span.figures[key], dimensions[key], units, 4) for key in _BY_SPAN),
            )
            for span in worked.spans
        )
        yield grid(("Span", *_BY_SPAN.values()), spans)


def _show(value: float | None, dimension: Dimension, units: UnitSystem, digits: int = 5) -> str:
    return NONE if value is None else units.show(value, dimension, digits)


def _difference(hand: float | None, finite_element: float | None) -> str:
    if hand is None or finite_element is None:
        return ""
    percent = 100 * (finite_element / hand - 1) if hand else 0.0
    return f"{percent:+.2f}%" if abs(percent) >= 0.005 else "0.00%"
