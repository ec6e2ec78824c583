"""The models in reference/ come with results from an independent high-precision solution."""

import json
from pathlib import Path

import numpy as np
import pytest
from beams import KINDS

import tbfem

REFERENCE = Path(__file__).parent.parent / "reference"
REACTION_KINDS = {"force": "force", "axial": "force", "moment": "moment"}


@pytest.mark.parametrize("path", sorted(REFERENCE.glob("*.toml")), ids=lambda path: path.stem)
def test_every_value_is_within_1e_8_of_the_largest_of_its_kind(path):
    expected = json.loads(path.with_suffix(".json").read_text())
    model = tbfem.load(path)
    assert list(tbfem.solve(model)) == list(expected["cases"])
    for name, case in expected["cases"].items():
        ours = tbfem.solve(model).to_dict(at=case["stations"]["x"])["cases"][name]
        assert ours["stations"].keys() == case["stations"].keys()
        assert [reaction["at"] for reaction in ours["reactions"]] == [reaction["at"] for reaction in case["reactions"]]
        pairs = [(KINDS[field], field, case["stations"][field], ours["stations"][field]) for field in ours["extremes"]]
        for part, kind in REACTION_KINDS.items():
            pairs.append((kind, part, *([reaction[part] for reaction in side["reactions"]] for side in (case, ours))))
        for kind, field, theirs, mine in pairs:
            largest = max(np.abs(values).max() for other, _, values, _ in pairs if other == kind)
            assert np.abs(np.subtract(mine, theirs)).max() <= 1e-8 * largest, (name, field)
