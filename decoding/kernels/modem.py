"""Amplitudes that carry several bits each, over Gaussian noise."""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .noise import STATE_WORDS, normal_pair, random_bits, random_radius, start_stream
from .rules import doubt, sign_bits
from .simd import (
    LANES,
    Floats,
    Llrs,
    Pointer,
    Words,
    as_float_vectors,
    filled,
    items,
    maximum,
    where,
)

SPARE_WORDS = 8 * LANES


@kernel
def amplitudes(
    key: int,
    first_block: int,
    levels: NDArray[np.float32],
    positions: NDArray[np.int64],
    words: Words,
    llrs: Llrs,
    spare: Words,
) -> None:
    """Exact LLRs for up to 8 ``levels`` in noise of variance 1/2.

    Bit k of a level's number is sent at column k of a line of ``positions``. Where a position
    stands twice, the first counts.
    """
    blocks, length = words.shape
    count, width = positions.shape
    metrics = as_float_vectors(items(spare) + STATE_WORDS)
    for block in range(blocks):
        state = start_stream(key, first_block + block, items(spare))
        received = as_float_vectors(items(llrs)) + block * length
        push = second = filled(received[0], 0.0)
        for line in range(count):
            if line & 1:
                push = second
            else:
                bits, state = random_bits(state)
                turn, state = random_bits(state)
                push, second = normal_pair(random_radius(bits), turn)
            for level in range(len(levels)):
                metrics[level] = filled(push, levels[level])
            for k in range(width - 1, -1, -1):  # choose among the levels, bit by bit
                is_one = sign_bits(push, words[block, positions[line, k]]) < 0
                for level in range(1 << k):
                    metrics[level] = where(is_one, metrics[level + (1 << k)], metrics[level])
            y = metrics[0] + push
            for level in range(len(levels)):
                metrics[level] = (y + y - levels[level]) * levels[level]
            for k in range(min(width, length - line * width)):
                zero, one = _total(metrics, len(levels), k, 0), _total(metrics, len(levels), k, 1)
                received[positions[line, k]] = zero - one


@inline
def _total(metrics: Pointer, count: int, k: int, bit: int) -> Floats:
    """log Σ exp over the levels whose bit k has this value."""
    total = metrics[bit << k]
    for level in range((bit << k) + 1, count):
        if level >> k & 1 == bit:
            total = maximum(total, metrics[level]) + doubt(total - metrics[level])
    return total
