"""All words of a code up to a weight, by walking the SC tree.

Decode LLRs that are all +1 with the min-sum rule, and follow both values of every information bit.
A path's metric is then the least weight of any word that starts with its bits, whatever the later
bits are, so a path whose metric passes the weight can be dropped and no word is missed.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits, rowsets
from ..codes import MonomialCode

MAX_LISTED_BITS = 1 << 26
"""The limit on N times the number of paths."""
_SAMPLED_PATHS = 1000

_Integers = NDArray[np.int64]
_Choice = Callable[[int], _Integers | slice]
"""Chooses, from a number of paths, those that go on."""


class _TooManyPathsError(Exception):
    pass


def light_words(code: MonomialCode, weight: int, limit: int = MAX_LISTED_BITS) -> Bits | None:
    """The nonzero words of at most this weight, as rows; None if the search passes the limit.

    >>> light_words(MonomialCode.from_generators(4, [2]), 2)
    array([[1, 0, 1, 0],
           [0, 1, 0, 1]], dtype=uint8)
    """

    def keep_all(count: int) -> slice:
        if count > limit // code.length:
            raise _TooManyPathsError
        return slice(count)

    words = _walk(code, weight, keep_all)
    return None if words is None else words[words.any(axis=1)]


def some_light_words(code: MonomialCode, weight: int) -> Bits | None:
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

    return _walk(code, weight, keep_some)


def _walk(code: MonomialCode, weight: int, keep: _Choice) -> Bits | None:
    llrs = np.ones((1, code.length), np.min_scalar_type(-code.length - 1))
    try:
        return _extend(llrs, np.array([weight]), code.information_flags, keep)[1]
    except _TooManyPathsError:
        return None


def _extend(
    llrs: NDArray[np.signedinteger], slack: _Integers, flags: NDArray[np.bool_], keep: _Choice
) -> tuple[_Integers, Bits, _Integers]:
    """Each path's ways through one node: the path, the node's word, and the weight left over."""
    size = len(flags)
    if not flags[:-1].any():  # the node's word is all zeros, or all ones if its last row is free
        costs = [np.maximum(sign * llrs, 0).sum(axis=1) for sign in (-1, 1)[: 1 + int(flags[-1])]]
        left = slack[:, None] - np.column_stack(costs)
        paths, bits = np.nonzero(left >= 0)
        kept = keep(len(paths))
        paths, bits = paths[kept], bits[kept]
        return paths, np.repeat(bits.astype(np.uint8)[:, None], size, axis=1), left[paths, bits]
    a, b = llrs[:, : size // 2], llrs[:, size // 2 :]
    checks = np.maximum(np.minimum(a, b), -np.maximum(a, b))  # sign(a)·sign(b)·min(|a|, |b|)
    first, v, slack = _extend(checks, slack, flags[: size // 2], keep)
    sums = b[first] + (1 - 2 * v.view(np.int8)) * a[first]
    second, u, slack = _extend(sums, slack, flags[size // 2 :], keep)
    return first[second], np.hstack([v[second] ^ u, u]), slack


def mirrored_dual(code: MonomialCode) -> MonomialCode:
    """The dual with its positions in reverse order, which is a monomial code for any set of rows.

    It has row N−1−l for each frozen row l. A decreasing code's dual is the same in both orders.
    """
    frozen = code.row_mask ^ rowsets.all_rows(code.n)
    return MonomialCode(code.length, rowsets.complements(frozen, code.n))
