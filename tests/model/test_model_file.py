"""Reading, checking and saving models."""

import codecs
import copy
import json
import pickle
import re
import tomllib

import jsonschema
import pytest
from beams import MODELS, ROOT, line, mullion, point, problems_of, solved
from hypothesis import given, settings, strategies as st
from pydantic import ValidationError
from pytest import approx

import tbfem
from tbfem.analysis.cases import prepare
from tbfem.readers import model_file

HUANG_B = (MODELS / "huang_b.toml").read_text()
EVERY_MODEL = sorted([*MODELS.glob("*.toml"), *(ROOT / "tests" / "reference").glob("*.toml")])


def changed(*pairs):
    text = HUANG_B
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def deflection(path):
    return solved(tbfem.load(path)).deflection.max.value


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_and_line_end_is_read(write, encoding, line_end):
    text = changed(("Huang beam B", "Façade à 20 °C"), ("web_area = 664", 'web_area = "664 mm²"'))
    path = write(text.replace("\n", line_end).encode(encoding))
    assert tbfem.load(path).title == "Façade à 20 °C"
    assert deflection(path) == approx(9.647, abs=1e-3)


def test_keys_and_keywords_work_in_any_case_and_spelling(write):
    text = re.sub(
        r"\b(units|mm-N|beam|supports|loads|type|pin|point|at|force|area|core)\b", lambda m: m[0].upper(), HUANG_B
    )
    assert deflection(write(text.replace("centroid_distance", "Centroid-Distance"))) == approx(9.647, abs=1e-3)
    assert tbfem.Insert(E=1, inertia=1, extreme_fiber=2).extreme_fibre == 2


