"""An ensemble's two ends: permuting the received words, and choosing among the candidates.

A candidate that passes the checks beats one that fails, and otherwise the likelier one wins, or at a
tie the earlier. A frame's *votes* count the branches that gave its best word, if that passes.
"""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .rules import sign_bits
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
    where,
)
from .words import likelier_lanes

# Index tables of shape (blocks, branches, N); a first axis of 1 serves all blocks.
Tables = NDArray[np.uint16]
# What a one at each position adds to up to 32 checks: (lines, N). With no checks there is no line.
Syndromes = NDArray[np.int32]
# Of shape (blocks, 16).
Votes = NDArray[np.int32]


@inline
def passing_lanes(word: Pointer, syndromes: Syndromes) -> int:
    """The lanes in which a word passes all checks."""
    total = zero = filled(as_int_vectors(word)[0], 0)  # only its type is used
    for j in range(syndromes.size):
        total ^= where(sign_bits(zero, word[j]) < 0, filled(zero, syndromes[0, j]), zero)
    return packed(total == 0)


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
    fresh = sign_bits(votes[0], valid) >> 31
    if first:
        for j in range(length):
            best[j] = word[j]
        votes[0] = fresh
        return
    differing = np.uint32(0)
    for j in range(length):
        word[j] ^= best[j]
        differing = np.uint32(differing | word[j])
    found = packed(votes[0] >= 1)
    votes[0] += sign_bits(fresh, found & ~np.int64(differing)) >> 31
    if not differing:
        return
    better = valid & ~found | likelier_lanes(llrs, best, word, length) & ~(valid ^ found)
    if better:
        votes[0] = where(sign_bits(fresh, better) < 0, fresh, votes[0])
        for j in range(length):
            best[j] ^= word[j] & better


@kernel
def permute(tables: Tables, branch: int, llrs: Llrs, permuted: Llrs) -> None:
    """The blocks as one branch sees them."""
    blocks, length, _ = llrs.shape
    source, target = as_rows(items(llrs)), as_rows(items(permuted))
    for block in range(blocks):
        table = items(tables) + (block % len(tables) * tables.shape[1] + branch) * length
        for j in range(length):
            target[block * length + j] = source[block * length + table[j]]


@kernel
def choose(
    tables: Tables,
    branch: int,
    syndromes: Syndromes,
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
    for block in range(blocks):
        table = items(tables) + (block % len(tables) * tables.shape[1] + branch) * length
        for j in range(length):
            word[table[j]] = candidates[block, j]
        passing = np.int64(valid[block]) & passing_lanes(items(word), syndromes)
        received, kept = as_rows(items(llrs)) + block * length, items(best) + block * length
        count = as_int_vectors(items(votes)) + block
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
