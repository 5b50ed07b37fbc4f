"""All words of a code up to a weight, by walking the SC tree.

Decode positive LLRs with the min-sum rule, and follow both values of every information bit. If each
LLR counts how often its position is sent, a path's metric is the least weight of any word that
starts with its bits, whatever the later bits are. So a path whose metric passes the weight can be
dropped, and no word is missed.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits, polar_transform
from ..codes import LinearCode, Picture

MAX_LISTED_BITS = 1 << 26
"""The limit on N times the number of paths."""
MAX_DECISIONS = 1 << 16
"""The limit on K times the number of walks, each of which decides on every free row in turn."""
_SAMPLED_PATHS = 1000

_Integers = NDArray[np.int64]
_Choice = Callable[[int], _Integers | slice]
"""Chooses, from a number of paths, those that go on."""


class _TooManyPathsError(Exception):
    pass


class Level(NamedTuple):
    """The nonzero words up to a weight."""

    words: Bits
    weight: int
    """It may be that of no word."""


def light_words(code: LinearCode, weight: int, limit: int = MAX_LISTED_BITS) -> Bits | None:
    """The nonzero words of at most this weight, as rows; None if the search passes the limit.

    >>> from polaraut.algebra import MonomialCode
    >>> light_words(MonomialCode.from_generators(4, [2]), 2)
    array([[1, 0, 1, 0],
           [0, 1, 0, 1]], dtype=uint8)
    """
    return _Walk(code, _all_within(code, limit)).words(weight)


def levels(code: LinearCode, limit: int = MAX_LISTED_BITS) -> Iterator[Level]:
    """The words up to ever greater weights, until a limit is reached or all are found.

    Each walk goes up to the least weight at which the one before dropped a path.
    """
    walk, weight = _Walk(code, _all_within(code, limit)), _distance_bound(code.picture.enforced)
    if weight:
        yield Level(np.empty((0, code.length), np.uint8), min(weight - 1, code.length))
    for _ in range(MAX_DECISIONS // max(1, code.dimension)):
        if weight > code.length or (words := walk.words(weight)) is None:
            return
        weight += walk.least_excess
        yield Level(words, min(weight - 1, code.length))


def count_light_words(
    code: LinearCode, reach: Callable[[int], int], limit: int = MAX_LISTED_BITS
) -> tuple[Counter[int], int]:
    """The number of words of each weight up to ``reach(d)``, and how far the search really got.

    A word of a code in segments is any word of each, so those are searched apart.
    """
    counts, known = Counter({0: 1}), code.length
    for segment in code.segments:
        weights, reached = np.zeros(0, np.int64), 0
        for words, reached in levels(segment, limit):
            weights = words.sum(axis=1)
            if len(weights) and reached >= reach(int(weights.min())):
                break
        known = known if reached == segment.length else min(known, reached)
        for (a, before), (b, own) in product(counts.items(), Counter(weights.tolist()).items()):
            counts[a + b] += before * own
    return Counter({w: counts[w] for w in sorted(counts) if w <= known}), known


def some_light_words(code: LinearCode, weight: int) -> Bits | None:
    """Quickly, a sample of such words; None if ``light_words`` seems to be past its limit."""
    rng, share = np.random.default_rng(0), 1.0

    def keep_some(count: int) -> _Integers | slice:
        nonlocal share
        if count / share > MAX_LISTED_BITS // code.length:
            raise _TooManyPathsError
        if count <= _SAMPLED_PATHS:
            return slice(count)
        share *= _SAMPLED_PATHS / count
        return np.append(0, 1 + rng.choice(count - 1, _SAMPLED_PATHS - 1, replace=False))

    return _Walk(code, keep_some).words(weight)


def _distance_bound(picture: Picture) -> int:
    """The least metric at which a path leaves that of the zero word. No other word is lighter."""
    beyond = len(picture.sent) + 1
    llrs = np.bincount(picture.sent, minlength=picture.mother_length) + picture.known * beyond
    llrs = llrs[None]
    while llrs.shape[1] > 1:
        a, b = np.split(llrs, 2, axis=1)
        llrs = np.stack([np.minimum(a, b), a + b], axis=1).reshape(-1, a.shape[1])
    return int(llrs.ravel().min(where=picture.tree.free, initial=beyond))


def _all_within(code: LinearCode, limit: int) -> _Choice:
    room = limit // max(code.length, code.picture.mother_length)

    def keep_all(count: int) -> slice:
        if count > room:
            raise _TooManyPathsError
        return slice(count)

    return keep_all


class _Paths(NamedTuple):
    """One line for each path."""

    slack: _Integers
    """The weight that it may still gain."""
    sums: Bits
    """For each row that is a sum and is still to come, the terms so far added up."""


class _Walk:
    def __init__(self, code: LinearCode, keep: _Choice) -> None:
        self._picture, self._keep = code.picture.enforced, keep
        self.least_excess = 0
        """By how little the last walk's weight was passed where it dropped a path."""

    def words(self, weight: int) -> Bits | None:
        picture = self._picture
        counts = np.bincount(picture.sent, minlength=picture.mother_length)
        counts += picture.known * (weight + 1)  # a one at a known zero passes the weight
        llrs = counts.astype(np.min_scalar_type(-counts.sum() - 1))[None]
        start = _Paths(np.array([weight]), np.zeros((1, len(picture.tree.summed)), np.uint8))
        self.least_excess = len(picture.sent) + 1
        try:
            words = self._extend(llrs, start, 0)[1]
        except _TooManyPathsError:
            return None
        words = words[words.any(axis=1)]
        return words if picture.is_whole else words[:, picture.sent]

    def _extend(
        self, llrs: NDArray[np.signedinteger], paths: _Paths, start: int
    ) -> tuple[_Integers, Bits, _Paths]:
        """The ways through one node: for each, its earlier path, the node's word, and itself."""
        half = llrs.shape[1] // 2
        if not self._picture.tree.free[start : start + llrs.shape[1] - 1].any():
            return self._decide(llrs, paths, start)
        a, b = llrs[:, :half], llrs[:, half:]
        checks = np.maximum(np.minimum(a, b), -np.maximum(a, b))  # sign(a)·sign(b)·min(|a|, |b|)
        first, v, paths = self._extend(checks, paths, start)
        second, u, paths = self._extend(
            b[first] + (1 - 2 * v.view(np.int8)) * a[first], paths, start + half
        )
        return first[second], np.hstack([v[second] ^ u, u]), paths

    def _decide(
        self, llrs: NDArray[np.signedinteger], paths: _Paths, start: int
    ) -> tuple[_Integers, Bits, _Paths]:
        """A node in which at most the last row is free. That row adds ones to all of its word."""
        (free, summed, equations), size = self._picture.tree, llrs.shape[1]
        first, stop = np.searchsorted(summed, [start, start + size])
        words = np.zeros(llrs.shape, np.uint8)
        if stop > first:
            words[:, summed[first:stop] - start] = paths.sums[:, : stop - first]
            llrs = llrs * (1 - 2 * (words := polar_transform(words)).view(np.int8))
        signs = (-1, 1)[: 1 + int(free[start + size - 1])]
        left = paths.slack[:, None] - np.column_stack(
            [np.maximum(s * llrs, 0).sum(axis=1) for s in signs]
        )
        self.least_excess = -int(left.max(where=left < 0, initial=-self.least_excess))
        kept, bits = np.nonzero(left >= 0)
        chosen = self._keep(len(kept))
        kept, bits = kept[chosen], bits[chosen].astype(np.uint8)
        sums = paths.sums[kept, stop - first :] ^ bits[:, None] & equations[stop:, start + size - 1]
        return kept, words[kept] ^ bits[:, None], _Paths(left[kept, bits], sums)
