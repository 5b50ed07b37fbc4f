"""Counting and sampling all decreasing codes in n variables from the lattice of those in n − 2.

Split a set by its last variable into the half *without* it and the half *with* it. Doing so twice
gives four quarters A, B, C, D: the monomials with neither of the last two variables, with x_(n−2)
only, with x_(n−1) only, and with both. The set is decreasing exactly when the quarters are, and

    with(A) ⊇ without(B),    B ⊇ C,    with(C) ⊇ without(D).

So the count is three nested sums over subsets, and each is one pass over a lattice's edges.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import whole_number

Indices = NDArray[np.intp]
Ways = NDArray[Any]
_DIGIT = 64


def total_count(n: int) -> int:
    """The number of decreasing codes of length 2^n, the zero code and the full space included.

    >>> total_count(8)
    16175190
    """
    return _generating_function(whole_number(n, "n", 3, 10), 0)


def counts_by_dimension(n: int) -> list[int]:
    """The number of decreasing codes of length 2^n for each dimension 0, …, 2^n.

    >>> counts_by_dimension(3)
    [1, 1, 1, 1, 2, 1, 1, 1, 1]
    """
    packed = _generating_function(whole_number(n, "n", 3, 9), _DIGIT)
    return [packed >> _DIGIT * k & (1 << _DIGIT) - 1 for k in range((1 << n) + 1)]


def uniform_masks(n: int, draws: int, dimensions: range, rng: np.random.Generator) -> Iterator[int]:
    """Of ``draws`` exactly uniform codes, the row masks of those with a wanted dimension.

    It retraces the three sums, choosing each term with a chance in proportion to its size.
    """
    quarters, eighths, ways_d, ways_cd, ways_bcd = _sums(whole_number(n, "n", 3, 10), 0)

    def pick(weights: Indices, halves: Indices) -> Indices:
        """For each half, a weighted choice among the quarters whose half *without* it is."""
        totals = np.concatenate([[0], np.cumsum(weights)])
        borders = totals[np.searchsorted(quarters.without, np.arange(len(eighths.sizes) + 1))]
        marks = rng.integers(borders[halves], borders[halves + 1])
        return np.searchsorted(totals, marks, "right") - 1

    totals = np.cumsum(ways_bcd[quarters.with_])
    a = np.searchsorted(totals, rng.integers(totals[-1], size=draws), "right")
    b = pick(ways_cd, eighths.choose_subsets(quarters.with_[a], ways_bcd, rng))
    c = quarters.choose_subsets(b, ways_cd, rng)
    d = pick(np.ones_like(totals), eighths.choose_subsets(quarters.with_[c], ways_d, rng))
    codes = np.column_stack([d, c, b, a])
    sizes = quarters.sizes[codes].sum(axis=1)
    for code in codes[(dimensions.start <= sizes) & (sizes < dimensions.stop)]:
        yield sum(quarters.mask(part) << k * quarters.length for k, part in enumerate(code))


def _generating_function(n: int, bits: int) -> int:
    """Σ q^K over all codes, at q = 2^bits: with enough bits, its digits are the counts."""
    quarters, _, _, _, ways_bcd = _sums(n, bits)
    ways_a = quarters.gather(1 << quarters.exponents(bits), quarters.with_)
    return sum(a * bcd for a, bcd in zip(ways_a.tolist(), ways_bcd.tolist(), strict=True))


def _sums(n: int, bits: int) -> tuple["_Lattice", "_Lattice", Ways, Ways, Ways]:
    """The lattices, then Σ q^size over D given with(C), C and D given B, and B to D given with(A).

    For q = 1 nothing exceeds 2^63 up to n = 10, where the codes for n − 1 and n − 2 bound it.
    """
    eighths = _Lattice(None, np.zeros(0, np.intp), np.zeros(0, np.intp), np.arange(2))
    for _ in range(n - 3):
        eighths = eighths.extended()
    quarters = eighths.extended()
    exponents = quarters.exponents(bits)
    ways_d = eighths.sum_over_subsets(quarters.gather(1 << exponents, quarters.without))
    ways_cd = quarters.sum_over_subsets(ways_d[quarters.with_] << exponents)
    ways_bcd = eighths.sum_over_subsets(quarters.gather(ways_cd << exponents, quarters.without))
    return quarters, eighths, ways_d, ways_cd, ways_bcd


@dataclass(frozen=True, eq=False)
class _Lattice:
    """All decreasing sets in some variables, each as two indices into the lattice of halves."""

    halves: "_Lattice | None"
    """The lattice for one variable fewer. With no variables, the sets are ∅ and {1}."""
    without: Indices
    with_: Indices
    sizes: Indices

    @property
    def length(self) -> int:
        return int(self.sizes[-1])

    def mask(self, index: int) -> int:
        """The row mask of one set."""
        if self.halves is None:
            return int(index)
        masks = self.halves.masks
        return masks[self.with_[index]] | masks[self.without[index]] << self.halves.length

    @cached_property
    def masks(self) -> list[int]:
        return [self.mask(index) for index in range(len(self.sizes))]

    def exponents(self, bits: int) -> Ways:
        """log₂ of q^size for each set, as Python integers if the powers will be large."""
        return (bits * self.sizes).astype(object if bits else np.int64)

    def gather(self, values: Ways, halves: Indices) -> Ways:
        """The sums of the values over the sets that share a half."""
        sums = np.zeros(halves.max() + 1, values.dtype)
        np.add.at(sums, halves, values)
        return sums

    @cached_property
    def contains(self) -> NDArray[np.bool_]:
        """Entry (i, j) says whether set i contains set j."""
        if self.halves is None:
            return np.tri(2, dtype=np.bool_)
        table = self.halves.contains
        return table[np.ix_(self.without, self.without)] & table[np.ix_(self.with_, self.with_)]

    def extended(self) -> "_Lattice":
        """The lattice for one more variable, in lexicographic order of the two halves."""
        if self.halves is None:
            partners = [np.flatnonzero(row) for row in self.contains]
        else:
            fitting = [np.flatnonzero(row[self.without]) for row in self.halves.contains]
            partners = [fitting[half] for half in self.with_]
        without = np.repeat(np.arange(len(partners)), [len(found) for found in partners])
        with_ = np.concatenate(partners)
        return _Lattice(self, without, with_, self.sizes[without] + self.sizes[with_])

    @cached_property
    def _keys(self) -> Indices:
        return self.without << 32 | self.with_

    def edges(self, row: int) -> tuple[Indices, Indices]:
        """The sets that have ``row`` as a generator, and the same sets less that row."""
        if self.halves is None:
            return np.array([1]), np.array([0])
        has_variable = row < self.halves.length
        half, place = (self.with_, 0) if has_variable else (self.without, 32)
        before, after = self.halves.edges(row % self.halves.length)
        drop = np.zeros(len(self.halves.sizes), np.intp)
        drop[before] = before - after
        larger = np.flatnonzero((drop > 0)[half])
        wanted = self._keys[larger] - (drop[half[larger]] << place)
        smaller = np.searchsorted(self._keys, wanted)
        decreasing = self._keys[smaller] == wanted
        return larger[decreasing], smaller[decreasing]

    def sum_over_subsets(self, values: Ways) -> Ways:
        """Replace each set's value by the sum over its subsets: the lattice's zeta transform."""
        for row in reversed(range(self.length)):
            larger, smaller = self.edges(row)
            values[larger] += values[smaller]
        return values

    def choose_subsets(self, sets: Indices, sums: Ways, rng: np.random.Generator) -> Indices:
        """A subset of each of ``sets``, weighted by the values that ``sums`` were made from."""
        sets, sums, below = sets.copy(), sums.copy(), np.full(len(sums), -1, np.int32)
        for row in range(self.length):  # undo the transform, one row at a time
            larger, smaller = self.edges(row)
            below[larger] = smaller
            able = np.flatnonzero(below[sets] >= 0)
            moving = able[rng.integers(sums[sets[able]]) < sums[below[sets[able]]]]
            sets[moving] = below[sets[moving]]
            below[larger] = -1
            sums[larger] -= sums[smaller]
        return sets
