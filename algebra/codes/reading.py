"""Codes from files: information sets, frozen sets and rankings."""

from dataclasses import dataclass

import numpy as np

from ...support import InputError, PathLike, shorten, warn
from ..boolean import rowsets
from ..files import FLAGS, MAX_ROWS, Kind, Listing, is_mask, read_listing
from .constructions import ranked_code
from .conventions import (
    REVERSAL_CHANGES,
    ConventionWarning,
    Reading,
    Rows,
    advice,
    better_reading,
    bit_reversal,
    missing_rows,
)
from .monomial import MonomialCode


def read_code(
    path: PathLike,
    kind: Kind,
    dimension: int | None = None,
    *,
    length: int | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
) -> MonomialCode:
    """The code in a file that lists its ``"info"`` rows, its ``"frozen"`` rows or a ``"ranking"``.

    A set is given by indices, or by a mask whose ones mark it. A ranking needs the ``dimension``.
    If the code is not decreasing but would be under another convention, a ``ConventionWarning``
    says so; the file is still read as asked.

    >>> from pathlib import Path
    >>> _ = Path("frozen.csv").write_text("Frozen rows\\n1;2;3;5.0\\n")
    >>> read_code("frozen.csv", "frozen", length=8, one_based=True).name
    '8:3'
    """
    if kind not in ("info", "frozen", "ranking"):
        raise InputError(f"unknown kind of list {shorten(kind)}: use info, frozen or ranking")
    if (dimension is None) == (kind == "ranking"):
        raise InputError("a ranking needs a dimension K, and a set takes none")
    source = _open(path, kind, length, one_based, bit_reversed)
    if dimension is None:
        return source.code(frozen=kind == "frozen")
    return source.ranked_code(dimension)[0]


def read_ranked_code(
    path: PathLike,
    dimension: int,
    *,
    length: int | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
) -> tuple[MonomialCode, Rows]:
    """A ranking's code, and all rows from the least reliable up, whichever way the file runs.

    A shorter ``length`` keeps the rows below it, as 5G does with its one sequence.

    >>> from pathlib import Path
    >>> _ = Path("ranking.txt").write_text("7 6 5 3 4 2 1 0")
    >>> read_ranked_code("ranking.txt", 2, length=4)
    (MonomialCode.from_generators(4, [2]), array([0, 1, 2, 3]))
    """
    return _open(path, "ranking", length, one_based, bit_reversed).ranked_code(dimension)


def _open(
    path: PathLike, kind: Kind, length: int | None, one_based: bool, bit_reversed: bool
) -> "_Source":
    if length is not None:
        length = 1 << rowsets.variable_count(length)
    listing = read_listing(path, kind)

    def settled(key: str, asked: bool) -> bool:
        stated = listing.stated(key)
        if asked and stated == 0:
            raise InputError(f"{path} says that {key} is false: drop --{key.replace('_', '-')}")
        return bool(asked or stated)

    if listing.stated("punct_flag"):
        raise InputError(f"{path} holds a punctured or shortened code: save its mother code")
    return _Source(
        listing, length, settled("one_based", one_based), settled("bit_reversed", bit_reversed)
    )


