"""From the lessons' Markdown to Jupyter notebooks.

A block fenced as ``python`` is a cell of code. An ``exercise`` holds a solved function, and an
``answer`` the reply to the question before it.
"""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...support import InputError, PathLike, make_folder

_BLOCK = re.compile(r"^```(python|exercise|answer)\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def write_lessons(folder: PathLike, *, solutions: bool = False) -> list[Path]:
    """Write the course as Jupyter notebooks. No existing file is ever replaced.

    Parameters
    ----------
    folder : where to write. It is made if need be.
    solutions : whether the exercises come solved, and the questions answered

    Returns
    -------
    The paths of the notebooks, in the order of the course.

    Raises
    ------
    InputError : if the folder cannot be made, or already has a file of one of their names. Nothing
        is written then.

    Examples
    --------
    >>> write_lessons("course")[0].name
    '1-polarisation.ipynb'
    """
    folder = make_folder(folder)
    sources = sorted(Path(__file__).with_name("lessons").glob("*.md"))
    ending = "-solved.ipynb" if solutions else ".ipynb"
    paths = [folder / (source.stem + ending) for source in sources]
    if taken := [path for path in paths if os.path.lexists(path)]:
        raise InputError(f"{taken[0]} exists, and may hold your work: choose another folder")
    for source, path in zip(sources, paths, strict=True):
        cells = _cells(source.read_text("utf-8"), solutions)
        numbered = [cell | {"id": f"cell-{number}"} for number, cell in enumerate(cells)]
        form = {"metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
        with path.open("x", encoding="utf-8") as file:
            json.dump({"cells": numbered} | form, file, ensure_ascii=False, indent=1)
    return paths


def _cells(lesson: str, solutions: bool) -> Iterator[dict[str, Any]]:
    parts = ["text", *_BLOCK.sub("\0\\1\0\\2\0text\0", lesson).split("\0")]
    for kind, text in zip(parts[::2], map(str.strip, parts[1::2]), strict=True):
        if kind == "exercise":
            head = text.partition("\n")[0]
            function = text if solutions else f"{head}\n    return ..."
            yield _code(f"{function}\n\n\ncheck({head[4:].partition('(')[0]})", kind)
        elif kind == "python":
            yield _code(text)
        elif kind == "answer" and solutions:
            yield _prose(f"**Answer.** {text}", kind)
        elif kind == "text" and text:
            yield _prose(text)


def _prose(text: str, *tags: str) -> dict[str, Any]:
    return {"cell_type": "markdown", "metadata": {"tags": tags} if tags else {}, "source": text}


def _code(text: str, *tags: str) -> dict[str, Any]:
    return _prose(text, *tags) | {"cell_type": "code", "execution_count": None, "outputs": []}
