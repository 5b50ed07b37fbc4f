"""The usual ways to choose an information set.

At a length that is no power of two, each gives a shortened or a punctured code.
"""

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, whole_number
from ..boolean import rowsets
from ..densities import (
    Density,
    discrete_density,
    error_probabilities,
    exact_check_node,
    gaussian_density,
    of_unlike,
    row_error_probabilities,
    variable_node,
)
from .any_length import Pattern, polarisation_weights
from .bhattacharyya import best_rows, matched_log_odds, rows_by_parameter
from .gaussian import log_mean_llrs, matched_log_means
from .monomial import MonomialCode

MAX_MATCHED_EVOLUTION = 1 << 13
MAX_DESIGN_DB = 50

Ranking = NDArray[np.int64]
Constructed = Any
"""A ``MonomialCode``, or at a length that is no power of two a ``RateMatchedCode``."""


def reed_muller_code(order: int, n: int) -> MonomialCode:
    """The Reed–Muller code RM(r, n), spanned by the monomials in n variables of degree at most r.

    Parameters
    ----------
    order : r, from 0 to n
    n : the number of variables, from 0 to 20

    Returns
    -------
    A decreasing ``MonomialCode`` of length 2^n and distance 2^(n−r).

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> reed_muller_code(3, 7).name
    '128:15'
    """
    n = whole_number(n, "n", 0, rowsets.MAX_VARIABLES)
    order = whole_number(order, "the Reed–Muller order", 0, n)
    return MonomialCode(1 << n, sum(rowsets.rows_of_degree(n, r) for r in range(order + 1)))


def bec_code(length: int, dimension: int, erasure_probability: float) -> Constructed:
    """The polar code for a binary erasure channel: the K rows that SC decoding erases least often.

    Parameters
    ----------
    length, dimension : N, from 1 to 2^20, and K, from 0 to N
    erasure_probability : that of the channel, strictly between 0 and 1

    Returns
    -------
    A ``MonomialCode`` if N is a power of two. Otherwise a ``RateMatchedCode`` from the next power
    of two, which is punctured if K/N ≤ 7/16 and else shortened.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> bec_code(8, 4, 0.5).information_set
    (3, 5, 6, 7)
    """
    pattern = Pattern.for_size(length, dimension)
    if not 0 < erasure_probability < 1:
        raise InputError(
            f"erasure probability {erasure_probability} is out of range: use a value between "
            "0 and 1, both excluded"
        )
    epsilon = float(erasure_probability)
    return _by_parameter(
        pattern, dimension, Decimal(epsilon), f"bec:{length},{dimension},{epsilon}"
    )


def bhattacharyya_code(length: int, dimension: int, design_esn0_db: float) -> Constructed:
    """The polar code of the K rows with the least Bhattacharyya bounds, for BPSK over AWGN.

    The channel's Bhattacharyya parameter is z = exp(−Es/N0), and each stage of the transform
    takes z to 2z − z² or to z². So this is ``bec_code`` at the erasure probability z.

    Parameters
    ----------
    length, dimension : N, from 1 to 2^20, and K, from 0 to N
    design_esn0_db : the Es/N0 (not Eb/N0) for which the code is made, from −50 to 50 dB

    Returns
    -------
    A ``MonomialCode`` if N is a power of two, and otherwise a ``RateMatchedCode``.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> bhattacharyya_code(128, 64, 1).name
    '128:31,45,51,71,84,97'
    """
    pattern, db = Pattern.for_size(length, dimension), _check_design(design_esn0_db)
    origin = f"bhattacharyya:{length},{dimension},{db}"
    return _by_parameter(pattern, dimension, _awgn_parameter(db), origin)


def gaussian_code(length: int, dimension: int, design_esn0_db: float) -> Constructed:
    """The polar code for BPSK over AWGN by the Gaussian approximation.

    Each LLR in SC decoding is taken to be normal, with a variance of twice its mean. The code has
    the K rows with the largest means.

    Parameters
    ----------
    length, dimension : N, from 1 to 2^20, and K, from 0 to N
    design_esn0_db : the Es/N0 (not Eb/N0) for which the code is made, from −50 to 50 dB

    Returns
    -------
    A ``MonomialCode`` if N is a power of two, and otherwise a ``RateMatchedCode``.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> gaussian_code(16, 8, 0).information_set
    (7, 9, 10, 11, 12, 13, 14, 15)
    """
    pattern, db = Pattern.for_size(length, dimension), _check_design(design_esn0_db)
    return _best(pattern, _by_means(pattern, db), dimension, f"ga:{length},{dimension},{db}")


