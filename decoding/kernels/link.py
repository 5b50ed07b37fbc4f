"""The two ends of a simulated link: random codewords, and the count of errors.

``payload`` and ``frozen`` flag rows, each by a word with all lanes set. Each line of ``checks``
flags the rows that add up to zero in one CRC equation, and ``check_rows`` names its check row.
"""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .noise import random_bits, start_stream
from .simd import LANES, Llrs, Pointer, Words, as_float_vectors, as_int_vectors, items, lowest_one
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

    An entry is the frame, its number of wrong payload bits, and whether the output was a valid
    word that is strictly likelier than the one sent, so that ML decoding would have failed too.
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
        likelier &= ~np.int64(outside)
        for i in range(len(checks)):
            likelier &= ~_masked_sum(change, items(checks) + i * length, length)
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
                errors[count, 2] = likelier >> lane & 1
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
def find_likelier(llrs: Llrs, words: Words, changes: Words, lanes: Words, spare: Words) -> None:
    """For each block, the lanes in which the change makes the word strictly likelier.

    ``spare`` holds N + 16 zeros.
    """
    blocks, length = words.shape
    for block in range(blocks):
        for j in range(length):
            spare[j] = changes[block, j]
        received = as_float_vectors(items(llrs)) + block * length
        lanes[block] = likelier_lanes(received, items(words) + block * length, items(spare), length)
