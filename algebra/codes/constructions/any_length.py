"""Constructions at a length that is no power of two.

As in 5G, a code of low rate punctures the first positions of the next power of two, and any other
shortens the last. The channels that the positions see are then of two kinds, with one border
between them, and that stays so in every node of the decoding tree.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....support import whole_number
from ..modified import MAX_LENGTH, RateMatchedCode
from ..monomial import MonomialCode

PUNCTURING_RATE = Fraction(7, 16)

Channels = NDArray[Any]
"""One line for each node of a level."""
Node = Callable[[Channels, Channels], Channels]


class Pattern(NamedTuple):
    """How a mother length is cut down."""

    mother_length: int
    length: int
    shortens: bool

    @classmethod
    def for_size(cls, length: int, dimension: int) -> "Pattern":
        """The pattern for a code of this ``length`` and ``dimension``."""
        length = whole_number(length, "length", 1, MAX_LENGTH)
        shortens = whole_number(dimension, "dimension", 0, length) > PUNCTURING_RATE * length
        return cls(1 << (length - 1).bit_length(), length, shortens)

    @property
    def n(self) -> int:
        """The number of variables at the mother length."""
        return self.mother_length.bit_length() - 1

    @property
    def left_out(self) -> range:
        """The positions that are not sent. The rows of these numbers cannot carry information."""
        size = self.mother_length
        return range(self.length, size) if self.shortens else range(size - self.length)

    def evolve(self, usual: Any, erased: Any, certain: Any, worse: Node, better: Node) -> Channels:
        """The channel of each row, from those of a position and the two ways to join a pair."""
        ends = (usual, certain) if self.shortens else (erased, usual)
        first, rest = (np.array([channel], float) for channel in ends)
        size, border = self.mother_length, self.length if self.shortens else self.left_out.stop

        def children(a: Channels, b: Channels) -> Channels:
            return np.stack([worse(a, b), better(a, b)], axis=1).reshape(-1, *a.shape[1:])

        while (size := size // 2) > 1:
            if border <= size:
                first, rest = children(first, rest), children(rest, rest)
            else:
                first, rest, border = children(first, first), children(first, rest), border - size
        return children(first, first if border > 1 else rest)

    def demoted(self, ranking: NDArray[np.int64]) -> NDArray[np.int64]:
        """A fixed ranking, in which each row falls by as much as puncturing weakens it.

        The places of the ranking are valued as those of the β-expansion, and a row loses 1 for each
        halving of its weight.
        """
        if self.shortens or not self.left_out:
            return ranking
        n = self.n
        kept = (np.arange(self.mother_length) >= self.left_out.stop).reshape((2,) * n)
        for axis in range(n):  # the ones of a row that are sent
            kept = kept.cumsum(axis)
        share = kept.ravel()[ranking].clip(0.5) / 2.0 ** np.bitwise_count(ranking)
        return ranking[np.argsort(np.sort(polarisation_weights(n)) + np.log2(share), kind="stable")]

    def code(self, ranking: NDArray[np.int64], dimension: int, origin: str) -> RateMatchedCode:
        """The code of the best usable rows in a ranking, which has the least reliable first."""
        out, size = self.left_out, self.mother_length
        usable = ranking[(ranking < out.start) | (ranking >= out.stop)]
        flags = np.isin(np.arange(size), usable[len(usable) - dimension :])
        flags[out.start : out.stop] = self.shortens
        sent = range(self.length) if self.shortens else range(out.stop, size)
        mother = MonomialCode.from_information_mask(flags)
        return RateMatchedCode(mother, tuple(sent), tuple(out) * self.shortens, origin=origin)


def polarisation_weights(n: int) -> NDArray[np.float64]:
    """For each of the 2^n rows, Σ β^i over its one bits i, with β = 2^(1/4)."""
    weights = np.zeros(1)
    for i in range(n):
        weights = np.concatenate([weights, weights + 2 ** (i / 4)])
    return weights
