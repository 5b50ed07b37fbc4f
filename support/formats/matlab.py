"""MATLAB's ``.mat``: versions 4 to 7 through SciPy, and 7.3, which is HDF5, through h5py."""

import io
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any, Literal

import numpy as np

from .arrays import Entry, Members, Unread
from .limits import MAX_DEPTH, Room, past_limit
from .numeric import entries

# From MathWorks' description of the format: the tags of elements, and the classes of arrays.
_MATRIX, _COMPRESSED = 14, 15
_DATA_TAGS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 5, 16, 17
_COMPLEX = 0x800
_DEFLATE, _SHUFFLE, _CHECKSUM = 1, 2, 3  # HDF5's filters
_CONTAINER = 30
"""The entries that a cell, field or variable counts for, since it costs as much time."""

Order = Literal["little", "big"]


def read_mat(data: bytes, room: Room) -> Members:
    """The variables in a MAT-file of version 4 to 7, with their structs and cells."""
    from scipy.io import loadmat, whosmat

    order: Order = "little" if data[126:128] == b"IM" else "big"
    if all(data[:4]):
        for tag, content in _elements(memoryview(data)[128:], order):
            if tag == _COMPRESSED:
                _, content = next(_elements(memoryview(_inflated(content, room)), order))
            _check_array(content, order, room, 0)
    else:  # version 4
        room.claim(sum(prod(shape) for _, shape, _ in whosmat(io.BytesIO(data))))
    variables = loadmat(io.BytesIO(data))
    return Members((name, _value(v)) for name, v in variables.items() if not name.startswith("__"))


def _value(value: Any) -> Any:
    if type(value) is not np.ndarray:  # an object such as a string or a table, or a sparse matrix
        sparse = hasattr(value, "nnz")
        return Unread("it is sparse: save full(…) of it") if sparse else Entry("an object")
    if fields := value.dtype.names:
        return [Members((name, _value(item[name])) for name in fields) for item in value.ravel("F")]
    return [_value(cell) for cell in value.ravel("F")] if value.dtype.hasobject else entries(value)


def _check_array(content: memoryview, order: Order, room: Room, depth: int) -> None:
    """Claim an array's room, and hold it to the form that SciPy trusts it to have, or crashes."""
    if depth > MAX_DEPTH:
        raise past_limit(room.path)
    room.claim(_CONTAINER)
    if not (parts := list(_elements(content, order))):
        return
    flags = int.from_bytes(parts[0][1][:4], order)
    kind, inner = flags & 0xFF, [part for tag, part in parts if tag == _MATRIX]
    size = 1 if kind == _OPAQUE else prod(_integers(parts[1][1], order))
    # After the flags, the shape and the name: the values, or what names the inner arrays.
    plain = {_CELL: 0, _STRUCT: 2, _OBJECT: 3, _FUNCTION: 0, _OPAQUE: 1}.get(kind)
    if plain is None:
        plain, arrays = 1 + 2 * (kind == _SPARSE) + bool(flags & _COMPLEX), 0
    elif kind in (_STRUCT, _OBJECT):
        width, names = (part for _, part in parts[1 + plain : 3 + plain])
        arrays = size * (len(names) // _integers(width, order)[0])
    else:
        arrays = size if kind == _CELL else 1
    room.claim(size if kind != _SPARSE else 0)
    tags = [0 if tag in _DATA_TAGS else tag for tag, _ in parts]
    if len(parts[0][1]) != 8 or tags != [0] * (3 + plain) + [_MATRIX] * min(arrays, len(tags)):
        raise ValueError(tags)
    for part in inner:
        _check_array(part, order, room, depth + 1)


def _elements(data: memoryview, order: Order) -> Iterator[tuple[int, memoryview]]:
    """The tag and the content of each data element."""
    start = 0
    while start < len(data):
        tag, size = (int.from_bytes(data[at : at + 4], order) for at in (start, start + 4))
        small = tag >> 16  # the size of an element whose tag and content share eight bytes
        tag, begin, size = (tag & 0xFFFF, start + 4, small) if small else (tag, start + 8, size)
        if not tag or begin + size > len(data):
            raise EOFError
        yield tag, data[begin : begin + size]
        start = begin + size + (0 if tag == _COMPRESSED else (start - begin - size) % 8)


def _integers(content: memoryview, order: Order) -> list[int]:
    return np.frombuffer(content, "<u4" if order == "little" else ">u4")[:64].tolist()


def _inflated(packed: bytes | memoryview, room: Room) -> bytes:
    data = zlib.decompressobj().decompress(packed, room.size + 1)
    room.claim(size=len(data))
    return data


def read_hdf5(data: bytes, room: Room) -> Any:
    """The variables in a MAT-file of version 7.3, or in any other HDF5 file."""
    import h5py

    def value(node: Any, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise past_limit(room.path)
        room.claim(_CONTAINER)
        kind = node.attrs.get("MATLAB_class")
        if "MATLAB_object_decode" in node.attrs or kind == b"char":
            return Entry("an object")
        if "MATLAB_sparse" in node.attrs:
            return Unread("it is sparse: save full(…) of it")
        if isinstance(node, h5py.Group):  # links to other files are never followed
            names = [str(n) for n in node if isinstance(node.get(n, getlink=True), h5py.HardLink)]
            return Members((n, value(node[n], depth + 1)) for n in names if n[0] != "#")
        if node.attrs.get("MATLAB_empty"):
            return []
        if not (node.dtype.kind in "biufc" or h5py.check_ref_dtype(node.dtype)):
            return Entry("an object")
        _check_dataset(node, room)
        array = np.asarray(node[()])
        if array.dtype.hasobject:
            return [value(node.file[reference], depth + 1) for reference in array.ravel()]
        return entries(array.T if kind else array)  # MATLAB stores columns first

    with h5py.File(io.BytesIO(data), "r") as file:
        return value(file, 0)


def _check_dataset(dataset: Any, room: Room) -> None:
    """Claim a dataset's room. HDF5 itself would unpack a chunk to any size, or open other files."""
    room.claim(prod(max(size, 1) for size in dataset.shape))
    layout = dataset.id.get_create_plist()
    filters = {layout.get_filter(k)[0] for k in range(layout.get_nfilters())}
    if dataset.external or dataset.is_virtual or filters - {_DEFLATE, _SHUFFLE, _CHECKSUM}:
        raise ValueError(filters)
    if dataset.chunks and prod(dataset.chunks) * dataset.dtype.itemsize > room.size:
        raise past_limit(room.path)
    chunks: list[Any] = []
    if _DEFLATE in filters:
        dataset.id.chunk_iter(chunks.append)
    for chunk in (chunk for chunk in chunks if not chunk.filter_mask):
        _inflated(dataset.id.read_direct_chunk(chunk.chunk_offset)[1], room)
