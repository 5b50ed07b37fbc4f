"""Counting decreasing codes by a sweep down the rows, independently of ``DecreasingCodes``.

The sweep decides one row after another, and remembers only which of the next 256 rows the
decisions force into the code. That is enough up to n = 10, where a covering step spans at most
256 rows. A *record* is that window in four words, then in two words the number of ways to it.
"""

import numpy as np
from numpy.typing import NDArray

from ...algebra.boolean import rowsets
from ...support import kernel, whole_number

Words = NDArray[np.uint64]
WINDOW = 256


def count_by_rows(n: int) -> int:
    """The number of decreasing codes of length 2^n.

    >>> count_by_rows(7)
    44315
    """
    length = 1 << whole_number(n, "n", 0, 10)
    covers = [rowsets.lower_covers(1 << row, n) for row in range(length)]
    records, spare, size = np.array([[0, 0, 0, 0, 1, 0]], np.uint64), np.empty((0, 6), np.uint64), 1
    for row in range(length):
        implied = _window(rowsets.down_set(1 << row, n), row)
        above = sum(1 << other for other in range(length) if covers[other] >> row + WINDOW & 1)
        if len(spare) < 2 * size:
            spare = np.empty((3 * size, 6), np.uint64)
        slots = np.full(2 << size.bit_length(), -1, np.int32)
        size = _decide_row(records[:size], implied, _window(above, row), slots, spare)
        records, spare = spare, records
    return int(records[0, 4]) + (int(records[0, 5]) << 64)


def _window(mask: int, start: int) -> Words:
    return np.array(
        [mask >> start + bit & (1 << 64) - 1 for bit in range(0, WINDOW, 64)], np.uint64
    )


@kernel
def _decide_row(
    records: Words, implied: Words, above: Words, slots: NDArray[np.int32], result: Words
) -> int:
    """Take or leave the window's first row, move on by one, and merge equal windows.

    ``implied`` is what the first row forces, and ``above`` what forces the row that enters.
    """
    one, top, odd = np.uint64(1), np.uint64(63), np.uint64(0x9E3779B97F4A7C15)
    size = 0
    for k in range(len(records)):
        a, b, c, d = records[k, 0], records[k, 1], records[k, 2], records[k, 3]
        for taken in range(np.int64(a & one), 2):
            if taken:
                a, b, c, d = a | implied[0], b | implied[1], c | implied[2], d | implied[3]
            enters = np.uint64((a & above[0] | b & above[1] | c & above[2] | d & above[3]) != 0)
            w, x = a >> one | b << top, b >> one | c << top
            y, z = c >> one | d << top, d >> one | enters << top
            digest = np.uint64(0)
            for word in (w, x, y, z):
                digest = (digest ^ word ^ word >> np.uint64(29)) * odd
                digest ^= digest >> np.uint64(32)
            slot = np.int64(digest >> one) & len(slots) - 1
            at = np.int64(slots[slot])
            while at >= 0 and (
                result[at, 0] ^ w | result[at, 1] ^ x | result[at, 2] ^ y | result[at, 3] ^ z
            ):
                slot = slot + 1 & len(slots) - 1
                at = np.int64(slots[slot])
            if at < 0:
                slots[slot] = at = size
                size += 1
                result[at, 0], result[at, 1], result[at, 2], result[at, 3] = w, x, y, z
                result[at, 4] = result[at, 5] = 0
            result[at, 4] += records[k, 4]
            result[at, 5] += records[k, 5] + np.uint64(result[at, 4] < records[k, 4])
    return size
