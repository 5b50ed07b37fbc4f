"""MacKay's alist format for sparse binary matrices.

The lines hold: the numbers of columns and rows; the most ones in a column and in a row; the weight
of each column; that of each row; then each column's rows and each row's columns, counted from 1.
"""

import re

import numpy as np
from numpy.typing import NDArray

from .. import InputError

MAX_SIDE = 1 << 14
MAX_CELLS = 1 << 26


def is_alist(text: str) -> bool:
    """Whether text begins as an alist does, and not as a matrix of zeros and ones."""
    lines = [numbers for _, numbers in _lines(text[: 1 << 17])[:3]]
    starts = len(lines) == 3 and len(lines[0]) == len(lines[1]) == 2 and lines[0][0].isdecimal()
    return starts and len(lines[0][0]) < 9 and 2 < int(lines[0][0]) == len(lines[2])


def read_alist(text: str, path: str) -> NDArray[np.uint8]:
    """The matrix in an alist, whose two halves must agree. The second may be left out."""
    lines = _lines(text)

    def numbers(index: int, what: str, count: int | None, most: int) -> list[int]:
        if index >= len(lines):
            raise InputError(f"{path} ends before {what}: it is cut short, or no alist")
        line, words = lines[index]
        if not all(re.fullmatch("[0-9]{1,9}", word) and int(word) <= most for word in words):
            raise InputError(f"{path}, line {line}: {what} must be whole numbers up to {most}")
        if count is not None and len(words) != count:
            raise InputError(
                f"{path}, line {line}: {what} must be {count} numbers, not {len(words)}"
            )
        return list(map(int, words))

    columns, rows = numbers(0, "the numbers of columns and rows", 2, MAX_SIDE)
    if not 0 < columns * rows <= MAX_CELLS:
        raise InputError(f"{path}: a {rows} × {columns} matrix is empty, or over 2^26 entries")
    halves, index = [], 4
    for line, (kind, count, other) in enumerate(
        [("column", columns, rows), ("row", rows, columns)], 2
    ):
        weights = numbers(line, f"the weights of the {kind}s", count, other)
        if kind == "row" and index == len(lines):
            break
        halves.append(matrix := np.zeros((count, other + 1), np.uint8))  # 0 pads a short line
        for k, weight in enumerate(weights):
            if weight or (index < len(lines) and set(lines[index][1]) == {"0"}):
                matrix[k, numbers(index, f"the ones of {kind} {k + 1}", None, other)] = 1
                if matrix[k, 1:].sum() != weight:
                    cause = f"{kind} {k + 1} must have {weight} different ones"
                    raise InputError(f"{path}, line {lines[index][0]}: {cause}")
                index += 1
    matrix = halves[0][:, 1:].T.copy()
    if index < len(lines):
        raise InputError(
            f"{path}, line {lines[index][0]}: the matrix has ended, but the file goes on"
        )
    if not all(np.array_equal(matrix, half[:, 1:]) for half in halves[1:]):
        raise InputError(
            f"{path}: its lists of the columns and of the rows give different matrices"
        )
    return matrix


def alist_text(matrix: NDArray[np.uint8]) -> str:
    """A matrix as an alist, with short lines padded by zeros."""
    sides = [[np.flatnonzero(line) + 1 for line in side] for side in (matrix.T, matrix)]
    most = [max(map(len, side), default=0) for side in sides]
    lines = [map(len, sides), most, *(map(len, side) for side in sides)]
    for side, width in zip(sides, most, strict=True):
        lines += [np.pad(ones, (0, max(width, 1) - len(ones))) for ones in side]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def _lines(text: str) -> list[tuple[int, list[str]]]:
    """The number and the words of each line that has any, before a comment."""
    words = (re.split("[#%]", line)[0].replace(",", " ").split() for line in text.splitlines())
    return [(number, found) for number, found in enumerate(words, 1) if found]
