"""Random affine maps for ensembles, drawn anew for each block of frames.

The draws are seeded by a hash of the block's LLRs. So a decoder has no state, its output depends on
its input alone, and different noise meets different maps however the work is divided.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .simd import (
    Llrs,
    Pointer,
    as_int_vectors,
    as_longs,
    as_rows,
    as_short_vectors,
    bit_pattern,
    count_ones,
    filled,
    items,
    lowest_one,
    split_mix,
    widened,
)
from .tables import Tables, run_bits

Integers = NDArray[np.int64]


@kernel
def hash_blocks(key: int, llrs: Llrs, seeds: Integers, spare: Integers) -> None:
    """One seed for each run of blocks, from its first. ``spare`` has room for 8 numbers."""
    length, run = llrs.shape[1], run_bits(seeds, len(llrs))
    for line in range(len(seeds)):
        rows = as_rows(items(llrs)) + (line << run >> 4) * length
        seeds[line, 0] = _hash(rows, length, key, items(spare))


@kernel
def draw_tables(
    starts: Integers,
    absorbed_starts: Integers,
    only_permutations: bool,
    distinct: int,
    seeds: Integers,
    tables: Tables,
    labels: Integers,
) -> None:
    """Fill ``tables`` with uniform maps from BLTA, or from its permutations of the variables.

    ``starts[j]`` is the first variable in the block of x_j. The first ``distinct`` maps of each
    block of frames lie in different classes of the absorbed group. Its maps take turns at its
    ``seeds``. ``labels`` is scratch space of shape (branches + 1, n + 9).
    """
    blocks, branches, length = tables.shape
    n = len(starts)
    columns = items(labels) + branches * labels.shape[1]
    for block in range(blocks):
        branch = attempt = turn = 0
        while branch < branches:
            stream = split_mix(np.uint64(seeds[block, turn]), attempt)
            turn = turn + 1 if turn + 1 < seeds.shape[1] else 0
            attempt += 1
            if only_permutations:
                _draw_permutation(stream, items(starts), n, columns)
            else:
                _draw_echelon_form(stream, items(starts), n, columns)
                if branch < distinct and not _is_new(columns, absorbed_starts, labels, branch):
                    continue
                _add_lower_triangle(split_mix(~stream, 0), n, columns)
            _expand(columns, n, items(tables) + (block * branches + branch) * length)
            branch += 1


@inline
def _hash(rows: Pointer, length: int, key: int, spare: Pointer) -> Any:
    state = filled(as_int_vectors(spare)[0], 0)
    for j in range(length):
        state = (state << 7 | state >> 25) + bit_pattern(widened(rows[j]))
    as_int_vectors(spare)[0] = state
    seed = np.uint64(key)
    for i in range(8):
        seed = split_mix(seed ^ as_longs(spare)[i], i)
    return seed


@inline
def _draw_permutation(stream: Any, starts: Pointer, n: int, columns: Pointer) -> None:
    """A Fisher–Yates shuffle inside each block, and no translation."""
    for j in range(n):
        other = starts[j] + np.int64(split_mix(stream, j) % np.uint64(j - starts[j] + 1))
        columns[j] = columns[other]
        columns[other] = 1 << j
    columns[n] = 0


@inline
def _draw_echelon_form(stream: Any, starts: Pointer, n: int, columns: Pointer) -> None:
    """A uniform coset A·LTA, as the matrix whose columns avoid the pivots of later columns."""
    free = (1 << n) - 1
    for j in range(n - 1, -1, -1):
        allowed = free >> starts[j] << starts[j]
        # A uniform nonzero number, whose bits are dealt out to the allowed rows.
        choices = np.uint64((1 << count_ones(allowed)) - 1)
        bits = 1 + np.int64((split_mix(stream, j) >> np.uint64(20)) * choices >> np.uint64(44))
        column = 0
        while allowed:
            column |= allowed & -allowed & -(bits & 1)
            allowed &= allowed - 1
            bits >>= 1
        columns[j] = column
        free ^= column & -column


@inline
def _add_lower_triangle(stream: Any, n: int, columns: Pointer) -> None:
    """Compose with a uniform map from LTA. Column n is the translation."""
    for j in range(n):
        bits = np.int64(split_mix(stream, j))
        column = columns[j]
        for later in range(j + 1, n):
            column ^= columns[later] & -(bits >> later & 1)
        columns[j] = column
    columns[n] = np.int64(split_mix(stream, n)) & (1 << n) - 1


@inline
def _is_new(columns: Pointer, absorbed_starts: Integers, labels: Integers, branch: int) -> bool:
    """Label a map by its class, and say whether the earlier branches have other labels.

    The label holds the fully reduced columns of each absorbed block, filed under their pivots.
    """
    n = len(absorbed_starts)
    for j in range(n):
        column = columns[j]
        for earlier in range(j - 1, absorbed_starts[j] - 1, -1):
            if column & columns[earlier] & -columns[earlier]:
                column ^= columns[earlier]
        labels[branch, lowest_one(column)] = column << 8 | absorbed_starts[j]
    for other in range(branch):
        same = 0
        while same < n and labels[other, same] == labels[branch, same]:
            same += 1
        if same == n:
            return False
    return True


@inline
def _expand(columns: Pointer, n: int, table: Pointer) -> None:
    """The table of j ↦ A·j + b, doubled once for each column."""
    table[0] = columns[n]
    for i in range(min(n, 4)):
        for j in range(1 << i):
            table[(1 << i) + j] = table[j] ^ columns[i]
    wide = as_short_vectors(table)
    for i in range(4, n):
        for j in range(1 << i - 4):
            wide[(1 << i - 4) + j] = wide[j] ^ columns[i]
