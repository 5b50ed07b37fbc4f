"""NumPy's ``.npy`` and ``.npz``. Nothing is unpickled."""

import io
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .. import InputError
from .arrays import Entry, Members, Unread
from .limits import Room
from .sparse import sparse_entries

_SPARSE_MEMBERS = {"format", "shape", "data"}
_SPARSE_INDICES = {"indptr", "row", "coords", "offsets"}


def read_npy(data: bytes, room: Room) -> Any:
    """The entries in an ``.npy`` file."""
    file = io.BytesIO(data)
    old = npy.read_magic(file) == (1, 0)
    shape, fortran, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        return Unread("it holds pickled objects, which are never loaded: save an array of numbers")
    room.claim(prod(max(size, 1) for size in shape))
    return entries(np.frombuffer(file.read(), dtype).reshape(shape, order="F" if fortran else "C"))


def read_npz(data: bytes, room: Room) -> Any:
    """The arrays in an ``.npz`` file, or the one matrix that ``scipy.sparse`` saved in it."""
    archive = room.archive(data)
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError(f"{room.path} is an archive of other files: unpack it first")
    members = Members(
        (member.filename[:-4], read_npy(archive.open(member).read(member.file_size), room))
        for member in archive.infolist()
    )
    names = {name for name, _ in members}
    if not (names >= _SPARSE_MEMBERS and names & _SPARSE_INDICES):
        return members
    from scipy.sparse import load_npz

    return sparse_entries(load_npz(io.BytesIO(data)), room)  # each member's size is checked by now


def entries(array: NDArray[Any]) -> Any:
    """A NumPy array as nested lists of entries, without its axes of size one."""
    if array.dtype.kind not in "biufU":
        return Unread(f"it holds {array.dtype} values: save an array of real numbers")
    array = array.squeeze() if array.size else array.ravel()
    if array.ndim > 1:
        return [entries(part) for part in array]
    listed = [Entry(str(value)) for value in array.ravel().tolist()]
    return listed if array.ndim else listed[0]
