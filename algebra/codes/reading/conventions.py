"""The ways in which tools number rows, and the partial order as a test of which one a file uses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ....support import counted
from ...boolean import rowsets
from ..monomial import MonomialCode

Rows = NDArray[np.int64]

REVERSAL_CHANGES = {
    True: "bit-reversed (add --bit-reversed)",
    False: "in natural order (drop --bit-reversed)",
}


class ConventionWarning(UserWarning):
    """A file or a name was read as asked, but it seems to follow another convention.

    For example, a set of rows may be decreasing only if it is counted from 1 or bit-reversed. The
    message says what to change. If the reading was meant, filter out this ``UserWarning``.

    Examples
    --------
    >>> import warnings
    >>> from polaraut.algebra import parse_code
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     code = parse_code("128:32")  # 32 is a row here, not the dimension
    >>> caught[0].category is ConventionWarning, code.dimension
    (True, 96)
    """


def bit_reversal(length: int) -> Rows:
    """The table that reverses the n bits of each index. It is its own inverse.

    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    table = np.zeros(1, np.int64)
    for _ in range(rowsets.variable_count(length)):
        table = np.concatenate([2 * table, 2 * table + 1])
    return table


@dataclass(frozen=True)
class Reading:
    """One way to take a list of indices as a code."""

    frozen: bool
    one_based: bool
    bit_reversed: bool

    def code(self, indices: Rows, length: int) -> MonomialCode | None:
        """The code that the indices then give, or None if one is out of range."""
        rows = indices - self.one_based
        if ((rows < 0) | (rows >= length)).any():
            return None
        flags = np.full(length, self.frozen)
        flags[bit_reversal(length)[rows] if self.bit_reversed else rows] = not self.frozen
        return MonomialCode(length, rowsets.mask_from_flags(flags))

    def changes_from(self, other: "Reading") -> list[str]:
        """What a user must change to get this reading instead of ``other``."""
        changes = []
        if self.frozen != other.frozen:
            new, old = ("frozen", "info") if self.frozen else ("info", "frozen")
            changes.append(f"complemented (write {new}: for {old}:)")
        if self.one_based != other.one_based:
            changes.append(
                "1-based (add --one-based)" if self.one_based else "0-based (drop --one-based)"
            )
        if self.bit_reversed != other.bit_reversed:
            changes.append(REVERSAL_CHANGES[self.bit_reversed])
        return changes


def better_reading(indices: Rows, length: int, asked: Reading, *, based: bool = True) -> str | None:
    """Advice on how else to read a set so that it is decreasing, or nearly so.

    Sets in use, such as 5G's, may lack a few rows that the order implies. A wrong convention
    makes them lack many, so a reading that lacks at most a quarter as many is named as well.
    ``based`` is false for a mask, which has no first index.

    >>> better_reading(np.array([1, 2, 3, 5]), 8, Reading(True, False, False))
    'it would be decreasing if read 1-based (add --one-based)'
    """
    lacking = {
        reading: missing_rows(code)
        for reading in _readings(asked, based)
        if (code := reading.code(indices, length))
    }
    if not lacking or lacking.get(asked) == 0:
        return None
    best = min(lacking, key=lambda other: (lacking[other], len(other.changes_from(asked))))
    code = best.code(indices, length)
    baseline = lacking.get(asked, code.dimension if code else 0)
    return advice(lacking[best], baseline, " and ".join(best.changes_from(asked)))


def advice(lacking: int, lacking_now: int, change: str) -> str | None:
    """The words for a change that leaves a set ``lacking`` so many rows, if it is worth naming."""
    if not lacking:
        return f"it would be decreasing if read {change}"
    if 4 * lacking <= lacking_now and lacking_now >= 8:
        return f"it would be only {counted(lacking, 'row')} short of decreasing if read {change}"
    return None


def missing_rows(code: MonomialCode) -> int:
    """How many rows the order implies that the code does not have."""
    return code.decreasing_closure.dimension - code.dimension


def _readings(asked: Reading, based: bool) -> Iterator[Reading]:
    for frozen, one_based, bit_reversed in product((False, True), repeat=3):
        reading = Reading(frozen, one_based, bit_reversed)
        yield reading if based else replace(reading, one_based=asked.one_based)
