"""What every reader yields: named lists of entries, each entry with its line in the file."""

import re
from dataclasses import dataclass, field
from typing import Literal

from ...support import InputError, shorten
from ..boolean import MAX_VARIABLES

Kind = Literal["info", "frozen", "ranking"]

MAX_BYTES = 1 << 25
"""Room for a ranking of the greatest length in NumPy's default format, 25 bytes a row."""
MAX_ROWS = 1 << MAX_VARIABLES
MAX_ENTRIES = 3 * MAX_ROWS

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
FLAGS = {"false": 0, "true": 1}

_KINDS: dict[Kind, str] = {
    "info": r"^[ai]$|(^|_)(info|active|unfrozen|non_?frozen)",
    "frozen": r"^f$|frozen",
    "ranking": r"^q(_?n)?$|ranking|reliabilit|sequence",
}


def kind_of(label: str) -> Kind | None:
    """What a key, variable or column of this name holds, if the name tells.

    >>> kind_of("frozen_pos"), kind_of("Information set"), kind_of("x")
    ('frozen', 'info', None)
    """
    name = re.sub(r"[\W_]+", "_", label.lower())
    return next((kind for kind, pattern in _KINDS.items() if re.search(pattern, name)), None)


def too_many_entries(path: str) -> InputError:
    """The error for a file that no code's rows could fill."""
    return InputError(
        f"{path} holds more than the limit of {MAX_ROWS:,} rows: is it the right file?"
    )


@dataclass
class Column:
    """One list in a file. Entries stay text until the list is known to be the one wanted."""

    path: str
    label: str = ""
    entries: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """The line of each entry; empty for a binary file."""
    scalar: bool = False
    """Whether the file gives a lone value here, such as N, and not a list."""

    def extend(self, entries: list[str], line: int) -> None:
        """Add the entries of one line."""
        self.entries += entries
        self.lines += [line] * len(entries)

    def place(self, index: int) -> str:
        """Where an entry stands, for a message."""
        if self.lines:
            return f"line {self.lines[index]}"
        return f"entry {index + 1}" + (f" of {shorten(self.label)}" if self.label else "")

    def error(self, index: int, cause: str) -> InputError:
        """An error that points at one entry."""
        return InputError(f"{self.path}, {self.place(index)}: {cause}")

    def integers(self) -> list[int]:
        """The entries as integers, however they are spelled: 31, 31.0, 3.1e+01, true."""
        if len(self.entries) > MAX_ROWS:
            raise too_many_entries(self.path)
        return [
            int(entry) if len(entry) < 10 and entry.isdecimal() else self._integer(index)
            for index, entry in enumerate(self.entries)
        ]

    def _integer(self, index: int) -> int:
        entry = self.entries[index]
        if entry.lower() in FLAGS:
            return FLAGS[entry.lower()]
        if not NUMBER.fullmatch(entry):
            raise self.error(
                index, f"{shorten(entry)} is not a number: correct it, or start a comment with #"
            )
        if len(entry) > 60 or abs(value := float(entry)) > 1e15:
            raise self.error(index, f"{shorten(entry)} is out of range: no code has such a row")
        if not value.is_integer():
            raise self.error(
                index, f"{entry} is not a whole number: list plain rows, not reliabilities"
            )
        return int(value)

    def sorted_by(self, keys: list[int]) -> "Column":
        """The same entries, in the ascending order of their keys."""
        order = sorted(range(len(keys)), key=keys.__getitem__)
        lines = [self.lines[i] for i in order] if self.lines else []
        return Column(self.path, self.label, [self.entries[i] for i in order], lines)

    def places(self) -> list[int] | None:
        """The entries, if they number the places 0 to m−1, or 1 to m, in some order."""
        try:
            values = self.integers()
        except InputError:
            return None
        first = min(values, default=0)
        numbered = first in (0, 1) and sorted(values) == list(range(first, first + len(values)))
        return values if numbered else None


def table_contents(columns: list[Column]) -> list[Column]:
    """The columns of a table that may hold rows, put in order by the one that numbers its lines.

    That is the column named ``rank``, or else the first, as in Sionna's ``rank;index`` lines and
    in what pandas and R write.
    """
    ranks = [column for column in columns if column.label.lower() == "rank"]
    key = (ranks or columns)[0]
    places = key.places() if ranks or not kind_of(key.label) else None
    if places is None and (ranks or not key.label):
        key.integers()  # names the line, if a slip is why the numbering fails
    if places is None and ranks:
        raise key.error(0, "the ranks must count from 0 or 1, with none missing or repeated")
    if places is None:
        return columns
    return [column.sorted_by(places) for column in columns if column is not key]
