"""The rankings behind the constructions. Each lists all rows, the least reliable first.

Those that take a ``dimension`` also serve a length that is no power of two. They then rank the rows
of the next power, and the dimension decides whether that is shortened or punctured.
"""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ....support import whole_number
from ...boolean import rowsets
from ...densities import (
    Density,
    discrete_density,
    error_probabilities,
    exact_check_node,
    gaussian_density,
    of_unlike,
    row_error_probabilities,
    variable_node,
)
from ..monomial import MonomialCode
from .any_length import Channels, Node, Pattern, polarisation_weights
from .bhattacharyya import awgn_parameter, log_odds, matched_log_odds
from .gaussian import log_mean_llrs, matched_log_means

MAX_MATCHED_EVOLUTION = 1 << 13
_BATCH = 32  # so many densities stay in the processor's cache

Ranking = NDArray[np.int64]


def ranked_code(ranking: Ranking, dimension: int, origin: str | None = None) -> MonomialCode:
    """The code of the last rows in a ranking."""
    length = 1 << rowsets.variable_count(len(ranking))
    best = ranking[length - whole_number(dimension, "dimension", 0, length) :]
    return code_of_rows(length, best, origin)


def code_of_rows(length: int, rows: Iterable[int], origin: str | None) -> MonomialCode:
    """``MonomialCode.from_information_set`` without its check of each row, and with an origin."""
    flags = np.zeros(length, np.bool_)
    flags[np.fromiter(rows, np.int64)] = True
    return MonomialCode(length, rowsets.mask_from_flags(flags), origin)


def bec_ranking(length: int, erasure_probability: float | Decimal, dimension: int = 0) -> Ranking:
    """By falling Bhattacharyya parameter. Rows that look equal in doubles go by their index."""
    pattern, z = Pattern.for_size(length, dimension), Decimal(erasure_probability)
    odds = matched_log_odds(pattern, z) if pattern.left_out else log_odds(pattern.n, z)
    return np.argsort(-odds, kind="stable")


def bhattacharyya_ranking(length: int, design_esn0_db: float) -> Ranking:
    """The same for BPSK over AWGN."""
    return bec_ranking(length, awgn_parameter(design_esn0_db))


def gaussian_ranking(length: int, design_esn0_db: float, dimension: int = 0) -> Ranking:
    """By rising mean LLR."""
    pattern, db = Pattern.for_size(length, dimension), design_esn0_db
    means = matched_log_means(pattern, db) if pattern.left_out else log_mean_llrs(pattern.n, db)
    return np.argsort(means, kind="stable")


def evolved_ranking(length: int, design_esn0_db: float, dimension: int = 0) -> Ranking:
    """By falling error probability under exact SC, for BPSK over AWGN."""
    channel = gaussian_density(10 ** (design_esn0_db / 10))
    ties = gaussian_ranking(length, design_esn0_db, dimension)
    return _by_errors(Pattern.for_size(length, dimension), channel, ties)


def bsc_ranking(length: int, p: float, dimension: int = 0) -> Ranking:
    """The same for a BSC."""
    llr = math.log((1 - p) / p)
    channel = discrete_density([llr, -llr], [1 - p, p])
    ties = bec_ranking(length, 2 * math.sqrt(p * (1 - p)), dimension)
    return _by_errors(Pattern.for_size(length, dimension), channel, ties)


def beta_expansion_ranking(length: int) -> Ranking:
    """By rising polarisation weight."""
    return np.argsort(polarisation_weights(rowsets.variable_count(length)), kind="stable")


def nr_ranking(length: int) -> Ranking:
    """The rows below ``length`` in the 5G NR sequence."""
    rowsets.variable_count(whole_number(length, "the 5G sequence's length", 1, 1024))
    _, table = Path(__file__).with_name("nr_sequence.txt").read_text().split("\n", 1)
    return np.array([row for row in map(int, table.split()) if row < length])


# By the family in a code's name. Each function takes the name's fields other than K.
RANKINGS: dict[str, Callable[..., Ranking]] = {
    "bec": bec_ranking,
    "bhattacharyya": bhattacharyya_ranking,
    "ga": gaussian_ranking,
    "de": evolved_ranking,
    "bsc": bsc_ranking,
    "pw": beta_expansion_ranking,
    "5g": nr_ranking,
}


def _by_errors(pattern: Pattern, channel: Density, ties: Ranking) -> Ranking:
    """Rows that the grid cannot tell apart follow the partial order, and then the ``ties``."""
    if pattern.left_out:  # unlike positions obey no such order
        errors, steps = _matched_errors(pattern, channel).clip(1e-11, 0.499), []
    else:
        errors = row_error_probabilities(channel, pattern.n, exact=True).clip(1e-25, 0.499)
        steps = rowsets.order_step_rows(pattern.n)
    while any((errors[rows] < errors[rows + distance]).any() for rows, distance in steps):
        for rows, distance in steps:
            errors[rows] = np.maximum(errors[rows], errors[rows + distance])
    return ties[np.argsort(-errors[ties], kind="stable")]


def _matched_errors(pattern: Pattern, channel: Density) -> NDArray[np.float64]:
    what = "for density evolution at other than a power of two, the length"
    whole_number(pattern.length, what, 1, MAX_MATCHED_EVOLUTION)
    masses, step = channel
    erased, certain = (np.arange(len(masses)) == k for k in (len(masses) // 2, len(masses) - 1))

    def joining(node: Callable[..., Channels]) -> Node:
        def in_batches(rows: Channels) -> Channels:
            starts = range(0, len(rows), _BATCH)
            return np.concatenate([node(rows[k : k + _BATCH], step) for k in starts])

        return partial(of_unlike, in_batches)

    nodes = joining(exact_check_node), joining(variable_node)
    return error_probabilities(pattern.evolve(masses, erased, certain, *nodes))
