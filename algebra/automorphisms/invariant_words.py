"""Small sets of light words that every automorphism of a code permutes, and that span it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits
from ..codes import MonomialCode
from ..weights import light_words

MAX_ONES = 1 << 21
"""The limit on the ones in all chosen words."""


class InvariantWords(NamedTuple):
    """Distinct codewords that Aut(C) permutes, and whether they span the code."""

    words: Bits
    spanning: bool


def invariant_words(code: MonomialCode) -> InvariantWords:
    """Words from those up to weight d, 2·d, 4·d, …, until they span the code or pass a limit.

    >>> words, spanning = invariant_words(MonomialCode.from_generators(16, [6]))
    >>> len(words), spanning
    (28, True)
    """
    chosen, rank = np.zeros((0, code.length), np.uint8), 0
    weight = code.min_distance or 0
    while rank < code.dimension and (words := light_words(code, weight)) is not None:
        picks, new_rank = _spanning_classes(words)
        if words[picks].sum() > MAX_ONES:
            break
        chosen, rank, weight = words[picks], new_rank, 2 * weight
    return InvariantWords(chosen, rank == code.dimension)


def _spanning_classes(words: Bits) -> tuple[NDArray[np.bool_], int]:
    """Flags for an invariant part of an invariant set with the same span, and that span's rank.

    Again and again it takes the words of one class that lie outside the span so far, choosing the
    class with the fewest ones. That span is invariant, so those words are too.
    """
    classes, weights = _classes(words), words.sum(axis=1)
    rest = np.packbits(words, axis=1, bitorder="little")  # each word modulo the span
    alive, picks, rank = np.arange(len(words)), np.zeros(len(words), np.bool_), 0
    while len(alive):
        ones = np.bincount(classes[alive], weights[alive])
        members = np.flatnonzero(classes[alive] == np.where(ones > 0, ones, np.inf).argmin())
        picks[alive[members]] = True
        for pivot in range(words.shape[1]):
            byte, bit = divmod(pivot, 8)
            if (holders := rest[members, byte] >> bit & 1).any():
                rest[rest[:, byte] >> bit & 1 == 1] ^= rest[members[holders.argmax()]].copy()
                rank += 1
        outside = rest.any(axis=1)
        alive, rest = alive[outside], rest[outside]
    return picks, rank


def _classes(words: Bits) -> NDArray[np.intp]:
    """A number for each word that no automorphism changes.

    A pair of positions is coloured by how many words hold both, and a word by a sum over its pairs.
    All values stay far below 2^53, so the floating-point products are exact.
    """
    chunks = np.array_split(words, 1 + (words.size >> 22))
    together = sum(block.T @ block for block in (chunk.astype(np.float64) for chunk in chunks))
    values, pair_classes = np.unique(together, return_inverse=True)
    colours = np.random.default_rng(0).integers(1 << 24, size=len(values)).astype(np.float64)
    pair_colours = colours[pair_classes].reshape(words.shape[1], -1)
    sums = np.concatenate([((chunk @ pair_colours) * chunk).sum(axis=1) for chunk in chunks])
    return np.unique(sums, return_inverse=True)[1]
