"""Tables whose lines each serve a run of frames: an ensemble's maps, and a word's checks."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import inline
from .simd import LANES, Pointer, items

# Index tables of shape (lines, branches, N).
Tables = NDArray[np.uint16]
# What a one at each position adds to up to 32 checks: (lines, N). With no checks there is no line.
Syndromes = NDArray[np.int32]


@lru_cache(maxsize=16)
def identity_table(length: int) -> Tables:
    """The identity, as the only map of an ensemble."""
    return np.arange(length, dtype=np.uint16).reshape(1, 1, -1)


@inline
def run_bits(lines: NDArray[Any], blocks: int) -> int:
    """The least s for which the lines cover all frames, if each serves the next 2^s of them."""
    bits = 0
    while max(1, len(lines)) << bits < blocks * LANES:
        bits += 1
    return bits


@inline
def table_for(tables: Tables, line: int, branch: int) -> Pointer:
    """One index table."""
    return items(tables) + (line * tables.shape[1] + branch) * tables.shape[2]
