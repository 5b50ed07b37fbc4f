"""BCH codes and their extensions, the usual baseline at short lengths."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ....support import InputError, whole_number
from ...boolean import Bits, gf2, rowsets
from ..conventions import settled
from ..linear import MAX_MATRIX_LENGTH
from ..matrix import MatrixCode
from ..pictures import Picture


class BCHCode(MatrixCode):
    """The cyclic primitive narrow-sense BCH code of a length 2^m − 1 and a dimension.

    Position j holds the coefficient of x^j, and a message m(x) encodes to m(x)·g(x). The roots of
    g include α, α², …, where α is a root of the least primitive polynomial of degree m.

    >>> BCHCode(7, 4).generator_matrix[0]  # g = 1 + x + x³
    array([1, 1, 0, 1, 0, 0, 0], dtype=uint8)
    """

    def __init__(self, length: int, dimension: int) -> None:
        m = whole_number(length, "length", 3, MAX_MATRIX_LENGTH).bit_length()
        if length != (1 << m) - 1:
            raise InputError(
                f"a BCH code has a length 2^m − 1, such as {(1 << m - 1) - 1} or {(1 << m) - 1}; "
                "for an extended one of length 2^m, write ebch:N,K"
            )
        self._elements = _powers(m)
        checks = _checks(m, dimension, extended=False)[:, self._elements]
        super().__init__(_shifts(gf2.null_space(checks)[0]), f"bch:{length},{dimension}")
        self._checks = _shifts(checks)

    @cached_property
    def picture(self) -> Picture:
        """That of the extended code, which suits SC, with position j sent from the element α^j."""
        extended = np.zeros((self.dimension, self.length + 1), np.uint8)
        extended[:, self._elements] = self.generator_matrix
        extended[:, 0] = extended.sum(axis=1) % 2
        picture = replace(Picture.of_generator(extended), sent=self._elements)
        return replace(picture, graph=picture.on_mother(self.graph))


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
    if whole_number(length, "length", 4, MAX_MATRIX_LENGTH) & length + 1 == 0:
        raise InputError(f"an extended code has length {length + 1}; for {length}, write bch:N,K")
    checks = _checks(rowsets.variable_count(length), dimension, extended=True)
    return settled(MatrixCode(gf2.null_space(checks)[0], f"ebch:{length},{dimension}"))


def _checks(m: int, dimension: int, *, extended: bool) -> Bits:
    """The parity checks Σ c_x·x^e = 0 for the least exponents e, with a column for each x."""
    order, powers = (1 << m) - 1, _powers(m)
    dimension = whole_number(dimension, "dimension", 1, order + extended)
    roots: set[int] = set()
    exponents, counts = [], {order: 0} if extended else {}
    for exponent in range(1, order):
        if exponent not in roots:
            roots |= {(exponent << k) % order for k in range(m)}
            exponents.append(exponent)
            counts[order - len(roots)] = len(exponents)
    if dimension not in counts:
        near = sorted(sorted(counts, key=lambda k: abs(k - dimension))[:2])
        raise InputError(
            f"no {'extended ' * extended}BCH code of length {order + extended} has dimension "
            f"{dimension}: the nearest have {' and '.join(map(str, near))}"
        )
    checks = [np.ones((int(extended), order + 1), np.uint8)]
    for exponent in exponents[: counts[dimension]]:
        values = np.zeros(order + 1, np.int64)  # x^exponent at each element
        values[powers] = powers[exponent * np.arange(order) % order]
        checks.append((values >> np.arange(m)[:, None] & 1).astype(np.uint8))
    return np.vstack(checks)


def _shifts(words: Bits) -> Bits:
    """The basis g, x·g, x²·g, … of the cyclic code that ``words`` span."""
    reduced, pivots = gf2.row_reduce(words)
    last = len(pivots) - 1  # this row has the most leading zeros, so it is the last shift of g
    return np.array([np.roll(reduced[last], k - last) for k in pivots])


def _powers(m: int) -> np.ndarray:
    """1, α, α², … in GF(2^m), for the least polynomial whose root α is primitive."""
    for polynomial in range((1 << m) + 1, 2 << m, 2):
        powers = [1]
        while (following := min(powers[-1] << 1, powers[-1] << 1 ^ polynomial)) != 1:
            powers.append(following)
        if len(powers) == (1 << m) - 1:
            return np.array(powers)
    raise AssertionError("every degree has a primitive polynomial")
