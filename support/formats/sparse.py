"""Sparse matrices through SciPy, and the Matrix Market format."""

import io
import re
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import InputError, shorten
from .arrays import Entry, Unread
from .limits import MAX_ENTRIES, Room

MARKET_BANNER = re.compile(r"\s*+%%MatrixMarket\b", re.IGNORECASE)

_WHOLE, _REAL = r"-?\d++", r"-?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_VALUES = {"pattern": [], "integer": [_WHOLE], "unsigned-integer": [_WHOLE], "complex": [_REAL] * 2}


def left_unread(shape: tuple[int, ...], room: Room) -> Unread | None:
    """What stands in for a sparse matrix that is not wanted, or too large. Its file is read on."""
    if min(shape) > 1 and len(shape) > 1 and not room.for_matrix:
        return Unread("it is a sparse matrix: write parity:PATH, or save full(…) of it")
    if prod(max(size, 1) for size in shape) <= room.cells:
        return None
    return Unread(
        f"a sparse {' × '.join(map(str, shape))} matrix is past the limit of {MAX_ENTRIES:,} "
        "entries with its zeros: save it as an alist"
    )


def sparse_entries(matrix: Any, room: Room) -> Any:
    """One of SciPy's sparse matrices as rows of entries, with its zeros, if there is room."""
    if unread := left_unread(matrix.shape, room):
        return unread
    room.cells -= prod(max(size, 1) for size in matrix.shape)
    if hasattr(matrix, "indptr"):  # SciPy would follow a damaged index out of the array
        matrix.check_format(full_check=True)
        if (np.diff(matrix.indptr) < 0).any():
            raise ValueError(matrix.indptr)
    return _entries(matrix.toarray())


def _entries(dense: NDArray[Any]) -> Any:
    """Equal values share one entry, since nearly all are zero. A single column becomes a list."""
    if dense.dtype.kind not in "biuf":
        return Unread(f"it holds {dense.dtype} values: save an array of real numbers")
    shared = {value: Entry(str(value)) for value in np.unique(dense).tolist()}
    rows = np.atleast_2d(dense.squeeze()).tolist()
    return [[shared.get(value) or Entry(str(value)) for value in row] for row in rows]


def read_market(text: str, room: Room) -> Any:
    """The matrix in a Matrix Market file, whether it lists coordinates or all entries."""
    from scipy.io import mminfo, mmread

    text = re.sub(r"[^\S\n]++", " ", MARKET_BANNER.sub("", text.lstrip(), 1))
    qualifiers, *lines = (line.partition("%")[0].strip() for line in text.split("\n"))
    data = "\n".join([f"%%MatrixMarket {qualifiers}", *lines, ""]).encode()
    try:
        height, width, count, layout, field, symmetry = mminfo(io.BytesIO(data))
        room.claim(count if layout == "coordinate" else max(height, 1) * max(width, 1))
        if not height * width or (symmetry != "general" and height != width):
            raise ValueError(f"a {symmetry} matrix cannot be {height} × {width}")
        _check_lines(lines, [_WHOLE] * 2 * (layout == "coordinate") + _VALUES.get(field, [_REAL]))
        matrix: Any = mmread(io.BytesIO(data))
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(f"{room.path} is not valid Matrix Market: {error}") from None
    return sparse_entries(matrix, room) if layout == "coordinate" else _entries(matrix)


def _check_lines(lines: list[str], numbers: list[str]) -> None:
    """SciPy ignores the rest of a line, and so would take 0.5 or 0,5 for 0."""
    pattern = re.compile(" ".join(numbers), re.ASCII)
    filled = ((place, line) for place, line in enumerate(lines, 2) if line)
    next(filled)  # the size
    for place, line in filled:
        if not pattern.fullmatch(line):
            raise ValueError(f"line {place}, {shorten(line)}, is no entry of the stated type")
