"""What was released keeps working. `fb21329.json` and `models/` are the record of that commit, and never change."""

import json
import tomllib
from pathlib import Path

import pytest
import surface

import tbfem

RELEASED = json.loads((Path(__file__).parent / "fb21329.json").read_text("utf-8"))


def assert_calls_still_fit(old, new):
    """An old argument keeps its place and its default, and a new one is optional."""
    by_position = [name for name, kind, _ in old if kind.startswith("POSITIONAL")]
    assert [name for name, *_ in new[: len(by_position)]] == by_position
    assert [argument for argument in old if argument not in new] == []
    assert [name for name, *rest in new if [name, *rest] not in old and rest[1] == "required"] == []


@pytest.mark.parametrize("name", RELEASED["names"])
def test_every_name_keeps_its_attributes_and_its_signature(name):
    assert name in tbfem.__all__
    old, new = RELEASED["names"][name], surface.described(getattr(tbfem, name))
    assert_calls_still_fit(old.get("arguments", []), new.get("arguments", []))
    assert set(old.get("attributes", ())) <= set(new.get("attributes", ()))
    assert set(new.get("required", ())) <= set(old.get("required", ()))
    for method, arguments in old.get("methods", {}).items():
        assert_calls_still_fit(arguments, new["methods"][method])


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_command_keeps_its_flags_and_needs_no_new_one(command):
    old, new = RELEASED["flags"][command], surface.flags()[command]
    assert old.keys() <= new.keys()
    assert [flag for flag, required in new.items() if required and not old.get(flag)] == []


@pytest.mark.parametrize("run", RELEASED["json"])
def test_every_json_key_is_still_there(run):
    assert set(RELEASED["json"][run]) - set(surface.json_keys(run)) == set()


@pytest.mark.parametrize("path", sorted(surface.MODELS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_model_file_opens_whole(path):
    data = tomllib.loads(path.read_text("utf-8"))
    opened = tbfem.load(path) if "beam" in data else tbfem.load_plate(path)
    # A named file is replaced by what it holds.
    written = {key for key in surface.key_paths(data) if not key.endswith(("/file", "/drawing"))}
    assert written - surface.key_paths(opened.model_dump(mode="json", warnings=False)) == set()
    assert tbfem.solve(opened) if "beam" in data else tbfem.check_bracket(opened).resistances
