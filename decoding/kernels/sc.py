"""Successive cancellation, alone and as the branch of an ensemble.

The LLRs of the current node of size s are ``tree[s : 2s]``. The root's stay where they are and are
read through an index table, so permuting a word costs no copy.
"""

import numpy as np

from ...algebra.jit import inline, kernel
from .choice import Tables, keep_likelier
from .memory import Llrs, Pointer, Words, aligned, as_float_vectors, as_ints, items
from .plan import COMBINE, FREE, FROZEN, LEFT, REPETITION, RIGHT, Steps
from .rules import box_plus, min_sum, sign_bits
from .vectors import LANES, magnitude, minimum, packed
from .words import add_words


def scratch_for(length: int) -> Llrs:
    """Room for the tree of LLRs, a candidate word, and what ``keep_likelier`` needs."""
    return aligned(length * (LANES + 3))


@kernel
def decode(
    steps: Steps, exact: bool, tables: Tables, llrs: Llrs, words: Words, scratch: Llrs
) -> None:
    """Decode each block once for each of its index tables, and keep the likeliest words.

    Plain SC is the case of one table, the identity.
    """
    blocks, length = words.shape
    branches = tables.shape[1]
    tree = as_float_vectors(items(scratch))
    candidate = as_ints(tree + length)
    for block in range(blocks):
        root = as_float_vectors(items(llrs)) + block * length
        best = items(words) + block * length
        for branch in range(branches):
            table = items(tables) + (block % len(tables) * branches + branch) * length
            _run(items(steps), len(steps), exact, root, table, length, tree, candidate)
            keep_likelier(root, table, candidate, length, branch == 0, best, candidate + length)


@inline
def _run(
    steps: Pointer,
    step_count: int,
    exact: bool,
    root: Pointer,
    table: Pointer,
    length: int,
    tree: Pointer,
    word: Pointer,
) -> None:
    step = position = 0
    while step < step_count:
        operation, size = steps[3 * step], np.int64(steps[3 * step + 1])
        half = size >> 1
        node, child = tree + size, tree + half
        if operation == LEFT:
            if exact:
                for i in range(half):
                    a = root[table[i]] if size == length else node[i]
                    b = root[table[i + half]] if size == length else node[i + half]
                    child[i] = box_plus(a, b)
            elif size == length:
                for i in range(half):
                    child[i] = min_sum(root[table[i]], root[table[i + half]])
            else:
                for i in range(half):
                    child[i] = min_sum(node[i], node[i + half])
        elif operation == RIGHT:
            left = word + (position - half)
            if size == length:
                for i in range(half):
                    a = root[table[i]]
                    child[i] = root[table[i + half]] + (a ^ sign_bits(a, left[i]))
            else:
                for i in range(half):
                    child[i] = node[i + half] + (node[i] ^ sign_bits(node[i], left[i]))
        elif operation == COMBINE:
            add_words(word + (position - size), word + (position - half), half)
        elif operation == FROZEN or operation == REPETITION:
            bits = 0 if operation == FROZEN else _repeated_bit(tree, size)
            for i in range(size):
                word[position + i] = bits
            position += size
        elif _decide_at_once(node, size, operation == FREE, exact, word + position):
            position += size
            step += steps[3 * step + 2]
        step += 1


@inline
def _repeated_bit(tree: Pointer, size: int) -> int:
    """The sign of a node's sum, added in the order in which SC would."""
    while size > 1:
        half = size >> 1
        for i in range(half):
            tree[half + i] = tree[size + half + i] + tree[size + i]
        size = half
    return packed(tree[1] < 0.0)


@inline
def _decide_at_once(node: Pointer, size: int, free: bool, exact: bool, word: Pointer) -> bool:
    """Try a shortcut for a free or a parity node, and say whether it is sure to equal SC.

    Hard decisions that form a codeword are what SC finds under either rule. If their parity is
    odd, min-sum SC flips the least reliable one.
    """
    least = magnitude(node[0])
    odd = 0
    for i in range(size):
        bits = packed(node[i] < 0.0)
        word[i] = bits
        odd ^= bits
        least = minimum(least, magnitude(node[i]))
    if packed(least == 0.0):
        return False
    if free or odd == 0:
        return True
    if exact:
        return False
    flipped = tied = 0
    for i in range(size):
        flip = packed(magnitude(node[i]) == least) & odd
        word[i] ^= flip
        tied |= flip & flipped
        flipped |= flip
    return tied == 0