def test_all_errors_come_at_once_each_with_its_entry(write):
    text = changed(
        ('type = "roller"', 'typ = "roller"'), ("area = 364.11", "area = -364.11"), ('"180 + L/3"', '"3.2 m"'),
        ('type = "pin"', 'type = "pinn"'), ('"75 MPa"', '"75 kN"'),
    )  # fmt: skip
    path = write(text)
    lines = problems_of(tbfem.load, path).splitlines()
    expected = [
        'supports[0].type = "pinn" is not a known choice. Did you mean "pin"?',
        'supports[1].typ is not a known key. Did you mean "type"?',
        "sections.mullion.exterior.area = -364.11 mm² must be greater than zero.",
        'sections.mullion.core.shear_modulus = "G" is a force, but a stress or pressure is needed here.',
        "loads[0].at = 3200 mm lies beyond the end of the beam (2480 mm).",
    ]
    assert len(lines) == len(expected)
    for problem in expected:
        assert any(found.startswith(f"{path}: {problem}") for found in lines), problem


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("at = 180", "at = 3 m", 'Write at = "3 m"'),
        ("at = 180", "at = 180,5", "Write at = 180.5"),
        ("at = 180", "at = 1,800", "at = 1800 or at = 1.800"),
        ("area = 364.11", "area = 364,11", "Write area = 364.11"),
        ("at = 180", "at = .5", "write at = 0.5"),
        ('type = "pin"', "type = pin", 'Write type = "pin"'),
        ('type = "pin"', "type = “pin”", "comes from a word processor"),
        ('"Huang beam B"', r'"C:\Users\jobs\wind.csv"', '"C:/Users/jobs/wind.csv"'),
        ("[beam]", "[beam]\nface_shear = True", "write face_shear = true"),
    ],
)
def test_a_syntax_error_shows_its_line_and_the_fix(write, old, new, advice):
    text = changed((old, new))
    message, faulty = problems_of(tbfem.load, write(text)), new.split("\n")[-1]
    assert f"line {text[: text.index(faulty)].count(chr(10)) + 1}:" in message
    assert faulty in message
    assert advice in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 256)), "is not a text file"),
        (codecs.BOM_UTF8 + b"title = '\xff'", "is damaged at byte"),
        ('title = "ソ表"'.encode("cp932"), "save it as UTF-8"),
        ("format = 2\n" + HUANG_B, "try a newer tbfem"),
        (changed(('units = "mm-N"', "")), "units is missing"),
        (changed(("[beam]", "[[beam]]")), "should be a table"),
        (changed(("at = 180", "at = true")), "should be a number"),
        (changed(("at = 180", "at = 180\nAT = 200")), 'repeats "at"'),
        (changed(("[beam]", "[beam]\nface_shear = true"), ("web_area = 664", "")), "web_area is missing"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_file_that_is_no_model_is_refused(write, content, cause):
    assert cause in problems_of(tbfem.load, write(content))


@pytest.mark.parametrize("path", EVERY_MODEL, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_model_survives_saving_and_pickling(path, tmp_path):
    model = tbfem.load(path)
    tbfem.save(model, tmp_path / "saved.toml")
    assert tbfem.load(tmp_path / "saved.toml") == model
    assert hash(pickle.loads(pickle.dumps(model))) == hash(model)


def test_saving_keeps_awkward_names_and_spares_the_source(write):
    name = 'a.b "c" \\ ü\n'
    model = mullion(title=name, loads=[line(1, case=name)], combinations={"=1+1": {name: 2}})
    path = write(model)
    assert tbfem.load(path) == model
    assert "is an input" in problems_of(tbfem.save, tbfem.load(path), path)


def test_models_and_results_are_frozen_and_results_pickle():
    model = mullion(parameters={"L": 1}, loads=[point(1000, 3)])
    result = tbfem.solve(model)
    with pytest.raises(ValidationError, match="frozen"):
        model.beam.length = 1
    with pytest.raises(TypeError, match="frozen"):
        model.parameters["L"] = 2
    with pytest.raises(AttributeError):
        result["default"].deflection = None
    assert result["default"].moment.max.value == approx(2000)
    assert pickle.loads(pickle.dumps(result))["default"].moment(500) == approx(1000)


def test_a_mistake_in_python_gets_the_same_kind_of_message():
    assert 'Did you mean "force"?' in problems_of(tbfem.PointLoad, at=1, forse=2)
    assert "is not on the beam" in problems_of(solved(mullion()).deflection, 3001)
    with pytest.raises(KeyError, match='Did you mean "default"'):
        tbfem.solve(mullion())["defualt"]


def test_every_public_name_exists():
    assert [name for name in tbfem.__all__ if not hasattr(tbfem, name)] == []


@pytest.mark.parametrize(
    ("model", "warning"),
    [
        (mullion(loads=[line(1000)]), "beyond small-deflection theory"),
        (mullion(core={"shear_modulus": 160_000, "width": 5, "depth": 24}), "shear modulus of 160000 MPa"),
        (mullion(core={"shear_modulus": 0.16, "width": 5, "depth": 24}), "shear modulus of 0.16 MPa"),
        (mullion(section={"E": 68.95}, loads=[line(1e-3)]), "E = 68.95 MPa"),
        (mullion(core={"shear_modulus": "strut", "width": 5, "depth": 24}), "its low end is used"),
        (mullion(loads=[]), "there are no loads"),
    ],
)
def test_a_suspect_model_solves_with_a_warning(model, warning):
    (found,) = tbfem.solve(model).warnings
    assert warning in found


def test_a_sound_model_has_no_warning():
    assert tbfem.solve(tbfem.load(MODELS / "huang_b.toml")).warnings == ()


def test_a_cavity_gives_the_core_its_shape():
    """TIR-A8 Figure 9, row CC: 15.90 mm deep, with an area of 123.23 mm²."""
    by_cavity = solved(mullion(core={"cavity": "cc", "shear_modulus": 300}))
    assert by_cavity.shear_flow(0) / by_cavity.slip(0) == approx(300 * 123.23 / 15.90**2)


def test_the_published_schema_is_current_and_tells_good_models_from_bad(run):
    schema = run("schema").json
    assert schema == json.loads((ROOT / "docs" / "model.schema.json").read_text())
    validator = jsonschema.Draft202012Validator(schema)
    validator.check_schema(schema)
    for path in EVERY_MODEL:
        validator.validate(tomllib.loads(path.read_text()))
    for slip in (("type = ", "typ = "), ('"pin"', '"pinn"'), ('"point"', '"line"'), ("units = ", "# ")):
        assert not validator.is_valid(tomllib.loads(changed(slip)))


SLIPS = [*"[]{}=\"',.#\n 0-", "[[loads]]", "inf", "nan", "1e400", "true", '"L"', "[]", "{}", "1979-05-27", "\\", "type"]


@settings(max_examples=400)
@given(st.data())
def test_any_damaged_model_solves_or_gives_our_own_error(tmp_path_factory, data):
    words = re.findall(r'"[^"]*"|[\w.]+|\s+|.', re.sub("#.*", "", (MODELS / "curtain_wall.toml").read_text()))
    for index in data.draw(st.lists(st.integers(0, len(words) - 1), min_size=1, max_size=2)):
        words[index] = data.draw(st.sampled_from(SLIPS) | st.sampled_from(words))
    path = tmp_path_factory.getbasetemp() / "damaged.toml"
    path.write_text("".join(words))
    try:
        result = tbfem.solve(tbfem.load(path))
    except tbfem.InputError:
        return
    assert "NaN" not in json.dumps([vars(case.residual) for case in result.values()])


def test_entries_keep_their_numbers_and_lines_when_others_are_set_aside(write):
    text = (MODELS / "huang_b.toml").read_text()
    first = text.count("[[loads]]")
    text += '\n[[loads]]\ntype = "pont"\n[[loads]]\ntype = "table"\nfile = "none.csv"\n'
    lines = text.count("\n")
    with pytest.raises(tbfem.InputError) as caught:
        tbfem.load(write(text + '[[loads]]\ntype = "point"\nat = "9 m"\nforce = 1\n'))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.entries == (f"loads[{first}].type", f"loads[{first + 1}].file", f"loads[{first + 2}].at")
    assert error.problems[2].endswith(f"(The entry starts on line {lines + 1}.)")


def test_only_the_loaded_model_keeps_what_it_resolved_to():
    model = tbfem.load(MODELS / "huang_b.toml")
    assert prepare(model) is prepare(model)
    for twin in (copy.copy(model), copy.deepcopy(model), model.replace(), pickle.loads(pickle.dumps(model))):
        assert twin == model
        assert prepare(twin).model is twin
    assert prepare(model.model_copy(update={"loads": ()})).member.points == ()


@pytest.mark.parametrize("command", [("solve",), ("check",), ("check", "--units", "in-lbf")])
def test_a_command_resolves_its_model_once(run, monkeypatch, command):
    calls, resolve = [], model_file.resolve
    for module in ("tbfem.readers.model_file", "tbfem.analysis.cases"):
        monkeypatch.setattr(f"{module}.resolve", lambda model: calls.append(model) or resolve(model))
    assert run(*command, MODELS / "curtain_wall.toml").code in (0, 1)  # a verdict either way
    assert len(calls) == 1
