"""The usual ways to choose an information set.

At a length that is no power of two, each gives a shortened or a punctured code.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from ....support import InputError, shorten, whole_number
from ...boolean import rowsets
from ..monomial import MonomialCode, UsuallyMonomial
from .any_length import Pattern
from .bhattacharyya import awgn_parameter, best_rows
from .rankings import (
    Ranking,
    bec_ranking,
    beta_expansion_ranking,
    bsc_ranking,
    code_of_rows,
    evolved_ranking,
    gaussian_ranking,
    nr_ranking,
    ranked_code,
)

MAX_DESIGN_DB = 50

Constructed = UsuallyMonomial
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
    n = whole_number(n, "for RM(order, n) of length 2^n, n =", 0, rowsets.MAX_VARIABLES)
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
    epsilon = _check_probability(erasure_probability, "erasure probability", 1)
    origin = f"bec:{length},{dimension},{epsilon}"
    return _by_parameter(pattern, dimension, Decimal(epsilon), origin)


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
    return _by_parameter(pattern, dimension, awgn_parameter(db), origin)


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
    ranking = gaussian_ranking(length, db, dimension)
    return _best(pattern, ranking, dimension, f"ga:{length},{dimension},{db}")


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
    ranking = evolved_ranking(length, db, dimension)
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
    p = _check_probability(crossover_probability, "crossover probability", 0.5)
    return _best(
        pattern, bsc_ranking(length, p, dimension), dimension, f"bsc:{length},{dimension},{p}"
    )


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
        return pattern.code(bec_ranking(pattern.length, z, dimension), dimension, origin)
    return code_of_rows(pattern.length, best_rows(pattern.n, dimension, z), origin)


def _check_design(db: float) -> float:
    allowed = f"-{MAX_DESIGN_DB} to {MAX_DESIGN_DB} dB"
    return _checked(db, "design Es/N0", lambda x: -MAX_DESIGN_DB <= x <= MAX_DESIGN_DB, allowed)


def _check_probability(p: float, what: str, limit: float) -> float:
    allowed = f"a value between 0 and {limit}, both excluded"
    return _checked(p, what, lambda x: 0 < x < limit, allowed)


def _checked(value: Any, what: str, is_allowed: Callable[[Any], bool], allowed: str) -> float:
    """Unlike ``real_number``, this also takes a ``Decimal`` or a NumPy array without axes."""
    try:
        if is_allowed(value):
            return float(value)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a number, not {shorten(value)}") from None
    raise InputError(f"{what} {shorten(value)} is out of range: use {allowed}")
