"""Density evolution, accurate far into the tails.

Each bit of a row, from the top, takes the channel's density through a check node (bit 0) or a
variable node (bit 1). No small probability comes from subtracting large ones.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ...support import whole_number
from .grid import Density, Reals, levels, neighbours

MAX_LENGTH = 1 << 16

_BATCH = 64
# Past this distance between the sizes of two LLRs, the exact rule is min-sum to within 0.001.
_BAND = 7.0


def row_error_probabilities(channel: Density, n: int, *, exact: bool) -> Reals:
    """For each of the 2^n rows, how often SC gets it wrong when all earlier rows are right.

    An LLR of zero is wrong half of the time.

    >>> from .grid import discrete_density
    >>> row_error_probabilities(discrete_density([0, 1000], [0.5, 0.5]), 1, exact=True).round(6)
    array([0.375, 0.125])
    """

    whole_number(1 << n, "the length for density evolution", 1, MAX_LENGTH)

    def descend(masses: Reals, errors: Reals, depth: int) -> Reals:
        if not depth:
            return errors
        if len(masses) > _BATCH:
            halves = zip(np.split(masses, 2), np.split(errors, 2), strict=True)
            return np.concatenate([descend(*half, depth) for half in halves])
        summed = variable_node(masses, channel.step)
        # Under either rule, a check node is wrong just if one of its inputs is.
        errors = np.column_stack([2 * errors * (1 - errors), error_probabilities(summed)]).ravel()
        if depth == 1:
            return errors
        checked = exact_check_node(masses, channel.step) if exact else min_sum_check_node(masses)
        return descend(np.stack([checked, summed], 1).reshape(len(errors), -1), errors, depth - 1)

    return descend(channel.masses[None], error_probabilities(channel.masses[None]), n)


def of_unlike(node: Callable[[Reals], Reals], a: Reals, b: Reals) -> Reals:
    """What a node gives for two different densities, to about 10^−14 in each mass.

    A node's output is quadratic in its input, so three outputs for like inputs give it.
    """
    return node(a) if a is b else (2 * node((a + b) / 2) - (node(a) + node(b)) / 2).clip(0)


def error_probabilities(masses: Reals) -> Reals:
    """For each density, how often the sign is wrong."""
    return _halves(masses)[1].sum(axis=1)


def variable_node(masses: Reals, step: float) -> Reals:
    """The density of the sum of two independent LLRs, for each row of ``masses``.

    An FFT is accurate only near the peak. So it is done twice, once with the weights exp(−L/2)
    that move the peak to the errors, and each value comes from the one that knows it better.
    """
    reach = masses.shape[1] // 2
    tilt = np.exp(-levels(2 * reach, step) / 2)
    plain, tilted = _squared(masses), _squared(masses * tilt[reach:-reach])
    peak = tilted.max(axis=1, keepdims=True) / plain.max(axis=1, keepdims=True)
    sums = np.where(peak < tilt, tilted / tilt, plain)
    kept = sums[:, reach:-reach].copy()
    kept[:, 0] += sums[:, :reach].sum(axis=1)
    kept[:, -1] += sums[:, -reach:].sum(axis=1)
    return kept / kept.sum(axis=1, keepdims=True)


def min_sum_check_node(masses: Reals, gap: int = 0) -> Reals:
    """The density of sign·sign·min, from the pairs whose sizes are at least ``gap`` steps apart."""
    right, wrong = _halves(masses)
    beyond = [np.zeros_like(right), np.zeros_like(right)]
    for total, half in zip(beyond, (right, wrong), strict=True):
        total[:, : total.shape[1] - gap] = 2 * np.cumsum(half[:, ::-1], axis=1)[:, ::-1][:, gap:]
        total -= half * (gap == 0)  # a pair of equal sizes has only one order
    return _joined(right * beyond[0] + wrong * beyond[1], right * beyond[1] + wrong * beyond[0])


def exact_check_node(masses: Reals, step: float) -> Reals:
    """The density of 2·artanh(tanh(a/2)·tanh(b/2)), for each row of ``masses``."""
    reach, band = masses.shape[1] // 2, math.ceil(_BAND / step)
    right, wrong = (np.ascontiguousarray(half.T) for half in _halves(masses))
    total = np.zeros(masses.T.shape)
    for gap, (to_right, to_wrong) in enumerate(_rounding(reach, step, band)):
        end = reach + 1 - gap
        total += to_right @ (right[:end] * right[gap:] + wrong[:end] * wrong[gap:])
        total += to_wrong @ (right[:end] * wrong[gap:] + wrong[:end] * right[gap:])
    return total.T + min_sum_check_node(masses, band)


@cache
def _rounding(reach: int, step: float, band: int) -> list[list[Any]]:
    """For each gap between two sizes: the matrices that put their results, + and −, on the grid."""
    from scipy.sparse import csr_array

    def matrix(llrs: Reals, orders: int) -> Any:
        (below, share), pairs = neighbours(llrs, step), np.arange(len(llrs))
        places = np.minimum(np.concatenate([below, below + 1]) + reach, 2 * reach)
        weights = orders * np.concatenate([1 - share, share])
        return csr_array((weights, (places, np.tile(pairs, 2))), (2 * reach + 1, len(llrs)))

    matrices = []
    for gap in range(band):
        small, large = step * np.arange(reach + 1 - gap), step * np.arange(gap, reach + 1)
        size = small + np.log1p(np.exp(-small - large)) - np.log1p(np.exp(small - large))
        matrices.append([matrix(sign * size, 2 if gap else 1) for sign in (1, -1)])
    return matrices


def _squared(masses: Reals) -> Reals:
    """Each row convolved with itself. What is only the FFT's rounding noise becomes zero."""
    size = 2 * masses.shape[1] - 1
    padded = -(-size // 1024) * 1024
    sums = np.fft.irfft(np.fft.rfft(masses, padded) ** 2, padded)[:, :size]
    return np.where(sums > 1e-14 * sums.max(axis=1, keepdims=True), sums, 0)


def _halves(masses: Reals) -> tuple[Reals, Reals]:
    """The masses by size, of the positive and of the negative LLRs. Zero is half of each."""
    reach = masses.shape[1] // 2
    right, wrong = masses[:, reach:].copy(), masses[:, reach::-1].copy()
    right[:, 0] = wrong[:, 0] = masses[:, reach] / 2
    return right, wrong


def _joined(right: Reals, wrong: Reals) -> Reals:
    return np.hstack([wrong[:, :0:-1], right[:, :1] + wrong[:, :1], right[:, 1:]])