def density_evolution_code(length: int, dimension: int, design_esn0_db: float) -> Constructed:
    """The polar code of the K rows that SC decoding gets wrong least often, for BPSK over AWGN.

    Density evolution follows the whole distribution of each LLR through the decoder, here with
    the exact check-node rule. It is slower than ``gaussian_code``, which follows only the mean.

    Parameters
    ----------
    length, dimension : N up to 65,536, or up to 8192 if it is no power of two; and K, from 0 to N
    design_esn0_db : the Es/N0 (not Eb/N0) for which the code is made, from −50 to 50 dB

    Returns
    -------
    A ``MonomialCode`` if N is a power of two, and otherwise a ``RateMatchedCode``.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> density_evolution_code(32, 16, 0).name
    '32:11,24'
    """
    pattern, db = Pattern.for_size(length, dimension), _check_design(design_esn0_db)
    ranking = _by_errors(pattern, gaussian_density(10 ** (db / 10)), _by_means(pattern, db))
    return _best(pattern, ranking, dimension, f"de:{length},{dimension},{db}")


def bsc_code(length: int, dimension: int, crossover_probability: float) -> Constructed:
    """The polar code for a binary symmetric channel, by density evolution.

    It has the K rows that SC decoding with the exact check-node rule gets wrong least often.

    Parameters
    ----------
    length, dimension : N up to 65,536, or up to 8192 if it is no power of two; and K, from 0 to N
    crossover_probability : the chance that the channel flips a bit, strictly between 0 and 1/2

    Returns
    -------
    A ``MonomialCode`` if N is a power of two, and otherwise a ``RateMatchedCode``.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> bsc_code(8, 4, 0.05).information_set
    (3, 5, 6, 7)
    """
    pattern = Pattern.for_size(length, dimension)
    if not 0 < crossover_probability < 0.5:
        raise InputError(
            f"crossover probability {crossover_probability} is out of range: use a value between "
            "0 and 0.5, both excluded"
        )
    p = float(crossover_probability)
    return _best(pattern, _on_bsc(pattern, p), dimension, f"bsc:{length},{dimension},{p}")


def beta_expansion_code(length: int, dimension: int) -> Constructed:
    """The polar code of the K rows with the largest polarisation weights. It needs no channel.

    The *polarisation weight* of a row is Σ β^i over the one bits i of its index, with β = 2^(1/4).

    Parameters
    ----------
    length, dimension : N, from 1 to 2^20, and K, from 0 to N

    Returns
    -------
    A ``MonomialCode`` if N is a power of two. Otherwise a ``RateMatchedCode`` from the next power
    of two, which is punctured if K/N ≤ 7/16 and else shortened.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> beta_expansion_code(24, 16).name, beta_expansion_code(24, 6).name
    ('32:6,9+shorten=8', '32:23,28+puncture=8')
    """
    pattern = Pattern.for_size(length, dimension)
    ranking = pattern.demoted(beta_expansion_ranking(pattern.mother_length))
    return _best(pattern, ranking, dimension, f"pw:{length},{dimension}")


def nr_code(length: int, dimension: int) -> Constructed:
    """The polar code of the K most reliable rows in the sequence of 5G NR.

    It has no CRC and none of the standard's interleavers. For the whole chains, see
    ``nr_uci_code``, ``nr_dci_code`` and ``nr_bch_code``.

    Parameters
    ----------
    length, dimension : N, from 1 to 1024, and K, from 0 to N

    Returns
    -------
    A ``MonomialCode``, which need not be decreasing, if N is a power of two. Otherwise a
    ``RateMatchedCode`` that leaves out the first or the last positions, as ``bec_code`` does.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> nr_code(128, 64).name, nr_code(64, 32).is_decreasing
    ('128:30,43,71,88,98', False)
    """
    pattern = Pattern.for_size(whole_number(length, "the 5G sequence's length", 1, 1024), dimension)
    ranking = pattern.demoted(nr_ranking(pattern.mother_length))
    return _best(pattern, ranking, dimension, f"5g:{length},{dimension}")


def _best(pattern: Pattern, ranking: Ranking, dimension: int, origin: str) -> Constructed:
    make = pattern.code if pattern.left_out else ranked_code
    return make(ranking, dimension, origin)


def _by_parameter(pattern: Pattern, dimension: int, z: Decimal, origin: str) -> Constructed:
    if pattern.left_out:
        return pattern.code(_by_odds(pattern, z), dimension, origin)
    n = rowsets.variable_count(pattern.length)
    return _code(n, best_rows(n, dimension, z), origin)


def ranked_code(ranking: Ranking, dimension: int, origin: str | None = None) -> MonomialCode:
    """The code of the last rows in a ranking, which lists all rows, the least reliable first."""
    n = _check_size(len(ranking), dimension)
    return _code(n, ranking[len(ranking) - dimension :], origin)


