"""The theory itself, against 2-D elasticity. The bounds are the claims of docs/theory/verification.md."""

import pytest
from plane_stress import differences

pytestmark = pytest.mark.parametrize("spans", [1, 2])


@pytest.mark.parametrize("heated", [False, True], ids=["load", "temperature"])
def test_beam_theory_is_within_1_percent_on_a_span_of_20_depths(spans, heated):
    deflection, stress, flow = differences(20, spans, heated)
    assert max(abs(deflection), abs(stress)) < 0.01
    # A real core has no shear stress at a free end, where beam theory puts the thermal peak.
    assert 0.05 < flow < 0.15 if heated else abs(flow) < 0.01


def test_it_is_no_longer_close_on_a_span_of_3_depths(spans):
    assert differences(3, spans, heated=False)[0] > 0.02
