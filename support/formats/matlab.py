"""MATLAB's ``.mat``: versions 4 to 7 through SciPy, and 7.3, which is HDF5, through h5py."""

import io
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .. import InputError
from .arrays import Entry, Members, Unread
from .limits import MAX_DEPTH, Room, past_limit
from .numeric import entries
from .sparse import left_unread, sparse_entries

# From MathWorks' description of the format: the tags of elements, and the classes of arrays.
_MATRIX, _COMPRESSED = 14, 15
_DATA_TAGS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 5, 16, 17
_COMPLEX = 0x800
_DEFLATE, _SHUFFLE, _CHECKSUM, _LZF = 1, 2, 3, 32000  # HDF5's filters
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
    variables = loadmat(io.BytesIO(data)).items()
    return Members((name, _value(v, room)) for name, v in variables if not name.startswith("__"))


def _value(value: Any, room: Room) -> Any:
    if type(value) is not np.ndarray:  # an object such as a string or a table, or a sparse matrix
        return sparse_entries(value, room) if hasattr(value, "nnz") else Entry("an object")
    items = value.ravel("F")
    if fields := value.dtype.names:
        return [Members((name, _value(item[name], room)) for name in fields) for item in items]
    return [_value(cell, room) for cell in items] if value.dtype.hasobject else entries(value)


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


def is_hdf5(data: bytes) -> bool:
    """Whether HDF5's mark follows a user block, which has 512 bytes times a power of two."""
    return any(data.startswith(b"\x89HDF\r\n\x1a\n", 512 << power) for power in range(16))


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
            return _sparse(node, room)
        if isinstance(node, h5py.Group):  # links to other files are never followed
            names = [str(n) for n in node if isinstance(node.get(n, getlink=True), h5py.HardLink)]
            members = Members((n, value(node[n], depth + 1)) for n in names if n[0] != "#")
            if kind == b"struct" and members and all(map(is_field, (node[n] for n in names))):
                columns = zip(*(cells for _, cells in members), strict=True)
                return [Members(zip(names, item, strict=True)) for item in columns]
            return members
        if node.attrs.get("MATLAB_empty") or not node.size:
            return []
        if not (node.dtype.kind in "biufc" or h5py.check_ref_dtype(node.dtype)):
            return Entry("an object")
        array = _contents(node, room)
        if array.dtype.hasobject:
            return [value(node.file[reference], depth + 1) for reference in array.ravel()]
        return entries(array.T if kind else array)  # MATLAB stores columns first

    def is_field(node: Any) -> bool:
        """Whether this is a field of a struct array: references, as in a cell, but of no class."""
        is_plain = isinstance(node, h5py.Dataset) and "MATLAB_class" not in node.attrs
        return is_plain and bool(h5py.check_ref_dtype(node.dtype))

    with h5py.File(io.BytesIO(data), "r") as file:
        return value(file, 0)


def _sparse(group: Any, room: Room) -> Any:
    """MATLAB's sparse matrix: the values, their rows, and where each column starts among them."""
    from h5py import HardLink
    from scipy.sparse import csc_array

    parts = {n: group[n] for n in group if isinstance(group.get(n, getlink=True), HardLink)}
    shape = np.asarray(group.attrs["MATLAB_sparse"]).item(), parts["jc"].size - 1
    if unread := left_unread(shape, room):
        return unread
    values, rows, starts = (  # a matrix of zeros has only the starts
        _contents(parts[name], room).ravel() if name in parts else np.empty(0)
        for name in ("data", "ir", "jc")
    )
    if values.dtype.kind not in "biuf":
        return Unread("it holds complex values: save an array of real numbers")
    indices = rows.astype(np.int64), starts.astype(np.int64)
    return sparse_entries(csc_array((values, *indices), shape), room)


def _contents(dataset: Any, room: Room) -> NDArray[Any]:
    """A dataset, within its room. HDF5 itself would unpack a chunk to any size, or open files."""
    room.claim(prod(max(size, 1) for size in dataset.shape))
    layout = dataset.id.get_create_plist()
    filters = {layout.get_filter(k)[0] for k in range(layout.get_nfilters())}
    if dataset.external or dataset.is_virtual:
        raise InputError(f"{room.path} keeps {dataset.name} in other files: save it in one")
    if filters - {_DEFLATE, _SHUFFLE, _CHECKSUM, _LZF} or filters >= {_DEFLATE, _LZF}:
        raise InputError(f"{room.path} packs {dataset.name} in an unusual way: save it with gzip")
    if dataset.chunks and prod(dataset.chunks) * dataset.dtype.itemsize > room.size:
        raise past_limit(room.path)
    chunks: list[Any] = []
    if filters & {_DEFLATE, _LZF}:
        dataset.id.chunk_iter(chunks.append)
    for chunk in (chunk for chunk in chunks if not chunk.filter_mask):
        packed = dataset.id.read_direct_chunk(chunk.chunk_offset)[1]
        if _LZF in filters:
            _claim_lzf(packed[: -4 if _CHECKSUM in filters else None], room)
        else:
            _inflated(packed, room)
    return np.asarray(dataset[()])


def _claim_lzf(packed: bytes, room: Room) -> None:
    """Claim what LZF unpacks to. A control byte starts literal bytes, or a copy of earlier ones."""
    at = size = 0
    while at < len(packed) and size <= room.size:
        if (control := packed[at]) < 32:
            at, size = at + control + 2, size + control + 1
        elif control >> 5 < 7:
            at, size = at + 2, size + (control >> 5) + 2
        else:
            at, size = at + 3, size + packed[at + 1] + 9
    room.claim(size=size)
