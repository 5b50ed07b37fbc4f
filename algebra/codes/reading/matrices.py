"""Any linear code from a file that holds its generator or parity-check matrix."""

from pathlib import PurePath
from typing import Any

import numpy as np

from ....support import (
    InputError,
    PathLike,
    counted,
    decode,
    located,
    read_bytes,
    warn,
)
from ....support.formats import (
    MAX_BYTES,
    Array,
    choose_matrix,
    is_alist,
    read_alist,
    split_pick,
    suits,
)
from ...boolean import Bits, gf2
from ..linear import LinearCode, checked_matrix_length
from ..matrix import MatrixCode
from ..monomial import MAX_LABEL, MonomialCode
from .conventions import bit_reversal

MATRIX_KINDS = {"generator": "G", "parity": "H"}


def read_matrix_code(
    path: PathLike, kind: str, *, pick: str | int | None = None, **conventions: Any
) -> LinearCode:
    """The code that a matrix generates or checks, as a monomial code if it is one."""
    file, pick = split_pick(path, pick)
    matrix, stated = _matrix(file, pick, kind)
    length, name = matrix.shape[1], f"{kind}:{file}" + (f"#{pick}" if pick is not None else "")
    if conventions.get("length") not in (None, length) or conventions.get("one_based"):
        warn(f"{file} is a matrix, so it ignores --length and --one-based")
    with located(file):
        checked_matrix_length(length)
        if conventions.get("bit_reversed"):
            matrix = matrix[:, bit_reversal(length)]
    label = name if len(name) <= MAX_LABEL else PurePath(file).name[-MAX_LABEL:]
    independent = gf2.row_reduce(matrix.T)[1]
    if len(matrix) > length == len(independent):
        raise InputError(
            f"{file}: the matrix has {len(matrix)} rows and only {length} columns, which gives a "
            "trivial code: transpose it, so that each position has a column"
        )
    if kind == "parity":
        code = MatrixCode.from_parity_checks(matrix, name, label=label)
    else:
        code = MatrixCode(matrix[independent], name, label=label)
    for letter, given, found in zip("NK", stated, (length, code.dimension), strict=True):
        if given not in (None, found):
            raise InputError(f"{file} states {letter} = {given}, but its matrix gives {found}")
    if code.polar_rows is not None:
        return MonomialCode(length, code.polar_rows)  # its encoder may differ, as the manual says
    if kind == "generator" and (extra := len(matrix) - len(independent)):
        warn(f"{file}: G is used without {counted(extra, 'row')} that earlier ones add up to")
    return code


def _matrix(path: str, pick: str | None, kind: str) -> tuple[Bits, list[int | None]]:
    """The matrix, and any N and K that the file states."""
    data = read_bytes(path, limit=MAX_BYTES)
    named = PurePath(path).suffix.lower() == ".alist"
    if pick is None and (named or is_alist(data[: 1 << 17].decode("latin-1").lstrip("ï»¿"))):
        return read_alist(decode(data, path, lenient=True), path), [None, None]
    found = choose_matrix(path, pick, kind, data)
    [other], label = MATRIX_KINDS.keys() - {kind}, found.array.label
    if pick is None and suits(label, other) and not suits(label, kind):
        warn(f"{path} calls its matrix {label}, so this gives the dual code: try {other}:{path}")
    return _bits(found.array), [found.stated("N", "length"), found.stated("K", "dimension")]


def _bits(array: Array) -> Bits:
    texts = [entry.text for entry in array.entries]
    if len(texts) == len(array.rows) and all(len(t) > 1 and not t.strip("01") for t in texts):
        if uneven := [k for k, text in enumerate(texts) if len(text) != len(texts[0])]:
            cause = f"a row has {len(texts[uneven[0]])} digits, and the first has {len(texts[0])}"
            raise array.error(cause, uneven[0])
        return np.array([list(map(int, text)) for text in texts], np.uint8)
    values = array.integers()
    if other := [index for index, value in enumerate(values) if value not in (0, 1)]:
        raise array.error(f"a binary matrix holds only 0 and 1, not {values[other[0]]}", other[0])
    return np.array(values, np.uint8).reshape(len(array.rows), len(array.rows[0]))
