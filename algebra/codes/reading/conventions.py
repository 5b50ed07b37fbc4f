"""The ways in which files number rows, and the flags that choose among them."""

from dataclasses import dataclass
from itertools import product, starmap

import numpy as np

from ...boolean import rowsets
from ..conventions import ConventionWarning as ConventionWarning, Rows, bit_reversal
from ..monomial import MonomialCode

REVERSAL_CHANGES = {
    True: "bit-reversed (add --bit-reversed)",
    False: "in natural order (drop --bit-reversed)",
}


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

    def others(self, indices: Rows, length: int, *, based: bool = True) -> dict[str, MonomialCode]:
        """The codes of the other readings, by what a user must change, with the least first.

        ``based`` is false for a mask, which has no first index.

        >>> others = Reading(True, False, False).others(np.array([1, 2, 3, 5]), 8)
        >>> others["1-based (add --one-based)"]
        MonomialCode.from_generators(8, [3])
        """
        both = False, True
        readings = starmap(Reading, product(both, both if based else [self.one_based], both))
        return {
            " and ".join(reading.changes_from(self)): code
            for reading in sorted(readings, key=lambda other: len(other.changes_from(self)))
            if reading != self and (code := reading.code(indices, length))
        }
