"""What `tbfem --help` shows a newcomer."""

import re
import subprocess
import sys

import typer.main

from tbfem.cli import app


def listed_commands(run):
    after_options = run("--help").out.split("Show this message and exit.")[1]
    groups = re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", after_options)
    return {heading: re.findall(r"(?m)^  (\S+)", rows) for heading, rows in groups}


def test_the_everyday_commands_come_first(run):
    heading, names = next(iter(listed_commands(run).items()))
    assert heading == "Everyday commands"
    assert names[-5:] == ["new", "solve", "check", "report", "schedule"]


def test_every_command_stands_once_under_a_heading(run):
    groups = listed_commands(run)
    assert "Commands" not in groups
    assert sorted(name for names in groups.values() for name in names) == sorted(typer.main.get_command(app).commands)


def test_summaries_are_whole_and_in_plain_text(run):
    finished = run("--help")
    assert finished.out.isascii()
    assert "\x1b" not in finished.out
    for command in typer.main.get_command(app).commands.values():
        assert " ".join(command.help.split("\n\n")[0].split()) in finished.words


def test_the_help_starts_without_the_heavy_libraries():
    timing = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tbfem", "--help"], capture_output=True, text=True, check=True
    )
    imported = {line.split("|")[-1].strip() for line in timing.stderr.splitlines()}
    assert "typer" in imported
    assert imported.isdisjoint({"rich", "scipy", "matplotlib"})
