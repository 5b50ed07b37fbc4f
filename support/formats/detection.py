"""Telling a file's format by its content, and handing it to that format's reader."""

import re
import warnings
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import PurePath
from typing import Any

from .. import InputError, decode, missing_extra, read_bytes
from .arrays import Array, named_arrays
from .limits import MAX_BYTES, Room, past_limit
from .matlab import is_hdf5, read_hdf5, read_mat
from .numeric import read_npy, read_npz
from .sparse import MARKET_BANNER, read_market
from .texts import read_text
from .workbooks import TextReader, read_workbook

MAX_ARRAYS = 100_000

# How each binary format begins, and its reader or the reason why it has none.
_BINARY: dict[bytes, Callable[[bytes, Room], Any] | str] = {
    rb"\x93NUMPY": read_npy,
    rb"MATLAB 7\.\d MAT-file|\x89HDF": read_hdf5,
    rb"MATLAB \d\.\d MAT-file": read_mat,
    rb"PK(\x03\x04|\x05\x06)": read_npz,
    rb"\x1f\x8b": "is an archive: unpack it first",
    rb"\xd0\xcf\x11\xe0": "is an old workbook: save it as .xlsx or CSV",
    rb"\x80[\x02-\x05]": "is a pickle, which is never loaded: save it with numpy.save",
}


def read_arrays(
    path: str, data: bytes | None = None, sheet: TextReader = read_text, *, for_matrix: bool = False
) -> list[Array]:
    """Every array and lone value in a file, or in its ``data`` if that was read already."""
    data = read_bytes(path, limit=MAX_BYTES) if data is None else data
    if len(data) > MAX_BYTES:
        raise past_limit(path)
    extension, room = PurePath(path).suffix[1:].lower(), Room(path, for_matrix=for_matrix)
    reader = next((reader for start, reader in _BINARY.items() if re.match(start, data)), None)
    if reader is None and is_hdf5(data):
        reader = read_hdf5
    if extension == "mat" and b"\0\0\0" in data[:20]:  # version 4 has no mark
        reader = reader or read_mat
    if isinstance(reader, str):
        raise InputError(f"{path} {reader}")
    if reader is None:  # only titles and comments can hold letters, so no code page matters
        text = decode(data, path, lenient=True)
        if MARKET_BANNER.match(text):
            arrays = _guarded(path, lambda: named_arrays(path, "", read_market(text, room)))
        else:
            arrays = read_text(text, path, extension)
    elif reader is read_npz and b"xl/workbook.xml" in data:
        arrays = _guarded(path, lambda: read_workbook(data, room, sheet))
    else:
        arrays = _guarded(path, lambda: named_arrays(path, "", reader(data, room)))
    if len(arrays) > MAX_ARRAYS:
        raise past_limit(path)
    return arrays


def _guarded(path: str, read: Callable[[], Iterator[Array]]) -> list[Array]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(islice(read(), MAX_ARRAYS + 1))
    except InputError:
        raise
    except ModuleNotFoundError as error:
        raise InputError(f"{path}: {missing_extra(error.name, 'files')}") from None
    except Exception:  # no library has one error for a damaged file
        raise InputError(f"{path} is damaged or cut short: save it again") from None
