"""An ensemble's two ends: permuting the received words, and choosing among the candidates."""

import numpy as np
from numpy.typing import NDArray

from ...algebra.jit import inline, kernel
from .memory import Llrs, Pointer, Words, as_float_vectors, as_ints, items
from .rules import sign_bits
from .vectors import filled, packed, where

# Index tables of shape (blocks, branches, N); a first axis of 1 serves all blocks.
Tables = NDArray[np.uint16]


@inline
def keep_likelier(
    llrs: Pointer,
    table: Pointer,
    candidate: Pointer,
    length: int,
    first: bool,
    best: Pointer,
    spare: Pointer,
) -> None:
    """Permute a candidate back, and let it replace ``best`` in the lanes where it is likelier.

    Only the positions where the two differ count: they are few, and huge LLRs elsewhere cannot
    drown them. The earlier word wins a tie. ``spare`` has room for 2N integers.
    """
    if first:
        for j in range(length):
            best[table[j]] = candidate[j]
        return
    places, changes = spare, spare + length
    count = 0
    for j in range(length):
        place = table[j]
        change = candidate[j] ^ best[place]
        places[count], changes[count] = place, change
        count += change != 0
    loss = zero = filled(llrs[0], 0.0)
    for k in range(count):
        support = llrs[places[k]] ^ sign_bits(zero, best[places[k]])
        loss += where(sign_bits(zero, changes[k]) < 0, support, zero)
    likelier = packed(loss < 0.0)
    if likelier:
        for k in range(count):
            best[places[k]] ^= changes[k] & likelier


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
def choose(
    tables: Tables, branch: int, llrs: Llrs, candidates: Words, best: Words, spare: Words
) -> None:
    """``keep_likelier`` for the candidates of one branch, in every block."""
    blocks, length = best.shape
    for block in range(blocks):
        keep_likelier(
            as_float_vectors(items(llrs)) + block * length,
            items(tables) + (block % len(tables) * tables.shape[1] + branch) * length,
            as_ints(items(candidates)) + block * length,
            length,
            branch == 0,
            items(best) + block * length,
            as_ints(items(spare)),
        )
