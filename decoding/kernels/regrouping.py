"""Chosen frames, taken out of their blocks into new ones, and their words brought back.

``frames`` lists them by their numbers. They share the lines of ``tables`` in equal runs.
"""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .choice import Syndromes, Tables, Votes, passing_lanes
from .simd import LANES, Llrs, Pointer, Words, items

Frames = NDArray[np.intp]


@inline
def _table(tables: Tables, branch: int, frame: int, blocks: int) -> Pointer:
    lines, branches, length = tables.shape
    return items(tables) + (frame * lines // (blocks * LANES) * branches + branch) * length


@inline
def _column(llrs: Llrs, frame: int) -> Pointer:
    return items(llrs) + ((frame >> 4) * llrs.shape[1] * LANES + (frame & LANES - 1))


@kernel
def permute(tables: Tables, branch: int, frames: Frames, llrs: Llrs, permuted: Llrs) -> None:
    """The frames as one branch sees them. Copies of the last one fill the last block."""
    blocks, length, _ = llrs.shape
    for k in range(len(permuted) * LANES):
        frame = frames[min(k, len(frames) - 1)]
        table, source = _table(tables, branch, frame, blocks), _column(llrs, frame)
        target = _column(permuted, k)
        for j in range(length):
            target[j * LANES] = source[np.int64(table[j]) * LANES]


@kernel
def choose(
    tables: Tables,
    branch: int,
    frames: Frames,
    syndromes: Syndromes,
    llrs: Llrs,
    candidates: Words,
    valid: Words,
    best: Words,
    votes: Votes,
) -> None:
    """``choice.choose`` for the candidates of these frames."""
    blocks, length = best.shape
    for k in range(len(frames)):
        frame, place = frames[k], k & LANES - 1
        block, lane, table = frame >> 4, frame & LANES - 1, _table(tables, branch, frame, blocks)
        candidate, kept = items(candidates) + (k >> 4) * length, items(best) + block * length
        received, loss, differs = _column(llrs, frame), 0.0, False
        for j in range(length if branch else 0):
            if (candidate[j] >> place ^ kept[table[j]] >> lane) & 1:
                llr = np.float64(received[np.int64(table[j]) * LANES])
                loss, differs = loss + (llr if candidate[j] >> place & 1 else -llr), True
        found = votes[block, lane] > 0
        if branch and not differs:
            votes[block, lane] += found
            continue
        remainder = 0
        for j in range(syndromes.size):
            remainder ^= syndromes[0, table[j]] & -np.int64(candidate[j] >> place & 1)
        passes = valid[k >> 4] >> place & 1 == 1 and remainder == 0
        if not branch or (passes and not found) or (passes == found and loss < 0):
            votes[block, lane] = passes
            for j in range(length):
                kept[table[j]] ^= ((candidate[j] >> place ^ kept[table[j]] >> lane) & 1) << lane


@kernel
def restore(frames: Frames, source: Words, words: Words) -> None:
    """Overwrite the words of these frames."""
    length = words.shape[1]
    for k in range(len(frames)):
        place, lane = np.uint32(k & LANES - 1), np.uint32(frames[k] & LANES - 1)
        new, old = source[k >> 4], words[frames[k] >> 4]
        for j in range(length):
            old[j] ^= ((new[j] >> place ^ old[j] >> lane) & 1) << lane


@kernel
def failing(syndromes: Syndromes, words: Words, flags: NDArray[np.bool_]) -> None:
    """For each frame, whether its word fails the checks."""
    for block in range(len(words)):
        passing = passing_lanes(items(words) + block * words.shape[1], syndromes)
        for lane in range(LANES):
            flags[block * LANES + lane] = not passing >> lane & 1
