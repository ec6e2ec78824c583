"""The command line. Each command imports what it needs when it runs, so that every one starts fast."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Annotated

import typer

from tbfem.cli import (
    bow,
    bracket,
    buckle,
    calibrate,
    check,
    handcalc,
    modes,
    new,
    page,
    report,
    schedule,
    schema,
    section,
    solve,
    span_table,
    specimens,
    sweep,
    verify,
)
from tbfem.cli.grouped_help import GroupedHelp
from tbfem.cli.streams import Stream, expect_toml
from tbfem.errors import InputError, printable
from tbfem.version import __version__

BAD_INPUT = 2
OUR_FAULT = 70

TESTS = "Hand calculations and test results"
# The headings and commands of --help, in its order.
COMMANDS: dict[str, tuple[Callable[..., None], ...]] = {
    "Everyday commands": (page.app, new.new, solve.solve, check.check, report.report, schedule.schedule),
    "Sections and anchors": (section.section, bracket.bracket),
    "Studies": (bow.bow, span_table.span_table, sweep.sweep, buckle.buckle, modes.modes),
    TESTS: (handcalc.handcalc, calibrate.calibrate),
    "The program itself": (verify.verify, schema.schema),
}

app = typer.Typer(
    cls=GroupedHelp, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)  # fmt: skip
for heading, commands in COMMANDS.items():
    for command in commands:
        app.command(rich_help_panel=heading)(command)
app.add_typer(specimens.app, name="test", rich_help_panel=TESTS)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tbfem {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Exact finite elements for thermally broken aluminium beams.

    Start with "tbfem app", or with "tbfem new huang_b" and then "tbfem solve huang_b.toml".

    The exit code is 0 on success, 1 when a check fails, and 2 for bad input, an unstable model or a failed write.
    """
    if context.invoked_subcommand == "section":
        expect_toml()


def main(arguments: Sequence[str] | None = None) -> None:
    out, err = Stream(sys.stdout), Stream(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err):
        code = _run(arguments)
    out.flush()
    if out.loss:
        err.write(f"The output cannot be written: {out.loss.strerror or out.loss}.\n")
    err.flush()
    sys.exit(BAD_INPUT if (out.loss or err.loss) and code != OUR_FAULT else code)


def _run(arguments: Sequence[str] | None) -> int | str | None:
    try:
        app(arguments, prog_name="tbfem")
    except SystemExit as stop:
        return stop.code
    except InputError as error:
        print("\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("There is not enough memory for this input. Try fewer cases, rows or points at a time.", file=sys.stderr)
        return BAD_INPUT
    except Exception:
        # Python's own exit code would be 1, which scripts read as a failed design check.
        traceback.print_exc()
        print("This is a fault in tbfem, not in your input. Please report it, with the model.", file=sys.stderr)
        return OUR_FAULT
    return 0
