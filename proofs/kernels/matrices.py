"""Millions of small matrices over GF(2), each packed in one integer: a_ij is bit n·i + j."""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel

Packed = NDArray[np.int64]


@inline
def _row(matrix: int, i: int, n: int) -> int:
    return matrix >> n * i & (1 << n) - 1


@inline
def _swap_rows(matrix: int, i: int, j: int, n: int) -> int:
    difference = _row(matrix, i, n) ^ _row(matrix, j, n)
    return matrix ^ difference << n * i ^ difference << n * j


@inline
def _product(a: int, b: int, n: int) -> int:
    first_column = ((1 << n * n) - 1) // ((1 << n) - 1)
    product = 0
    for j in range(n):
        product ^= (a >> j & first_column) * _row(b, j, n)
    return product


@kernel
def invertible_among(start: int, stop: int, n: int) -> Packed:
    """The matrices from ``start`` to ``stop`` that elimination leaves with no zero row."""
    first_column = ((1 << n * n) - 1) // ((1 << n) - 1)
    found, count = np.empty(stop - start, np.int64), 0
    for matrix in range(start, stop):
        rest, regular = matrix, True
        for _ in range(n):
            row = _row(rest, 0, n)
            regular &= row != 0
            rest >>= n
            pivot = 0
            while row >> pivot > 1:
                pivot += 1
            rest ^= (rest >> pivot & first_column) * row
        found[count] = matrix
        count += regular
    return found[:count]


@kernel
def products(a: Packed, b: Packed, n: int) -> Packed:
    """The matrix products a[k]·b[k]."""
    result = np.empty(len(a), np.int64)
    for k in range(len(a)):
        result[k] = _product(a[k], b[k], n)
    return result


@kernel
def factors(matrices: Packed, reversal: int, n: int) -> Packed:
    """P1, L1, P2, L2 and P3 for each invertible matrix, as ``factorize`` finds them: (5, count)."""
    identity = ((1 << n * (n + 1)) - 1) // ((1 << n + 1) - 1)
    result = np.empty((5, len(matrices)), np.int64)
    for k in range(len(matrices)):
        p, below, upper = identity, 0, matrices[k]
        for i in range(n):
            pivot = i
            while pivot < n - 1 and not upper >> n * pivot + i & 1:
                pivot += 1
            p = _product(p, _swap_rows(identity, i, pivot, n), n)
            below, upper = _swap_rows(below, i, pivot, n), _swap_rows(upper, i, pivot, n)
            for j in range(i + 1, n):
                needed = upper >> n * j + i & 1
                below |= needed << n * j + i
                upper ^= needed * _row(upper, i, n) << n * j
        result[0, k], result[1, k], result[2, k] = p, below | identity, reversal
        result[3, k], result[4, k] = _product(_product(reversal, upper, n), reversal, n), reversal
    return result


@kernel
def tally_automorphisms(matrices: Packed, codes: Packed, allowed: Packed, n: int) -> Packed:
    """For each code, how many matrices preserve it, and one of them that is not allowed, or 0.

    A code's bit S says that it has the monomial of the variables in S. A matrix is allowed if it
    has no entry outside the code's pattern in ``allowed``.
    """
    length = 1 << n
    has_variable, values_of_form = np.zeros(n, np.int64), np.zeros(length, np.int64)
    for i in range(n):
        for point in range(length):
            has_variable[i] |= (point >> i & 1) << point
        for form in range(1 << i):
            values_of_form[form | 1 << i] = values_of_form[form] ^ has_variable[i]
    tally, image = np.zeros((2, len(codes)), np.int64), np.empty(length, np.int64)
    for matrix in matrices:
        image[0] = (1 << length) - 1
        for i in range(n):  # the values of each monomial after substitution,
            for s in range(1 << i):
                image[s | 1 << i] = image[s] & values_of_form[_row(matrix, i, n)]
        for i in range(n):  # and from those its terms, by the Möbius transform
            lacks = ~has_variable[i]
            for s in range(length):
                image[s] ^= (image[s] & lacks) << (1 << i)
        for c in range(len(codes)):
            code, s = codes[c], 1
            while s < length and not (code >> s & 1 and image[s] & ~code):
                s += 1
            if s == length:
                tally[0, c] += 1
                if matrix & ~allowed[c] and not tally[1, c]:
                    tally[1, c] = matrix
    return tally
