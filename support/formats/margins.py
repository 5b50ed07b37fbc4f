"""What stands around a matrix and is no part of it: its size, and the numbers of its lines."""

from dataclasses import replace

from .arrays import Array, Entry, number
from .labels import suits


def without_margins(array: Array, *, binary: bool) -> Array:
    """The matrix without a size line and, if it is ``binary``, without the numbers of its lines.

    Numbers that could be entries of the matrix stay in it, unless a header says what they are.
    """
    rows = array.rows
    size = rows[0] if len(rows) > 1 and len(rows[0]) == 2 != len(rows[1]) else None
    rows = rows[1:] if size else rows
    if binary and len(rows) > 1 and _last_count(rows[0]) > 1:
        numbers, *rows = rows
        has_corner = {len(row) for row in rows} == {len(numbers) + 1}
        if has_corner and _last_count([row[0] for row in rows]) >= 0:
            rows = [row[1:] for row in rows]
    if binary and all(len(row) > 1 for row in rows):
        last = _last_count([row[0] for row in rows])
        if last > 1 or (last >= 0 and array.header and suits(array.header[0], "rows")):
            rows = [row[1:] for row in rows]
    return replace(array, rows=rows) if not size or _is_size(size, rows, array) else array


def _last_count(entries: list[Entry]) -> int:
    """The last value if the entries count up from 0 or 1, and otherwise −1."""
    values = [number(entry.text.rstrip(":")) for entry in entries]
    runs = (list(range(first, first + len(values))) for first in (0, 1))
    return next((run[-1] for run in runs if run and run == values), -1)


def _is_size(line: list[Entry], rows: list[list[Entry]], array: Array) -> bool:
    """Whether a first line of two entries gives the size. If it gives another, that is an error."""
    stated = {number(entry.text) for entry in line}
    if stated <= {0, 1} or None in stated:
        return False
    width = len(rows[0]) if len(rows[0]) != 1 else len(rows[0][0].text)  # a string of digits
    if stated != {len(rows), width}:
        raise array.error(
            f"if {line[0].text[:20]} {line[1].text[:20]} is the size, it does not fit the "
            f"{len(rows)} × {width} matrix below: complete the matrix, or put # before this line",
            0,
        )
    return True
