"""All codes of one length side by side, so that one integer operation tests them all.

A *selection* is a set of codes as an integer, whose bit c stands for the c-th code.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import combinations, permutations

import numpy as np

from ...algebra import AffineMap, DecreasingCodes, MonomialCode
from ...algebra.boolean import mask_from_flags, polar_transform
from ...algebra.groups import Profile
from ...support import whole_number

Family = Callable[[int], Iterable[MonomialCode]]
"""Gives the codes of a length, the smallest first."""
Images = tuple[int, ...]


def decreasing_family(length: int) -> Iterator[MonomialCode]:
    """Every decreasing code, by rising dimension."""
    for dimension in range(length + 1):
        yield from DecreasingCodes(length, dimension)


def monomial_family(length: int) -> Iterator[MonomialCode]:
    """The code of every set of rows, decreasing or not, by rising dimension.

    Pass it to ``check_codes`` as the ``family``, to see whether a statement needs decreasing codes.

    Parameters
    ----------
    length : N, a power of two up to 16

    Returns
    -------
    An iterator over the 2^N codes.

    Raises
    ------
    InputError : for any other length, once the first code is asked for

    Examples
    --------
    >>> codes = list(monomial_family(4))
    >>> len(codes), sum(code.is_decreasing for code in codes)
    (16, 5)
    """
    rows = range(whole_number(length, "for all 2^N sets of rows, length", 1, 16))
    for dimension in range(length + 1):
        for chosen in combinations(reversed(rows), dimension):
            yield MonomialCode(length, sum(1 << row for row in chosen))


class Census:
    """The codes of a family in n variables."""

    def __init__(self, n: int, family: Family) -> None:
        self.n = n
        self.codes = list(family(1 << n))
        self.everyone = (1 << len(self.codes)) - 1
        flags = np.array([code.information_flags for code in self.codes])
        self.having = [mask_from_flags(column) for column in flags.T]
        """For each row, the codes that have it."""

    def first(self, selection: int) -> MonomialCode:
        """The smallest code of a selection."""
        return self.codes[(selection & -selection).bit_length() - 1]

    def grouped(self, profile_of: Callable[[MonomialCode], Profile]) -> dict[Profile, int]:
        """The selection of each profile that occurs."""
        groups: dict[Profile, int] = {}
        for c, code in enumerate(self.codes):
            profile = profile_of(code)
            groups[profile] = groups.get(profile, 0) | 1 << c
        return groups

    @cached_property
    def stabilized(self) -> dict[Images, int]:
        """For each π, the codes in which f ∈ I implies π(f) ∈ I."""
        lacking = [self.everyone ^ codes for codes in self.having]
        bits = np.arange(1 << self.n)[:, None] >> np.arange(self.n) & 1
        selections = {}
        for pi in permutations(range(self.n)):
            broken = 0
            for row, image in enumerate((bits @ (1 << np.array(pi))).tolist()):
                broken |= self.having[row] & lacking[image]
            selections[pi] = self.everyone ^ broken
        return selections

    def preserved_by(self, mapping: AffineMap) -> int:
        """The codes that hold the permuted word of each of their rows of G."""
        g = polar_transform(np.eye(1 << self.n, dtype=np.uint8))
        in_terms_of_rows = polar_transform(g[:, mapping.permutation])  # G is its own inverse
        broken = 0
        for row, needed in np.argwhere(in_terms_of_rows).tolist():
            broken |= self.having[row] & ~self.having[needed]
        return self.everyone ^ broken


census = lru_cache(maxsize=8)(Census)
