"""The rows with the least Bhattacharyya parameters, found without underflow or rounding to 1.

Each bit of a row, from the top, takes the parameter z to 2z − z² (bit 0) or z² (bit 1). Both z and
1 − z are carried, so that neither comes from a subtraction.
"""

import decimal
from contextlib import AbstractContextManager
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from .any_length import Channels, Pattern

# Ties are re-examined with more digits until the rows in doubt times the digits exceed this.
_DIGIT_BUDGET = 400_000


def awgn_parameter(esn0_db: float) -> Decimal:
    """z = exp(−Es/N0), for BPSK over AWGN."""
    return Decimal(-(10 ** (esn0_db / 10))).exp()


def best_rows(n: int, count: int, z: Decimal) -> list[int]:
    """The ``count`` most reliable of the 2^n rows, on a channel with parameter z."""
    if count in (0, 1 << n):
        return list(range(count))
    odds = log_odds(n, z)
    # Rows whose parameters share a leading term look equal in doubles. Only those at the border
    # between information and frozen rows matter, and those are compared in decimals.
    border = np.partition(odds, count - 1)[count - 1]
    doubt = 1e-12 * max(1, abs(border))
    chosen = np.flatnonzero(odds < border - doubt).tolist()
    tied = np.flatnonzero(abs(odds - border) <= doubt).tolist()
    digits = 40
    while count < len(chosen) + len(tied) and (digits == 40 or digits * len(tied) < _DIGIT_BUDGET):
        with _precision(digits):
            exact = {row: _odds(row, n, z) for row in tied}
            edge = sorted(exact.values())[count - len(chosen) - 1]
            margin = edge.scaleb(20 - digits)
            chosen += [row for row in tied if exact[row] < edge - margin]
            tied = [row for row in tied if abs(exact[row] - edge) <= margin]
        digits *= 4
    return chosen + tied[::-1][: count - len(chosen)]


def log_odds(n: int, parameter: Decimal) -> NDArray[np.float64]:
    """log(z / (1 − z)) for every row."""
    with _precision(40):
        z, rest = np.array([float(parameter.ln())]), np.array([float((1 - parameter).ln())])
    for _ in range(n):
        z, rest = (
            np.column_stack([z + np.log1p(np.exp(rest)), 2 * z]).ravel(),
            np.column_stack([2 * rest, rest + np.log1p(np.exp(z))]).ravel(),
        )
        # The smaller of the two is the accurate one, so it gives the other.
        larger = np.log1p(-np.exp(np.minimum(z, rest)))
        z, rest = np.where(z < rest, z, larger), np.where(z < rest, larger, rest)
    return z - rest


def matched_log_odds(pattern: Pattern, z: Decimal) -> NDArray[np.float64]:
    """log(z / (1 − z)) for every row of a shortened or punctured code."""
    with _precision(40):
        usual = float(z.ln()), float((1 - z).ln())

    def better(a: Channels, b: Channels) -> Channels:
        return either(a[:, ::-1], b[:, ::-1])[:, ::-1]

    logs = pattern.evolve(usual, (0, -np.inf), (-np.inf, 0), either, better)
    return logs[:, 0] - logs[:, 1]


def either(a: Channels, b: Channels) -> Channels:
    """From log p and log(1 − p) of two events, the same for at least one of them."""
    return np.column_stack([np.logaddexp(a[:, 0], a[:, 1] + b[:, 0]), a[:, 1] + b[:, 1]])


def _precision(digits: int) -> AbstractContextManager[decimal.Context]:
    return decimal.localcontext(prec=digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def _odds(row: int, n: int, z: Decimal) -> Decimal:
    """z / (1 − z) for one row."""
    rest = 1 - z
    for i in reversed(range(n)):
        z, rest = (z * z, rest * (1 + z)) if row >> i & 1 else (z * (1 + rest), rest * rest)
    return z / rest
