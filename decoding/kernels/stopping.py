"""An ensemble of SC decoders that stops early, on blocks that stay in cache."""

import numpy as np
from numpy.typing import NDArray

from ...support import kernel
from . import regrouping, sc
from .choice import Known, Votes
from .simd import ALL_LANES, LANES, Llrs, Words, aligned
from .steps import Steps
from .tables import Syndromes, Tables, run_bits

_BYTES = 1 << 19


def room_for(llrs: Llrs) -> Llrs:
    """Room for the blocks that go through all branches together. They are a multiple of 4."""
    length = llrs.shape[1]
    blocks = max(4, _BYTES // (length * LANES * llrs.itemsize))
    return aligned(blocks, length, LANES, dtype=llrs.dtype)


@kernel
def decode(
    steps: Steps,
    spans: sc.Spans,
    exact: bool,
    limit: int,
    tables: Tables,
    syndromes: Syndromes,
    known: Known,
    llrs: Llrs,
    words: Words,
    votes: Votes,
    scratch: Llrs,
    branches: int,
    agree: int,
    bounds: regrouping.Bounds,
    room: Llrs,
) -> NDArray[np.int32]:
    """``sc.decode`` for the first ``branches``, and the others for the ``unfinished`` frames.

    Return how many branches each frame took.
    """
    blocks, length = words.shape
    work, run = np.empty(blocks * LANES, np.int32), run_bits(tables, blocks)
    frames, candidates = np.empty(len(room) * LANES, np.intp), np.empty(room.shape[:2], np.uint32)
    valid, spare = np.empty(len(room), np.uint32), np.empty(2 * (length + LANES), np.uint32)
    identity = np.empty((1, 1, length), np.uint16)
    metrics = np.empty((len(room), LANES), np.float32)
    for j in range(length):
        identity[0, 0, j] = j
    work[:], valid[:], spare[:], metrics[:] = branches, ALL_LANES, 0, np.inf
    for first in range(0, blocks, len(room)):
        stop = min(first + len(room), blocks)
        maps = tables[first * LANES >> run : (stop * LANES - 1 >> run) + 1]
        own, best, tally = llrs[first:stop], words[first:stop], votes[first:stop]
        job = maps, syndromes, known, own, best, tally, scratch
        sc.decode(steps, spans[:branches], exact, limit, *job)
        if len(bounds):
            regrouping.measure(own, best, metrics)
        for branch in range(branches, tables.shape[1]):
            left = regrouping.unfinished(tally, agree, metrics, bounds[first * LANES :], frames)
            size = len(left) + LANES - 1 >> 4
            if not size:
                break
            regrouping.permute(maps, branch, left, own, room[:size])
            job = identity, syndromes, known, room[:size], candidates[:size], votes[:0], scratch
            sc.decode(steps, spans[branch : branch + 1], exact, limit, *job)
            state = own, candidates, valid, best, tally, metrics, spare
            regrouping.choose(maps, branch, left, syndromes, known, *state)
            for frame in left:
                work[first * LANES + frame] += 1
    return work
