"""Sets of rows held as the bits of one integer, and the partial order on them.

Bit l of a *mask* says whether row l is in the set. Row l is the monomial of the variables at the
zero bits of l, so replacing a variable moves all the rows concerned by one distance, and an
operation on a whole set is a few shifts.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, int_if_whole, shorten, whole_number

MAX_VARIABLES = 20
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def checked_n(n: int) -> int:
    """``n``, checked to be a number of variables within the limit."""
    return whole_number(n, "n", 0, MAX_VARIABLES)


def variable_count(length: int) -> int:
    """n, for a length N = 2^n within the limit."""
    length = whole_number(length, "length", 1, 1 << MAX_VARIABLES)
    n = length.bit_length() - 1
    if length != 1 << n:
        raise InputError(f"length {length} is not a power of two: use {1 << n} or {2 << n}")
    return n


def all_rows(n: int) -> int:
    """The mask of all 2^n rows."""
    return (1 << (1 << n)) - 1


def checked_mask(mask: int, n: int) -> int:
    """``mask``, checked to be an integer with no row past the last."""
    mask = whole_number(mask, "the row mask")
    if mask >> (1 << n):
        whole_number(mask.bit_length() - 1, "row", 0, (1 << n) - 1)
    return mask


def mask_from_flags(flags: NDArray[np.bool_]) -> int:
    """The mask of the rows whose flag is set."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def flags_from_mask(mask: int, n: int) -> NDArray[np.bool_]:
    """One flag for each of the 2^n rows."""
    packed = np.frombuffer(mask.to_bytes(((1 << n) + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=1 << n, bitorder="little").view(np.bool_)


def mask_from_rows(rows: Iterable[int], n: int) -> int:
    """The mask of ``rows``, which must be distinct and in range."""
    if not isinstance(rows, Iterable):
        raise InputError(f"the rows must be a list, not {shorten(rows)}: put them in brackets")
    flags = np.zeros(1 << n, np.bool_)
    for value in rows:
        if isinstance(value, bool | np.bool_):
            raise InputError("rows must be indices, not flags: pass numpy.flatnonzero(flags)")
        row = whole_number(int_if_whole(value), "row", 0, (1 << n) - 1)
        if flags[row]:
            raise InputError(f"row {row} is given twice: list each row once")
        flags[row] = True
    return mask_from_flags(flags)


def rows_of(mask: int) -> tuple[int, ...]:
    """The rows in ``mask``, ascending."""
    if mask.bit_count() > 24:
        flags = flags_from_mask(mask, mask.bit_length().bit_length())
        return tuple(np.flatnonzero(flags).tolist())
    rows = []
    while mask:
        lowest = mask & -mask
        rows.append(lowest.bit_length() - 1)
        mask ^= lowest
    return tuple(rows)


@cache
def rows_with_variable(n: int, i: int) -> int:
    """The mask of the monomials that x_i divides."""
    return mask_from_flags(np.arange(1 << n) >> i & 1 == 0)


@cache
def rows_of_degree(n: int, degree: int) -> int:
    """The mask of the monomials of one degree."""
    return mask_from_flags(np.bitwise_count(np.arange(1 << n)) == n - degree)


def top_degree(mask: int, n: int) -> int | None:
    """The largest degree of a monomial in ``mask``, or None if it is empty."""
    for degree in range(n, -1, -1):
        if mask & rows_of_degree(n, degree):
            return degree
    return None


def complements(mask: int, n: int) -> int:
    """Each monomial replaced by the product of the variables it lacks. This reverses ≼."""
    size = (1 << n) + 7 >> 3
    return int.from_bytes(mask.to_bytes(size, "little").translate(_MIRRORED)) >> 8 * size - (1 << n)


def derivative(mask: int, n: int, i: int) -> int:
    """The monomials f/x_i, for those f in ``mask`` that x_i divides."""
    return (mask & rows_with_variable(n, i)) << (1 << i)


def divisors(mask: int, n: int) -> int:
    """Every monomial that divides one of ``mask``."""
    for i in range(n):
        mask |= derivative(mask, n, i)
    return mask


def times(mask: int, n: int, indices: Iterable[int]) -> int:
    """The monomials of ``mask``, each multiplied by the variables of these indices."""
    for i in indices:
        mask = (mask | mask >> (1 << i)) & rows_with_variable(n, i)
    return mask


def products(first: int, second: int, n: int) -> int:
    """Every f·g with f in ``first`` and g in ``second``. Its row is the AND of their rows."""
    a, b = (_sums(flags_from_mask(mask, n), of_divisors=True) for mask in (first, second))
    return mask_from_flags(_sums(a * b, of_divisors=True, undo=True) != 0)


def multipliers(factors: int, within: int, n: int) -> int:
    """Every m with m·f in ``within`` for all f in ``factors``.

    >>> rows_of(multipliers(0b0100, 0b0100, 2))  # x0 stays x0 when multiplied by x0 or 1
    (2, 3)
    """
    outside = _sums(~flags_from_mask(within, n), of_divisors=False, undo=True)
    dividing = _sums(flags_from_mask(factors, n), of_divisors=True)
    return mask_from_flags(_sums(outside * dividing, of_divisors=False) == 0)


def _sums(values: NDArray[Any], *, of_divisors: bool, undo: bool = False) -> NDArray[np.int64]:
    """For each monomial, the sum of the values of its divisors or its multiples; or the inverse."""
    sums = values.astype(np.int64)
    for i in range(len(sums).bit_length() - 1):
        with_x, without = np.moveaxis(sums.reshape(-1, 2, 1 << i), 1, 0)
        target, source = (with_x, without) if of_divisors else (without, with_x)
        target += -source if undo else source
    return sums


@cache
def order_steps(n: int) -> tuple[tuple[int, int], ...]:
    """The covering steps of ≼, each as the rows it applies to and what it adds to them.

    A monomial becomes more reliable by losing x_0, or by trading x_(i+1) for x_i.
    """
    has = [rows_with_variable(n, i) for i in range(n)]
    lose_x0 = [(has[0], 1)] if n else []
    return (*lose_x0, *((has[i + 1] & ~has[i], 1 << i) for i in range(n - 1)))


def order_step_rows(n: int) -> list[tuple[NDArray[np.intp], int]]:
    """``order_steps``, with the rows of each step as an array."""
    return [(np.flatnonzero(flags_from_mask(rows, n)), far) for rows, far in order_steps(n)]


def lower_covers(mask: int, n: int) -> int:
    """The rows one step more reliable than some row of ``mask``."""
    covers = 0
    for movable, distance in order_steps(n):
        covers |= (mask & movable) << distance
    return covers


def down_set(mask: int, n: int) -> int:
    """Every f with f ≼ g for some g in ``mask``: the smallest decreasing set around it.

    >>> rows_of(down_set(1 << 3, 3))
    (3, 5, 6, 7)
    """
    before = None
    while mask != before:
        before = mask
        for movable, distance in order_steps(n):
            mask |= (mask & movable) << distance
    return mask


def up_set(mask: int, n: int) -> int:
    """Every f with g ≼ f for some g in ``mask``.

    >>> rows_of(up_set(1 << 3, 3))
    (0, 1, 2, 3)
    """
    return complements(down_set(complements(mask, n), n), n)


def broken_steps(mask: int, n: int) -> Iterator[tuple[int, int]]:
    """For each covering step that leads out of ``mask``, a row inside and the row it reaches."""
    for movable, distance in order_steps(n):
        if missing := ((mask & movable) << distance) & ~mask:
            row = missing.bit_length() - 1
            yield row - distance, row


def swap_variables(mask: int, n: int, i: int, j: int) -> int:
    """The image of ``mask`` under the transposition of x_i and x_j, for i ≤ j."""
    distance = (1 << j) - (1 << i)
    differing = (mask ^ mask >> distance) & _rows_with_only(n, j, i)
    return mask ^ differing ^ differing << distance


@cache
def _rows_with_only(n: int, present: int, absent: int) -> int:
    return rows_with_variable(n, present) & ~rows_with_variable(n, absent)


def monomial_text(row: int, n: int) -> str:
    """The monomial of a row, as text.

    >>> monomial_text(0b0101, 4)
    'x1·x3'
    """
    return "·".join(f"x{i}" for i in range(n) if not row >> i & 1) or "1"
