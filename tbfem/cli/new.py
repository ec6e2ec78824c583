import shutil
import tomllib
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from tbfem.cli.options import choice
from tbfem.errors import InputError


def new(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The example to write here.")] = None,
) -> None:
    """List the examples, or write one out as a starting point."""
    from tbfem.readers.examples import examples
    from tbfem.writers.files import write_all

    shipped = {key: (path, tomllib.loads(path.read_text("utf-8"))) for key, path in examples().items()}
    if name is None:
        print("\n".join(f"{key:16}{data['title']}" for key, (_, data) in shipped.items()))
        print('\nWrite one here with "tbfem new NAME".')
        return
    from tbfem.readers.named_files import files_in

    path, data = shipped[choice(name.removesuffix(".toml"), list(shipped), "the example")]
    files = [path, *(path.parent / attached for _, attached in files_in(data))]
    files += (marks := list(path.parent.glob(f"{path.stem}_marks.csv")))
    for file in files:
        here = Path(file.name)
        if here.is_symlink() or (here.exists() and not (here.is_file() and here.read_bytes() == file.read_bytes())):
            raise InputError("is here already, and is left as it is. Move it, or use another folder.", file.name)
    write_all([(Path(file.name), partial(shutil.copyfile, file)) for file in files])
    command = "schedule" if marks else "solve" if "beam" in data else "bracket"
    arguments = " ".join(file.name for file in (path, *marks))
    print(f"Wrote {', '.join(file.name for file in files)}. Next: tbfem {command} {arguments}")