def bec_ranking(length: int, erasure_probability: float) -> Ranking:
    """All rows by falling Bhattacharyya parameter, as far as doubles tell them apart."""
    return rows_by_parameter(rowsets.variable_count(length), Decimal(erasure_probability))


def bhattacharyya_ranking(length: int, design_esn0_db: float) -> Ranking:
    """The same for BPSK over AWGN."""
    return rows_by_parameter(rowsets.variable_count(length), _awgn_parameter(design_esn0_db))


def gaussian_ranking(length: int, design_esn0_db: float) -> Ranking:
    """All rows by rising mean LLR."""
    return np.argsort(log_mean_llrs(rowsets.variable_count(length), design_esn0_db), kind="stable")


def evolved_ranking(length: int, design_esn0_db: float) -> Ranking:
    """All rows by falling error probability under exact SC, for BPSK over AWGN."""
    channel = gaussian_density(10 ** (design_esn0_db / 10))
    return _by_errors(
        Pattern.for_size(length, 0), channel, gaussian_ranking(length, design_esn0_db)
    )


def bsc_ranking(length: int, p: float) -> Ranking:
    """The same for a BSC."""
    return _on_bsc(Pattern.for_size(length, 0), p)


def _by_means(pattern: Pattern, db: float) -> Ranking:
    if not pattern.left_out:
        return gaussian_ranking(pattern.length, db)
    return np.argsort(matched_log_means(pattern, db), kind="stable")


def _by_odds(pattern: Pattern, z: Decimal) -> Ranking:
    if not pattern.left_out:
        return rows_by_parameter(rowsets.variable_count(pattern.length), z)
    return np.argsort(-matched_log_odds(pattern, z), kind="stable")


def _on_bsc(pattern: Pattern, p: float) -> Ranking:
    llr, z = math.log((1 - p) / p), Decimal(2 * math.sqrt(p * (1 - p)))
    return _by_errors(pattern, discrete_density([llr, -llr], [1 - p, p]), _by_odds(pattern, z))


def _by_errors(pattern: Pattern, channel: Density, ties: Ranking) -> Ranking:
    """Rows that the grid cannot tell apart follow the partial order, and then the ``ties``."""
    n = rowsets.variable_count(len(ties))
    if pattern.left_out:  # unlike positions obey no such order
        errors, steps = _matched_errors(pattern, channel).clip(1e-11, 0.499), []
    else:
        errors = row_error_probabilities(channel, n, exact=True).clip(1e-25, 0.499)
        steps = rowsets.order_step_rows(n)
    while any((errors[rows] < errors[rows + distance]).any() for rows, distance in steps):
        for rows, distance in steps:
            errors[rows] = np.maximum(errors[rows], errors[rows + distance])
    return ties[np.argsort(-errors[ties], kind="stable")]


def _matched_errors(pattern: Pattern, channel: Density) -> NDArray[np.float64]:
    what = "for density evolution at other than a power of two, the length"
    whole_number(pattern.length, what, 1, MAX_MATCHED_EVOLUTION)
    masses, step = channel
    erased, certain = (np.arange(len(masses)) == k for k in (len(masses) // 2, len(masses) - 1))
    nodes = (
        partial(of_unlike, partial(node, step=step)) for node in (exact_check_node, variable_node)
    )
    return error_probabilities(pattern.evolve(masses, erased, certain, *nodes))


def beta_expansion_ranking(length: int) -> Ranking:
    """All rows by rising polarisation weight."""
    return np.argsort(polarisation_weights(rowsets.variable_count(length)), kind="stable")


def nr_ranking(length: int) -> Ranking:
    """The rows below ``length`` in the 5G NR sequence."""
    rowsets.variable_count(length)
    whole_number(length, "the 5G sequence's length", 1, 1024)
    _, table = Path(__file__).with_name("nr_sequence.txt").read_text().split("\n", 1)
    return np.array([row for row in map(int, table.split()) if row < length])


def _awgn_parameter(esn0_db: float) -> Decimal:
    return Decimal(-(10 ** (esn0_db / 10))).exp()


def _check_size(length: int, dimension: int) -> int:
    n = rowsets.variable_count(length)
    whole_number(dimension, "dimension", 0, length)
    return n


def _check_design(db: float) -> float:
    if not abs(db) <= MAX_DESIGN_DB:
        raise InputError(
            f"design Es/N0 {db} dB is out of range: use -{MAX_DESIGN_DB} to {MAX_DESIGN_DB}"
        )
    return float(db)


def _code(n: int, rows: Iterable[int], origin: str | None) -> MonomialCode:
    flags = np.zeros(1 << n, np.bool_)
    flags[np.fromiter(rows, np.int64)] = True
    return MonomialCode(1 << n, rowsets.mask_from_flags(flags), origin)
