"""The models in further/ come with results from an independent energy solution in high-order polynomials."""

import json
from pathlib import Path

import numpy as np
from beams import KINDS

FURTHER = Path(__file__).parent / "further"


def expected_of(path):
    return json.loads(path.with_suffix(".json").read_text())


def _paired(ours, theirs):
    """Yield (kind, name, our values, their values) for all that a reference case has."""
    for field, values in theirs["stations"].items():
        if field != "x":
            yield KINDS[field], field, ours["stations"][field], values
    for table in ("reactions", "connectors"):
        for part in theirs.get(table, [{}])[0].keys() - {"at"} if theirs.get(table) else ():
            mine, given = ([row[part] for row in side[table]] for side in (ours, theirs))
            yield "moment" if part == "moment" else "force", f"{table} {part}", mine, given


def assert_cases_agree(pairs, tolerance):
    """Take (ours, theirs) in the shape of the JSON. Errors are relative to the greatest value of their kind."""
    rows = [row for ours, theirs in pairs for row in _paired(ours, theirs)]
    assert rows
    for kind, name, mine, given in rows:
        largest = max(np.abs(values).max() for other, _, _, values in rows if other == kind)
        assert np.abs(np.subtract(mine, given)).max() <= tolerance * largest, name
