"""Lists of numbers in JSON, NumPy's ``.npy`` and MATLAB's ``.mat``. Nothing is ever unpickled."""

import io
import json
import re
import warnings
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ...support import InputError
from .columns import MAX_BYTES, MAX_ENTRIES, Column, table_contents, too_many_entries

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
# Comments, trailing commas and Python's spellings, which people leave in JSON.
_LOOSE = re.compile(
    rf"{_STRING}|'[^'\"\n]*+'|(?://|#).*|/\*(?s:.*?)(?:\*/|\Z)|,(?=\s*+[\]}}])|True|False|None"
)
_PYTHON = {"True": "true", "False": "false", "None": "null"}
_TOKEN = re.compile(rf"{_STRING}|\n|-?\d[\d.eE+-]*")

# From MathWorks' description of the MAT-file format.
_COMPRESSED = 15
_NUMERIC_TAGS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_NUMERIC_CLASSES = range(6, 16)
_LOGICAL, _COMPLEX = 0x200, 0x800


class _Number(NamedTuple):
    text: str
    line: int


class _Members(NamedTuple):
    """An object's members, of which several may have one key."""

    pairs: list[tuple[str, Any]]


def read_json(text: str, path: str) -> list[Column]:
    """Every list and lone value in a JSON document, under its own key."""
    if text.count(",") + text.count("[") + text.count("\n") // 2 > MAX_ENTRIES:
        raise too_many_entries(path)
    text = _LOOSE.sub(_strict, text)
    lines = _number_lines(text)

    def number(digits: str) -> _Number:
        return _Number(digits, next(lines))

    try:
        document = json.loads(
            text, parse_int=number, parse_float=number, object_pairs_hook=_Members
        )
        return list(_json_columns(document, "", path))
    except json.JSONDecodeError as error:
        cause = "it is cut short" if error.pos >= len(text.rstrip()) else error.msg.lower()
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply: give one flat list of rows") from None


def _strict(match: re.Match[str]) -> str:
    found = match[0]
    if found[0] in "\"'":
        return found if found[0] == '"' else f'"{found[1:-1]}"'
    return _PYTHON.get(found, "\n" * found.count("\n"))


def _number_lines(text: str) -> Iterator[int]:
    line = 1
    for token in _TOKEN.finditer(text):
        if token[0] == "\n":
            line += 1
        elif token[0][0] != '"':
            yield line


def _json_columns(value: Any, key: str, path: str) -> Iterator[Column]:
    if isinstance(value, _Members):
        for name, member in value.pairs:
            yield from _json_columns(member, name.strip(), path)
    elif not isinstance(value, list):
        yield _json_column([value], key, path, scalar=True)
    elif len(value) == 1 and isinstance(value[0], list | _Members):
        yield from _json_columns(value[0], key, path)
    elif value and all(isinstance(row, list) and len(row) == 2 for row in value):
        firsts, seconds = map(list, zip(*value, strict=True))
        yield from table_contents(
            [_json_column(firsts, "", path), _json_column(seconds, key, path)]
        )
    else:
        cells = [row[0] if isinstance(row, list) and len(row) == 1 else row for row in value]
        yield _json_column(cells, key, path)


def _json_column(values: list[Any], key: str, path: str, *, scalar: bool = False) -> Column:
    def spelling(value: Any) -> str:
        if isinstance(value, list | _Members):
            return "[…]" if isinstance(value, list) else "{…}"
        if isinstance(value, _Number):
            return value.text
        return value.strip() if isinstance(value, str) else json.dumps(value)

    lines = [value.line for value in values if isinstance(value, _Number)]
    entries = list(map(spelling, values))
    return Column(path, key, entries, lines if len(lines) == len(values) else [], scalar)


