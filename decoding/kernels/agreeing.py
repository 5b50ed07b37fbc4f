"""An ensemble of SC decoders that stops early, a few blocks at a time so that they stay in cache."""

import numpy as np
from numpy.typing import NDArray

from ...support import kernel
from . import regrouping, sc
from .choice import Syndromes, Tables, Votes, run_bits
from .plan import Steps
from .simd import ALL_LANES, LANES, Llrs, Words, aligned

_BYTES = 1 << 19


def room_for(llrs: Llrs) -> Llrs:
    """Room for the blocks that go through all branches together. Their number is a multiple of 4."""
    length = llrs.shape[1]
    blocks = max(4, _BYTES // (length * LANES * llrs.itemsize))
    return aligned(blocks, length, LANES, dtype=llrs.dtype)


@kernel
def decode(
    steps: Steps,
    exact: bool,
    limit: int,
    tables: Tables,
    agree: int,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    votes: Votes,
    scratch: Llrs,
    room: Llrs,
) -> NDArray[np.int32]:
    """``sc.decode`` for ``agree`` branches, and the others for the frames that have fewer votes.

    Return how many branches each frame took.
    """
    blocks, length = words.shape
    work, run = np.empty(blocks * LANES, np.int32), run_bits(tables, blocks)
    frames, candidates = np.empty(len(room) * LANES, np.intp), np.empty(room.shape[:2], np.uint32)
    valid, spare = np.empty(len(room), np.uint32), np.empty(2 * (length + LANES), np.uint32)
    identity = np.empty((1, 1, length), np.uint16)
    for j in range(length):
        identity[0, 0, j] = j
    work[:], valid[:], spare[:] = agree, ALL_LANES, 0
    for first in range(0, blocks, len(room)):
        stop = min(first + len(room), blocks)
        own = tables[first * LANES >> run : (stop * LANES - 1 >> run) + 1]
        part = llrs[first:stop], words[first:stop], votes[first:stop]
        sc.decode(steps, exact, limit, own, agree, syndromes, *part, scratch)
        for branch in range(agree, tables.shape[1]):
            count = 0
            for frame in range(first * LANES, stop * LANES):
                frames[count], is_open = frame, votes[frame >> 4, frame & LANES - 1] < agree
                work[frame] += is_open
                count += is_open
            if not count:
                break
            left, size = frames[:count], count + LANES - 1 >> 4
            regrouping.permute(tables, branch, left, llrs, room[:size])
            part = room[:size], candidates[:size], votes[:0]
            sc.decode(steps, exact, limit, identity, np.int64(1), syndromes, *part, scratch)
            regrouping.choose(
                tables, branch, left, syndromes, llrs, candidates, valid, words, votes, spare
            )
    return work
