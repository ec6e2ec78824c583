"""The files that a model in the page may name."""

import io
import zipfile
from dataclasses import replace

import pytest
from beams import MODELS

import tbfem
from tbfem import limits
from tbfem.app.draft import Draft, blank, from_file
from tbfem.app.jobs import beam, files, studies
from tbfem.app.jobs.job import Job, Refusal
from tbfem.readers.examples import examples

TABLE = b"x,q\n0,1\n2000,3\n"
HUANG = (MODELS / "huang_b.toml").read_text("utf-8")
PLATED = (MODELS / "four_storeys.toml").read_text("utf-8")


@pytest.fixture
def empty(tmp_path):
    (folder := tmp_path / "store" / "none").mkdir(parents=True)
    return folder


@pytest.fixture
def opened(tmp_path, empty):
    """A model in a folder of its own, with a table beside it, one below it, and one outside."""
    (tmp_path / "job" / "loads").mkdir(parents=True)
    for name in ("job/beside.csv", "job/loads/below.csv", "outside.csv", "job_too.csv"):
        (tmp_path / name).write_bytes(TABLE)
    (tmp_path / "job" / "link.csv").symlink_to(tmp_path / "outside.csv")
    (tmp_path / "job" / "model.toml").write_text(HUANG, "utf-8")
    return from_file(tmp_path / "job" / "model.toml", empty)


def naming(draft, name):
    return replace(draft, text=f"{HUANG}\n[[loads]]\ntype = 'table'\nfile = '{name}'\n")


@pytest.mark.parametrize("name", ["beside.csv", "loads/below.csv", "loads\\below.csv", "loads/../beside.csv"])
def test_a_file_in_the_models_folder_is_read(opened, name):
    assert Job(Draft.load, naming(opened, name)).run().loads[2].points == ((0, 1), (2000, 3))


@pytest.mark.parametrize("name", ["../outside.csv", "..\\outside.csv", "{}/outside.csv", "../job_too.csv", "link.csv"])
def test_a_file_outside_it_is_refused_just_as_a_missing_one_is(opened, tmp_path, name):
    name = name.format(tmp_path)
    (there,), (missing,) = (Job(beam.read, naming(opened, each)).run().problems for each in (name, name + "x"))
    assert there.entry == "loads[2].file"
    assert there.endswith(missing[-90:])
    assert "not in the model's folder" in there


@pytest.mark.parametrize(
    "text",
    [
        HUANG + "\n[sections.other]\ndrawing = '../die.dxf'\n",
        PLATED + "\n[[design.plates]]\nat = 0\nfile = '../plate.toml'\n",
        # The rest of a faulty file is checked too, which opens what it names.
        "colour = 1\n" + HUANG + "\n[sections.other]\ndrawing = '../die.dxf'\n",
    ],
)
def test_drawings_and_plates_are_held_to_it_too(opened, tmp_path, text):
    (tmp_path / "die.dxf").write_bytes((MODELS / "makers_die.dxf").read_bytes())
    (tmp_path / "plate.toml").write_bytes((MODELS / "brackets" / "aluhd40.toml").read_bytes())
    assert any(
        "not in the model's folder" in each for each in Job(beam.read, replace(opened, text=text)).run().problems
    )


def test_a_schedule_may_name_no_other_model_either(opened, tmp_path):
    tower = (MODELS / "tower.toml").read_text("utf-8")
    for name in ("job/inside.toml", "outside.toml"):
        (tmp_path / name).write_text(tower, "utf-8")
    (tmp_path / "job" / "sly.toml").write_text(naming(opened, "../outside.csv").text, "utf-8")
    draft = opened.with_file("marks.csv", b"mark,model\nA,inside.toml\nB,../outside.toml\nC,sly.toml\n")
    job = Job(studies.checked_marks, replace(draft, text=tower, schedule="marks.csv"), (False,)).run()
    assert ["not in the model's folder" in (row.reason or "") for row in job.rows] == [False, True, True]


def test_a_model_from_no_folder_has_only_what_was_dropped_on_its_own_tab(empty, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_bytes(TABLE)
    first = naming(blank(empty), "t.csv")
    second = first.with_file("t.csv", TABLE)
    assert isinstance(Job(beam.read, first).run(), Refusal)
    assert Job(Draft.load, second).run().loads[2].points == ((0, 1), (2000, 3))
    escaping = naming(first, f"../{second.dropped.name}/t.csv")
    assert isinstance(Job(beam.read, escaping).run(), Refusal)


def test_a_drawing_that_is_dropped_again_is_read_again(empty):
    draft = replace(blank(empty), text=(MODELS / "makers_die.toml").read_text("utf-8"))
    for path in (MODELS / "makers_die.dxf", MODELS / "strut_mullion.dxf"):
        model = Job(Draft.load, draft.with_file("makers_die.dxf", path.read_bytes())).run()
        assert model.sections["mullion"].interior.area == pytest.approx(tbfem.read_drawing(path).section.interior.area)


@pytest.mark.parametrize("name", ["../up.csv", "a\\b.csv", "c:x.csv", "..", "", "a\0.csv"])
def test_a_dropped_file_cannot_choose_its_folder(empty, name):
    with pytest.raises(tbfem.InputError, match="not a possible file name"):
        blank(empty).with_file(name, TABLE)


def test_a_tab_has_a_limit_on_its_files(empty, monkeypatch):
    monkeypatch.setattr(limits, "DROPPED_BYTES", 2 * len(TABLE))
    draft = blank(empty).with_file("a.csv", TABLE).with_file("b.csv", TABLE).with_file("b.csv", TABLE)
    with pytest.raises(tbfem.InputError, match="over the limit"):
        draft.with_file("c.csv", TABLE)


def test_the_zip_opens_wherever_it_is_unpacked(opened, tmp_path):
    draft = naming(opened, "loads/below.csv").with_file("more.csv", TABLE)
    draft = replace(draft, text=draft.text + "[[loads]]\ntype = 'table'\nfile = 'more.csv'\n")
    zipfile.ZipFile(io.BytesIO(Job(files.model_with_its_files, draft).run().content)).extractall(tmp_path / "away")
    assert tbfem.solve(tbfem.load(tmp_path / "away" / "model.toml"))["default"].applied.force == pytest.approx(
        17200 + 8000
    )


@pytest.mark.parametrize("name", [name for name, path in examples().items() if path.parent == MODELS])
def test_every_example_can_be_drawn_for_a_case_and_for_each_kind_of_check(empty, name):
    draft = from_file(MODELS / f"{name}.toml", empty)
    verdict = Job(beam.judge, draft).run()
    jobs = [Job(beam.draw_case, draft, (Job(beam.read, draft).run().cases[0],))]
    kinds = {check.check: check for check in reversed(verdict.checks)} if verdict else {}
    jobs += (Job(beam.draw_check, draft, (check,)) for check in kinds.values())
    for job in jobs:
        drawn = job.run()
        assert isinstance(drawn, beam.Diagrams), drawn
        assert "deflection" in drawn.chart.fields
