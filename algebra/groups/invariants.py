"""Ways to tell positions apart, which steer the search for a group.

The search colours the positions, and looks for permutations that take one colouring to another. An
*invariant* gives each position a new number, from the colours and from some structure. Whatever
preserves the structure and the colours also preserves those numbers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits
from .chains import Chain
from .orbits import Compact

Colours = NDArray[np.uint64]
Invariant = Callable[[Colours, Compact], Colours]
"""From the colours, and the images already chosen for the positions 0, 1, 2, …, to the numbers."""


def scramble(values: NDArray[Any]) -> Colours:
    """A bijection of 64-bit integers after which sums of different values seldom agree."""
    mixed = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):  # SplitMix64
        mixed = (mixed ^ mixed >> np.uint64(shift)) * np.uint64(factor)
    return mixed ^ mixed >> np.uint64(31)


def by_values(word: NDArray[Any]) -> Invariant:
    """For permutations that fix a word: its value at each position."""
    values = np.unique(word, return_inverse=True)[1].astype(np.uint64)
    return lambda colours, images: values


def by_group(chain: Chain) -> Invariant:
    """For the members of a group: the orbit to which each position must go back."""

    def invariant(colours: Colours, images: Compact) -> Colours:
        if (undo := chain.undoing(images)) is None:
            return np.full_like(colours, len(colours))
        return chain.labels(len(images))[undo].astype(np.uint64)

    return invariant


def by_words(words: Bits) -> Invariant:
    """For permutations of a set of words: the colours of the words with a one at each position."""
    over_positions, over_words = _summing(words), _summing(np.ascontiguousarray(words.T))
    return lambda colours, images: over_words(scramble(over_positions(colours)))


def _summing(matrix: Bits) -> Callable[[Colours], Colours]:
    """The product of a matrix of bits with a vector."""
    columns = (np.flatnonzero(matrix) % matrix.shape[1]).astype(np.int32)
    starts = np.cumsum(np.append(0, matrix.sum(axis=1, dtype=np.intp)))

    def product(vector: Colours) -> Colours:
        totals = np.zeros(len(columns) + 1, np.uint64)
        np.cumsum(vector.take(columns), out=totals[1:])
        return np.diff(totals[starts])

    return product


def by_columns(generator: Bits) -> Invariant:
    """For the automorphisms of a linear code: how its columns depend on the colours' column sums.

    A column in the span of those sums gets its coordinates. Any other gets the colours of the
    columns that equal it modulo that span.
    """
    length = generator.shape[1]

    def invariant(colours: Colours, images: Compact) -> Colours:
        order = np.argsort(colours)
        cells, starts = np.unique(colours[order], return_index=True)
        sums = np.bitwise_xor.reduceat(generator[:, order], starts, axis=1)
        pivots, spanned, rest = _eliminate(np.hstack([sums, generator]), len(cells))
        coordinates = np.bitwise_xor.reduce(spanned * cells[pivots, None], axis=0)
        residues = np.packbits(np.vstack([rest[:, -length:], np.zeros(length, np.uint8)]), axis=0)
        keys = residues.T.copy().view((np.void, len(residues))).ravel()
        classes = np.unique(keys, return_inverse=True)[1]
        totals = np.zeros(length, np.uint64)
        np.add.at(totals, classes, colours)
        relations = scramble(coordinates[:-length] + cells).sum(keepdims=True)
        return np.where(residues.any(axis=0), totals[classes], coordinates[-length:]) + relations

    return invariant


def _eliminate(matrix: Bits, columns: int) -> tuple[list[int], Bits, Bits]:
    """Reduce the first columns: the pivots among them, their rows, and the rows zero there."""
    packed, within = np.packbits(matrix, axis=1, bitorder="little"), (1 << columns) - 1
    leading: dict[int, int] = {}
    rest, taken = [], 0
    for line in packed:
        row = int.from_bytes(line.tobytes(), "little")
        while hit := row & taken:
            row ^= leading[hit & -hit]
        if row & within:
            leading[row & -row] = row
            taken |= row & -row
        else:
            rest.append(row)
    for bit in sorted(leading, reverse=True):
        while hit := leading[bit] & taken ^ bit:
            leading[bit] ^= leading[hit & -hit]
    data = b"".join(row.to_bytes(packed.shape[1], "little") for row in [*leading.values(), *rest])
    lines = np.frombuffer(data, np.uint8).reshape(packed.shape)
    rows = np.unpackbits(lines, axis=1, count=matrix.shape[1], bitorder="little")
    return [bit.bit_length() - 1 for bit in leading], rows[: len(leading)], rows[len(leading) :]