@dataclass(frozen=True)
class _Source:
    """A file's list, and what the user and the file say of its conventions."""

    listing: Listing
    length: int | None
    one_based: bool
    bit_reversed: bool

    def error(self, cause: str, index: int | None = None) -> InputError:
        column = self.listing.column
        if index is None or not column.entries:
            return InputError(f"{column.path}: {cause}")
        return column.error(index % len(column.entries), cause)

    def warn(self, cause: str) -> None:
        warn(f"{self.listing.column.path}: {cause}", ConventionWarning)

    def code(self, *, frozen: bool) -> MonomialCode:
        """The code whose information or frozen set is listed."""
        values, length = self.listing.values, self.known_length()
        masked = self.holds_mask(length)
        reading = Reading(frozen, self.one_based and not masked, self.bit_reversed)
        if masked:
            indices, length = np.flatnonzero(values), self.mask_length(length)
        else:
            indices = self.distinct_indices()
            length = length or self.evident_length(indices, reading)
        hint = better_reading(indices, length, reading, based=not masked)
        if not (code := reading.code(indices, length)):
            raise self.out_of_range(length, hint)
        if (stated := self.listing.stated("K", "dimension")) not in (None, code.dimension):
            raise self.error(
                f"the list gives dimension {code.dimension}, but the file says {stated}; it may "
                "be cut short",
                -1,
            )
        if self.listing.stated("bit_reversed") is not None:  # the file gives its conventions
            return code
        if not masked and self.starts_with_header(code, reading):
            self.warn(
                f"this set is not decreasing, but would be without its first value, {values[0]}: "
                "if that is a header or a count, put # before it"
            )
        elif hint:
            self.warn(f"this set is not decreasing; {hint}")
        elif not self.bit_reversed and any(
            fact.label == "construction_type" for fact in self.listing.facts
        ):
            self.warn("py-polar-codes numbers rows in bit-reversed order: add --bit-reversed")
        elif not masked and len(values) == length and values != sorted(values):
            self.warn("this lists every row; if it is a ranking, write ranking:PATH,K")
        elif (lacking := missing_rows(code)) >= max(8, code.dimension / 2):
            self.warn(f"this set is {lacking} rows short of decreasing, as no good code is")
        return code

    def starts_with_header(self, code: MonomialCode, reading: Reading) -> bool:
        """Whether a count, or pandas' column name 0, seems to stand above the rows."""
        values = self.listing.values
        if code.is_decreasing or values[:1] not in ([0], [len(values) - 1]):
            return False
        shorter = reading.code(np.array(values[1:], np.int64), code.length)
        return shorter is not None and shorter.is_decreasing

    def known_length(self) -> int | None:
        """A set's length, if the user or the file gives it."""
        stated = self.listing.stated("N", "length")
        if stated is None:
            return self.length
        if not _is_length(stated):
            raise self.error(f"the length {stated} is not a power of two up to {MAX_ROWS}")
        if self.length not in (None, stated):
            raise self.error(f"the file says that the length is {stated}: drop --length")
        return stated

    def holds_mask(self, length: int | None) -> bool:
        values, entries = self.listing.values, self.listing.column.entries
        if (stated := self.listing.stated("mask")) is not None and set(values) <= {0, 1}:
            return bool(stated)
        if is_mask(values) or (entries and all(entry.lower() in FLAGS for entry in entries)):
            return True
        if values and set(values) <= {0, 1} and length in (None, len(values)):
            raise self.error(
                f"{values} may be rows or a mask: give a greater --length for rows, or write a "
                "mask with true and false"
            )
        return False

    def mask_length(self, length: int | None) -> int:
        count = len(self.listing.values)
        if not _is_length(count) or length not in (None, count):
            wanted = length or f"a power of two up to {MAX_ROWS}"
            raise self.error(
                f"the mask has {count} entries, not {wanted}; it may be cut short", count - 1
            )
        return count

    def distinct_indices(self) -> Rows:
        values, column = self.listing.values, self.listing.column
        if len(values) > 4 and 4 * sum(value in (0, 1) for value in values) > 3 * len(values):
            for index, value in enumerate(values):
                if value not in (0, 1):
                    raise self.error(f"a mask holds only 0 and 1, not {value}", index)
        first: dict[int, int] = {}
        for index, value in enumerate(values):
            if value < 0:
                raise self.error(f"row {value} is out of range: rows are not negative", index)
            if first.setdefault(value, index) != index:
                where = column.place(first[value])
                raise self.error(f"row {value} is given twice (first at {where}): keep one", index)
        return np.array(values, np.int64)

    def evident_length(self, indices: Rows, reading: Reading) -> int:
        """N, if an information set has the row N−1, as every useful one does."""
        top = int(indices.max(initial=0))
        if top - self.one_based >= MAX_ROWS + (not self.one_based):
            raise self.out_of_range(MAX_ROWS, None)
        if len(indices) and not reading.frozen and _is_length(top + 1 - self.one_based):
            return top + 1 - self.one_based
        least = min(1 << max(top - self.one_based, 0).bit_length(), MAX_ROWS)
        cause = (
            "a frozen set does not show the length"
            if reading.frozen
            else "the set lacks a last row N−1, so it does not show the length, or is cut short"
        )
        for length in [top] * _is_length(top) + [least]:
            if hint := better_reading(indices, length, reading):
                raise self.error(f"{cause}: give --length. At length {length}, {hint}")
        raise self.error(f"{cause}: give --length, which must be {least} or more")

    def out_of_range(self, length: int, hint: str | None) -> InputError:
        least, most = int(self.one_based), length - 1 + self.one_based
        values = self.listing.values
        index = next(i for i, value in enumerate(values) if not least <= value <= most)
        if not hint and (min(values) == 0 if self.one_based else max(values) == length):
            hint = "drop --one-based" if self.one_based else "if they count from 1, add --one-based"
        return self.error(
            f"row {values[index]} is out of range: at length {length}, rows run from {least} to "
            f"{most}" + (f"; {hint}" if hint else ""),
            index,
        )

    def ranking(self) -> Rows:
        """The whole list, 0-based, and turned so that it starts with the least reliable row."""
        rows = self.distinct_indices() - self.one_based
        count, stated = len(rows), self.listing.stated("N", "length")
        if not _is_length(count) or stated not in (None, count):
            wanted = stated or f"a power of two up to {MAX_ROWS}"
            raise self.error(f"the ranking has {count} rows, not {wanted}; it may be cut short", -1)
        if rows.min() < 0 or rows.max() >= count:
            cut_short = "the ranking may be cut short" if rows.max() > count else None
            raise self.out_of_range(count, cut_short)
        if rows[0] == 0 or rows[-1] == count - 1:
            return rows
        if rows[-1] == 0 or rows[0] == count - 1:
            return rows[::-1]
        least, most = int(self.one_based), count - 1 + self.one_based
        raise self.error(
            f"the ranking's direction is unclear: put the least reliable row, {least}, or the most "
            f"reliable, {most}, at one end",
            0,
        )

    def shortened(self, rows: Rows, bit_reversed: bool) -> Rows:
        length = self.length or len(rows)
        if length > len(rows):
            raise self.error(f"a ranking of {len(rows)} rows cannot serve --length {length}")
        rows = bit_reversal(len(rows))[rows] if bit_reversed else rows
        return rows[rows < length]

    def ranked_code(self, dimension: int) -> tuple[MonomialCode, Rows]:
        """The code of the most reliable rows, and the ranking at its length."""
        rows = self.ranking()
        ranking = self.shortened(rows, self.bit_reversed)
        code = ranked_code(ranking, dimension)
        if len(rows) > 16 and (np.diff(rows) == 1).all():
            self.warn("the rows merely count up; if these are ranks, the rows' column is missing")
        if code.is_decreasing or self.listing.stated("bit_reversed") is not None:
            return code, ranking
        # A single set may be decreasing by chance, so another reading must also suit other rates.
        others = {
            REVERSAL_CHANGES[not self.bit_reversed]: self.shortened(rows, not self.bit_reversed),
            "as each row's rank (save numpy.argsort of it instead)": self.shortened(
                np.argsort(rows), self.bit_reversed
            ),
        }
        change = min(others, key=lambda change: _disorder(others[change]))
        lacking = missing_rows(ranked_code(others[change], dimension))
        hint = advice(lacking, missing_rows(code), change)
        if hint and _disorder(others[change]) < _disorder(ranking):
            self.warn(f"the set of the best {dimension} rows is not decreasing; {hint}")
        return code, ranking


def _disorder(ranking: Rows) -> int:
    """The number of covering steps of the partial order that a ranking goes against."""
    n, ranks = rowsets.variable_count(len(ranking)), np.argsort(ranking)
    steps = ((np.flatnonzero(rowsets.flags_from_mask(m, n)), d) for m, d in rowsets.order_steps(n))
    return sum(int((ranks[rows + distance] < ranks[rows]).sum()) for rows, distance in steps)


def _is_length(number: int) -> bool:
    return 0 < number <= MAX_ROWS and number.bit_count() == 1
