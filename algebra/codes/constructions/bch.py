"""Extended BCH codes, the usual baseline at short lengths."""

import numpy as np

from ....support import InputError, whole_number
from ...boolean import gf2, rowsets
from ..linear import MAX_MATRIX_LENGTH
from ..matrix import MatrixCode


def extended_bch_code(length: int, dimension: int) -> MatrixCode:
    """The extended primitive narrow-sense BCH code of a size.

    Position j is the element of GF(N) whose coefficients are the bits of j, for the least primitive
    polynomial. In this order the code lies in a small Reed–Muller code, which suits SC and SCL.

    Parameters
    ----------
    length : N, a power of two from 4 to 4096
    dimension : K, which must be one that such a code has

    Returns
    -------
    A ``MatrixCode`` of that length and dimension.

    Raises
    ------
    InputError : if N is not such a length, or no such code has dimension K. The message then names
        the nearest two.

    Examples
    --------
    >>> extended_bch_code(128, 64)
    <MatrixCode ebch:128,64, of length 128 and dimension 64>
    """
    m = rowsets.variable_count(whole_number(length, "length", 4, MAX_MATRIX_LENGTH))
    dimension, powers = whole_number(dimension, "dimension", 1, length), _powers(m)
    roots: set[int] = set()
    exponents, dimensions = [], [length - 1]
    for exponent in range(1, length - 1):
        if exponent not in roots:
            roots |= {(exponent << k) % (length - 1) for k in range(m)}
            exponents.append(exponent)
            dimensions.append(length - 1 - len(roots))
    if dimension not in dimensions:
        near = sorted(sorted(dimensions, key=lambda k: abs(k - dimension))[:2])
        raise InputError(
            f"no extended BCH code of length {length} has dimension {dimension}: the nearest have "
            f"{near[0]} and {near[1]}"
        )
    checks = [np.ones((1, length), np.uint8)]
    for exponent in exponents[: dimensions.index(dimension)]:
        values = np.zeros(length, np.int64)  # x^exponent at each element
        values[powers] = powers[exponent * np.arange(length - 1) % (length - 1)]
        checks.append((values >> np.arange(m)[:, None] & 1).astype(np.uint8))
    return MatrixCode(gf2.null_space(np.vstack(checks))[0], f"ebch:{length},{dimension}")


def _powers(m: int) -> np.ndarray:
    """1, α, α², … in GF(2^m), for the least polynomial whose root α is primitive."""
    for polynomial in range((1 << m) + 1, 2 << m, 2):
        powers = [1]
        while (following := min(powers[-1] << 1, powers[-1] << 1 ^ polynomial)) != 1:
            powers.append(following)
        if len(powers) == (1 << m) - 1:
            return np.array(powers)
    raise AssertionError("every degree has a primitive polynomial")
