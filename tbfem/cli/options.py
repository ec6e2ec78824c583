"""The arguments and options that several commands share, and how they are read."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tbfem.errors import InputError, quote

if TYPE_CHECKING:
    from tbfem.model.document import Model

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="The model file.", show_default=False)]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter. May be repeated.")
]
Units = Annotated[
    str | None, typer.Option("--units", metavar="SYSTEM", help="Give results in mm-N, m-kN, in-lbf or in-kip.")
]
Cases = Annotated[
    list[str] | None, typer.Option("--case", metavar="NAME", help="Only this case or combination. May be repeated.")
]
Count = Annotated[int, typer.Option("--count", metavar="N", help="How many modes, from the lowest.")]
OneCase = Annotated[str | None, typer.Option("--case", metavar="NAME", help="The case, if the model has several.")]
PlotFile = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Draw it, as PNG, SVG or PDF.")]
CsvFile = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write a CSV file.")]
XlsxFile = Annotated[Path | None, typer.Option("--xlsx", metavar="FILE", help="Write an Excel workbook.")]
SheetName = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet to read, if a workbook has several.")
]
DecimalMark = Annotated[
    str | None,
    typer.Option("--decimal", metavar="MARK", help='The decimal mark, "." or ",", if the table leaves it in doubt.'),
]
SectionName = Annotated[
    str | None, typer.Option("--section", metavar="NAME", help="The section, if the file has several.")
]
Section = Annotated[
    str | None, typer.Option("--section", metavar="NAME", help="Use this section in place of beam.section.")
]
Select = Annotated[bool, typer.Option("--select", help="Find the lightest of the model's sections that passes.")]


def choice(value: str, choices: Sequence[str], option: str) -> str:
    from tbfem.model import entry

    return entry.choice(value, choices, option)


def unit_system(name: str | None) -> str | None:
    from tbfem.quantities.units import SYSTEMS

    return None if name is None else choice(name, list(SYSTEMS), "--units")


def decimal_mark(mark: str | None) -> str | None:
    return None if mark is None else choice(mark, (".", ","), "--decimal")


def assignments(texts: Sequence[str] | None, option: str, form: str = "NAME=VALUE") -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise InputError(f"{option} {quote(text)} should be {form}.")
        if name in found:
            raise InputError(f"{option} gives {name} twice.")
        found[name] = value
    return found


def open_model(path: Path, settings: Sequence[str] | None, units: str | None, section: str | None = None) -> Model:
    from tbfem.readers.model_file import load_in_units

    return load_in_units(path, assignments(settings, "--set"), unit_system(units), section)


def open_section(path: Path, section: str | None, settings: Sequence[str] | None, units: str | None) -> Model:
    from tbfem.readers.model_file import load_section

    model = load_section(path, section, assignments(settings, "--set"))
    return model if units is None else model.replace(output_units=unit_system(units))
