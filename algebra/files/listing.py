"""Finding, in a file of any format, the one list that was asked for and what is said about it."""

import os
import re
from dataclasses import dataclass

from ...support import InputError, PathLike, decode, read_bytes, shorten
from .columns import MAX_BYTES, Column, Kind, kind_of
from .plain import read_plain
from .structured import read_json, read_mat, read_npy

DESCRIPTIONS = {"info": "an information set", "frozen": "a frozen set", "ranking": "a ranking"}
_ROW_LABELS = re.compile(r"(\w+[ _])?(index|indices|idx|rows?|pos(itions?)?)", re.IGNORECASE)


@dataclass(frozen=True)
class Listing:
    """A list of integers from a file, with the lone values that stand beside it."""

    column: Column
    values: list[int]
    facts: list[Column]

    def stated(self, *labels: str) -> int | None:
        """The value that the file gives under one of these names, if any."""
        found = [fact for fact in self.facts if fact.label in labels]
        for fact in found[1:]:
            if fact.integers() != found[0].integers():
                raise fact.error(0, f"{fact.label} is given twice, differently: keep one value")
        return found[0].integers()[0] if found else None


def read_listing(path: PathLike, kind: Kind) -> Listing:
    """The list of this kind in a file, whose format is told by its content."""
    columns = _read_columns(path)
    column = _choose(columns, kind, os.fspath(path))
    values = column.integers()
    held = kind_of(column.label)
    # A mask's name does not say what its ones mark, and a single letter says little.
    if held and held != kind and len(column.label) > 1 and not is_mask(values):
        form = f"{held}:{path}" + (",K" if held == "ranking" else "")
        raise InputError(f"{path} holds {DESCRIPTIONS[held]}, by its own account: write {form}")
    return Listing(column, values, [fact for fact in columns if fact.scalar and fact is not column])


def is_mask(values: list[int]) -> bool:
    """Whether the values are flags that cannot be a list of distinct rows."""
    return set(values) <= {0, 1} and len(set(values)) < len(values)


def _read_columns(path: PathLike) -> list[Column]:
    data = read_bytes(path, limit=MAX_BYTES)
    name = os.fspath(path)
    if data.startswith(b"\x93NUMPY"):
        return read_npy(data, name)
    if re.match(rb"MATLAB \d\.\d MAT-file|\x89HDF", data) or (
        name.lower().endswith(".mat") and b"\0\0\0" in data[:20]
    ):
        return read_mat(data, name)
    if data.startswith((b"PK\3\4", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is an archive or a workbook: save the list as CSV or .npy")
    if re.match(rb"\x80[\2-\5]", data):
        raise InputError(f"{name} is a pickle, which is never loaded: save it with numpy.save")
    # Only titles and comments can hold letters, so their code page does not matter.
    text = re.sub(r"(?m)^```\w*$", "", decode(data, path, lenient=True))
    if re.match(r"""(\s|(//|#).*|/\*(?s:.*?)\*/)*+(\[\s*+\[|[\[\s]*+\{\s*+["'/#}])""", text):
        try:
            return read_json(text, name)
        except InputError:
            if "{" in text:  # otherwise it may be a matrix as NumPy prints it
                raise
    return read_plain(text, name)


def _choose(columns: list[Column], kind: Kind, path: str) -> Column:
    """The list whose name fits best, provided that only one does."""
    lists = [column for column in columns if not column.scalar]
    for candidates in (
        [column for column in lists if kind_of(column.label) == kind],
        [column for column in lists if kind_of(column.label)],
        [column for column in lists if _ROW_LABELS.fullmatch(column.label)],
        [column for column in lists if column.entries],
        [column for column in columns if kind_of(column.label) == kind],
        lists,
        [column for column in columns if column.label not in ("N", "K", "length", "dimension")],
    ):
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            names = ", ".join(shorten(column.label or "unnamed") for column in candidates[:6])
            lines = [column.lines[0] for column in candidates if column.lines]
            raise InputError(
                f"{path}{f', line {lines[-1]}' if lines else ''}: there are {len(candidates)} "
                f"lists or columns ({names}); keep one, or give only one the name {kind!r}"
            )
    raise InputError(f"{path} holds no list of rows: give one under the name {kind!r}")
