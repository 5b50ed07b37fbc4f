"""Random numbers, and the channels that use them.

Each block of frames has streams of its own, seeded from a key and the block's number: a frame's
noise does not depend on who simulates it or on what was simulated before. Each lane runs
xoshiro128++ (Blackman and Vigna).
"""

from typing import Any

import numpy as np

from ...support import inline, kernel
from .rules import sign_bits
from .simd import (
    SIGN,
    Floats,
    Ints,
    Llrs,
    Pointer,
    Words,
    as_float_vectors,
    as_int_vectors,
    as_longs,
    filled,
    items,
    logarithm,
    multiply_add,
    sine_and_cosine,
    split_mix,
    square_root,
    to_float,
    where,
)

State = Any
STATE_WORDS = 64


@inline
def start_stream(key: int, block: int, spare: Pointer) -> State:
    """The generator's state for one block. ``spare`` has room for ``STATE_WORDS`` words."""
    for i in range(STATE_WORDS // 2):
        as_longs(spare)[i] = split_mix(key, block * (STATE_WORDS // 2) + i)
    state = as_int_vectors(spare)
    return state[0], state[1], state[2], state[3]


@inline
def random_bits(state: State) -> tuple[Ints, State]:
    """32 random bits in each lane, and the next state."""
    a, b, c, d = state
    total = a + d
    c, d = c ^ a, d ^ b
    return (total << 7 | total >> 25) + a, (a ^ d, b ^ c, c ^ b << 9, d << 11 | d >> 21)


@inline
def random_radius(bits: Ints) -> Floats:
    """√(−log U), the first half of the Box–Muller method. U ≥ 2^−32, so tails end at 6.66σ."""
    return square_root(-logarithm(multiply_add(to_float(bits >> 1), 2.0**-31, 2.0**-32)))


@inline
def normal_pair(radius: Floats, bits: Ints) -> tuple[Floats, Floats]:
    """Two independent N(0, 1/2) numbers: the radius, turned by a uniform angle."""
    sine, cosine = sine_and_cosine(to_float(bits) * 2.0**-31)
    return radius * sine, (radius ^ bits << 31) * cosine


@kernel
def gaussian_channel(
    key: int, first_block: int, mean: float, words: Words, llrs: Llrs, spare: Words
) -> None:
    """The LLRs ±N(mean, 2·mean) of BPSK over AWGN, where mean = 2/σ²."""
    blocks, length = words.shape
    spread = np.float32(2 * np.sqrt(mean))
    for block in range(blocks):
        state = start_stream(key, first_block + block, items(spare))
        sent = items(words) + block * length
        received = as_float_vectors(items(llrs)) + block * length
        bits = as_int_vectors(received)
        # Three short loops run faster than one long one, because their iterations overlap.
        for j in range(length):
            bits[j], state = random_bits(state)
        for j in range(0, length, 2):
            received[j] = random_radius(bits[j])
        for j in range(0, length, 2):
            x, y = normal_pair(received[j], bits[j + 1])
            received[j] = multiply_add(x, spread, mean) ^ sign_bits(x, sent[j])
            received[j + 1] = multiply_add(y, spread, mean) ^ sign_bits(y, sent[j + 1])


@kernel
def fading_channel(
    key: int, first_block: int, mean: float, words: Words, llrs: Llrs, spare: Words
) -> None:
    """The same for a mean that each bit multiplies by its own exponential power gain."""
    blocks, length = words.shape
    root = np.float32(np.sqrt(mean))
    for block in range(blocks):
        state = start_stream(key, first_block + block, items(spare))
        received = as_float_vectors(items(llrs)) + block * length
        push = second = filled(received[0], 0.0)
        for j in range(length):
            if j & 1:
                push = second
            else:
                bits, state = random_bits(state)
                turn, state = random_bits(state)
                push, second = normal_pair(random_radius(bits), turn)
            bits, state = random_bits(state)
            gain = random_radius(bits) * root
            received[j] = gain * (gain + push + push) ^ sign_bits(gain, words[block, j])


@kernel
def discrete_channel(
    key: int,
    first_block: int,
    probability: float,
    clean: float,
    hit: float,
    words: Words,
    llrs: Llrs,
    spare: Words,
) -> None:
    """The LLRs ±hit with this probability, rounded to a multiple of 2^−32, and ±clean otherwise."""
    blocks, length = words.shape
    hits = np.int64(probability * 2.0**32 + 0.5)
    for block in range(blocks):
        state = start_stream(key, first_block + block, items(spare))
        received = as_float_vectors(items(llrs)) + block * length
        for j in range(length):
            bits, state = random_bits(state)
            llr = filled(received[j], clean)
            if hits:
                llr = where(bits <= SIGN + hits - 1, filled(llr, hit), llr)
            # Adding zero turns −0 into 0, so that an erasure does not betray its bit.
            received[j] = (llr ^ sign_bits(llr, words[block, j])) + 0.0
