"""Describe what programs can depend on: names, signatures, flags and JSON keys.

Run as a script on the commit of a release, it prints that release's record.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

import typer

import tbfem
from tbfem.cli import app, main

MODELS = Path(__file__).parent / "models"
TABLES = {
    "tests.csv": "L,deflection\n2120,9.647\n2000,8.2\n",
    "flexure.csv": "load,centre\n1000,2\n2000,4\n",
    "strength.csv": "strength\n4100\n4300\n4250\n4400\n4150\n",
}
RUNS = (
    "solve three_storeys.toml --envelope", "solve curtain_wall.toml --case winter", "check curtain_wall.toml",
    "bow curtain_wall.toml", "handcalc huang_b.toml", "calibrate huang_b.toml --deflection 9.647",
    "calibrate huang_b.toml --tests tests.csv", "sweep window_mullion.toml --vary L=2000,3000",
    "span-table window_mullion.toml --pressure 1kPa --width 1m", "section strut_mullion.dxf",
    "bracket aluhd40.toml -N 12000 -V 6000", "bracket --model three_storeys.toml --at 7000", "verify",
    "test plan huang_b.toml", "test flexure flexure.csv --units mm-N --span 2000",
    "test strength strength.csv --units mm-N",
)  # fmt: skip


def shown(default):
    return default.name if isinstance(default, Path) else repr(default)


def arguments(function):
    return [
        [name, parameter.kind.name, "required" if parameter.default is parameter.empty else shown(parameter.default)]
        for name, parameter in inspect.signature(function).parameters.items()
        if not name.startswith("_")
    ]


def described(item):
    if not inspect.isclass(item):
        return {"arguments": arguments(item)} if callable(item) else {}
    own = [base for base in item.__mro__ if base.__module__.startswith("tbfem")]
    members = {name: getattr(item, name, None) for base in own for name in vars(base) if name[0] != "_"}
    fields = [field.name for field in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
    keys = getattr(item, "model_fields", {})
    return {
        "attributes": sorted(
            name for name in (*members, *fields, *keys) if not name.startswith(("_", "model_config", "model_post"))
        ),
        "required": sorted(name for name, key in keys.items() if key.is_required()),
        "methods": {name: arguments(member) for name, member in members.items() if inspect.isfunction(member)},
    }


def names():
    return {name: described(getattr(tbfem, name)) for name in tbfem.__all__}


def flags(command=None, path="tbfem"):
    command = command or typer.main.get_command(app)
    found = {path: {flag: option.required for option in command.params for flag in option.opts}}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def key_paths(data, path=""):
    """The names of cases and combinations are keys too, and programs depend on them."""
    if isinstance(data, dict):
        return {found for key, item in data.items() for found in {f"{path}/{key}"} | key_paths(item, f"{path}/{key}")}
    return {found for item in data for found in key_paths(item, path)} if isinstance(data, list) else set()


def json_keys(run):
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as printed:
        for name, text in TABLES.items():
            (Path(folder) / name).write_text(text)
        files = {path.name: str(path) for path in (*MODELS.iterdir(), *Path(folder).iterdir())}
        with contextlib.suppress(SystemExit):
            main([*(files.get(word, word) for word in run.split()), "--json"])
    return sorted(key_paths(json.loads(printed.getvalue())))


if __name__ == "__main__":
    record = {"names": names(), "flags": flags(), "json": {run: json_keys(run) for run in RUNS}}
    lines = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items()) + "\n}"
        for part, entries in record.items()
    )
    print("{" + ",\n".join(lines) + "}")