def read_npy(data: bytes, path: str) -> list[Column]:
    """The array in an ``.npy`` file. Its header is checked before any room is made for it."""
    file = io.BytesIO(data)
    try:
        old = npy.read_magic(file) == (1, 0)
        shape, fortran, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
            file
        )
    except Exception:  # a damaged header fails in the tokenizer, the parser or NumPy
        raise InputError(f"{path} is damaged or cut short: save it again with numpy.save") from None
    if dtype.kind not in "biuf":
        held = "pickled objects, which are never loaded" if dtype.hasobject else f"{dtype} values"
        raise InputError(f"{path} holds {held}: save an array of integers")
    if prod(max(size, 1) for size in shape) > MAX_ENTRIES or min(shape, default=0) < 0:
        raise too_many_entries(path)
    if len(data) - file.tell() != prod(shape) * dtype.itemsize:
        raise InputError(
            f"{path} is cut short or has more after its {prod(shape)} entries: save it again"
        )
    array = np.frombuffer(file.read(), dtype).reshape(shape, order="F" if fortran else "C")
    if not (columns := _array_columns(array, "", path)):
        raise InputError(f"{path} holds an array of shape {shape}: save one row or one column")
    return columns


def read_mat(data: bytes, path: str) -> list[Column]:
    """The numeric and logical vectors in a MAT-file of version 4 to 7."""
    from scipy.io import loadmat, whosmat

    if data.startswith((b"MATLAB 7.", b"\x89HDF")):
        raise InputError(f"{path} is an HDF5 MAT-file: save it again with save(…, '-v7')")
    try:
        _check_mat_elements(data, path)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            listed = [
                (name, prod(shape))
                for name, shape, kind in whosmat(io.BytesIO(data))
                if re.fullmatch(r"double|single|logical|u?int\d+", kind)
            ]
            if sum(size for _, size in listed) > MAX_ENTRIES:
                raise too_many_entries(path)
            names = [name for name, _ in listed]
            variables = loadmat(io.BytesIO(data), variable_names=names)
        arrays = {name: np.asarray(variables[name]) for name in names}
    except InputError:
        raise
    except Exception:  # SciPy has no one error for a damaged file
        raise InputError(f"{path} is damaged or cut short: save it again from MATLAB") from None
    columns = [
        column
        for name, array in arrays.items()
        if array.dtype.kind in "biuf"
        for column in _array_columns(array, name, path)
    ]
    if not columns:
        raise InputError(f"{path} has no numeric vector: save the rows as a variable of their own")
    return columns


def _check_mat_elements(data: bytes, path: str) -> None:
    """Refuse a version 5 to 7 file that would inflate past the limit, or that would crash SciPy.

    SciPy trusts the type tags of a numeric matrix: flags, shape, name, real and imaginary parts.
    """
    order = "little" if data[126:128] == b"IM" else "big"
    room = MAX_BYTES
    for tag, content in _mat_elements(data[128:], order) if all(data[:4]) else ():
        if tag == _COMPRESSED:
            inflated = zlib.decompressobj().decompress(content, room)
            if (room := room - len(inflated)) <= 0:
                raise too_many_entries(path)
            _, content = next(_mat_elements(inflated, order))
        flags = int.from_bytes(content[8:12], order)
        if flags & 0xFF in _NUMERIC_CLASSES or flags & _LOGICAL:
            tags = [tag for tag, _ in _mat_elements(content, order)]
            if len(tags) < 4 + bool(flags & _COMPLEX) or not _NUMERIC_TAGS.issuperset(tags[3:]):
                raise ValueError(tags)


def _mat_elements(data: bytes, order: Literal["little", "big"]) -> Iterator[tuple[int, bytes]]:
    """The type tag and the content of each data element."""
    start = 0
    while start < len(data):
        tag, size = (int.from_bytes(data[at : at + 4], order) for at in (start, start + 4))
        if tag >> 16:  # a small element, whose tag and content share eight bytes
            tag, size = tag & 0xFFFF, 0
        if not tag or start + 8 + size > len(data):
            raise EOFError
        yield tag, data[start + 8 : start + 8 + size]
        start += 8 + size + (0 if tag == _COMPRESSED else -size % 8)


def _array_columns(array: NDArray[Any], label: str, path: str) -> list[Column]:
    """A vector as one column, two columns as a table, and nothing for any other shape."""

    def column(values: NDArray[Any], name: str) -> Column:
        entries = list(map(str, values.ravel().tolist()))
        return Column(path, name, entries, scalar=bool(name) and len(entries) == 1)

    if sum(size > 1 for size in array.shape) <= 1:
        return [column(array, label)]
    if array.ndim == 2 and array.shape[1] == 2:
        return table_contents([column(array[:, 0], ""), column(array[:, 1], label)])
    return []
