"""An ensemble's two ends: permuting the received words, and choosing among the candidates.

A candidate that passes the checks beats one that fails, and otherwise the likelier one wins, or at
a tie the earlier. A frame's *votes* count the branches that gave its best word, if that passes.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .simd import (
    ALL_LANES,
    LANES,
    Llrs,
    Pointer,
    Words,
    as_int_vectors,
    as_rows,
    filled,
    items,
    packed,
    unpacked,
    where,
)
from .tables import Syndromes, Tables, run_bits, table_for
from .words import likelier_lanes

# Flags of the positions at which every codeword is zero: (N,), or (0,) if there is none.
Known = NDArray[np.uint8]
# Of shape (blocks, 16).
Votes = NDArray[np.int32]


@inline
def passing_lanes(word: Pointer, syndromes: Syndromes, known: Known, like: Pointer) -> int:
    """The lanes in which a word passes one line of checks, and is zero where that is ``known``.

    ``like`` has an int32 for each lane.
    """
    total = zero = filled(like[0], 0)
    for j in range(syndromes.size):
        total ^= where(unpacked(zero, word[j]), filled(zero, syndromes[0, j]), zero)
    ones = 0
    for j in range(len(known)):
        ones |= word[j] & -np.int64(known[j])
    return packed(total == 0) & ~ones


@inline
def cast_vote(
    llrs: Pointer,
    word: Pointer,
    length: int,
    first: bool,
    valid: int,
    best: Pointer,
    votes: Pointer,
) -> None:
    """Let a candidate replace ``best`` where it is better. It passes in the ``valid`` lanes.

    The ``word`` is followed by 16 zeros, and is overwritten.
    """
    zero = filled(votes[0], 0)
    fresh = where(unpacked(zero, valid), zero + 1, zero)
    if first:
        for j in range(length):
            best[j] = word[j]
        votes[0] = fresh
        return
    differing = 0
    for j in range(length):
        word[j] ^= best[j]
        differing |= word[j]
    votes[0] += where(unpacked(zero, ~differing), fresh, zero)
    if not differing:
        return
    found = packed(votes[0] >= 1)
    better = valid & ~found | likelier_lanes(llrs, best, word, length) & ~(valid ^ found)
    if better:
        votes[0] = where(unpacked(zero, better), fresh, votes[0])
        for j in range(length):
            best[j] ^= word[j] & better


@kernel
def permute(tables: Tables, branch: int, llrs: Llrs, permuted: Llrs) -> None:
    """The blocks as one branch sees them."""
    blocks, length, _ = llrs.shape
    source, target, run = as_rows(items(llrs)), as_rows(items(permuted)), run_bits(tables, blocks)
    for block in range(blocks):
        table = table_for(tables, block * LANES >> run, branch)
        for j in range(length):
            target[block * length + j] = source[block * length + table[j]]


@kernel
def choose(
    tables: Tables,
    branch: int,
    syndromes: Syndromes,
    known: Known,
    llrs: Llrs,
    candidates: Words,
    valid: Words,
    best: Words,
    votes: Votes,
    word: Words,
) -> None:
    """Permute one branch's candidates back, and cast its votes.

    For each block, ``valid`` flags the lanes whose candidate is a codeword. ``word`` holds
    N + 16 zeros.
    """
    blocks, length = best.shape
    run = run_bits(tables, blocks)
    for block in range(blocks):
        table = table_for(tables, block * LANES >> run, branch)
        for j in range(length):
            word[table[j]] = candidates[block, j]
        received, kept = as_rows(items(llrs)) + block * length, items(best) + block * length
        count = as_int_vectors(items(votes)) + block
        passing: Any = np.int64(valid[block]) & passing_lanes(items(word), syndromes, known, count)
        cast_vote(received, items(word), length, branch == 0, passing, kept, count)


@kernel
def permute_into_lanes(tables: Tables, llrs: Llrs, permuted: Llrs) -> None:
    """The first frame as each branch sees it, one to a lane. Spare lanes repeat the first."""
    length = llrs.shape[1]
    source, target = as_rows(items(llrs)), as_rows(items(permuted))
    for branch in range(tables.shape[1]):
        block, lane, table = branch >> 4, branch & LANES - 1, tables[0, branch]
        if lane == 0:
            for j in range(length):
                target[block * length + j] = source[table[j]]
        else:
            for j in range(length):
                permuted[block, j, lane] = llrs[0, table[j], 0]


@kernel
def choose_among_lanes(
    tables: Tables, llrs: Llrs, candidates: Words, best: Words, spare: Words
) -> None:
    """``choose`` for the first frame, whose candidates lie one to a lane, and are all codewords.

    ``spare`` holds N + 32 zeros.
    """
    length = best.shape[1]
    received, votes, word = as_rows(items(llrs)), as_int_vectors(items(spare)), items(spare) + LANES
    for branch in range(tables.shape[1]):
        for j in range(length):
            word[tables[0, branch, j]] = candidates[branch >> 4, j] >> (branch & LANES - 1) & 1
        cast_vote(received, word, length, branch == 0, ALL_LANES, items(best), votes)
