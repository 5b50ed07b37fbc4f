"""Excel's ``.xlsx``, through openpyxl."""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from .arrays import Array, within
from .limits import Room

TextReader = Callable[[str, str, str], list[Array]]
"""Finds the arrays in a text, given its path and its extension."""


def read_workbook(data: bytes, room: Room, read_text: TextReader) -> Iterator[Array]:
    """Each sheet is read as the CSV file that Excel would save of it, so a line is a row."""
    from openpyxl import load_workbook

    room.archive(data)
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
        for computed in (True, False)
    )
    for sheets in zip(values.worksheets, formulas.worksheets, strict=True):
        lines = []
        for sheet in sheets:
            sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
        for row, typed in zip(*(sheet.values for sheet in sheets), strict=True):
            # A formula that was never computed has no value, and must not pass for an empty cell.
            pairs = zip(row, typed, strict=True)
            cells = [("#CALC!" if cell else "") if v is None else str(v) for v, cell in pairs]
            lines.append(";".join(re.sub(r"[;\s]+", " ", cell) if cell else "" for cell in cells))
            room.claim(max(len(cells), 1), len(lines[-1]))
        title = sheets[0].title
        for array in read_text("\n".join(lines), f"{room.path}, sheet {title!r}", "csv"):
            yield replace(array, name=within(title, array.name))
