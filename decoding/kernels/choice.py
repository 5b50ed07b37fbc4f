"""An ensemble's two ends: permuting the received words, and choosing among the candidates."""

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
    as_float_vectors,
    as_int_vectors,
    filled,
    items,
    packed,
    where,
)
from .words import add_words, likelier_lanes

# Index tables of shape (blocks, branches, N); a first axis of 1 serves all blocks.
Tables = NDArray[np.uint16]
# What a one at each position adds to up to 32 checks: (lines, N). With no checks there is no line.
Syndromes = NDArray[np.int32]


@inline
def passing_lanes(word: Pointer, table: Pointer, syndromes: Pointer, length: int) -> int:
    """The lanes in which a candidate, once permuted back, passes all checks."""
    total = zero = filled(as_int_vectors(word)[0], 0)  # only its type is used
    for j in range(length):
        total ^= where(sign_bits(zero, word[j]) < 0, filled(zero, syndromes[table[j]]), zero)
    return packed(total == 0)


@inline
def keep_likelier(
    llrs: Pointer,
    table: Pointer,
    candidate: Pointer,
    length: int,
    first: bool,
    valid: int,
    found: int,
    best: Pointer,
    spare: Pointer,
) -> None:
    """Permute a candidate back, and let it replace ``best`` in the lanes where it is likelier.

    The earlier word wins a tie. A word that passes the checks beats one that fails: ``valid`` flags
    those lanes for the candidate, and ``found`` for ``best``. ``spare`` has room for N + 16 words.
    """
    target = best if first else spare
    as_int_vectors(spare)[0] = filled(as_int_vectors(spare)[0], 0)
    for j in range(0, length, 2):
        target[table[j]], target[table[j + 1]] = candidate[j], candidate[j + 1]
    if first:
        return
    add_words(spare, best, length)
    likelier = valid & ~found | likelier_lanes(llrs, best, spare, length) & ~(valid ^ found)
    if likelier:
        for j in range(length):
            best[j] ^= spare[j] & likelier


@kernel
def permute(tables: Tables, branch: int, llrs: Llrs, permuted: Llrs) -> None:
    """The blocks as one branch sees them."""
    blocks, length, _ = llrs.shape
    source, target = as_float_vectors(items(llrs)), as_float_vectors(items(permuted))
    for block in range(blocks):
        for j in range(length):
            place = tables[block % len(tables), branch, j]
            target[block * length + j] = source[block * length + place]


@kernel
def permute_frames(tables: Tables, branch: int, llrs: Llrs, permuted: Llrs) -> None:
    """``permute`` with tables for each frame, instead of each block."""
    blocks, length, _ = llrs.shape
    for frame in range(blocks * LANES):
        table = items(tables) + (frame % len(tables) * tables.shape[1] + branch) * length
        start = (frame >> 4) * length * LANES + (frame & LANES - 1)
        source, target = items(llrs) + start, items(permuted) + start
        for j in range(length):
            target[j * LANES] = source[np.int64(table[j]) * LANES]


@kernel
def restore_frames(tables: Tables, branch: int, words: Words, restored: Words) -> None:
    """Undo ``permute_frames`` on the words that were decoded."""
    blocks, length = words.shape
    for frame in range(blocks * LANES):
        table = items(tables) + (frame % len(tables) * tables.shape[1] + branch) * length
        source, target = (
            items(words) + (frame >> 4) * length,
            items(restored) + (frame >> 4) * length,
        )
        bit = np.uint32(1 << (frame & LANES - 1))
        earlier = np.uint32(bit - 1)
        for j in range(length):
            target[table[j]] = target[table[j]] & earlier | source[j] & bit


@kernel
def keep_passing(
    tables: Tables, branch: int, syndromes: Syndromes, words: Words, valid: Words
) -> None:
    """Clear in ``valid`` the lanes whose candidate fails the checks, once it is permuted back."""
    blocks, length = words.shape
    for block in range(blocks):
        table = items(tables) + (block % len(tables) * tables.shape[1] + branch) * length
        valid[block] &= passing_lanes(
            items(words) + block * length, table, items(syndromes), length
        )


@kernel
def choose(
    tables: Tables,
    branch: int,
    llrs: Llrs,
    candidates: Words,
    valid: Words,
    best: Words,
    found: Words,
    spare: Words,
) -> None:
    """Let one branch's candidates replace ``best`` where they are better, at any length.

    A codeword beats any other word, and otherwise the likelier wins. For each block, ``valid``
    flags the lanes whose candidate is a codeword, and ``found`` those where ``best`` is one.
    ``spare`` holds N + 16 zeros.
    """
    blocks, length = best.shape
    change = items(spare)
    for block in range(blocks):
        table = items(tables) + (block % len(tables) * tables.shape[1] + branch) * length
        received, kept = (
            as_float_vectors(items(llrs)) + block * length,
            items(best) + block * length,
        )
        for j in range(length):
            change[table[j]] = candidates[block, j] ^ kept[table[j]]
        new, old = np.int64(valid[block]), np.int64(found[block])
        better = ALL_LANES
        if branch:
            better = new & ~old | likelier_lanes(received, kept, change, length) & ~(new ^ old)
        for j in range(length):
            kept[j] ^= change[j] & better
        found[block] = old | new


@kernel
def permute_into_lanes(tables: Tables, llrs: Llrs, permuted: Llrs) -> None:
    """The first frame as each branch sees it, one to a lane. Spare lanes repeat the first."""
    length = llrs.shape[1]
    source, target = as_float_vectors(items(llrs)), as_float_vectors(items(permuted))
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
    """``keep_likelier`` for the first frame, whose candidates lie one to a lane."""
    length = best.shape[1]
    received, candidate = as_float_vectors(items(llrs)), items(spare)
    for branch in range(tables.shape[1]):
        for j in range(length):
            candidate[j] = candidates[branch >> 4, j] >> (branch & LANES - 1) & 1
        table = items(tables) + branch * length
        keep_likelier(
            received, table, candidate, length, branch == 0, 0, 0, items(best), candidate + length
        )
