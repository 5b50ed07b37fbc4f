"""A list from a file, and what the user and the file say of its conventions."""

from dataclasses import dataclass

import numpy as np

from ....support import InputError, PathLike, warn
from ....support.formats import MAX_ROWS, Array, Listing, choose_list, kind_of, split_pick
from ...boolean import rowsets
from ..conventions import ConventionWarning, Rows

_DESCRIPTIONS = {"info": "an information set", "frozen": "a frozen set", "ranking": "a ranking"}
ANY_LENGTH = f"a power of two up to {MAX_ROWS}"
SCORES = "For a score of each row, write lowest:PATH,K or highest:PATH,K"


@dataclass(frozen=True)
class Source:
    """The list that sets and rankings are made of."""

    listing: Listing
    length: int | None
    one_based: bool
    bit_reversed: bool

    @classmethod
    def open(
        cls,
        path: PathLike,
        kind: str,
        *,
        pick: str | int | None = None,
        length: int | None = None,
        one_based: bool = False,
        bit_reversed: bool = False,
    ) -> "Source":
        """The list of this kind in a file, which must not contradict the user."""
        length = None if length is None else 1 << rowsets.variable_count(length)
        path, pick = split_pick(path, pick)
        listing = choose_list(path, pick, kind, length)
        array = listing.array
        held = kind_of(array.label) if kind in _DESCRIPTIONS and pick is None else None
        # A mask's name does not say what its ones mark, and a single letter says little.
        if held and held != kind and len(array.label) > 1 and not array.is_mask:
            array.numbers()
            form = f"{held}:{path}" + (",K" if held == "ranking" else "")
            raise InputError(
                f"{path} holds {_DESCRIPTIONS[held]}, by its own account: write {form}"
            )
        if listing.stated("punct_flag"):
            raise InputError(f"{path} holds a punctured or shortened code: save its mother code")

        def settled(key: str, asked: bool) -> bool:
            if asked and listing.stated(key) == 0:
                raise InputError(f"{path} says that {key} is false: drop --{key.replace('_', '-')}")
            return bool(asked or listing.stated(key))

        flags = settled("one_based", one_based), settled("bit_reversed", bit_reversed)
        return cls(listing, length, *flags)

    @property
    def array(self) -> Array:
        """The list itself."""
        return self.listing.array

    @property
    def is_explicit(self) -> bool:
        """Whether the file gives its own conventions, as those that this package writes do."""
        return None not in map(self.listing.stated, ("one_based", "bit_reversed"))

    def warn(self, cause: str) -> None:
        """Point out that the file may be meant otherwise."""
        warn(f"{self.array.path}: {cause}", ConventionWarning)

    def indices(self) -> Rows:
        """The values, which must be distinct rows."""
        array, first = self.array, {}
        values = array.integers(f"list plain rows. {SCORES}")
        flags = [value in (0, 1) for value in values]
        if len(values) > 4 and len(values) > sum(flags) > 0.75 * len(values):
            index = flags.index(False)
            raise array.error(f"a mask holds only 0 and 1, not {values[index]}", index)
        for index, value in enumerate(values):
            if value < 0:
                raise array.error(f"row {value} is out of range: rows are not negative", index)
            if first.setdefault(value, index) != index:
                cause = f"row {value} is given twice (first at {array.place(first[value])})"
                raise array.error(f"{cause}: keep one. {SCORES}", index)
        return np.array(values, np.int64)

    def out_of_range(self, rows: Rows, length: int, hint: str | None) -> InputError:
        """The error for the first of the ``rows`` that a code of this length lacks."""
        least, most = int(self.one_based), length - 1 + self.one_based
        index = int(np.argmax((rows < least) | (rows > most)))
        if not hint and (rows.min() == 0 if self.one_based else rows.max() == length):
            hint = "drop --one-based" if self.one_based else "if they count from 1, add --one-based"
        if self.array.entries[index].text.lower().startswith(("0x", "0b")):
            hint = "bits that are packed into words are not read; for those, write mask:N,HEX"
        cause = f"row {rows[index]} is out of range: at length {length}, rows run from {least}"
        return self.array.error(f"{cause} to {most}" + (f"; {hint}" if hint else ""), index)


def is_length(number: int) -> bool:
    """Whether a code can have this length."""
    return 0 < number <= MAX_ROWS and number.bit_count() == 1
