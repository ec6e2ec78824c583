import json
from typing import NamedTuple

import pytest
from drawings import Sketch
from hypothesis import HealthCheck, settings
from programs import program

import tbfem
from tbfem.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """The output with all white space folded, so that a test does not depend on the columns' widths."""
        return " ".join(self.out.split())


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        output = capsys.readouterr()
        assert "Traceback" not in output.err, output.err
        return Run(stop.value.code, output.out, output.err)

    return command


@pytest.fixture
def sketch(tmp_path):
    return Sketch(tmp_path)


@pytest.fixture
def write(tmp_path):
    """Write a model, text or bytes to a file, and return its path."""

    def to_file(content, name="model.toml"):
        path = tmp_path / name
        if isinstance(content, tbfem.Model):
            tbfem.save(content, path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return to_file


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
