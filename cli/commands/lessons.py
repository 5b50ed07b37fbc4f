"""``polaraut lessons``: the course, as notebooks."""

from pathlib import Path
from typing import Annotated

import typer

from ..output import JsonFlag, note, print_json


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write into.")],
    solutions: Annotated[
        bool, typer.Option("--solutions", help="Solve the exercises, and answer the questions.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write the course as Jupyter notebooks, overwriting nothing."""
    from ...views import write_lessons

    paths = [str(path) for path in write_lessons(folder, solutions=solutions)]
    if as_json:
        print_json(paths)
    else:
        print(*paths, sep="\n")
        note("Open them with jupyter notebook, which the extra 'lessons' installs.")
