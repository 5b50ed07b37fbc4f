"""The two ends of a simulated link: random codewords, and the count of errors.

``payload`` and ``frozen`` flag rows, each by a word with all lanes set. Each line of ``checks``
flags the rows that add up to zero in one CRC equation, and ``check_rows`` names its check row.
"""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .noise import random_bits, start_stream
from .simd import (
    LANES,
    Llrs,
    Pointer,
    Words,
    as_float_vectors,
    as_int_vectors,
    count_ones,
    items,
    lowest_one,
)
from .words import likelier_lanes, transform


@inline
def _masked_sum(words: Pointer, masks: Pointer, length: int) -> np.int64:
    total = np.uint32(0)
    for j in range(length):
        total = np.uint32(total ^ words[j] & masks[j])
    return np.int64(total)


@kernel
def random_codewords(
    key: int,
    first_block: int,
    payload: Words,
    checks: Words,
    check_rows: NDArray[np.int64],
    words: Words,
    spare: Words,
) -> None:
    """Fill the payload rows with random bits, append their CRC, and encode."""
    blocks, length = words.shape
    for block in range(blocks):
        state = start_stream(key, first_block + block, items(spare))
        u = items(words) + block * length
        if length < LANES:
            as_int_vectors(items(spare))[0], state = random_bits(state)
            for j in range(length):
                u[j] = spare[j] & payload[j]
        for i in range(length // LANES):
            bits, state = random_bits(state)
            as_int_vectors(u)[i] = bits & as_int_vectors(items(payload))[i]
        for i in range(len(checks)):
            u[check_rows[i]] = _masked_sum(u, items(checks) + i * length, length)
        transform(u, length)


@kernel
def list_errors(
    payload: Words,
    frozen: Words,
    checks: Words,
    llrs: Llrs,
    sent: Words,
    decoded: Words,
    errors: NDArray[np.int64],
    spare: Words,
) -> int:
    """List the wrong frames in order, and return their number. ``spare`` holds N + 16 zeros.

    An entry is the frame, its number of wrong payload bits, whether the output was a valid word
    that is strictly likelier than the one sent, and whether it was a valid word at all.
    """
    blocks, length = sent.shape
    change = items(spare)
    count = 0
    for block in range(blocks):
        differs = np.uint32(0)
        for j in range(length):
            change[j] = sent[block, j] ^ decoded[block, j]
            differs = np.uint32(differs | change[j])
        if not differs:
            continue
        received = as_float_vectors(items(llrs)) + block * length
        likelier = likelier_lanes(received, items(sent) + block * length, change, length)
        transform(change, length)
        outside = np.uint32(0)
        for j in range(length):
            outside = np.uint32(outside | change[j] & frozen[j])
        valid = ~np.int64(outside)
        for i in range(len(checks)):
            valid &= ~_masked_sum(change, items(checks) + i * length, length)
        lanes = np.int64(differs)
        while lanes:
            lane = np.uint32(lowest_one(lanes))
            lanes &= lanes - 1
            wrong_bits = np.uint32(0)
            for j in range(length):
                wrong_bits = np.uint32(wrong_bits + (np.uint32(change[j] & payload[j]) >> lane & 1))
            if wrong_bits or outside >> lane & 1:
                errors[count, 0] = block * LANES + lane
                errors[count, 1] = wrong_bits
                errors[count, 2] = (likelier & valid) >> lane & 1
                errors[count, 3] = valid >> lane & 1
                count += 1
    return count


@kernel
def multiply(matrix: NDArray[np.uint8], words: Words, products: Words) -> None:
    """The product over GF(2) of a matrix with each word: for codes that have no row form."""
    for block in range(len(words)):
        for i in range(len(matrix)):
            total = np.uint32(0)
            for j in range(words.shape[1]):
                total = np.uint32(total ^ np.uint32(words[block, j] * np.uint32(matrix[i, j])))
            products[block, i] = total


@kernel
def list_changes(
    messages: NDArray[np.int64],
    syndromes: NDArray[np.int64],
    llrs: Llrs,
    sent: Words,
    decoded: Words,
    errors: NDArray[np.int64],
    spare: Words,
) -> int:
    """``list_errors`` for any code, by what a change at each position does to two sets of bits.

    The first is the message, and the second is zero just for codewords. Both come 64 to a number.
    """
    blocks, length = sent.shape
    size, count = messages.shape[1], 0
    totals = np.empty((LANES, size + syndromes.shape[1]), np.int64)
    for block in range(blocks):
        differs = np.uint32(0)
        for j in range(length):
            spare[j] = sent[block, j] ^ decoded[block, j]
            differs = np.uint32(differs | spare[j])
        if not differs:
            continue
        received = as_float_vectors(items(llrs)) + block * length
        likelier = likelier_lanes(received, items(sent) + block * length, items(spare), length)
        totals[:] = 0
        for j in range(length):
            lanes = np.int64(spare[j])
            while lanes:
                total = items(totals) + lowest_one(lanes) * totals.shape[1]
                lanes &= lanes - 1
                for k in range(size):
                    total[k] ^= messages[j, k]
                for k in range(syndromes.shape[1]):
                    total[size + k] ^= syndromes[j, k]
        for lane in range(LANES):
            wrong_bits = failing = 0
            for k in range(size):
                wrong_bits += count_ones(totals[lane, k])
            for k in range(size, totals.shape[1]):
                failing |= totals[lane, k]
            errors[count, 0], errors[count, 1] = block * LANES + lane, wrong_bits
            errors[count, 2], errors[count, 3] = likelier >> lane & (failing == 0), failing == 0
            count += int(differs) >> lane & 1
    return count
